"""The versions and editions of a type that can be compared, and the comparison of two."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from edieditor.errors import EdiEditorError
from edieditor.guides.changes import of_guides, of_use_cases
from edieditor.guides.changes.difference import Difference
from edieditor.guides.model import Guide
from edieditor.guides.store import AHB, MIG
from edieditor.guides.use_cases import UseCase
from edieditor.i18n import _, quoted
from edieditor.library import versions
from edieditor.library.editions import Rulebook
from edieditor.library.library import Library
from edieditor.rules.fault import listing


@dataclass(frozen=True)
class Side:
    """One side of a comparison. Without an edition, it has the rules that apply on `day`."""

    library: Library
    type: str
    version: str
    edition: str = ""
    day: date | None = None

    @property
    def name(self) -> str:
        return f"{self.version}@{self.edition}" if self.edition else self.version

    def _of_edition(self, kind: str) -> list[Rulebook]:
        books = self.library.rulebooks(kind, self.type, self.version)
        return [book for book in books if self.edition and book.provenance.edition == self.edition]

    @property
    def guide(self) -> Guide:
        of_edition = (book.guide for book in self._of_edition(MIG))
        guide = next(of_edition, None) or self.library.guide(self.type, self.version)
        assert guide is not None
        return guide

    @property
    def ahbs(self) -> Mapping[str, Rulebook]:
        """By Prüfidentifikator."""
        books = reversed(self._of_edition(AHB))
        of_edition = {key: book for book in books for key in book.use_cases}
        return of_edition or self.library.use_case_editions(self.type, self.version, self.day)

    def use_case(self, identifier: str) -> UseCase:
        book = self.ahbs.get(identifier)
        found = book and self.library.joined(self.guide, book, identifier)
        if not found:
            text = _("{guide} has no use case {use_case}. It has: {known}.")
            known = listing(sorted(self.ahbs), 40) or "–"
            guide = f"{self.type} {self.name}"
            raise EdiEditorError(text.format(guide=guide, use_case=quoted(identifier), known=known))
        return found


def sides(library: Library, message_type: str) -> list[Side]:
    """Each version, the oldest first, and its editions where a document has several."""
    found = []
    known = library.versions(message_type)
    for version in sorted(known, key=lambda v: (versions.track(v), versions.number(v) or 0)):
        found.append(Side(library, message_type, version))
        for kind in (MIG, AHB):
            books = library.rulebooks(kind, message_type, version)
            editions = sorted({book.provenance.edition for book in books} - {""})
            if len(editions) > 1:
                found += [Side(library, message_type, version, edition) for edition in editions]
    return list(dict.fromkeys(found))


def named(library: Library, message_type: str, name: str) -> Side:
    """`name` is a version, or `VERSION@EDITION`."""
    version, _at, edition = name.partition("@")
    books = (b for kind in (MIG, AHB) for b in library.rulebooks(kind, message_type, version))
    is_known = not edition or any(book.provenance.edition == edition for book in books)
    if not (is_known and library.guide(message_type, version)):
        text = _("There is no guide for {name}. These are at hand: {known}.")
        known = listing((side.name for side in sides(library, message_type)), 40) or "–"
        raise EdiEditorError(text.format(name=f"{message_type} {name}", known=known))
    return Side(library, message_type, version, edition)


def differences(old: Side, new: Side, use_case: str = "") -> list[Difference]:
    if not use_case:
        return of_guides.differences(old.guide, new.guide)
    before, after = old.use_case(use_case), new.use_case(use_case)
    return of_use_cases.differences(old.guide, before, new.guide, after)


def only_in(one: Side, other: Side) -> dict[str, str]:
    """The use cases that the other lacks, with their names. Empty if it has no AHB."""
    ours, theirs = one.ahbs, other.ahbs
    lacking = sorted(ours.keys() - theirs.keys()) if theirs else []
    return {key: ours[key].use_cases[key] for key in lacking}
