"""A short cut through thousands of like groups: meter values, transactions, or whole messages.

Two groups of one shape (see `shapes`) can differ only in the conditions that look further than one
segment's codes. So the check of one is recorded as a precedent, with the outcomes of those
conditions. Any other for which they come out the same has the same result, and is not walked.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from operator import itemgetter

from edieditor.ahb.conditions import Reach
from edieditor.ahb.forms.counts import Count
from edieditor.ahb.judge import AnyOutcome, Judge
from edieditor.ahb.message_view import Group, MessageView, Site
from edieditor.ahb.queries import reads_free_values
from edieditor.ahb.shapes import OF_SEGMENT, ONES, Sorts
from edieditor.ahb.verdict import Answers, Open
from edieditor.guides.use_cases import UseCase
from edieditor.i18n import language
from edieditor.rules.structure import Breach
from edieditor.syntax.segment import Segment

LONGEST = 1000
"""A longer group is walked, and the groups in it use precedents."""
MOST_PER_SHAPE = 8

_MOST_SHAPES = 2000
_SHORT_MESSAGE = 250
_MOST_TEXTS = 500
_Question = tuple[str, Site, AnyOutcome]
Span = tuple[int, int]


class _Reading:
    """Questions that read the same segments of a message."""

    def __init__(self, indices: tuple[int, ...], *, is_of_number_shape: bool) -> None:
        self.questions: list[_Question] = []
        self.parts: list[_Reading] = []
        """Those that read only some of these segments. They are spared if all are known."""
        self.agreeing: set[str] = set()
        """The texts for which they are known to have the precedent's outcome."""
        self._pick, self._is_of_number_shape = itemgetter(*indices), is_of_number_shape

    def text(self, pieces: list[str]) -> str:
        text = "".join(self._pick(pieces))
        return text.translate(ONES) if self._is_of_number_shape else text

    def agrees(self, pieces: list[str], ask: Callable[[list[_Question]], bool]) -> bool:
        text = self.text(pieces)
        if text in self.agreeing:
            return True
        if not (ask(self.questions) and all(part.agrees(pieces, ask) for part in self.parts)):
            return False
        if len(self.agreeing) < _MOST_TEXTS:
            self.agreeing.add(text)
        return True


@dataclass(eq=False, repr=False)
class Precedent:
    """The check of one group, with the questions that its result depends on."""

    group: Group
    open_rules: Open = field(default_factory=dict)
    breaches: list[Breach] = field(default_factory=list)
    is_miscounted: bool = False
    """Then no group follows it, since a wrong count is reported in only one of them."""
    counted: list[Site] = field(default_factory=list)
    """Segments whose packages are counted outside the group."""
    shared: list[_Question] = field(default_factory=list)
    """They have one outcome for all such groups under one parent."""
    own: list[_Question] = field(default_factory=list)
    times: dict[Hashable, list[_Question]] = field(default_factory=lambda: defaultdict(list))
    """Like comparisons with one time. If the earliest and the latest agree, all do."""
    by_text: list[_Reading] = field(default_factory=list)
    """Of a whole message, in place of `shared` and `own`."""

    def learn(self, judge: Judge, trace: Iterable[_Question], shape: str) -> None:
        group, seen = self.group, set[Hashable]()
        has_many_times = group.parent is not None or group.stop > _SHORT_MESSAGE
        for question in trace:
            key, site, outcome = question
            found, mark = (
                judge.condition(key),
                (key, site.group.start, site.entry, site.at, site.field),
            )
            if mark in seen or (found.test and found.reach in OF_SEGMENT and site.field):
                continue
            seen.add(mark)
            if found.sentence:
                spans = judge.queries.spans(found.sentence, site)
                inside = [group.start <= start and stop <= group.stop for start, stop in spans]
                if any(inside) and reads_free_values(judge.view.guide, found.sentence):
                    self.own.append(question)
                elif not all(inside):
                    self.shared.append(question)
            elif found.reach is Reach.STRUCTURE:
                count = judge.count(found, site)
                is_inside = isinstance(count, Count) and count.within.depth >= group.depth
                self.shared += [] if is_inside else [question]
            elif found.reach is Reach.TIME_ORDER and site.at is not None and has_many_times:
                self.times[key, shape[site.at - group.start], outcome].append(question)
            elif (found.role and found.role.party in ("MS", "MR")) or (
                found.repeats and site.entry is group.entry
            ):
                self.shared.append(question)
            else:
                self.own.append(question)
        if group.parent is None:
            self.by_text = _readings(judge, self.shared + self.own)
            self.shared, self.own = [], []

    def moved(self, site: Site, view: MessageView, group: Group) -> Site:
        """The same site in another group of this shape."""
        inner, entry, at, _segment, own = site
        if at is None:
            return Site(_moved(inner, self.group, group), entry)
        at += group.start - self.group.start
        return Site(_moved(inner, self.group, group), entry, at, view.segment(at), own)

    def breaches_at(self, start: int) -> Iterator[Breach]:
        """Those of a group that it applies to."""
        for own in self.breaches:
            yield own.shifted(start - self.group.start, borrowed=True)

    def _agree(self, judge: Judge, questions: Iterable[_Question], group: Group) -> bool:
        return all(
            judge.outcome(key, self.moved(site, judge.view, group)) == outcome
            for key, site, outcome in questions
        )

    def holds_under(self, judge: Judge, parent: Group | None, span: Span) -> bool:
        """Whether the shared questions come out the same. Any one group of the parent tells."""
        return self._agree(judge, self.shared, Group(self.group.entry, *span, parent))

    def split(
        self, judge: Judge, parent: Group | None, spans: list[Span]
    ) -> tuple[list[Span], list[Span]]:
        """Those that it applies to, and the others, of a parent that it holds under."""

        def at(span: Span) -> Group:
            return Group(self.group.entry, *span, parent)

        first = spans[0][0]
        pieces = judge.view.pieces(first, spans[-1][1]) if self.times or self.by_text else []
        for reading in self.by_text:
            if not reading.agrees(pieces, lambda asked: self._agree(judge, asked, at(spans[0]))):
                return [], spans
        questions = self.own
        for alike in self.times.values():
            offsets = [(site.at or 0) - self.group.start - first for _key, site, _outcome in alike]
            texts = [pieces[start + offset] for start, _stop in spans for offset in offsets]
            edges = (divmod(texts.index(text), len(alike)) for text in {min(texts), max(texts)})
            if not all(
                self._agree(judge, [alike[which]], at(spans[span])) for span, which in edges
            ):
                questions = questions + alike
        if not questions:
            return spans, []
        agreeing = {span: self._agree(judge, questions, at(span)) for span in spans}
        return [s for s in spans if agreeing[s]], [s for s in spans if not agreeing[s]]


