"""Colours and icons that read well on both light and dark palettes."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from edieditor.locations import resource

Role = QPalette.ColorRole

_COLOURS = {
    "error": ("#b3261e", "#ff9088"),
    "warning": ("#8a5a00", "#f5bd4f"),
    "info": ("#1a5fb4", "#8ab8f8"),
    "muted": ("#5f6368", "#a8adb3"),
    "tag": ("#174ea6", "#8ab8f8"),
    "separator": ("#a0359b", "#dd9bdc"),
}
_PALETTES = {
    Role.Window: ("#f0f0f0", "#2b2d30"),
    Role.Button: ("#f0f0f0", "#3a3d41"),
    Role.Base: ("#ffffff", "#1e1f22"),
    Role.AlternateBase: ("#f6f7f8", "#26282b"),
    Role.ToolTipBase: ("#ffffe8", "#3a3d41"),
    Role.Highlight: ("#2f6fc4", "#2f62a8"),
    Role.HighlightedText: ("#ffffff", "#ffffff"),
    Role.Link: ("#1a5fb4", "#8ab8f8"),
    Role.PlaceholderText: ("#70757a", "#93989e"),
}


def is_dark() -> bool:
    return QApplication.palette().color(Role.Window).lightness() < 128


def colour(name: str, alpha: int = 255) -> QColor:
    chosen = QColor(_COLOURS[name][is_dark()])
    chosen.setAlpha(alpha)
    return chosen


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(resource("icons", f"{name}.svg")))


def fixed_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setFamilies(["Consolas", "Menlo", "DejaVu Sans Mono", font.family()])
    font.setPointSizeF(QApplication.font().pointSizeF())
    return font


def apply(theme: str) -> None:
    """`light` or `dark`. Anything else follows the system."""
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    QApplication.styleHints().setColorScheme(schemes.get(theme, Qt.ColorScheme.Unknown))
    QApplication.setPalette(QPalette())
    if theme in schemes and is_dark() != (theme == "dark"):
        # Not every desktop lets Qt switch the scheme.
        QApplication.setPalette(_palette(theme == "dark"))
    # Fusion draws a check box's frame darker than the window, which a dark one would swallow.
    boxes = QPalette()
    boxes.setColor(Role.Window, QColor("#c8c8c8"))
    QApplication.setPalette(boxes, "QCheckBox")  # type: ignore[arg-type]


def _palette(dark: bool) -> QPalette:
    palette = QPalette(QColor(_PALETTES[Role.Button][dark]), QColor(_PALETTES[Role.Window][dark]))
    for role, pair in _PALETTES.items():
        palette.setColor(role, QColor(pair[dark]))
    for role in (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText):
        palette.setColor(role, QColor("#e6e7e9" if dark else "#1b1b1b"))
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#86898d"))
    return palette
