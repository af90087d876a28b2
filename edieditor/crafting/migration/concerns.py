"""Which differences between two versions concern one message."""

from edieditor.document.checking.message import Message
from edieditor.guides.changes.difference import REMOVED, Difference
from edieditor.guides.changes.matching import counterparts
from edieditor.guides.model import Entry, Guide

_MOST_SEGMENTS = 20_000


class Concerns:
    """What a message uses of its guide. It does not follow later edits."""

    def __init__(self, message: Message) -> None:
        assert message.guide is not None
        self._guide = message.guide
        self._entries: set[Entry | None] = {self._guide.root}
        self._values: dict[tuple[Entry | None, tuple[int, int]], set[str]] = {}
        for index in range(min(len(message), _MOST_SEGMENTS)):
            if spec := message.placement.entry(index)[0]:
                self._entries.update(spec.path)
                segment = message.segment(index)
                for field in spec.fields:
                    if value := segment.value(*field.place):
                        self._values.setdefault((spec, field.place), set()).add(value)

    def among(self, found: list[Difference], old: Guide, new: Guide) -> list[Difference]:
        """The differences in what the message uses, and in what its groups could hold."""
        mine = {b: a for a, b in counterparts(self._guide, old).items() if a in self._entries}
        open_groups = {counterparts(old, new).get(entry) for entry in mine}

        def is_concerned(change: Difference) -> bool:
            before, field = change.old, change.field
            if before is None:
                return change.entry.parent in open_groups
            if before not in mine:
                # It may have become required.
                is_of_entry = change.new is not None and not field and not change.is_wording
                return is_of_entry and before.parent in mine
            if field is None or change.entry.tag == "UNH":
                return True
            values = self._values.get((mine[before], field.place), set())
            if change.code:
                return change.code in values
            return bool(values) or change.kind != REMOVED

        return list(filter(is_concerned, found))
