"""The use case's whole table, with the reason for the chosen row."""

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QBrush, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from edieditor.ahb.reasons import Clause
from edieditor.ahb.verdict import Need
from edieditor.document.views import use_case_hints
from edieditor.document.views.questions import key_for
from edieditor.document.views.tree import NodeKind
from edieditor.document.views.use_case_hints import Guidance, UseCaseLine
from edieditor.guides.directory import directory
from edieditor.guides.model import Guide
from edieditor.guides.use_cases import Expression, UseCase
from edieditor.i18n import N_, _
from edieditor.rules.fault import listing
from edieditor.ui.panes.header import current_message, is_bdew
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.panes.reason_view import ReasonView
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import tree_list
from edieditor.ui.widgets.labels import ElidedLabel, Label, tooltip
from edieditor.ui.widgets.layouts import NO_MARGINS, STRETCH, grow, hbox, split, vbox

_NEEDS = {
    Need.REQUIRED: N_("needed"),
    Need.ALLOWED: N_("allowed"),
    Need.UNDECIDED: N_("undecided"),
    Need.EXCLUDED: N_("not here"),
}
_OPEN = {True: N_("may be an error"), False: N_("open, harmless")}
NAME, RULE, NEED = range(3)


class UseCasePane(QWidget):
    download_chosen = Signal()
    import_chosen = Signal()
    partners_changed = Signal()

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self._use_case: UseCase | None = None
        self._guidance: Guidance | None = None
        self._line: UseCaseLine | None = None
        self.items: dict[UseCaseLine, QTreeWidgetItem] = {}
        self.title, self.related = ElidedLabel(bold=True), ElidedLabel(tone="muted")
        self.note = Label(tone="muted", wrap=True)
        self.only_open = QCheckBox(_("Only undecided rules"))
        self.only_risky = QCheckBox(_("Only those that may mean an error"))
        self.download = QPushButton(_("Download from BDEW"))
        self.import_ahb = QPushButton(_("Import…"))
        self.table = tree_list(_("Use case"), [_("Structure"), "AHB", _("Here")])
        self.reason = ReasonView()
        self.table.setUniformRowHeights(True)
        self.table.setIndentation(12)
        header = self.table.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(RULE, 22 * self.fontMetrics().averageCharWidth())
        header.resizeSection(NEED, 19 * self.fontMetrics().averageCharWidth())
        self._splitter = split(self.table, self.reason, 62, is_vertical=True)
        buttons = hbox(self.only_open, self.only_risky, self.download, self.import_ahb, STRETCH)
        parts = self.title, self.related, self.note, buttons, grow(self._splitter, 100), STRETCH
        self.setLayout(vbox(*parts, margins=NO_MARGINS, spacing=3))
        self.download.clicked.connect(self.download_chosen)
        self.import_ahb.clicked.connect(self.import_chosen)
        self.only_open.toggled.connect(self._refresh)
        self.only_risky.toggled.connect(self._refresh)
        self.table.currentItemChanged.connect(self._chosen)
        self.table.itemActivated.connect(self._go_to)
        self.table.itemClicked.connect(self._go_to)
        self.setFocusProxy(self.table)
        self.reason.answered.connect(self._answer)
        presenter.changed.connect(self._refresh)
        presenter.selected.connect(self._follow)

    def _answer(self, clause: Clause, truth: bool | None) -> None:
        message, guidance, line = current_message(self._presenter), self._guidance, self._line
        if not (message and guidance and line):
            return
        key = key_for(message, clause.text, guidance.site(line.entry, line.field))
        if not clause.is_remembered:
            self._presenter.answer(message, {key: truth})
            return
        guidance.remember_role(line, clause.key, truth)
        self._presenter.answer(message, {key: None})
        self.partners_changed.emit()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()
        super().changeEvent(event)

    def _follow(self, origin: object = None) -> None:
        self._refresh()
        if origin is self:
            return
        selection = self._presenter.selection
        is_ghost = selection.node.kind is NodeKind.GHOST
        entry = (
            selection.node.entry if is_ghost else self._presenter.analysis.entry(selection.index)
        )
        if not (entry and self._guidance and self.isVisible()):
            return
        field = entry.first.field_at(*selection.place) if selection.place and not is_ghost else None
        line = UseCaseLine(entry, field) if field else UseCaseLine(selection.node.entry or entry)
        if item := self.items.get(line):
            self.table.setCurrentItem(item)
            self.table.scrollToItem(item, QTreeWidget.ScrollHint.PositionAtCenter)
        self._line = line
        self._explain()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        message = current_message(self._presenter)
        found = self._guidance = Guidance.at(message, self._presenter.selection.index)
        use_case = found.use_case if found else None
        if use_case is not self._use_case and message and message.guide:
            self._fill(use_case, message.guide)
        for widget in (self._splitter, self.only_open, self.only_risky):
            widget.setHidden(use_case is None)
        for button in (self.download, self.import_ahb):
            button.setHidden(
                use_case is not None or not is_bdew(message) or bool(message and message.job)
            )
        self.title.setText(use_case.title if use_case else _("Use case"))
        if not (found and use_case):
            lacking = _("No AHB is at hand for this message, so its use case was not checked.")
            self.note.show_text(_("checking…") if message and message.job else lacking)
            self.related.setText("")
            return
        unjoined = _("Incomplete: these rows do not fit the guide, and were not checked: {rows}")
        cut = _("Incomplete: its table breaks off.") if use_case.is_cut else ""
        gaps = unjoined.format(rows=listing(use_case.unjoined, 4)) if use_case.unjoined else cut
        lists = self._presenter.analysis.library.code_lists.on(message.day if message else None)
        related = (
            (_("Processes: {names}"), lists.processes(use_case.id)),
            (_("Reacts to: {names}"), lists.reacts_to(use_case.id)),
            (_("Reactions: {names}"), lists.reactions(use_case.id)),
        )
        lines = (
            use_case.direction or lists.direction(use_case.id),
            *(text.format(names=listing(names, 6)) for text, names in related if names),
        )
        self.related.setText(" · ".join(filter(None, lines)))
        self.note.show_text(gaps)
        self._show_needs(found)
        self._explain()

    def _fill(self, use_case: UseCase | None, guide: Guide) -> None:
        self._use_case, self._line, self.items = use_case, None, {}
        self.table.clear()
        for line in use_case_hints.lines(use_case, guide.root) if use_case else ():
            assert use_case is not None
            entry, field, code = line
            if field is None:
                above = UseCaseLine(entry.parent or entry)
            else:
                above = UseCaseLine(entry, field if code else None)
            rule = use_case.rules[entry]
            expression: Expression | None = rule.expression
            if field:
                field_rule = rule.fields[field.place]
                expression = field_rule.codes.get(code) or field_rule.expression
            texts = [_name(line), expression.text if expression else ""]
            item = self.items[line] = QTreeWidgetItem(self.items.get(above) or self.table, texts)
            for column, text in enumerate(texts):
                item.setToolTip(column, tooltip(text))
            item.setExpanded(field is None and entry is not entry.first)

    def _show_needs(self, found: Guidance) -> None:
        only_risky, wanted = self.only_risky.isChecked(), set[int]()
        is_filtered = only_risky or self.only_open.isChecked()
        for line, item in reversed(self.items.items()):
            need, is_risky = found.need(line), found.is_risky(line)
            tone = {Need.UNDECIDED: "info", Need.EXCLUDED: "muted"}.get(need)
            tone = "warning" if is_risky else tone
            item.setText(NEED, _(_NEEDS[need] if is_risky is None else _OPEN[is_risky]))
            item.setForeground(NEED, QBrush(theme.colour(tone)) if tone else QBrush())
            is_open = is_risky if only_risky else need is Need.UNDECIDED or is_risky is not None
            is_open = is_open or id(item) in wanted
            if is_open:
                wanted.add(id(item.parent()))
            item.setHidden(is_filtered and not is_open)
            if is_filtered and is_open:
                item.setExpanded(True)

    def _line_of(self, item: QTreeWidgetItem | None) -> UseCaseLine | None:
        return next((line for line, listed in self.items.items() if listed is item), None)

    def _chosen(self, item: QTreeWidgetItem | None) -> None:
        self._line = self._line_of(item)
        self._explain()

    def _go_to(self, item: QTreeWidgetItem) -> None:
        line, message = self._line_of(item), current_message(self._presenter)
        if not (line and message and self._guidance):
            return
        if (at := self._guidance.site(line.entry).at) is not None:
            place = line.field.place if line.field else None
            self._presenter.select_piece(message.start + at, place, self)

    def _explain(self) -> None:
        line, found = self._line, self._guidance
        if not (line and found):
            self.reason.show_reason("", None, _("Select a row to see its conditions."))
            return
        is_listed = line in self.items
        remark = (
            _("Each code has its own rule. Select one.")
            if is_listed
            else _("The use case does not list this.")
        )
        self.reason.show_reason(
            f"{_name(line)}: {_(_NEEDS[found.need(line)])}", found.reason(line), remark
        )


def _name(line: UseCaseLine) -> str:
    entry, field, code = line
    if field is None:
        return f"{entry.tag} {entry.name}"
    if code:
        return f"{code} {field.codes.get(code, '')}"
    return f"{field.id} {directory().label(entry.first, field)}"
