"""A location's page: its timeline, master data, meter values, invoices and cases."""

from collections.abc import Callable, Generator, Iterator
from datetime import date, datetime
from functools import partial
from pathlib import Path
from time import time

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QToolButton, QWidget

from edieditor.clearing import folder_files
from edieditor.clearing.archive.lookup import Archive
from edieditor.clearing.history import telling
from edieditor.clearing.history.location import LocationHistory
from edieditor.clearing.series.collecting import SeriesCollection
from edieditor.clearing.work_list import searching
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, ngettext, printable
from edieditor.library.library import Library
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.clearing.history import rows
from edieditor.ui.clearing.history.cards import DayEdit, KeyCards
from edieditor.ui.clearing.history.data_tree import MasterDataTree
from edieditor.ui.clearing.history.series_view import SeriesView
from edieditor.ui.clearing.history.timeline import Timeline
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import digits_wide, named, push_button
from edieditor.ui.widgets.labels import ElidedLabel, Label, Notice, search_line, tooltip
from edieditor.ui.widgets.layouts import NO_MARGINS, grow, hbox, vbox
from edieditor.ui.widgets.tab_bar import TabBar
from edieditor.ui.widgets.tab_page import TabPage
from edieditor.values import dates

MASTER_DATA, ASSIGNMENTS, METER_VALUES, INVOICES, CASES = range(5)

_MOST_PROBLEMS = 3

Opening = Callable[[list[Path], Path | None], Generator[object, None, Archive]]
"""Makes the archive of these folders, step by step."""


def _today() -> date:
    return datetime.now(dates.german_zone()).date()


