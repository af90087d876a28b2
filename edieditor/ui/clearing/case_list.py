"""The work list: a folder's cases, and below them the history of the selected one."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QApplication,
    QButtonGroup,
    QHBoxLayout,
    QMenu,
    QSplitter,
    QToolButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from edieditor.clearing.cases import telling
from edieditor.clearing.cases.joining import OPEN, OVERDUE, Case, Event
from edieditor.clearing.folder import Folder
from edieditor.i18n import _, counted, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.clearing.case_model import CaseModel
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import Label, menu_text, tooltip
from edieditor.ui.widgets.table_view import table_view

_MOST_EVENTS = 200
_MINUTE = 60_000


class CaseList(QWidget):
    event_chosen = Signal(object)
    location_chosen = Signal(str)
    chosen = Signal()
    """The list shows other cases now."""

    def __init__(self, folder: Folder) -> None:
        super().__init__()
        self.folder, self.stepper, self.model = folder, Stepper(self), CaseModel(self)
        self._latest = folder
        """The old folder stays in `folder` until the cases of the new one are shown."""
        self.view = table_view(self.model, _("Cases"), (13, 28, 13, 12, 14, 33, 19, 19))
        self.history, self.deadlines = QTreeWidget(), Label(tone="muted", wrap=True)
        self.filters: dict[str, QToolButton] = {}
        self.cause = QToolButton(autoRaise=True)
        self.cause.clicked.connect(lambda: self.show_cause(None))
        self.cause.hide()
        self._lay_out()
        header = self.view.horizontalHeader()
        header.setSortIndicator(telling.SENT, Qt.SortOrder.DescendingOrder)
        header.setSortIndicatorShown(True)
        header.setSectionsClickable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.view.selectionModel().currentRowChanged.connect(self._show_history)
        self.view.activated.connect(self._open)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._menu)
        self.history.itemActivated.connect(self._open_event)
        clock = QTimer(self, interval=_MINUTE)
        clock.timeout.connect(lambda: self.refresh())
        clock.start()

    def _lay_out(self) -> None:
        row, group = QHBoxLayout(), QButtonGroup(self)
        for state, icon in (("", ""), (REJECTED, "error"), (OPEN, "info"), (OVERDUE, "warning")):
            button = self.filters[state] = QToolButton(autoRaise=True)
            button.setCheckable(True)
            button.setChecked(not state)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            if icon:
                button.setIcon(theme.icon(icon))
            button.clicked.connect(partial(self._filter, state))
            group.addButton(button)
            row.addWidget(button)
        row.addWidget(self.cause)
        row.addStretch(1)
        self.history.setRootIsDecorated(False)
        self.history.setHeaderLabels([_("Date"), _("History of the case"), _("File")])
        self.history.setAccessibleName(_("History of the case"))
        for column, characters in enumerate((24, 95)):
            self.history.setColumnWidth(
                column, characters * self.fontMetrics().horizontalAdvance("0")
            )
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.view)
        splitter.addWidget(self.history)
        splitter.setSizes([7300, 2700])
        column_layout = QVBoxLayout(self)
        column_layout.setContentsMargins(0, 0, 0, 0)
        column_layout.addLayout(row)
        column_layout.addWidget(splitter, 1)
        column_layout.addWidget(self.deadlines)

    @property
    def current(self) -> Case | None:
        row = self.view.currentIndex().row()
        return self.model.shown[row] if row >= 0 else None

    def search(self, text: str) -> None:
        self.model.words = text.casefold().split()
        self.refresh()

    def show_cause(self, cause: tuple[str, str] | None) -> None:
        self.model.cause = cause
        self.cause.setText("✕ " + menu_text(printable(" · ".join(cause or ()), 90)))
        self.cause.setVisible(cause is not None)
        self.refresh()

    def _filter(self, state: str) -> None:
        self.model.state = state
        self.refresh()

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self.model.order = column, order == Qt.SortOrder.DescendingOrder
        self.refresh()

    def refresh(self, folder: Folder | None = None) -> None:
        self._latest = folder or self._latest
        self.stepper.start(self._choosing(self._latest))
        self.stepper.run_slice()

    def _choosing(self, folder: Folder) -> Iterator[None]:
        before, scrolled = self.current, self.view.verticalScrollBar().value()
        yield from self.model.choosing(folder)
        self.folder, shown, counts = folder, self.model.shown, self.model.counts
        same = (at for at, case in enumerate(shown) if before and case.first == before.first)
        self.view.selectRow(next(same, 0))
        self.view.verticalScrollBar().setValue(scrolled)
        self._show_history()
        for state, text, count in (
            ("", _("All"), counts.total()),
            (REJECTED, _("Rejected"), counts[REJECTED]),
            (OPEN, _("Awaiting an answer"), counts[OPEN] + counts[OVERDUE]),
            (OVERDUE, _("Overdue"), counts[OVERDUE]),
        ):
            self.filters[state].setText(f"{text} ({counted(count)})")
        self.chosen.emit()

    def _show_history(self) -> None:
        case = self.current
        self.history.clear()
        for event in case.events[:_MOST_EVENTS] if case else ():
            name = printable(self.folder.rows[event.row][0].label, 200)
            texts = [telling.time_in_words(event.record.sent), telling.event_in_words(event), name]
            item = QTreeWidgetItem(self.history, texts)
            icons = {ACCEPTED: "ok", REJECTED: "error", None: "blank"}
            item.setIcon(0, theme.icon(icons[event.record.outcome]))
            item.setToolTip(1, tooltip(texts[1]))
        found = telling.deadlines_of(case) if case else []
        said = " · ".join(f"{name}: {telling.deadline_in_words(due)}" for name, due in found)
        self.deadlines.setText(f"{_('Deadline')} {said}\n{telling.counting_note()}" if said else "")

    def _open(self) -> None:
        if case := self.current:
            self.event_chosen.emit(case.last_word or case.waiting or case.events[0])

    def _open_event(self, item: QTreeWidgetItem) -> None:
        if case := self.current:
            self.event_chosen.emit(case.events[self.history.indexOfTopLevelItem(item)])

    def _menu(self, point: QPoint) -> None:
        case = self.current
        if case is None:
            return
        menu, first = QMenu(self), Event(case.events[0].row, case.first)
        menu.addAction(_("Open"), self._open)
        menu.addAction(_("Open its first file"), partial(self.event_chosen.emit, first))
        menu.addSeparator()
        menu.addAction(_("Copy the number"), partial(QApplication.clipboard().setText, case.id))
        for location in case.locations[:3]:
            name = menu_text(location)
            copy = partial(QApplication.clipboard().setText, location)
            menu.addAction(_("Copy {value}").format(value=name), copy)
            menu.addAction(
                _("All cases of {value}").format(value=name), partial(self._show_location, location)
            )
        menu.addAction(_("Copy the rows"), self.view.copy)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.view.viewport().mapToGlobal(point))

    def _show_location(self, location: str) -> None:
        self.filters[""].click()
        self.show_cause(None)
        self.location_chosen.emit(location)
