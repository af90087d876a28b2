"""Whether the files at hand bear out each code of a business rejection."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from edieditor.assessing import trees
from edieditor.assessing.assess import assess, requests_in
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.assessing.evidence import Amendment, Value
from edieditor.assessing.fixes import fixes_for_today
from edieditor.assessing.results import FAILED, OPEN, PASSED, Assessment, StepResult
from edieditor.assessing.trees import MORE
from edieditor.clearing.opinion import Opinion, Stance
from edieditor.clearing.original import Original, keys_of
from edieditor.document.document import Document
from edieditor.i18n import _, counted, printable
from edieditor.meaning.answers import Answer, Complaint

_MOST_NAMED, _MOST_REASONS = 8, 4


class CodeVerdict(NamedTuple):
    stance: Stance
    why: str = ""
    """What the values alone do not say."""
    result: StepResult | None = None
    """Of the step that gives the code, or of the one that keeps the walk from it."""
    open_before: tuple[StepResult, ...] = ()
    fix_for_today: Amendment | None = None
    """Only if a message that is sent today needs another fix."""

    @property
    def headline(self) -> str:
        return {
            Stance.AGREE: _("Our check: the partner is right."),
            Stance.DISAGREE: _("Our check: by the files at hand, the partner is wrong."),
            Stance.CANNOT_TELL: _("Our check cannot tell whether the partner is right."),
        }[self.stance]

    @property
    def evidence(self) -> tuple[Value, ...]:
        return self.result.evidence if self.result else ()

    @property
    def fix(self) -> Amendment | None:
        return self.result.fix if self.result else None

    def as_opinion(self) -> Opinion:
        said = (
            self.headline,
            question_of(self.result) if self.result else "",
            *map(value_in_words, self.evidence),
            self.why,
            earlier_in_words(self.open_before),
        )
        return Opinion(self.stance, list(filter(None, said)))


def question_of(result: StepResult) -> str:
    step, is_yes = result.step, result.answer.is_yes
    text = _("Step {number} of {tree}: {question}")
    asked = text.format(number=step.number, tree=step.tree, question=step.text)
    return asked if is_yes is None else f"{asked} {_('Yes') if is_yes else _('No')}."


def value_in_words(value: Value) -> str:
    place = value.place
    file = printable(place.file.label, 200) if place and place.file else ""
    segment = _("Segment {number}").format(number=place.segment) if place else ""
    where = ", ".join(filter(None, (value.source, file, segment)))
    return f"{value.label}: {value.text} ({where})" if where else f"{value.label}: {value.text}"


def earlier_in_words(earlier: Sequence[StepResult]) -> str:
    if not earlier:
        return ""
    named = [
        f"{step.number} ({', '.join(step.codes)})" if step.codes else step.number
        for step in (result.step for result in earlier[:_MOST_NAMED])
    ]
    if more := len(earlier) - len(named):
        named.append(_("{count} more").format(count=counted(more)))
    text = _("Earlier steps are open, and might give another code: {steps}.")
    return f"{text.format(steps=', '.join(named))} {what_is_missing(earlier)}".rstrip()


def what_is_missing(open_steps: Sequence[StepResult]) -> str:
    """Of those that other files could answer. What keeps most steps open comes first."""
    unanswered = (result for result in open_steps if result.answer.is_yes is None)
    reasons = Counter(result.reason for result in unanswered if result.answer.reason)
    return " ".join(reason for reason, _count in reasons.most_common(_MOST_REASONS))


def _leads_to(tree: str, number: str) -> set[str]:
    """This step, and all that can follow it."""
    steps, reached, pending = trees.steps(tree), set[str](), [number]
    while pending:
        if (number := pending.pop()) and number not in reached:
            reached.add(number)
            step = steps[number]
            pending += [step.no.next] if step.question == MORE else [step.yes.next, step.no.next]
    return reached


def _turning_away(results: list[StepResult], state: str, wanted: set[str]) -> StepResult | None:
    """The last step in this state whose other branch alone leads to one of the wanted steps."""
    for result in reversed(results):
        step, way = result.step, result.way
        if result.state == state and way is not None:
            passed, missed = (_leads_to(step.tree, step.branch(y).next) for y in (way, not way))
            if wanted & (missed - passed):
                return result
    return None


def _is_about(result: StepResult, complaint: Complaint) -> bool:
    if result.step.tree != complaint.tree:
        return False
    is_named = result.position and complaint.line
    return not is_named or result.position.lstrip("0") == complaint.line.lstrip("0")


def our_objections(found: Assessment) -> str:
    def named(result: StepResult) -> str:
        position = _("Position {number}").format(number=printable(result.position))
        return f"{result.code} ({position})" if result.position else result.code

    codes = ", ".join(map(named, found.objections[:_MOST_NAMED]))
    return _("Our check objects with {codes}.").format(codes=codes) if codes else ""


def _undecided(result: StepResult, results: list[StepResult]) -> CodeVerdict:
    """The step is open, or is answered but lies behind an open fork."""
    earlier = results[: results.index(result)]
    forks = [r for r in earlier if r.state == OPEN and r.step.presumed is None]
    if result.answer.is_yes is None or not forks:
        return CodeVerdict(Stance.CANNOT_TELL, result.reason, result)
    text = _("The values bear the code out, if this open step leads here. {step}")
    return CodeVerdict(Stance.CANNOT_TELL, text.format(step=question_of(forks[-1])), result)


def _verdict(complaint: Complaint, found: Assessment | None) -> CodeVerdict:
    tree, code = complaint.tree, complaint.code
    if found is None:
        text = _("Our check has no rules for this request and its answer codes.")
        return CodeVerdict(Stance.CANNOT_TELL, text)
    giving = {step.number for step in trees.steps(tree).values() if code in step.codes}
    results = [result for result in found.results if _is_about(result, complaint)]
    reached = [result for result in results if result.step.number in giving]
    for result in reached:
        if result.state == FAILED and result.code == code:
            return CodeVerdict(Stance.AGREE, "", result, tuple(found.open_before(result)))
    for result in reached:
        if result.state == OPEN:
            return _undecided(result, results)
    unreached = giving - {result.step.number for result in reached}
    if gate := _turning_away(results, OPEN, unreached):
        text = _("The code depends on this step, which is open. {reason}")
        return CodeVerdict(Stance.CANNOT_TELL, text.format(reason=gate.reason), gate)
    if reached and not _turning_away(results, FAILED, unreached):
        return CodeVerdict(Stance.DISAGREE, our_objections(found), reached[-1])
    # Such as A37, "no price was announced", where an earlier step has found the price.
    causes = {trees.steps(tree)[number].rests_on for number in giving}
    if (cause := _turning_away(results, PASSED, unreached)) and causes == {cause.step.number}:
        return CodeVerdict(Stance.DISAGREE, our_objections(found), cause)
    text = _("Our walk through the tree comes to no step that gives {code}.")
    why = f"{text.format(code=printable(code))} {our_objections(found)}".strip()
    return CodeVerdict(Stance.CANNOT_TELL, why, next(iter(found.objections), None))


def _rejected(answer: Answer, document: Document) -> dict[int, list[Complaint]]:
    """By the first piece of the request that they are about."""
    documents, by_piece = Original(document.analysis).documents, dict[int, list[Complaint]]()
    for complaint in (complaint for complaint in answer.complaints if complaint.is_business):
        if named := next(filter(None, map(documents.get, keys_of(complaint.target))), None):
            by_piece.setdefault(named.pieces.start, []).append(complaint)
    return by_piece


def verdicts(
    answer: Answer, document: Document, read_files: Callable[[], FilesAtHand]
) -> dict[int, CodeVerdict]:
    """By the index of the complaint. The files are read only if a code is from a known tree."""
    rejected, known = _rejected(answer, document), trees.names()
    complaints = [complaint for of_request in rejected.values() for complaint in of_request]
    found = {complaint.index: _verdict(complaint, None) for complaint in complaints}
    if not any(complaint.tree in known for complaint in complaints):
        return found
    files = read_files()
    with files.archive.kept_open():
        for request in requests_in(document, files):
            its = [c for c in rejected.get(request.transaction.pieces.start, ()) if c.tree in known]
            if its and (assessment := assess(request)):
                today = fixes_for_today(request, assessment)
                for complaint in its:
                    verdict = _verdict(complaint, assessment)
                    later = today.get(verdict.result.step) if verdict.result else None
                    found[complaint.index] = verdict._replace(fix_for_today=later)
    return found
