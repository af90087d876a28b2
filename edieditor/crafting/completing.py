"""Completes the draft of a message: it answers each finding with the least that settles it.

What is missing is added, what is surplus is removed, and a faulty field gets another value. Each
change can bring new findings, so this goes on in rounds.
"""

from typing import NamedTuple

from edieditor.crafting.filling import Filler
from edieditor.document.checking import meter_values
from edieditor.document.checking.findings import Finding, count
from edieditor.document.editing import inserting
from edieditor.document.views import tree
from edieditor.guides.model import REQUIRED, Entry
from edieditor.rules import (
    invoices,
    presence,
    structure,
    sums,
    time_series,
    trailers,
    use_case,
    validity,
)
from edieditor.rules.fault import ERROR, INFO, WARNING, Fault, Rule
from edieditor.rules.values import sequences
from edieditor.values import dates

_MOST_ROUNDS = 80
_MOST_EDITS = 4000
_SURPLUS_SEGMENT = (
    structure.UNUSED_SEGMENT,
    structure.UNKNOWN_SEGMENT,
    structure.TOO_MANY_REPEATS,
    structure.WRONG_ORDER,
    use_case.TOO_MANY_REPEATS,
    use_case.NOT_LISTED,
)
_SURPLUS_VALUE = (presence.UNUSED_ELEMENT, use_case.NOT_LISTED)
_HAS_RIGHT_FIX = (
    sequences.POSITION_NUMBER,
    trailers.WRONG_COUNT,
    trailers.WRONG_REFERENCE,
    sums.WRONG_SUM,
    invoices.TAX_NOT_DUE,
)


class Score(NamedTuple):
    """The lower, the better."""

    errors: int
    warnings: int


class _Identity(NamedTuple):
    """What makes a finding the same one in a later round, when its segment may have moved."""

    rule: Rule
    missing: Entry | None
    place: tuple[int | None, int | None]
    text: str


