"""The work list: a folder's cases by whose turn it is, and below them the selected one."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QPoint,
    QSignalBlocker,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtWidgets import QApplication, QButtonGroup, QMenu, QToolButton, QWidget

from edieditor import partners
from edieditor.clearing.cases import telling
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.progress import OPEN, OVERDUE
from edieditor.clearing.folder import Folder
from edieditor.clearing.work_list import clerk
from edieditor.clearing.work_list.choosing import ALL, GIVEN_TO_ME, OUR_TURN, THEIR_TURN
from edieditor.clearing.work_list.index import IndexFailed
from edieditor.clearing.work_list.marks import Marks
from edieditor.i18n import _, counted, printable
from edieditor.meaning.outcomes import REJECTED
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.clearing.case_details import CaseDetails
from edieditor.ui.clearing.case_model import WORK, CaseModel
from edieditor.ui.clearing.clerk_dialog import ClerkDialog
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import push_button
from edieditor.ui.widgets.labels import Notice, menu_text
from edieditor.ui.widgets.layouts import NO_MARGINS, STRETCH, grow, hbox, split, vbox
from edieditor.ui.widgets.table_view import table_view

_MINUTE, _MARKS_MILLISECONDS = 60_000, 5000
_MOST_KEPT_SELECTED = 500
_ICONS = {REJECTED: "error", OPEN: "info", OVERDUE: "warning"}


def _view_names() -> dict[str, str]:
    return {
        OUR_TURN: _("We have to act"),
        THEIR_TURN: _("Waiting for the partner"),
        GIVEN_TO_ME: _("Given to me"),
        ALL: _("All"),
        REJECTED: _("Rejected"),
        OPEN: _("Awaiting an answer"),
        OVERDUE: _("Overdue"),
    }


class CaseList(QWidget):
    event_chosen = Signal(object)
    location_chosen = Signal(str)
    chosen = Signal()
    """The list shows other cases now."""
    index_failed = Signal(object)

    def __init__(self, folder: Folder) -> None:
        super().__init__()
        self.folder, self.stepper = folder, Stepper(self)
        self._latest = folder
        """The old folder stays in `folder` until the cases of the new one are shown."""
        self.model, self._marks_stepper = CaseModel(self, Marks(folder.root)), Stepper(self)
        self._has_chosen_view = self._has_chosen_order = False
        self._proposed: list[str] = []
        self.view = table_view(self.model, _("Cases"), (12, 25, 15, 11, 23, 34, 20, 20, 20, 17))
        self.details = CaseDetails(self.model, folder)
        self.filters: dict[str, QToolButton] = {}
        self.cause, self.question, self.problem = QToolButton(autoRaise=True), Notice(), Notice()
        self.own_ids = push_button(_("Our MP-IDs") + "…", self._ask_own_ids)
        self.agree = push_button(_("Yes, that is us"), self._take_proposal)
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        group = QButtonGroup(self)
        for view, name in _view_names().items():
            button = self.filters[view] = QToolButton(autoRaise=True)
            button.setText(name)
            button.setCheckable(True)
            button.setChecked(view == ALL)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            if view in _ICONS:
                button.setIcon(theme.icon(_ICONS[view]))
            button.clicked.connect(partial(self._filter, view))
            group.addButton(button)
            if view in (OUR_TURN, THEIR_TURN, GIVEN_TO_ME):
                button.hide()
        self.cause.hide()
        self.question.row.addWidget(self.agree)
        header = self.view.horizontalHeader()
        header.moveSection(header.visualIndex(telling.DUE), 1)
        header.moveSection(header.visualIndex(WORK), 2)
        header.setSortIndicator(telling.SENT, Qt.SortOrder.DescendingOrder)
        header.setSortIndicatorShown(True)
        header.setSectionsClickable(True)
        top = hbox(*self.filters.values(), self.cause, STRETCH, self.own_ids)
        halves = split(self.view, self.details, 52, is_vertical=True)
        self.setLayout(vbox(top, self.question, self.problem, grow(halves), margins=NO_MARGINS))

    def _connect(self) -> None:
        self.cause.clicked.connect(lambda: self.show_cause(None))
        self.view.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.view.selectionModel().currentRowChanged.connect(self._show_details)
        self.view.selectionModel().selectionChanged.connect(self._show_details)
        self.view.activated.connect(self.details.open_case)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._menu)
        self.details.event_chosen.connect(self.event_chosen)
        self.details.marked.connect(self._follow_change)
        self.details.own_ids_wanted.connect(self._ask_own_ids)
        for interval, work in ((_MINUTE, self._follow_change), (_MARKS_MILLISECONDS, self.poll)):
            clock = QTimer(self, interval=interval)
            clock.timeout.connect(work)
            clock.start()

    @property
    def current(self) -> Case | None:
        row = self.view.currentIndex().row()
        return self.model.shown[row] if row >= 0 else None

    def _selected(self) -> list[Case]:
        return [self.model.shown[row] for row in self.view.selected_rows()]

    def found_rows(self, folder: Folder) -> set[int]:
        """The files that the search has found in the index."""
        is_current = folder is self.folder and not self.stepper.is_running
        return self.model.found.rows() if is_current else set()

    # What is shown

    def search(self, text: str) -> None:
        self.model.typed = text
        self.refresh()

    def show_cause(self, cause: tuple[str, str] | None) -> None:
        self.model.cause = cause
        self.cause.setText("✕ " + menu_text(printable(" · ".join(cause or ()), 40)))
        self.cause.setVisible(cause is not None)
        self.refresh()

    def _filter(self, view: str) -> None:
        self.model.view, self._has_chosen_view = view, True
        self.refresh()

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        self.model.order = column, order == Qt.SortOrder.DescendingOrder
        self._has_chosen_order = True
        self.refresh()

    def _follow_change(self) -> None:
        self.refresh(keeps_place=True)

    def poll(self) -> None:
        """Looks for the colleagues' marks. A network drive does not report changes reliably."""
        if self.isVisible() and not self._marks_stepper.is_running:
            self._marks_stepper.start(self._reading_marks())

    def _reading_marks(self) -> Iterator[None]:
        has_changed = False
        for has_news in self.model.marks.refreshing():
            has_changed = has_changed or has_news
            yield None
        if has_changed:
            self._follow_change()

    def refresh(self, folder: Folder | None = None, *, keeps_place: bool = False) -> None:
        """With `keeps_place`, the next case is selected if the current one has left the list."""
        self._latest = folder or self._latest
        self.stepper.start(self._choosing(self._latest, keeps_place=keeps_place or bool(folder)))
        self.stepper.run_slice()

    def _choosing(self, folder: Folder, *, keeps_place: bool) -> Iterator[None]:
        if folder is not self.folder:
            yield from (None for _has_news in self.model.marks.refreshing())
        self._suit_clerk(folder)
        try:
            chosen = yield from self.model.choosing(folder)
        except IndexFailed as failure:
            self.index_failed.emit(failure)
            return
        before, row = self._selected(), max(self.view.currentIndex().row(), 0)
        scrolled = self.view.verticalScrollBar().value()
        self.folder = folder
        self.model.use(chosen)
        self._select(before[:_MOST_KEPT_SELECTED], row if keeps_place else 0)
        self.view.verticalScrollBar().setValue(scrolled if keeps_place else 0)
        self._show_details()
        self._show_counts()
        self.chosen.emit()

    def _select(self, before: list[Case], fallback: int) -> None:
        numbers, firsts = {case.first.id for case in before}, {case.first for case in before}
        cases = enumerate(self.model.shown if before else ())
        rows = [row for row, case in cases if case.first.id in numbers and case.first in firsts]
        self.view.selectRow(rows[0] if rows else min(fallback, len(self.model.shown) - 1))
        selection, flags = QItemSelection(), QItemSelectionModel.SelectionFlag
        for row in rows[1 : len(before)]:
            selection.select(self.model.index(row, 0), self.model.index(row, 0))
        self.view.selectionModel().select(selection, flags.Select | flags.Rows)

    def _show_counts(self) -> None:
        model, marks = self.model, self.model.marks
        for view, name in _view_names().items():
            self.filters[view].setText(f"{name} ({counted(model.counts[view])})")
        is_needed = bool(model.counts[GIVEN_TO_ME]) or model.view == GIVEN_TO_ME
        self.filters[GIVEN_TO_ME].setVisible(is_needed)
        private = _("Some marks and notes could not be kept in this folder, so only you see them.")
        said = [model.clerk.problem, *marks.problems[:3], private if marks.has_private else ""]
        self.problem.show_text("warning", "\n".join(filter(None, said)))

    def _show_details(self) -> None:
        self.details.show_cases(self.folder, self.current, self._selected())

    # Whose turn it is

    def _suit_clerk(self, folder: Folder) -> None:
        """Until the user chooses otherwise: what we have to do, by deadline. A search finds all."""
        model, files = self.model, clerk.files_by_party(folder.parties)
        takes_part = any(party in files for party in model.clerk.own_ids)
        for view in (OUR_TURN, THEIR_TURN):
            self.filters[view].setVisible(takes_part)
        if not self._has_chosen_view:
            is_narrowed = model.typed.strip() or model.cause
            model.view = OUR_TURN if takes_part and not is_narrowed else ALL
            self.filters[model.view].setChecked(True)
        if takes_part and not self._has_chosen_order:
            header, model.order = self.view.horizontalHeader(), (telling.DUE, False)
            with QSignalBlocker(header):
                header.setSortIndicator(telling.DUE, Qt.SortOrder.AscendingOrder)
        self._proposed = [] if takes_part else clerk.proposed_ids(folder.parties)
        self.agree.setVisible(bool(self._proposed))
        if self._proposed:
            question = _("Do you work for {names}? The list can then show whose turn it is.")
            question = question.format(names=", ".join(map(partners.label, self._proposed)))
        else:
            question = _("Name your own under “Our MP-IDs”, and the list shows whose turn it is.")
        is_asked = files and folder.joined.cases and not takes_part
        self.question.show_text("info", question if is_asked else "")

    def _take_proposal(self) -> None:
        known = clerk.load()
        clerk.save(known.name, [*known.own_ids, *self._proposed])
        self._use_clerk()

    def _ask_own_ids(self) -> None:
        files = clerk.files_by_party(self.folder.parties)
        if ClerkDialog(self, clerk.load(), files, self._proposed).ask():
            self._use_clerk()

    def _use_clerk(self) -> None:
        self.model.clerk, self._has_chosen_view = clerk.load(), False
        self.refresh()

    # The context menu

    def _menu(self, point: QPoint) -> None:
        case = self.current
        if case is None:
            return
        menu, first = QMenu(self), Event(case.events[0].row, case.first)
        menu.addAction(_("Open"), self.details.open_case)
        menu.addAction(_("Open its first file"), partial(self.event_chosen.emit, first))
        menu.addSeparator()
        for button in (self.details.done, self.details.note, self.details.give, self.details.mail):
            menu.addAction(button.text(), button.click)
        menu.addSeparator()
        menu.addAction(_("Copy the number"), partial(QApplication.clipboard().setText, case.id))
        for location in case.locations[:3]:
            name = menu_text(location)
            copy = partial(QApplication.clipboard().setText, location)
            menu.addAction(_("Copy {value}").format(value=name), copy)
            history = partial(self.details.history_wanted.emit, location)
            menu.addAction(_("History of {location}").format(location=name), history)
            menu.addAction(
                _("All cases of {value}").format(value=name), partial(self._show_location, location)
            )
        menu.addAction(_("Copy the rows"), self.view.copy)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.view.viewport().mapToGlobal(point))

    def _show_location(self, location: str) -> None:
        self.filters[ALL].click()
        self.show_cause(None)
        self.location_chosen.emit(location)