def _readings(judge: Judge, questions: list[_Question]) -> list[_Reading]:
    """A question need not be asked of another message if all that it reads has the same text."""
    view, read = judge.view, set[int]()

    def segment(index: int) -> Segment:
        read.add(index)
        return view.segment(index)

    class WatchedSite(Site):
        @property
        def segment(self) -> Segment | None:
            return None if self.at is None else segment(self.at)

    found: dict[tuple[tuple[int, ...], bool], _Reading] = {}
    pieces = view.pieces(0, view.root.stop)
    for question in questions:
        key, site, _outcome = question
        read.clear()
        watched = Judge(replace(view, segment=segment), judge.use_case, judge.answers)
        watched.outcome(key, WatchedSite(*site))
        if indices := tuple(sorted(read)):
            is_of_shape = judge.condition(key).reach is Reach.NUMBER_SHAPE
            reading = found.setdefault(
                (indices, is_of_shape), _Reading(indices, is_of_number_shape=is_of_shape)
            )
            reading.questions.append(question)
            reading.agreeing.add(reading.text(pieces))
    by_shape = [reading for (_indices, is_of_shape), reading in found.items() if is_of_shape]
    every = {index for indices, is_of_shape in found for index in indices if not is_of_shape}
    whole = _Reading(tuple(every or [0]), is_of_number_shape=False)
    whole.parts = [reading for reading in found.values() if reading not in by_shape]
    return [whole, *by_shape]


def _moved(inner: Group, old: Group, new: Group) -> Group:
    if inner.entry is old.entry or inner.parent is None:
        return new
    by = new.start - old.start
    return Group(inner.entry, inner.start + by, inner.stop + by, _moved(inner.parent, old, new))


class Precedents:
    """Those of one use case."""

    def __init__(self, use_case: UseCase, view: MessageView) -> None:
        self.sorts = Sorts(use_case, view)
        self.by_shape: dict[Hashable, list[Precedent]] = {}

    @property
    def is_exhausted(self) -> bool:
        return self.sorts.is_exhausted or len(self.by_shape) > _MOST_SHAPES


class Casebook:
    """The precedents of one file. They stay true through edits, since none names a place."""

    def __init__(self) -> None:
        self._books: dict[Hashable, Precedents] = {}

    def of(self, use_case: UseCase, view: MessageView, answers: Answers) -> Precedents:
        envelope = view.envelope and tuple(map(tuple, view.envelope.elements))
        known = frozenset(answers.items()), frozenset(view.troubled), envelope
        key = (use_case, view.notation, language(), known)
        if key not in self._books or self._books[key].is_exhausted:
            self._books[key] = Precedents(use_case, view)
        return self._books[key]
