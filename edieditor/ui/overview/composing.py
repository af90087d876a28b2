"""Composes the page of one transaction: a top to be read in five seconds, and then the details."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from edieditor.document.checking.message import Message
from edieditor.i18n import _
from edieditor.meaning import overview
from edieditor.meaning.facts import Fact, Spot
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.overview import Ground, Overview
from edieditor.meaning.series_figures import Figures
from edieditor.ui.overview import sparkline
from edieditor.ui.overview.sections import Folds, SectionWriter
from edieditor.ui.overview.values import ValueWriter
from edieditor.ui.overview.writer import CAPTION, CARD, MUTED, PageLink, SectionKey, Style

_TITLE = Style(is_bold=True, scale=1.3)
_SIGNS = {ACCEPTED: "✔ ", REJECTED: "✖ ", None: ""}
_TONES = {ACCEPTED: "ok", REJECTED: "error", None: "info"}
_GROUNDS: SectionKey = (("grounds", 0),)
_TOP: SectionKey = (("top", 0),)
_FEWEST_POINTS, _TOO_FEW_FOR_A_CARD = 3, 2
_LONGEST_CODE = 3
"""A value up to this length may stand in a sentence by chance, so it gets no link."""


class Composer:
    def __init__(
        self,
        values: ValueWriter,
        folds: Folds,
        *,
        explain: Callable[[Ground], object],
        show_values: Callable[[], object],
    ) -> None:
        self._values, self._writer, self._folds = values, values.writer, folds
        self._explain, self._show_values = explain, show_values
        self.sections = SectionWriter(values, folds, self._chart)
        self._series: dict[int | None, Figures] = {}

    def top(self, shown: Overview, show_all: Callable[[], object] | None) -> None:
        """`show_all` leads back to the list, if there is one."""
        writer, values = self._writer, self._values
        writer.paragraph()
        writer.text(shown.process, _TITLE)
        writer.text(shown.title.removeprefix(shown.process), Style("muted", scale=_TITLE.scale))
        if show_all:
            writer.button("← " + _("All transactions"), show_all)
        sender, recipient, day = overview.parties(shown.transaction)
        writer.paragraph(2)
        day = day._replace(text=day.text.replace(" ", "\xa0"))
        for before, fact in (("", sender), (" → ", recipient), (" · ", day)):
            writer.text(before if fact.text else "", MUTED)
            values.value(fact, MUTED)
        if shown.verdict:
            with writer.box(CARD, _TONES[shown.outcome]):
                self._outcome(shown)

    def _outcome(self, shown: Overview) -> None:
        writer, style = self._writer, Style(_TONES[shown.outcome], is_bold=True, scale=1.08)
        verdict = _SIGNS[shown.outcome] + shown.verdict
        if not shown.grounds:
            writer.paragraph()
            writer.text(verdict, style)
        grounds = shown.grounds[: self._folds.shown_in(_GROUNDS)]
        for number, ground in enumerate(grounds):
            writer.paragraph(8 if number else 0)
            writer.text(f"{verdict}: {ground.name}" if ground.name else verdict, style)
            if ground.code:
                writer.paragraph(2)
                code = Fact(_("Code"), ground.code_in_words, ground.piece, copied=ground.code)
                self._values.labelled(code)
            if ground.tree:
                text = _("Why?") if ground.is_explained else _("Look up the code…")
                writer.button(text, partial(self._explain, ground))
            quoted = _values_of(ground, shown.transaction.message)
            for detail in filter(None, ground.details):
                self._detail(detail, quoted)
        self.sections.more(_GROUNDS, len(shown.grounds))
        for note in dict.fromkeys(ground.note for ground in grounds if ground.note):
            writer.paragraph(3)
            writer.text(note, CAPTION)

    def _detail(self, text: str, quoted: dict[str, Spot]) -> None:
        """Each value that the text quotes from the message links to its field."""
        self._writer.paragraph(2)
        choices = "|".join(map(re.escape, sorted(quoted, key=len, reverse=True)))
        for part in re.split(f"({choices})", text) if quoted else [text]:
            self._values.value(Fact("", part, *quoted.get(part, (None, None))))

    def key_facts(self, facts: Sequence[Fact]) -> Iterator[None]:
        self._writer.gap(4)
        yield from self._values.tiles(facts[: self._folds.shown_in(_TOP)], is_top=True)
        self.sections.more(_TOP, len(facts))

    def all_facts(self, shown: Overview) -> Iterator[None]:
        self._series = {figures.piece: figures for figures in shown.series}
        single = [fact for fact in shown.details if not fact.facts]
        if len(single) <= _TOO_FEW_FOR_A_CARD:
            yield from self.key_facts([*shown.facts, *single])
            yield from self.sections.facts([fact for fact in shown.details if fact.facts])
        else:
            yield from self.key_facts(shown.facts)
            yield from self.sections.facts(shown.details)
        if shown.head and shown.head.facts:
            yield from self.sections.section(shown.head)
        for note in self._values.notes:
            if all(note != ground.note for ground in shown.grounds):
                self._writer.paragraph(6)
                self._writer.text(_("Names of codes: {origin}").format(origin=note), CAPTION)

    def _chart(self, fact: Fact) -> None:
        writer, figures = self._writer, self._series.get(fact.piece)
        if figures and len(figures.points) >= _FEWEST_POINTS:
            writer.paragraph(5)
            image = sparkline.picture(figures, writer.room - 2, writer.pixel_ratio)
            writer.picture(image, PageLink(self._show_values, (_("Show the table and the chart"),)))


def _values_of(ground: Ground, message: Message) -> dict[str, Spot]:
    found = {
        message.segment(piece - message.start).value(*place): (piece, place)
        for piece, place in ground.covers
        if place
    }
    return {value: spot for value, spot in found.items() if len(value) > _LONGEST_CODE}
