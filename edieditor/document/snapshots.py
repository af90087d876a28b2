"""Documents as plain data, so that long work on them can be done in another process."""

from collections.abc import Callable
from copy import deepcopy
from typing import NamedTuple, TypeVar

from edieditor.ahb.assumptions import Assumptions
from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.syntax.encoding import Encoding
from edieditor.syntax.source import Source

Result = TypeVar("Result")


class Snapshot(NamedTuple):
    text: str
    encoding: Encoding
    assumptions: Assumptions

    @classmethod
    def of(cls, document: Document) -> "Snapshot":
        return cls(document.source.text(), document.encoding, deepcopy(document.assumptions))

    def opened(self, library: Library) -> Document:
        document = Document(Source(self.text), self.encoding, library, self.assumptions)
        document.analysis.finish()
        return document


def worked_on(job: tuple[Callable[..., Result], list[Snapshot]], library: Library) -> Result:
    work, snapshots = job
    return work(*(snapshot.opened(library) for snapshot in snapshots))
