"""Asks for a scenario, shows what it will write, and writes it."""

from contextlib import closing
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QRadioButton,
    QSpinBox,
    QWidget,
)

from edieditor import limits
from edieditor.crafting.scenarios import catalogue, faults, previewing, rows, writing
from edieditor.crafting.scenarios.catalogue import ROLES, Scenario
from edieditor.crafting.scenarios.planning import Order
from edieditor.crafting.world import names
from edieditor.errors import EdiEditorError
from edieditor.guides.model import in_language
from edieditor.i18n import _
from edieditor.settings import Settings
from edieditor.ui.background.waiting import in_child, in_steps
from edieditor.ui.crafting.scenario_preview import ScenarioPreview
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import narrow_box, push_button
from edieditor.ui.widgets.form_dialog import FormDialog
from edieditor.ui.widgets.labels import ElidedLabel, at_most, tooltip
from edieditor.ui.widgets.layouts import grow, hbox
from edieditor.ui.widgets.party_box import PartyBox

_PAUSE_MILLISECONDS = 400
_FORM_WIDTH = 520
_MOST_LINES = 4


class ScenarioDialog(FormDialog[writing.FolderWriter]):
    def __init__(self, parent: QWidget, settings: Settings, folder: Path) -> None:
        super().__init__(parent, _("Write a scenario"))
        self._settings, self._folder = settings, folder
        self._table: Path | None = None
        self.scenario, self.ending, self.only = QComboBox(), narrow_box(), QComboBox()
        for key, scenario in catalogue.scenarios().items():
            self.scenario.addItem(in_language(scenario.name), key)
        self.is_made_up = QRadioButton(_("Made up"))
        self.has_table = QRadioButton(_("From a table"))
        self.is_made_up.setChecked(True)
        self.count = QSpinBox(minimum=1, maximum=limits.SCENARIO_LOCATIONS, value=10)
        self.count.setAccessibleName(_("Number of locations"))
        self.choose, self._table_name = push_button(_("Choose…"), self._choose_table), ElidedLabel()
        self.affected = QSpinBox(maximum=limits.SCENARIO_LOCATIONS)
        self.affected.setSpecialValueText(_("All"))
        self.days = {name: QLineEdit(placeholderText=_("made up")) for name in ("start", "end")}
        self.parties = {role: PartyBox(settings, _("made up")) for role in ROLES}
        self.now, self.seed = QLineEdit(placeholderText=_("now")), QSpinBox(maximum=10**9, value=1)
        self.seed.setToolTip(tooltip(_("The same number and time give the same files.")))
        self.is_test = QCheckBox(_("Set the test flag"))
        self.is_test.setChecked(True)
        self.preview = ScenarioPreview()
        self.ok.setText(_("Write to a folder…"))
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._lay_out()
        self._connect()
        self._show_scenario()
        self.resize(1160, 620)

    def _lay_out(self) -> None:
        left = QWidget()
        left.setFixedWidth(_FORM_WIDTH)
        self._rows = form = QFormLayout(left)
        form.addRow(_("Process"), self.scenario)
        form.addRow(_("Locations"), hbox(self.is_made_up, grow(self.count)))
        form.addRow("", hbox(self.has_table, self.choose, grow(self._table_name)))
        for name, field in self.days.items():
            form.addRow(_(names.NAMES[name].label), field)
        for role, box in self.parties.items():
            form.addRow(_(ROLES[role]), box)
        form.addRow(_("Outcome"), self.ending)
        form.addRow(_("Locations affected"), self.affected)
        form.addRow(_("Messages of"), self.only)
        form.addRow(_("First message at"), self.now)
        form.addRow(_("Variant"), self.seed)
        form.addRow("", self.is_test)
        self.form.addRow(hbox(left, grow(self.preview)))

    def _connect(self) -> None:
        self.scenario.currentIndexChanged.connect(self._show_scenario)
        self.has_table.clicked.connect(lambda: None if self._table else self._choose_table())
        for signal in (
            *(box.currentIndexChanged for box in (self.ending, self.only)),
            *(box.valueChanged for box in (self.count, self.affected, self.seed)),
            *(box.currentTextChanged for box in self.parties.values()),
            *(field.textChanged for field in (*self.days.values(), self.now)),
            *(button.toggled for button in (self.has_table, self.is_test)),
        ):
            signal.connect(self._changed)
        self._pause.timeout.connect(self._show_preview)
        self.preview.remarked.connect(self._remark)
        self.finished.connect(self._end_preview)

    @property
    def _chosen(self) -> Scenario:
        return catalogue.scenarios()[self.scenario.currentData()]

    def _show_scenario(self) -> None:
        scenario = self._chosen
        for name, field in self.days.items():
            self._rows.setRowVisible(field, name in scenario.takes)
        for role, box in self.parties.items():
            self._rows.setRowVisible(box, role in scenario.parties)
        self.only.clear()
        self.only.addItem(_("All"), "")
        for role in scenario.roles:
            self.only.addItem(f"{_(ROLES[role])} ({role})", role)
        self.ending.clear()
        self.ending.addItem(_("All goes well"), {})
        for key in scenario.faults:
            text = _("Fault: {name}").format(name=_(faults.KINDS[key].label))
            self.ending.addItem(text, {rows.FAULT: key})
        for rejection in scenario.rejections():
            text = _("Rejection {code}: {meaning}")
            text = text.format(code=rejection.code, meaning=rejection.answer.meaning)
            self.ending.addItem(text, {rows.REJECT: rejection.code})
        for row in range(self.ending.count()):
            text = tooltip(self.ending.itemText(row))
            self.ending.setItemData(row, text, Qt.ItemDataRole.ToolTipRole)
        self._changed()

    def _choose_table(self) -> None:
        self._table = dialogs.choose_table(self, self._folder) or self._table
        self._table_name.setText(self._table.name if self._table else "")
        (self.has_table if self._table else self.is_made_up).setChecked(True)
        self._changed()

    def _changed(self) -> None:
        self.count.setEnabled(self.is_made_up.isChecked())
        self.affected.setEnabled(bool(self.ending.currentData()))
        self.preview.clear(_("Making the preview…"))
        self._pause.start()

    def _end_preview(self) -> None:
        self._pause.stop()
        self.preview.clear()

    def _order(self) -> Order:
        scenario, ending = self._chosen, self.ending.currentData()
        days = {
            name: self.days[name].text().strip() for name in self.days if name in scenario.takes
        }
        parties = {role: self.parties[role].identifier for role in scenario.parties}
        return Order(
            scenario.key,
            self._table if self.has_table.isChecked() else None,
            self.count.value(),
            days | parties | ending,
            (self.affected.value() or None) if ending else None,
            self.only.currentData(),
            self.seed.value(),
            names.moment(self.now.text().strip() or None),
            self.is_test.isChecked(),
        )

    def _show_preview(self) -> None:
        self._remark("", "")
        try:
            self.preview.start(self._order())
        except EdiEditorError as error:
            self.preview.clear()
            self._remark("error", str(error))

    def _remark(self, severity: str, text: str) -> None:
        """A long list of rows must not push the buttons off the screen."""
        lines = text.splitlines()
        shown = at_most(_MOST_LINES, lines)
        self.notice.show_text(severity, "\n".join(shown))
        self.notice.setToolTip(tooltip(*lines) if shown != lines else "")

    def make(self) -> writing.FolderWriter | None:
        """If the writing is cancelled, the locations that are done stay."""
        order = self._order()
        try:
            plan = in_child(self, _("Checking the locations…"), previewing.planned, order)
        except EdiEditorError as error:
            self._remark("error", str(error))
            return None
        folder = plan and dialogs.choose_output_folder(self, self._folder)
        if not (plan and folder):
            return None
        writer = writing.FolderWriter(plan, folder)
        results = writing.played_on_all_cores(plan.tasks)
        with closing(results), closing(writer.write(results)) as steps:
            in_steps(self, _("Writing the scenario…"), steps)
        self._settings.remember_partners(*(box.identifier for box in self.parties.values()))
        return writer
