"""Walks through the groups of a message, and checks each against one use case."""

import re
from collections import defaultdict
from collections.abc import Generator, Hashable, Iterator
from functools import lru_cache
from itertools import chain, islice, pairwise

from edieditor.ahb.conditions import ConditionKind
from edieditor.ahb.fields import FieldCheck
from edieditor.ahb.forms.counts import Count
from edieditor.ahb.judge import Judge
from edieditor.ahb.message_view import Group, Site
from edieditor.ahb.precedents import LONGEST, MOST_PER_SHAPE, Precedent, Precedents, Span
from edieditor.ahb.reasons import deciding, labelled
from edieditor.ahb.verdict import Need, OpenRule, Verdict, leave_all_open, leave_open
from edieditor.guides.model import Entry, GroupSpec
from edieditor.guides.transitions import PLACED
from edieditor.guides.use_cases import EntryRule, UseCase
from edieditor.rules import structure
from edieditor.rules.fault import Fault
from edieditor.rules.structure import Breach
from edieditor.rules.use_case import Wording

_PAUSE_EVERY = 4
"""So few segments, since a condition that is read for the first time takes milliseconds."""
_BATCH = 1600
"""So many segments are compared with precedents in one step."""

Steps = Iterator[Breach | None]
"""None marks a chance to pause."""


