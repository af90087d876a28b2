"""The order of BDEW's version numbers, such as 2.4c and S2.2."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

_VERSION = re.compile(r"([A-Za-z]?)([0-9]{1,3})\.([0-9]{1,3})([A-Za-z]?)")


def track(version: str) -> str:
    """The letter by which electricity and gas have versions of their own, if they do."""
    match = _VERSION.fullmatch(version)
    return match[1].upper() if match else ""


def number(version: str) -> int | None:
    """Grows with the version, within one track. None if it has another shape."""
    match = _VERSION.fullmatch(version)
    if match is None:
        return None
    letter = ord(match[4].lower()) - ord("a") + 1 if match[4] else 0
    return int(match[2]) * 1000 + int(match[3]) * 30 + letter


def by_nearness(version: str, known: Iterable[str]) -> list[str]:
    """Those of its own track first. Of two that are as near, the newer."""
    own = number(version)

    def distance(other: str) -> tuple[bool, int, int, str]:
        theirs = number(other) or 0
        gap = -theirs if own is None else abs(theirs - own)
        return track(other) != track(version), gap, -theirs, other

    return sorted(known, key=distance)


def is_in_its_half_year(published: str, day: date | None) -> bool:
    """BDEW publishes on 1 April and 1 October, and a document holds from the next such day.

    Only that half year is sure. One that came out on another day was an exception.
    """
    if day is None or published[4:] not in ("-04-01", "-10-01"):
        return False
    months = (day.year - int(published[:4])) * 12 + day.month - int(published[5:7])
    return 6 <= months < 12


def half_year_of(day: date) -> date:
    """The 1 April or 1 October on which the formats of that day have come into force."""
    if day.month < 4:
        return date(max(day.year - 1, 1), 10, 1)
    return date(day.year, 4 if day.month < 10 else 10, 1)


def sure_half_year(published: str, edition: str) -> date | None:
    """For a code list: that after its publication, or that of its latest correction.

    It may well hold longer, but nothing in the document says so.
    """
    if not published:
        return None
    first = half_year_of(half_year_of(date.fromisoformat(published)) + timedelta(days=200))
    return max(first, half_year_of(date.fromisoformat(edition or published)))
