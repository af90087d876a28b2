"""Shows a page. Its links work by mouse and by keys, and each value can be copied."""

from bisect import bisect_right
from functools import partial

from PySide6.QtCore import QEvent, QPoint, Qt, QUrl, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtWidgets import QTextBrowser, QToolTip

from edieditor.i18n import _
from edieditor.ui.overview import boxes
from edieditor.ui.overview.writer import Page, PageLink, SectionKey
from edieditor.ui.widgets.labels import tooltip

Key = Qt.Key


class OverviewBrowser(QTextBrowser):
    fact_chosen = Signal(object)
    copy_chosen = Signal(str)
    original_chosen = Signal()
    ground_chosen = Signal(object)
    table_chosen = Signal()
    folding_chosen = Signal(object, bool)
    """A section, or None for all, and whether it is to be open."""
    resized = Signal()

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.page = Page(QTextDocument(self))
        self.setAccessibleName(_("Overview"))
        self.setTabChangesFocus(False)
        self.anchorClicked.connect(self._run)

    def show_page(self, page: Page, *, keeps_place: bool) -> None:
        old, link, bar = self.page, self._current_link, self.verticalScrollBar()
        scrolled = bar.value() if keeps_place else 0
        page.document.setParent(self)
        self.page = page
        self.setDocument(page.document)
        old.document.deleteLater()
        if keeps_place and link and link.section:
            self._select_heading(link.section)
        if scrolled:
            # Qt lays out a page bit by bit, and until then cannot scroll that far.
            page.document.documentLayout().documentSize()
        bar.setValue(scrolled)

    def loadResource(self, _kind: int, _name: QUrl | str) -> None:
        """Never a file. A page has its pictures with it."""

    def paintEvent(self, event: QPaintEvent) -> None:
        below = self.cursorForPosition(self.viewport().rect().bottomRight() + QPoint(0, 200))
        table = below.currentTable()
        with QPainter(self.viewport()) as painter:
            painter.translate(
                -self.horizontalScrollBar().value(), -self.verticalScrollBar().value()
            )
            boxes.paint(painter, self.page, table.lastPosition() if table else below.position())
        super().paintEvent(event)

    # The mouse

    def _run(self, url: QUrl) -> None:
        self.page.links[int(url.toString())].run()

    def _link_at(self, point: QPoint) -> PageLink | None:
        name = self.anchorAt(point)
        return self.page.links[int(name)] if name else None

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            link = self._link_at(event.pos())
            QToolTip.showText(event.globalPos(), tooltip(*link.tips) if link else "", self)
            return True
        if event.type() == QEvent.Type.Resize:
            self.resized.emit()
        return super().viewportEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.createStandardContextMenu()
        for action in menu.actions():
            if action.objectName() == "link-copy":
                menu.removeAction(action)
        is_by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        link = self._current_link if is_by_key else self._link_at(event.pos())
        if link and link.copied:
            copy = partial(self.copy_chosen.emit, link.copied)
            menu.insertAction(menu.actions()[0], menu.addAction(_("Copy v&alue"), copy))
        menu.addSeparator()
        menu.addAction(_("Unfold all") + "\t+", partial(self.folding_chosen.emit, None, True))
        menu.addAction(_("Fold all") + "\t-", partial(self.folding_chosen.emit, None, False))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())

    # The keys. The link that they are at is the selected text.

    @property
    def _current(self) -> int | None:
        cursor, spans = self.textCursor(), self.page.spans
        selected = range(cursor.selectionStart(), cursor.selectionEnd())
        number = bisect_right(spans, selected.start, key=lambda span: span.start) - 1
        return number if number >= 0 and spans[number] == selected else None

    @property
    def _current_link(self) -> PageLink | None:
        return None if self._current is None else self.page.links[self._current]

    def _cursor_on(self, number: int) -> QTextCursor:
        cursor, span = QTextCursor(self.page.document), self.page.spans[number]
        cursor.setPosition(span.stop)
        cursor.setPosition(span.start, QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _select_heading(self, section: SectionKey) -> None:
        for number, link in enumerate(self.page.links):
            if link.section == section:
                self.setTextCursor(self._cursor_on(number))

    def event(self, event: QEvent) -> bool:
        # Or the window would take the key, and copy the segments that are selected in the tree.
        is_copy = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy)
        is_offered = event.type() == QEvent.Type.ShortcutOverride
        if is_copy and is_offered and self.textCursor().hasSelection():
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, link = event.key(), self._current_link
        if link and link.copied and event.matches(QKeySequence.StandardKey.Copy):
            self.copy_chosen.emit(link.copied)
        elif event.text() in ("+", "-"):
            self.folding_chosen.emit(None, event.text() == "+")
        elif link and link.section and key in (Key.Key_Left, Key.Key_Right):
            self.folding_chosen.emit(link.section, key == Key.Key_Right)
        elif link and key in (Key.Key_Space, Key.Key_Return, Key.Key_Enter):
            link.run()
        elif (number := self._link_after(key)) is not None:
            self.setTextCursor(self._cursor_on(number))
        else:
            super().keyPressEvent(event)

    def _link_after(self, key: int) -> int | None:
        """Where an arrow key leads. Up and down pass the links on the same line."""
        step = {Key.Key_Up: -1, Key.Key_Left: -1, Key.Key_Down: 1, Key.Key_Right: 1}.get(Key(key))
        spans, current = self.page.spans, self._current
        if step is None:
            return None
        if current is None or not 0 <= self._middle_of(current) <= self.viewport().height():
            top = self.cursorForPosition(QPoint(0, 0)).position()
            first_in_view = bisect_right(spans, top, key=lambda span: span.stop)
            return first_in_view if first_in_view < len(spans) else None
        following = range(current + step, len(spans) if step > 0 else -1, step)
        if key in (Key.Key_Left, Key.Key_Right):
            return next(iter(following), None)
        here, least = self._middle_of(current), self.fontMetrics().height() // 2
        found = next((n for n in following if (self._middle_of(n) - here) * step > least), None)
        while (
            found and step < 0 and abs(self._middle_of(found - 1) - self._middle_of(found)) < least
        ):
            found -= 1
        return found

    def _middle_of(self, number: int) -> int:
        return self.cursorRect(self._cursor_on(number)).center().y()
