"""Asks for a month of a load profile, and where its values come from."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QApplication, QComboBox, QDateEdit, QLineEdit, QWidget

from edieditor.document.checking import meter_values
from edieditor.document.checking.meter_values import Series
from edieditor.document.editing import load_curve, load_profile
from edieditor.i18n import _, counted
from edieditor.tables import reading
from edieditor.tables.value_column import first_value_column, value_column
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.form_dialog import FormDialog
from edieditor.ui.widgets.labels import Label
from edieditor.values import typed

_CURVE, _CLIPBOARD, _FILE = range(3)


class ProfileDialog(FormDialog[tuple[list[int], list[Decimal]]]):
    """It makes the times between the values, and the values."""

    def __init__(self, parent: QWidget, series: Series) -> None:
        super().__init__(parent, _("Fill a month"))
        self._series = series
        present = load_profile.present_edges(series)
        day = meter_values.local(present[0]).date() if present else date.today()
        self.month = QDateEdit(QDate(day.year, day.month, 1))
        self.month.setDisplayFormat("MM.yyyy")
        self.month.setDateRange(QDate(2000, 1, 1), QDate(2099, 12, 1))
        self.source, self.consumption = QComboBox(), QLineEdit("300")
        self.source.addItems(
            [_("A made-up curve"), _("The column on the clipboard"), _("A CSV or Excel file…")]
        )
        self.needed = Label(tone="muted")
        self.form.addRow(_("Month"), self.month)
        self.form.addRow("", self.needed)
        self.form.addRow(_("Values"), self.source)
        self.form.addRow(_("Consumption in kWh"), self.consumption)
        self.month.dateChanged.connect(self._show_needed)
        self.source.currentIndexChanged.connect(
            lambda at: self.consumption.setEnabled(at == _CURVE)
        )
        self._show_needed()

    def _first_day(self) -> date:
        return date(self.month.date().year(), self.month.date().month(), 1)

    def _times(self) -> list[int]:
        first = self._first_day()
        return load_profile.edges(self._series, first, load_profile.next_month(first))

    def _show_needed(self) -> None:
        self.needed.setText(_("Values: {count}").format(count=counted(len(self._times()) - 1)))

    def make(self) -> tuple[list[int], list[Decimal]] | None:
        if self.source.currentIndex() == _CURVE:
            total = typed.quantity(self.consumption.text())
            return self._times(), load_curve.plausible(self._times(), total)
        if self.source.currentIndex() == _CLIPBOARD:
            column = value_column(reading.read_text(QApplication.clipboard().text()))
        elif path := dialogs.choose_table(self, Path.home()):
            column = first_value_column(reading.read(path))
        else:
            return None
        return load_profile.edges_for(self._series, column, self._first_day()), column.values
