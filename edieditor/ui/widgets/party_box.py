"""A field for an MP-ID, which offers the partners that are named or were used lately."""

from PySide6.QtWidgets import QComboBox

from edieditor import partners
from edieditor.settings import Settings


class PartyBox(QComboBox):
    def __init__(self, settings: Settings, placeholder: str) -> None:
        super().__init__(editable=True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        known = dict.fromkeys([*settings.recent_partners, *partners.names()])
        self.addItems(["", *map(partners.label, known)])
        if line := self.lineEdit():
            line.setPlaceholderText(placeholder)

    @property
    def identifier(self) -> str:
        text = self.currentText().strip()
        return text[-14:-1] if text.endswith(")") else text
