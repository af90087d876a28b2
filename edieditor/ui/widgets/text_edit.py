"""A plain text editor with EDIFACT highlighting and segment numbers in its margin."""

import re
from collections.abc import Callable

from PySide6.QtCore import QEvent, QMimeData, QRect, Qt, Signal
from PySide6.QtGui import (
    QFont,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QSyntaxHighlighter,
    QTextCharFormat,
    QTextDocument,
)
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from edieditor.document.views.text_lines import units
from edieditor.syntax.notation import DEFAULT, Notation
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.field_edit import is_history_shortcut


class Highlighter(QSyntaxHighlighter):
    def __init__(self, document: QTextDocument) -> None:
        super().__init__(document)
        self._notation = DEFAULT
        self._pattern = self._compiled()
        self.restyle()

    def _compiled(self) -> re.Pattern[str]:
        separators = re.escape(self._notation.separators)
        release = re.escape(self._notation.release)
        released = f"|(?P<release>{release})." if release else ""
        return re.compile(
            rf"(?P<tag>^UNA|^[A-Z]{{3}}(?=[{separators}])){released}|(?P<separator>[{separators}]+)"
        )

    def set_notation(self, notation: Notation) -> None:
        if notation is not self._notation:
            self._notation = notation
            self._pattern = self._compiled()
            self.rehighlight()

    def restyle(self) -> None:
        self._formats = {name: QTextCharFormat() for name in ("tag", "separator", "release")}
        for name, form in self._formats.items():
            form.setForeground(theme.colour("muted" if name == "release" else name))
        self._formats["tag"].setFontWeight(QFont.Weight.Bold)
        self.rehighlight()

    def highlightBlock(self, text: str) -> None:
        for match in self._pattern.finditer(text, 0, 2000):
            name = match.lastgroup or "separator"
            self.setFormat(units(text[: match.start()]), len(match[name]), self._formats[name])


class _Margin(QWidget):
    def __init__(self, edit: "TextEdit") -> None:
        super().__init__(edit)
        self._edit = edit

    def paintEvent(self, event: QPaintEvent) -> None:
        edit = self._edit
        block = edit.firstVisibleBlock()
        with QPainter(self) as painter:
            painter.setPen(theme.colour("muted"))
            while block.isValid():
                area = edit.blockBoundingGeometry(block).translated(edit.contentOffset()).toRect()
                if area.top() > event.rect().bottom():
                    break
                number, severity = edit.margin_at(block.position())
                line = QRect(0, area.top(), self.width() - 4, edit.fontMetrics().height())
                painter.drawText(line, Qt.AlignmentFlag.AlignRight, number)
                if severity:
                    theme.icon(severity).paint(painter, QRect(2, line.center().y() - 5, 12, 12))
                block = block.next()


class TextEdit(QPlainTextEdit):
    jumped = Signal(bool)
    """To the end of the file if true, otherwise to its start."""
    restyled = Signal()
    resized = Signal()

    def __init__(self, margin_at: Callable[[int], tuple[str, str]]) -> None:
        super().__init__()
        self.margin_at = margin_at
        self.whole_selection: Callable[[], str | None] = lambda: None
        """The selected text, if it goes on beyond what the editor holds."""
        self.is_selecting_to_edge = False
        self._margin = _Margin(self)
        self.highlighter = Highlighter(self.document())
        self.setFont(theme.fixed_font())
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setUndoRedoEnabled(False)
        self.setTabChangesFocus(True)
        self.updateRequest.connect(lambda _area, _scrolled: self._margin.update())

    def raw_text(self) -> str:
        """`toPlainText` would turn no-break spaces into spaces."""
        return self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")

    def set_margin_digits(self, digits: int) -> None:
        width = 22 + self.fontMetrics().horizontalAdvance("9" * digits)
        if width != self.viewportMargins().left():
            self.setViewportMargins(width, 0, 0, 0)
            self._place_margin()

    def _place_margin(self) -> None:
        area = self.contentsRect()
        self._margin.setGeometry(
            area.left(), area.top(), self.viewportMargins().left(), self.viewport().height()
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_margin()
        self.resized.emit()

    def event(self, event: QEvent) -> bool:
        if is_history_shortcut(event):
            event.ignore()
            return False
        if event.type() == QEvent.Type.PaletteChange:
            self.restyled.emit()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence.StandardKey
        if event.matches(keys.MoveToStartOfDocument) or event.matches(keys.MoveToEndOfDocument):
            self.jumped.emit(event.matches(keys.MoveToEndOfDocument))
            return
        to_edge = (keys.SelectStartOfDocument, keys.SelectEndOfDocument)
        self.is_selecting_to_edge = any(map(event.matches, to_edge))
        super().keyPressEvent(event)
        self.is_selecting_to_edge = False

    def createMimeDataFromSelection(self) -> QMimeData:
        text = self.whole_selection()
        if text is None:
            return super().createMimeDataFromSelection()
        data = QMimeData()
        data.setText(text)
        return data

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        """A dropped file is for the window to open."""
        return source.hasText() and not source.hasUrls()
