"""The EDIFACT text: an editable window onto the file, in step with tree and form."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPalette, QResizeEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QScrollBar, QTextEdit, QWidget

from edieditor.document.checking.findings import SEVERITY_OF_RANK
from edieditor.document.views.text_lines import Lines, units
from edieditor.document.views.tree import NodeKind
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.syntax.segment import spans
from edieditor.syntax.source import Change
from edieditor.ui.panes.presenter import Place, Presenter
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import named
from edieditor.ui.widgets.layouts import NO_MARGINS, hbox
from edieditor.ui.widgets.text_edit import TextEdit

_WINDOW = 240
_EDGE = 20
_AHEAD = 6


def _shared_length(one: str, other: str) -> int:
    lengths = range(1, min(len(one), len(other)) + 1)
    return bisect_left(lengths, True, key=lambda length: one[:length] != other[:length])


class TextPane(QWidget):
    refused = Signal(str)

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self._is_syncing = self._is_typing = False
        self.lines = Lines(presenter.document, 0, 0)
        self._offsets = [0]
        self._beyond = (False, False)
        """Whether the selection goes on to the start of the file, and to its end."""
        self.edit = TextEdit(self._margin_at)
        self.edit.whole_selection = self._whole_selection
        self.edit.selectionChanged.connect(self._on_selection)
        self.edit.setAccessibleName(_("EDIFACT text"))
        self.edit.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # The editor holds only a part of the file, so its scroll bar is replaced by this one.
        self.bar = named(QScrollBar(), _("Position in the file"))
        self.setLayout(hbox(self.edit, self.bar, margins=NO_MARGINS, spacing=0))
        self.setFocusProxy(self.edit)
        self._settle = QTimer(self, singleShot=True, interval=0)
        self._settle.timeout.connect(self._slide_window)

        self.edit.textChanged.connect(self._on_typed)
        self.edit.cursorPositionChanged.connect(self._on_cursor)
        self.edit.verticalScrollBar().valueChanged.connect(self._on_scrolled)
        self.edit.verticalScrollBar().rangeChanged.connect(self._update_bar)
        self.edit.resized.connect(self._update_bar)
        self.edit.jumped.connect(self._jump)
        self.edit.restyled.connect(self._restyle)
        self.bar.valueChanged.connect(self._on_bar)
        presenter.changed.connect(self._refresh)
        presenter.selected.connect(self._follow)
        presenter.searched.connect(self._decorate)
        self._show_window(0)

    @contextmanager
    def _syncing(self) -> Iterator[None]:
        before, self._is_syncing = self._is_syncing, True
        try:
            yield
        finally:
            self._is_syncing = before

    # The window

    def _show_window(self, start: int, stop: int | None = None) -> None:
        count = len(self._presenter.document.source)
        start = max(min(start, count - _WINDOW), 0) if stop is None else min(start, count)
        stop = min(max(stop or 0, start + _WINDOW), start + 2 * _WINDOW, count)
        self.lines = Lines(self._presenter.document, start, stop)
        shown = self.edit.raw_text()
        if self._is_typing:
            self.lines.keep_spacing(shown)
        self._offsets = self.lines.offsets()
        with self._syncing():
            self.edit.highlighter.set_notation(self._presenter.document.source.notation(start))
            self.edit.set_margin_digits(len(str(count)))
            self._replace(shown, self.lines.text())
            self._update_bar()
        self._decorate()

    def _replace(self, old: str, new: str) -> None:
        """Replaces only the part that differs, so that the cursor and the scrolling stay."""
        if old == new:
            return
        head = _shared_length(old, new)
        tail = _shared_length(old[head:][::-1], new[head:][::-1])
        cursor = self._cursor(units(old[:head]), units(old[: len(old) - tail]))
        cursor.insertText(new[head : len(new) - tail])

    def _cursor(self, start: int, stop: int) -> QTextCursor:
        cursor, last = QTextCursor(self.edit.document()), self.edit.document().characterCount() - 1
        cursor.setPosition(min(start, last))
        cursor.setPosition(min(stop, last), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _locate(self, position: int) -> tuple[int, int]:
        """The piece at a position of the editor, and the offset within it."""
        at = max(min(bisect_right(self._offsets, position), len(self.lines.texts)) - 1, 0)
        return self.lines.start + at, position - self._offsets[at]

    def _position(self, index: int) -> int:
        return self._offsets[max(min(index, self.lines.stop) - self.lines.start, 0)]

    def _top(self) -> int:
        block = self.edit.document().findBlockByNumber(self.edit.verticalScrollBar().value())
        return self._locate(block.position())[0]

    def _page(self) -> int:
        return max(self.edit.viewport().height() // self.edit.fontMetrics().lineSpacing(), 1)

    def _update_bar(self) -> None:
        inner, source = self.edit.verticalScrollBar(), self._presenter.document.source
        outside = len(source) - len(self.lines.texts)
        with self._syncing():
            self.bar.setRange(0, inner.maximum() + outside)
            self.bar.setPageStep(self._page())
            self.bar.setValue(self.lines.start + inner.value())

    def _scroll_to(self, line: int) -> None:
        """`line` counts the pieces before the window, and the lines within it."""
        lines, count = self.lines, len(self._presenter.document.source)
        is_near_start = line < lines.start + _EDGE and lines.start > 0
        is_near_end = line + self._page() > lines.stop - _EDGE and lines.stop < count
        with self._syncing():
            if is_near_start or is_near_end:
                index, offset = self._locate(self.edit.textCursor().position())
                self._show_window(line - (_WINDOW - self._page()) // 2)
                is_inside = self.lines.start <= index < self.lines.stop
                position = self._position(index) + offset if is_inside else self._position(line)
                self.edit.setTextCursor(self._cursor(position, position))
            self.edit.verticalScrollBar().setValue(line - self.lines.start)
            self._update_bar()

    def _on_scrolled(self) -> None:
        if not self._is_syncing:
            self._update_bar()
            # Qt is still in the middle of its key or wheel event, and the text must hold still.
            self._settle.start()

    def _slide_window(self) -> None:
        # Moving the window would drop a selection that is being dragged.
        if not self.edit.textCursor().hasSelection():
            self._scroll_to(self.lines.start + self.edit.verticalScrollBar().value())
        self._decorate()

    def _on_bar(self, value: int) -> None:
        if not self._is_syncing:
            self._scroll_to(value)
            self._decorate()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._page() > _EDGE:
            self._decorate()

    def _jump(self, to_end: bool) -> None:
        self._presenter.select_piece(len(self._presenter.document.source) if to_end else 0)
        if to_end:
            self.edit.moveCursor(QTextCursor.MoveOperation.End)

    # From the document to the text

    def _refresh(self, changes: list[Change]) -> None:
        start, stop = self.lines.start, self.lines.stop
        for change in changes:
            start = change.moved(start) if change.start < start else start
            stop += change.growth if change.start <= stop else 0
        if changes:
            self._show_window(start, stop if start < len(self._presenter.document.source) else None)
        else:
            self._decorate()

    def _follow(self, origin: object) -> None:
        if origin is not self:
            selection = self._presenter.selection
            if not self._top() <= selection.index < self._top() + self._page() - 1:
                self._scroll_to(max(selection.index - self._page() // 3, 0))
            span = self._span(selection.index, selection.place)
            position = span[0] if span else self._position(selection.index)
            with self._syncing():
                self.edit.setTextCursor(self._cursor(position, position))
                self._update_bar()
        self._decorate()

    def _spans(self, index: int) -> dict[Place, tuple[int, int]]:
        source = self._presenter.document.source
        if not (self.lines.start <= index < self.lines.stop and source.is_segment(index)):
            return {}
        text, offset = self.lines.texts[index - self.lines.start][:4000], self._position(index)
        return {
            place: (offset + units(text[:start]), offset + units(text[:stop]))
            for place, (start, stop) in spans(text, source.notation(index)).items()
        }

    def _span(self, index: int, place: Place | None) -> tuple[int, int] | None:
        return self._spans(index).get(place) if place else None

    def _restyle(self) -> None:
        with self._syncing():
            self.edit.highlighter.restyle()
        self._decorate()

    def _decorate(self) -> None:
        selection, analysis = self._presenter.selection, self._presenter.analysis
        accent = QColor(self.palette().color(QPalette.ColorRole.Highlight))
        marks = []
        if selection.node.kind in (NodeKind.SEGMENT, NodeKind.GROUP):
            band = (self._position(selection.node.start), self._position(selection.node.stop))
            marks.append(_mark(self._cursor(*band), _tinted(accent, 36, is_band=True)))
        span = self._span(selection.index, selection.place)
        if span and not analysis.tally_at(selection.index):
            marks.append(_mark(self._cursor(*span), _tinted(accent, 70)))
        # Only near what is in view, since wording a finding takes time.
        top, reach = self._top(), max(self._page(), _EDGE) + _AHEAD
        for hit in self._presenter.hits.between(max(top - _AHEAD, 0), top + reach):
            whole = self._position(hit.index), self._position(hit.index + 1)
            found = self._cursor(*self._span(hit.index, hit.place) or whole)
            marks.append(_mark(found, _tinted(theme.colour("hit"), 130)))
        for index in self._faulty(
            max(top - _AHEAD, self.lines.start), min(top + reach, self.lines.stop)
        ):
            marks += self._underlines(index)
        self.edit.setExtraSelections(marks)

    def _faulty(self, start: int, stop: int) -> Iterator[int]:
        """The pieces with findings. Halves the range, so that clean parts are skipped at once."""
        if start >= stop or not self._presenter.analysis.worst(start, stop, None):
            return
        if stop - start == 1:
            yield start
        else:
            yield from self._faulty(start, (start + stop) // 2)
            yield from self._faulty((start + stop) // 2, stop)

    def _underlines(self, index: int) -> Iterator[QTextEdit.ExtraSelection]:
        found = self._spans(index)
        for finding in self._presenter.analysis.findings_at(index) if found else ():
            fault = finding.fault
            if not finding.missing:
                start, stop = found.get((fault.element or 0, fault.component or 1), found[0, 1])
                if start == stop:  # An empty value is marked at the separator before it.
                    start = max(start - 1, 0)
                yield _mark(self._cursor(start, stop), _faulty(fault.severity))

    def _margin_at(self, position: int) -> tuple[str, str]:
        index, offset = self._locate(position)
        source = self._presenter.document.source
        if offset or index >= min(self.lines.stop, len(source)):
            return "", ""
        severity = SEVERITY_OF_RANK.get(self._presenter.analysis.worst(index, index + 1, None), "")
        return str(source.number(index)) if source.is_segment(index) else "", severity

    # From the text to the document

    def _on_selection(self) -> None:
        """The editor holds only the window, but "select all" means the file."""
        if not self._is_syncing and self.edit.raw_text() != self.lines.text():
            return  # An edit is replacing the selection, and has yet to be applied.
        cursor, last = self.edit.textCursor(), self._offsets[-1]
        is_all = cursor.hasSelection() and cursor.selectionEnd() - cursor.selectionStart() >= last
        is_to_edge = self.edit.is_selecting_to_edge
        self._beyond = (
            is_all or (is_to_edge and cursor.position() == 0),
            is_all or (is_to_edge and cursor.position() >= last),
        )

    def _whole_selection(self) -> str | None:
        pieces, (to_start, to_end) = self._presenter.document.source.pieces, self._beyond
        if not (to_start or to_end) or len(pieces) == len(self.lines.texts):
            return None
        if to_start and to_end:
            return "".join(pieces)
        before = pieces[: self.lines.start] if to_start else []
        after = pieces[self.lines.stop :] if to_end else []
        return "".join([*before, self.edit.textCursor().selection().toPlainText(), *after])

    def _on_typed(self) -> None:
        if self._is_syncing or self.edit.raw_text() == self.lines.text():
            return
        document, before = self._presenter.document, self.lines
        self._is_typing = True
        try:
            line = self.edit.textCursor().blockNumber()
            with document.edit(_("Typing"), merge_key=("text", line)):
                to_start, to_end = self._beyond
                if to_end and before.stop < len(document.source):
                    start = 0 if to_start else before.start
                    document.splice(start, len(document.source), self.edit.raw_text())
                elif to_start and before.start:
                    before.apply(self.edit.raw_text())
                    document.splice(0, before.start, "")
                else:
                    before.apply(self.edit.raw_text())
        except EdiEditorError as error:
            self._is_typing = False
            self.refused.emit(str(error))
        finally:
            if self.lines is before:
                self._show_window(before.start, before.stop)
            self._is_typing = False
        self._on_selection()
        self._on_cursor()

    def _on_cursor(self) -> None:
        is_settled = self.edit.document().characterCount() - 1 == self._offsets[-1]
        if self._is_syncing or not is_settled or not self.lines.texts:
            return
        position = self.edit.textCursor().position()
        index = self._locate(position)[0]
        inside = (
            p
            for p, (start, stop) in self._spans(index).items()
            if p[0] and start <= position <= stop
        )
        self._presenter.select_piece(index, next(inside, None), self)


def _tinted(colour: QColor, alpha: int, *, is_band: bool = False) -> QTextCharFormat:
    form, tint = QTextCharFormat(), QColor(colour)
    tint.setAlpha(alpha)
    form.setBackground(tint)
    form.setProperty(QTextCharFormat.Property.FullWidthSelection, is_band)
    return form


def _faulty(severity: str) -> QTextCharFormat:
    form = _tinted(theme.colour(severity), 40)
    form.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
    form.setUnderlineColor(theme.colour(severity))
    return form


def _mark(cursor: QTextCursor, form: QTextCharFormat) -> QTextEdit.ExtraSelection:
    mark = QTextEdit.ExtraSelection()
    mark.cursor, mark.format = cursor, form
    return mark
