"""The objections to all requests of a folder, or of a long file, as a table."""

from collections.abc import Callable, Generator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, QObject, Qt
from PySide6.QtWidgets import QProgressBar

from edieditor import limits, partners
from edieditor.assessing import errands
from edieditor.assessing.errands import Message, Objection, OfFile
from edieditor.assessing.evidence import Place
from edieditor.clearing.folder_files import FolderFile
from edieditor.document.parallel import Workers
from edieditor.i18n import _, counted, printable
from edieditor.ui.assessing.desk import Desk
from edieditor.ui.assessing.evidence_view import EvidenceView, Statement
from edieditor.ui.background.run import BackgroundRun
from edieditor.ui.background.saving import export_sheet
from edieditor.ui.editor.editor import Editor
from edieditor.ui.widgets.controls import push_button
from edieditor.ui.widgets.indices import TOP
from edieditor.ui.widgets.labels import Notice, tooltip
from edieditor.ui.widgets.layouts import STRETCH, grow, hbox, panel, scrolled, split, vbox
from edieditor.ui.widgets.tab_page import TabPage
from edieditor.ui.widgets.table_view import Role, RowsModel, table_view

Holder = FolderFile | Editor
"""Where an assessed transaction stands."""

_MOST_NOTES = 3


class _ObjectionRow(NamedTuple):
    holder: Holder
    objection: Objection
    cells: tuple[str, ...]


class ObjectionModel(RowsModel[_ObjectionRow]):
    def __init__(self, parent: QObject) -> None:
        titles = _("Transaction"), _("Position"), _("Code"), _("Objection"), _("Values")
        about = _("Sender"), _("Location"), _("File")
        further = _("Step"), _("Evidence"), _("Open steps before it")
        super().__init__(parent, [*titles, *about, *further])
        self.shown: list[_ObjectionRow] = []

    def data_of(self, row: _ObjectionRow, column: int, role: int) -> Any:
        if role == Role.DisplayRole:
            return row.cells[column]
        return tooltip(row.cells[column]) if role == Role.ToolTipRole else None

    def add(self, holder: Holder, objections: Sequence[Objection]) -> None:
        self.beginInsertRows(TOP, len(self.shown), len(self.shown) + len(objections) - 1)
        self.shown += [_ObjectionRow(holder, found, _cells(holder, found)) for found in objections]
        self.endInsertRows()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if column >= 0:
            descends = order == Qt.SortOrder.DescendingOrder
            rows = sorted(self.shown, key=lambda row: row.cells[column].zfill(6), reverse=descends)
            self.show(rows)


def _cells(holder: Holder, found: Objection) -> tuple[str, ...]:
    record, result = found.record, found.result
    return (
        printable(record.id),
        printable(result.position),
        f"{result.code}:{result.step.tree}",
        result.meaning,
        "; ".join(f"{value.label} {value.text}" for value in result.evidence),
        partners.label(record.sender),
        record.locations.partition("\n")[0],
        printable(holder.label if isinstance(holder, FolderFile) else holder.name, 200),
        result.step.number,
        printable(", ".join(file.label for file in result.files), 500),
        ", ".join(earlier.step.number for earlier in found.open_before),
    )


