"""A short cut through thousands of like groups: meter values, transactions, or whole messages.

Two groups of one shape (see `shapes`) can differ only in the conditions that look further than one
segment. So the check of one is recorded as a precedent, with the outcomes of those conditions.
Any other group for which they come out the same has the same result, and is not walked.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from edieditor.ahb.conditions import ConditionKind, Reach
from edieditor.ahb.forms.counts import Count
from edieditor.ahb.judge import AnyOutcome, Judge
from edieditor.ahb.message_view import Group, MessageView, Site, Span
from edieditor.ahb.queries import compiled_query
from edieditor.ahb.verdict import Verdict
from edieditor.ahb.walk import Steps, Walk
from edieditor.document.short_cuts.questions import Asking, MessageQuestions
from edieditor.document.short_cuts.shapes import OF_SEGMENT, Sorts
from edieditor.guides.model import GroupSpec

_LONGEST = 1000
"""A longer group is walked, and the groups in it use precedents."""
_SHORT = 250
"""In a message of up to so many segments, the times are few enough to be asked one by one."""
_BATCH = 1000
"""So many segments are compared with precedents in one step."""
_MOST_PER_SHAPE, _MOST_SHAPES = 8, 2000


class _RecordingJudge(Judge):
    def __init__(self, judge: Judge) -> None:
        super().__init__(judge.view, judge.use_case, judge.answers)
        self._plain = judge
        self.questions: dict[Hashable, Asking] = {}

    def outcome(self, key: str, site: Site) -> AnyOutcome:
        found = self.condition(key)
        # Assumed roles follow from the two partners, for which the precedents are kept apart.
        is_assumed = found.role and self.assumed_roles
        if found.kind is ConditionKind.PACKAGE or is_assumed or not found.is_understood:
            return super().outcome(key, site)
        outcome = self._plain.outcome(key, site)
        place = site.group.start, site.entry, site.at, site.field
        self.questions[key, place] = Asking(key, site, outcome)
        return outcome


class _Precedent:
    """The check of one group, with the questions that its result depends on."""

    def __init__(self, judge: Judge, group: Group, shape: str) -> None:
        recorder = _RecordingJudge(judge)
        walk = Walk(recorder, Verdict([judge.use_case]))
        for _step in walk.group(group):
            pass
        self.group, self.verdict = group, walk.verdict
        self.is_reusable = not walk.has_wrong_count
        """A wrong count is reported only once, so that result must not be reused."""
        self.counted = [site for sites in walk.counted.values() for site in sites]
        """Segments whose packages are counted outside the group."""
        self.per_parent_questions: list[Asking] = []
        """They read only what is around the group, and so are asked once for all its repeats."""
        self.per_group_questions: list[Asking] = []
        self.time_questions: dict[Hashable, list[Asking]] = defaultdict(list)
        """Like comparisons with one time. If the earliest and the latest agree, all do."""
        for question in recorder.questions.values():
            self._keep_question(judge, question, shape)
        self._of_message = (
            None if group.parent else MessageQuestions(judge, self.per_group_questions)
        )

    def _keep_question(self, judge: Judge, question: Asking, shape: str) -> None:
        """Keeps the question, unless the shape of the group answers it."""
        (key, site, outcome), group = question, self.group
        found, has_many_times = judge.condition(key), bool(group.parent or group.stop > _SHORT)
        if found.test and found.reach in OF_SEGMENT and site.field:
            return
        if found.sentence:
            searches = [compiled_query(judge.view.guide, query) for query in found.sentence.queries]
            spans = [span for search in searches for span in search.spans(judge.view, site)]
            inside = [group.start <= start and stop <= group.stop for start, stop in spans]
            if any(inside) and not all(search.reads_only_codes for search in searches):
                self.per_group_questions.append(question)
            elif not (spans and all(inside)):
                self.per_parent_questions.append(question)
        elif found.reach is Reach.STRUCTURE:
            count = judge.count(found, site)
            if not (isinstance(count, Count) and count.within.depth >= group.depth):
                self.per_parent_questions.append(question)
        elif found.reach is Reach.TIME_ORDER and site.at is not None and has_many_times:
            self.time_questions[key, shape[site.at - group.start], outcome].append(question)
        else:
            self.per_group_questions.append(question)

    def moved(self, site: Site, view: MessageView, group: Group) -> Site:
        """The same site in another group of this shape."""
        inner = _moved(site.group, self.group, group)
        if site.at is None:
            return Site(inner, site.entry)
        at = site.at + group.start - self.group.start
        return Site(inner, site.entry, at, view.segment(at)).at_field(site.field)

    def _agrees(self, judge: Judge, questions: Iterable[Asking], group: Group) -> bool:
        for key, site, outcome in questions:
            if judge.outcome(key, self.moved(site, judge.view, group)) != outcome:
                return False
        return True

    def fitting(self, judge: Judge, parent: Group | None, spans: list[Span]) -> list[Span]:
        """Those of these groups that it applies to."""

        def group(span: Span) -> Group:
            return Group(self.group.entry, *span, parent)

        if not (
            self.is_reusable and self._agrees(judge, self.per_parent_questions, group(spans[0]))
        ):
            return []
        if self._of_message and not self._of_message.agree(judge):
            return []
        questions, first = [] if self._of_message else self.per_group_questions, spans[0][0]
        pieces = judge.view.pieces(first, spans[-1][1]) if self.time_questions else []
        for alike in self.time_questions.values():
            offsets = [(site.at or 0) - self.group.start - first for _key, site, _outcome in alike]
            texts = [pieces[start + offset] for start, _stop in spans for offset in offsets]
            edges = (divmod(texts.index(text), len(alike)) for text in {min(texts), max(texts)})
            if not all(self._agrees(judge, [alike[q]], group(spans[s])) for s, q in edges):
                questions = questions + alike
        if not questions:
            return spans
        return [span for span in spans if self._agrees(judge, questions, group(span))]


def _moved(inner: Group, old: Group, new: Group) -> Group:
    if inner.entry is old.entry or inner.parent is None:
        return new
    by = new.start - old.start
    return Group(inner.entry, inner.start + by, inner.stop + by, _moved(inner.parent, old, new))


class Precedents:
    """Those of one use case in one file. They stay true through edits."""

    def __init__(self, judge: Judge) -> None:
        self.sorts = Sorts(judge.compiled, judge.view)
        self.by_shape: dict[Hashable, list[_Precedent]] = {}

    @property
    def is_exhausted(self) -> bool:
        return self.sorts.is_exhausted or len(self.by_shape) > _MOST_SHAPES


class PrecedentWalk(Walk):
    def __init__(self, judge: Judge, verdict: Verdict, precedents: Precedents) -> None:
        super().__init__(judge, verdict)
        self._precedents, self._troubled = precedents, judge.view.troubled.keys() - {0}

    def groups(self, parent: Group | None, entry: GroupSpec, spans: list[Span]) -> Steps:
        if self._troubled and parent is None:
            yield from super().groups(parent, entry, spans)
            return
        if self._troubled:
            # Where the guide is broken, conditions come out otherwise than in a like transaction.
            plain = [
                s for s in spans if self.view.placement.group_range(s[0], 1)[0] in self._troubled
            ]
            yield from super().groups(parent, entry, plain)
            spans = sorted(set(spans) - set(plain))
        for batch in _batches(spans) if spans else ():
            yield 0
            first, last = batch[0][0], batch[-1][1]
            if batch[0][1] - first > _LONGEST:
                yield from super().groups(parent, entry, batch)
                continue
            sorts = self._precedents.sorts.shape(self.view, first, last)
            depths = bytes(self.view.placement.shared_depth[first:last])
            by_shape: dict[tuple[str, bytes], list[Span]] = defaultdict(list)
            for span in batch:
                start, stop = span[0] - first, span[1] - first
                by_shape[sorts[start:stop], depths[start + 1 : stop]].append(span)
            for shape, alike in by_shape.items():
                yield from self._alike(parent, entry, shape, alike)

    def _alike(
        self, parent: Group | None, entry: GroupSpec, shape: tuple[str, bytes], spans: list[Span]
    ) -> Steps:
        # Recording pays only for a shape that comes again.
        is_rare = (entry, shape) not in self._precedents.by_shape and len(spans) == 1
        known = self._precedents.by_shape.setdefault((entry, shape), [])
        for precedent in known:
            spans = self._follow(precedent, parent, spans)
        while spans and not is_rare and len(known) < _MOST_PER_SHAPE:
            precedent = _Precedent(self.judge, Group(entry, *spans[0], parent), shape[0])
            known.append(precedent)
            self._apply(precedent, parent, spans[:1])
            spans = self._follow(precedent, parent, spans[1:])
            yield 0
        yield from super().groups(parent, entry, spans)

    def _follow(self, precedent: _Precedent, parent: Group | None, spans: list[Span]) -> list[Span]:
        """Returns the groups that it does not apply to."""
        settled = precedent.fitting(self.judge, parent, spans) if spans else []
        if settled:
            self._apply(precedent, parent, settled)
        return [] if len(settled) == len(spans) else sorted(set(spans) - set(settled))

    def _apply(self, precedent: _Precedent, parent: Group | None, spans: list[Span]) -> None:
        verdict, recorded = self.verdict, precedent.verdict
        verdict.open_rules |= dict.fromkeys(recorded.open_rules.keys() - verdict.open_rules, False)
        for rule, (use_case, site) in recorded.first_risky.items():
            if rule not in verdict.first_risky:
                group = Group(precedent.group.entry, *spans[0], parent)
                verdict.leave_open(use_case, precedent.moved(site, self.view, group), is_risky=True)
        for severity, count in recorded.dropped.items():
            verdict.dropped[severity] += count * len(spans)
        for breach in recorded.breaches:
            if verdict.is_full and breach.fault:
                verdict.dropped[breach.fault.severity] += len(spans)
                continue
            for start, _stop in spans:
                verdict.add(breach.shifted(start - precedent.group.start, borrowed=True))
        for site in precedent.counted:
            for span in spans:
                group = Group(precedent.group.entry, *span, parent)
                self.count(precedent.moved(site, self.view, group))


def _batches(spans: list[Span]) -> Iterator[list[Span]]:
    """Runs of neighbours. A long group is a batch of its own."""
    first, due, limit = 0, -1, 0
    for at, (start, stop) in enumerate(spans):
        is_long = stop - start > _LONGEST
        if is_long or start != due or start > limit:
            if at:
                yield spans[first:at]
            first, limit = at, start + _BATCH
        due = -1 if is_long else stop
    yield spans[first:]
