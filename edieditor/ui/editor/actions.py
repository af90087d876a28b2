"""What the actions of all features share."""

from edieditor.i18n import _
from edieditor.ui.background.waiting import wait_until
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs


class EditorActions:
    """A base for actions that are enabled only while there is an editor."""

    def __init__(self, tabs: Tabs) -> None:
        self._tabs, self._settings = tabs, tabs.settings

    @property
    def _editor(self) -> Editor:
        assert self._tabs.editor is not None
        return self._tabs.editor

    def _has_editor(self) -> bool:
        return self._tabs.editor is not None

    def _is_checked(self) -> bool:
        """Waits for the check of the current file to end. False if the user cancels."""
        presenter = self._editor.presenter
        if not presenter.analysis.is_pending:
            return True
        presenter.resume()
        text = _("Checking the file to its end…")
        return wait_until(self._tabs, text, lambda: not presenter.analysis.is_pending)
