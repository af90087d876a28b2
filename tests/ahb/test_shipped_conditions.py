"""How many of the shipped texts are understood. docs/use-cases.md gives these figures."""

from collections import Counter

import pytest

from edieditor.ahb.conditions import condition
from edieditor.ahb.queries import compiled_query
from edieditor.library.library import Library
from tests.support.readings import APRIL, OCTOBER, guide_of, shipped_conditions

KINDS = (1, 2000, 901)
"""The first number of the prerequisites, the repetitions and the formats."""


def is_understood(number, text, guide):
    """A sentence that names something which its guide lacks can never be decided."""
    found = condition(number, text)
    queries = found.sentence.queries if found.sentence else ()
    return found.is_understood and all(compiled_query(guide, q).is_answerable for q in queries)


@pytest.mark.parametrize(
    ("day", "prerequisites", "repetitions", "formats"),
    [
        (OCTOBER, (1261, 1425), (104, 129), (181, 181)),
        (APRIL, (1287, 1451), (103, 128), (192, 192)),
    ],
    ids=["October 2026", "April 2026"],
)
def test_the_share_that_is_understood(day, prerequisites, repetitions, formats):
    library, understood, total = Library(), Counter(), Counter()
    for (ahb, number), text in shipped_conditions(library, day).items():
        if not 500 <= int(number) <= 900:  # Those are hints.
            kind = max(start for start in KINDS if start <= int(number))
            total[kind] += 1
            understood[kind] += is_understood(number, text, guide_of(library, ahb, day))
    shares = [(understood[kind], total[kind]) for kind in KINDS]
    assert shares == [prerequisites, repetitions, formats]
