"""Writes nested facts as sections that fold, each in the way that its `display` asks for."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby, islice

from edieditor.guides import families
from edieditor.i18n import _, counted, ngettext
from edieditor.meaning.facts import Display, Fact, nested, table_of
from edieditor.ui.overview import diagram, tables
from edieditor.ui.overview.folds import Folds
from edieditor.ui.overview.values import ValueWriter
from edieditor.ui.overview.writer import BOLD, CAPTION, CARD, RULE, PageLink, SectionKey, Style

MOST_ROWS = 60
"""A longer table is shown below the page, where its length costs nothing."""

_WORTH_A_SEARCH = 10
_OPEN_LINKS = 600
"""Once the page has so many, the sections that follow begin folded."""
_MOST_IN_A_TILE, _PREVIEWED = 3, 8
_FORMULA = Style(scale=1.15)


class SectionWriter:
    def __init__(self, values: ValueWriter, folds: Folds, chart: Callable[[Fact], None]) -> None:
        """`chart` draws the values of a section that is a series."""
        self._chart = chart
        self._values, self._writer, self._folds = values, values.writer, folds
        self._counts: Counter[tuple[SectionKey, str]] = Counter()
        self.tables: dict[SectionKey, Fact] = {}
        """Those that can be searched."""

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
                elif display is Display.TABLE and not fact.label and len(fact.facts) <= MOST_ROWS:
                    yield from tables.table(self._values, table_of(fact))
                else:
                    yield from self.section(fact, within)
        if len(facts) > len(shown):
            self._writer.paragraph(6)
            text = _("Show more ({count} left)").format(count=counted(len(facts) - len(shown)))
            self._writer.button(text, partial(self._values.commands.show_more, within))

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
        start = writer.paragraph()
        fold = PageLink(partial(values.commands.fold, key, not is_open), section=key)
        writer.text(f"{'▾' if is_open else '▸'} {fact.label}".rstrip(), BOLD, fold)
        if fact.text and fact.display is not Display.FORMULA:
            writer.text("  ")
            values.value(fact)
        values.beside(fact, offers_copy=fact.role == families.LOCATION)
        if fact.display is Display.TABLE and len(fact.facts) > _WORTH_A_SEARCH:
            self.tables[key] = fact
            text = _("Search {count} rows").format(count=counted(len(fact.facts)))
            writer.button(text, partial(values.commands.search_table, key))
        is_long = fact.display is Display.TABLE and len(fact.facts) > MOST_ROWS
        if count := sum(
            1 for inner in (fact.facts if is_long else nested(fact.facts)) if inner.differs
        ):
            text = ngettext("{count} difference", "{count} differences", count)
            marked = "≠ " + text.format(count=counted(count))
            writer.text("   " + marked.replace(" ", "\xa0"), Style("warning", True, CAPTION.scale))
        if not is_open:
            used = writer.width_of(writer.page.document.findBlock(start).text(), BOLD)
            writer.text(
                writer.shortened(f"   {_preview(fact)}", writer.room - used, CAPTION), CAPTION
            )

    def _content(self, fact: Fact, key: SectionKey) -> Iterator[None]:
        if fact.display is Display.DIAGRAM and _count_boxes(fact) <= diagram.MOST_BOXES:
            yield from self.facts([f for f in fact.facts if not diagram.is_drawn(f)], key)
            yield from diagram.write(self._values, fact)
        elif fact.display is Display.TABLE:
            if len(fact.facts) <= MOST_ROWS:
                yield from tables.table(self._values, table_of(fact))
        else:
            self._chart(fact)
            if fact.display is Display.FORMULA:
                self._writer.paragraph(6)
                self._values.value(fact, _FORMULA)
                self._writer.gap(4)
            yield from self.facts(fact.facts, key)


def _is_tile(fact: Fact) -> bool:
    """Whether it says too little to be worth folding."""
    if not fact.facts:
        return fact.display is not Display.FORMULA
    if fact.display is not Display.LIST or fact.is_folded or fact.role == families.LOCATION:
        return False
    return len(fact.facts) <= _MOST_IN_A_TILE and not any(inner.facts for inner in fact.facts)


def _count_boxes(fact: Fact) -> int:
    return sum(1 for inner in nested(fact.facts) if inner.display is Display.DIAGRAM)


def _preview(fact: Fact) -> str:
    """The first values of a folded section."""
    texts = (inner.text for inner in nested(fact.facts) if inner.text)
    return " · ".join(islice(texts, _PREVIEWED))
