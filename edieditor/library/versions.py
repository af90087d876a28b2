"""The order of BDEW's version numbers, such as 2.4c and S2.2, and when an edition holds."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

_VERSION = re.compile(r"([A-Za-z]?)([0-9]{1,3})\.([0-9]{1,3})([A-Za-z]?)")
_NEWEST = {
    "EBD": ("2026-04-01", ""),  # 4.3
    "ARTIKEL": ("2025-04-01", "2025-09-30"),  # 5.6
    "KONFIG": ("2026-04-01", ""),  # 1.4
    "OBIS": ("2025-10-01", ""),  # 2.5c
    "PRUEFID": ("2026-04-01", ""),  # 4.0
}
"""The days on which the newest known editions were published and last corrected."""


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
    wanted = number(version)

    def distance(other: str) -> tuple[bool, int, int, str]:
        theirs = number(other) or 0
        gap = -theirs if wanted is None else abs(theirs - wanted)
        return track(other) != track(version), gap, -theirs, other

    return sorted(known, key=distance)


def trees_hold_on(published: str, day: date | None) -> bool:
    """Whether an edition of the decision trees surely holds, unless a newer one was imported.

    BDEW publishes on 1 April and 1 October, and a document holds from the next such day.
    One that came out on another day was an exception.
    """
    return published[4:] in ("-04-01", "-10-01") and list_holds_on("EBD", published, "", day)


def list_holds_on(kind: str, published: str, edition: str, day: date | None) -> bool:
    """Whether a code list surely holds, unless a newer one was imported.

    The newest edition holds until another replaces it. An older one is sure only in its half year.
    """
    first = sure_half_year(published, edition)
    if first is None or day is None:
        return False
    is_newest = kind in _NEWEST and (published, edition) >= _NEWEST[kind]
    return first <= day if is_newest else first == half_year_of(day)


def half_year_of(day: date) -> date:
    """The 1 April or 1 October on which the formats of that day have come into force."""
    if day.month < 4:
        return date(max(day.year - 1, 1), 10, 1)
    return date(day.year, 4 if day.month < 10 else 10, 1)


def sure_half_year(published: str, edition: str) -> date | None:
    """When a document surely holds: from the half year after it came out, or of its correction."""
    if not published:
        return None
    first = half_year_of(half_year_of(date.fromisoformat(published)) + timedelta(days=200))
    return max(first, half_year_of(date.fromisoformat(edition or published)))
