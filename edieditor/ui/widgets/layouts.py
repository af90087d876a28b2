"""Rows, columns and splitters, each written as the list of what it holds."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)


class _Growing(NamedTuple):
    content: QWidget | QLayout | None
    share: int


Part = QWidget | QLayout | _Growing
Margins = tuple[int, int, int, int]
"""Left, top, right and bottom."""

NO_MARGINS = 0, 0, 0, 0
STRETCH = _Growing(None, 1)
"""Empty space that takes the spare room."""


def grow(content: QWidget | QLayout, share: int = 1) -> _Growing:
    """It takes the spare room, or its share of it."""
    return _Growing(content, share)


def hbox(*parts: Part, margins: Margins | None = None, spacing: int | None = None) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margins, spacing)


def vbox(*parts: Part, margins: Margins | None = None, spacing: int | None = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margins, spacing)


def _filled(
    box: QBoxLayout, parts: Sequence[Part], margins: Margins | None, spacing: int | None
) -> QBoxLayout:
    """Where no margins or spacing are given, the style decides."""
    if margins is not None:
        box.setContentsMargins(*margins)
    if spacing is not None:
        box.setSpacing(spacing)
    for part in parts:
        content, share = part if isinstance(part, _Growing) else (part, 0)
        if content is None:
            box.addStretch(share)
        elif isinstance(content, QLayout):
            box.addLayout(content, share)
        else:
            box.addWidget(content, share)
    return box


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolled(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setWidget(content)
    return area


def split(
    first: QWidget,
    second: QWidget,
    percent: int,
    *,
    is_vertical: bool = False,
    can_hide: bool = False,
) -> QSplitter:
    """`first` begins with that share of the room. `can_hide` lets the user drag one shut."""
    direction = Qt.Orientation.Vertical if is_vertical else Qt.Orientation.Horizontal
    splitter = QSplitter(direction, childrenCollapsible=can_hide)
    splitter.addWidget(first)
    splitter.addWidget(second)
    # Sizes beyond any screen are scaled down in proportion.
    splitter.setSizes([percent * 100, (100 - percent) * 100])
    return splitter
