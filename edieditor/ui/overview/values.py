"""Writes single facts: a value with its link, and many of them side by side."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil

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

_NARROWEST_COLUMN = "0" * 24
_GUTTER = 12


@dataclass(eq=False, repr=False)
class Commands:
    """What the links of a page do."""

    go_to: Callable[[Fact], object]
    copy: Callable[[str], object]
    fold: Callable[[SectionKey, bool], object]
    show_more: Callable[[SectionKey], object]
    search_table: Callable[[SectionKey], object]
    open_original: Callable[[], object]
    show_history: Callable[[str], object] | None


class ValueWriter:
    def __init__(self, writer: Writer, commands: Commands) -> None:
        self.writer, self.commands = writer, commands
        self.notes: dict[str, None] = {}
        """Whose words the names are that have been written, each once."""

    def value(self, fact: Fact, style: Style = PLAIN) -> None:
        if fact.note:
            self.notes[fact.note] = None
        self._linked(fact.text, fact, style)

    def _linked(self, text: str, fact: Fact, style: Style) -> None:
        if fact.piece is None or not text:
            self.writer.text(text, style)
            return
        go_to = partial(self.commands.go_to, fact)
        self.writer.text(text, style, PageLink(go_to, tips_of(fact), fact.copied or text))

    def buttons_of(self, fact: Fact, *, is_top: bool) -> list[tuple[str, Callable[[], object]]]:
        commands, found = self.commands, list[tuple[str, Callable[[], object]]]()
        is_location = fact.role == families.LOCATION and fact.copied
        if is_location and is_top:
            found.append((_("Copy"), partial(commands.copy, fact.copied)))
        if is_location and commands.show_history:
            found.append((_("History"), partial(commands.show_history, fact.copied)))
        if fact.role == families.ANSWERS:
            found.append((_("Open"), commands.open_original))
        return found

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
            for text, run in self.buttons_of(fact, is_top=is_top):
                writer.button(text, run)
        for inner in nested(fact.facts):
            writer.paragraph()
            self.labelled(inner, Style(scale=CAPTION.scale) if fact.text else PLAIN)

    def _width_of(self, fact: Fact, *, is_top: bool) -> int:
        measure = self.writer.width_of
        buttons = "".join(f"    {text}" for text, _run in self.buttons_of(fact, is_top=is_top))
        value = measure(fact.text, _style_of(fact, is_top=is_top)) + measure(buttons, BUTTON)
        inner = (measure(f"{one.label}: {one.text}", CAPTION) for one in fact.facts)
        return max(measure(fact.label, CAPTION if fact.text else PLAIN), value, *inner)

    def tiles(self, facts: Sequence[Fact], *, is_top: bool = False) -> Iterator[None]:
        """In as many columns as there is room for. A long one takes several."""
        if not facts:
            return
        writer = self.writer
        columns = max(writer.room // (writer.width_of(_NARROWEST_COLUMN) + _GUTTER), 1)
        widths = (self._width_of(fact, is_top=is_top) + _GUTTER for fact in facts)
        spans = [min(ceil(width * columns / max(writer.room, 1)), columns) for width in widths]
        places = list(_places(spans, columns))
        padding = cell_format(4 if is_top else 3, _GUTTER - 2, 3 if is_top else 2, 0)
        with writer.table(places[-1][0] + 1, [1 / columns] * columns) as table:
            for fact, span, (row, column) in zip(facts, spans, places, strict=True):
                table.mergeCells(row, column, 1, span)
                writer.enter(table, row, column, padding)
                self.tile(fact, is_top=is_top)
                yield None


def tips_of(fact: Fact) -> tuple[str, ...]:
    return fact.hint, fact.note, _("A click leads to the field. The right mouse button copies.")


def _style_of(fact: Fact, *, is_top: bool) -> Style:
    stands_out = fact.role in (families.LOCATION, families.AMOUNT, families.DATE)
    return Style(is_bold=stands_out, scale=1.08) if is_top else PLAIN


def _places(spans: Sequence[int], columns: int) -> Iterator[tuple[int, int]]:
    """The row and the column of each tile."""
    row = column = 0
    for span in spans:
        if column + span > columns:
            row, column = row + 1, 0
        yield row, column
        column += span
