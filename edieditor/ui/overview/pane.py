"""The overview of the selection: one transaction in full, or many as a list."""

from collections.abc import Iterator
from itertools import chain, islice
from time import perf_counter

from PySide6.QtCore import QEvent, QModelIndex, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from edieditor.document.views.tree import NodeKind
from edieditor.i18n import _
from edieditor.meaning import listing, overview
from edieditor.meaning.facts import Fact
from edieditor.meaning.listing import ListRow
from edieditor.meaning.transactions import Transaction, transactions_in
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.overview.browser import OverviewBrowser
from edieditor.ui.overview.list_model import ListModel
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets.labels import ElidedLabel, Label, search_line
from edieditor.ui.widgets.table_view import table_view

_WAIT = object()
"""A step that can go on only when the check has placed more segments."""
_REFRESH_SECONDS = 0.7
_SAMPLED_ROWS, _WIDEST_COLUMN = 50, 260


class OverviewPane(QStackedWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self._stepper = Stepper(self)
        self._steps: Iterator[object] | None = None
        self._state: object = None
        self._is_whole = False
        self._later = QTimer(self, singleShot=True, interval=200)
        self._later.timeout.connect(self.refresh)
        self.browser = OverviewBrowser()
        self.browser.fact_chosen.connect(self._go_to)
        self.addWidget(self.browser)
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
        self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.view.setSortingEnabled(True)
        self.view.setToolTip(_("A double click shows the transaction."))
        self.view.activated.connect(self._open)
        self.search.textChanged.connect(self.model.search)
        self.search.textChanged.connect(self._show_totals)
        page, row = QWidget(), QHBoxLayout()
        row.addWidget(self.totals, 2)
        row.addWidget(self.search, 1)
        column = QVBoxLayout(page)
        column.setContentsMargins(4, 2, 0, 0)
        column.setSpacing(3)
        column.addWidget(self.title)
        column.addWidget(self.parties)
        column.addLayout(row)
        column.addWidget(self.view, 1)
        return page

    @property
    def is_reading(self) -> bool:
        return self._steps is not None or self._later.isActive()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._state = None
            self._later.start()
        super().changeEvent(event)

    def _on_change(self, changes: list[object]) -> None:
        if changes:
            self._stepper.stop()
            self._steps = None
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
        while (step := next(steps, self)) is not _WAIT:
            if step is self:
                self._steps = None
                return
            yield None

    def _transactions(self) -> Iterator[Transaction]:
        analysis, scope = self._presenter.analysis, self.scope()
        if selected := listing.transaction_of_node(analysis, self._presenter.selection.node):
            return iter([selected])
        found = transactions_in(analysis, scope)
        if first := next(found, None):
            return chain([first], found)
        message = analysis.message_at(scope.start)
        return transactions_in(
            analysis, range(message.start, message.extent.stop) if message else None
        )

    def _read(self) -> Iterator[object]:
        found = self._transactions()
        first = list(islice(found, 2))
        if len(first) > 1:
            yield from self._read_list(chain(first, found))
            return
        self._show_page(self.browser)
        if first and not first[0].message.is_placed:
            self.browser.setPlainText(_("checking…"))
        html = ""
        for transaction in first:
            while not transaction.message.is_placed:
                yield _WAIT
            content = yield from overview.reading(transaction)
            page = self.browser.new_page()
            html = page.html(content)
            if self._is_one_of_many(transaction):
                back = page.button("← " + _("All transactions"), self._show_all)
                html = f'<p align="right" style="margin:0">{back}</p>{html}'
        self.browser.show_html(html)

    def _is_one_of_many(self, transaction: Transaction) -> bool:
        whole = len(self._presenter.analysis.messages) > 1 or not transaction.is_whole_message
        return whole and len(list(islice(transactions_in(self._presenter.analysis), 2))) > 1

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
        for column, key in enumerate(self.model.keys) if keys != self.model.keys else ():
            texts = [
                self.model.titles[column],
                *(r.cells.get(key, "") for r in rows[:_SAMPLED_ROWS]),
            ]
            width = max(map(self.fontMetrics().horizontalAdvance, texts)) + (18 if column else 56)
            self.view.setColumnWidth(column, min(width, _WIDEST_COLUMN))
        self.title.setText(listing.title(rows) if rows else _("checking…"))
        self._show_totals()

    def _show_totals(self) -> None:
        self.totals.setText(listing.totals(self.model.shown) + ("" if self._is_whole else " …"))

    def _open(self, index: QModelIndex) -> None:
        self._presenter.select_unit(self.model.shown[index.row()].pieces.start)

    def _show_all(self) -> None:
        self._presenter.select_whole()

    def _go_to(self, fact: Fact) -> None:
        self._presenter.select_piece(fact.piece or 0, fact.place)
