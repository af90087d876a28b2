"""Looks for transactions of one message that share their number."""

from collections.abc import Iterator

from edieditor.ahb.message_view import finder
from edieditor.document.checking.placed_message import PlacedMessage
from edieditor.rules import bundling
from edieditor.rules.structure import Breach
from edieditor.syntax.placeholders import PLACEHOLDER

_PAUSE_EVERY = 500


def breaches(message: PlacedMessage) -> Iterator[Breach | None]:
    """None marks a chance to pause."""
    specs = tuple(message.guide.by_tag.get("IDE", ())) if message.guide else ()
    marks = finder(specs).finditer(message.placement.entry_marks) if specs else ()
    seen: set[str] = set()
    for count, mark in enumerate(marks, 1):
        index = mark.start()
        spec, number = message.spec(index), message.segment(index).value(2)
        if number in seen and (field := spec.find("7402")) and not PLACEHOLDER.search(number):
            fault = bundling.duplicate_transaction(field, number)
            yield Breach(index, fault.rule, spec, (0, len(message)), 0, fault)
        if number:
            seen.add(number)
        if count % _PAUSE_EVERY == 0:
            yield None
