"""A note on cases, and giving them to a colleague. If that cannot be saved, the text stays."""

from collections.abc import Callable, Sequence

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QPlainTextEdit, QWidget

from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.ui.widgets.controls import named
from edieditor.ui.widgets.form_dialog import FormDialog
from edieditor.ui.widgets.labels import Label


class NoteDialog(FormDialog[str]):
    def __init__(self, parent: QWidget, about: str, save: Callable[[str], None]) -> None:
        super().__init__(parent, _("Add a note"))
        self._save, self.text = save, named(QPlainTextEdit(tabChangesFocus=True), _("Add a note"))
        self.form.addRow(Label(about, bold=True, wrap=True))
        self.form.addRow(self.text)
        hint = _("Everybody who opens this folder sees the note. It cannot be changed later.")
        self.form.addRow(Label(hint, tone="muted", wrap=True))
        QShortcut(QKeySequence("Ctrl+Return"), self).activated.connect(self.finish)
        self.text.setFocus()
        self.resize(520, 260)

    def make(self) -> str:
        text = self.text.toPlainText().strip()
        if not text:
            raise EdiEditorError(_("The note is empty."))
        self._save(text)
        return text


class ColleagueDialog(FormDialog[str]):
    def __init__(
        self, parent: QWidget, about: str, people: Sequence[str], save: Callable[[str], None]
    ) -> None:
        """The first of `people` is chosen."""
        super().__init__(parent, _("Give to a colleague"))
        self._save, self.name = save, QComboBox(editable=True)
        self.name.addItems(list(dict.fromkeys(people)))
        self.form.addRow(Label(about, bold=True, wrap=True))
        self.form.addRow(_("Name"), self.name)
        self.form.addRow(Label(_("Without a name, it is nobody's again."), tone="muted"))
        self.name.setFocus()
        self.setMinimumWidth(420)

    def make(self) -> str:
        name = self.name.currentText().strip()
        self._save(name)
        return name
