"""Unlimited undo and redo. A step is one thing that the user did."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from edieditor.syntax.encoding import Encoding
from edieditor.syntax.source import Change, Source


@dataclass(eq=False, repr=False)
class EditStep:
    """What one Undo takes back."""

    label: str
    encoding_before: Encoding
    encoding_after: Encoding
    merge_key: Hashable = None
    """Consecutive steps with the same key are undone together, as typing is."""
    changes: list[Change] = field(default_factory=list)
    other_text: Source | None = None
    """In place of changes: the whole text before this step, or after it while it is undone."""

    @property
    def is_empty(self) -> bool:
        return not self.changes and self.encoding_before == self.encoding_after


class History:
    def __init__(self) -> None:
        self.done: list[EditStep] = []
        self.undone: list[EditStep] = []
        self._saved: EditStep | None = None
        self._has_been_saved = True

    @property
    def _latest(self) -> EditStep | None:
        return self.done[-1] if self.done else None

    @property
    def is_modified(self) -> bool:
        return not self._has_been_saved or self._latest is not self._saved

    @property
    def unsaved(self) -> list[EditStep]:
        """The steps since the document was opened or saved. Empty if it was undone past that."""
        if self._saved is None:
            return list(self.done)
        return self.done[self.done.index(self._saved) + 1 :] if self._saved in self.done else []

    def mark_saved(self) -> None:
        self._saved, self._has_been_saved = self._latest, True
        self.seal()

    def mark_unsaved(self) -> None:
        self._has_been_saved = False

    def forget(self) -> None:
        """For a document that the program has made: it is unsaved, and has nothing to undo."""
        self.done, self.undone, self._saved, self._has_been_saved = [], [], None, False

    def seal(self) -> None:
        """End the latest step, so that nothing more merges into it."""
        if self._latest:
            self._latest.merge_key = None

    def add(self, step: EditStep) -> None:
        self.undone.clear()
        latest = self._latest
        if latest and step.merge_key is not None and step.merge_key == latest.merge_key:
            latest.changes += step.changes
            latest.encoding_after = step.encoding_after
        else:
            self.seal()
            self.done.append(step)

    def undo(self) -> EditStep | None:
        self.seal()
        if self.done:
            self.undone.append(self.done.pop())
            return self.undone[-1]
        return None

    def redo(self) -> EditStep | None:
        if self.undone:
            self.done.append(self.undone.pop())
            return self.done[-1]
        return None
