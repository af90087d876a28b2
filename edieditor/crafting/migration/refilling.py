"""Sample values for a moved message, which fit what the original says."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta

from edieditor.crafting.filling import Filler
from edieditor.document.document import Document
from edieditor.document.editing.composing import Party
from edieditor.guides.model import Field
from edieditor.values import dates, identifiers

_LOCATION_KINDS = ("market-location", "metering-point", "resource", "location")
_MOST_LOCATIONS = 5
_HEAD = 500


class Refiller(Filler):
    def __init__(self, document: Document, original: Document) -> None:
        first = original.analysis.messages[0].surroundings
        parties = {"MS": first.sender, "MR": first.recipient}
        named = {role: Party.of(mp_id) for role, mp_id in parties.items() if mp_id}
        super().__init__(document, named, {}, given=set(parties.values()) - {""})
        self._original = original

    def candidates(self, index: int, field: Field) -> Iterator[str]:
        analysis = self.document.analysis
        kind, message = analysis.subject(index).kind(field), analysis.message_at(index)
        if kind in _LOCATION_KINDS and message:
            yield from self._locations(analysis.messages.index(message), index - message.start)
        yield from super().candidates(index, field)
        # The usual samples are near today, which a message of long ago may not allow.
        family, _colon, code = kind.partition(":")
        day = message.stated_day if message else None
        if family == "date" and day and dates.parts_of(code) and 1 < day.year < 9999:
            for days, hour in ((1, 0), (1, 6), (0, 0), (0, 6), (-1, 0), (-1, 6)):
                local = datetime.combine(day + timedelta(days), time(hour), dates.german_zone())
                yield dates.written_for_market(local, code)

    def _locations(self, number: int, near: int) -> list[str]:
        """Those of the original's message, the nearest first. An ID may only have moved."""
        message = self._original.analysis.messages[number]
        around = range(max(near - _HEAD, 0), min(near + _HEAD, len(message)))
        segments = map(message.segment, sorted(around, key=lambda at: abs(at - near)))
        values = (
            s.value(2) if s.tag == "LOC" else s.value(1, 2)
            for s in segments
            if s.tag in ("LOC", "RFF")
        )
        shapes = identifiers.BY_KIND["location"]
        found = (value for value in values if any(form.shape.fullmatch(value) for form in shapes))
        return list(dict.fromkeys(found))[:_MOST_LOCATIONS]
