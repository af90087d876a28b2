"""The files of a scenario's first location. Another process makes them."""

from collections.abc import Generator

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QGroupBox, QPlainTextEdit, QSplitter, QVBoxLayout

from edieditor.crafting.scenarios import previewing
from edieditor.crafting.scenarios.planning import Order
from edieditor.crafting.scenarios.playing import File
from edieditor.crafting.scenarios.previewing import Preview
from edieditor.document.parallel import Workers
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted
from edieditor.syntax.encoding import decode
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.row_table import RowTable

_POLL_MILLISECONDS = 50


def _awaited(order: Order) -> Generator[Preview | None, None, None]:
    """Yields None while it waits. Closing it ends the other process."""
    with Workers(previewing.preview, [order]) as workers:
        for batch in workers.results():
            yield batch[0][1] if batch else None


class ScenarioPreview(QGroupBox):
    remarked = Signal(str, str)
    """Carries a severity and a text."""

    def __init__(self) -> None:
        super().__init__(_("Preview"))
        self.files: list[File] = []
        self._work: Generator[Preview | None, None, None] | None = None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._look)
        self.status, self.text = Label(wrap=True), QPlainTextEdit(readOnly=True)
        titles = [_("Sent"), _("Who to whom"), _("Message"), _("Step")]
        self.table = RowTable(_("Preview"), titles, (17, 14, 10))
        self.table.row_chosen.connect(self._show_file)
        self.text.setAccessibleName(_("Text of the selected file"))
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(self.table)
        halves.addWidget(self.text)
        halves.setSizes([300, 200])
        column = QVBoxLayout(self)
        column.addWidget(self.status)
        column.addWidget(halves, 1)

    def start(self, order: Order) -> None:
        self.clear(_("Making the preview…"))
        self._work = _awaited(order)
        self._timer.start()

    def clear(self, status: str = "") -> None:
        """Also ends the work that is under way."""
        self._timer.stop()
        if self._work:
            self._work.close()
        self._work, self.files = None, []
        self.status.setText(status)
        self.table.show_rows([])
        self.text.clear()

    def _look(self) -> None:
        assert self._work is not None
        self._timer.stop()  # An unforeseen error must not be repeated.
        try:
            preview = next(self._work)
        except EdiEditorError as error:
            self.clear()
            self.remarked.emit("error", str(error))
            return
        if preview is None:
            self._timer.start()
        else:
            self._show(preview)

    def _show(self, preview: Preview) -> None:
        text = _("Locations: {count}. These are the files of the first.")
        self.clear(text.format(count=counted(preview.locations)))
        self.files = preview.files
        self.table.show_rows(
            [
                [f"{f.time:%d.%m.%Y %H:%M}", f"{f.sender} → {f.recipient}", f.use_case, f.step]
                for f in self.files
            ]
        )
        self.table.view.setCurrentIndex(self.table.model.index(0, 0))
        self.remarked.emit("warning", "\n".join(preview.notes))

    def _show_file(self, row: int) -> None:
        file = self.files[row]
        self.text.setPlainText(f"{file.name}\n\n{decode(file.data)[0]}")
