"""Which cases a list shows: whose turn it is, their state, and the words of a search."""

from collections.abc import Generator, Iterator
from typing import NamedTuple

from edieditor.clearing.cases import telling
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.progress import CLOSED, OPEN, OVERDUE
from edieditor.clearing.folder import Folder
from edieditor.clearing.work_list import searching
from edieditor.clearing.work_list.clerk import Clerk
from edieditor.clearing.work_list.marks import Work
from edieditor.clearing.work_list.search_words import searchable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED

ALL, OUR_TURN, THEIR_TURN, GIVEN_TO_ME = "", "our turn", "their turn", "given to me"
"""The views of a list, beside one for each state."""


def views_of(case: Case, work: Work, clerk: Clerk, now: float) -> Iterator[str]:
    state, turn = case.state(now), case.waits_for(now)
    yield from (ALL, state)
    if state == OVERDUE:
        yield OPEN
    if work.done:
        return
    if work.colleague and work.colleague.casefold() == clerk.name.casefold():
        yield GIVEN_TO_ME
    if turn in clerk.own_ids:
        yield OUR_TURN
    elif turn and not clerk.own_ids.isdisjoint(telling.parties(case)):
        yield THEIR_TURN


class FoundWords(NamedTuple):
    """Where in a folder each word of a search stands."""

    places: dict[str, set[tuple[int, int]]]
    """The rows and pieces of transactions, as in `Event.place`."""
    states: dict[str, str]
    """Their names, as a search compares them."""

    def has(self, case: Case, work: Work, now: float) -> bool:
        """The words may be spread over a case's messages, its state and its notes."""
        for word, places in self.places.items():
            if any(event.place in places for event in case.events):
                continue
            if word in self.states[case.state(now)]:
                continue
            said = (work.colleague, *(note.text for note in work.notes))
            if not work.marks or word not in searchable(" ".join(said)):
                return False
        return True

    def rows(self) -> set[int]:
        """The files that have all words."""
        rows = [{row for row, _piece in places} for places in self.places.values()]
        return set.intersection(*rows) if rows else set()


def finding(folder: Folder, typed: str) -> Generator[None, None, FoundWords]:
    """Yields often."""
    states = (OPEN, OVERDUE, CLOSED, ACCEPTED, REJECTED)
    found = FoundWords({}, {state: searchable(telling.state_name(state)) for state in states})
    if not folder.joined.cases:
        return found
    for wanted in searching.wanted(typed):
        places = found.places[wanted.word] = set()
        for portion in folder.index.matches([wanted]):
            for match in portion:
                if (row := folder.row_of(match.name, match.part)) is not None:
                    places.add((row, match.piece))
            yield None
    return found
