"""In the reply dialog: what our check proposes, and the steps that only the user can answer."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidgetItem, QWidget

from edieditor.assessing import errands
from edieditor.assessing.errands import OpenText, Proposal
from edieditor.assessing.results import StepResult
from edieditor.assessing.trees import TreeStep
from edieditor.assessing.verdicts import what_is_missing
from edieditor.i18n import _, printable
from edieditor.ui.assessing.assessment_pane import outcome_in_words
from edieditor.ui.assessing.desk import Desk
from edieditor.ui.assessing.evidence_view import objection_title
from edieditor.ui.background.run import BackgroundRun
from edieditor.ui.widgets.controls import digits_wide, outline_check_boxes, tree_list
from edieditor.ui.widgets.labels import Label, Notice, at_most, tooltip
from edieditor.ui.widgets.layouts import NO_MARGINS, vbox

_COLUMNS = {True: 1, False: 2}
_MOST_PARTS, _MOST_NAMED = 200, 6
_SETTLING_MILLISECONDS = 200

Key = tuple[str, str, str]


class OpenSteps(QWidget):
    """Transactions are known by their first piece."""

    proposed = Signal(object)
    """Carries, for each transaction with a new proposal, whether an answer has caused it."""

    def __init__(self, desk: Desk, message: OpenText, pieces: list[int]) -> None:
        super().__init__()
        self._desk, self._message = desk, message
        self._given: dict[int, dict[Key, bool]] = {piece: {} for piece in pieces}
        self._current, self._answered = pieces[0], set[int]()
        self.proposals: dict[int, Proposal] = {}
        self.notice, self.found = Notice(), Label(wrap=True)
        titles = [_("Open steps count as passed until you answer"), _("Yes"), _("No")]
        self.list = tree_list(_("Open steps"), titles)
        self.list.setUniformRowHeights(True)
        self.list.setMinimumHeight(9 * self.fontMetrics().lineSpacing() + 40)
        self.list.setMinimumWidth(digits_wide(self, 100))
        outline_check_boxes(self.list)
        header = self.list.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column in _COLUMNS.values():
            header.resizeSection(column, digits_wide(self, 7))
        self.setLayout(vbox(self.notice, self.found, self.list, margins=NO_MARGINS))
        self.found.hide()
        self.list.hide()
        self.run = BackgroundRun(self)
        self.run.finished.connect(self._take)
        self.run.failed.connect(lambda text: self.notice.show_text("warning", text))
        self.list.itemChanged.connect(self._answer)
        self._check(0)

    def _check(self, after_milliseconds: int) -> None:
        self.notice.show_text("info", _("Checking against the files at hand…"))
        given = {piece: dict(answers) for piece, answers in self._given.items()}
        errand = self._desk.errand(errands.propose, self._message.path, self._message, given)
        self.run.start(errand, after_milliseconds)

    def _take(self, proposals: dict[int, Proposal]) -> None:
        new = {piece: piece in self._answered for piece in proposals}
        if self.proposals:
            new = {piece: True for piece in new if piece in self._answered}
        self.proposals, self._answered = proposals, set()
        self.show_transaction(self._current)
        self.proposed.emit(new)

    def show_transaction(self, piece: int) -> None:
        self._current, proposal = piece, self.proposals.get(piece)
        if self.run.is_running and not self.proposals:
            return
        scrolled = self.list.verticalScrollBar().value()
        items = map(self.list.topLevelItem, range(self.list.topLevelItemCount()))
        unfolded = {item.text(0) for item in items if item and item.isExpanded()}
        self.list.clear()
        self.list.setVisible(bool(proposal and proposal.questions))
        self.found.show_text(
            (_objections(proposal) or what_is_missing(proposal.questions)) if proposal else ""
        )
        if proposal is None:
            self.notice.show_text("info", _("Our check has no rules for this request."))
            return
        self.notice.show_text(*outcome_in_words(len(proposal.objections), proposal.open_steps))
        by_step: dict[TreeStep, list[StepResult]] = {}
        for result in proposal.questions:
            by_step.setdefault(result.step, []).append(result)
        for results in by_step.values():
            item = self._item(results)
            self.list.addTopLevelItem(item)
            item.setExpanded(item.text(0) in unfolded)
        self.list.setRootIsDecorated(any(result.position for result in proposal.questions))
        self.list.doItemsLayout()
        self.list.verticalScrollBar().setValue(scrolled)

    def _item(self, results: list[StepResult]) -> QTreeWidgetItem:
        """The step's boxes hold for all positions, and those below it for one."""
        step = results[0].step
        item = self._row(f"{step.number:\u2007>3}  {step.text}", (step.tree, step.number, ""))
        item.setToolTip(0, tooltip(step.text, results[0].reason, ", ".join(step.codes)))
        for result in (result for result in results[:_MOST_PARTS] if result.position):
            title = _("Position {number}").format(number=printable(result.position))
            item.addChild(self._row(title, (step.tree, step.number, result.part)))
        return item

    def _row(self, text: str, key: Key) -> QTreeWidgetItem:
        item, given = QTreeWidgetItem([text]), self._given[self._current].get(key)
        item.setData(0, Qt.ItemDataRole.UserRole, "\t".join(key))
        for answer, column in _COLUMNS.items():
            state = Qt.CheckState.Checked if given is answer else Qt.CheckState.Unchecked
            item.setCheckState(column, state)
        return item

    def _answer(self, item: QTreeWidgetItem, column: int) -> None:
        tree, number, part = item.data(0, Qt.ItemDataRole.UserRole).split("\t", 2)
        given, answer = self._given[self._current], column == _COLUMNS[True]
        if item.checkState(column) == Qt.CheckState.Checked:
            given[tree, number, part] = answer
            item.setCheckState(_COLUMNS[not answer], Qt.CheckState.Unchecked)
        elif given.get((tree, number, part)) is answer:
            del given[tree, number, part]
        self._answered.add(self._current)
        self._check(_SETTLING_MILLISECONDS)

    @property
    def has_unheeded_answers(self) -> bool:
        return bool(self._answered) and self.run.is_running


def _objections(proposal: Proposal) -> str:
    return "\n".join(at_most(_MOST_NAMED, list(map(objection_title, proposal.objections))))
