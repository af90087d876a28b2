"""The menu entries that make and move messages for tests.

What they do is loaded when one is first chosen. That spares each start 25 ms.
"""

from functools import cached_property
from typing import TYPE_CHECKING

from edieditor.i18n import _
from edieditor.settings import Settings
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets.actions import Action, Keys

if TYPE_CHECKING:
    from edieditor.ui.crafting.commands import CraftingCommands
    from edieditor.ui.crafting.migrating import MigrationCommands


class CraftingActions(EditorActions):
    def __init__(self, tabs: Tabs, settings: Settings) -> None:
        super().__init__(tabs)
        self._settings = settings
        tabs.editor_added.connect(self._adopt)

    @cached_property
    def _do(self) -> "CraftingCommands":
        from edieditor.ui.crafting.commands import CraftingCommands

        return CraftingCommands(self._tabs, self._settings)

    @cached_property
    def _move(self) -> "MigrationCommands":
        from edieditor.ui.crafting.migrating import MigrationCommands

        return MigrationCommands(self._tabs)

    def declare(self) -> list[Action]:
        is_open = self._has_editor
        return [
            Action("new", _("&New…"), lambda: self._do.new(), (Keys.New,)),
            Action("templates", _("Te&mplates"), fill=lambda menu: self._do.list_templates(menu)),
            Action(
                "reply",
                _("Write the business &reply…"),
                lambda: self._do.reply(),
                ("Ctrl+B",),
                is_open,
            ),
            Action(
                "test-copy", _("&Test copy…"), lambda: self._do.test_copy(), ("Ctrl+T",), is_open
            ),
            Action(
                "anonymise", _("Anonymi&se"), fill=lambda menu: self._do.list_anonymisable(menu)
            ),
            Action(
                "break",
                _("&Break this field"),
                fill=lambda menu: self._do.offer_breaks(menu),
                is_enabled=is_open,
            ),
            Action("mutate", _("Write &mutants…"), lambda: self._do.mutate(), (), is_open),
            Action(
                "migrate",
                _("Move to another &version"),
                fill=lambda menu: self._move.list_movable(menu),
            ),
        ]

    def _adopt(self, editor: Editor) -> None:
        editor.banner.fill_chosen.connect(lambda: self._do.fill(editor))
