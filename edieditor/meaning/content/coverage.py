"""Which fields and segments some facts show, and so what is still to be shown."""

from collections.abc import Iterable

from edieditor.meaning.facts import Fact, Spot, nested


class Coverage:
    """The fields and segments that some facts show."""

    def __init__(self, facts: Iterable[Fact] = ()) -> None:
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
        return all(
            (piece, place) in self._spots if place else piece in self._pieces
            for piece, place in fact.spots
        )

    def rest_of(self, fact: Fact) -> Fact | None:
        """The fact with only those facts inside it that are not shown. None if nothing is left."""
        inside = tuple(filter(None, map(self.rest_of, fact.facts)))
        if inside or not (self.has(fact) or self._is_spent(fact)):
            return fact._replace(facts=inside)
        return None

    def _is_spent(self, fact: Fact) -> bool:
        """Whether all that it lacks is a segment that only opens a group which is shown."""
        lacking = [spot for spot in fact.spots if not self.has(Fact("", covers=(spot,)))]
        pieces = (piece for inner in nested([fact]) for piece, _place in inner.spots)
        shown = next((piece for piece in pieces if piece in self._pieces), None)
        if shown is None or any(place for _piece, place in lacking):
            return False
        self.silent.setdefault(shown, []).extend(lacking)
        return True

    def completed(self, fact: Fact) -> Fact:
        """Gives each silent segment to the first fact that shows a part of its group."""
        if not self.silent:
            return fact
        gained = [spot for piece, _place in fact.spots for spot in self.silent.pop(piece, ())]
        inside = tuple(map(self.completed, fact.facts))
        return fact._replace(covers=(*fact.covers, *gained), facts=inside)