class ObjectionsPage(TabPage):
    def __init__(
        self, desk: Desk, beside: Path | None, listing: Callable[[], list[tuple[Holder, Message]]]
    ) -> None:
        """`listing` is called once the folders have been read."""
        super().__init__()
        self._desk, self._beside, self._listing = desk, beside, listing
        self._assessed = self._objections = 0
        self._notes: list[str] = []
        self.model = ObjectionModel(self)
        widths = 16, 8, 11, 36, 46, 18, 13, 18, 7, 18, 24
        self.view = table_view(self.model, _("Objections"), widths)
        self.view.allow_sorting()
        self.status, self.problem = Notice(), Notice()
        self.progress = QProgressBar(textVisible=False)
        self.button = push_button("", lambda: self.stop() if self.run.is_running else self._start())
        self.export = push_button(_("Export to Excel…"), self._export)
        self.evidence = EvidenceView(desk.name_of, is_wide=True)
        self._lay_out()
        self.run = BackgroundRun(self)
        self.run.finished.connect(self._finish)
        self.run.failed.connect(self._fail)
        self.view.selectionModel().currentRowChanged.connect(self._show_evidence)
        self.model.modelReset.connect(self._show_evidence)
        self.view.activated.connect(self._open)
        self.evidence.place_chosen.connect(self._show_place)
        self._start()

    def _lay_out(self) -> None:
        self.progress.setFixedSize(160, 14)
        top = hbox(grow(self.status), self.progress, self.button, self.export)
        top.setAlignment(self.status, Qt.AlignmentFlag.AlignVCenter)
        details = scrolled(panel(vbox(self.evidence, STRETCH)))
        halves = split(self.view, details, 65, is_vertical=True)
        self.setLayout(vbox(top, self.problem, grow(halves)))
        self.setFocusProxy(self.view)

    def _start(self) -> None:
        self.model.show([])
        self._assessed, self._objections, self._notes = 0, 0, []
        self.progress.setRange(0, 0)
        self.run.start(self._steps())
        self._show_status(is_running=True)

    def stop(self) -> None:
        if self.run.is_running:
            self.run.stop()
            self._show_status()

    def _finish(self) -> None:
        header = self.view.horizontalHeader()
        # The rows were added as they came, whichever order the user had chosen.
        self.model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self._show_status(is_whole=True)

    def _fail(self, text: str) -> None:
        self._notes.insert(0, text)
        self._show_status()

    def _steps(self) -> Generator[bool, None, None]:
        with self._desk.copies_of_tabs() as copies:
            nearby = yield from self._desk.gathering(self._beside, copies)
            self._notes += nearby.notes
            listed = self._listing()
            if not listed:
                return
            holders, done = (holder for holder, _message in listed), 0
            self.progress.setRange(0, len(listed))
            with Workers(errands.objections_in, [(nearby, m) for _holder, m in listed]) as workers:
                for results in workers.results():
                    for _job, found in results:
                        yield from self._add(next(holders), found)
                    if results:
                        done += len(results)
                        self.progress.setValue(done)
                        self._show_status(is_running=True)
                    yield not results

    def _add(self, holder: Holder, found: OfFile) -> Generator[bool, None, None]:
        self._assessed += found.assessed
        self._objections += len(found.objections)
        if found.problem:
            self._notes.append(found.problem)
        listed = found.objections[: max(limits.FINDINGS - len(self.model.shown), 0)]
        for at in range(0, len(listed), 100):
            self.model.add(holder, listed[at : at + 100])
            yield False

    def _show_status(self, *, is_running: bool = False, is_whole: bool = False) -> None:
        text = _("Requests checked: {assessed}. Objections: {objections}.").format(
            assessed=counted(self._assessed), objections=counted(self._objections)
        )
        if is_whole:
            text += " " + _("Steps that the files cannot answer are not checked.")
        elif not is_running:
            text += " " + _("The check is incomplete.")
        self.status.show_text("error" if self._objections else "info", text)
        notes = self._notes[:_MOST_NOTES]
        if omitted := self._objections - len(self.model.shown):
            notes.append(_("{count} more findings are not listed.").format(count=counted(omitted)))
        self.problem.show_text("warning", "\n".join(notes))
        self.progress.setVisible(is_running)
        self.button.setText(_("Stop") if is_running else _("Check again"))
        self.export.setEnabled(bool(self.model.shown) and not is_running)
        if self.model.shown and not self.view.currentIndex().isValid():
            self.view.selectRow(0)

    def _show_evidence(self) -> None:
        row, statement = self.view.currentIndex().row(), Statement()
        if 0 <= row < len(self.model.shown):
            found = self.model.shown[row].objection
            statement = Statement.of_result(found.result, found.open_before)
        self.evidence.show_statement(statement)

    def _open(self, index: QModelIndex) -> None:
        holder, found, _cells = self.model.shown[index.row()]
        self._desk.show(found.result.place, holder)

    def _show_place(self, place: Place) -> None:
        self._desk.show(place, self.model.shown[self.view.currentIndex().row()].holder)

    def _export(self) -> None:
        name = _("Objections")
        export_sheet(self, self._desk.tabs.folder() / f"{name}.xlsx", self.model.sheet)
