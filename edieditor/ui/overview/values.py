"""Writes single facts: a value with its link, and many of them side by side."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import ceil
from typing import NamedTuple

from edieditor.guides import families
from edieditor.i18n import _
from edieditor.meaning.facts import Fact, nested
from edieditor.ui.overview.writer import (
    BUTTON,
    CAPTION,
    PLAIN,
    PageLink,
    SectionKey,
    Style,
    Writer,
    cell_format,
)
from edieditor.values import identifiers

_NARROWEST_COLUMN = "0" * 24
_ROOM_FOR_AN_ICON = "000"
_GUTTER = 12


class Commands(NamedTuple):
    """What the links of a page do."""

    go_to: Callable[[Fact], object]
    copy: Callable[[str], object]
    fold: Callable[[SectionKey, bool], object]
    show_more: Callable[[SectionKey], object]
    search_table: Callable[[SectionKey], object]
    open_original: Callable[[], object]
    show_history: Callable[[str], object] | None


Button = tuple[str, Callable[[], object]]
"""A link's text, and what it does."""


class ValueWriter:
    def __init__(self, writer: Writer, commands: Commands) -> None:
        self.writer, self.commands = writer, commands
        self.notes: dict[str, None] = {}
        """The sources of the codes' names on the page, each once."""

    def value(self, fact: Fact, style: Style = PLAIN) -> None:
        self.note_names([fact])
        self._linked(fact.text, fact, style)

    def note_names(self, facts: Iterable[Fact]) -> None:
        self.notes.update((fact.note, None) for fact in facts if fact.note)

    def _linked(self, text: str, fact: Fact, style: Style) -> None:
        if fact.piece is None or not text:
            self.writer.text(text, style)
            return
        go_to = partial(self.commands.go_to, fact)
        self.writer.text(text, style, PageLink(go_to, _tips_of(fact), fact.copied or text))

    def buttons_of(self, fact: Fact) -> list[Button]:
        commands, found = self.commands, list[Button]()
        # A reference to a location has no role. A number of 11 digits alone might be any other.
        refers_to_location = "lokation" in fact.label and identifiers.is_location(fact.copied)
        is_location = fact.role == families.LOCATION or refers_to_location
        if is_location and fact.copied and commands.show_history:
            found.append((_("History"), partial(commands.show_history, fact.copied)))
        if fact.role == families.ANSWERS:
            found.append((_("Open"), commands.open_original))
        return found

    def beside(self, fact: Fact, *, offers_copy: bool) -> None:
        if offers_copy and fact.copied:
            copy = partial(self.commands.copy, fact.copied)
            self.writer.icon("copy", PageLink(copy, (_("Copy"),), fact.copied))
        for text, run in self.buttons_of(fact):
            self.writer.button(text, run)

    def labelled(self, fact: Fact, style: Style = PLAIN) -> None:
        """The label and the value in one line."""
        if not fact.text:
            self._linked(fact.label, fact, style)
            return
        if fact.label:
            self.writer.text(f"{fact.label}: ", style._replace(tone="muted", is_bold=False))
        self.value(fact, style)

    def in_one_line(self, facts: Sequence[Fact]) -> None:
        for number, fact in enumerate(nested(facts)):
            if number:
                self.writer.text("  ·  ", CAPTION)
            self.labelled(fact, Style(scale=CAPTION.scale))

    def tile(self, fact: Fact, *, is_top: bool = False) -> None:
        """The label above the value, and beneath it what the fact holds."""
        writer = self.writer
        is_statement = not (fact.text or fact.facts)
        if fact.label and not is_statement:
            writer.paragraph()
            writer.text(fact.label, CAPTION)
        if fact.text or is_statement:
            writer.paragraph()
            if is_statement:
                self.labelled(fact)
            self.value(fact, _style_of(fact, is_top=is_top))
            self.beside(fact, offers_copy=is_top)
        for inner in nested(fact.facts):
            writer.paragraph()
            self.labelled(inner, Style(scale=CAPTION.scale) if fact.text else PLAIN)

    def _width_of(self, fact: Fact, *, is_top: bool) -> int:
        measure = self.writer.width_of
        buttons = "".join(f"    {text}" for text, _run in self.buttons_of(fact))
        buttons += _ROOM_FOR_AN_ICON if is_top and fact.copied else ""
        value = measure(fact.text, _style_of(fact, is_top=is_top)) + measure(buttons, BUTTON)
        inner = (
            measure(f"{one.label}: {one.text}", CAPTION if fact.text else PLAIN)
            for one in fact.facts
        )
        return max(measure(fact.label, CAPTION if fact.text else PLAIN), value, *inner)

    def tiles(self, facts: Sequence[Fact], *, is_top: bool = False) -> Iterator[None]:
        """In as many columns as there is room for. A long one takes several."""
        if not facts:
            return
        writer = self.writer
        widths = [self._width_of(fact, is_top=is_top) + _GUTTER for fact in facts]
        most = max(writer.room // (writer.width_of(_NARROWEST_COLUMN) + _GUTTER), 1)
        # One column more or less may save rows.
        counts = (most, most + 1, max(most - 1, 1)) if is_top else (most, max(most - 1, 1))
        arranged = {count: _places(widths, count, writer.room) for count in counts}
        columns, places = min(arranged.items(), key=lambda item: item[1][-1].row)
        padding = cell_format(4, _GUTTER - 2, 3, 0)
        with writer.table(places[-1].row + 1, [1 / columns] * columns) as table:
            for row, column, span, number in places:
                table.mergeCells(row, column, 1, span)
                writer.enter(table, row, column, padding)
                self.tile(facts[number], is_top=is_top)
                yield None


def _tips_of(fact: Fact) -> tuple[str, ...]:
    return fact.hint, fact.note, _("A click leads to the field. The right mouse button copies.")


def _style_of(fact: Fact, *, is_top: bool) -> Style:
    stands_out = fact.role in (families.LOCATION, families.AMOUNT, families.DATE)
    return Style(is_bold=stands_out, scale=1.08) if is_top else PLAIN


class _TilePlace(NamedTuple):
    row: int
    column: int
    span: int
    number: int
    """Of the tile."""


def _places(widths: Sequence[int], columns: int, room: int) -> list[_TilePlace]:
    """In the order of reading. A short tile may fill a gap in the row before."""
    used: list[int] = []
    places = []
    for number, width in enumerate(widths):
        span = min(ceil(width * columns / room), columns)
        last_rows = range(max(len(used) - 2, 0), len(used))
        row = next((row for row in last_rows if used[row] + span <= columns), len(used))
        if row == len(used):
            used.append(0)
        places.append(_TilePlace(row, used[row], span, number))
        used[row] += span
    return sorted(places)
