"""The reply that an assessment leads to."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from edieditor.assessing.results import Assessment, StepResult
from edieditor.assessing.supply.earlier_requests import START_UNDER_WAY
from edieditor.assessing.supply.request import written_midnight
from edieditor.clearing.original import sendable

_LONGEST_REMARK = 512
_PLAINER = str.maketrans({"€": "EUR", "–": "-", "−": "-", "…": "...", **dict.fromkeys("„“”", '"')})


class ProposedCode(NamedTuple):
    answer: str
    """As in `A07:E_0622`."""
    position: str = ""
    remark: str = ""
    details: tuple[tuple[str, str, str], ...] = ()
    """Values that the reply may need beside the code, each with its tag and qualifier."""


def _remark(result: StepResult) -> str:
    """In the characters that a message may have."""
    text = result.text.translate(_PLAINER) if result.evidence else ""
    return sendable(text, _LONGEST_REMARK)


def _details(result: StepResult) -> Iterator[tuple[str, str, str]]:
    for value in result.evidence:
        if value.name == START_UNDER_WAY and isinstance(value.content, date):
            yield "DTM", "Z07", written_midnight(value.content, "303")


def _proposed(result: StepResult) -> ProposedCode:
    answer = f"{result.code}:{result.step.tree}"
    return ProposedCode(answer, result.position, _remark(result), tuple(_details(result)))


def proposal(found: Assessment) -> list[ProposedCode]:
    """The objections, or else the code that consents. Empty if the tree consents without one."""
    if found.objections:
        return list({(r.code, r.position): _proposed(r) for r in found.objections}.values())
    for result in reversed(found.results):
        if result.way is not None:
            branch = result.step.branch(result.way)
            if branch.code and not branch.objects:
                return [ProposedCode(f"{branch.code}:{result.step.tree}")]
    return []


def questions(found: Assessment) -> list[StepResult]:
    """The steps that the files leave to the user, answered or not, once for each position."""
    return [r for r in found.results if r.answer.is_yes is None or r.answer.is_given]
