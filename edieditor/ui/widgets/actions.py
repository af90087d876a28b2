"""How an action is declared, and the menus as lists of action ids."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from edieditor.i18n import N_

Keys = QKeySequence.StandardKey


class Action(NamedTuple):
    id: str
    text: str
    run: Callable[[], object] | None = None
    shortcuts: tuple[str | Keys, ...] = ()
    is_enabled: Callable[[], object] = lambda: True
    is_checked: Callable[[], bool] | None = None
    fill: Callable[[QMenu], None] | None = None
    """Makes it a submenu, which is filled each time it opens."""


# Each inner list is a group, and a line parts the groups.
MENUS = {
    N_("&File"): [
        ["new", "open", "open-folder", "open-clipboard", "recent", "templates", "examples"],
        ["save", "save-as", "save-corrected", "report", "print"],
        ["guides", "partners"],
        ["close", "quit"],
    ],
    N_("&Edit"): [
        ["undo", "redo"],
        ["cut", "copy", "copy-value", "paste", "duplicate", "delete"],
        ["move-up", "move-down"],
        ["find", "find-next", "find-previous", "replace", "go-to"],
    ],
    N_("&Message"): [
        ["insert", "add-message"],
        ["next-finding", "previous-finding", "fix", "fix-all"],
        ["find-original", "assess", "history", "answer", "compare"],
        ["reply", "test-copy", "anonymise", "break", "mutate", "scenario"],
        ["changes", "migrate"],
        ["recalculate", "keep-amounts", "keep-counters", "layout"],
    ],
    N_("&View"): [
        ["next-pane", "previous-pane", "next-tab", "previous-tab"],
        ["unfold", "fold"],
        ["overview", "enlarge", "use-case", "table"],
        ["larger", "smaller", "usual-font", "language", "theme"],
    ],
    N_("&Help"): [["quick-start", "manual", "palette", "look-up", "shortcuts", "log", "about"]],
}
TOOL_BAR = [["new", "open", "open-folder", "save"], ["undo", "redo"], ["insert"], ["guides"]]
TREE_MENU = [
    ["copy-value", "history"],
    ["insert"],
    ["cut", "copy", "paste", "duplicate", "delete"],
    ["move-up", "move-down"],
    ["break", "look-up"],
]
WELCOME = ["open", "open-folder", "open-clipboard", "new", "guides", "quick-start"]
