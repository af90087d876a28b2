"""The part of a code list that a condition cites: a chapter, and marks in some columns."""

import re
from functools import lru_cache
from typing import NamedTuple

from edieditor.ahb.lookup import Undecidable, the
from edieditor.guides.code_lists import (
    ARTICLES,
    PRODUCTS,
    USE_CASES_COLUMN,
    CodeList,
    Listing,
    ListsInUse,
)
from edieditor.guides.model import letters

ANY_LIST = r"Codeliste der (?:Konfigurationen|(?:Gruppen)?[Aa]rtikel)"

_CHAPTER = re.compile(
    r"Kapitels? (?P<number>\d+(?:\.\d+)*)? ?(?P<title>.*?)"
    r"(?= (?:in|der|die in) der | der (?:EDI@Energy )?Codeliste| in derselben| für die jeweilige"
    r"| enthalten| genannt| vorhanden| erlaubt|$)"
)
_MARKS = [
    re.compile(pattern)
    for pattern in (
        r"in der Spalte (?P<column>\w+) mit dem Wert (?P<value>.+?) (?:vorhanden|gekennzeichnet)",
        r"(?:mit einem|ein) (?P<value>X|SOR) in der Spalte (?P<column>.+?) "
        r"(?:gekennzeichnet|haben)",
        r"in der Spalte (?P<column>[\w/]+(?: \w+)?) (?:ein|mit) (?P<value>X) (?:ha|gekennzeichnet)",
    )
]
_OWN_USE_CASE = re.compile("entsprechenden Prüfidentifikator")
_SHARED_WORDS = 0.6


class Citation(NamedTuple):
    kind: str
    number: str = ""
    title: str = ""
    column: str = ""
    value: str = ""
    is_by_use_case: bool = False

    def _chapter(self, codes: CodeList) -> str:
        """Chapters are renumbered, so the number counts only if the title agrees."""
        if not (self.number or self.title):
            return ""
        wanted = _stems(self.title)

        def is_meant(number: str) -> bool:
            path = (title for own, title in codes.chapters.items() if _is_within(number, own))
            return len(wanted & _stems(" ".join(path))) >= _SHARED_WORDS * len(wanted)

        if self.number in codes.chapters and is_meant(self.number):
            return self.number
        return the(n for n, title in codes.chapters.items() if wanted and wanted <= _stems(title))

    def rows(self, codes: CodeList, use_case: str) -> list[Listing]:
        chapter = self._chapter(codes)
        rows = [row for row in codes.rows if _is_within(row.chapter, chapter)]
        column = USE_CASES_COLUMN if self.is_by_use_case else self.column
        found = [row for row in rows if not column or self._is_marked(row, use_case)]
        if not found:
            raise Undecidable  # This edition has no such column, or does not know the use case.
        return found

    def _is_marked(self, row: Listing, use_case: str) -> bool:
        if self.is_by_use_case:
            return use_case in " ".join(row.cells(USE_CASES_COLUMN))
        cells = row.cells(self.column)
        return any(letters(text).startswith(letters(self.value)) for text in cells)

    def _has_column(self, codes: CodeList, chapter: str) -> bool:
        return any(row.cells(self.column) for row in codes.rows if row.chapter == chapter)

    def has(self, lists: ListsInUse, use_case: str, code: str) -> list[Listing]:
        """The rows of a code in this part. It is undecided where the list does not allow more."""
        codes = the(filter(None, [lists.get(self.kind)]))
        own, selected = codes.rows_of(code), _cited_rows(self, codes, use_case)
        found = [row for row in own if id(row) in selected]
        # Some chapters do without the columns of marks, and then forbid nothing.
        inside = (row for row in own if _is_within(row.chapter, self._chapter(codes)))
        is_silent = bool(self.column) and any(
            not self._has_column(codes, row.chapter) for row in inside
        )
        if not found and (code in codes.unread or is_silent):
            raise Undecidable
        return found


@lru_cache(maxsize=512)
def _cited_rows(citation: Citation, codes: CodeList, use_case: str) -> frozenset[int]:
    return frozenset(map(id, citation.rows(codes, use_case)))


def _is_within(chapter: str, outer: str) -> bool:
    return not outer or f"{chapter}.".startswith(f"{outer}.")


def _stems(title: str) -> set[str]:
    return {letters(word)[:7] for word in re.findall(r"\w{4,}|\d", title)}


@lru_cache(maxsize=512)
def cited(text: str) -> Citation:
    """Undecided if the text names a column in a way that is not known."""
    chapter = _CHAPTER.search(text)
    mark = next(filter(None, (pattern.search(text) for pattern in _MARKS)), None)
    is_by_use_case = bool(_OWN_USE_CASE.search(text))
    if "Spalte" in text and not (mark or is_by_use_case):
        raise Undecidable
    return Citation(
        PRODUCTS if "Codeliste der Konfigurationen" in text else ARTICLES,
        chapter["number"] or "" if chapter else "",
        chapter["title"] if chapter else "",
        mark["column"] if mark else "",
        mark["value"] if mark else "",
        is_by_use_case,
    )
