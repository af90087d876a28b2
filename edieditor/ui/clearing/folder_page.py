"""A folder or a zip as a work list, which fills in the background and follows the folder."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QModelIndex, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QStackedWidget

from edieditor.clearing import folder_files
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.records import RECEIPT
from edieditor.clearing.folder import Folder
from edieditor.clearing.work_list import index, searching
from edieditor.clearing.work_list.index import IndexFailed
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.meaning.outcomes import REJECTED
from edieditor.meaning.processes.description import ANSWER
from edieditor.ui.background.run import BackgroundRun
from edieditor.ui.background.saving import export_sheet
from edieditor.ui.clearing.case_list import CaseList
from edieditor.ui.clearing.case_model import ReasonModel
from edieditor.ui.clearing.folder_model import DATE, FolderModel
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import push_button
from edieditor.ui.widgets.labels import ElidedLabel, Notice, search_line, tooltip
from edieditor.ui.widgets.layouts import grow, hbox, vbox
from edieditor.ui.widgets.tab_bar import TabBar
from edieditor.ui.widgets.tab_page import TabPage
from edieditor.ui.widgets.table_view import table_view

CASES, REASONS, FILES = range(3)

_REFRESH_MILLISECONDS, _SETTLING_MILLISECONDS = 700, 1000
_MOST_WATCHED = 200


class FolderPage(TabPage):
    pair_chosen = Signal(object, object, int)
    """Carries the answer and the original. If one is None, also the piece to show in the other."""

    def __init__(self, path: Path, library: Library) -> None:
        super().__init__()
        self.path, self.library = path.absolute(), library
        self.listed_folder = self.path
        self._run = BackgroundRun(self)
        self._next_refresh = QTimer(self, singleShot=True, interval=_REFRESH_MILLISECONDS)
        self._folder = Folder(path, library)
        self.is_whole = False
        self.cases, self.reasons = CaseList(self._folder), ReasonModel(self)
        self.reason_view = table_view(self.reasons, _("Reasons"), (12, 36))
        self.model = FolderModel(self, self._folder)
        self.view = table_view(self.model, _("Files"), (14, 5, 8, 6, 26, 16, 16, 20, 22, 18))
        self.view.allow_sorting(descending_by=DATE)
        self.reason_view.allow_sorting(descending_by=0)
        self.bar, self._stack = TabBar(_("View of the folder")), QStackedWidget()
        self.search = search_line(_("Location, number, meter, customer, address, partner…"))
        self.search.setAccessibleName(_("Search the folder"))
        self.status, self.problem = ElidedLabel(tone="muted"), Notice()
        self.button = push_button("", self._stop_or_start)
        self.export = push_button(_("Export to Excel…"), self._export)
        self.assess = QPushButton(_("Find objections"))
        self.assess.setToolTip(_("Checks each invoice and request against the files at hand."))
        self.index_button = push_button(_("Search index…"), self._offer_deleting)
        self.index_button.setToolTip(tooltip(searching.privacy_note()))
        self.search.setToolTip(tooltip(searching.privacy_note()))
        self._progress = QProgressBar(textVisible=False)
        self._lay_out()
        self._watcher = QFileSystemWatcher(self)
        self._again = QTimer(self, singleShot=True, interval=_SETTLING_MILLISECONDS)
        self._connect()
        self._start()

    def _lay_out(self) -> None:
        pages = (_("Cases"), self.cases), (_("Reasons"), self.reason_view), (_("Files"), self.view)
        for title, page in pages:
            self.bar.addTab(title)
            self._stack.addWidget(page)
        self._progress.setFixedSize(160, 14)
        buttons = self.button, self.index_button, self.assess, self.export
        top = hbox(self.bar, grow(self.search, 3), grow(self.status, 3), self._progress, *buttons)
        self.setLayout(vbox(top, self.problem, grow(self._stack)))
        self.setFocusProxy(self.search)

    def _connect(self) -> None:
        self.bar.currentChanged.connect(self._stack.setCurrentIndex)
        self.bar.currentChanged.connect(self._refresh)
        self.search.textChanged.connect(self.cases.search)
        self.search.textChanged.connect(self._refresh)
        self.view.activated.connect(self._open)
        self.reason_view.activated.connect(self._show_cause)
        self.cases.event_chosen.connect(self._open_event)
        self.cases.location_chosen.connect(self.search.setText)
        self.cases.chosen.connect(self._refresh)
        self.cases.index_failed.connect(self._make_index_anew)
        self._run.finished.connect(lambda: self._finish(""))
        self._run.failed.connect(self._finish)
        self._next_refresh.timeout.connect(self._refresh)
        for signal in (self._watcher.directoryChanged, self._watcher.fileChanged):
            signal.connect(lambda: self._again.isActive() or self._again.start())
        self._again.timeout.connect(
            lambda: self._again.start() if self._run.is_running else self._start()
        )

    @property
    def is_reading(self) -> bool:
        return self._run.is_running or self.cases.stepper.is_running

    @property
    def whole_folder(self) -> Folder | None:
        """None unless it has been read to its end."""
        return self.cases.folder if self.is_whole else None

    def use_library(self, library: Library) -> None:
        self.library = library
        self._again.start()

    def _stop_or_start(self) -> None:
        if self._run.is_running:
            self.stop()
        else:
            self._start()

    def _start(self) -> None:
        """What was read before stays on show until the folder has been read again."""
        self._folder = Folder(self.path, self.library, self._folder)
        if not self.is_whole:
            self.model.use(self._folder)
        self.problem.show_text("", "")
        self._progress.setRange(0, 0)
        self._run.start(self._folder.read())
        self._next_refresh.start()
        self._show_status()

    def _make_index_anew(self, failure: IndexFailed) -> None:
        if not self._run.is_running:
            self._folder.give_up_index(failure)
            self._start()

    def _offer_deleting(self) -> None:
        path = self._folder.index.path
        said = _("It is made anew when the folder is next opened. Marks and notes stay.")
        question = "\n\n".join(filter(None, (searching.privacy_note(), str(path or ""), said)))
        answers = [_("Delete it for this folder"), _("Delete it for all folders")]
        if (answer := dialogs.ask(self, question, answers)) is not None:
            with dialogs.waiting():
                self._folder.delete_index(of_all_folders=answer == 1)
            self.problem.show_text("ok", _("The index is deleted."))

    def stop(self) -> None:
        self._run.stop()
        self._again.stop()
        folder_files.release_archive()
        self._refresh()

    def _finish(self, problem: str) -> None:
        self.is_whole = not problem
        notes = self.library.user_store.problems.get(index.path_for(self.path), "")
        self.problem.show_text("error" if problem else "warning", problem or notes)
        folder_files.release_archive()
        if self.model.folder is not self._folder:
            self.model.use(self._folder)
        self.cases.refresh(self._folder)
        self._refresh()
        watched = dict.fromkeys(self._places())
        self._watcher.addPaths([str(self.path / name) for name in watched][:_MOST_WATCHED])

    def _places(self) -> Iterator[str]:
        yield ""
        if self.path.is_dir():
            yield from (entry.name.rpartition("/")[0] for entry, _facts in self._folder.rows)

    def _refresh(self) -> None:
        # The bar paints at once, and with it all that is due. So it comes before the new rows.
        self._progress.setRange(0, self._folder.listed)
        self._progress.setValue(self._folder.done)
        if self.bar.currentIndex() == FILES:
            self._refresh_files()
        self._count_reasons()
        self._show_status()
        if self._run.is_running:
            self._next_refresh.start()
        else:
            self._next_refresh.stop()

    def _refresh_files(self) -> None:
        model, current = self.model, self.view.currentIndex().row()
        scrolled = self.view.verticalScrollBar().value()
        chosen = model.shown[current] if current >= 0 else None
        model.search(self.search.text(), self.cases.found_rows(model.folder))
        if chosen in model.shown:
            self.view.selectRow(model.shown.index(chosen))
        self.view.verticalScrollBar().setValue(scrolled)

    def _count_reasons(self) -> None:
        if self.bar.currentIndex() == REASONS:
            if self.cases.model.cause:
                self.cases.show_cause(None)
            self.reasons.count_in(self.cases.model.shown)

    def _show_status(self) -> None:
        folder, is_reading = self._folder, self._run.is_running
        text = _("{count} EDIFACT files, {skipped} other files skipped").format(
            count=counted(len(folder.rows)), skipped=counted(folder.skipped)
        )
        self.status.setText(text if self.is_whole or is_reading else text + " · " + _("incomplete"))
        self._progress.setHidden(not is_reading)
        self.button.setText(_("Stop") if is_reading else _("Read again"))

    def _show_cause(self, chosen: QModelIndex) -> None:
        cause = self.reasons.shown[chosen.row()][0]
        self.bar.setCurrentIndex(CASES)
        self.cases.show_cause(cause)

    def _open(self, chosen: QModelIndex) -> None:
        self.pair_chosen.emit(*self.model.folder.pair(self.model.shown[chosen.row()]), 0)

    def _open_event(self, event: Event) -> None:
        rows, record = self.cases.folder.rows, event.record
        if event.about and record.role in (ANSWER, RECEIPT) and record.outcome == REJECTED:
            self.pair_chosen.emit(rows[event.row][0], rows[event.about.row][0], 0)
        else:
            self.pair_chosen.emit(None, rows[event.row][0], record.piece)

    def _export(self) -> None:
        title = self.bar.tabText(self.bar.currentIndex())
        model = (self.cases.model, self.reasons, self.model)[self.bar.currentIndex()]
        export_sheet(self, self.path.parent / f"{title}.xlsx", model.sheet)
