"""The menu entries and buttons for folders, answers, comparisons and reports."""

from functools import cached_property
from typing import TYPE_CHECKING

from edieditor.i18n import _
from edieditor.ui.clearing.request_watch import RequestWatch
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.actions import Action

if TYPE_CHECKING:
    from edieditor.ui.clearing.tools import ClearingTools


class ClearingActions(EditorActions):
    """Each action goes through a lambda, so that the tools are loaded on their first use."""

    def __init__(self, tabs: Tabs) -> None:
        super().__init__(tabs)
        RequestWatch(tabs, lambda *wanted: self._tools.requests.match(*wanted))
        tabs.editor_added.connect(self._adopt)
        tabs.folder_wanted.connect(lambda path: self._tools.pairing.open_folder(path))

    @cached_property
    def _tools(self) -> "ClearingTools":
        from edieditor.ui.clearing.tools import ClearingTools  # It would add 80 ms to the start.

        return ClearingTools(self._tabs)

    def declare(self) -> list[Action]:
        is_open = self._has_editor
        return [
            Action(
                "open-folder",
                _("Open &folder…"),
                lambda: self._tools.open_folder(),
                ("Ctrl+Shift+O",),
            ),
            Action(
                "partners", _("Market &partners and folders…"), lambda: self._tools.edit_partners()
            ),
            Action(
                "report",
                _("Repor&t"),
                fill=lambda menu: self._tools.list_reports(menu),
                is_enabled=is_open,
            ),
            Action(
                "print",
                _("Save the overview as PDF…"),
                lambda: self._tools.save_overview(),
                ("Ctrl+P",),
                is_open,
            ),
            Action(
                "compare",
                _("&Compare with"),
                fill=lambda menu: self._tools.list_comparisons(menu),
                is_enabled=is_open,
            ),
            Action(
                "answer",
                _("&Write CONTRL or APERAK"),
                fill=lambda menu: self._tools.list_answers(menu),
                is_enabled=is_open,
            ),
            Action(
                "find-original",
                _("Show the &original"),
                lambda: self._tools.pairing.search(self._editor),
                ("Ctrl+R",),
                is_open,
            ),
            Action(
                "assess",
                _("Check against the files at hand"),
                lambda: self._tools.pairing.judging.assess(),
                ("Ctrl+Shift+B",),
                lambda: is_open() or getattr(self._tabs.currentWidget(), "listed_folder", None),
            ),
            Action(
                "history",
                _("Location history"),
                lambda: self._tools.pairing.locations.open_selected(),
                ("Ctrl+L",),
            ),
            Action(
                "save-corrected",
                _("Save corrected copy"),
                lambda: self._tools.save_corrected(),
                ("Ctrl+Shift+R",),
                is_open,
            ),
        ]

    def _adopt(self, editor: Editor) -> None:
        for signal in (editor.overview.location_wanted, editor.presenter.asked_history):
            signal.connect(lambda location: self._tools.pairing.locations.open(location))
        editor.overview.offer_history()
        editor.copy_wanted.connect(lambda: self._tools.save_corrected())
        editor.mail_wanted.connect(lambda: self._tools.copy_mail())
        editor.overview.browser.ground_chosen.connect(editor.why_wanted)
        editor.why_wanted.connect(lambda ground: self._tools.why(editor, ground))
        editor.details.pdf.clicked.connect(
            lambda: dialogs.guarded(editor, self._tools.save_overview)
        )
        bar = editor.answer_bar
        bar.search_chosen.connect(lambda: self._tools.pairing.search(editor))
        bar.file_chosen.connect(lambda: self._tools.pairing.choose_file(editor))
        bar.folder_chosen.connect(lambda: self._tools.pairing.choose_folder(editor))
