"""Checks a message's answer codes against their decision trees."""

from collections.abc import Iterator
from datetime import date
from functools import lru_cache

from edieditor.ahb.message_view import finder
from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.guides.decision_trees import LONGEST_CODE, THIRD_PARTYS_ANSWER, answer_fields
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.rules import answer_codes
from edieditor.rules.fault import Fault
from edieditor.rules.structure import Breach

_TAGS = ("STS", "AJT")
_PAUSE_EVERY = 500
_USE_CASE_REACH = 200


@lru_cache(maxsize=64)
def _answering(guide: Guide) -> tuple[SegmentSpec, ...]:
    return tuple(spec for tag in _TAGS for spec in guide.by_tag.get(tag, ()) if answer_fields(spec))


def breaches(message: PlacedMessage, day: date | None) -> Iterator[Breach | None]:
    """None marks a chance to pause."""
    specs = _answering(message.guide) if message.guide else ()
    marks = finder(specs).finditer(message.placement.entry_marks) if specs else ()
    for count, mark in enumerate(marks, 1):
        index = mark.start()
        spec, fault = message.placement.entry(index)[0], _fault(message, index, day)
        if spec and fault:
            yield Breach(index, fault.rule, spec, (0, len(message)), 0, fault)
        if count % _PAUSE_EVERY == 0:
            yield None


def _fault(message: PlacedMessage, index: int, day: date | None) -> Fault | None:
    fields, segment = answer_fields(message.spec(index)), message.segment(index)
    if not fields:
        return None
    code, tree = (segment.value(*field.place) for field in fields)
    # The guide's rules report a code that is missing or too long.
    if not (tree and code) or len(code) > LONGEST_CODE:
        return None
    trees = message.library.answer_codes
    if absence := trees.absence(tree, code, day):
        return answer_codes.unknown(fields[0], code, tree, absence.version, is_sure=absence.is_sure)
    known = trees.code(tree, code, day)
    is_passed_on = segment.tag == "STS" and segment.value(1) == THIRD_PARTYS_ANSWER
    if known and not is_passed_on and known.contradicts(_use_case_name(message, index)):
        return answer_codes.contradicting(fields[0], known, tree)
    return None


def _use_case_name(message: PlacedMessage, index: int) -> str:
    """A transaction names its use case after its STS. A message with AJT has one in its head."""
    if message.tag(index) != "STS":
        return message.use_case()[1]
    for following in range(index + 1, min(index + _USE_CASE_REACH, len(message))):
        if message.tag(following) == "RFF" and message.segment(following).value(1) == "Z13":
            return message.use_case_name(message.segment(following).value(1, 2))
    return ""
