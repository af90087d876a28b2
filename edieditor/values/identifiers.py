"""The shapes and check digits of the market's identifiers."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from edieditor.i18n import N_

_EIC_ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-"
_DIGIT_VALUES = bytes.maketrans(b"0123456789", bytes(range(10)))


@lru_cache(maxsize=256)  # A file names its partners and locations several times.
def bdew_check_digit(characters: str) -> str:
    """BDEW's scheme: every second place counts twice, and a letter counts as its ASCII code."""
    numbers = characters.encode().translate(_DIGIT_VALUES)
    return str(-(sum(numbers[0::2]) + 2 * sum(numbers[1::2])) % 10)


# stdnum has these two, but would load `ssl` and `pydoc` at the start. The tests compare with it.
def _gs1_check_digit(digits: str) -> str:
    numbers = digits.encode().translate(_DIGIT_VALUES)[::-1]
    return str(-(3 * sum(numbers[0::2]) + sum(numbers[1::2])) % 10)


def _eic_check_character(characters: str) -> str:
    weighted = sum((16 - at) * _EIC_ALPHABET.index(c) for at, c in enumerate(characters))
    return _EIC_ALPHABET[-weighted % 37]


class Identifier(NamedTuple):
    name: str
    shape: re.Pattern[str]
    shape_in_words: str
    check_character: Callable[[str], str] | None = None
    """Computes the last character from all the others."""

    def expected_check(self, value: str) -> str | None:
        """The right last character of a well-shaped value, if it has another."""
        if self.check_character is None:
            return None
        right = self.check_character(value[:-1])
        return None if right == value[-1] else right


_THIRTEEN = re.compile("[0-9]{13}")
CODE_NUMBER = Identifier("MP-ID", _THIRTEEN, N_("13 digits"), bdew_check_digit)
GLN = Identifier("MP-ID (GLN)", _THIRTEEN, N_("13 digits"), _gs1_check_digit)
MARKET_LOCATION = Identifier(
    "MaLo-ID", re.compile("[1-9][0-9]{10}"), N_("11 digits, the first not 0"), bdew_check_digit
)
METERING_POINT = Identifier(
    "Zählpunkt/MeLo-ID",
    re.compile("[A-Z]{2}[0-9]{11}[A-Z0-9]{20}"),
    N_("33 characters: a country, 11 digits, then 20 capitals or digits"),
)
RESOURCE = Identifier(
    "NeLo-/SR-/TR-ID",
    re.compile("[A-Z][A-Z0-9]{9}[0-9]"),
    N_("11 characters: a capital, 9 capitals or digits, then a digit"),
    bdew_check_digit,
)
RESOURCES = {
    letter: RESOURCE._replace(shape=re.compile(f"(?={letter}){RESOURCE.shape.pattern}"))
    for letter in "CDE"
}
"""By their first letter: a steuerbare Ressource, a technische Ressource, a Netzlokation."""
EIC = Identifier(
    "EIC",
    re.compile("[0-9]{2}[A-Z][A-Z0-9-]{13}"),
    N_("16 characters: 2 digits, a capital, then capitals, digits or hyphens"),
    _eic_check_character,
)
_BYTE = "(?:25[0-5]|2[0-4][0-9]|[01]?[0-9]{1,2})"
OBIS = Identifier(
    "OBIS",
    re.compile(rf"[0-9]{{1,2}}-{_BYTE}:{_BYTE}\.{_BYTE}\.{_BYTE}(?:\*{_BYTE})?"),
    N_("numbers as in 1-1:1.8.0"),
)

BY_KIND: dict[str, tuple[Identifier, ...]] = {
    "code-number": (CODE_NUMBER,),
    "gln": (GLN,),
    "mp-id": (CODE_NUMBER, GLN),
    "market-location": (MARKET_LOCATION,),
    "metering-point": (METERING_POINT,),
    "location": (MARKET_LOCATION, METERING_POINT, RESOURCE),
    "resource": (RESOURCE,),
    "eic": (EIC,),
    "obis": (OBIS,),
}
"""What a field of each kind may hold. `resources/directory.json` assigns the kinds."""


def is_location(value: str) -> bool:
    kinds = BY_KIND["location"]
    return any(kind.shape.fullmatch(value) and not kind.expected_check(value) for kind in kinds)
