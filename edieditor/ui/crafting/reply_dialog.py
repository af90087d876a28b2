"""Asks which reply is wanted."""

from PySide6.QtWidgets import QComboBox, QWidget

from edieditor.crafting import reply
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.i18n import _
from edieditor.ui.widgets.dialogs import waiting
from edieditor.ui.widgets.form_dialog import FormDialog


class ReplyDialog(FormDialog[Document]):
    def __init__(self, parent: QWidget, message: Message) -> None:
        self._message, self._guides = message, reply.guides(message)
        super().__init__(parent, _("Reply"))
        self.guide, self.use_case, self.answer = QComboBox(), QComboBox(), QComboBox()
        self.guide.addItems([guide.title for guide in self._guides])
        for label, box in (
            (_("Guide"), self.guide),
            (_("Use case"), self.use_case),
            (_("Answer code"), self.answer),
        ):
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setMinimumContentsLength(50)
            self.form.addRow(label, box)
        self.guide.currentIndexChanged.connect(self._list_use_cases)
        self.use_case.currentIndexChanged.connect(self._list_answers)
        self._list_use_cases()
        self.answer.setFocus()

    def _list_use_cases(self) -> None:
        self.use_case.clear()
        for key, name in reply.use_cases(
            self._message, self._guides[self.guide.currentIndex()]
        ).items():
            self.use_case.addItem(f"{key} {name}", key)
        self.form.setRowVisible(self.use_case, bool(self.use_case.count()))
        self._list_answers()

    def _list_answers(self) -> None:
        guide = self._guides[self.guide.currentIndex()]
        codes = reply.answer_codes(self._message.library, guide, self.use_case.currentData() or "")
        self.answer.clear()
        self.answer.setEditable(codes == {})
        for code, name in (codes or {}).items():
            self.answer.addItem(f"{code} {name}", code)
        if line := self.answer.lineEdit():
            line.setPlaceholderText(_("From BDEW's decision tree, such as A01"))
        self.form.setRowVisible(self.answer, codes is not None)

    @waiting()
    def make(self) -> Document:
        answer = self.answer.currentData() or self.answer.currentText().strip()
        return reply.make(
            self._message,
            self._guides[self.guide.currentIndex()],
            self.use_case.currentData() or "",
            answer,
        )
