"""Writes nested facts as sections that fold, each in the way that its `display` asks for."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby, islice

from edieditor.guides import families
from edieditor.i18n import _, counted, ngettext
from edieditor.meaning.facts import Display, Fact, nested, table_of
from edieditor.ui.overview import diagram, tables
from edieditor.ui.overview.values import ValueWriter
from edieditor.ui.overview.writer import BOLD, CAPTION, CARD, RULE, PageLink, SectionKey, Style

MOST_ROWS = 60
"""A longer table is shown below the page, where its length costs nothing."""

_SHOWN_AT_ONCE = 120
"""So many facts of one section are shown. A link shows as many again."""
_WORTH_A_SEARCH = 10
_OPEN_LINKS = 600
"""Once the page has so many links, the sections that follow begin folded."""
_MOST_IN_A_TILE, _PREVIEWED = 3, 8
_FORMULA = Style(scale=1.2)
_DIFFERENCES = Style("warning", is_bold=True, scale=CAPTION.scale)


class Folds:
    """Which sections the user has opened or folded. That outlasts an edit."""

    def __init__(self) -> None:
        self._chosen: dict[SectionKey, bool] = {}
        self._all: bool | None = None
        self._shown: dict[SectionKey, int] = {}

    def choose(self, section: SectionKey | None, is_open: bool) -> None:
        """None means all sections."""
        if section is None:
            self._chosen, self._all = {}, is_open
        else:
            self._chosen[section] = is_open

    def is_open(self, section: SectionKey, *, usually: bool) -> bool:
        return self._chosen.get(section, usually if self._all is None else self._all)

    def shown_in(self, section: SectionKey) -> int:
        return self._shown.get(section, _SHOWN_AT_ONCE)

    def show_more(self, section: SectionKey) -> None:
        self._shown[section] = self.shown_in(section) + _SHOWN_AT_ONCE


class SectionWriter:
    def __init__(self, values: ValueWriter, folds: Folds, chart: Callable[[Fact], None]) -> None:
        """`chart` draws the values of a section that is a series."""
        self._chart = chart
        self._values, self._writer, self._folds = values, values.writer, folds
        self._counts: Counter[tuple[SectionKey, str]] = Counter()
        self.tables: dict[SectionKey, Fact] = {}
        """The tables on the page that can be searched."""

    def facts(self, facts: Sequence[Fact], within: SectionKey = ()) -> Iterator[None]:
        """The single values first, and then the sections."""
        shown = facts[: self._folds.shown_in(within)]
        single = [fact for fact in shown if _is_tile(fact)]
        if single and not within:
            with self._writer.box(CARD):
                yield from self._values.tiles(single)
        else:
            yield from self._values.tiles(single)
        for display, same in groupby((f for f in shown if not _is_tile(f)), lambda f: f.display):
            if display is Display.CARD:
                yield from tables.cards(self._values, list(same))
                continue
            for fact in same:
                if display is Display.TOTALS:
                    yield from tables.totals(self._values, fact.facts)
                elif display is Display.TABLE and not (fact.label or is_long_table(fact)):
                    yield from tables.table(self._values, table_of(fact))
                else:
                    yield from self.section(fact, within)
        self.more(within, len(facts))

    def section(self, fact: Fact, within: SectionKey = ()) -> Iterator[None]:
        key = (*within, (fact.label, self._counts[within, fact.label]))
        self._counts[within, fact.label] += 1
        is_usually_open = not fact.is_folded and len(self._writer.page.links) < _OPEN_LINKS
        is_open = self._folds.is_open(key, usually=is_usually_open)
        if within:
            self._writer.gap(8)
            self._heading(fact, key, is_open=is_open)
            if is_open:
                with self._writer.box(RULE):
                    yield from self._content(fact, key)
        else:
            with self._writer.box(CARD):
                self._heading(fact, key, is_open=is_open)
                if is_open:
                    yield from self._content(fact, key)
        yield None

    def _heading(self, fact: Fact, key: SectionKey, *, is_open: bool) -> None:
        writer, values = self._writer, self._values
        start, search = writer.paragraph(), partial(values.commands.search_table, key)
        if is_long_table(fact):
            writer.text(fact.label, BOLD, PageLink(search))
        else:
            fold = PageLink(partial(values.commands.fold, key, not is_open), section=key)
            writer.text(f"{'▾' if is_open else '▸'} {fact.label}".rstrip(), BOLD, fold)
        if fact.text and fact.display is not Display.FORMULA:
            writer.text("  ")
            values.value(fact)
        values.beside(fact, offers_copy=fact.role == families.LOCATION)
        if fact.display is Display.TABLE and len(fact.facts) > _WORTH_A_SEARCH:
            self.tables[key] = fact
            writer.button(_("Search {count} rows").format(count=counted(len(fact.facts))), search)
        if count := _count_differences(fact):
            text = ngettext("{count} difference", "{count} differences", count)
            marked = "≠ " + text.format(count=counted(count))
            writer.text("   " + marked.replace(" ", "\xa0"), _DIFFERENCES)
        if not is_open and fact.display is not Display.TABLE:
            room = writer.room - writer.width_of(writer.page.document.findBlock(start).text(), BOLD)
            writer.text(writer.shortened(f"   {_preview(fact)}", room, CAPTION), CAPTION)

    def _content(self, fact: Fact, key: SectionKey) -> Iterator[None]:
        if fact.display is Display.DIAGRAM and _count_boxes(fact) <= diagram.MOST_BOXES:
            yield from self.facts([f for f in fact.facts if not diagram.is_drawn(f)], key)
            yield from diagram.write(self._values, fact)
        elif is_long_table(fact):
            self._values.note_names(nested(fact.facts[:MOST_ROWS]))
        elif fact.display is Display.TABLE:
            yield from tables.table(self._values, table_of(fact))
        elif fact.display is Display.FORMULA:
            yield from self._formula(fact, key)
        else:
            if fact.display is Display.SERIES:
                self._chart(fact)
            yield from self.facts(fact.facts, key)

    def _formula(self, formula: Fact, key: SectionKey) -> Iterator[None]:
        """Writes the formula, and a line for each letter in it."""
        writer, values = self._writer, self._values
        with writer.box(CARD, "info"):
            writer.paragraph()
            values.value(formula, _FORMULA)
        for operand in formula.facts[: self._folds.shown_in(key)]:
            writer.paragraph(5)
            writer.text(f"{operand.label}   ", BOLD)
            values.value(operand)
            values.beside(operand, offers_copy=False)
            if operand.facts:
                writer.paragraph(1)
                values.in_one_line(operand.facts)
            yield None
        self.more(key, len(formula.facts))

    def more(self, key: SectionKey, count: int) -> None:
        """A link to those of `count` facts that are not shown yet, if there are any."""
        if (left := count - self._folds.shown_in(key)) > 0:
            self._writer.paragraph(6)
            text = _("Show more ({count} left)").format(count=counted(left))
            self._writer.button(text, partial(self._values.commands.show_more, key))


def is_long_table(fact: Fact) -> bool:
    return fact.display is Display.TABLE and len(fact.facts) > MOST_ROWS


def _is_tile(fact: Fact) -> bool:
    """Whether it says too little to be worth folding."""
    if not fact.facts:
        return fact.display is not Display.FORMULA
    is_mere_heading = not fact.text and fact.piece is None
    is_plain = fact.display is Display.LIST and fact.role != families.LOCATION
    is_short = len(fact.facts) <= _MOST_IN_A_TILE and not any(inner.facts for inner in fact.facts)
    return is_plain and is_short and not (fact.is_folded or is_mere_heading)


def _count_differences(fact: Fact) -> int:
    if fact.display is Display.TABLE:
        return sum(row.differs for row in fact.facts)
    return sum(map(_count_differences, fact.facts))


def _count_boxes(fact: Fact) -> int:
    return sum(1 for inner in nested(fact.facts) if inner.display is Display.DIAGRAM)


def _preview(fact: Fact) -> str:
    """The first values of a folded section."""
    texts = (inner.text for inner in nested(fact.facts) if inner.text)
    return " · ".join(islice(texts, _PREVIEWED))
