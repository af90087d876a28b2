"""The quick start, and the German manual with its search. Both stay open beside the work."""

import re
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import QPixmap, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import (
    QDialog,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QTextEdit,
    QWidget,
)

from edieditor.i18n import _, language
from edieditor.locations import resource
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import bold_font, named
from edieditor.ui.widgets.labels import Label, search_line
from edieditor.ui.widgets.layouts import NO_MARGINS, panel, split, vbox

_HEADING = re.compile(r"^(#{1,2}) (.*)\n", re.MULTILINE)
_MARGIN = 16


class QuickStart(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Quick start"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.page = named(QTextBrowser(), _("Quick start"))
        self.page.document().setDocumentMargin(14)
        self.page.setMarkdown(resource("help", f"quick-start.{language()}.md").read_text("utf-8"))
        self.setLayout(vbox(self.page))
        self.resize(720, 620)


class ManualSection(NamedTuple):
    chapter: Path
    title: str
    is_chapter: bool
    text: str
    """For the search."""


def _sections() -> list[ManualSection]:
    found = []
    for path in sorted(resource("manual").glob("*.md")):
        _before, *parts = _HEADING.split(path.read_text("utf-8"))
        for level, title, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            text = " ".join(re.sub(r"\]\([^)]*\)", "", f"{title} {body}").split())
            found.append(ManualSection(path, title, level == "#", text.casefold()))
    return found


class _ManualPage(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Pictures are as wide as the page."""
        picture = QPixmap(str(resource("manual", QUrl(name).path())))
        ratio = self.devicePixelRatio()
        room = int((self.width() - 4 * _MARGIN) * ratio)
        if picture.width() > room > 0:
            picture = picture.scaledToWidth(room, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._sections = self._shown = _sections()
        self.search = search_line(_("Search the manual…"))
        self.contents = named(QListWidget(), _("Content"))
        self.contents.setWordWrap(True)
        self.nothing = Label(tone="muted", wrap=True)
        self.page = named(_ManualPage(openLinks=False), _("Manual"))
        left = panel(vbox(self.search, self.nothing, self.contents, margins=NO_MARGINS))
        self.setLayout(vbox(split(left, self.page, 25, can_hide=True)))
        self.resize(parent.window().size() * 0.92)
        self.search.textChanged.connect(self._list)
        self.contents.currentRowChanged.connect(self._show)
        self.page.anchorClicked.connect(self._follow)

    def present(self) -> None:
        self.show()
        self._list()

    @property
    def _words(self) -> list[str]:
        return self.search.text().casefold().split()

    def _list(self) -> None:
        words = self._words

        def has_words(text: str) -> bool:
            return all(word in text for word in words)

        self._shown = [section for section in self._sections if has_words(section.text)]
        self._shown.sort(key=lambda section: not has_words(section.title.casefold()))
        with QSignalBlocker(self.contents):
            self.contents.clear()
        for section in self._shown:
            indent = "" if section.is_chapter or words else "   "
            item = QListWidgetItem(indent + section.title, self.contents)
            if section.is_chapter:
                item.setFont(bold_font(self.contents.font()))
        self.nothing.show_text("" if self._shown else _("The manual has nothing on this."))
        self.contents.setCurrentRow(0)

    def _follow(self, link: QUrl) -> None:
        self.search.clear()
        names = [section.chapter.name for section in self._shown]
        self.contents.setCurrentRow(names.index(link.path()))

    def _show(self, row: int) -> None:
        if row < 0:
            return
        section, document = self._shown[row], self.page.document()
        self.page.setMarkdown(section.chapter.read_text("utf-8"))
        document.setDocumentMargin(_MARGIN)
        _give_room(document)
        self._mark_words(document)
        blocks = map(document.findBlockByNumber, range(document.blockCount()))
        heading = next(
            b for b in blocks if b.blockFormat().headingLevel() and b.text() == section.title
        )
        top = document.documentLayout().blockBoundingRect(heading).top()
        self.page.verticalScrollBar().setValue(int(top) - _MARGIN)

    def _mark_words(self, document: QTextDocument) -> None:
        marks = []
        for word in (word for word in self._words if len(word) > 1):
            found = QTextCursor(document)
            while not (found := document.find(word, found)).isNull():
                marks.append(QTextEdit.ExtraSelection())
                marks[-1].cursor = found
                marks[-1].format.setBackground(theme.colour("warning", 80))
        self.page.setExtraSelections(marks)


def _give_room(document: QTextDocument) -> None:
    """Qt sets Markdown tightly."""
    for block in map(document.findBlockByNumber, range(document.blockCount())):
        shape, cursor = block.blockFormat(), QTextCursor(block)
        if not cursor.currentTable():
            shape.setTopMargin(_MARGIN * 1.5 if shape.headingLevel() == 2 else 0)
            shape.setBottomMargin(_MARGIN / 2)
            cursor.setBlockFormat(shape)
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            borders = table.format()
            borders.setCellPadding(4)
            borders.setBottomMargin(_MARGIN / 2)
            borders.setBorderCollapse(True)
            table.setFormat(borders)
