"""What the previous supplier has said to a registration (E_0623; GPKE Teil 2, 2.1.2 Nr. 3, 4)."""

from edieditor.assessing.at_hand import Opened
from edieditor.assessing.declaring import answers
from edieditor.assessing.evidence import StepAnswer, Value, cannot_tell
from edieditor.assessing.reading import needed
from edieditor.assessing.supply.earlier_requests import Other, others
from edieditor.assessing.supply.request import (
    REQUEST_TO_END,
    TRANSACTION,
    AssessedSupply,
    Supply,
    in_words,
)
from edieditor.clearing.archive.lookup import Filed
from edieditor.i18n import N_
from edieditor.meaning import outcomes
from edieditor.meaning.processes.timing import TimeLimit, last_moment

_ANSWER_IS_DUE = TimeLimit.parse("09:00, event + 1 WT")
_ALREADY_ENDED = ("A30", "A41")
"""Codes of E_0624."""
_NO_ANSWER = N_("The previous supplier's answer is not among the files.")


def _request_to_end(supply: AssessedSupply) -> Other | None:
    """The one that this registration has caused."""
    for other in others(supply, REQUEST_TO_END):
        asked = other.supply
        is_of_this_day = asked.registered and asked.registered.day == supply.sent_day
        is_for_this_start = asked.end and supply.start and asked.end.day == supply.start.day
        is_caused = asked.record.sender == supply.record.recipient and asked.sent >= supply.sent
        if is_of_this_day and is_for_this_start and is_caused and not other.fate.cancellation:
            return other
    return None


def _its_answer(supply: AssessedSupply) -> Filed:
    asked = needed(_request_to_end(supply), _NO_ANSWER)
    return needed(next(iter(asked.fate.answers), None), _NO_ANSWER)


def _code(opened: Opened) -> Value | None:
    given = outcomes.deciding(outcomes.reasons(opened.transaction))
    if given is None:
        return None
    place = opened.place(given.at, *given.place)
    return Value(N_("answered"), given.code, place, "", TRANSACTION, opened.record.id)


@answers("old-supplier-was-asked")
def _was_asked(supply: AssessedSupply) -> StepAnswer:
    if asked := _request_to_end(supply):
        return StepAnswer(True, (asked.supply.sending(N_("asked"), with_time=True),))
    return cannot_tell(N_("No request to a previous supplier is among the files."))


@answers("old-supplier-answered")
def _answered_in_time(supply: AssessedSupply) -> StepAnswer:
    answer = needed(supply.request.files.read(_its_answer(supply), Supply), _NO_ANSWER)
    due = needed(last_moment(_ANSWER_IS_DUE, supply.sent_day), _NO_ANSWER)
    evidence = answer.sending(N_("answered"), with_time=True), Value(N_("latest"), in_words(due))
    return StepAnswer(answer.sent <= due, evidence)


@answers("old-supplier-refused")
def _refused(supply: AssessedSupply) -> StepAnswer:
    filed = _its_answer(supply)
    code = needed(supply.request.files.read(filed, _code), _NO_ANSWER)
    return StepAnswer(needed(filed.record.outcome, _NO_ANSWER) == outcomes.REJECTED, (code,))


@answers("old-supply-had-ended")
def _had_ended(supply: AssessedSupply) -> StepAnswer:
    code = needed(supply.request.files.read(_its_answer(supply), _code), _NO_ANSWER)
    return StepAnswer(code.content in _ALREADY_ENDED, (code,))
