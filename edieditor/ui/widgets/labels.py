"""Widgets and helpers that show text as text: a message's markup is never interpreted."""

import html
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QSizePolicy, QWidget

from edieditor.document.views.wording import severity_name
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import bold_font, named


def tooltip(*paragraphs: str) -> str:
    """Qt guesses whether a tooltip is HTML, so it always gets HTML, with the text escaped."""
    return "".join(
        f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" for text in paragraphs if text
    )


def menu_text(text: str) -> str:
    """For menus and tabs, where `&` would mark a shortcut."""
    return text.replace("&", "&&")


def at_most(count: int, texts: Sequence[str]) -> list[str]:
    """The first texts, and an ellipsis if there are more."""
    return [*texts[:count], "…"] if len(texts) > count else list(texts)


def search_line(hint: str) -> QLineEdit:
    return named(QLineEdit(placeholderText=hint, clearButtonEnabled=True), hint.rstrip("…"))


class Label(QLabel):
    def __init__(self, text: str = "", *, tone: str = "", wrap: bool = False, bold: bool = False):
        super().__init__()
        self._tone = ""
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setWordWrap(wrap)
        if wrap:
            # A long value without spaces must not widen the whole form.
            policy = self.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            self.setSizePolicy(policy)
        if bold:
            self.setFont(bold_font(self.font()))
        self.set_tone(tone)

    def set_tone(self, tone: str) -> None:
        had_tone, self._tone = bool(self._tone), tone
        if had_tone and not tone:
            self.setPalette(QPalette())
        elif tone and self.palette().color(QPalette.ColorRole.WindowText) != theme.colour(tone):
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, theme.colour(tone))
            self.setPalette(palette)

    def show_text(self, text: str) -> None:
        """Takes no room while it is empty."""
        self.setText(text)
        self.setHidden(not text)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.set_tone(self._tone)
        super().changeEvent(event)


class ElidedLabel(Label):
    """One line that gives way when room is short."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip:
            self.setToolTip(tooltip(self.text()))
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class Notice(QWidget):
    """An icon and a sentence in a severity's colour, since colour never stands alone."""

    def __init__(self, *, wrap: bool = True) -> None:
        super().__init__()
        self.severity = ""
        self._icon, self.label = QLabel(), Label(wrap=wrap)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.row.setSpacing(4)
        self.row.addWidget(
            self._icon, 0, Qt.AlignmentFlag.AlignTop if wrap else Qt.AlignmentFlag.AlignVCenter
        )
        self.row.addWidget(self.label, 1)
        self.hide()

    def show_text(self, severity: str, text: str) -> None:
        is_as_shown = text == self.label.text() and self.isHidden() == (not text)
        if is_as_shown and (severity == self.severity or not text):
            return
        if text and severity != self.severity:
            self._icon.setPixmap(
                theme.icon(severity).pixmap(QSize(14, 14), self.devicePixelRatio())
            )
            # What is right has no colour, and must not keep that of the fault before it.
            self._icon.setAccessibleName("" if severity == "ok" else severity_name(severity))
            self.label.set_tone("" if severity == "ok" else severity)
        self.severity = severity if text else ""
        self.label.setText(text)
        self.setHidden(not text)
