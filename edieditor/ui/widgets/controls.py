"""Qt's buttons, boxes and lists, set up as the window uses them."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import QComboBox, QPushButton, QToolButton, QTreeWidget, QWidget

from edieditor.ui.widgets import dialogs, theme

Widget = TypeVar("Widget", bound=QWidget)


def named(widget: Widget, name: str) -> Widget:
    """A screen reader says that name."""
    widget.setAccessibleName(name)
    return widget


def push_button(text: str, run: Callable[[], object]) -> QPushButton:
    """The user is told if `run` cannot be done. In a dialog, Enter stays with the OK button."""
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: dialogs.guarded(button.window(), run))
    return button


def close_button(name: str) -> QToolButton:
    button = named(QToolButton(autoRaise=True), name)
    button.setText("✕")
    return button


def narrow_box(name: str = "", characters: int = 0) -> QComboBox:
    """A dropdown that asks for so many characters of width, however long its entries are."""
    box = named(QComboBox(minimumContentsLength=characters), name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def tree_list(name: str, titles: list[str]) -> QTreeWidget:
    tree = named(QTreeWidget(), name)
    tree.setHeaderLabels(titles)
    return tree


def outline_check_boxes(view: QWidget) -> None:
    """Fusion outlines a list's check boxes in a shade of the window, which a dark one hides."""
    if theme.is_dark():
        palette = view.palette()
        palette.setColor(QPalette.ColorRole.Window, theme.colour("muted"))
        view.setPalette(palette)


def digits_wide(widget: QWidget, count: int) -> int:
    """In pixels, so that a width follows the size of the font."""
    return count * widget.fontMetrics().horizontalAdvance("0")


def bold_font(font: QFont) -> QFont:
    bold = QFont(font)
    bold.setBold(True)
    return bold
