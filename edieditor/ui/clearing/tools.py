"""What the actions for folders, answers, comparisons and reports do."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QMenu

from edieditor.clearing import answer_versions, aperak, contrl, report
from edieditor.document.document import Document
from edieditor.document.file_names import conventional_name
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.meaning.overview import Ground
from edieditor.storage import write_atomically
from edieditor.ui.clearing.compare_page import ComparePage
from edieditor.ui.clearing.copy_saving import CopySaving
from edieditor.ui.clearing.pairing import Pairing
from edieditor.ui.clearing.partner_dialog import PartnerDialog
from edieditor.ui.clearing.request_search import RequestSearch
from edieditor.ui.clearing.route_dialog import RouteDialog
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.panes.presenter import Place
from edieditor.ui.widgets import dialogs, pdf
from edieditor.ui.widgets.labels import menu_text

_WRITERS = {"CONTRL": (contrl.write, contrl.remarks), "APERAK": (aperak.write, aperak.remarks)}


class ClearingTools(EditorActions):
    def __init__(self, tabs: Tabs) -> None:
        super().__init__(tabs)
        self.pairing, self.requests = Pairing(tabs), RequestSearch(tabs)

    def why(self, editor: Editor, ground: Ground) -> None:
        message = editor.document.analysis.message_at(ground.piece)
        found = self._tabs.library.answer_codes.tree(ground.tree, message.day if message else None)
        if found and ground.code in found[0].codes:
            tree, edition = found
            dialogs.show_modal(RouteDialog(editor, tree, ground.code, edition.about.version))
            return
        text = (
            _("The decision trees that are imported do not have {code}.")
            if self._tabs.library.answer_codes.editions
            else _("BDEW's decision trees explain {code}. They are one Word file, and free.")
        )
        choices = [_("Download from BDEW"), _("Import…")]
        answer = dialogs.ask(editor, text.format(code=ground.code_in_words), choices)
        if answer is not None:
            editor.trees_wanted.emit(answer == 0)

    def open_folder(self) -> None:
        if folder := dialogs.choose_folder(self._tabs, self._tabs.folder()):
            self._tabs.open(folder)

    def edit_partners(self) -> None:
        around = (m.surroundings for e in self._tabs.editors for m in e.document.analysis.messages)
        seen = (party for one in around for party in (one.sender, one.recipient))
        if dialogs.show_modal(PartnerDialog(self._tabs, self._settings, seen)):
            self._tabs.use_library(self._tabs.library)

    def save_corrected(self) -> None:
        self._editor.commit_input()
        if self._is_checked():
            dialogs.guarded(self._tabs, CopySaving(self._tabs, self._editor).run)

    # Answers

    def list_answers(self, menu: QMenu) -> None:
        menu.addAction(_("CONTRL (syntax and MIG)"), partial(self._answer, "CONTRL", ""))
        menu.addAction(_("APERAK (use case)"), partial(self._answer, "APERAK", ""))
        others = menu.addMenu(_("In another version"))
        for kind in _WRITERS:
            for version in answer_versions.choices(self._tabs.library, kind)[1:]:
                others.addAction(f"{kind} {version}", partial(self._answer, kind, version))

    def _answer(self, kind: str, version: str) -> None:
        if not self._is_checked():
            return
        analysis, (write, remarks) = self._editor.document.analysis, _WRITERS[kind]
        try:
            with dialogs.waiting():
                document = write(analysis, version)
        except EdiEditorError as error:
            dialogs.tell(self._tabs, str(error))
            return
        self._tabs.add(document, conventional_name(document.analysis))
        if said := remarks(analysis):
            dialogs.tell(self._tabs, "\n\n".join(said[:3]))

    # Comparing

    def list_comparisons(self, menu: QMenu) -> None:
        editor = self._editor
        for other in self._tabs.editors:
            if other is not editor:
                menu.addAction(menu_text(other.name), partial(self._compare, editor, other))
        menu.addSeparator()
        menu.addAction(_("Another file…"), partial(self._compare_with_file, editor))

    def _compare_with_file(self, editor: Editor) -> None:
        for path in dialogs.choose_files(self._tabs, self._tabs.folder())[:1]:
            self._tabs.open(path, partial(self._compare, editor))

    def _compare(self, left: Editor, right: Editor) -> None:
        self._add_comparison((left.document, right.document), (left.name, right.name))

    def _add_comparison(self, documents: tuple[Document, Document], names: tuple[str, str]) -> None:
        page = ComparePage(documents, names)
        page.place_chosen.connect(self._go_to)
        self._tabs.add_page(page, _("Comparison"), partial(self._add_comparison, documents, names))
        page.compare()

    def _go_to(self, document: Document, index: int, place: Place | None) -> None:
        for editor in self._tabs.editors:
            if editor.document is document:
                self._tabs.show_field(editor, index, place)

    # Reports

    def list_reports(self, menu: QMenu) -> None:
        menu.addAction(_("Save as HTML…"), partial(self._save_report, "html"))
        menu.addAction(_("Save as PDF…"), partial(self._save_report, "pdf"))
        menu.addAction(_("Copy for a mail"), self.copy_mail)

    def _sections(self) -> list[report.Section]:
        editor = self._editor
        analysis, pane = editor.document.analysis, editor.rejection
        if pane is None or pane.isHidden():
            return report.sections(analysis, editor.name)
        with dialogs.waiting():
            return pane.correction.sections(editor.name)

    def save_overview(self) -> None:
        analysis, scope = self._editor.document.analysis, self._editor.overview.scope()
        self._save_report(
            "pdf", lambda: report.overview_sections(analysis, scope) or self._sections()
        )

    def _save_report(
        self, form: str, sections: Callable[[], list[report.Section]] | None = None
    ) -> None:
        suggestion = self._tabs.folder() / f"{Path(self._editor.name).stem}.{form}"
        path = dialogs.choose_target(self._tabs, suggestion, f"{form.upper()} (*.{form})")
        if path and self._is_checked():
            with dialogs.waiting():
                text = report.as_html((sections or self._sections)())
            data = pdf.from_html(text) if form == "pdf" else text.encode("utf-8", "replace")
            write_atomically(path, data)
            self._tabs.said.emit(_("Saved: {path}").format(path=path))

    def copy_mail(self) -> None:
        if self._is_checked():
            QApplication.clipboard().setText(report.as_mail(self._sections()))
            self._tabs.said.emit(_("The text for a mail is on the clipboard."))
