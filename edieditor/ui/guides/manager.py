"""The window in which guides are imported, downloaded, removed and looked up."""

from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QTextCursor
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QProgressBar, QTabWidget

from edieditor.document.checking.message import Message
from edieditor.guides.model import Entry, Guide
from edieditor.i18n import _
from edieditor.library import downloading, jobs
from edieditor.library.library import Library
from edieditor.storage import remove
from edieditor.ui.background.job_runner import JobRunner
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.guides.browser import GuideBrowser
from edieditor.ui.guides.changes_view import ChangesView
from edieditor.ui.guides.listing import GuideList
from edieditor.ui.guides.sources import GuideSettings
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.controls import push_button
from edieditor.ui.widgets.labels import ElidedLabel, Notice
from edieditor.ui.widgets.layouts import STRETCH, grow, hbox, split, vbox


class GuideManager(QDialog):
    def __init__(self, tabs: Tabs) -> None:
        super().__init__(tabs.window())
        self._tabs, self._settings = tabs, tabs.settings
        self._has_failed, self._offers = False, 0
        self.setWindowTitle(_("Guides"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.setAcceptDrops(True)
        self.runner = JobRunner(self, tabs.settings)
        self.list, self.browser = GuideList(), GuideBrowser()
        self.changes, self.pages = ChangesView(), QTabWidget()
        self.pages.addTab(self.browser, _("Structure"))
        self.pages.addTab(self.changes, _("What has changed"))
        self.log = QPlainTextEdit(readOnly=True)
        self.log.setPlaceholderText(
            _(
                "Drop BDEW's PDF, Word, Excel or XML documents here, a folder of them, or a "
                "makotest wheel."
            )
        )
        self.log.setAccessibleName(_("Report"))
        self.result_notice, self._doing = Notice(wrap=False), ElidedLabel()
        self._progress = QProgressBar(maximum=1000, textVisible=False)
        self._progress.setAccessibleName(_("Progress"))
        self.buttons = {
            "import": push_button(_("&Import…"), self.choose_documents),
            "folder": push_button(_("Import &folder…"), self._choose_folder),
            "download": push_button(_("&Download all in force today"), lambda: self.download(None)),
            "newer": push_button(_("Look for &newer documents"), self._look_for_newer),
            "redo": push_button(_("Read &again"), lambda: self._start(jobs.redo)),
            "remove": push_button(_("&Remove"), self._remove),
            "sources": push_button(_("&Sources…"), self._edit_sources),
        }
        self.buttons["redo"].setToolTip(_("This release reads some stored documents better."))
        self.cancel = push_button(_("Cancel"), self.runner.cancel)
        self._lay_out()
        self.list.currentItemChanged.connect(self._show_chosen)
        self.pages.currentChanged.connect(self._show_changes)
        self.runner.working.connect(self._on_working)
        self.runner.reported.connect(self._on_outcome)
        self.runner.finished.connect(self._on_finished)
        self._show_library()

    def _lay_out(self) -> None:
        *left, sources = self.buttons.values()
        close = push_button(_("Close"), self.hide)
        bottom = hbox(self.result_notice, grow(self._doing), self._progress, self.cancel, close)
        guides = split(self.list, self.pages, 30, can_hide=True)
        middle = split(guides, self.log, 80, is_vertical=True, can_hide=True)
        self.setLayout(vbox(hbox(*left, STRETCH, sources), grow(middle), bottom))
        self.resize(self._tabs.window().size() * 0.92)

    def present(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()

    def look_up(self, guide: Guide, entry: Entry | None) -> None:
        self.list.choose(guide.title)
        self.pages.setCurrentWidget(self.browser)
        self.browser.show_guide(guide, entry)

    def show_changes(self, message: Message) -> None:
        self.pages.setCurrentWidget(self.browser)
        self.list.choose(f"{message.type} {message.version}")
        with QSignalBlocker(self.pages):
            self.pages.setCurrentWidget(self.changes)
        self.changes.show_version(self._tabs.library, message.type, message.version, message)

    def _show_changes(self) -> None:
        listed = self.list.chosen()[0]
        if listed and self.pages.currentWidget() is self.changes:
            self.changes.show_version(self._tabs.library, listed.type, listed.version)

    def _show_library(self) -> None:
        self.list.fill(self._tabs.library)
        self.buttons["redo"].setVisible(bool(jobs.outdated(self._tabs.library)))
        self._progress.setVisible(self.runner.is_running)
        self.cancel.setVisible(self.runner.is_running)

    def _show_chosen(self) -> None:
        listed, edition = self.list.chosen()
        self.buttons["remove"].setEnabled(bool(self.list.removable() or self.list.chosen_wheel()))
        self.browser.show_guide(
            self._tabs.library.guide(listed.type, listed.version) if listed else None
        )
        self._show_changes()
        if edition:
            about = edition.about
            notes = about.notes or [_("Its own checks found nothing to report.")]
            self.browser.page.setPlainText(
                "\n\n".join([jobs.described(about), about.source_name, *notes])
            )

    def _reload(self) -> None:
        self._tabs.use_library(Library(self._settings))
        self._show_library()

    # Jobs

    def choose_documents(self) -> None:
        kinds = "PDF, Word, Excel, XML, makotest (*.pdf *.docx *.xlsx *.xml *.whl)"
        self.import_paths(dialogs.choose_files(self, Path.home(), _("Import guides"), kinds))

    def _choose_folder(self) -> None:
        if folder := dialogs.choose_folder(self, Path.home(), _("Import guides")):
            self.import_paths([folder])

    def import_paths(self, paths: list[Path]) -> None:
        if paths:
            self._start(partial(jobs.import_paths, paths))

    def download(self, wanted: downloading.Wanted | None, day: date | None = None) -> None:
        self._start(partial(downloading.download, wanted, day=day))

    def _look_for_newer(self) -> None:
        self._start(downloading.look_for_newer)

    def _offer_newer(self) -> None:
        count, self._offers = self._offers, 0
        text = _("Newer documents: {count}. The report lists them.").format(count=count)
        if dialogs.confirm(self, text, _("Download")):
            self._start(downloading.download_newer)

    def _start(self, job: jobs.Job) -> None:
        if not self.runner.is_running:
            self._has_failed = False
        self.result_notice.show_text("", "")
        self.runner.start(job)

    def _on_working(self, name: str, share: float) -> None:
        self._doing.setText(name)
        self._progress.setValue(round(share * 1000))
        self._progress.show()
        self.cancel.show()

    def _on_outcome(self, outcome: jobs.Outcome) -> None:
        self._has_failed |= outcome.is_failure
        if outcome.is_offer:
            self._offers += 1
        mark = "✖ " if outcome.is_failure else ""
        self.log.appendPlainText("\n    ".join([mark + outcome.text, *outcome.notes]))
        self.log.moveCursor(QTextCursor.MoveOperation.End)
        if outcome.guide:
            self._reload()
            self.list.choose(outcome.guide)

    def _on_finished(self) -> None:
        self._doing.setText("")
        self._reload()
        if self._has_failed:
            self.result_notice.show_text("error", _("Not everything worked; the report says why."))
        if self._offers:
            self._offer_newer()

    def _remove(self) -> None:
        editions, wheel = self.list.removable(), self.list.chosen_wheel()
        names = "\n".join(jobs.described(edition.about) for edition in editions)
        if wheel:
            names += "\n" + _("All guides of {package}").format(package=wheel.stem)
        question = _("Remove these from the library?")
        if dialogs.confirm(self, f"{question}\n\n{names}", _("Remove")):
            for edition in editions:
                self._tabs.library.user_store.remove(edition)
            if wheel:
                remove(wheel)
            self._reload()

    def _edit_sources(self) -> None:
        if dialogs.show_modal(GuideSettings(self, self._settings)):
            self._settings.save()
            self._reload()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(event.mimeData().hasUrls())

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.import_paths(dialogs.local_files(event.mimeData()))
