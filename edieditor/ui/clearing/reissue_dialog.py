"""Asks for the numbers of a refused invoice's cancellation and of the invoice that replaces it."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from edieditor.crafting.replies import reissuing
from edieditor.crafting.replies.reissuing import Reissue
from edieditor.i18n import _, counted, printable
from edieditor.ui.widgets.controls import digits_wide
from edieditor.ui.widgets.form_dialog import FormDialog
from edieditor.ui.widgets.labels import Label, Notice
from edieditor.ui.widgets.layouts import grow, scrolled, vbox

_MOST_ROWS, _ROWS_IN_SIGHT = 200, 8


class ReissueDialog(FormDialog[list[Reissue]]):
    def __init__(self, parent: QWidget, plan: Sequence[Reissue], warnings: Sequence[str]) -> None:
        super().__init__(parent, _("Cancel and reissue"))
        self._plan = plan
        self.rows: list[tuple[QLineEdit, QLineEdit]] = []
        self.warning = Notice()
        text = _(
            "A refused invoice is corrected by its cancellation and a new invoice. Both are saved "
            "in one new file, dated today. A due date that leaves too little time is moved."
        )
        advice = _("Enter the numbers that your billing system gives them.")
        if len(plan) > _MOST_ROWS:
            more = _("Further invoices, which get made-up numbers: {count}")
            advice += " " + more.format(count=counted(len(plan) - _MOST_ROWS))
        above, below = Label(text, wrap=True), Label(advice, tone="muted", wrap=True)
        self.form.addRow(vbox(above, self.warning, grow(self._numbers()), below))
        self.ok.setText(_("Save"))
        self.warning.show_text("warning", "\n".join(warnings))
        self.setMinimumWidth(digits_wide(self, 80))
        if self.rows:
            cancellation, invoice = self.rows[0]
            (cancellation if cancellation.isEnabled() else invoice).setFocus()

    def _numbers(self) -> QWidget:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(0, 6, 0, 0)
        titles = (
            _("Refused invoice"),
            _("Number of the cancellation"),
            _("Number of the new invoice"),
        )
        for at, title in enumerate(titles):
            grid.addWidget(Label(title, bold=True), 0, at)
        for row, item in enumerate(self._plan[:_MOST_ROWS], 1):
            name = printable(item.invoice.document)
            fields = QLineEdit(item.cancellation_number), QLineEdit(item.new_number)
            fields[0].setEnabled(bool(item.cancellation_number))
            grid.addWidget(Label(name), row, 0)
            for at, field in enumerate(fields, 1):
                field.setAccessibleName(f"{titles[at]}: {name}")
                grid.addWidget(field, row, at)
            self.rows.append(fields)
        return page if len(self.rows) <= _ROWS_IN_SIGHT else scrolled(page)

    def make(self) -> list[Reissue]:
        plan = list(self._plan)
        for at, (cancellation, invoice) in enumerate(self.rows):
            plan[at] = plan[at]._replace(
                cancellation_number=cancellation.text().strip(), new_number=invoice.text().strip()
            )
        reissuing.check_numbers(plan)
        return plan
