"""Writes a page into a Qt text document. No HTML is involved, so a message's text stays text."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QFont,
    QFontMetrics,
    QImage,
    QPalette,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextImageFormat,
    QTextLength,
    QTextTable,
    QTextTableCellFormat,
    QTextTableFormat,
)
from PySide6.QtWidgets import QApplication

from edieditor.ui.widgets import theme

MARGIN = 10
"""Around the page, and inside a card."""
_LEAST_ROOM = 80

SectionKey = tuple[tuple[str, int], ...]
"""For a section and those around it: its label, and how many before it have the same one."""


class Style(NamedTuple):
    tone: str = ""
    """A colour of the theme. Without one, that of plain text."""
    is_bold: bool = False
    scale: float = 1.0


PLAIN, BOLD, MUTED = Style(), Style(is_bold=True), Style("muted")
CAPTION, BUTTON = Style("muted", scale=0.9), Style("info", scale=0.9)


class PageLink(NamedTuple):
    run: Callable[[], object]
    tips: tuple[str, ...] = ()
    copied: str = ""
    section: SectionKey | None = None
    """The section that a click folds or unfolds."""


class Backdrop(NamedTuple):
    """Painted behind the text, which cannot have round corners itself."""

    start: int
    ends: Sequence[int]
    """The lowest of these positions gives its lower edge."""
    shape: str
    """CARD, RULE or CELL."""
    tone: str = ""
    indent: int = 0


CARD, RULE, CELL = "card", "rule", "cell"


@dataclass(eq=False, repr=False)
class Page:
    document: QTextDocument
    links: list[PageLink] = field(default_factory=list)
    spans: list[range] = field(default_factory=list)
    """The positions of each link's text."""
    boxes: list[Backdrop] = field(default_factory=list)
    lines: list[tuple[Backdrop, Backdrop]] = field(default_factory=list)
    """Each joins two boxes of a diagram."""


