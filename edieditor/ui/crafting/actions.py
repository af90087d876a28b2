"""The menu entries that make and move messages for tests."""

from functools import cached_property
from typing import TYPE_CHECKING

from edieditor.i18n import _
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets import dialogs
from edieditor.ui.widgets.actions import Action, Keys

if TYPE_CHECKING:
    from edieditor.ui.crafting.tools import CraftingTools


class CraftingActions(EditorActions):
    """Each action goes through a lambda, so that the tools are loaded on their first use."""

    def __init__(self, tabs: Tabs) -> None:
        super().__init__(tabs)
        tabs.editor_added.connect(self._adopt)

    @cached_property
    def _tools(self) -> "CraftingTools":
        from edieditor.ui.crafting.tools import CraftingTools  # It would add 40 ms to the start.

        return CraftingTools(self._tabs)

    def declare(self) -> list[Action]:
        is_open = self._has_editor
        return [
            Action("new", _("&New…"), lambda: self._tools.new(), (Keys.New,)),
            Action("templates", _("Te&mplates"), fill=lambda m: self._tools.list_templates(m)),
            Action(
                "reply",
                _("Write the business &reply…"),
                lambda: self._tools.reply(),
                ("Ctrl+B",),
                is_open,
            ),
            Action(
                "test-copy", _("&Test copy…"), lambda: self._tools.test_copy(), ("Ctrl+T",), is_open
            ),
            Action("anonymise", _("Anonymi&se"), fill=lambda m: self._tools.list_anonymisable(m)),
            Action(
                "break",
                _("&Break this field"),
                fill=lambda menu: self._tools.offer_breaks(menu),
                is_enabled=is_open,
            ),
            Action("mutate", _("Write &mutants…"), lambda: self._tools.mutate(), (), is_open),
            Action("scenario", _("Write a scenario…"), lambda: self._tools.scenario()),
            Action(
                "migrate",
                _("Move to another &version"),
                fill=lambda menu: self._tools.migration.list_movable(menu),
            ),
        ]

    def _adopt(self, editor: Editor) -> None:
        editor.objection_wanted.connect(lambda: dialogs.guarded(editor, self._tools.object_to))
        editor.reply_wanted.connect(lambda: dialogs.guarded(editor, self._tools.reply))
        editor.banner.fill_chosen.connect(lambda: self._tools.fill(editor))
