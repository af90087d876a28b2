"""Walks through the groups of a message, and checks each against one use case."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import chain, pairwise

from edieditor.ahb import repeat_cache
from edieditor.ahb.fields import FieldCheck, Open
from edieditor.ahb.judge import Judge
from edieditor.ahb.message_view import Group, Site
from edieditor.ahb.reasons import deciding, labelled
from edieditor.ahb.repeat_cache import RepeatCache
from edieditor.ahb.verdict import Need
from edieditor.guides.model import Entry, GroupSpec
from edieditor.guides.transitions import PLACED
from edieditor.guides.use_cases import EntryRule
from edieditor.rules import structure
from edieditor.rules.fault import Fault
from edieditor.rules.structure import Breach
from edieditor.rules.use_case import Wording

_PAUSE_EVERY = 40
_Spans = list[tuple[int, int]]


class Walk:
    """`is_own` says by its first segment whether a transaction belongs to this use case."""

    def __init__(self, judge: Judge, is_own: Callable[[int], bool], undecided: Open) -> None:
        self._judge, self._view, self._use_case = judge, judge.view, judge.use_case
        self._is_own, self._undecided = is_own, undecided
        self._fields, self._wording = FieldCheck(judge, undecided), Wording(judge.use_case)
        self._packaged = {
            entry
            for entry, rule in self._use_case.rules.items()
            if any("P" in e.text for field in rule.fields.values() for e in field.codes.values())
        }
        self._counted: dict[tuple[Entry, int], list[Site]] = defaultdict(list)
        self._steps = 0

    def breaches(self) -> Iterator[Breach | None]:
        """None marks a chance to pause."""
        return self._group(self._view.root)

    def _group(self, group: Group) -> Iterator[Breach | None]:
        placement, depth = self._view.placement, group.depth
        starts = placement.children(group.start, group.stop, depth)
        spans: dict[Entry, _Spans] = defaultdict(list)
        unsure: set[str] = set()
        for at, (start, stop) in enumerate(pairwise(chain(starts, [group.stop]))):
            spec, how = placement.entry(start)
            if spec and how == PLACED:
                spans[spec.path[depth]].append((start, stop))
            else:
                unsure.add(self._view.segment(start).tag)
            if at % 2000 == 1999:
                yield None
        for entry in group.entry.children:
            rule = self._use_case.rules.get(entry)
            if entry in spans:
                yield from self._present(group, entry, rule, spans[entry])
            elif rule and entry.first.tag not in unsure and entry.tag != "UNT":
                yield from self._absent(group, entry, rule, spans)
        for key in [
            k for k in self._counted if k[1] == group.start and _counter(k[0]) is group.entry
        ]:
            sites = self._counted.pop(key)
            for index, fault in self._fields.package_faults(self._use_case.rules[key[0]], sites):
                yield _breach(index, fault, key[0], group)

    def _absent(
        self, group: Group, entry: Entry, rule: EntryRule, spans: dict[Entry, _Spans]
    ) -> Iterator[Breach]:
        site = Site(group, entry)
        need = self._judge.need(rule.expression, site)
        if need is Need.UNDECIDED:
            self._undecided.add((entry, None))
        elif need is Need.REQUIRED:
            end = max(
                (s[-1][1] for e, s in spans.items() if e.order < entry.order), default=group.start
            )
            why = deciding(self._judge, rule.expression, site, True)
            yield _breach(end - 1, self._wording.missing(entry, rule.expression, why), entry, group)

    def _present(
        self, group: Group, entry: Entry, rule: EntryRule | None, spans: _Spans
    ) -> Iterator[Breach | None]:
        judge, use_case = self._judge, self._use_case
        if entry in self._view.transactions:
            spans = [span for span in spans if self._is_own(span[0])]
        if rule is None:
            if spans and not (use_case.is_cut or entry.first.tag in use_case.unjoined_tags):
                yield _breach(
                    spans[0][0],
                    self._wording.unused(structure.title(entry), None, ()),
                    entry,
                    group,
                )
            return
        is_many = (
            isinstance(entry, GroupSpec)
            and len(spans) >= repeat_cache.FEWEST
            and judge.trace is None
        )
        short_cut = RepeatCache(judge, self._packaged) if is_many else None
        for number, (start, stop) in enumerate(spans):
            self._steps += 1
            if self._steps % _PAUSE_EVERY == 0:
                yield None
            inner = Group(entry, start, stop, group) if isinstance(entry, GroupSpec) else group
            check = self._occurrence(group, inner, entry, start, spans if number == 0 else None)
            if not (short_cut and number and stop - start <= repeat_cache.LONGEST):
                yield from check
            elif not short_cut.is_faultless(inner):
                yield from short_cut.recording(inner, check)

    def _occurrence(
        self, group: Group, inner: Group, entry: Entry, start: int, spans: _Spans | None
    ) -> Iterator[Breach | None]:
        """The first one gets the `spans` of all, to count them."""
        judge, rule = self._judge, self._use_case.rules[entry]
        site = Site(inner, entry, start, self._view.segment(start))
        need = judge.need(rule.expression, site)
        if need is Need.EXCLUDED:
            why = deciding(judge, rule.expression, site, False)
            yield _breach(
                start,
                self._wording.unused(structure.title(entry), rule.expression, why),
                entry,
                group,
            )
            return
        if need is Need.UNDECIDED:
            self._undecided.add((entry, None))
        if spans:
            yield from self._repeats(group, rule, site, spans)
        if inner is not group:
            yield from self._group(inner)
            return
        for fault in self._fields.faults(rule, site):
            yield _breach(start, fault, entry, group)
        if entry in self._packaged:
            counter = next(g for g in group.outwards() if g.entry is _counter(entry))
            self._counted[entry, counter.start].append(site)

    def _repeats(
        self, group: Group, rule: EntryRule, site: Site, spans: _Spans
    ) -> Iterator[Breach]:
        judge = self._judge
        is_met = judge.is_met(rule.expression, site)
        if is_met is None:
            self._undecided.add((site.entry, None))
        for key in judge.broken(rule.expression, site)[:1] if is_met is False else ():
            repetition = judge.condition(key).repetition
            indices = repetition and repetition.occurrences(self._view, site)
            if not (repetition and indices):
                continue
            is_short = len(indices) < repetition.least
            index = indices[-1] if is_short else indices[repetition.most or 0]
            # The count may span several groups. The one that holds this segment reports it.
            if group.start <= index < group.stop:
                why = [labelled(judge, key)]
                fault = self._wording.miscounted(
                    site.entry, rule.expression, why, is_short=is_short
                )
                yield _breach(spans[-1][1] - 1 if is_short else index, fault, site.entry, group)


def _counter(entry: Entry) -> GroupSpec | None:
    """The group in which a package is counted: the one around the nearest thing that repeats."""
    return next((e for e in reversed(entry.path) if e.max > 1), entry.path[0]).parent


def _breach(index: int, fault: Fault, entry: Entry, group: Group) -> Breach:
    return Breach(index, fault.rule, entry, (group.start, group.stop), group.depth, fault)
