"""The files of a scenario's first location. Another process makes them."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QGroupBox, QPlainTextEdit

from edieditor.crafting.scenarios import previewing
from edieditor.crafting.scenarios.planning import Order
from edieditor.crafting.scenarios.playing import File
from edieditor.crafting.scenarios.previewing import Preview
from edieditor.i18n import _, counted
from edieditor.syntax.encoding import decode
from edieditor.ui.background.run import BackgroundRun, awaiting_child
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.layouts import grow, split, vbox
from edieditor.ui.widgets.row_table import RowTable


class ScenarioPreview(QGroupBox):
    remarked = Signal(str, str)
    """Carries a severity and a text."""

    def __init__(self) -> None:
        super().__init__(_("Preview"))
        self.files: list[File] = []
        self._run = BackgroundRun(self)
        self._run.finished.connect(self._show)
        self._run.failed.connect(self._fail)
        self.status, self.text = Label(wrap=True), QPlainTextEdit(readOnly=True)
        titles = [_("Sent"), _("Who to whom"), _("Message"), _("Step")]
        self.table = RowTable(_("Preview"), titles, (17, 14, 10))
        self.table.row_chosen.connect(self._show_file)
        self.text.setAccessibleName(_("Text of the selected file"))
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        halves = split(self.table, self.text, 60, is_vertical=True)
        self.setLayout(vbox(self.status, grow(halves)))

    def start(self, order: Order) -> None:
        self.clear(_("Making the preview…"))
        self._run.start(awaiting_child(previewing.preview, order))

    def clear(self, status: str = "") -> None:
        """Also ends the work that is under way."""
        self._run.stop()
        self.files = []
        self.status.setText(status)
        self.table.show_rows([])
        self.text.clear()

    def _fail(self, reason: str) -> None:
        self.clear()
        self.remarked.emit("error", reason)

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
