"""Reads BDEW's Word document of decision trees (EBD) and code lists."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from edieditor.guides.decision_trees import TREE_NAME, Branch, DecisionTree, Question
from edieditor.i18n import _
from edieditor.importers.common import Refusal
from edieditor.importers.formats.word import Paragraph, TableRow

TITLE = "Entscheidungsbaum-Diagramme"

_HEADING = re.compile(rf"(?:[0-9.]+ )?({TREE_NAME.pattern})(?:[_ ]+(.*))?")
_USES = re.compile(rf"ist (?:das EBD|die Codeliste) ({TREE_NAME.pattern}) zu nutzen")
# The arrow between the result and the next step is in one of several symbol fonts, or left out.
_RESULT = re.compile(r"(?i)(ja|nein)?[^a-z0-9]*([0-9]+\*?|Ende)?\.?")
_STEP = re.compile(r"[0-9]+\*?")
_CODE = re.compile(r"[A-Z0-9][A-Z0-9*]{1,2}|[0-9]")
_COVER_BLOCKS = 10
_STEP_CELLS = 5


@dataclass
class TreeDraft:
    cover: str
    trees: dict[str, DecisionTree] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def read(blocks: Iterable[Paragraph | TableRow]) -> TreeDraft:
    reader, cover = _TreeReader(), list[str]()
    for block in (block for block in blocks if block.text):
        if len(cover) < _COVER_BLOCKS:
            cover.append(block.text)
        if isinstance(block, Paragraph):
            reader.paragraph(block)
        else:
            reader.row(block)
    if not any(tree.codes for tree in reader.trees.values()):
        raise Refusal(_("no decision tree or code list was found in it"))
    return TreeDraft("\n".join(cover), reader.trees, list(_dead_ends(reader.trees)))


def _dead_ends(trees: dict[str, DecisionTree]) -> Iterable[str]:
    text = _("{tree}: step {step} leads to step {next}, which is not there.")
    for tree in trees.values():
        for question in tree.questions.values():
            for branch in question.branches:
                if branch.next and branch.next not in tree.questions:
                    yield text.format(tree=tree.id, step=question.number, next=branch.next)


class _TreeReader:
    def __init__(self) -> None:
        self.trees: dict[str, DecisionTree] = {}
        self._tree: DecisionTree | None = None
        self._outer: DecisionTree | None = None
        """The last decision tree, under which code lists may follow."""
        self._table = ""
        """`steps` or `codes`, by the last head row."""

    def paragraph(self, paragraph: Paragraph) -> None:
        text = paragraph.text
        # A line of the table of contents ends with a tab and its page.
        is_listed = len(paragraph.pieces) > 1 and paragraph.pieces[-1].text.strip().isdigit()
        heading = None if is_listed else _HEADING.fullmatch(text)
        if heading and not text.endswith("."):
            name, title = heading.groups("")
            self._tree = self.trees.setdefault(name, DecisionTree(name, title))
            self._table = ""
            if name.startswith("E"):
                self._outer = self._tree
            elif self._outer and name not in self._outer.others and not self._outer.questions:
                self._outer.others.append(name)
        elif self._tree and (uses := _USES.search(text)) and uses[1] != self._tree.id:
            self._tree.others.append(uses[1])

    def row(self, row: TableRow) -> None:
        tree, texts = self._tree, [cell.text for cell in row.cells]
        if tree is None:
            return
        if texts[0].startswith("Prüfende Rolle"):
            tree.role = texts[0].partition(":")[2].strip()
        elif texts[0].startswith("Nr") and "Prüfschritt" in texts:
            self._table = "steps"
        elif texts[0] == "Code":
            self._table = "codes"
        elif texts[0].startswith(("Änd-ID", "Positionsnummer")):
            self._table = ""
        elif self._table == "steps" and len(texts) == _STEP_CELLS:
            self._step(tree, row)
        elif self._table == "codes" and len(texts) > 1 and _CODE.fullmatch(texts[0]):
            tree.listed.append((texts[0], "\n".join(row.cells[-1].lines)))

    def _step(self, tree: DecisionTree, row: TableRow) -> None:
        number, _text, result, code, _note = (cell.text for cell in row.cells)
        text, note = ("\n".join(row.cells[at].lines) for at in (1, 4))
        outcome = _RESULT.fullmatch(result)
        if _STEP.fullmatch(number):
            number = number.rstrip("*")
            tree.questions.setdefault(number, Question(number, text, []))
        elif not number and text and tree.questions and outcome and outcome[1]:
            _add_to_block(tree, text)
            return
        elif number or not tree.questions:
            return
        if outcome and (result or code):
            question = tree.questions[number or next(reversed(tree.questions))]
            answer = outcome[1].lower() == "ja" if outcome[1] else None
            following = (outcome[2] or "").rstrip("*") if outcome[2] != "Ende" else ""
            question.branches.append(Branch(answer, following, code.strip("- "), note))


def _add_to_block(tree: DecisionTree, text: str) -> None:
    """A step marked `*` has several questions that share its number and its code.

    Each becomes a step of its own, and the other answer leads to the next.
    """
    before = next(reversed(tree.questions.values()))
    number = str(int(before.number) + 1)
    for failing in before.branches[:1]:
        before.branches[1:] = [Branch(not failing.answer, number, "", "")]
        passing = Branch(not failing.answer, "", "", "")
        tree.questions[number] = Question(number, text, [failing, passing])
