"""Empty segments, groups, messages and interchanges, with what the guide fixes filled in."""

import random
from collections.abc import Iterator
from datetime import UTC, datetime

from edieditor.guides.model import REQUIRED, Entry, Field, GroupSpec, Guide, SegmentSpec
from edieditor.guides.remark_rules import Demands
from edieditor.guides.service import interchange_header
from edieditor.guides.transitions import transitions
from edieditor.guides.use_cases import FieldRule, UseCase
from edieditor.rules.context import Surroundings
from edieditor.syntax.segment import Segment
from edieditor.values import dates


def new_reference(chance: random.Random | None = None) -> str:
    """It ends in a digit, since anonymising takes a reference of mere letters for a name."""
    chance, digits = chance or random.SystemRandom(), "23456789"
    return "".join(chance.choices(f"ABCDEFGHJKLMNPQRSTUVWXYZ{digits}", k=9)) + chance.choice(digits)


def blank(
    entry: Entry,
    guide: Guide | None,
    demands: Demands,
    surroundings: Surroundings | None = None,
    use_case: UseCase | None = None,
) -> Iterator[Segment]:
    """A segment, or a group with all that it requires."""
    rules = use_case.rules if use_case else {}
    if isinstance(entry, GroupSpec):
        for child in entry.children:
            is_due = child in rules and rules[child].expression.is_unconditional
            if child.order == 0 or is_due or demands.status(child)[0] in REQUIRED:
                yield from blank(child, guide, demands, surroundings, use_case)
        return
    assert isinstance(entry, SegmentSpec)
    keys = transitions(guide).variants.keys(entry) if guide and entry.index >= 0 else ()
    spec, segment = demands.spec(entry), Segment(entry.tag, [])
    for field in spec.fields:
        is_key = any(key.field.place == field.place for key in keys)
        rule = rules[entry].fields.get(field.place) if entry in rules else None
        if value := _only_code(rule, is_key=is_key) or _fixed_value(spec, field, is_key=is_key):
            segment = segment.with_value(*field.place, value)
    if surroundings and (field_of_id := spec.find("3039")):
        party = {"MS": surroundings.sender, "MR": surroundings.recipient}.get(segment.value(1))
        segment = segment.with_value(*field_of_id.place, party or "")
    yield segment


def _only_code(rule: FieldRule | None, *, is_key: bool) -> str:
    """A qualifier needs some value to be the variant that was asked for."""
    if not (rule and rule.codes):
        return ""
    code, expression = next(iter(rule.codes.items()))
    return code if is_key or (len(rule.codes) == 1 and expression.is_unconditional) else ""


def _fixed_value(spec: SegmentSpec, field: Field, *, is_key: bool) -> str:
    if field.rule == "sequence":
        return "1"
    if is_key and spec.is_required(field):
        return field.default or next(iter(field.codes))
    is_due = spec.is_required(field) or spec.tag == "UNH" or is_key
    only = next(iter(field.codes)) if len(field.codes) == 1 else ""
    return field.default or only if is_due else ""


def blank_message(
    guide: Guide, reference: str, surroundings: Surroundings | None = None
) -> list[Segment]:
    header, *content, trailer = blank(guide.root, guide, Demands(), surroundings)
    trailer = Segment(trailer.tag, [[str(len(content) + 2)], [reference]])
    return [header.with_value(1, None, reference), *content, trailer]


def dated_now(header: Segment, now: datetime | None = None) -> Segment:
    """The UNB with this date and time, or else the present, in UTC."""
    now = (now or datetime.now(UTC)).astimezone(UTC)
    header = header.with_value(4, 1, dates.written(now, "101"))
    return header.with_value(4, 2, dates.written(now, "401"))


def blank_header(guide: Guide | None, reference: str) -> Segment:
    header = next(blank(interchange_header(guide), None, Demands()))
    return dated_now(header).with_value(5, None, reference)
