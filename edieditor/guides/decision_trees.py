"""BDEW's decision trees (EBD) and lists of answer codes."""

import re
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from edieditor.guides.model import Field, SegmentSpec

FORMAT = 1
FILE = "trees.json"
TREE_NAME = re.compile("(?:[EGS]|GS)_[0-9]{3,4}")

_ELEMENTS = {"STS": ("9013", "1131"), "AJT": ("4465", "1082"), "FTX": ("4441", "1131")}
_CONSENTING = ("zustimmung", "erfolgreich")
_REFUSING = ("ablehnung", "abweisung", "gescheitert", "korrekturliste wegen ablehnung")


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


class AnswerCode(NamedTuple):
    code: str
    meaning: str
    cluster: str = ""
    remark: str = ""

    def is_in(self, cluster: str) -> bool | None:
        """Only the opposite cluster is surely another one. Editions differ in the finer ones."""
        own, wanted = self.cluster.casefold(), cluster.casefold()
        if own.startswith(wanted):
            return True
        if {consents(own), consents(wanted)} == {True, False}:
            return False
        return False if f"keine {own}" == wanted or own == f"keine {wanted}" else None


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
        questions = (Question(n, text, [Branch(*b) for b in own]) for n, text, own in data["steps"])
        listed = [(code, text) for code, text in data["codes"]]
        by_number = {question.number: question for question in questions}
        return cls(data["id"], data["name"], data["role"], by_number, listed, data["others"])

    def as_json(self) -> dict[str, Any]:
        own = {"id": self.id, "name": self.name, "role": self.role, "others": self.others}
        return own | {"steps": list(self.questions.values()), "codes": self.listed}

    @cached_property
    def codes(self) -> dict[str, AnswerCode]:
        branches = (b for question in self.questions.values() for b in question.branches if b.code)
        found: dict[str, AnswerCode] = {}
        for code, text in (*self.listed, *((branch.code, branch.note) for branch in branches)):
            found.setdefault(code, answer_code(code, text))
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
            for branch in (own for own in question.branches if own.code == code):
                found.setdefault(question.number, [(question, branch)])
        return list(found.values())

    @property
    def first_question(self) -> list[Question]:
        return list(self.questions.values())[:1]
