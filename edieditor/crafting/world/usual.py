"""The values of the ordinary case, by the rows of `resources/world/usual-values.tsv`."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple

from edieditor.crafting.world import days, names
from edieditor.crafting.world.situation import Situation
from edieditor.document.invented_values import Place
from edieditor.guides.families import Selector
from edieditor.guides.model import Field, SegmentSpec
from edieditor.guides.use_cases import UseCase
from edieditor.locations import resource
from edieditor.partners import ELECTRICITY, SECTORS
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import Segment, split
from edieditor.values import dates

_PARTS_TAKEN_OVER = ("last_name", "first_name", "name_kind", "street_name", "house_number")
_TAKEN_OVER = (
    *("location", "meter_location", "meter", "balancing_group", "consumption"),
    *("postcode", "city", "start", "end"),
)


class _UsualRow(NamedTuple):
    only_in: tuple[str, ...]
    """Use cases, their first digits, or a sector. Empty if it holds everywhere."""
    selector: Selector
    entry_name: re.Pattern[str]
    values: Mapping[Place, list[str]]
    """For each field the alternatives, the most usual first. One in braces is a name."""


class UsualChoice(NamedTuple):
    text: str
    name: str = ""
    """The business name that it comes from, if any."""
    value: object = None
    is_binding: bool = False
    """The user has given it, so it stays even if the check objects."""


@cache
def _table() -> list[_UsualRow]:
    lines = resource("world", "usual-values.tsv").read_text("utf-8").splitlines()[1:]
    return [_row(*line.split("\t")[:4]) for line in lines if line and not line.startswith("#")]


def _row(only_in: str, selector: str, entry_name: str, template: str) -> _UsualRow:
    values = {
        (element, component): text.split("|")
        for element, components in enumerate(split(template, DEFAULT).elements, 1)
        for component, text in enumerate(components, 1)
        if text
    }
    scope = tuple(only_in.split())
    return _UsualRow(scope, Selector.parse(selector), re.compile(entry_name), values)


@lru_cache(maxsize=4096)
def _rows(use_case: str, sector: str, tag: str, entry_name: str) -> list[_UsualRow]:
    return [
        row
        for row in _table()
        if row.selector.tag == tag and row.entry_name.search(entry_name)
        if not row.only_in or sector in row.only_in or use_case.startswith(row.only_in)
    ]


def _alternatives(
    use_case: str, sector: str, spec: SegmentSpec, segment: Segment, place: Place
) -> list[str]:
    """Those of the first row that speaks of the field."""
    rows = _rows(use_case, sector, spec.tag, spec.name)
    fitting = (row for row in rows if place in row.values and row.selector.fits(segment))
    return next((row.values[place] for row in fitting), [])


def number_text(number: Decimal) -> str:
    return f"{number.normalize() + 0:f}"


class UsualValues:
    """The usual values of one message, with the names in the table looked up in its situation."""

    def __init__(self, situation: Situation, use_case: UseCase | None) -> None:
        self.situation, self.use_case = situation, use_case

    def _alternatives(self, spec: SegmentSpec, segment: Segment, field: Field) -> list[str]:
        situation = self.situation
        return _alternatives(situation.use_case, situation.sector, spec, segment, field.place)

    def choices(self, spec: SegmentSpec, segment: Segment, field: Field) -> list[UsualChoice]:
        """What the user has given comes first."""
        situation, found = self.situation, []
        for alternative in self._alternatives(spec, segment, field):
            name, value, texts = "", None, [alternative]
            if alternative.startswith("{"):
                key = alternative.strip("{}")
                name, value = situation.name_of(key), situation.values[key]
                texts = list(self._written(value, spec, segment))
            # The ID of a location goes only where its sort belongs, which the check tells.
            is_given = name in situation.given and not name.endswith("location")
            for text in texts:
                is_binding = is_given or text in situation.named_partners
                found.append(UsualChoice(text, name, value, is_binding))
        return sorted(found, key=lambda choice: choice.name not in situation.given)

    def _written(self, value: object, spec: SegmentSpec, segment: Segment) -> Iterator[str]:
        if not isinstance(value, date):
            yield number_text(value) if isinstance(value, Decimal) else str(value)
            return
        form = spec.find("2379")
        if form is None and isinstance(value, datetime):
            yield dates.written(value.astimezone(UTC), "204")
        code = segment.value(*form.place) if form else ""
        if not dates.parts_of(code):
            return
        if isinstance(value, datetime):
            yield dates.written_for_market(value, code)
            return
        # In gas, only some dates are those of a gas day.
        for sector in dict.fromkeys((self.situation.sector, *SECTORS)):
            yield dates.written_for_market(days.beginning(value, sector), code)

    def is_computed(self, field: Field, value: str) -> bool:
        """A quantity or price of a position has to stay, since other figures follow from it."""
        return field.id in ("6060", "5118") and value in self.situation.computed

    def filled(self, spec: SegmentSpec, segment: Segment, kept: Segment | None = None) -> Segment:
        """A new segment with its usual values, apart from those that `kept` has.

        Where a field without codes has several, the check has to choose.
        """
        rule = self.use_case.rules.get(spec) if self.use_case else None
        # Codes go first, since they say what the other fields hold.
        for field in sorted(spec.fields, key=lambda field: not field.codes):
            listed = rule.fields.get(field.place) if rule else None
            if kept and kept.value(*field.place):
                continue
            if not (listed if rule else spec.is_required(field)):
                continue
            choices = self.choices(spec, segment, field)
            if codes := (listed and listed.codes) or field.codes:
                choices = [c for c in choices if c.text in codes or c.is_binding]
            elif len(self._alternatives(spec, segment, field)) > 1:
                choices = []
            if choices:
                segment = segment.with_value(*field.place, choices[0].text)
        return segment

    def choice_in(self, spec: SegmentSpec, segment: Segment, field: Field) -> UsualChoice:
        """What the field holds. It has no name unless it is a value of the world."""
        value = segment.value(*field.place)
        choices = self.choices(spec, segment, field) if value else ()
        return next((choice for choice in choices if choice.text == value), UsualChoice(value))


def said_in(spec: SegmentSpec, segment: Segment, use_case: str) -> dict[str, names.Value]:
    """The reverse of filling: what a segment of a request says of the household and its days."""
    found: dict[str, names.Value] = {}
    for field in spec.fields:
        value = segment.value(*field.place)
        for text in _alternatives(use_case, ELECTRICITY, spec, segment, field.place):
            key = text.strip("{}")
            if key in _PARTS_TAKEN_OVER:
                found[key] = value
            elif key in _TAKEN_OVER and value:
                day = dates.in_calendar(value, segment.value(1, 3)) if spec.tag == "DTM" else None
                with suppress(names.UnfitBusinessValue):
                    found |= names.read({key: day or value})
    return found
