"""The public Python API. Everything else in the package may change between releases."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import pydifact

from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import from_pydifact, to_pydifact, written

__all__ = ["EdiEditorError", "EdiFile", "Finding"]


@dataclass(frozen=True)
class Finding:
    """The fields of a finding in `edieditor-cli check --json`."""

    severity: str
    rule: str
    segment: int | None
    tag: str | None
    element: int | None
    component: int | None
    data_element: str | None
    value: str | None
    message: str
    aperak_code: str | None


class EdiFile:
    """An EDIFACT file. Segments, elements and components count from 1, without UNA."""

    def __init__(self, data: bytes) -> None:
        self._document = Document.from_bytes(data, Library())

    @classmethod
    def open(cls, path: str | PathLike[str]) -> "EdiFile":
        opened = cls(b"")
        opened._document = Document.open(Path(path), Library())
        return opened

    @classmethod
    def from_pydifact(cls, segments: Iterable[pydifact.Segment]) -> "EdiFile":
        """With the default service characters, one segment per line."""
        lines = (written(from_pydifact(s), DEFAULT) for s in segments if s.tag != "UNA")
        made = cls(b"")
        made._document = Document.from_text("\n".join(["UNA:+.? '", *lines, ""]), Library())
        return made

    def to_pydifact(self) -> list[pydifact.Segment]:
        source = self._document.source
        return [to_pydifact(source.segment(i)) for i in range(len(source)) if source.is_segment(i)]

    def findings(self) -> list[Finding]:
        names = Finding.__dataclass_fields__
        rows = (finding.as_json() for finding in self._document.analysis.findings())
        return [Finding(**{name: row[name] for name in names}) for row in rows]

    def value(self, segment: int, element: int, component: int | None = None) -> str:
        index = self._index(segment, element, component)
        return self._document.source.segment(index).value(element, component)

    def set_value(self, segment: int, element: int, component: int | None, value: str) -> None:
        """Trailers follow a changed reference. No other segment is touched."""
        self._document.set_value(
            self._index(segment, element, component), element, component, value
        )

    def to_bytes(self) -> bytes:
        return self._document.to_bytes()

    def save(self, path: str | PathLike[str]) -> None:
        self._document.save(Path(path))

    def _index(self, segment: int, element: int, component: int | None) -> int:
        source = self._document.source
        if not 1 <= segment <= source.segment_count:
            raise EdiEditorError(_("There is no segment {number}.").format(number=segment))
        if element < 1 or (component is not None and component < 1):
            raise EdiEditorError(_("Elements and components count from 1."))
        return source.index(segment)
