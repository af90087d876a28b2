"""The actions that lead to the guide manager, which is made when it is first needed."""

from typing import TYPE_CHECKING

from edieditor.errors import EdiEditorError
from edieditor.guides.store import EBD
from edieditor.i18n import _
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.panes.header import current_message
from edieditor.ui.widgets.actions import Action

if TYPE_CHECKING:
    from edieditor.ui.guides.manager import GuideManager


class GuideActions(EditorActions):
    def __init__(self, tabs: Tabs) -> None:
        super().__init__(tabs)
        self.manager: GuideManager | None = None
        tabs.editor_added.connect(self._adopt)

    def declare(self) -> list[Action]:
        return [
            Action("guides", _("&Guides…"), self._present, ("Ctrl+Shift+G",)),
            Action("look-up", _("Look &up in the guide"), self._look_up, ("F1",), self._has_guide),
            Action(
                "changes",
                _("What c&hanges for this message?"),
                self._show_changes,
                (),
                self._has_guide,
            ),
        ]

    def _adopt(self, editor: Editor) -> None:
        editor.banner.download_chosen.connect(self._download)
        editor.banner.import_chosen.connect(self._import)
        editor.trees_wanted.connect(self._get_trees)

    def _get_trees(self, is_download: bool) -> None:
        if is_download:
            self._present().download([(EBD, "")])
        else:
            self._present().choose_documents()

    def _present(self) -> "GuideManager":
        if self.manager is None:
            # With the importers and the download, it would add 80 ms to every start.
            from edieditor.ui.guides.manager import GuideManager

            self.manager = GuideManager(self._tabs)
        self.manager.present()
        return self.manager

    def discard_manager(self, *, is_leaving: bool) -> None:
        """A job that is under way keeps its manager, unless the program ends."""
        if self.manager and (is_leaving or not self.manager.runner.is_running):
            self.manager.runner.cancel()
            self.manager.hide()
            self.manager.deleteLater()
            self.manager = None

    def _has_guide(self) -> bool:
        message = current_message(self._editor.presenter) if self._has_editor() else None
        return bool(message and message.guide)

    def _look_up(self) -> None:
        presenter = self._editor.presenter
        message = current_message(presenter)
        if message and message.guide:
            node, index = presenter.selection.node, presenter.selection.index
            is_ghost = node.start == node.stop
            entry = node.entry if is_ghost else presenter.analysis.entry(index)
            self._present().look_up(message.guide, entry)

    def _show_changes(self) -> None:
        message = current_message(self._editor.presenter)
        if message and not message.has_guide:
            text = _(
                "There is no guide for {name} to compare with. Moving the message to another "
                "version lists what changes in it."
            )
            raise EdiEditorError(text.format(name=f"{message.type} {message.version}"))
        if message and self._is_checked():
            self._present().show_changes(message)

    def _download(self) -> None:
        analysis = self._editor.document.analysis
        named = [(m.type, m.version) for m in analysis.messages[:1]]
        day = next((message.day for message in analysis.messages), None)
        self._present().download(analysis.lacking_documents() or named, day)

    def _import(self) -> None:
        """Imports the open file if it is no EDIFACT, since it may be a guide. Else asks for one."""
        document = self._editor.document
        if document.path and not document.source.segment_count:
            self._present().import_paths([document.path])
        else:
            self._present().choose_documents()
