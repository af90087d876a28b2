"""Documents as plain data, so that long work on them can be done in another process."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from edieditor.document.document import Document
from edieditor.guides.library import Library
from edieditor.syntax.encoding import Encoding
from edieditor.syntax.source import Source

Result = TypeVar("Result")


class Snapshot(NamedTuple):
    text: str
    encoding: Encoding
    answers: dict[str, bool]

    @classmethod
    def of(cls, document: Document) -> "Snapshot":
        return cls(document.source.text(), document.encoding, dict(document.answers))

    def opened(self, library: Library) -> Document:
        document = Document(Source(self.text), self.encoding, library, self.answers)
        document.analysis.finish()
        return document


def worked_on(job: tuple[Callable[..., Result], list[Snapshot]], library: Library) -> Result:
    work, snapshots = job
    return work(*(snapshot.opened(library) for snapshot in snapshots))
