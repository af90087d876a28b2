"""BDEW's decision trees (EBD) and lists of answer codes."""

import re
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from edieditor.guides.model import Field, SegmentSpec
from edieditor.i18n import _

FORMAT = 1
FILE = "trees.json"
TREE_NAME = re.compile("(?:[EGS]|GS)_[0-9]{3,4}")
LONGEST_CODE = 3
OBJECTION = "Einwand"
"""Our own cluster, for an answer that takes data over and yet holds them to be wrong."""
OWN_ANSWER, THIRD_PARTYS_ANSWER = "E01", "Z35"
"""Qualifiers of STS: the sender's answer, and one that it passes on."""

_ELEMENTS = {"STS": ("9013", "1131"), "AJT": ("4465", "1082"), "FTX": ("4441", "1131")}
_CONSENTING = ("zustimmung", "erfolgreich")
_REFUSING = ("ablehnung", "abweisung", "gescheitert", "korrekturliste wegen ablehnung")
_LEVEL = "ebene"
"""How the clusters for an invoice's head, positions and totals end."""
_OTHER_REASON = re.compile("A9[0-9]|E14|28")
_USE_CASE_NAMES = (
    (re.compile(r"Ablehnung|Abl\.|(?:Strom )?Abweisung"), False),
    (re.compile(r"Bestätigung|Best\.|Zustimmung"), True),
)


@lru_cache(maxsize=4096)
def answer_fields(spec: SegmentSpec) -> tuple[Field, Field] | None:
    """Where a segment can have an answer code, and the name of its tree."""
    code_element, tree_element = _ELEMENTS.get(spec.tag, ("", ""))
    code = spec.find(code_element)
    tree = spec.find(tree_element, code) if code else None
    return (code, tree) if code and tree else None


def consents(cluster: str) -> bool | None:
    """None for a cluster that is neither, such as "Änderung der Daten"."""
    word = cluster.casefold()
    return True if word.startswith(_CONSENTING) else False if word.startswith(_REFUSING) else None


def consents_by_name(use_case_name: str) -> bool | None:
    """Whether the use case is one that accepts. None if its name does not tell."""
    return next((accepts for start, accepts in _USE_CASE_NAMES if start.match(use_case_name)), None)


class AnswerCode(NamedTuple):
    code: str
    meaning: str
    cluster: str = ""
    remark: str = ""
    steps: tuple[str, ...] = ()
    """Those of its tree that give it."""
    next_step: str = ""
    """What the recipient of the code should do."""
    summarised_edition: str = ""
    """Of the decision trees, if the meaning is the program's summary and not their wording."""
    is_cluster_sure: bool = True
    """False if it is from an edition of another time than the message's."""

    @property
    def explanation(self) -> str:
        advice = _("What to do: {text}").format(text=self.next_step) if self.next_step else ""
        return " ".join(filter(None, (self.remark, advice)))

    @property
    def note(self) -> str:
        """Says whose words the meaning is, unless they are BDEW's."""
        text = _("This program's summary of BDEW's decision trees, edition {edition}")
        return text.format(edition=self.summarised_edition) if self.summarised_edition else ""

    @property
    def is_other_reason(self) -> bool:
        """Whether it is one of the codes for "Sonstiges", which need a text."""
        return bool(_OTHER_REASON.fullmatch(self.code))

    def fits_level(self, spec: SegmentSpec) -> bool:
        """A code for an invoice's position stands under a DLI; one for its head or totals not."""
        is_under_position = any(group.first.tag == "DLI" for group in spec.path)
        has_level = self.cluster.endswith(_LEVEL)
        return not has_level or ("Position" in self.cluster) == is_under_position

    def contradicts(self, use_case_name: str) -> bool:
        """Whether it is a rejection's code in a confirmation, or the reverse."""
        return {consents(self.cluster), consents_by_name(use_case_name)} == {True, False}

    def is_in(self, cluster: str) -> bool | None:
        """None for clusters that are akin, such as "Ablehnung" and "Abweisung"."""
        if not self.is_cluster_sure:
            return None
        actual, wanted = self.cluster.casefold(), cluster.casefold()
        if actual.startswith(wanted):
            return True
        if {consents(actual), consents(wanted)} == {True, False}:
            return False
        if actual.endswith(_LEVEL) and wanted.endswith(_LEVEL):
            return False
        return False if f"keine {actual}" == wanted or actual == f"keine {wanted}" else None