class Walk:
    """Only the transactions that `verdict` gives to this use case are looked at."""

    def __init__(self, judge: Judge, verdict: Verdict, precedents: Precedents | None) -> None:
        self._judge, self._view, self._use_case = judge, judge.view, judge.use_case
        self._verdict, self._precedents = verdict, precedents
        self._fields, self._wording = FieldCheck(judge, verdict.open_rules), Wording(judge.use_case)
        self._counters = _counters(self._use_case)
        self._counted: dict[tuple[Entry, int], list[Site]] = defaultdict(list)
        self._holds: dict[Precedent, tuple[Group | None, bool]] = {}
        """The latest parent that each precedent was tried under, and whether it holds there."""
        self._steps = self._miscounts = 0

    def message(self) -> Steps:
        root = self._view.root
        is_alone = all(case is self._use_case for _start, _stop, case in self._verdict.transactions)
        return self._groups(None, root.entry, [(0, root.stop)]) if is_alone else self._inside(root)

    def transaction(self, group: Group) -> Steps:
        """Without the counts that reach beyond it."""
        if group.entry in self._use_case.rules:
            yield from self._groups(group.parent, group.entry, [(group.start, group.stop)])

    def _leave_open(self, rule: OpenRule, *, is_risky: bool) -> None:
        leave_open(self._fields.open_rules, rule, is_risky=is_risky)

    # One group

    def _inside(self, group: Group) -> Steps:
        placement, depth = self._view.placement, group.depth
        marks, starts = placement.entry_marks, placement.children(group.start, group.stop, depth)
        by_mark: dict[str, list[Span]] = defaultdict(list)
        children = pairwise(chain(starts, [group.stop]))
        for at in range(0, len(starts), 5000):
            for span in islice(children, 5000):
                by_mark[marks[span[0]]].append(span)
            if at:
                yield None
        spans: dict[Entry, list[Span]] = {}
        unsure: set[str] = set()
        for own in by_mark.values():
            spec, how = placement.entry(own[0][0])
            if spec and how == PLACED:
                earlier = spans.get(spec.path[depth])
                spans[spec.path[depth]] = sorted(earlier + own) if earlier else own
            else:
                unsure.update(self._view.segment(start).tag for start, _stop in own)
        for entry in group.entry.children:
            rule = self._use_case.rules.get(entry)
            if entry in spans:
                yield from self._present(group, entry, rule, spans[entry])
            elif rule and entry.first.tag not in unsure and entry.tag != "UNT":
                yield from self._absent(group, entry, rule, spans)
        for entry, start in list(self._counted):
            if start == group.start and self._counters[entry] is group.entry:
                sites = sorted(self._counted.pop((entry, start)), key=lambda site: site.at or 0)
                for index, fault in self._fields.package_faults(self._use_case.rules[entry], sites):
                    yield _breach(index, fault, entry, group)

    def _absent(
        self, group: Group, entry: Entry, rule: EntryRule, spans: dict[Entry, list[Span]]
    ) -> Iterator[Breach]:
        site = Site(group, entry)
        need = self._judge.need(rule.expression, site)
        if need is Need.UNDECIDED:
            self._leave_open((entry, None), is_risky=self._judge.may_bind(rule.expression, site))
        elif need is Need.REQUIRED:
            end = max(
                (s[-1][1] for e, s in spans.items() if e.order < entry.order), default=group.start
            )
            why = deciding(self._judge, rule.expression, site, True)
            yield _breach(end - 1, self._wording.missing(entry, rule.expression, why), entry, group)

    def _present(
        self, group: Group, entry: Entry, rule: EntryRule | None, spans: list[Span]
    ) -> Steps:
        use_case = self._use_case
        if entry in self._view.transactions:
            spans = [span for span in spans if self._verdict.use_case_at(span[0]) is use_case]
        if not spans:
            return
        if rule is None:
            if not (use_case.is_cut or entry.first.tag in use_case.unjoined_tags):
                fault = self._wording.unused(structure.title(entry), None, ())
                yield _breach(spans[0][0], fault, entry, group)
            return
        if "[" in rule.expression.text:
            yield from self._repeats(group, entry, rule, spans)
        if isinstance(entry, GroupSpec):
            yield from self._groups(group, entry, spans)
        else:
            for start, _stop in spans:
                yield from self._segment(group, entry, rule, start)

    def _excluded(self, group: Group, site: Site) -> Breach | None:
        """For something that is there."""
        judge, entry = self._judge, site.entry
        expression = self._use_case.rules[entry].expression
        need = judge.need(expression, site)
        if need is Need.UNDECIDED:
            self._leave_open((entry, None), is_risky=False)
        if need is not Need.EXCLUDED:
            return None
        why = deciding(judge, expression, site, False)
        fault = self._wording.unused(structure.title(entry), expression, why)
        return _breach(site.at or 0, fault, entry, group)

    def _segment(self, group: Group, entry: Entry, rule: EntryRule, index: int) -> Steps:
        self._steps += 1
        if self._steps % _PAUSE_EVERY == 0:
            yield None
        site = Site(group, entry, index, self._view.segment(index))
        if breach := self._excluded(group, site):
            yield breach
            return
        for fault in self._fields.faults(rule, site):
            yield _breach(index, fault, entry, group)
        self._count(site)

    def _count(self, site: Site) -> None:
        if counter := self._counters.get(site.entry):
            start = next(group.start for group in site.group.outwards() if group.entry is counter)
            self._counted[site.entry, start].append(site)

    def _whole(self, group: Group) -> Steps:
        """A group with its own status."""
        if group.parent:
            site = Site(group, group.entry, group.start, self._view.segment(group.start))
            if breach := self._excluded(group.parent, site):
                yield breach
                return
        yield from self._inside(group)

    def _repeats(
        self, group: Group, entry: Entry, rule: EntryRule, spans: list[Span]
    ) -> Iterator[Breach]:
        judge, expression, first = self._judge, rule.expression, spans[0][0]
        inner = Group(entry, *spans[0], group) if isinstance(entry, GroupSpec) else group
        site = Site(inner, entry, first, self._view.segment(first))
        is_met = judge.is_met(expression, site)
        if is_met or judge.need(expression, site) is Need.EXCLUDED:
            return
        if is_met is None:
            self._leave_open((entry, None), is_risky=True)
            return
        for key in judge.broken(expression, site)[:1]:
            count = judge.count(judge.condition(key), site)
            if not (isinstance(count, Count) and count.indices):
                continue
            self._miscounts += 1
            kinds = (judge.kinds(tree) for _word, tree in expression.parts or ())
            is_short = len(count.indices) < count.least
            if count.is_per_item and any(ConditionKind.PREREQUISITE in own for own in kinds):
                # The prerequisite may hold for only some of the items.
                self._leave_open((entry, None), is_risky=True)
                continue
            if is_short and not judge.may_bind(expression, site):
                continue
            index = count.indices[-1 if is_short else count.most or 0]
            # The count may span several groups. The one that holds this segment reports it.
            if group.start <= index < group.stop:
                why = [labelled(judge, key)]
                fault = self._wording.miscounted(entry, expression, why, is_short=is_short)
                yield _breach(spans[-1][1] - 1 if is_short else index, fault, entry, group)

    # Many groups

    def _groups(self, parent: Group | None, entry: GroupSpec, spans: list[Span]) -> Steps:
        for batch in _batches(spans):
            if self._precedents is None or self._judge.trace is not None or _is_long(batch[0]):
                for span in batch:
                    yield from self._whole(Group(entry, *span, parent))
                continue
            for shape, alike in self._by_shape(self._precedents, batch).items():
                yield from self._alike(self._precedents, parent, entry, shape, alike)
            yield None

    def _by_shape(
        self, precedents: Precedents, spans: list[Span]
    ) -> dict[tuple[str, bytes], list[Span]]:
        first, last = spans[0][0], spans[-1][1]
        sorts = precedents.sorts.shape(self._view, first, last)
        depths = bytes(self._view.placement.shared_depth[first:last])
        found: dict[tuple[str, bytes], list[Span]] = defaultdict(list)
        for span in spans:
            start, stop = span[0] - first, span[1] - first
            found[sorts[start:stop], depths[start + 1 : stop]].append(span)
        return found

    def _alike(
        self,
        precedents: Precedents,
        parent: Group | None,
        entry: GroupSpec,
        shape: tuple[str, bytes],
        spans: list[Span],
    ) -> Steps:
        key: Hashable = (entry, shape)
        # Recording pays only for a shape that comes again.
        is_rare = key not in precedents.by_shape and len(spans) == 1
        known = precedents.by_shape.setdefault(key, [])
        for precedent in known:
            spans = yield from self._follow(precedent, parent, spans)
        while spans:
            group = Group(entry, *spans.pop(0), parent)
            is_futile = len(known) >= MOST_PER_SHAPE or any(own.is_miscounted for own in known)
            if is_rare or is_futile:
                yield from self._whole(group)
                continue
            precedent = Precedent(group)
            yield from self._recording(precedent, shape[0])
            known.append(precedent)
            spans = yield from self._follow(precedent, parent, spans)

    def _follow(
        self, precedent: Precedent, parent: Group | None, spans: list[Span]
    ) -> Generator[Breach | None, None, list[Span]]:
        """Returns those that it does not apply to."""
        if not spans or precedent.is_miscounted or not self._holds_under(precedent, parent, spans):
            return spans
        settled, rest = precedent.split(self._judge, parent, spans)
        if settled:
            leave_all_open(self._fields.open_rules, precedent.open_rules)
        if self._verdict.is_full:
            for fault in filter(None, (breach.fault for breach in precedent.breaches)):
                self._verdict.dropped[fault.severity] += len(settled)
        elif precedent.breaches:
            for start, _stop in settled:
                yield from precedent.breaches_at(start)
        for site in precedent.counted:
            for span in settled:
                self._count(
                    precedent.moved(site, self._view, Group(precedent.group.entry, *span, parent))
                )
        return rest

    def _holds_under(self, precedent: Precedent, parent: Group | None, spans: list[Span]) -> bool:
        latest = self._holds.get(precedent)
        if latest is None or latest[0] is not parent:
            holds = precedent.holds_under(self._judge, parent, spans[0])
            latest = self._holds[precedent] = parent, holds
        return latest[1]

    def _recording(self, precedent: Precedent, shape: str) -> Steps:
        judge, outer_open, outer_counted = self._judge, self._fields.open_rules, self._counted
        trace = judge.trace = []
        self._fields.open_rules, self._counted = precedent.open_rules, defaultdict(list)
        miscounts = self._miscounts
        for breach in self._whole(precedent.group):
            precedent.breaches += [breach] if breach else []
            yield breach
        precedent.is_miscounted = self._miscounts > miscounts
        precedent.counted = [site for sites in self._counted.values() for site in sites]
        judge.trace, self._fields.open_rules, self._counted = None, outer_open, outer_counted
        precedent.learn(judge, trace, shape)
        for site in precedent.counted:
            self._count(site)
        leave_all_open(outer_open, precedent.open_rules)


