"""Anonymises what an APERAK says of another file, so that it still points at its place."""

import re
from collections.abc import Callable, Sequence

from edieditor.crafting.sensitivity import PUBLIC
from edieditor.crafting.stand_ins import WORD, StandIns, letters, with_letters
from edieditor.document.checking.analysis import Analysis
from edieditor.document.views import node_labels
from edieditor.syntax.segment import Segment

_PLACE = re.compile("SG[0-9]+|DE[0-9]{4}|00[0-9]{3}")
"""A group, a data element, or a guide's Nr."""
_IN_QUOTATION_MARKS = re.compile("[“„].*[”“]")


class Quotes:
    def __init__(
        self,
        analyses: Sequence[Analysis],
        anonymised: Callable[[int, int], Segment | None],
        stand_ins: StandIns,
    ) -> None:
        """`anonymised` takes the number of a file and a piece. It gives None for a quote."""
        self._stand_ins = stand_ins
        self._segments: dict[str, dict[str, str]] = {}
        """By tag: the letters of each segment, and what they become."""
        self._values: dict[str, str] = {}
        self._names: set[str] = set()
        for number, analysis in enumerate(analyses):
            self._learn_names(analysis)
            source = analysis.source
            for index in filter(source.is_segment, range(len(source))):
                if after := anonymised(number, index):
                    self._learn(source.segment(index), after)
        self._words = {word.casefold() for name in self._names for word in WORD.findall(name)}

    def _learn(self, before: Segment, after: Segment) -> None:
        old, new = ([letters(v) for e in s.elements for v in e] for s in (before, after))
        known = self._segments.setdefault(before.tag, {})
        known.setdefault("".join(old), "".join(new))
        for value, made in zip(old, new, strict=True):
            if self._values.get(value, value) == value:
                self._values[value] = made

    def _learn_names(self, analysis: Analysis) -> None:
        """The guides' and our own words, by which a place is named and a fault described."""
        for guide in {message.guide for message in analysis.messages if message.guide}:
            self._names |= {n for spec in guide.segments for n in (spec.name, spec.unit.name)}
        source = analysis.source
        kinds = {source.pieces[i][:8]: i for i in range(len(source)) if source.is_segment(i)}
        self._names |= {node_labels.name(analysis, index) for index in kinds.values()}
        self._names |= {_IN_QUOTATION_MARKS.sub("", f.fault.message) for f in analysis.findings()}

    def replaced(self, text: str) -> str:
        bare = letters(text)
        if len(bare) <= 3 and PUBLIC.fullmatch(bare):
            return text
        made = self._values.get(bare) or (bare if text in self._names else self._segment(bare))
        return with_letters(text, made) if made else WORD.sub(self._word, text)

    def _segment(self, quote: str) -> str:
        """A quoted segment may be cut off."""
        tag, rest = quote[:3], quote[3:]
        known = self._segments.get(tag, {})
        made = known.get(rest) or next((known[k] for k in known if k.startswith(rest)), "")
        return tag + made[: len(rest)] if made else ""

    def _word(self, match: re.Match[str]) -> str:
        word = match[0]
        if PUBLIC.fullmatch(word) or _PLACE.fullmatch(word):
            return word
        if made := self._values.get(word) or self._segment(word):
            return made
        if self._stand_ins.within(word) == word and self._is_known(match):
            return word
        return self._stand_ins.of(word)

    def _is_known(self, match: re.Match[str]) -> bool:
        word = match[0].casefold()
        is_abbreviated = match.string.startswith(".", match.end())
        return word in self._words or (
            is_abbreviated and any(known.startswith(word) for known in self._words)
        )
