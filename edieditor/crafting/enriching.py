"""Adds to a complete message what no finding asks for, as far as it stays as right as it was."""

import re
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager, suppress
from functools import cache

from edieditor.ahb.conditions import ConditionKind, condition
from edieditor.ahb.verdict import Need
from edieditor.crafting.completing import Completer
from edieditor.document.editing import inserting
from edieditor.document.views import tree
from edieditor.document.views.use_case_hints import Guidance, UseCaseLine
from edieditor.guides import families
from edieditor.guides.model import Entry, SegmentSpec
from edieditor.rules import presence, use_case

_COUNTED_MUSS = re.compile(r"Muss.*\[2[0-9]{3}\]", re.DOTALL)
"""The conditions on how often something occurs have numbers from 2000."""
_EMPTY_FIELD = (presence.MISSING_ELEMENT, use_case.MISSING_ELEMENT)


class _GotWorse(Exception):
    """Raised inside an edit, which takes the edit back."""


@contextmanager
def _on_trial(completer: Completer, *, must_improve: bool = False) -> Iterator[None]:
    """Completes the message after a change, and takes both back if it gains findings or shrinks."""
    before, length = completer.score(), len(completer.document.source)
    with suppress(_GotWorse), completer.document.edit(""):
        yield
        completer.complete()
        after = completer.score()
        is_shorter = len(completer.document.source) < length
        if after.errors > before.errors or after.warnings > before.warnings or is_shorter:
            raise _GotWorse
        if must_improve and after == before:
            raise _GotWorse
    completer.document.analysis.finish()


def _add_absent(
    completer: Completer,
    is_wanted: Callable[[inserting.Insertion], bool],
    *,
    must_improve: bool = False,
    among: Container[Entry] | None = None,
) -> None:
    """Tries each segment and group that the message lacks, in the first group that can hold it."""
    document, analysis = completer.document, completer.document.analysis
    guide = analysis.messages[0].guide
    assert guide is not None

    # A UTILMD has hundreds of entries, so these two are worked out anew only after a change.
    @cache
    def offers_at(index: int) -> list[inserting.Insertion]:
        return inserting.offers(document, tree.segment_node(analysis, index))

    @cache
    def entries() -> list[SegmentSpec | None]:
        return [analysis.entry(index) for index in range(len(document.source))]

    for entry in (entry for entry in guide.root.walk() if not entry.is_trigger):
        if among is not None and entry not in among:
            continue
        present = entries()
        if entry.parent is None or entry.first in present or entry.parent.first not in present:
            continue
        for insertion in offers_at(present.index(entry.parent.first)):
            if insertion.entry is entry and is_wanted(insertion):
                with _on_trial(completer, must_improve=must_improve):
                    completer.insert(entry, insertion.index)
                offers_at.cache_clear()
                entries.cache_clear()


def resolve_circular_demands(completer: Completer) -> None:
    """Fills a required field whose values all depend on something that nothing asks for yet.

    The sort of a location's ID may depend on a position, and each position on the sort of the ID.
    So the segment's other fields are tried, and then each kind of position.
    """
    analysis = completer.document.analysis

    def unfilled() -> list[int]:
        analysis.finish()
        return [f.index for f in analysis.findings() if f.index and f.fault.rule in _EMPTY_FIELD]

    for index in unfilled():
        subject = analysis.subject(index)
        for field in subject.spec.fields:
            if field.codes and not subject.segment.value(*field.place) and index in unfilled():
                with _on_trial(completer, must_improve=True):
                    completer.filler.fill(index, field)

    def is_wanted(insertion: inserting.Insertion) -> bool:
        return insertion.entry.first.tag == position and bool(unfilled())

    position = families.of(analysis.messages[0].type).positions
    if position and unfilled():
        _add_absent(completer, is_wanted, must_improve=True)


def add_required_of_unknown_count(completer: Completer) -> None:
    """Adds once what is a Muss, and undecided only as to how often, as in "for each period"."""
    message = completer.document.analysis.messages[0]

    def is_wanted(insertion: inserting.Insertion) -> bool:
        guidance = Guidance.at(completer.document.analysis.messages[0], insertion.index - 1)
        if guidance is None or insertion.need is not Need.UNDECIDED:
            return False
        reason = guidance.reason(UseCaseLine(insertion.entry))
        if reason is None or not reason.expression.startswith("Muss"):
            return False
        undecided = (c.key for c in reason.clauses if c.truth is None and not c.is_hint)
        return all(condition(key, "").kind is ConditionKind.REPETITION for key in undecided)

    if message.verdict.undecided:
        rules = (rule for case in message.verdict.use_cases for rule in case.rules.items())
        counted = {entry for entry, rule in rules if _COUNTED_MUSS.match(rule.expression.text)}
        _add_absent(completer, is_wanted, among=counted)


def add_location_ids(completer: Completer) -> None:
    """A LOC says nothing without its ID, which an AHB may demand only of certain market roles."""
    source, analysis = completer.document.source, completer.document.analysis
    # From the end, since an ID may bring further segments after it.
    for index in reversed(range(len(source))):
        field = analysis.subject(index).spec.find("3225") if source.tag(index) == "LOC" else None
        if field and not source.segment(index).value(*field.place):
            with _on_trial(completer):
                completer.filler.fill(index, field)


def add_optional_parts(completer: Completer) -> None:
    """Each optional segment and group once, and then a value for each empty field."""
    _add_absent(completer, lambda insertion: insertion.need is not Need.EXCLUDED)
    source, analysis = completer.document.source, completer.document.analysis
    extent = analysis.messages[0].extent
    for index in range(extent.start + 1, extent.stop - 1):
        spec = analysis.subject(index).spec
        # Of a text in several lines, one is enough.
        for field in (f for f in spec.fields if f.status != "N" and spec.find(f.id, f) is f):
            if not source.segment(index).value(*field.place):
                with _on_trial(completer):
                    completer.filler.fill(index, field)
