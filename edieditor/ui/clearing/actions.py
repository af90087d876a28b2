"""The menu entries and buttons for folders, answers, comparisons and reports.

What they do is loaded when one is first chosen. That spares each start 40 ms.
"""

from functools import cached_property
from typing import TYPE_CHECKING

from edieditor.i18n import _
from edieditor.settings import Settings
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.actions import Action

if TYPE_CHECKING:
    from edieditor.ui.clearing.commands import ClearingCommands
    from edieditor.ui.clearing.pairing import Pairing


class ClearingActions(EditorActions):
    def __init__(self, tabs: Tabs, settings: Settings) -> None:
        super().__init__(tabs)
        self._settings = settings
        tabs.editor_added.connect(self._adopt)
        tabs.folder_wanted.connect(lambda path: self._pairing.open_folder(path))

    @cached_property
    def _do(self) -> "ClearingCommands":
        from edieditor.ui.clearing.commands import ClearingCommands

        return ClearingCommands(self._tabs, self._settings)

    @cached_property
    def _pairing(self) -> "Pairing":
        from edieditor.ui.clearing.pairing import Pairing

        return Pairing(self._tabs, self._settings)

    def declare(self) -> list[Action]:
        is_open = self._has_editor
        return [
            Action(
                "open-folder", _("Open &folder…"), lambda: self._do.open_folder(), ("Ctrl+Shift+O",)
            ),
            Action(
                "partners", _("Market &partners and folders…"), lambda: self._do.edit_partners()
            ),
            Action(
                "report",
                _("Repor&t"),
                fill=lambda menu: self._do.list_reports(menu),
                is_enabled=is_open,
            ),
            Action(
                "print",
                _("Save the overview as PDF…"),
                lambda: self._do.save_overview(),
                ("Ctrl+P",),
                is_open,
            ),
            Action(
                "compare",
                _("&Compare with"),
                fill=lambda menu: self._do.list_comparisons(menu),
                is_enabled=is_open,
            ),
            Action(
                "answer",
                _("&Write CONTRL or APERAK"),
                fill=lambda menu: self._do.list_answers(menu),
                is_enabled=is_open,
            ),
            Action(
                "find-original",
                _("Show the &original"),
                lambda: self._pairing.search(self._editor),
                ("Ctrl+R",),
                is_open,
            ),
            Action(
                "save-corrected",
                _("Save corrected copy"),
                lambda: self._do.save_corrected(),
                ("Ctrl+Shift+R",),
                is_open,
            ),
        ]

    def _adopt(self, editor: Editor) -> None:
        editor.copy_wanted.connect(lambda: self._do.save_corrected())
        editor.mail_wanted.connect(lambda: self._do.copy_mail())
        editor.overview.browser.ground_chosen.connect(lambda ground: self._do.why(editor, ground))
        editor.why_wanted.connect(lambda ground: self._do.why(editor, ground))
        editor.details.pdf.clicked.connect(lambda: dialogs.guarded(editor, self._do.save_overview))
        editor.answer_bar.search_chosen.connect(lambda: self._pairing.search(editor))
        editor.answer_bar.file_chosen.connect(lambda: self._pairing.choose_file(editor))
        editor.answer_bar.folder_chosen.connect(lambda: self._pairing.choose_folder(editor))
