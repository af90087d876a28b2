"""Walks through the groups of a message, and checks each against one use case."""

from collections.abc import Iterator

from edieditor.ahb.compiled import CompiledEntry
from edieditor.ahb.conditions import ConditionKind
from edieditor.ahb.fields import FieldCheck
from edieditor.ahb.forms.counts import Count
from edieditor.ahb.judge import Judge
from edieditor.ahb.message_view import Group, Site, Span
from edieditor.ahb.queries import compiled_query
from edieditor.ahb.reasons import deciding, labelled
from edieditor.ahb.verdict import Need, Verdict
from edieditor.guides.model import Entry, GroupSpec
from edieditor.guides.transitions import PLACED
from edieditor.guides.use_cases import Expression
from edieditor.rules import exclusive, structure
from edieditor.rules.fault import Fault
from edieditor.rules.structure import Breach

Steps = Iterator[int]
"""Yields where the caller may pause."""

_PAUSE_EVERY = 20


class Walk(FieldCheck):
    """Adds what it finds to `verdict`, for the transactions that are of its use case."""

    def __init__(self, judge: Judge, verdict: Verdict) -> None:
        super().__init__(judge, verdict)
        self.view, self.use_case = judge.view, judge.use_case
        self._has_other_use_cases = len(verdict.use_cases) + len(verdict.lacking) > 1
        self.counted: dict[tuple[Entry, int], list[Site]] = {}
        """Segments with packages, by their entry and the start of the group that counts them."""

    def message(self) -> Steps:
        root = self.view.root
        if all(use_case is self.use_case for _start, _stop, use_case in self.verdict.transactions):
            return self.groups(None, root.entry, [(0, root.stop)])
        return self.group(root)

    def groups(self, parent: Group | None, entry: GroupSpec, spans: list[Span]) -> Steps:
        """The repeats of one group."""
        for number, (start, stop) in enumerate(spans, 1):
            yield from self.group(Group(entry, start, stop, parent))
            if number % _PAUSE_EVERY == 0:
                yield 0

    def group(self, group: Group) -> Steps:
        entries = self.judge.compiled.entries
        if group.parent and (row := entries[group.entry]) and not row.is_always_allowed:
            site = Site(group, group.entry, group.start, self.view.segment(group.start))
            if self._is_excluded(group.parent, row, site):
                return
        present, unsure_tags = self._children(group)
        for entry, spans in present.items():
            if self._has_other_use_cases and entry in self.view.transactions:
                spans = [s for s in spans if self.verdict.use_case_at(s[0]) is self.use_case]
                if not spans:
                    continue
            if (row := entries[entry]) is None:
                self._unlisted(group, entry, spans[0][0])
                continue
            if row.expression.is_met:
                self._repeats(group, entry, row.rule.expression, spans)
            if isinstance(entry, GroupSpec):
                yield from self.groups(group, entry, spans)
            elif row.has_rules:
                for start, _stop in spans:
                    self._segment(group, row, start)
        for entry in self.judge.compiled.expected[group.entry]:
            if entry not in present and entry.first.tag not in unsure_tags:
                self._absent(group, entry, present)
        if self.counted:
            self._packages(group)

    def _children(self, group: Group) -> tuple[dict[Entry, list[Span]], set[str]]:
        """Those that have their place, by entry, and the tags of the others."""
        placement, depth = self.view.placement, len(group.entry.path)
        entries, marks = placement.entries, placement.entry_marks
        present: dict[Entry, list[Span]] = {}
        unsure_tags = set()
        for span in placement.child_spans(group.start, group.stop, depth):
            spec, how = entries[marks[span[0]]]
            if spec and how == PLACED:
                present.setdefault(spec.path[depth], []).append(span)
            else:
                unsure_tags.add(self.view.segment(span[0]).tag)
        return present, unsure_tags

    def _report(self, index: int, fault: Fault, entry: Entry, group: Group) -> None:
        owner = group.start, group.stop
        self.verdict.add(Breach(index, fault.rule, entry, owner, group.depth, fault))

    def _unlisted(self, group: Group, entry: Entry, index: int) -> None:
        if not (self.use_case.is_cut or entry.first.tag in self.use_case.unjoined_tags):
            self._report(index, self.wording.unused(structure.title(entry), None, ()), entry, group)

    def _absent(self, group: Group, entry: Entry, present: dict[Entry, list[Span]]) -> None:
        judge, site = self.judge, Site(group, entry)
        expression = self.use_case.rules[entry].expression
        need = judge.need(expression, site)
        if need is Need.UNDECIDED:
            self.verdict.leave_open(self.use_case, site, is_risky=judge.may_bind(expression, site))
        elif need is Need.REQUIRED:
            ends = (spans[-1][1] for other, spans in present.items() if other.order < entry.order)
            fault = self.wording.missing(entry, expression, deciding(judge, expression, site, True))
            self._report(max(ends, default=group.start) - 1, fault, entry, group)

    def _is_excluded(self, group: Group, row: CompiledEntry, site: Site) -> bool:
        """Reports something that is there although its conditions do not hold."""
        entry, expression = row.entry, row.rule.expression
        need = self.judge.need(expression, site)
        if need is Need.UNDECIDED:
            self.verdict.leave_open(self.use_case, site, is_risky=False)
        elif need is Need.EXCLUDED and (rival := self._rival(group, entry, site)):
            if rival.order < entry.order:
                self._report(site.at or 0, exclusive.fault(rival, entry), entry, group)
        elif need is Need.EXCLUDED:
            why = deciding(self.judge, expression, site, False)
            fault = self.wording.unused(structure.title(entry), expression, why)
            self._report(site.at or 0, fault, entry, group)
        return need is Need.EXCLUDED

    def _rival(self, group: Group, entry: Entry, site: Site) -> Entry | None:
        """A neighbour that is excluded because this entry is there, as this one is by it."""
        for other in self._excluding(entry, site):
            index = next(self.view.find((other.first,), group.start, group.stop), None)
            if index is not None and other.parent is entry.parent and other in self.use_case.rules:
                inner = self.view.group_of(index)
                there = Site(inner, other, index, self.view.segment(index))
                is_excluded = self.judge.need(self.use_case.rules[other].expression, there)
                if is_excluded is Need.EXCLUDED and entry in self._excluding(other, there):
                    return other
        return None

    def _excluding(self, entry: Entry, site: Site) -> list[Entry]:
        """What its false conditions of the form "Wenn … nicht vorhanden" name."""
        judge, found = self.judge, list[Entry]()
        for key in judge.compiled.expression(self.use_case.rules[entry].expression).keys:
            sentence = judge.condition(key).sentence
            queries = sentence.queries if sentence and judge.truth(key, site) is False else []
            for query in (q for q in queries if q.is_negated and len(q.steps) == 1):
                found += [spec.unit for spec in compiled_query(self.view.guide, query).firsts]
        return [other for other in found if other is not entry]

    def _segment(self, group: Group, row: CompiledEntry, index: int) -> None:
        site = Site(group, row.entry, index, self.view.segment(index))
        if not row.is_always_allowed and self._is_excluded(group, row, site):
            return
        for fault in self.field_faults(row, site):
            self._report(index, fault, row.entry, group)
        if row.counted_in:
            self.count(site)

    def count(self, site: Site) -> None:
        row = self.judge.compiled.entries[site.entry]
        start = next(g.start for g in site.group.outwards() if row and g.entry is row.counted_in)
        self.counted.setdefault((site.entry, start), []).append(site)

    def _packages(self, group: Group) -> None:
        for entry, start in list(self.counted):
            row = self.judge.compiled.entries[entry]
            if row and start == group.start and row.counted_in is group.entry:
                sites = sorted(self.counted.pop((entry, start)), key=lambda site: site.at or 0)
                for index, fault in self.package_faults(row, sites):
                    self._report(index, fault, entry, group)

    def _repeats(
        self, group: Group, entry: Entry, expression: Expression, spans: list[Span]
    ) -> None:
        judge, first = self.judge, spans[0][0]
        inner = Group(entry, *spans[0], group) if isinstance(entry, GroupSpec) else group
        site = Site(inner, entry, first, self.view.segment(first))
        is_met = judge.is_met(expression, site)
        if is_met or judge.need(expression, site) is Need.EXCLUDED:
            return
        if not judge.may_bind(expression, site) and is_met is None:
            self.verdict.leave_open(self.use_case, site, is_risky=False)
            return
        broken = judge.broken(expression, site) if is_met is False else []
        if is_met is None and not (broken := judge.short_for_muss(expression, site)):
            self.verdict.leave_open(self.use_case, site, is_risky=judge.may_break(expression, site))
        for key in broken[:1]:
            count = judge.count(judge.condition(key), site)
            if isinstance(count, Count) and count.indices:
                self.has_wrong_count = True
                self._miscounted(group, site, expression, key, count, spans[-1][1] - 1)

    def _miscounted(
        self, group: Group, site: Site, expression: Expression, key: str, count: Count, end: int
    ) -> None:
        judge, is_short = self.judge, count.is_short
        if is_short and not judge.may_bind(expression, site):
            return
        if is_short and count.is_per_item and count.least > 1 and not self._binds_all(expression):
            self.verdict.leave_open(self.use_case, site, is_risky=True)
            return
        index = count.indices[-1] if is_short else count.surplus or 0
        # The count may span several groups. The one that holds this segment reports it.
        if group.start <= index < group.stop:
            why = [labelled(judge, key)]
            fault = self.wording.miscounted(site.entry, expression, why, is_short=is_short)
            self._report(end if is_short else index, fault, site.entry, group)

    def _binds_all(self, expression: Expression) -> bool:
        """Whether its prerequisites hold for the whole transaction, and not for only some items."""
        keys = self.judge.compiled.expression(expression).binding_keys
        for found in map(self.judge.condition, keys):
            if found.kind is ConditionKind.PREREQUISITE and not found.role:
                queries = found.sentence.queries if found.sentence else []
                searches = [compiled_query(self.view.guide, query) for query in queries]
                if not (searches and all(search.is_of_whole_transaction for search in searches)):
                    return False
        return True
