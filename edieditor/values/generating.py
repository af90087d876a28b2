"""Makes up identifiers that have the right shape and check digit."""

import random
import string

from edieditor.values import identifiers

_CAPITALS = string.ascii_uppercase + string.digits


def _some(characters: str, count: int, chance: random.Random | None) -> str:
    return "".join((chance or random).choices(characters, k=count))


def _checked(identifier: identifiers.Identifier, stem: str) -> str:
    assert identifier.check_character is not None
    return stem + identifier.check_character(stem)


def code_number(prefix: str = "99", chance: random.Random | None = None) -> str:
    return _checked(identifiers.CODE_NUMBER, prefix + _some(string.digits, 10, chance))


def resource(letter: str, chance: random.Random | None = None) -> str:
    return _checked(identifiers.RESOURCE, letter + _some(_CAPITALS, 9, chance))


def _eic(letter: str, chance: random.Random | None) -> str:
    made = "-"
    while made.endswith("-"):  # A hyphen is no valid check character.
        made = _checked(identifiers.EIC, f"11{letter}TEST{_some(_CAPITALS, 8, chance)}")
    return made


def valid(kind: str, qualifier: str = "", chance: random.Random | None = None) -> list[str]:
    """One for each sort of ID that a field of this kind takes, the most usual first."""
    market = _checked(identifiers.MARKET_LOCATION, "5" + _some(string.digits, 9, chance))
    metering = f"DE{_some(string.digits, 11, chance)}{_some(_CAPITALS, 20, chance)}"
    letters = {"Z19": "CDE", "Z20": "DCE"}.get(qualifier, "ECD")
    resources = [resource(letter, chance) for letter in letters]
    return {
        "code-number": [code_number("98" if qualifier in ("332", "502") else "99", chance)],
        "mp-id": [code_number("99", chance)],
        "gln": [_checked(identifiers.GLN, "40" + _some(string.digits, 10, chance))],
        "market-location": [market],
        "metering-point": [metering],
        "location": [market, metering, *resources],
        "resource": resources,
        "eic": [_eic("X" if qualifier == "237" else "Y", chance)],
    }.get(kind, [])
