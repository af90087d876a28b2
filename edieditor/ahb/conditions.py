"""What kind of thing each bracket of an expression is, and how it can be tested."""

import re
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from edieditor.ahb import times
from edieditor.ahb.formats import Test, format_test
from edieditor.ahb.message_view import MessageView, Site, Truth
from edieditor.ahb.repetitions import Repetition, repetition
from edieditor.ahb.sentences import SECTORS, Sentence, understood, without_labels

PACKAGE = re.compile(r"(\d+P)(?:(\d+)\.\.(\d+|n))?")

_DEMANDING = re.compile(
    r"\b(?:muss|müssen|darf|dürfen|erlaubt|möglich|einzutragen)\b", re.IGNORECASE
)
_SECTOR = re.compile(r"(?:Nur MP-ID|MP-ID nur) aus Sparte (Strom|Gas)")
_VALUES = re.compile(r"Möglicher Wert: ?([A-Z0-9]+(?: oder [A-Z0-9]+)*)")


class ConditionKind(Enum):
    HINT = auto()
    PREREQUISITE = auto()
    PACKAGE = auto()
    FORMAT = auto()
    DEMAND = auto()
    """Numbered as a prerequisite, but a demand on the value: "not later than DTM+137"."""
    TIME = auto()
    """Likewise, on a point in time."""
    REPETITION = auto()


RESTRICTIONS = frozenset(
    {ConditionKind.FORMAT, ConditionKind.DEMAND, ConditionKind.TIME, ConditionKind.REPETITION}
)
"""They do not say whether something belongs in the message, but what it must then be like."""


class Condition(NamedTuple):
    kind: ConditionKind
    test: Test | None = None
    sentence: Sentence | None = None
    repetition: Repetition | None = None

    @property
    def is_understood(self) -> bool:
        return bool(self.test or self.sentence or self.repetition)


@lru_cache(maxsize=8192)
def condition(key: str, text: str) -> Condition:
    """The ranges of numbers are those of the Allgemeine Festlegungen."""
    if key in times.DAY_STARTS:
        return Condition(ConditionKind.FORMAT, times.day_start(key))
    if not key.isdigit():
        return Condition(
            ConditionKind.PACKAGE if PACKAGE.fullmatch(key) else ConditionKind.PREREQUISITE
        )
    if 500 <= int(key) <= 900:
        return Condition(ConditionKind.HINT)
    if 900 < int(key) < 1000:
        return Condition(ConditionKind.FORMAT, format_test(text))
    if 2000 <= int(key) < 2500:
        return Condition(ConditionKind.REPETITION, repetition=repetition(text))
    if test := times.time_test(text):
        return Condition(ConditionKind.TIME, test)
    if test := _demand(without_labels(text)):
        return Condition(ConditionKind.DEMAND, test)
    found = Condition(ConditionKind.PREREQUISITE, times.season_test(text), understood(text))
    return (
        Condition(ConditionKind.DEMAND)
        if not found.is_understood and _DEMANDING.search(text)
        else found
    )


def _demand(text: str) -> Test | None:
    if values := _VALUES.fullmatch(text):
        return lambda _view, site: site.value in values[1].split(" oder ")
    sector = _SECTOR.fullmatch(text)
    if not sector:
        return None

    def test(_view: MessageView, site: Site) -> Truth:
        agency = site.entry.first.find("3055", site.field)
        found = SECTORS.get(site.segment.value(*agency.place)) if agency and site.segment else None
        return found == sector[1] if found else None

    return test
