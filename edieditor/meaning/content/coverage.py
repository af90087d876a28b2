"""Which fields and segments some facts show, and so what is still to be shown."""

from collections.abc import Callable, Iterable

from edieditor.meaning.content.wording import Worded, filled
from edieditor.meaning.facts import Fact, Spot, nested


class Coverage:
    """The fields and segments that some facts show."""

    def __init__(
        self, facts: Iterable[Fact] = (), worded: Callable[[int], Worded] | None = None
    ) -> None:
        """With `worded`, which gives a piece's segment, the rest repeats no value that is shown."""
        self._worded = worded
        self._spots: set[Spot] = set()
        self._pieces: set[int] = set()
        self.silent: dict[int, list[Spot]] = {}
        """By a piece that is shown: the segments without a value whose group it is in."""
        for fact in nested(facts):
            self.add(fact)

    def add(self, fact: Fact) -> None:
        spots = fact.spots
        self._spots.update(spots)
        self._pieces.update(piece for piece, _place in spots)

    def has(self, fact: Fact) -> bool:
        return all(map(self._shows, fact.spots))

    def _shows(self, spot: Spot) -> bool:
        return spot in self._spots if spot[1] else spot[0] in self._pieces

    def rest_of(self, fact: Fact) -> Fact | None:
        """The fact with only those facts inside it that are not shown. None if nothing is left."""
        inside = list(filter(None, map(self.rest_of, fact.facts)))
        pieces = (piece for inner in nested([fact]) for piece, _place in inner.spots)
        return self._rest(fact, inside, pieces)

    def rest_of_group(self, opener: Fact, inside: list[Fact], pieces: range) -> Fact | None:
        """For a group of which `inside` is left."""
        return self._rest(opener, [*filter(None, map(self.rest_of, opener.facts)), *inside], pieces)

    def _rest(self, fact: Fact, inside: list[Fact], pieces: Iterable[int]) -> Fact | None:
        if inside:
            return fact._replace(facts=tuple(inside))
        lacking = [spot for spot in fact.spots if not self._shows(spot)]
        if not lacking:
            return None
        if any(place for _piece, place in lacking):
            return self._without_shown_values(fact, lacking)
        # All that it lacks are segments without a value. Such a one may only open a shown group.
        shown = next((piece for piece in pieces if piece in self._pieces), None)
        if shown is None:
            return fact._replace(facts=())
        self.silent.setdefault(shown, []).extend(lacking)
        return None

    def _without_shown_values(self, fact: Fact, lacking: list[Spot]) -> Fact:
        shown = [spot for spot in fact.spots if spot[1] and spot not in lacking]
        pieces = {piece for piece, _place in fact.spots}
        if not (shown and self._worded and len(pieces) == 1):
            return fact._replace(facts=())
        worded = self._worded(pieces.pop())
        places = {place for place, _value in filled(worded.subject.segment)}
        rest = worded.fact(without=places - {place for _piece, place in lacking})
        return rest if rest.text else fact._replace(facts=())

    def completed(self, fact: Fact) -> Fact:
        """Gives each silent segment to the first fact that shows a part of its group."""
        if not self.silent:
            return fact
        gained = [spot for piece, _place in fact.spots for spot in self.silent.pop(piece, ())]
        inside = tuple(map(self.completed, fact.facts))
        return fact._replace(covers=(*fact.covers, *gained), facts=inside)
