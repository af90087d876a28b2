"""Colours and icons that read well on both light and dark palettes."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette, QPixmap
from PySide6.QtWidgets import QApplication

from edieditor.locations import resource

Role = QPalette.ColorRole

FONT_STEPS = range(-3, 13)

_COLOURS = {
    "error": ("#b3261e", "#ff9088"),
    "warning": ("#8a5a00", "#f5bd4f"),
    "info": ("#1a5fb4", "#8ab8f8"),
    "ok": ("#1b6e2d", "#7fd18b"),
    "hit": ("#ffd83d", "#a8860f"),
    "line": ("#d9dce0", "#45484d"),
    "muted": ("#5f6368", "#a8adb3"),
    "tag": ("#174ea6", "#8ab8f8"),
    "separator": ("#a0359b", "#dd9bdc"),
}
_PALETTES = {
    Role.Window: ("#f5f6f8", "#2b2d30"),
    Role.Button: ("#fbfbfc", "#3a3d41"),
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
    light, dark = _COLOURS[name]
    chosen = QColor(dark if is_dark() else light)
    chosen.setAlpha(alpha)
    return chosen


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(resource("icons", f"{name}.svg")))


def line_icon(name: str) -> QIcon:
    """An icon in the colour of the text."""
    return QIcon(line_drawing(name, QApplication.palette().color(Role.WindowText)))


def line_drawing(name: str, ink: QColor) -> QPixmap:
    """A drawing from `resources/icons/tools`, in that colour."""
    drawing = resource("icons", "tools", f"{name}.svg").read_bytes()
    picture = QPixmap()
    picture.loadFromData(drawing.replace(b"currentColor", ink.name().encode()))
    return picture


def fixed_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setFamilies(["Consolas", "Menlo", "DejaVu Sans Mono", font.family()])
    font.setPointSizeF(QApplication.font().pointSizeF())
    return font


@cache
def _system_font() -> QFont:
    return QApplication.font()


def apply(theme: str, font_steps: int = 0) -> None:
    """`light` or `dark`. Anything else follows the system."""
    font = QFont(_system_font())
    font.setPointSizeF(font.pointSizeF() + (font_steps if font_steps in FONT_STEPS else 0))
    if font != QApplication.font():
        QApplication.setFont(font)
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    QApplication.styleHints().setColorScheme(schemes.get(theme, Qt.ColorScheme.Unknown))
    QApplication.setPalette(QPalette())
    # Without a choice the system's own colours stay, which may be those for high contrast.
    if theme in schemes:
        QApplication.setPalette(_palette(theme == "dark"))
    # Fusion draws a check box's frame darker than the window, which a dark one would swallow.
    boxes = QPalette()
    boxes.setColor(Role.Window, QColor("#c8c8c8"))
    for kind in ("QCheckBox", "QRadioButton"):
        QApplication.setPalette(boxes, kind)  # type: ignore[arg-type]


def _palette(dark: bool) -> QPalette:
    colours = {role: QColor(pair[1] if dark else pair[0]) for role, pair in _PALETTES.items()}
    palette = QPalette(colours[Role.Button], colours[Role.Window])
    for role, chosen in colours.items():
        palette.setColor(role, chosen)
    for role in (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText):
        palette.setColor(role, QColor("#e6e7e9" if dark else "#1b1b1b"))
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#86898d"))
    return palette
