"""One edition of a MIG or an AHB, whether it was imported or has come with a package."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from typing import TypeVar

from edieditor.guides import schema, use_cases
from edieditor.guides.model import IMPORTED, SHARED, Guide, Provenance
from edieditor.guides.schema import Json
from edieditor.guides.store import AHB, GUIDE_FILE, Edition
from edieditor.storage import require_not_newer

DAMAGE = (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError)
"""What reading a damaged file of an edition may raise."""

_T = TypeVar("_T")


@dataclass(eq=False, repr=False)
class Rulebook:
    """One edition of a MIG or an AHB, whose files are read when they are needed."""

    provenance: Provenance
    read: Callable[[str], Json]
    """Gives one of its files, as `docs/formats.md` describes them."""
    list_use_cases: Callable[[], Mapping[str, str]]
    give_up: Callable[[], None]
    """Called if a file turns out to be damaged."""
    valid_from: str = ""
    valid_until: str = ""
    is_correction: bool = True
    """False if it is known to be the first edition of its version."""
    misread: Sequence[str] = ()

    @cached_property
    def use_cases(self) -> Mapping[str, str]:
        """Their names, by Prüfidentifikator."""
        return self.list_use_cases()

    @cached_property
    def guide(self) -> Guide:
        guide = schema.parse(self.read(GUIDE_FILE))
        guide.provenance = self.provenance
        return guide

    def nearest_day(self, day: date) -> date:
        """Of those on which it is in force."""
        first = date.fromisoformat(self.valid_from) if self.valid_from else date.min
        last = date.fromisoformat(self.valid_until) if self.valid_until else date.max
        return min(max(day, first), last)

    def is_newer_than(self, other: "Rulebook") -> bool:
        return self.is_correction and self.provenance.edition > other.provenance.edition


def imported(edition: Edition) -> Rulebook:
    about, store = edition.about, edition.store
    is_ahb, source = about.kind == AHB, SHARED if edition.is_shared else IMPORTED
    name, version = (about.name, about.own_version) if is_ahb else (about.type, about.version)

    def read(file: str) -> Json:
        path = edition.folder / file
        if is_ahb:
            data: Json = store.read(path, use_cases.FORMAT)
        elif (data := json.loads(path.read_bytes()))["format"] > schema.FORMAT:
            require_not_newer(path, schema.FORMAT)
        return data

    return Rulebook(
        Provenance(about.kind, name, version, about.edition, source),
        read,
        lambda: {key: name for key, name in about.use_cases.items() if key not in about.misread},
        partial(store.set_aside, edition.folder),
        misread=about.misread,
    )


def parsed(
    edition: Edition, file: str, known_format: int, parse: Callable[[Json], _T]
) -> _T | None:
    """None if a later release has stored the file, or if it is damaged, which sets it aside."""
    try:
        data = edition.store.read(edition.folder / file, known_format)
        return parse(data) if data["format"] <= known_format else None
    except DAMAGE:
        edition.store.set_aside(edition.folder)
        return None


def latest_first(editions: list[Edition]) -> list[Edition]:
    """By the date on which an AHB's version came out, since BDEW has restarted its numbers."""
    first: dict[tuple[str, str, str], str] = {}
    for about in (edition.about for edition in editions if edition.about.kind == AHB):
        key, day = (about.type, about.version, about.own_version), about.published or about.edition
        first[key] = min(first.get(key, day), day)

    def rank(edition: Edition) -> tuple[object, ...]:
        about = edition.about
        key = about.type, about.version, about.own_version
        return first.get(key, "") if about.kind == AHB else "", about.own_version, *edition.rank

    return sorted(editions, key=rank, reverse=True)


def ahbs_for(day: date, documents: list[Rulebook], packaged: list[Rulebook]) -> list[Rulebook]:
    """The AHBs of one MIG version that apply on a day, the most binding first.

    `documents` are BDEW's own, the latest first. They do not say when they are in force.
    """
    if not packaged:
        return documents
    nearest = min(packaged, key=lambda book: abs(book.nearest_day(day) - day))
    other_days = {book.provenance.version for book in packaged} - {nearest.provenance.version}

    def wins(book: Rulebook) -> bool:
        version, edition = book.provenance.version, book.provenance.edition
        if version == nearest.provenance.version:
            return not nearest.is_newer_than(book)
        if version in other_days:
            return False
        # Another AHB altogether. BDEW has restarted its numbers, so only dates can tell.
        if edition > nearest.provenance.edition:
            return edition <= day.isoformat()
        return day.isoformat() < nearest.valid_from

    return [*filter(wins, documents), nearest]