class Completer:
    def __init__(self, filler: Filler) -> None:
        self.filler, self.document = filler, filler.document

    def score(self) -> Score:
        self._check()
        total = self.document.analysis.total
        return Score(count(total, ERROR), count(total, WARNING))

    def is_done(self) -> bool:
        """Whether no finding is left that another attempt could avoid."""
        self._check()
        found = self.document.analysis.findings()
        return all(f.severity == INFO or f.fault.rule is validity.NOT_IN_FORCE for f in found)

    def _check(self) -> None:
        self.document.settle_counters()
        self.document.analysis.finish()

    def complete(self) -> None:
        """Ends when nothing is left, or when only findings are left that it cannot settle."""
        failed: set[_Identity] = set()
        edits, has_progressed = 0, False
        most_edits = max(_MOST_EDITS, len(self.document.source))
        for _round in range(_MOST_ROUNDS):
            self._check()
            found = self.document.analysis.findings()
            found = [f for f in found if f.index is not None and self.is_to_settle(f)]
            due = _next_to_settle([f for f in found if self._identity(f) not in failed])
            if not due and found and has_progressed:
                # What failed may work now that the values around it are there.
                failed, has_progressed = set(), False
                continue
            edits += len(due)
            if not due or edits > most_edits:
                return
            # From the end, so that an edit does not move the findings that are still due.
            for finding, identity in [(f, self._identity(f)) for f in reversed(due)]:
                if self.settle(finding):
                    has_progressed = True
                else:
                    failed.add(identity)

    def is_to_settle(self, finding: Finding) -> bool:
        return finding.severity != INFO

    def _identity(self, finding: Finding) -> _Identity:
        fault, text = finding.fault, self.document.source.pieces[finding.index or 0]
        return _Identity(fault.rule, finding.missing, (fault.element, fault.component), text)

    def settle(self, finding: Finding) -> bool:
        """Whether something could be done about it."""
        index, fault = finding.index or 0, finding.fault
        if finding.missing:
            self.insert(finding.missing, index + 1)
        elif fault.rule is validity.NOT_IN_FORCE:
            return False
        elif fault.rule is time_series.GAP:
            return self._fill_period(index)
        elif fault.element is None:
            if fault.rule not in _SURPLUS_SEGMENT:
                return False
            self._remove(index)
        elif fault.wanted:
            return self._add_one_with_code(index, (fault.element, fault.component), fault.wanted)
        elif fault.fix and fault.rule in _HAS_RIGHT_FIX:
            fault.fix.apply(self.document, index)
        elif fault.rule in _SURPLUS_VALUE:
            self._clear(index, fault.element, fault.component)
        else:
            return self._fill_fields(index, fault)
        return True

    def _fill_fields(self, index: int, fault: Fault) -> bool:
        """The faulty field, or the required ones of a faulty composite."""
        fields = [
            field
            for field in self.document.analysis.subject(index).spec.fields
            if field.element == fault.element and fault.component in (None, field.component)
        ]
        if len(fields) > 1:
            fields = [field for field in fields if field.status in REQUIRED]
        # Codes go first, since the code of a format decides what its value looks like.
        fields.sort(key=lambda field: not field.codes)
        filled = [self.filler.fill(index, field) for field in fields]
        return all(filled)

    def _fill_period(self, index: int) -> bool:
        """Stretches the only value of a series over its whole period."""
        message = self.document.analysis.message_at(index)
        assert message is not None
        series = next(
            s for s in meter_values.series(message) if s.start <= index - message.start < s.stop
        )
        (indices, *_times), *others = series.values()
        if others:
            return False
        edges = dict(zip((meter_values.START, meter_values.END), series.period, strict=True))
        for at in indices:
            segment = message.segment(at)
            if segment.tag == "DTM" and (edge := edges.get(segment.value(1))):
                value = dates.written_for_market(meter_values.local(edge), segment.value(1, 3))
                self.document.set_value(message.start + at, 1, 2, value)
        return True

    def _add_one_with_code(self, index: int, place: tuple[int, int | None], code: str) -> bool:
        """Adds one more of the nearest segment or group that can repeat."""
        source = self.document.source
        outwards = reversed(tree.path_to(self.document.analysis, index))
        node = next((node for node in outwards if node.entry and node.entry.max > 1), None)
        if node is None or node.entry is None:
            return False
        for added in self.insert(node.entry, node.stop):
            if source.tag(added) == source.tag(index):
                self.document.set_value(added, *place, code)
                break
        return True

    def _clear(self, index: int, element: int, component: int | None) -> None:
        """A segment that has no other value goes as a whole."""
        rest = self.document.source.segment(index).with_value(element, component, "")
        if any(map(any, rest.elements)):
            self.document.set_value(index, element, component, "")
        else:
            self._remove(index)

    def _remove(self, index: int) -> None:
        """The segment, with the group that it opens."""
        kinds = (tree.NodeKind.GROUP, tree.NodeKind.SEGMENT)
        path = tree.path_to(self.document.analysis, index)
        node = next(node for node in path if node.start == index and node.kind in kinds)
        self.document.splice(node.start, node.stop, "")

    def insert(self, entry: Entry, index: int) -> range:
        """Returns the pieces that were added."""
        before = len(self.document.source)
        with self.document.edit(""):  # As one step, it is checked only once.
            inserting.insert(self.document, entry, index)
            added = range(index, index + len(self.document.source) - before)
            self.filler.set_first_values(added)
        return added


def _next_to_settle(findings: list[Finding]) -> list[Finding]:
    """Values come first, since they decide what else is needed.

    After them, one kind of segment is added in each round: it may make another needless.
    """
    on_fields = [finding for finding in findings if finding.fault.element]
    if on_fields:
        return [finding for finding in on_fields if not finding.fault.wanted] or on_fields[:1]
    missing = next((finding.missing for finding in findings if finding.missing), None)
    return [finding for finding in findings if finding.missing is missing]