class LocationPage(TabPage):
    link_chosen = Signal(object)
    renamed = Signal()

    def __init__(self, opening: Opening) -> None:
        super().__init__()
        self.location, self._opening = "", opening
        self.folders: list[Path] = []
        self.beside: Path | None = None
        """The folder of the file that has led here. The user has not asked for it by name."""
        self.history: LocationHistory | None = None
        self._changes: list[date] = []
        self._stepper = Stepper(self)
        self._steps: Generator[object, None, None] | None = None
        self.title, self.sources = ElidedLabel(bold=True), ElidedLabel(tone="muted")
        self.typed, self.notice = search_line(_("ID of a location…")), Notice()
        self.button = push_button("", self._stop_or_read)
        self.add_folder = push_button(_("Add a folder…"), self._ask_for_folder)
        self.placeholder = Label(tone="muted", wrap=True)
        self._progress = QProgressBar(textVisible=False, maximum=0)
        self.day = DayEdit(_("Day"))
        self.today = push_button(_("Today"), lambda: self.day.set_day(_today()))
        self.earlier = _arrow(Qt.ArrowType.LeftArrow, _("To the change before"))
        self.later = _arrow(Qt.ArrowType.RightArrow, _("To the next change"))
        self.cards, self.timeline = KeyCards(), Timeline()
        self.bar = TabBar(_("View of the location"))
        self.data, self.values = MasterDataTree(), SeriesView()
        self.assignments = rows.assignments_table()
        self.invoices, self.cases = rows.invoices_table(), rows.cases_table()
        self._body, self._over_time, self._stack = QWidget(), QWidget(), QStackedWidget()
        self._views = self.data, self.assignments, self.values, self.invoices, self.cases
        self.day.set_day(_today())
        self._lay_out()
        self._connect()
        self._show_nothing(_("Type the ID of a Marktlokation or a Messlokation, and press Enter."))

    def _lay_out(self) -> None:
        font = self.title.font()
        font.setPointSizeF(font.pointSizeF() * 1.3)
        self.title.setFont(font)
        self.typed.setFixedWidth(digits_wide(self, 38))
        self._progress.setFixedSize(110, 12)
        self.add_folder.setToolTip(tooltip(searching.privacy_note()))
        self.placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._lay_out_body()
        top = hbox(grow(self.title), self._progress, self.typed, self.add_folder, self.button)
        parts = top, self.sources, self.notice, grow(self._body), grow(self.placeholder)
        self.setLayout(vbox(*parts, spacing=4))
        self.setFocusProxy(self.typed)

    def _lay_out_body(self) -> None:
        of_day = hbox(Label(_("As of")), self.earlier, self.day, self.later, self.today)
        of_day.addSpacing(24)
        of_day.addWidget(self.cards, 1)
        over_time = vbox(of_day, self.timeline, grow(self._stack), margins=(0, 2, 0, 0))
        self._over_time.setLayout(over_time)
        for view in self._views:
            self.bar.addTab("")
            if view is not self.values:
                self._stack.addWidget(view)
        self.values.hide()
        parts = self.bar, grow(self._over_time), grow(self.values)
        self._body.setLayout(vbox(*parts, margins=NO_MARGINS, spacing=4))

    def _connect(self) -> None:
        self.typed.returnPressed.connect(lambda: self.show_location(self.typed.text()))
        self.bar.currentChanged.connect(self._show_view)
        self.day.changed.connect(self._show_day)
        self.timeline.day_chosen.connect(self.day.set_day)
        self.earlier.clicked.connect(lambda: self.day.set_day(self._changes_around()[0][-1]))
        self.later.clicked.connect(lambda: self.day.set_day(self._changes_around()[1][0]))
        for view in (self.timeline, *self._views):
            view.link_chosen.connect(self.link_chosen)

    # Reading

    @property
    def is_reading(self) -> bool:
        return self._stepper.is_running or self.values.is_working

    def show_location(self, typed: str) -> None:
        if typed.strip():
            self.location, self.history = LocationHistory(typed).location, None
            self.typed.clear()
            self.bar.setTabText(METER_VALUES, f"{_('Meter values')} (…)")
            self._enable_values(is_enabled=False)
            self.renamed.emit()
            self.read()

    def use_library(self, library: Library) -> None:
        self.read()

    @property
    def _all_folders(self) -> list[Path]:
        return list(dict.fromkeys(filter(None, (*self.folders, self.beside))))

    def look_in(self, folders: list[Path], beside: Path | None = None) -> None:
        """Adds these folders to those that it reads."""
        self.folders = list(dict.fromkeys([*self.folders, *folders]))
        self.beside = beside or self.beside
        self._show_head()
        self.read()

    def _ask_for_folder(self) -> None:
        if folder := dialogs.choose_folder(self, next(iter(self._all_folders), Path.home())):
            self.look_in([folder])

    def read(self) -> None:
        """What was read before stays on show meanwhile."""
        if not self.location:
            return
        self._end_reading()
        if not self._all_folders:
            self._show_nothing(_("Add the folder in which your messages are."))
            return
        self._steps = self._reading()
        self._stepper.start(self._steps)
        if self.history is None:
            self._show_nothing(_("Reading the files…"))
        self._show_head(is_reading=True)

    def _reading(self) -> Generator[object, None, None]:
        """The meter values come last, and the rest can be used meanwhile."""
        history, collection = LocationHistory(self.location), SeriesCollection()
        try:
            archive = yield from self._opening(self.folders, self.beside)
            with archive.kept_open():
                yield from history.read(archive)
                yield from self._show_history(history)
                self._show_problems(archive.problems, history.notes)
                yield from collection.read(archive, history.locations)
            self._show_values(collection)
            self._show_problems(archive.problems, history.notes)
        except EdiEditorError as error:
            if self.history is not history:
                self.history = None
                self._show_nothing("")
            self.notice.show_text("error", str(error))
        finally:
            folder_files.release_archive()
        self._show_head()

    def _show_problems(self, of_files: list[str], notes: list[str]) -> None:
        problems = list(dict.fromkeys(of_files))
        if len(problems) > _MOST_PROBLEMS:
            more = _("Further files that cannot be read: {count}")
            problems[_MOST_PROBLEMS:] = [more.format(count=counted(len(problems) - _MOST_PROBLEMS))]
        self.notice.show_text("warning", " ".join([*problems, *notes]))

    def _stop_or_read(self) -> None:
        if self._stepper.is_running:
            self.stop()
        else:
            self.read()

    def _end_reading(self) -> None:
        self._stepper.stop()
        if self._steps:
            self._steps.close()

    def stop(self) -> None:
        self._end_reading()
        if self.history is None:
            self._show_nothing(_("Cancelled."))
        self._show_head()

    # Showing

    def _show_head(self, *, is_reading: bool = False) -> None:
        history = self.history
        self.title.setText(
            history.title if history else printable(self.location) or _("Location history")
        )
        self._progress.setVisible(is_reading)
        self.button.setText(_("Stop") if is_reading else _("Read again"))
        self.button.setEnabled(bool(self.location and self._all_folders))
        said = []
        if history and history.related:
            said.append(_("With {names}").format(names=", ".join(map(printable, history.related))))
        if folders := self._all_folders:
            names = ", ".join(folder.name or str(folder) for folder in folders)
            count = len(history.paths) if history else 0
            text = ngettext("{count} file in {folders}", "{count} files in {folders}", count)
            text = text if history else _("Looks in {folders}")
            said.append(text.format(count=counted(count), folders=names))
        self.sources.show_text(" · ".join(said))

    def _show_nothing(self, text: str) -> None:
        self.notice.show_text("", "")
        self._body.hide()
        self.placeholder.setText(text)
        self.placeholder.show()
        self._show_head()

    def _show_history(self, history: LocationHistory) -> Iterator[None]:
        now, timeline_rows = time(), []
        for row in rows.timeline_rows(history, now):
            timeline_rows.append(row)
            yield None
        self.history, self._changes = history, history.days_of_change()
        self.timeline.show_rows(timeline_rows, self.day.day)
        if not history.paths:
            self._show_nothing(telling.nothing_in_words(history.location))
            return
        self.timeline.setHidden(not timeline_rows)
        held = [(lane, one) for lane in history.lanes for one in (*lane.in_force, *lane.pending)]
        self.assignments.show_items(held, partial(rows.assignment_cells, history))
        self.invoices.show_items(history.invoices[::-1], rows.invoice_cells)
        self.cases.show_items(history.cases[::-1], partial(rows.case_cells, history, now))
        self.bar.setTabText(MASTER_DATA, _("Master data"))
        counts = (
            (ASSIGNMENTS, _("Assignments"), held),
            (INVOICES, _("Invoices"), history.invoices),
            (CASES, _("Cases"), history.cases),
        )
        for at, title, items in counts:
            self.bar.setTabText(at, f"{title} ({counted(len(items))})")
        self._show_day()
        self._show_head(is_reading=True)
        self.placeholder.hide()
        self._body.show()
        if self.typed.hasFocus() and not self.typed.text():
            self._views[self.bar.currentIndex()].setFocus()

    def _show_values(self, collection: SeriesCollection) -> None:
        self.values.folder = self._all_folders[0].parent
        self.values.use(collection, self.location)
        self.bar.setTabText(METER_VALUES, f"{_('Meter values')} ({counted(len(collection.keys))})")
        self._enable_values(is_enabled=bool(collection.keys))
        if collection.keys and not (self._changes or self.timeline.rows):
            self.bar.setCurrentIndex(METER_VALUES)  # There is nothing else to see.

    def _enable_values(self, *, is_enabled: bool) -> None:
        if not is_enabled and self.bar.currentIndex() == METER_VALUES:
            self.bar.setCurrentIndex(MASTER_DATA)
        self.bar.setTabEnabled(METER_VALUES, is_enabled)

    def _show_view(self, at: int) -> None:
        """One is hidden before the other is shown, or the window would grow to hold both."""
        if at == METER_VALUES:
            self._over_time.hide()
            self.values.show()
        else:
            self.values.hide()
            self._stack.setCurrentWidget(self._views[at])
            self._over_time.show()

    def _changes_around(self) -> tuple[list[date], list[date]]:
        day = self.day.day
        before = [change for change in self._changes if change < day]
        return before, [change for change in self._changes if change > day]

    def _show_day(self) -> None:
        if history := self.history:
            day, (before, after) = self.day.day, self._changes_around()
            self.timeline.show_day(day)
            self.cards.show_cards(rows.cards(history, day))
            self.data.show_rows(telling.data_rows(history.master_data(day)), day)
            self.earlier.setEnabled(bool(before))
            self.later.setEnabled(bool(after))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._show_day()  # Its links have the colour of the theme.
        super().changeEvent(event)


def _arrow(direction: Qt.ArrowType, name: str) -> QToolButton:
    button = named(QToolButton(arrowType=direction), name)
    button.setToolTip(name)
    return button
