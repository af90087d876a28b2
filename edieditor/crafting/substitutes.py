"""Invents a stand-in for a value, of the same length and shape, and with as right a check digit."""

import re
import secrets
import string
from collections.abc import Callable
from types import ModuleType

from edieditor.values import identifiers

_CLASSES = ("aeiou", "bcdfghjklmnpqrstvwxyz", "AEIOU", "BCDFGHJKLMNPQRSTVWXYZ", string.digits)
_POOLS = {c: pool for pool in _CLASSES for c in pool}
_POOLS |= {c: "äöü" if c.islower() else "ÄÖÜ" for c in map(chr, range(0xC0, 0x100)) if c.isalpha()}
_CHECKED = (identifiers.MARKET_LOCATION, identifiers.RESOURCE, identifiers.EIC)
# The beginnings that tell the kind of a value, and nothing of whose it is.
_KEPT = re.compile(r"https?://|\+49|[A-Z]{2}(?=[0-9]{9})|[0-9A-F][A-Z]{3}[0-9A-F]{2}(?=[0-9]{8}\Z)")
IBAN = re.compile("[A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}")
_RANDOM = secrets.SystemRandom()


def _pool(character: str) -> str:
    other = string.ascii_uppercase if character.isupper() else string.ascii_lowercase
    return _POOLS.get(character) or (other if character.isalnum() else character)


def _scrambled(value: str, kept: int) -> str:
    characters = [_RANDOM.choice(_pool(c)) for c in value[kept:]]
    if not kept and value[0] in "123456789":
        characters[0] = _RANDOM.choice("123456789")
    return value[:kept] + "".join(characters)


def _attempt(value: str) -> str | None:
    for identifier in (kind for kind in _CHECKED if kind.shape.fullmatch(value)):
        made = _scrambled(value, {identifiers.RESOURCE: 1, identifiers.EIC: 3}.get(identifier, 0))
        right = identifier.expected_check(made)
        if identifier.expected_check(value) is not None:
            return made if right else None
        made = made[:-1] + (right or made[-1])
        return made if made[-1].isalnum() == value[-1].isalnum() else None
    start = _KEPT.match(value)
    made = _scrambled(value, start.end() if start and start.end() < len(value) else 0)
    if IBAN.fullmatch(value) and is_iban(value):
        return made[:2] + str(_iban().calc_check_digits(made)) + made[4:]
    return made


def _iban() -> ModuleType:
    from stdnum import iban  # It loads `ssl` and `pydoc`, which would add 40 ms to every start.

    return iban


def is_iban(text: str) -> bool:
    return bool(_iban().is_valid(text, check_country=False))


def substitute(value: str, is_taken: Callable[[str], bool]) -> str:
    """Short values run out of free stand-ins, and then only differ from themselves."""
    for count in range(400):
        made = _attempt(value)
        if made and made != value and (count > 100 or not is_taken(made)):
            return made
    return value
