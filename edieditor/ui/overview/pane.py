"""The overview of the selection: one transaction in full, or many as a list."""

from collections.abc import Iterator
from itertools import chain, islice
from time import perf_counter

from PySide6.QtCore import QModelIndex, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from edieditor.document.checking.message import SMALL
from edieditor.document.views.tree import NodeKind
from edieditor.i18n import _
from edieditor.meaning import listing, overview
from edieditor.meaning.facts import Fact
from edieditor.meaning.listing import ListRow
from edieditor.meaning.transactions import Transaction, transactions_to_show
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.overview.list_model import ListModel, fit_columns
from edieditor.ui.overview.transaction_view import PageContent, TransactionView
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets.labels import ElidedLabel, Label, search_line
from edieditor.ui.widgets.layouts import grow, hbox, panel, vbox
from edieditor.ui.widgets.table_view import table_view

_WAIT = object()
"""A step that can go on only when the check has placed more segments."""
_REFRESH_SECONDS = 0.7


class OverviewPane(QStackedWidget):
    location_wanted = Signal(str)

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self._stepper = Stepper(self)
        self._steps: Iterator[object] | None = None
        self._state: object = None
        self._is_whole = False
        self._later = QTimer(self, singleShot=True, interval=200)
        self._later.timeout.connect(self.refresh)
        self.single = TransactionView()
        self.browser = self.single.browser
        self.browser.fact_chosen.connect(self._go_to)
        self.addWidget(self.single)
        self.model = ListModel(self, presenter)
        self.view = table_view(self.model, _("Transactions"))
        self.title, self.parties = ElidedLabel(bold=True), ElidedLabel()
        self.totals, self.search = Label(bold=True, wrap=True), search_line(_("Search the list…"))
        self._list = self._list_page()
        self.addWidget(self._list)
        self.setFocusProxy(self.browser)
        presenter.changed.connect(self._on_change)
        presenter.selected.connect(self.refresh)

    def _list_page(self) -> QWidget:
        self.view.allow_sorting()
        self.view.setToolTip(_("A double click shows the transaction."))
        self.view.activated.connect(self._open)
        self.search.textChanged.connect(self.model.search)
        self.search.textChanged.connect(self._show_totals)
        sums = hbox(grow(self.totals, 2), grow(self.search))
        parts = self.title, self.parties, sums, grow(self.view)
        return panel(vbox(*parts, margins=(4, 2, 0, 0), spacing=3))

    @property
    def is_reading(self) -> bool:
        return self._steps is not None or self._later.isActive() or self.single.is_writing

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def offer_history(self) -> None:
        """Puts a link beside each location's ID, which emits `location_wanted`."""
        self.single.show_history = self.location_wanted.emit
        self.single.write_again()

    def _on_change(self, changes: list[object]) -> None:
        if changes:
            self._stepper.stop()
            self._steps = None
            self.single.outdate()
            self._later.start()
        elif not self._later.isActive():
            self.refresh()

    def scope(self) -> range:
        """The range of pieces in which the selection looks for transactions."""
        node, analysis = self._presenter.selection.node, self._presenter.analysis
        message = analysis.message_at(node.start)
        if message is None or node.kind in (NodeKind.FILE, NodeKind.INTERCHANGE):
            return (
                range(node.start, node.stop) if node.has_children else range(len(analysis.source))
            )
        return range(node.start, max(node.stop, node.start + 1))

    def refresh(self) -> None:
        presenter = self._presenter
        state = presenter.analysis, presenter.edits, self.scope()
        if state != self._state:
            self._stepper.stop()
            self._state, self._steps = (state, self._read()) if self.isVisible() else (None, None)
        if self._steps and not self._stepper.is_running:
            self._stepper.start(self._until_waiting(self._steps))
            self._stepper.run_slice()

    def _until_waiting(self, steps: Iterator[object]) -> Iterator[None]:
        for step in steps:
            if step is _WAIT:
                return
            yield None
        self._steps = None

    def _transactions(self) -> Iterator[Transaction]:
        analysis, scope = self._presenter.analysis, self.scope()
        if selected := listing.transaction_of_node(analysis, self._presenter.selection.node):
            return iter([selected])
        found = transactions_to_show(analysis, scope)
        if first := next(found, None):
            return chain([first], found)
        message = analysis.message_at(scope.start)
        return transactions_to_show(
            analysis, range(message.start, message.extent.stop) if message else None
        )

    def _read(self) -> Iterator[object]:
        found = self._transactions()
        first = list(islice(found, 2))
        if len(first) > 1:
            yield from self._read_list(chain(first, found))
            return
        self._show_page(self.single)
        if first:
            yield from self._read_one(first[0])
        else:
            self.single.show_text("")

    def _read_one(self, transaction: Transaction) -> Iterator[object]:
        if not transaction.message.is_placed:
            self.single.show_text(_("checking…"))
        while not transaction.message.is_placed:
            yield _WAIT
        show_all = self._presenter.select_whole if self._is_one_of_many(transaction) else None
        last, is_long = self.single.content, len(transaction.span) > SMALL
        # A long price list is not read again when the user comes back from one of its fields.
        if is_long and last and last.is_whole and _is_same(last.overview.transaction, transaction):
            read = last.overview
        else:
            if is_long and not self.single.shows(transaction):
                brief = overview.brief(transaction)
                self.single.show_content(PageContent(brief, show_all, is_whole=False))
            read = yield from overview.reading(transaction)
        self.single.show_content(PageContent(read, show_all))

    def _is_one_of_many(self, transaction: Transaction) -> bool:
        whole = len(self._presenter.analysis.messages) > 1 or not transaction.is_whole_message
        return whole and len(list(islice(transactions_to_show(self._presenter.analysis), 2))) > 1

    def _read_list(self, found: Iterator[Transaction]) -> Iterator[object]:
        rows: list[ListRow] = []
        self._show_rows([], is_whole=False)
        self._show_page(self._list)
        due = perf_counter() + _REFRESH_SECONDS / 10
        for transaction in found:
            while not transaction.message.is_placed:
                yield _WAIT
            if not rows:
                sender, recipient, day = overview.parties(transaction)
                self.parties.setText(f"{sender.text} → {recipient.text} · {day.text}")
            rows.append(listing.row_of((yield from overview.reading(transaction, is_brief=True))))
            if perf_counter() > due:
                self._show_rows(list(rows), is_whole=False)
                due = perf_counter() + _REFRESH_SECONDS
            yield None
        self._show_rows(rows, is_whole=True)

    def _show_page(self, page: QWidget) -> None:
        self.setCurrentWidget(page)
        self.setFocusProxy(self.view if page is self._list else page)

    def _show_rows(self, rows: list[ListRow], *, is_whole: bool) -> None:
        keys, current = self.model.keys, self.view.currentIndex().row()
        scrolled = self.view.verticalScrollBar().value()
        self._is_whole = is_whole
        self.model.use(rows)
        if current >= 0 and rows:
            self.view.selectRow(current)
        self.view.verticalScrollBar().setValue(scrolled)
        if keys != self.model.keys:
            fit_columns(self.view)
        self.title.setText(listing.title(rows) if rows else _("checking…"))
        self._show_totals()

    def _show_totals(self) -> None:
        self.totals.setText(listing.totals(self.model.shown) + ("" if self._is_whole else " …"))

    def _open(self, index: QModelIndex) -> None:
        self._presenter.select_unit(self.model.shown[index.row()].pieces.start)

    def _go_to(self, fact: Fact) -> None:
        self._presenter.select_piece(fact.piece or 0, fact.place)


def _is_same(one: Transaction, other: Transaction) -> bool:
    return one.message is other.message and one.span == other.span
