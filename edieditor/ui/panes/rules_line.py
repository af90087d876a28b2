"""Says by which documents a message was checked, and lets the user choose another day's."""

from datetime import date

from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from edieditor.document.checking.message import Message
from edieditor.document.views.wording import document_names
from edieditor.i18n import _
from edieditor.library.library import today
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets.date_picker import DatePicker
from edieditor.ui.widgets.labels import ElidedLabel
from edieditor.ui.widgets.layouts import NO_MARGINS, grow, hbox


class RulesLine(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._document = presenter.document
        self._day: date | None = None
        self.documents, self.day = ElidedLabel(tone="muted"), QToolButton(autoRaise=True)
        self.day.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.day.setToolTip(_("One version can have different rules on different days."))
        menu = QMenu(self.day)
        menu.addAction(_("The message's date"), lambda: self._document.choose_day(None))
        menu.addAction(_("Today"), lambda: self._document.choose_day(today()))
        menu.addAction(_("Another day…"), self._pick)
        self.day.setMenu(menu)
        self.setLayout(hbox(grow(self.documents), self.day, margins=NO_MARGINS))

    def show_message(self, message: Message | None) -> None:
        self.documents.setText(document_names(message.provenances) if message else "")
        self._day = (message and message.day) or today()
        label = (
            _("Rules of {day} (chosen)") if self._document.assumptions.day else _("Rules of {day}")
        )
        self.day.setText(label.format(day=f"{self._day:%d.%m.%Y}") + "  ")
        self.day.setHidden(not (message and message.guide))

    def _pick(self) -> None:
        picker = DatePicker(self.day, f"{self._day:%Y%m%d}", "102")
        picker.picked.connect(lambda value: self._document.choose_day(date.fromisoformat(value)))
        picker.open_at(self.day)
