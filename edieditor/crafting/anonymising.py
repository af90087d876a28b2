"""Replaces personal data in the files of one run, character for character.

Lengths, separators and line breaks stay where they are, and so do the findings. Text around the
interchanges is dropped.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial

from edieditor.crafting import sensitivity
from edieditor.crafting.quotes import Quotes
from edieditor.crafting.sensitivity import FoundValue, Sensitivity
from edieditor.crafting.stand_ins import StandIns, letters, with_letters
from edieditor.document.document import Document
from edieditor.syntax.scanner import Foreign
from edieditor.syntax.segment import Segment, spans


class Run:
    """The stand-ins are random, and are forgotten with the run."""

    def __init__(self, documents: Sequence[Document]) -> None:
        self._documents = documents
        self._values: dict[tuple[int, int], list[FoundValue]] = defaultdict(list)
        """By the number of the document and the piece."""
        parties = {party for d in documents for party in sensitivity.parties_of(d.analysis)}
        for number, document in enumerate(documents):
            sensitivity.require_readable(document.analysis)
            for value in sensitivity.values_of(document.analysis):
                if value.text not in parties:
                    self._values[number, value.piece].append(value)
        everything = [value for values in self._values.values() for value in values]
        personal = [v.text for v in everything if v.sensitivity is Sensitivity.PERSONAL]
        self.stand_ins = StandIns(personal, {value.text for value in everything}, parties)
        self._replaced = cache(self._replace)
        """It has at most one entry for each of `_values`, and ends with the run."""
        made = [(value, self._new(value)) for value in everything]
        self.changes = Counter((v.label, v.text, new) for v, new in made if new != v.text)
        """How often each value is replaced: its field, itself and its stand-in."""
        doubtful = [(v, new) for v, new in made if v.sensitivity is Sensitivity.UNKNOWN]
        self.left = Counter((v.label, new) for v, new in sorted(doubtful, key=_harmlessness))
        """Text that stays wholly or in part, although nothing shows that it is harmless."""
        self.dropped = sum(len(p) for d in documents for p in d.source.pieces if _is_dropped(p))
        """How many characters stand around the interchanges."""

    def _new(self, value: FoundValue) -> str:
        return self._replaced(value.text, value.sensitivity)

    def _replace(self, text: str, kind: Sensitivity) -> str:
        if kind is Sensitivity.QUOTE:
            return self._quotes.replaced(text)
        if kind is Sensitivity.PERSONAL:
            return self.stand_ins.of(text)
        return self.stand_ins.within(text, with_words=True)

    @cached_property
    def _quotes(self) -> Quotes:
        return Quotes([d.analysis for d in self._documents], self._segment, self.stand_ins)

    def _segment(self, number: int, index: int) -> Segment | None:
        segment = self._documents[number].source.segment(index)
        for value in self._values.get((number, index), ()):
            if value.sensitivity is Sensitivity.QUOTE:
                return None
            segment = segment.with_value(*value.place, self._new(value))
        return segment

    def results(self) -> Iterator[bytes]:
        for number, document in enumerate(self._documents):
            pieces = map(partial(self._piece, number), range(len(document.source)))
            yield document.encoding._replace(tail=b"").encode("".join(pieces))

    def _piece(self, number: int, index: int) -> str:
        source = self._documents[number].source
        piece, values = source.pieces[index], self._values.get((number, index), ())
        places = spans(piece, source.notation(index)) if values else {}
        for value in values:
            start, stop = places[value.place]
            middle = with_letters(piece[start:stop], letters(self._new(value)))
            piece = piece[:start] + middle + piece[stop:]
        return "" if _is_dropped(piece) else piece


def _harmlessness(pair: tuple[FoundValue, str]) -> tuple[bool, bool]:
    """First comes what had something personal in it, and last the references of UNB and UNH."""
    value, new = pair
    return new == value.text, value.label.startswith(("UN", "UC"))


def _is_dropped(piece: str) -> bool:
    return isinstance(piece, Foreign) and not piece.is_blank
