"""Chooses the use case of each transaction of a message, and checks it."""

from collections import Counter
from collections.abc import Callable, Generator, Hashable, Iterable
from datetime import date

from edieditor.ahb.assumptions import Assumptions
from edieditor.ahb.compiled import compiled
from edieditor.ahb.fields import FieldCheck
from edieditor.ahb.judge import Judge
from edieditor.ahb.message_view import Group, MessageView, Site
from edieditor.ahb.verdict import Answers, Verdict
from edieditor.ahb.walk import Walk
from edieditor.guides.model import Guide
from edieditor.guides.placing import Placement
from edieditor.guides.service import interchange_header
from edieditor.guides.use_cases import UseCase, naming_segments
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.rules.fault import ERROR, WARNING, Fault
from edieditor.rules.structure import Breach, title
from edieditor.rules.use_case import MISSING_SEGMENT
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import Segment

Walker = Callable[[Judge, Verdict], Walk]


def check(
    view: MessageView,
    library: Library,
    assumptions: Assumptions,
    day: date | None,
    walker: Walker,
) -> Generator[int, None, Verdict]:
    guide, answers = view.guide, assumptions.answers
    if naming_segments(guide):
        verdict = yield from _named(view, library, day)
        return (yield from _checked(verdict, view, answers, walker))
    # Without a Prüfidentifikator, the use case is the one that the content fits best.
    verdicts = []
    for identifier in library.use_case_editions(guide.type, guide.version, day):
        is_wanted = assumptions.use_case in ("", identifier)
        if is_wanted and (use_case := library.use_case(guide, identifier, day)):
            verdicts.append((yield from _checked(Verdict([use_case]), view, answers, walker)))
    return min(verdicts, key=_misfit, default=Verdict())


def _misfit(verdict: Verdict) -> tuple[int, int, int]:
    """The kind of document, at the head of the message, counts before all else."""
    severities = Counter(b.fault.severity for b in verdict.breaches if b.fault)
    severities.update(verdict.dropped)
    head = sum(b.entry.tag in ("UNH", "BGM") for b in verdict.breaches)
    return head, severities[ERROR] + severities[WARNING], severities[ERROR]


def _transaction_spans(view: MessageView) -> Iterable[tuple[int, int]]:
    """A message of a type without transactions counts as one."""
    whole, firsts = (0, view.root.stop), tuple(group.first for group in view.transactions)
    if not firsts:
        return [whole]
    return (view.placement.group_range(start, 1) for start in view.find(firsts, *whole))


def _use_case_name(view: MessageView, start: int, stop: int) -> str:
    index = next(view.find(naming_segments(view.guide), start, stop), None)
    return "" if index is None else view.segment(index).value(1, 2)


def _named(view: MessageView, library: Library, day: date | None) -> Generator[int, None, Verdict]:
    spans, names = [], []
    for span in _transaction_spans(view):
        spans.append(span)
        names.append(_use_case_name(view, *span))
        if len(spans) % 200 == 0:
            yield 0
    found: dict[str, UseCase | None] = {}
    for name in dict.fromkeys(filter(None, names)):
        found[name] = library.use_case(view.guide, name, day)
        yield 0
    # In a list, only the first transaction names the use case.
    only = next(iter(found.values())) if len(found) == 1 else None
    verdict = Verdict(
        [use_case for use_case in found.values() if use_case],
        [name for name, use_case in found.items() if not use_case],
        [(*span, found.get(name, only)) for span, name in zip(spans, names, strict=True)],
    )
    for span, name in zip(spans or [(0, view.root.stop)], names or [""], strict=True):
        if not (name or only or (len(found) == 1 and verdict.lacking)):
            _demand_name(view, verdict, *span)
    return verdict


def _demand_name(view: MessageView, verdict: Verdict, start: int, stop: int) -> None:
    """Every transaction has to have its Prüfidentifikator (APERAK AHB 1.1, 2.1.2)."""
    opener = view.placement.anchored(start) if start else None
    specs = [s for s in naming_segments(view.guide) if not opener or s.path[0] is opener.path[0]]
    path = specs[0].path[1 if opener else 0 :]
    entry = next((step for step in path if not list(view.find((step.first,), start, stop))), None)
    troubled = view.troubled_tags(start, stop, in_transactions=True)
    if entry is None or entry.parent is None or not troubled.isdisjoint(e.first.tag for e in path):
        return
    depth = len(entry.path) - 1
    placed = ((index, view.placement.anchored(index)) for index in range(start, stop))
    earlier = [i for i, s in placed if s and s.index < entry.first.index]
    text = _("{name} is missing. Without a Prüfidentifikator the use case is not known.")
    fault = MISSING_SEGMENT.fault(text.format(name=title(entry)))
    verdict.add(Breach(max(earlier, default=start), fault.rule, entry, (start, stop), depth, fault))


def _checked(
    verdict: Verdict, view: MessageView, answers: Answers, walker: Walker
) -> Generator[int, None, Verdict]:
    for use_case in verdict.use_cases:
        yield from walker(Judge(view, use_case, answers), verdict).message()
    # The head of the message is checked once for each use case, and its faults count once.
    unique: dict[Hashable, Breach] = {}
    for breach in verdict.breaches:
        place = breach.fault and (breach.fault.element, breach.fault.component)
        unique.setdefault((breach.index, breach.entry, breach.is_missing, place), breach)
    verdict.breaches = list(unique.values())
    return verdict


def transaction_breaches(
    view: MessageView,
    group: Group,
    library: Library,
    assumptions: Assumptions,
    day: date | None,
) -> list[Breach]:
    """Checks one transaction alone. Counts over the whole message are left out."""
    use_case = library.use_case(view.guide, _use_case_name(view, group.start, group.stop), day)
    if use_case is None or group.entry not in use_case.rules:
        return []
    verdict = Verdict([use_case])
    for _step in Walk(Judge(view, use_case, assumptions.answers), verdict).group(group):
        pass
    return verdict.breaches


def envelope_faults(
    guide: Guide, use_case: UseCase, header: Segment, answers: Answers
) -> list[Fault]:
    """Those of UNB. Prerequisites that look into the message stay undecided here."""
    spec = interchange_header(guide)
    if (row := compiled(use_case).entries[spec]) is None:
        return []
    view = MessageView(
        guide,
        Placement.flat(guide, 1),
        lambda _index: header,
        lambda _start, _stop: [],
        DEFAULT,
        header,
        {0: {"", *guide.by_tag}},
    )
    check = FieldCheck(Judge(view, use_case, answers), Verdict())
    faults = check.field_faults(row, Site(view.root, spec, None, header))
    # AHBs leave out the test flag, which the Allgemeine Festlegungen allow everywhere.
    return [fault for fault in faults if fault.severity == ERROR]
