"""How the answer to a question is declared, and which trees a request goes through."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from edieditor.assessing.at_hand import OpenedRequest
from edieditor.assessing.evidence import Place, StepAnswer

Answering = TypeVar("Answering", bound=Callable[[Any], StepAnswer])


class RepeatedPart(Protocol):
    """A position or a tax rate."""

    @property
    def label(self) -> str: ...
    @property
    def place(self) -> Place: ...


class Plan(NamedTuple):
    trees: Sequence[str]
    """In the order in which they are walked. One that objects is the last."""
    subject: Any
    """What the steps of the head and the sums are given."""
    parts: Mapping[str, Sequence[RepeatedPart]] = {}
    """By level: what the steps of the positions and the tax rates are given."""


Planning = Callable[[OpenedRequest], Plan | None]

ANSWERS: dict[str, Callable[[Any], StepAnswer]] = {}
"""By the key of the question. An entry is made when its module is imported."""
PLANS: list[Planning] = []


def answers(question: str) -> Callable[[Answering], Answering]:
    """Declares the function that answers a question, in whichever tree and step it is asked."""

    def declare(function: Answering) -> Answering:
        assert question not in ANSWERS, question
        ANSWERS[question] = function
        return function

    return declare


def plans(function: Planning) -> Planning:
    """Declares a function that gives the plan for its kind of request, and None for others."""
    PLANS.append(function)
    return function
