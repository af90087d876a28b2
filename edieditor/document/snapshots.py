"""Documents as plain data, so that long work on them can be done in another process."""

import zlib
from collections.abc import Callable
from copy import deepcopy
from typing import NamedTuple, TypeVar

from edieditor.ahb.assumptions import Assumptions
from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.syntax.encoding import Encoding
from edieditor.syntax.source import Source, in_portions

Result = TypeVar("Result")


class Snapshot(NamedTuple):
    parts: list[str]
    """Joined, they are the text."""
    encoding: Encoding
    assumptions: Assumptions

    @classmethod
    def of(cls, document: Document) -> "Snapshot":
        return cls(
            document.source.copied_pieces(), document.encoding, deepcopy(document.assumptions)
        )

    @classmethod
    def as_saved(cls, document: Document) -> "Snapshot":
        return cls([document.saved_text()], document.encoding, deepcopy(document.assumptions))

    @property
    def text(self) -> str:
        return "".join(self.parts)

    def opened(self, library: Library) -> Document:
        document = Document(Source(self.text), self.encoding, library, self.assumptions)
        document.analysis.finish()
        return document

    def __reduce__(self) -> tuple[Callable[..., "Snapshot"], tuple[object, ...]]:
        """Pickling 26 MB at once would hold the window up for 0.2 s, even from another thread."""
        texts = in_portions(self.parts)
        packed = [zlib.compress(text.encode("utf-8", "surrogatepass"), 1) for text in texts]
        return _unpacked, (packed, self.encoding, self.assumptions)


def _unpacked(packed: list[bytes], encoding: Encoding, assumptions: Assumptions) -> Snapshot:
    texts = [zlib.decompress(portion).decode("utf-8", "surrogatepass") for portion in packed]
    return Snapshot(texts, encoding, assumptions)


def worked_on(job: tuple[Callable[..., Result], list[Snapshot]], library: Library) -> Result:
    work, snapshots = job
    return work(*(snapshot.opened(library) for snapshot in snapshots))