class Writer:
    def __init__(self, font: QFont, width: int, pixel_ratio: float) -> None:
        document = QTextDocument(undoRedoEnabled=False, documentMargin=MARGIN, defaultFont=font)
        self.page, self.width, self.pixel_ratio = Page(document), width, pixel_ratio
        self.indent = 0
        """Of what is written next, in pixels. Inside a card it is at least the margin."""
        self._font = font
        self._formats: dict[Style, tuple[QTextCharFormat, QFontMetrics]] = {}
        self._icons: dict[str, QImage] = {}
        self._end = self._cursor = QTextCursor(document)
        self._is_block_free = True
        self._end.beginEditBlock()

    def finished(self) -> Page:
        self._end.endEditBlock()
        return self.page

    @property
    def position(self) -> int:
        return self._cursor.position()

    @property
    def room(self) -> int:
        """The width that is left at the present indent."""
        return max(self.width - 2 * MARGIN - self.indent - self._right_margin, _LEAST_ROOM)

    @property
    def _right_margin(self) -> int:
        return MARGIN if self.indent else 0

    def _format(self, style: Style) -> tuple[QTextCharFormat, QFontMetrics]:
        if style not in self._formats:
            font, made = QFont(self._font), QTextCharFormat()
            font.setPointSizeF(font.pointSizeF() * style.scale)
            font.setBold(style.is_bold)
            made.setFont(font)
            plain = QApplication.palette().color(QPalette.ColorRole.Text)
            made.setForeground(theme.colour(style.tone) if style.tone else plain)
            self._formats[style] = made, QFontMetrics(font)
        return self._formats[style]

    def width_of(self, text: str, style: Style = PLAIN) -> int:
        return self._format(style)[1].horizontalAdvance(text)

    def shortened(self, text: str, width: int, style: Style = PLAIN) -> str:
        return self._format(style)[1].elidedText(text, Qt.TextElideMode.ElideRight, width)

    def paragraph(self, above: int = 0, *, is_right: bool = False) -> int:
        """Begins a paragraph, and returns its position."""
        made = QTextBlockFormat()
        made.setTopMargin(above)
        if is_right:
            made.setAlignment(Qt.AlignmentFlag.AlignRight)
        if self._cursor is self._end:
            made.setLeftMargin(self.indent)
            made.setRightMargin(self._right_margin)
        self._begin_block(made)
        return self.position

    def _begin_block(self, made: QTextBlockFormat) -> None:
        if self._is_block_free:
            self._cursor.setBlockFormat(made)
        else:
            self._cursor.insertBlock(made, QTextCharFormat())
        self._is_block_free = False

    def gap(self, height: int) -> int:
        """Leaves so many pixels free, and returns the position of the gap."""
        made = QTextBlockFormat()
        made.setLineHeight(height, QTextBlockFormat.LineHeightTypes.FixedHeight.value)
        self._begin_block(made)
        # Qt gives an empty paragraph next to a table no room, and no place of its own.
        self.text(" ", Style(scale=0.1))
        return self.position - 1

    def text(self, text: str, style: Style = PLAIN, link: PageLink | None = None) -> None:
        start = self.position
        self._cursor.insertText(text, self._linked(self._format(style)[0], link))
        self._note_link(link, start)

    def picture(self, image: QImage, link: PageLink) -> None:
        start, made = self.position, QTextImageFormat()
        made.setName(f"picture{start}")
        made.setWidth(image.deviceIndependentSize().width())
        made.setHeight(image.deviceIndependentSize().height())
        kind = QTextDocument.ResourceType.ImageResource
        self.page.document.addResource(kind, QUrl(made.name()), image)
        made.setVerticalAlignment(QTextCharFormat.VerticalAlignment.AlignMiddle)
        self._cursor.insertImage(self._linked(made, link).toImageFormat())
        self._note_link(link, start)

    def icon(self, name: str, link: PageLink) -> None:
        """Puts an icon after the text, as high as its capitals."""
        if name not in self._icons:
            side = round(self._format(PLAIN)[1].ascent() * self.pixel_ratio)
            drawing = theme.line_drawing(name, theme.colour("info"))
            self._icons[name] = drawing.toImage().scaledToHeight(
                side, Qt.TransformationMode.SmoothTransformation
            )
            self._icons[name].setDevicePixelRatio(self.pixel_ratio)
        self.text("\xa0\xa0")
        self.picture(self._icons[name], link)

    def _linked(self, plain: QTextCharFormat, link: PageLink | None) -> QTextCharFormat:
        if link is None:
            return plain
        made = QTextCharFormat(plain)
        made.setAnchor(True)
        made.setAnchorHref(str(len(self.page.links)))
        return made

    def _note_link(self, link: PageLink | None, start: int) -> None:
        if link:
            self.page.links.append(link)
            self.page.spans.append(range(start, self.position))

    def button(self, text: str, run: Callable[[], object]) -> None:
        if not self._cursor.atBlockStart():
            self.text("   ")
        self.text(text.replace(" ", "\xa0"), BUTTON, PageLink(run))

    @contextmanager
    def box(self, shape: str, tone: str = "") -> Iterator[None]:
        """What is written meanwhile stands on a card, or to the right of a rule."""
        is_card = shape == CARD
        if is_card:
            self.gap(7)
        start, outer, number = self.gap(6 if is_card else 1), self.indent, len(self.page.boxes)
        self.indent += MARGIN if is_card else MARGIN + 4
        yield
        self.indent = outer
        end = self.gap(8 if is_card else 1)
        self.page.boxes.insert(number, Backdrop(start, [end], shape, tone, outer))

    @contextmanager
    def table(self, rows: int, shares: Sequence[float], above: int = 0) -> Iterator[QTextTable]:
        """`shares` has each column's share of the width."""
        made, kinds = QTextTableFormat(), QTextLength.Type
        made.setBorder(0)
        made.setBorderCollapse(True)
        made.setCellSpacing(0)
        made.setCellPadding(0)
        made.setTopMargin(above)
        made.setLeftMargin(self.indent)
        made.setRightMargin(self._right_margin)
        made.setWidth(QTextLength(kinds.PercentageLength, 100))
        # Not quite all, or rounding would bring up a scroll bar.
        widths = [QTextLength(kinds.PercentageLength, 99.5 * share) for share in shares]
        made.setColumnWidthConstraints(widths)
        yield self._end.insertTable(rows, len(shares), made)
        self._end.setPosition(self.page.document.characterCount() - 1)
        self._cursor, self._is_block_free = self._end, True

    def enter(self, table: QTextTable, row: int, column: int, made: QTextTableCellFormat) -> None:
        """Goes on in that cell. Cells are filled in the order of reading, or links would move."""
        cell = table.cellAt(row, column)
        cell.setFormat(made)
        self._cursor, self._is_block_free = cell.firstCursorPosition(), True


def cell_format(
    top: int, right: int, bottom: int, left: int, *, is_ruled: bool = False, tone: str = ""
) -> QTextTableCellFormat:
    """The numbers are paddings. `is_ruled` draws a line below the cell."""
    made = QTextTableCellFormat()
    made.setTopPadding(top)
    made.setRightPadding(right)
    made.setBottomPadding(bottom)
    made.setLeftPadding(left)
    if is_ruled:
        made.setBottomBorder(1)
        made.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        made.setBottomBorderBrush(theme.colour("line"))
    if tone:
        made.setBackground(theme.colour(tone, 36))
    return made
