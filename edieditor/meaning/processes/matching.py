"""Which steps a message can be, and which follow them.

One use case may serve several steps. Sector, content and the partners' roles narrow them down.
Where these do not tell, all that remain count.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

from edieditor import partners
from edieditor.guides.families import Selector
from edieditor.library import answer_tables
from edieditor.meaning.processes import description
from edieditor.meaning.processes.description import ANSWER, DELIVERY, INFORMATION, Step
from edieditor.meaning.transactions import Transaction

Steps = tuple[Step, ...]


def steps_of(transaction: Transaction) -> Steps:
    """Empty if its use case is not described."""
    is_reaction = bool(transaction.answers or transaction.follows)
    found = fitting(transaction.use_case, transaction.sector, signs_of(transaction), is_reaction)
    return between(found, transaction.party("MS"), transaction.party("MR"))


def signs_of(transaction: Transaction) -> str:
    """Those selectors of its use case's steps that it meets, with spaces between them."""
    steps = description.by_use_case().get(transaction.use_case, ())
    selectors = dict.fromkeys(step.selector for step in steps if step.selector)
    return " ".join(text for text in selectors if transaction.find(Selector.parse(text)))


def narrowed(steps: Steps, test: Callable[[Step], object]) -> Steps:
    """Those that pass. If none does, the test does not tell, and all remain."""
    return tuple(filter(test, steps)) or steps


@lru_cache(maxsize=4096)
def fitting(use_case: str, sector: str, signs: str, is_reaction: bool) -> Steps:
    """`is_reaction` says whether the message names one that it answers or follows."""
    steps, met = tuple(description.by_use_case().get(use_case, ())), signs.split()
    steps = narrowed(steps, lambda step: not sector or step.process.sector in ("", sector))
    steps = narrowed(steps, lambda step: not step.selector or step.selector in met)
    steps = narrowed(steps, lambda step: step.selector)
    if is_reaction:
        return narrowed(steps, lambda step: step.after)
    return narrowed(steps, lambda step: step.kind not in (ANSWER, DELIVERY))


def between(steps: Steps, sender: str, recipient: str) -> Steps:
    """A partner may have any role until the user has named one."""
    if len(steps) < 2:
        return steps
    return _with_roles(steps, partners.partner(sender).roles, partners.partner(recipient).roles)


@lru_cache(maxsize=4096)
def _with_roles(steps: Steps, of_sender: frozenset[str], of_recipient: frozenset[str]) -> Steps:
    return narrowed(
        steps,
        lambda step: step.roles[0] in {"", *of_sender} and step.roles[1] in {"", *of_recipient},
    )


@lru_cache(maxsize=4096)
def following(steps: Steps, use_case: str) -> Steps:
    """Those that react to one of these steps, if it was taken with this use case."""
    later = (step for taken in steps for step in taken.later if step.kind != INFORMATION)
    return tuple(step for step in dict.fromkeys(later) if use_cases_for(step, use_case))


def use_cases_for(step: Step, request: str) -> Sequence[str]:
    """Its use cases, less those that the table of replies has only for a sibling of `request`."""
    if step.only_for:
        return step.use_cases if request in step.only_for else ()
    siblings = {use_case for earlier in step.earlier for use_case in earlier.use_cases}
    table = answer_tables.grouped("replies", "request")
    paired = {row["answer"] for row in table.get(request, ())}
    taken = {row["answer"] for other in siblings for row in table.get(other, ())} - paired
    return [use_case for use_case in step.use_cases if use_case not in taken]
