"""The scenarios in `resources/scenarios.json`, whose format `docs/scenarios.md` describes."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from edieditor.errors import EdiEditorError
from edieditor.guides.decision_trees import AnswerCode, consents
from edieditor.guides.model import Help
from edieditor.i18n import N_, _, quoted
from edieditor.library import answer_tables
from edieditor.locations import resource
from edieditor.meaning.processes import description
from edieditor.rules.fault import listing

PERIOD = "period"
"""In place of one day: the scenario looks back on the time from `start` to `end`."""

ROLES = {
    "LF": N_("Supplier"),
    "LFA": N_("Old supplier"),
    "NB": N_("Grid operator"),
    "MSB": N_("Metering operator"),
    "MSBN": N_("New metering operator"),
}
_ROLE_OF_PARTY = {"LFN": "LF", "MSBA": "MSB", "MSB MaLo": "MSB"}


def role_of(party: str) -> str:
    """Of a party as a process names it."""
    return _ROLE_OF_PARTY.get(party, party)


@dataclass(frozen=True, eq=False)
class ScenarioStep:
    described: description.Step
    use_case: str
    name: Help = field(default_factory=dict)
    """Only if it differs from that in the process."""
    code: str = ""
    """Its answer code, as in `A51:E_0623`."""
    values: Mapping[str, str] = field(default_factory=dict)
    """By business name, the name of the location's value that it gets."""
    about: str = ""
    """The use case of the earlier message that it names, where the process does not tell."""
    wait: int = 0
    """Working days after the step before."""
    on: str = ""
    """The name of the day on which it is sent."""
    is_simultaneous: bool = False
    """It is sent together with the step before."""
    is_shared: bool = False
    """It is sent once for all locations of two partners."""
    can_reject: bool = False
    passes_on: Mapping[str, str] = field(default_factory=dict)
    """By its code of rejection, the code with which the step before has refused."""
    without: Sequence[str] = ()
    """The tags that it leaves out of the reply as that is usually written."""
    position: str = ""
    """Of the invoice, if its code is about one."""

    @property
    def sender(self) -> str:
        return role_of(self.described.sender)

    @property
    def recipient(self) -> str:
        return role_of(self.described.recipient)


class BusinessFault(NamedTuple):
    use_case: str
    """Of the message that has it."""
    code: str
    position: str = ""


class Rejection(NamedTuple):
    step: ScenarioStep
    tree: str
    answer: AnswerCode

    @property
    def code(self) -> str:
        return f"{self.answer.code}:{self.tree}"


@dataclass(frozen=True, eq=False)
class Scenario:
    key: str
    name: Help
    steps: Sequence[ScenarioStep]
    faults: Mapping[str, BusinessFault]
    takes: Sequence[str]
    """The business names that it has a place for, apart from the location."""
    day: str = ""
    """The business name of the day that it is about, or `PERIOD`."""
    location: str = "location"
    usual: Mapping[str, str] = field(default_factory=dict)
    names: Sequence[str] = ()
    """The roles that its messages name, although they neither send nor get one."""

    @property
    def sector(self) -> str:
        return self.steps[0].described.process.sector

    @property
    def roles(self) -> list[str]:
        involved = {role for step in self.steps for role in (step.sender, step.recipient)}
        return [role for role in ROLES if role in involved]

    @property
    def parties(self) -> list[str]:
        """The roles whose MP-IDs can be given."""
        return [*self.roles, *self.names]

    def role(self, spelling: str) -> str:
        if (role := role_of(spelling.strip().upper())) in self.roles:
            return role
        text = _("{value} is no role in this scenario. It has: {known}.")
        raise EdiEditorError(text.format(value=quoted(spelling), known=listing(self.roles)))

    def request_of(self, step: ScenarioStep) -> ScenarioStep | None:
        """The earlier step that it answers or names."""
        before = reversed(self.steps[: self.steps.index(step)])
        if step.about:
            return next(other for other in before if other.use_case == step.about)
        return next((other for other in before if other.described in step.described.earlier), None)

    def rejections(self) -> list[Rejection]:
        """The last step comes first, so that a code without its tree is taken to be of that."""
        return [
            Rejection(step, tree, answer)
            for step in reversed(self.steps)
            if step.can_reject
            for tree in self._trees(step)
            for answer in answer_tables.codes(tree).values()
            if not consents(answer.cluster)
        ]

    def _trees(self, step: ScenarioStep) -> list[str]:
        request = self.request_of(step)
        assert request is not None
        answers = {use_case for later in request.described.later for use_case in later.use_cases}
        rows = answer_tables.grouped("replies", "request")[request.use_case]
        fitting = (r for r in rows if r["answer"] in answers and r["sector"] in ("", self.sector))
        return list(dict.fromkeys(tree for row in fitting for tree in row["trees"].split()))

    def rejection(self, spelling: str) -> Rejection:
        code, known = spelling.strip().upper(), self.rejections()
        for rejection in known:
            if code in (rejection.code, rejection.answer.code):
                return rejection
        text = _("{value} is no code that rejects in this scenario. It has: {known}.")
        codes = listing(sorted({rejection.answer.code for rejection in known}), 40)
        raise EdiEditorError(text.format(value=quoted(spelling), known=codes))


def _step(step: str, de: str = "", en: str = "", **rest: Any) -> ScenarioStep:
    key, number = step.split()
    [described] = (one for one in description.processes()[key].steps if one.number == number)
    return ScenarioStep(described, name={"de": de, "en": en} if de else {}, **rest)


def _scenario(key: str, de: str, en: str, steps: list[dict[str, Any]], **rest: Any) -> Scenario:
    faults = {
        name: BusinessFault(row.pop("in"), **row) for name, row in rest.pop("faults", {}).items()
    }
    return Scenario(key, {"de": de, "en": en}, [_step(**row) for row in steps], faults, **rest)


@cache
def scenarios() -> Mapping[str, Scenario]:
    """By key."""
    data = json.loads(resource("scenarios.json").read_bytes())
    return {key: _scenario(key, **entry) for key, entry in data.items()}


def named(name: str) -> Scenario:
    """`Kündigung` is understood too."""
    if scenario := scenarios().get(plain(name)):
        return scenario
    text = _("There is no scenario {name}. These are at hand: {known}.")
    raise EdiEditorError(text.format(name=quoted(name), known=", ".join(scenarios())))


def plain(name: str) -> str:
    """In small letters, without umlauts, and with hyphens for spaces."""
    spelt_out = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
    return "-".join(name.casefold().translate(spelt_out).split())
