"""The actions of the View and Help menus."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from edieditor import __version__
from edieditor.i18n import LANGUAGES, _
from edieditor.locations import home
from edieditor.ui.editor.actions import EditorActions
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.manual import Manual, QuickStart
from edieditor.ui.widgets import dialogs, theme
from edieditor.ui.widgets.actions import Action
from edieditor.ui.widgets.log_dialog import LogDialog


class ViewActions(EditorActions):
    def __init__(
        self, tabs: Tabs, rebuild: Callable[[], None], all_actions: Callable[[], Iterable[QAction]]
    ) -> None:
        super().__init__(tabs)
        self._rebuild, self._all = rebuild, all_actions

    def declare(self) -> list[Action]:
        is_open, tabs = self._has_editor, self._tabs
        return [
            Action(
                "next-pane",
                _("&Next pane"),
                lambda: self._editor.focus_next_pane(1),
                ("F6",),
                is_open,
            ),
            Action(
                "previous-pane",
                _("&Previous pane"),
                lambda: self._editor.focus_next_pane(-1),
                ("Shift+F6",),
                is_open,
            ),
            Action(
                "next-tab",
                _("Next file"),
                partial(self._turn, 1),
                ("Ctrl+Tab", "Ctrl+PgDown"),
                tabs.count,
            ),
            Action(
                "previous-tab",
                _("Previous file"),
                partial(self._turn, -1),
                ("Ctrl+Shift+Tab", "Ctrl+PgUp"),
                tabs.count,
            ),
            Action(
                "unfold",
                _("&Unfold groups"),
                lambda: self._editor.tree.fold_all(is_open=True),
                ("Ctrl+E",),
                is_open,
            ),
            Action(
                "fold",
                _("&Fold groups"),
                lambda: self._editor.tree.fold_all(is_open=False),
                ("Ctrl+Shift+E",),
                is_open,
            ),
            Action(
                "use-case",
                _("&Rules of the use case"),
                lambda: self._editor.header.use_case.toggle(),
                ("F7",),
                is_open,
            ),
            Action(
                "table",
                _("&Table and chart"),
                lambda: self._editor.header.table.toggle(),
                ("F9",),
                is_open,
            ),
            Action(
                "overview",
                _("&Overview or form"),
                lambda: self._editor.details.toggle(),
                ("F4",),
                is_open,
            ),
            Action(
                "enlarge",
                _("Overview in the &whole window"),
                lambda: self._editor.details.enlarge.toggle(),
                ("Shift+F4",),
                is_open,
            ),
            Action(
                "larger", _("Lar&ger font"), partial(self._resize_font, 1), ("Ctrl++", "Ctrl+=")
            ),
            Action("smaller", _("&Smaller font"), partial(self._resize_font, -1), ("Ctrl+-",)),
            Action("usual-font", _("Usual font size"), partial(self._resize_font, 0), ("Ctrl+0",)),
            Action("language", "Sprache / &Language", fill=self._languages),
            Action("theme", _("&Colours"), fill=self._themes),
            Action("quick-start", _("&Quick start"), lambda: QuickStart(tabs).show()),
            Action("manual", _("&Manual (German)"), lambda: Manual(tabs).present(), ("Shift+F1",)),
            Action("shortcuts", _("&Keyboard shortcuts"), self._shortcuts),
            Action("log", _("&Log for a fault report"), lambda: LogDialog(tabs).show()),
            Action("about", _("&About edieditor"), self._about),
        ]

    def _turn(self, direction: int) -> None:
        self._tabs.setCurrentIndex((self._tabs.currentIndex() + direction) % self._tabs.count())

    def _languages(self, menu: QMenu) -> None:
        choices = {"": _("As the system"), **LANGUAGES}
        _choices(menu, choices, self._settings.language, self._switch_language)

    def _themes(self, menu: QMenu) -> None:
        choices = {"": _("As the system"), "light": _("Light"), "dark": _("Dark")}
        _choices(menu, choices, self._settings.theme, self._switch_theme)

    def _switch_theme(self, name: str) -> None:
        self._settings.theme = name
        theme.apply(name, self._settings.font_steps)

    def _switch_language(self, code: str) -> None:
        self._settings.language = code
        self._rebuild()

    def _resize_font(self, direction: int) -> None:
        steps = self._settings.font_steps + direction if direction else 0
        if steps in theme.FONT_STEPS or not direction:
            self._settings.font_steps = steps
            theme.apply(self._settings.theme, steps)
            self._rebuild()

    def _shortcuts(self) -> None:
        native = QKeySequence.SequenceFormat.NativeText
        lines = [
            f"{a.iconText()}: {a.shortcut().toString(native)}" for a in self._all() if a.shortcuts()
        ]
        lines.append(_("From the tree to the form: Enter"))
        lines.append(_("Open a list of codes: Alt+Down"))
        dialogs.tell(self._tabs, "\n".join(lines), is_problem=False)

    def _about(self) -> None:
        text = _(
            "An editor for the EDIFACT messages of the German energy market. The rights to the "
            "guides lie with BDEW / EDI@Energy. Built with Qt (PySide6, LGPL) and pydifact."
        )
        text += "\n\n" + _(
            "The current guides were extracted from BDEW's documents by the mako project, and "
            "come with its package makotest (MIT or Apache-2.0)."
        )
        text += "\n\n" + _(
            "In a packaged build, THIRD-PARTY-NOTICES.txt has the licences of all its parts."
        )
        folder = _("Settings are in {folder}").format(folder=home())
        dialogs.tell(self._tabs, f"edieditor {__version__}\n\n{text}\n\n{folder}", is_problem=False)


def _choices(
    menu: QMenu, choices: dict[str, str], current: str, choose: Callable[[str], None]
) -> None:
    group = QActionGroup(menu)
    for value, text in choices.items():
        action = menu.addAction(text, partial(choose, value))
        action.setCheckable(True)
        action.setChecked(value == current)
        group.addAction(action)
