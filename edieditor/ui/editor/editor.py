"""One open document: tree, form, text and findings around one presenter."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, Signal
from PySide6.QtWidgets import QApplication, QSplitter, QStackedWidget, QWidget

from edieditor.document.checking.findings import Finding
from edieditor.document.document import Document
from edieditor.document.editing import fixing, inserting
from edieditor.document.views.tree import Node
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Entry
from edieditor.i18n import _, printable
from edieditor.ui.overview.details import Details
from edieditor.ui.panes.answer_bar import AnswerBar
from edieditor.ui.panes.banner import Banner
from edieditor.ui.panes.findings_pane import FindingsPane
from edieditor.ui.panes.header import Header
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.panes.sheet_pane import SheetPane
from edieditor.ui.panes.text_pane import TextPane
from edieditor.ui.panes.tree_pane import TreePane
from edieditor.ui.panes.use_case_pane import UseCasePane
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.layouts import grow, split, vbox

if TYPE_CHECKING:
    from edieditor.ui.panes.rejection_pane import RejectionPane


class Editor(QWidget):
    said = Signal(str)
    """A short note for the status bar."""
    copy_wanted = Signal()
    objection_wanted = Signal()
    mail_wanted = Signal()
    reply_wanted = Signal()
    why_wanted = Signal(object)
    partners_changed = Signal()
    trees_wanted = Signal(bool)
    """The decision trees are to be downloaded if true, and else imported."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self.document, self._name = document, name
        presenter = self.presenter = Presenter(document, self)
        self.header, self.banner = Header(presenter), Banner(presenter)
        self.answer_bar = AnswerBar(presenter, self)
        self.rejection: RejectionPane | None = None
        self.assessment: QWidget | None = None
        self.tree, self.details = TreePane(presenter), Details(presenter)
        self.overview, self.form = self.details.overview, self.details.form
        self.text, self.findings = TextPane(presenter), FindingsPane(presenter)
        self.sheet, self.use_case = SheetPane(presenter), UseCasePane(presenter)

        right = split(self.details, self.text, 79, is_vertical=True)
        self._left = QStackedWidget()
        for pane in (self.tree, self.sheet, self.use_case):
            self._left.addWidget(pane)
        self._left.setMinimumWidth(200)  # Else the widest pane would take room, even while hidden.
        middle = split(self._left, right, 49)
        whole = split(middle, self.findings, 81, is_vertical=True)
        self._splitters = {"details": right, "middle": middle, "whole": whole}
        self._usual_layout: dict[str, str] | None = None
        """While the details have the whole window."""
        self._beside = QSplitter(childrenCollapsible=False)
        self._beside.addWidget(whole)
        parts = self.header, self.banner, self.answer_bar, grow(self._beside)
        self.setLayout(vbox(*parts, margins=(6, 4, 6, 2), spacing=4))
        self.setFocusProxy(self.tree)

        self.tree.ghost_chosen.connect(self._fill_in)
        self.form.ghost_chosen.connect(self._fill_in)
        self.tree.entered_row.connect(self.form.take_focus)
        self.findings.jumped.connect(self.form.take_focus)
        self.findings.fix_chosen.connect(self.fix)
        self.banner.fix_chosen.connect(self.fix)
        self.header.use_case.toggled.connect(partial(self._show_left, self.use_case))
        self.header.table.toggled.connect(partial(self._show_left, self.sheet))
        presenter.asked_why.connect(lambda: self.header.use_case.setChecked(True))
        self.use_case.download_chosen.connect(self.banner.download_chosen)
        self.use_case.import_chosen.connect(self.banner.import_chosen)
        self.use_case.partners_changed.connect(self.partners_changed)
        self.details.enlarge.toggled.connect(self._enlarge_details)
        self.text.refused.connect(self.said)
        self.overview.browser.copy_chosen.connect(self.copy_text)
        self.overview.browser.original_chosen.connect(self.answer_bar.search_chosen)
        self.overview.browser.table_chosen.connect(lambda: self.header.table.setChecked(True))
        presenter.select_whole()

    @property
    def name(self) -> str:
        return self.document.path.name if self.document.path else self._name

    def commit_input(self) -> None:
        """What is being typed counts, even if Enter has not been pressed yet."""
        self.form.commit_input()
        self.sheet.commit_input()

    def copy_text(self, text: str) -> None:
        QApplication.clipboard().setText(text)
        self.said.emit(_("Copied: {text}").format(text=printable(text)))

    def _enlarge_details(self, is_enlarged: bool) -> None:
        if is_enlarged:
            self._usual_layout = self.layout_state()
            self.details.setFocus()
        self._left.setHidden(is_enlarged)
        self.text.setHidden(is_enlarged)
        self.setFocusProxy(self.details if is_enlarged else self._left.currentWidget() or self.tree)
        if not is_enlarged:
            self._usual_layout = None

    def _show_left(self, pane: QWidget, is_shown: bool) -> None:
        """The table and the use case each take the place of the tree."""
        self.details.enlarge.setChecked(False)
        if is_shown:
            other = self.header.table if pane is self.use_case else self.header.use_case
            other.setChecked(False)
        self._left.setCurrentWidget(pane if is_shown else self.tree)
        self.setFocusProxy(pane if is_shown else self.tree)
        # Who asks why a field is needed stays in that field.
        is_in_form = self.form.isAncestorOf(self.focusWidget() or self)
        if not (is_shown and pane is self.use_case and is_in_form):
            self.setFocus()

    def show_rejection(self, pane: "RejectionPane") -> None:
        if self.rejection:
            self.rejection.setParent(None)
            self.rejection.deleteLater()
        self.rejection = pane
        pane.jumped.connect(self.form.take_focus)
        pane.save_chosen.connect(self.copy_wanted)
        pane.objection_chosen.connect(self.objection_wanted)
        pane.mail_chosen.connect(self.mail_wanted)
        pane.why_chosen.connect(self.why_wanted)
        self._show_beside(pane)

    def show_assessment(self, pane: QWidget) -> None:
        if self.assessment:
            self.assessment.setParent(None)
            self.assessment.deleteLater()
        self.assessment = pane
        self._show_beside(pane)

    def _show_beside(self, pane: QWidget) -> None:
        """There is room for one."""
        for other in (self.rejection, self.assessment):
            if other and other is not pane:
                other.hide()
        self._beside.insertWidget(0, pane)
        self._beside.setSizes([3800] * (self._beside.count() - 1) + [9800])

    def layout_state(self) -> dict[str, str]:
        if self._usual_layout:
            return self._usual_layout
        return {name: s.saveState().toHex().toStdString() for name, s in self._splitters.items()}

    def restore_layout(self, state: dict[str, str]) -> None:
        for name, splitter in self._splitters.items():
            splitter.restoreState(QByteArray.fromHex(state.get(name, "").encode()))

    def _fill_in(self, ghost: Node) -> None:
        if ghost.entry:
            self.insert(ghost.entry, ghost.start)

    def insert(self, entry: Entry, index: int) -> None:
        inserting.insert(self.document, entry, index)
        self.presenter.select_unit(index)
        self.form.take_focus()

    def fix(self, finding: Finding) -> None:
        if finding.missing and finding.index is not None:
            self.insert(finding.missing, finding.index + 1)
            return
        try:
            if finding.fault.wanted:
                self.presenter.select_piece(fixing.add_with_code(self.document, finding))
                self.form.take_focus()
            else:
                fixing.apply_fix(self.document, finding)
        except EdiEditorError as error:
            dialogs.tell(self, str(error))

    def focus_next_pane(self, direction: int) -> None:
        left = self._left.currentWidget() or self.tree
        details = self.overview if self.details.shows_overview else self.form
        panes = [pane for pane in (left, details, self.text, self.findings) if pane.isVisible()]
        focus = QApplication.focusWidget()
        here = next((at for at, p in enumerate(panes) if focus and p.isAncestorOf(focus)), -1)
        target = panes[(here + direction) % len(panes)]
        if target is self.form and not self.form.take_focus():
            target = panes[(here + 2 * direction) % len(panes)]
        if target is not self.form:
            target.setFocus()
