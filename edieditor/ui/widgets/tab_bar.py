"""Flat tabs, with a line under the current one."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar, QToolButton

from edieditor.i18n import _
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import named


class TabBar(QTabBar):
    """It paints itself, since a style sheet would keep its pages from changing their colours."""

    def __init__(self, name: str, *, is_closable: bool = False) -> None:
        super().__init__(drawBase=False, expanding=False)
        self._is_closable = is_closable
        self.setAccessibleName(name)

    def tabInserted(self, index: int) -> None:
        if self._is_closable:
            button = named(QToolButton(autoRaise=True), _("Close"))
            button.setIcon(theme.icon("close"))
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.setFixedSize(20, 20)
            button.clicked.connect(lambda: self.tabCloseRequested.emit(self.tabAt(button.pos())))
            self.setTabButton(index, QTabBar.ButtonPosition.RightSide, button)

    def paintEvent(self, event: QPaintEvent) -> None:
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextHideMnemonic
        with QPainter(self) as painter:
            for index in range(self.count()):
                area, is_current = self.tabRect(index), index == self.currentIndex()
                if is_current:
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(self.palette().base())
                    painter.drawRect(area)
                    height = 4 if self.hasFocus() else 2
                    line = QRect(area.left(), area.bottom() - height + 1, area.width(), height)
                    painter.setBrush(self.palette().highlight())
                    painter.drawRect(line)
                painter.setPen(
                    self.palette().text().color() if is_current else theme.colour("muted")
                )
                text_area = area.adjusted(0, 0, -24, 0) if self._is_closable else area
                painter.drawText(text_area, flags, self.tabText(index))
