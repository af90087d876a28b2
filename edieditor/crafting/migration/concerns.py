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
                for own in (own for own in spec.fields if segment.value(*own.place)):
                    self._values.setdefault((spec, own.place), set()).add(segment.value(*own.place))

    def among(self, found: list[Difference], old: Guide, new: Guide) -> list[Difference]:
        """Those on what it has, and on what it could have in the groups that it has."""
        mine = {b: a for a, b in counterparts(self._guide, old).items() if a in self._entries}
        open_groups = {counterparts(old, new).get(entry) for entry in mine}

        def is_concerned(own: Difference) -> bool:
            if own.old is None:
                return own.entry.parent in open_groups
            if own.old not in mine:
                # It may have become required.
                return bool(
                    own.new and not own.field and not own.is_wording and own.old.parent in mine
                )
            values = (
                self._values.get((mine[own.old], own.field.place), set()) if own.field else None
            )
            if values is None or own.entry.tag == "UNH":
                return True
            if own.code:
                return own.code in values
            return bool(values) or own.kind != REMOVED

        return list(filter(is_concerned, found))
