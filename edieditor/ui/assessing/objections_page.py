"""The objections to all requests of a folder, or of a long file, as a table."""

from collections.abc import Callable, Generator, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QModelIndex, QObject, Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from edieditor import limits, partners
from edieditor.assessing import errands
from edieditor.assessing.errands import Message, Objection, OfFile
from edieditor.assessing.evidence import Place
from edieditor.clearing.folder_files import FolderFile
from edieditor.document.parallel import Workers
from edieditor.i18n import _, counted, printable
from edieditor.tables import writing
from edieditor.ui.assessing.desk import Desk
from edieditor.ui.assessing.evidence_view import EvidenceView, Statement
from edieditor.ui.background.run import BackgroundRun
from edieditor.ui.background.saving import export_patiently
from edieditor.ui.editor.editor import Editor
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import Notice, tooltip
from edieditor.ui.widgets.tab_page import TabPage
from edieditor.ui.widgets.table_view import Role, TableModel, table_view

Holder = FolderFile | Editor
"""Where an assessed transaction stands."""

_MOST_NOTES = 3


class ObjectionModel(TableModel):
    def __init__(self, parent: QObject) -> None:
        titles = _("Transaction"), _("Position"), _("Code"), _("Objection"), _("Values")
        about = _("Sender"), _("Location"), _("File")
        further = _("Step"), _("Evidence"), _("Open steps before it")
        super().__init__(parent, [*titles, *about, *further])
        self.rows: list[tuple[Holder, Objection, tuple[str, ...]]] = []

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid() or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        text = self.rows[index.row()][2][index.column()]
        return text if role == Role.DisplayRole else tooltip(text)

    def add(self, holder: Holder, objections: Sequence[Objection]) -> None:
        if objections:
            self.beginInsertRows(TOP, len(self.rows), len(self.rows) + len(objections) - 1)
            self.rows += [(holder, found, _cells(holder, found)) for found in objections]
            self.endInsertRows()

    def clear(self) -> None:
        self.beginResetModel()
        self.rows = []
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if column >= 0:
            self.beginResetModel()
            is_reversed = order == Qt.SortOrder.DescendingOrder
            self.rows.sort(key=lambda row: row[2][column].zfill(6), reverse=is_reversed)
            self.endResetModel()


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
        self.view = table_view(
            self.model, _("Objections"), (16, 8, 11, 36, 46, 18, 13, 18, 7, 18, 24)
        )
        self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.view.setSortingEnabled(True)
        self.status, self.problem = Notice(), Notice()
        self.progress = QProgressBar(textVisible=False)
        self.button, self.export = QPushButton(), QPushButton(_("Export to Excel…"))
        self.evidence = EvidenceView(desk.name_of, is_wide=True)
        self._lay_out()
        self.run = BackgroundRun(self)
        self.run.finished.connect(lambda: self._show_status(is_whole=True))
        self.run.failed.connect(self._fail)
        self.button.clicked.connect(lambda: self.stop() if self.run.is_running else self._start())
        self.export.clicked.connect(lambda: dialogs.guarded(self, self._export))
        self.view.selectionModel().currentRowChanged.connect(self._show_evidence)
        self.model.modelReset.connect(self._show_evidence)
        self.view.activated.connect(self._open)
        self.evidence.place_chosen.connect(self._show_place)
        self._start()

    def _lay_out(self) -> None:
        self.progress.setFixedSize(160, 14)
        top = QHBoxLayout()
        top.addWidget(self.status, 1, Qt.AlignmentFlag.AlignVCenter)
        for widget in (self.progress, self.button, self.export):
            top.addWidget(widget)
        page, scroll = QWidget(), QScrollArea(widgetResizable=True)
        details = QVBoxLayout(page)
        details.addWidget(self.evidence)
        details.addStretch(1)
        scroll.setWidget(page)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.view)
        splitter.addWidget(scroll)
        splitter.setSizes([6500, 3500])
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.problem)
        column.addWidget(splitter, 1)
        self.setFocusProxy(self.view)

    def _start(self) -> None:
        self.model.clear()
        self._assessed, self._objections, self._notes = 0, 0, []
        self.progress.setRange(0, 0)
        self.run.start(self._steps())
        self._show_status(is_running=True)

    def stop(self) -> None:
        if self.run.is_running:
            self.run.stop()
            self._show_status()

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
        self._notes += [found.problem] if found.problem else []
        listed = found.objections[: max(limits.FINDINGS - len(self.model.rows), 0)]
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
        if omitted := self._objections - len(self.model.rows):
            notes.append(_("{count} more findings are not listed.").format(count=counted(omitted)))
        self.problem.show_text("warning", "\n".join(notes))
        self.progress.setVisible(is_running)
        self.button.setText(_("Stop") if is_running else _("Check again"))
        self.export.setEnabled(bool(self.model.rows) and not is_running)
        if self.model.rows and not self.view.currentIndex().isValid():
            self.view.selectRow(0)

    def _show_evidence(self) -> None:
        row, statement = self.view.currentIndex().row(), Statement("", "")
        if 0 <= row < len(self.model.rows):
            found = self.model.rows[row][1]
            statement = Statement.of_result(found.result, found.open_before)
        self.evidence.show_statement(statement)

    def _open(self, index: QModelIndex) -> None:
        holder, found, _cells = self.model.rows[index.row()]
        self._desk.show(found.result.place, holder)

    def _show_place(self, place: Place) -> None:
        self._desk.show(place, self.model.rows[self.view.currentIndex().row()][0])

    def _export(self) -> None:
        title = _("Objections")
        suggestion = self._desk.tabs.folder() / f"{title}.xlsx"
        if target := dialogs.choose_target(self, suggestion, "XLSX (*.xlsx)"):
            rows = [self.model.titles, *(list(cells) for _holder, _found, cells in self.model.rows)]
            with dialogs.waiting():
                export_patiently(target, lambda: writing.as_xlsx([(title, rows)]))
