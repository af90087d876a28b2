"""Compares an imported document with the package's reading of it, so that it cannot do harm."""

import re
from collections import Counter
from dataclasses import replace

from edieditor.guides import schema, use_cases
from edieditor.guides.changes import of_guides
from edieditor.guides.changes.matching import counterparts
from edieditor.guides.schema import Json
from edieditor.guides.store import AHB, GUIDE_FILE, MIG, About
from edieditor.i18n import _
from edieditor.importers.common import Refusal
from edieditor.library.editions import Rulebook
from edieditor.library.library import Library
from edieditor.rules.fault import listing

# The share of rows that have to agree. Corrections change a few, and another AHB more.
_SAME_AHB, _OTHER_AHB, _SAME_MIG = 0.85, 0.6, 0.8
_MOST_MISREAD = 1 / 3
_MOST_DROPPED = 0.2


def vetted(library: Library, about: About, files: Json) -> About:
    """With a note on the comparison. A document that has been read badly is refused."""
    is_guide = about.kind in (MIG, AHB)
    books = library.packaged(about.kind, about.type, about.version) if is_guide else []
    if not books:
        return about
    if about.kind == MIG:
        return _mig(about, files, books[0])
    same = [book for book in books if book.provenance.version == about.own_version]
    return _ahb(about, files, same or books, _SAME_AHB if same else _OTHER_AHB)


def _refusal(about: About, share: float) -> Refusal:
    text = _(
        "it was read badly: only {share} % of it agrees with the rules of {guide} that come with "
        "the program, and those stay in use"
    )
    return Refusal(text.format(share=int(share * 100), guide=f"{about.type} {about.version}"))


def _agrees(share: float) -> str:
    text = _("{share} % of it agrees with the rules that come with the program.")
    return text.format(share=int(share * 100))


def _mig(about: About, files: Json, book: Rulebook) -> About:
    known, read = book.guide, schema.parse(files[GUIDE_FILE])
    pairs = counterparts(known, read)
    differences = of_guides.differences(known, read)
    changed = {difference.old for difference in differences if not difference.is_wording}
    agreeing = sum(spec in pairs and spec not in changed for spec in known.segments)
    share = agreeing / max(len(known.segments), len(read.segments))
    if share < _SAME_MIG:
        raise _refusal(about, share)
    return replace(about, notes=[*about.notes, _agrees(share)] if share < 1 else about.notes)


def _rows(use_case: Json) -> Counter[tuple[str, ...]]:
    """Each with the first letter of its status. Conditions are renumbered, so they are left out."""
    found = Counter[tuple[str, ...]]()
    for segment in use_case["segments"]:
        rules = [("", "", segment["rule"])]
        for element in segment["elements"]:
            rules.append((element["id"], "", element["rule"]))
            rules += [(element["id"], code, listed[1]) for code, listed in element["codes"].items()]
        found.update((segment["tag"], *place, rule[0].upper()) for *place, rule in rules if rule)
    return found


def _share(read: Json, known: Json) -> float:
    mine, theirs = _rows(read), _rows(known)
    naming = [row for row in theirs if row[2] == read["id"] and re.fullmatch(r"\d{5}", row[2])]
    if any(row not in mine for row in naming):
        return 0  # These are the statuses of a neighbouring column.
    return (mine & theirs).total() / max(mine.total(), theirs.total(), 1)


def _ahb(about: About, files: Json, books: list[Rulebook], least: float) -> About:
    shares = {}
    for key in about.use_cases:
        name = use_cases.file_name(key)
        if readings := [book.read(name) for book in books if key in book.use_cases]:
            shares[key] = max(_share(files[name], reading) for reading in readings)
    if not shares:
        return about
    misread = [key for key, agreeing in shares.items() if agreeing < least]
    share = sum(shares.values()) / len(shares)
    if len(misread) > _MOST_MISREAD * len(shares):
        raise _refusal(about, share)
    # An edition may drop a few use cases. If many are missing, their tables were not found.
    known = set.intersection(*(set(book.use_cases) for book in books))
    missing = sorted(known - about.use_cases.keys())
    misread += missing if len(missing) > _MOST_DROPPED * len(known) else []
    kept = _("For these use cases, the rules that come with the program stay in use: {names}")
    notes = [_agrees(share), *([kept.format(names=listing(misread, 12))] if misread else [])]
    return replace(about, notes=[*notes, *about.notes], misread=misread)
