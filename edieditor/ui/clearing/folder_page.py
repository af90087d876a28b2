"""A folder or a zip as a table that fills in the background."""

from pathlib import Path
from time import perf_counter

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout

from edieditor.clearing import folder_files
from edieditor.clearing.folder import Folder
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.ui.clearing.folder_model import DATE, FolderModel
from edieditor.ui.widgets.labels import ElidedLabel, Notice, search_line
from edieditor.ui.widgets.tab_page import TabPage
from edieditor.ui.widgets.table_view import table_view

_SLICE_SECONDS = 0.01
_REFRESH_SECONDS = 0.7
_WAIT_MILLISECONDS = 20


class FolderPage(TabPage):
    pair_chosen = Signal(object, object)
    """The answer and the original. Either may be None."""

    def __init__(self, path: Path, library: Library) -> None:
        super().__init__()
        self.path, self.library = path.absolute(), library
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._work)
        self.model = FolderModel(self, Folder(path, library))
        self.view = table_view(self.model, _("Files"), (14, 5, 8, 6, 7, 18, 18, 15, 22, 18))
        self.view.horizontalHeader().setSortIndicator(DATE, Qt.SortOrder.DescendingOrder)
        self.view.setSortingEnabled(True)
        self.search = search_line(_("Reference, location, partner, type, state…"))
        self.search.setAccessibleName(_("Search the folder"))
        self.status, self.problem, self.button = ElidedLabel(tone="muted"), Notice(), QPushButton()
        self._progress = QProgressBar(textVisible=False)
        self._progress.setFixedSize(160, 14)
        top = QHBoxLayout()
        top.addWidget(self.search, 2)
        top.addWidget(self.status, 3)
        top.addWidget(self._progress)
        top.addWidget(self.button)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.problem)
        column.addWidget(self.view, 1)
        self.setFocusProxy(self.search)
        self.search.textChanged.connect(self.model.search)
        self.search.textChanged.connect(self._show_status)
        self.view.activated.connect(self._open)
        self.button.clicked.connect(lambda: self.stop() if self.is_reading else self._start())
        self._start()

    @property
    def is_reading(self) -> bool:
        return self._timer.isActive()

    def _start(self) -> None:
        self.model.use(Folder(self.path, self.library))
        self._steps, self._refreshed, self._is_whole = (
            self.model.folder.read(),
            perf_counter(),
            False,
        )
        self.problem.show_text("", "")
        self._progress.setRange(0, 0)
        self._timer.start(0)
        self._show_status()

    def stop(self) -> None:
        self._timer.stop()
        self._steps.close()
        folder_files.release_archive()
        self._refresh()

    def _work(self) -> None:
        deadline = perf_counter() + _SLICE_SECONDS
        try:
            while not (is_waiting := next(self._steps)) and perf_counter() < deadline:
                self.model.index_some(100)
        except (StopIteration, EdiEditorError) as end:
            self._is_whole = isinstance(end, StopIteration)
            self.problem.show_text("error", "" if self._is_whole else str(end))
            self.stop()
            return
        self._timer.start(_WAIT_MILLISECONDS if is_waiting else 0)
        if perf_counter() - self._refreshed > _REFRESH_SECONDS:
            self._refresh()

    def _refresh(self) -> None:
        model, current, scrolled = (
            self.model,
            self.view.currentIndex().row(),
            self.view.verticalScrollBar().value(),
        )
        chosen = model.shown[current] if current >= 0 else None
        # The bar paints at once, and with it all that is due. So it comes before the new rows.
        self._progress.setRange(0, model.folder.listed)
        self._progress.setValue(model.folder.done)
        model.refresh()
        if chosen in model.shown:
            self.view.selectRow(model.shown.index(chosen))
        self.view.verticalScrollBar().setValue(scrolled)
        self._refreshed = perf_counter()
        self._show_status()

    def _show_status(self) -> None:
        folder = self.model.folder
        text = _("{shown} of {count} EDIFACT files, {skipped} other files skipped").format(
            shown=counted(len(self.model.shown)),
            count=counted(len(folder.rows)),
            skipped=counted(folder.skipped),
        )
        self.status.setText(
            text if self._is_whole or self.is_reading else text + " · " + _("incomplete")
        )
        self._progress.setHidden(not self.is_reading)
        self.button.setText(_("Stop") if self.is_reading else _("Read again"))

    def _open(self, index: QModelIndex) -> None:
        self.pair_chosen.emit(*self.model.folder.pair(self.model.shown[index.row()]))