class Branch(NamedTuple):
    answer: bool | None
    """None where a step asks nothing, and only leads on."""
    next: str
    """The number of a step, or empty at the end."""
    code: str
    note: str


class Question(NamedTuple):
    number: str
    text: str
    branches: list[Branch]


Route = list[tuple[Question, Branch]]

_CLUSTER = re.compile(
    r"(?:Cluster:? ?)?(Ablehnung(?: auf \w+ebene| der gesamten Liste)?|Zustimmung|Abweisung"
    r"|(?:[Kk]eine )?Änderung der Daten|Korrekturliste wegen Ablehnung|gescheitert|erfolgreich)"
    r"(?!\w)\s*"
)
_REMARK = re.compile(r"\n|(?<=\S) (?=Hinweis:|Erläuterung:)")


def answer_code(code: str, text: str) -> AnswerCode:
    """From a tree's note, or from the name in a code list."""
    match = _CLUSTER.match(text)
    cluster, rest = match[1] if match else "", text
    if text.startswith("Cluster"):
        other, _break, after = text.partition("\n")
        cluster, rest = (cluster, text[match.end() :]) if match else (other[8:].strip(), after)
    meaning, *remarks = _REMARK.split(rest)
    return AnswerCode(code, meaning or cluster, cluster, " ".join(remarks))


@dataclass
class DecisionTree:
    """Or a code list, which has codes and no questions."""

    id: str
    name: str
    role: str = ""
    questions: dict[str, Question] = field(default_factory=dict)
    listed: list[tuple[str, str]] = field(default_factory=list)
    """The codes of a code list, with their texts."""
    others: list[str] = field(default_factory=list)
    """The code lists that stand under it, or the tree that is used in its place."""

    @classmethod
    def read(cls, data: Mapping[str, Any]) -> "DecisionTree":
        questions = (
            Question(number, text, [Branch(*branch) for branch in branches])
            for number, text, branches in data["steps"]
        )
        listed = [(code, text) for code, text in data["codes"]]
        by_number = {question.number: question for question in questions}
        return cls(data["id"], data["name"], data["role"], by_number, listed, data["others"])

    def as_json(self) -> dict[str, Any]:
        head = {"id": self.id, "name": self.name, "role": self.role, "others": self.others}
        return head | {"steps": list(self.questions.values()), "codes": self.listed}

    @cached_property
    def codes(self) -> dict[str, AnswerCode]:
        found: dict[str, AnswerCode] = {}
        for code, text in self.listed:
            found.setdefault(code, answer_code(code, text))
        for question in self.questions.values():
            for branch in (b for b in question.branches if b.code):
                known = found.get(branch.code) or answer_code(branch.code, branch.note)
                found[branch.code] = known._replace(steps=(*known.steps, question.number))
        return found

    @property
    def is_closed(self) -> bool:
        """False if it has no codes, or passes on those of another tree, as `A**` does."""
        return bool(self.codes) and all(code.isalnum() for code in self.codes)

    def routes(self, code: str) -> list[Route]:
        """For each question that gives the code, the shortest way to it.

        A way that passes no other code is preferred.
        """
        found: dict[str, Route] = {}
        for passes_codes in (False, True):
            pending: deque[tuple[Question, Route]] = deque((q, []) for q in self.first_question)
            seen = set()
            while pending:
                question, route = pending.popleft()
                for branch in question.branches:
                    longer = [*route, (question, branch)]
                    if branch.code == code:
                        found.setdefault(question.number, longer)
                    is_open = passes_codes or not branch.code
                    if is_open and branch.next in self.questions and branch.next not in seen:
                        seen.add(branch.next)
                        pending.append((self.questions[branch.next], longer))
        for question in self.questions.values():
            for branch in (b for b in question.branches if b.code == code):
                found.setdefault(question.number, [(question, branch)])
        return list(found.values())

    @property
    def first_question(self) -> list[Question]:
        return list(self.questions.values())[:1]
