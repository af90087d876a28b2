"""The overview and the forms, one click apart."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedWidget, QToolButton, QWidget

from edieditor.document.views.tree import NodeKind
from edieditor.i18n import _
from edieditor.meaning import listing
from edieditor.ui.overview.pane import OverviewPane
from edieditor.ui.panes.form_pane import FormPane
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets.layouts import NO_MARGINS, grow, hbox, vbox
from edieditor.ui.widgets.tab_bar import TabBar

OVERVIEW, FORM = range(2)


class Details(QWidget):
    """A file, a message or a transaction opens on its overview, and all else on its form."""

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        # Connected first, so that the tab is chosen before the two panes follow a selection.
        presenter.selected.connect(self._follow)
        self.overview, self.form = OverviewPane(presenter), FormPane(presenter)
        self.bar, self._stack = TabBar(_("Overview or form")), QStackedWidget()
        for title, pane in ((_("Overview"), self.overview), (_("Form"), self.form)):
            self.bar.addTab(title)
            self._stack.addWidget(pane)
        self.form.set_covered(True)
        self.setFocusProxy(self.overview)
        self.pdf = QToolButton(autoRaise=True)
        self.pdf.setText(_("Save as PDF…"))
        self.enlarge = QToolButton(autoRaise=True)
        self.enlarge.setText(_("Whole window"))
        self.enlarge.setToolTip(_("Hides the tree and the EDIFACT text, or shows them again."))
        self.enlarge.setCheckable(True)
        top = hbox(grow(self.bar), self.pdf, self.enlarge)
        self.setLayout(vbox(top, grow(self._stack), margins=NO_MARGINS, spacing=0))
        self.bar.currentChanged.connect(self._show)
        self.form.wanted.connect(lambda: self.bar.setCurrentIndex(FORM))
        # Once the browser is done with its click, or it would keep the focus.
        self.overview.browser.fact_chosen.connect(
            lambda: QTimer.singleShot(0, self, self.form.take_focus)
        )

    @property
    def shows_overview(self) -> bool:
        return self.bar.currentIndex() == OVERVIEW

    def toggle(self) -> None:
        self.bar.setCurrentIndex(FORM if self.shows_overview else OVERVIEW)

    def _show(self, tab: int) -> None:
        # Qt would pass the focus to the first field, and that would become the selection.
        if (focus := self.focusWidget()) and self._stack.isAncestorOf(focus) and focus.hasFocus():
            self.bar.setFocus()
        self.form.set_covered(tab == OVERVIEW)
        self._stack.setCurrentIndex(tab)
        self.setFocusProxy(self.overview if tab == OVERVIEW else self.bar)
        self.pdf.setVisible(tab == OVERVIEW)

    def _follow(self, origin: object) -> None:
        node, analysis = self._presenter.selection.node, self._presenter.analysis
        if origin is self.form:
            return
        is_whole = node.kind in (NodeKind.FILE, NodeKind.INTERCHANGE, NodeKind.MESSAGE)
        is_list = node.kind is NodeKind.RANGE and node.depth <= 0
        has_overview = is_whole or is_list or listing.transaction_of_node(analysis, node)
        has_messages = any(message.extent.has_header for message in analysis.messages)
        self.bar.setCurrentIndex(OVERVIEW if has_overview and has_messages else FORM)
