"""Checks a message's answer codes against the decision trees that were imported."""

from collections.abc import Iterator

from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.guides.decision_trees import answer_fields
from edieditor.rules import answer_codes
from edieditor.rules.structure import Breach

_PAUSE_EVERY = 500


def breaches(message: PlacedMessage) -> Iterator[Breach | None]:
    """None marks a chance to pause."""
    known = message.library.answer_codes
    if not known.editions:
        return
    day = message.day
    for count, index in enumerate(message.indices_of("STS", "AJT"), 1):
        spec = message.placement.entry(index)[0]
        fields, segment = answer_fields(message.spec(index)), message.segment(index)
        code, name = (segment.value(*field.place) for field in fields) if fields else ("", "")
        found = known.tree(name, day) if code and name else None
        if spec and fields and found and found[0].is_closed and code not in found[0].codes:
            is_sure = known.is_sure(found[1], day)
            if is_sure or not known.code(name, code, day):
                version = found[1].about.version
                fault = answer_codes.fault(fields[0], code, name, version, is_sure=is_sure)
                yield Breach(index, fault.rule, spec, (0, len(message)), 0, fault)
        if count % _PAUSE_EVERY == 0:
            yield None
