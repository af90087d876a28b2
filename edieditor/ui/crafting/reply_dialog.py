"""Asks which reply each transaction gets."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QCompleter,
    QLineEdit,
    QTreeWidgetItem,
    QWidget,
)

from edieditor.assessing.proposals import ProposedCode
from edieditor.crafting.replies import offers, proposed, writing
from edieditor.crafting.replies.offers import CodeChoice, ReplyOffer
from edieditor.crafting.replies.writing import Decision
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.guides.decision_trees import AnswerCode, DecisionTree
from edieditor.i18n import _, printable
from edieditor.meaning.transactions import Transaction
from edieditor.ui.assessing.open_steps import OpenSteps
from edieditor.ui.background.waiting import wait_until
from edieditor.ui.crafting.question_dialog import QuestionDialog
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import narrow_box, outline_check_boxes, push_button, tree_list
from edieditor.ui.widgets.form_dialog import FormDialog, with_progress
from edieditor.ui.widgets.labels import Label


def _label(tree: str, known: AnswerCode) -> str:
    """The step tells apart the codes that have the same meaning."""
    step = _("step {number}").format(number=known.steps[0]) if len(known.steps) == 1 else ""
    text = printable(f"{known.code} {known.meaning}", 110)
    return f"{text} ({', '.join(filter(None, (tree, step)))})" if tree else text


class ReplyDialog(FormDialog[list[Document]]):
    """What is chosen below the list holds for the transactions that are selected in it."""

    def __init__(
        self, parent: QWidget, requests: list[Transaction], steps: OpenSteps | None = None
    ) -> None:
        super().__init__(parent, _("Reply"))
        self.steps = steps
        self._proposed: dict[int, list[ProposedCode]] = {}
        self._chosen: set[int] = set()
        """The rows whose reply the user has chosen. A proposal that comes later leaves them."""
        self._library = requests[0].message.library
        self._decisions = [Decision(request, offers.offers(request)[0]) for request in requests]
        self._offers: list[ReplyOffer] = []
        self._choice: CodeChoice | None = None
        self.list = tree_list(_("Transactions"), [_("Transaction"), _("Reply"), _("Answer code")])
        self.list.setRootIsDecorated(False)
        outline_check_boxes(self.list)
        self.list.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self._items = [QTreeWidgetItem(self.list, [printable(r.id)]) for r in requests]
        for item in self._items:
            item.setCheckState(0, Qt.CheckState.Checked)
        self.guide, self.use_case = narrow_box(characters=60), narrow_box(characters=60)
        self.tree, self.answer = narrow_box(characters=60), narrow_box(characters=60)
        self.origin = Label(tone="muted", wrap=True)
        self.questions = push_button(_("Find the code by the tree's &questions…"), self._ask)
        self.position, self.remark = QLineEdit("1"), QLineEdit()
        self.form.addRow(self.list)
        self.form.setRowVisible(self.list, len(requests) > 1)
        if steps:
            self.form.addRow(steps)
            steps.proposed.connect(self._take_proposals)
            self.finished.connect(steps.run.stop)
        self.form.addRow(_("Guide"), self.guide)
        self.form.addRow(_("Use case"), self.use_case)
        self.form.addRow(_("Decision tree"), self.tree)
        self.form.addRow(_("Answer code"), self.answer)
        self.form.addRow("", self.origin)
        self.form.addRow("", self.questions)
        self.form.addRow(_("Position"), self.position)
        self.form.addRow(_("Remark"), self.remark)
        self.further = Label(wrap=True)
        self.form.addRow(_("Further codes"), self.further)
        kind = self._decisions[0].offer.guide.type
        for guide in offers.guides(requests[0].message, kind):
            self.guide.addItem(guide.title, guide.version)
        self.list.setColumnWidth(0, 170)
        self.list.setColumnWidth(1, 320)
        self.list.setCurrentItem(self._items[0])
        self.list.selectAll()
        self._load()
        self.list.itemSelectionChanged.connect(self._load)
        self.guide.activated.connect(self._choose_guide)
        self.use_case.activated.connect(self._choose_offer)
        self.tree.activated.connect(self._choose_tree)
        self.answer.activated.connect(self._store)
        for box in (self.use_case, self.tree, self.answer):
            box.activated.connect(self._keep_choice)
        for line in (self.position, self.remark):
            line.textEdited.connect(self._store)
            line.textEdited.connect(self._keep_choice)
        self.use_case.setFocus()

    def _selected(self) -> list[int]:
        return [at for at, item in enumerate(self._items) if item.isSelected()] or [0]

    def _keep_choice(self) -> None:
        self._chosen.update(self._selected())

    def _take_proposals(self, are_asked_for: dict[int, bool]) -> None:
        proposals = self.steps.proposals if self.steps else {}
        for at, decision in enumerate(self._decisions):
            piece = decision.request.pieces.start
            if piece in are_asked_for and (are_asked_for[piece] or at not in self._chosen):
                codes = self._proposed[at] = proposals[piece].codes
                reply = proposed.of_proposal(decision, codes, self.guide.currentData())
                self._decisions[at] = reply.decision
        if len({tuple(codes) for codes in self._proposed.values()}) > 1:
            # One choice must not overwrite the different proposals of all.
            self.list.setCurrentItem(self._items[self._selected()[0]])
        self._load()

    def _codes_of(self, at: int) -> list[ProposedCode]:
        """The proposal holds for as long as its first code is the one that is chosen."""
        codes, decision = self._proposed.get(at, []), self._decisions[at]
        is_kept = codes and codes[0].answer == decision.answer
        return codes if is_kept and codes[0].position in ("", decision.position) else []

    def _offers_of(self, request: Transaction) -> list[ReplyOffer]:
        return offers.offers(request, self.guide.currentData())

    def _load(self) -> None:
        decision = self._decisions[self._selected()[0]]
        self._offers = self._offers_of(decision.request) or [decision.offer]
        self.use_case.clear()
        for offer in self._offers:
            self.use_case.addItem(offer.title, offer.use_case)
        self.use_case.setCurrentIndex(max(self.use_case.findData(decision.offer.use_case), 0))
        self._load_trees(decision)
        self._load_codes(decision)
        self.position.setText(decision.position or "1")
        self.remark.setText(decision.remark)
        self.remark.setCursorPosition(0)
        if self.steps:
            self.steps.show_transaction(decision.request.pieces.start)
        for widget, is_shown in (
            (self.use_case, bool(decision.offer.use_case)),
            (self.tree, self.tree.count() > 1),
            (self.answer, self._choice is not None),
            (self.questions, any(tree.questions for tree in self._all_trees())),
            (self.position, writing.has_position(decision)),
            (self.remark, writing.has_remark(decision)),
        ):
            self.form.setRowVisible(widget, is_shown)
        self._show_list()

    def _load_trees(self, decision: Decision) -> None:
        """First those that are due for the request, then each other that the use case allows."""
        due = offers.code_choice(decision.request, decision.offer)
        self.tree.clear()
        self.tree.addItem(", ".join(due.trees if due else ()), "")
        for name in due.other_trees if due else ():
            self.tree.addItem(name, name)
        self.tree.setCurrentIndex(max(self.tree.findData(decision.answer.partition(":")[2]), 0))
        named = self.tree.currentData()
        self._choice = offers.code_choice(decision.request, decision.offer, named) if named else due

    def _load_codes(self, decision: Decision) -> None:
        choice = self._choice
        self.answer.clear()
        for (tree, code), known in choice.codes.items() if choice else ():
            self.answer.addItem(_label(tree, known), f"{code}:{tree}".rstrip(":"))
        # A tree may be newer than the codes at hand, so any code can be typed.
        self.answer.setEditable(bool(choice and (choice.trees or not choice.codes)))
        if (line := self.answer.lineEdit()) and (search := self.answer.completer()):
            line.setPlaceholderText(_("A code such as A01, or a word of its meaning"))
            for slot in (self._store, self._keep_choice):
                line.textEdited.connect(slot, Qt.ConnectionType.UniqueConnection)
            search.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            search.setFilterMode(Qt.MatchFlag.MatchContains)
            self.answer.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.answer.setCurrentIndex(self.answer.findData(decision.answer) if decision.answer else 0)
        if self.answer.currentIndex() < 0:
            self.answer.setEditText(decision.answer)
        if line:
            line.setCursorPosition(0)
        notes = dict.fromkeys(known.note for known in choice.codes.values()) if choice else {}
        self.origin.setText(" · ".join(filter(None, notes)))
        self.form.setRowVisible(self.origin, bool(self.origin.text()))

    def _trees(self, choice: CodeChoice | None = None) -> list[DecisionTree]:
        choice = choice or self._choice
        found = map(self._library.answer_codes.tree, choice.trees if choice else ())
        return [tree for tree, _edition in filter(None, found)]

    def _all_trees(self) -> list[DecisionTree]:
        """The questions may end in a rejection, so its trees count for a confirmation too."""
        decision = self._decisions[self._selected()[0]]
        trees = self._trees()
        if self._offers[self.use_case.currentIndex()].accepts is not True:
            return trees
        rejections = [offer for offer in self._offers[:4] if offer.accepts is False][:1]
        choices = (offers.code_choice(decision.request, offer) for offer in rejections)
        return [tree for choice in choices if choice for tree in self._trees(choice)] + trees

    def _show_list(self) -> None:
        for item, decision in zip(self._items, self._decisions, strict=True):
            item.setText(1, decision.offer.title)
            item.setText(2, decision.answer)
        further = [
            f"{code.answer} ({_('Position {number}').format(number=code.position)})"
            if code.position
            else code.answer
            for code in self._codes_of(self._selected()[0])[1:]
        ]
        self.further.setText(printable(", ".join(further), 300))
        self.form.setRowVisible(self.further, bool(further))

    def _choose_guide(self) -> None:
        for at, decision in enumerate(self._decisions):
            offer = next(iter(self._offers_of(decision.request)), decision.offer)
            self._decisions[at] = Decision(decision.request, offer)
        self._chosen.clear()
        self._take_proposals(dict.fromkeys(self.steps.proposals if self.steps else (), False))

    def _choose_offer(self) -> None:
        self._set_offer(self.use_case.currentData(), "")

    def _choose_tree(self) -> None:
        decision, named = self._decisions[self._selected()[0]], self.tree.currentData()
        choice = offers.code_choice(decision.request, decision.offer, named)
        _tree, code = next(iter(choice.codes if choice else ()), ("", ""))
        self._set_offer(decision.offer.use_case, f"{code}:{named}" if named else "")

    def _set_offer(self, use_case: str, answer: str) -> None:
        for at in self._selected():
            request = self._decisions[at].request
            if fitting := [o for o in self._offers_of(request) if o.use_case == use_case]:
                self._decisions[at] = Decision(request, fitting[0], answer)
        self._load()

    def _store(self) -> None:
        text = self.answer.currentText().strip()
        is_listed = text == self.answer.itemText(self.answer.currentIndex())
        answer = (self.answer.currentData() if is_listed else text.partition(" ")[0]) or ""
        if answer and ":" not in answer and self.tree.currentData():
            answer += f":{self.tree.currentData()}"
        for at in self._selected():
            if self._decisions[at].offer.use_case == self.use_case.currentData():
                self._decisions[at] = self._decisions[at]._replace(
                    answer=answer, position=self.position.text(), remark=self.remark.text()
                )
        self._show_list()

    def _ask(self) -> None:
        tree = next(tree for tree in self._all_trees() if tree.questions)
        dialog = QuestionDialog(self, tree, self._library.answer_codes)
        if dialogs.show_modal(dialog) and dialog.found:
            self._keep_choice()
            name, code = dialog.found
            answer = f"{code}:{name}" if code else ""
            request = self._decisions[self._selected()[0]].request
            offer = offers.chosen(request, "", answer, self.guide.currentData())
            self._set_offer(offer.use_case, answer)

    def make(self) -> list[Document] | None:
        if (steps := self.steps) and steps.has_unheeded_answers:
            text = _("Checking against the files at hand…")
            if not wait_until(self, text, lambda: not steps.run.is_running):
                return None
        if self._proposed.keys().isdisjoint(self._selected()):
            self._store()
        replies = [
            proposed.Reply(self._decisions[at], self._codes_of(at))
            for at, item in enumerate(self._items)
            if item.checkState(0) == Qt.CheckState.Checked
        ]
        if not replies:
            raise EdiEditorError(_("Please tick at least one transaction."))
        made = with_progress(self, proposed.one_by_one(replies), _("Replies written: {count}"))
        return writing.gathered(made) if len(made) == len(replies) else None