def _is_long(span: Span) -> bool:
    return span[1] - span[0] > LONGEST


def _batches(spans: list[Span]) -> Iterator[list[Span]]:
    """Runs of neighbours. A long group is a batch of its own."""
    first, due, limit = 0, -1, 0
    for at, (start, stop) in enumerate(spans):
        is_long = stop - start > LONGEST
        if is_long or start != due or start > limit:
            if at:
                yield spans[first:at]
            first, limit = at, start + _BATCH
        due = -1 if is_long else stop
    yield spans[first:]


@lru_cache(maxsize=256)
def _counters(use_case: UseCase) -> dict[Entry, GroupSpec | None]:
    """For each segment whose packages can be broken, the group in which its codes are counted.

    That is the group that it, or the group that it opens, repeats in. If it cannot repeat, no code
    can be there too often, and a code that is demanded is looked for further out.
    """
    found = {}
    for entry, rule in use_case.rules.items():
        texts = " ".join(e.text for field in rule.fields.values() for e in field.codes.values())
        if re.search(r"P[1-9]", texts) or (entry.unit.max > 1 and re.search(r"P\d+\.\.\d", texts)):
            found[entry] = next(
                (e for e in reversed(entry.path) if e.max > 1), entry.path[0]
            ).parent
    return found


def _breach(index: int, fault: Fault, entry: Entry, group: Group) -> Breach:
    return Breach(index, fault.rule, entry, (group.start, group.stop), group.depth, fault)
