"""Makes a message pass, by answering each finding of the check with the least that settles it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice

from edieditor.ahb.conditions import Kind, condition
from edieditor.ahb.verdict import Need
from edieditor.crafting import samples
from edieditor.document import inserting, tree
from edieditor.document.composing import Party
from edieditor.document.document import Document
from edieditor.document.findings import Finding, count
from edieditor.document.guidance import Guidance, Line
from edieditor.guides.model import Entry, Field
from edieditor.rules.finding import ERROR, INFO, WARNING

_ROUNDS = 80
_MOST_EDITS = 4000
_MOST_CANDIDATES = 40
_SURPLUS = ("unused-segment", "unknown-segment", "ahb-repeats", "too-many-repeats", "wrong-order")


class _Worse(Exception):
    pass


class Mender:
    """`variant` turns the order of the codes, for when the first choice leads nowhere."""

    def __init__(
        self,
        document: Document,
        parties: Mapping[str, Party],
        fixed: Mapping[Field, str],
        variant: int = 0,
    ) -> None:
        self.document, self._parties, self._fixed, self._variant = document, parties, fixed, variant
        self._edits = 0

    def score(self) -> tuple[int, int]:
        self.document.settle_counters()
        self.document.analysis.finish()
        total = self.document.analysis.total
        return count(total, ERROR), count(total, WARNING)

    def mend(self) -> None:
        tried: set[tuple[str, object, object, str]] = set()
        edits_at_pause = -1
        for _round in range(_ROUNDS):
            self.score()
            found = [
                f
                for f in self.document.analysis.findings()
                if f.severity != INFO and f.index is not None
            ]
            # Values decide what else is needed, so they go first. A code goes before its value.
            due = [f for f in found if self._key(f) not in tried]
            due = [f for f in due if f.fault.element] or due
            # One segment may make another needless, as where either of two will do.
            first = next((f for f in due if f.missing or f.fault.wanted), None)
            if first:
                due = [f for f in due if f.fault.element and not f.fault.wanted] or [
                    f for f in due if f is first or (f.missing and f.missing is first.missing)
                ]
            if not due and found and self._edits != edits_at_pause:
                # What failed may work now that the values around it are there.
                tried, edits_at_pause = set(), self._edits + len(found)
                continue
            if not due or self._edits > _MOST_EDITS:
                return
            keys = [self._key(finding) for finding in due]
            for finding, key in zip(reversed(due), reversed(keys), strict=True):
                if not self._settle(finding):
                    tried.add(key)

    def _key(self, finding: Finding) -> tuple[str, object, object, str]:
        fault = finding.fault
        return (
            fault.rule.name,
            finding.missing,
            fault[3:5],
            self.document.source.pieces[finding.index or 0],
        )

    def _settle(self, finding: Finding) -> bool:
        index, fault = finding.index or 0, finding.fault
        self._edits += 1
        if finding.missing:
            self.insert(finding.missing, index + 1)
            return True
        if fault.wanted and fault.element:
            return self._repeat(index, (fault.element, fault.component), fault.wanted)
        if fault.element is None:
            return (
                fault.rule.name in _SURPLUS or fault.rule.name == "ahb-not-used"
            ) and self._remove(index)
        spec = self.document.analysis.subject(index).spec
        if fault.fix and fault.rule.name in ("position-number", "wrong-count", "wrong-reference"):
            fault.fix.apply(self.document, index)
            return True
        if fault.rule.name in ("unused-element", "ahb-not-used"):
            self.document.set_value(index, fault.element, fault.component, "")
            return True
        fields = [
            f
            for f in spec.fields
            if f.element == fault.element and fault.component in (None, f.component)
        ]
        fields = [f for f in fields if f.status in "MR"] if len(fields) > 1 else fields
        filled = [self.fill(index, field) for field in sorted(fields, key=lambda f: not f.codes)]
        return all(filled)

    def _repeat(self, index: int, place: tuple[int, int | None], code: str) -> bool:
        """Adds one more of the nearest thing that can repeat, with this code."""
        analysis, entry = self.document.analysis, self.document.analysis.entry(index)
        nodes = reversed(tree.path_to(analysis, index))
        node = next((n for n in nodes if n.entry and n.entry.max > 1), None)
        if node is None or node.entry is None:
            return False
        before = len(self.document.source)
        self.insert(node.entry, node.stop)
        added = range(node.stop, node.stop + len(self.document.source) - before)
        for at in [at for at in added if self.document.source.tag(at) == (entry and entry.tag)][:1]:
            self.document.set_value(at, *place, code)
        return True

    def _remove(self, index: int) -> bool:
        path = tree.path_to(self.document.analysis, index)
        node = next(
            n for n in path if n.start == index and n.kind in (tree.Kind.GROUP, tree.Kind.SEGMENT)
        )
        self.document.splice(node.start, node.stop, "")
        return True

    def insert(self, entry: Entry, index: int) -> None:
        before = len(self.document.source)
        inserting.insert(self.document, entry, index)
        self.fill_in(range(index, index + len(self.document.source) - before))

    def fill_in(self, indices: range) -> None:
        """Sets what was chosen beforehand, since no finding would ask for it."""
        for index in indices:
            spec = self.document.analysis.entry(index) or self.document.analysis.subject(index).spec
            for field in (field for field in spec.fields if field in self._fixed):
                self.document.set_value(index, *field.place, self._fixed[field])

    def fill(self, index: int, field: Field) -> bool:
        """Tries value after value, and stays with the first that has no finding."""
        document = self.document
        document.analysis.finish()
        before = document.source.segment(index).value(*field.place)
        entry = document.analysis.entry(index)
        for value in islice(dict.fromkeys(self._candidates(index, field)), _MOST_CANDIDATES):
            document.set_value(index, *field.place, value)
            document.analysis.finish()
            faults = (
                f.fault
                for f in document.analysis.findings_at(index)
                if f.severity != INFO and not (f.missing or f.fault.wanted)
            )
            is_faulty = any(
                f.element == field.element and f.component == field.component for f in faults
            )
            if not is_faulty and document.analysis.entry(index) is entry:
                return value != before
        document.set_value(index, *field.place, before)
        return False

    def _candidates(self, index: int, field: Field) -> Iterator[str]:
        analysis = self.document.analysis
        subject, entry = analysis.subject(index), analysis.entry(index)
        own = entry.field_at(*field.place) if entry else field
        party = self._parties.get(subject.segment.value(1)) if subject.spec.tag == "NAD" else None
        if own and own in self._fixed:
            yield self._fixed[own]
            return
        if party and field.id in ("3039", "3055"):
            yield party.id if field.id == "3039" else party.agency
            return
        guidance = Guidance.at(analysis.message_at(index), index)
        codes, texts = list(field.codes), list[str]()
        if guidance and entry and own:
            allowed = guidance.codes(entry, own)
            codes = (
                sorted(allowed, key=lambda c: guidance.need(Line(entry, own, c)) is Need.UNDECIDED)
                or codes
            )
            reason = guidance.reason(Line(entry, own))
            texts = [clause.text for clause in reason.clauses] if reason else []
        if codes:
            turn = self._variant % len(codes)
            yield from [field.default] * (field.default in codes) + codes[turn:] + codes[:turn]
        elif field.id != "0007":
            yield from samples.candidates(subject, field, texts)

    # Filling what is optional

    @contextmanager
    def _unless_worse(self) -> Iterator[None]:
        before = self.score()
        with suppress(_Worse), self.document.edit(""):
            yield
            self._edits = 0
            self.mend()
            if any(now > was for now, was in zip(self.score(), before, strict=True)):
                raise _Worse
        self.document.analysis.finish()

    def _add_absent(self, is_wanted: Callable[[inserting.Offer], bool]) -> None:
        document, analysis = self.document, self.document.analysis
        guide = analysis.messages[0].guide
        assert guide is not None
        for entry in (entry for entry in guide.root.walk() if not entry.is_trigger):
            entries = [analysis.entry(index) for index in range(len(document.source))]
            if entry.parent is None or entry.first in entries or entry.parent.first not in entries:
                continue
            node = tree.segment_node(analysis, entries.index(entry.parent.first))
            for offer in inserting.offers(document, node):
                if offer.entry is entry and is_wanted(offer):
                    with self._unless_worse():
                        self.insert(entry, offer.index)

    def add_counted(self) -> None:
        """Adds once what is a Muss, and undecided only as to how often: "for each period"."""

        def is_counted(offer: inserting.Offer) -> bool:
            guidance = Guidance.at(self.document.analysis.messages[0], offer.index - 1)
            reason = (
                guidance.reason(Line(offer.entry))
                if guidance and offer.need is Need.UNDECIDED
                else None
            )
            is_open = (
                (c.key for c in reason.clauses if c.truth is None and not c.is_hint)
                if reason
                else ()
            )
            is_muss = reason is not None and reason.expression.startswith("Muss")
            return is_muss and all(condition(key, "").kind is Kind.REPETITION for key in is_open)

        if self.document.analysis.messages[0].verdict.undecided:
            self._add_absent(is_counted)

    def enrich(self) -> None:
        """Adds each optional part once, if it can stand with all that is there."""
        document, analysis = self.document, self.document.analysis
        self._add_absent(lambda offer: offer.need is not Need.EXCLUDED)
        for index in range(analysis.messages[0].start + 1, analysis.messages[0].extent.stop - 1):
            spec = analysis.subject(index).spec
            for field in (f for f in spec.fields if f.status != "N" and spec.find(f.id, f) is f):
                if index < len(document.source) and not document.source.segment(index).value(
                    *field.place
                ):
                    with self._unless_worse():
                        self.fill(index, field)
