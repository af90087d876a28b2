"""The user's own values for a new message. An empty field shows the one that is made up."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QGroupBox, QLineEdit

from edieditor.crafting.world import names
from edieditor.crafting.world.usual import number_text
from edieditor.i18n import _, language
from edieditor.ui.widgets.labels import Label

_ASKED_ELSEWHERE = ("sender", "receiver")
_NEW_EACH_TIME = ("document", "transaction", "request")
_WIDTH = 430


class ValuesForm(QGroupBox):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__(_("Your own values"))
        self.setMinimumWidth(_WIDTH)
        self._rows = QFormLayout(self)
        self._rows.addRow(Label(_("What you leave empty is made up.")))
        self.fields = {key: QLineEdit() for key in names.NAMES if key not in _ASKED_ELSEWHERE}
        self._shown: list[str] = []
        for key, field in self.fields.items():
            self._rows.addRow(_(names.NAMES[key].label), field)
            field.editingFinished.connect(self.edited)
        self.show_values({})

    def show_values(self, made_up: Mapping[str, names.Value]) -> None:
        """Only these fields are shown. The others keep their texts for another use case."""
        self._shown = [key for key in made_up if key in self.fields]
        if "start" in self._shown and "month" in self._shown:
            self._shown.remove("month")
        for key, field in self.fields.items():
            self._rows.setRowVisible(field, key in self._shown)
        self.show_made_up(made_up)

    def show_made_up(self, made_up: Mapping[str, names.Value]) -> None:
        for key, field in self.fields.items():
            field.setPlaceholderText(_as_typed(key, made_up.get(key, "")))

    @property
    def has_text(self) -> bool:
        return any(field.text().strip() for field in self.fields.values())

    def values(self) -> dict[str, str]:
        texts = {key: self.fields[key].text().strip() for key in self._shown}
        return {key: text for key, text in texts.items() if text}


def _as_typed(key: str, value: names.Value) -> str:
    if key in _NEW_EACH_TIME:
        return _("made up")
    if isinstance(value, date):
        return f"{value:%m.%Y}" if key == "month" else f"{value:%d.%m.%Y}"
    if isinstance(value, Decimal):
        return number_text(value).replace(".", "," if language() == "de" else ".")
    return value
