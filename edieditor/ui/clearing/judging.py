"""Puts our check against the files at hand beside rejections, cases and requests."""

from functools import partial
from itertools import islice

from edieditor.assessing.errands import FEW_TRANSACTIONS, Message
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.records import Record
from edieditor.clearing.folder import Folder
from edieditor.i18n import _
from edieditor.meaning.processes.description import ANSWER, CANCELLATION
from edieditor.meaning.transactions import transactions_in
from edieditor.ui.assessing.assessment_pane import AssessmentPane
from edieditor.ui.assessing.desk import Desk, text_of
from edieditor.ui.assessing.objections_page import Holder, ObjectionsPage
from edieditor.ui.assessing.our_check import CheckOfCase, CheckOfRejection
from edieditor.ui.clearing.folder_page import FolderPage
from edieditor.ui.editor.editor import Editor
from edieditor.ui.panes.rejection_pane import RejectionPane


class Judging:
    def __init__(self, desk: Desk) -> None:
        self._tabs, self._desk = desk.tabs, desk

    def equip_rejection(self, pane: RejectionPane) -> None:
        if any(complaint.is_business for complaint in pane.answer.complaints):
            check = CheckOfRejection(self._desk, pane.presenter, pane.correction)
            pane.show_check(check)
            pane.described.connect(check.show_location)

    def equip_work_list(self, page: FolderPage) -> None:
        check = CheckOfCase(self._desk)
        page.cases.details.add_check(check)
        page.cases.details.case_shown.connect(partial(_show_case, check))
        page.assess.clicked.connect(lambda: self._assess_folder(page))

    def assess(self) -> None:
        page = self._tabs.currentWidget()
        if isinstance(page, FolderPage):
            self._assess_folder(page)
        elif isinstance(page, Editor):
            self._assess_file(page)

    def _assess_file(self, editor: Editor) -> None:
        """All of a short file. Of a long one the selection, or else all in a table."""
        editor.commit_input()
        document = editor.document
        for pieces in filter(None, (range(len(document.source)), editor.overview.scope())):
            found = islice(transactions_in(document.analysis, pieces), FEW_TRANSACTIONS + 1)
            if len(list(found)) <= FEW_TRANSACTIONS:
                editor.show_assessment(AssessmentPane(self._desk, editor, pieces))
                return
        page = ObjectionsPage(self._desk, document.path, lambda: [(editor, text_of(editor))])
        self._tabs.add_page(page, _("Objections"))

    def _assess_folder(self, folder_page: FolderPage) -> None:
        def requests() -> list[tuple[Holder, Message]]:
            rows = folder_page.cases.folder.rows
            files = (entry for entry, facts in rows if any(map(_is_request, facts.records)))
            return [(entry, entry) for entry in sorted(files, key=lambda entry: entry.name)]

        page = ObjectionsPage(self._desk, None, requests)
        self._tabs.add_page(page, _("Objections"))


def _is_request(record: Record) -> bool:
    return record.is_owed_answer or record.role == CANCELLATION


def _show_case(check: CheckOfCase, folder: Folder, case: Case | None) -> None:
    event = case.rejection if case else None
    if event and event.about and event.record.role == ANSWER:
        request, rejection = (folder.rows[row][0] for row in (event.about.row, event.row))
        check.show_case(folder, (request, rejection, event.record.piece))
    else:
        check.show_case(folder, None)
