"""The line in which a value is typed."""

from PySide6.QtCore import QEvent, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QLineEdit

from edieditor.limits import SEGMENT_CHARACTERS
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import tooltip


def is_history_shortcut(event: QEvent) -> bool:
    """Undo and redo belong to the document, not to the widget that has the focus."""
    return (
        event.type() == QEvent.Type.ShortcutOverride
        and isinstance(event, QKeyEvent)
        and any(map(event.matches, (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)))
    )


class FieldEdit(QLineEdit):
    """Shows a code's meaning after the value, and is tinted by its finding."""

    focused = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.severity = self.meaning = ""
        self.setMaxLength(SEGMENT_CHARACTERS)
        self.setAcceptDrops(False)

    def show_value(self, value: str, meaning: str, severity: str) -> None:
        self.setToolTip(tooltip(meaning))
        if value != self.text():
            position = self.cursorPosition() if self.hasFocus() else 0
            self.setText(value)
            self.setCursorPosition(min(position, len(value)))
        self.meaning, self.severity = meaning, severity
        self.update()

    def event(self, event: QEvent) -> bool:
        if is_history_shortcut(event):
            event.ignore()
            return False
        return super().event(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            if self.severity:
                painter.fillRect(self.rect(), theme.colour(self.severity, 38))
                painter.setPen(QPen(theme.colour(self.severity), 1.5))
                painter.drawRect(self.rect().adjusted(1, 1, -1, -1))
            if self.meaning:
                metrics = self.fontMetrics()
                left = metrics.horizontalAdvance(self.text()) + 14
                room = QRect(left, 0, self.width() - left - 4, self.height())
                text = metrics.elidedText(self.meaning, Qt.TextElideMode.ElideRight, room.width())
                painter.setPen(theme.colour("muted"))
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, text)
