"""The part of a code list that a condition cites: a chapter, and marks in some columns."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from edieditor.ahb.lookup import Lookup, Undecidable, the
from edieditor.guides.code_lists import (
    ARTICLES,
    OF_EQUIPMENT,
    OF_PRODUCT,
    PRODUCT_ARTICLE,
    PRODUCTS,
    USE_CASES_COLUMN,
    CodeList,
    Listing,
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
_SAME_USE_CASE = re.compile("entsprechenden Prüfidentifikator")
_SHARED_WORDS = 0.6
_FILLERS = {"einer", "beim"}
_PERHAPS_MORE = "?"
"""In the project's table, it marks a list of use cases that may be incomplete."""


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
            path = (title for outer, title in codes.chapters.items() if _is_within(number, outer))
            return len(wanted & _stems(" ".join(path))) >= _SHARED_WORDS * len(wanted)

        if self.number in codes.chapters and is_meant(self.number):
            return self.number
        return the(n for n, title in codes.chapters.items() if wanted and wanted <= _stems(title))

    def rows(self, codes: CodeList, use_case: str) -> Iterator[Listing]:
        """There are none if this edition has no such column, or does not know the use case."""
        chapter = self._chapter(codes)
        inside = (row for row in codes.rows if _is_within(row.chapter, chapter))
        return (row for row in inside if self._is_marked(row, use_case))

    def _is_marked(self, row: Listing, use_case: str) -> bool:
        if self.is_by_use_case:
            return use_case in " ".join(row.cells(USE_CASES_COLUMN))
        if not self.column:
            return True
        cells = row.cells(self.column)
        return any(letters(text).startswith(letters(self.value)) for text in cells)

    def _has_column(self, codes: CodeList, chapter: str) -> bool:
        return any(row.cells(self.column) for row in codes.rows if row.chapter == chapter)

    def has(self, look: Lookup, code: str) -> tuple[Listing, ...]:
        """The code's rows in the cited part. Raises `Undecidable` if the list cannot tell."""
        codes = list_at(look, self.kind)
        if code.startswith((OF_PRODUCT, OF_EQUIPMENT)):
            return ()
        if self.kind == ARTICLES and PRODUCT_ARTICLE.fullmatch(code) and not codes.rows_of(code):
            the(codes.rows_of(OF_EQUIPMENT))  # An imported list only says how such IDs are made.
            code = look.view.lists.article_pattern(code)
        found = _remembered_rows(self, codes, look.asker.use_case.id, code)
        if found is None:
            raise Undecidable
        return found

    def rows_of(self, codes: CodeList, use_case: str, code: str) -> tuple[Listing, ...]:
        chapter = self._chapter(codes)
        inside = [row for row in codes.rows_of(code) if _is_within(row.chapter, chapter)]
        if found := tuple(row for row in inside if self._is_marked(row, use_case)):
            return found
        the(self.rows(codes, use_case))  # Undecided if the cited part has no rows at all.
        if code in codes.unread or any(self._is_silent(codes, row) for row in inside):
            raise Undecidable
        return ()

    def _is_silent(self, codes: CodeList, row: Listing) -> bool:
        """Some chapters do without the columns of marks, and then forbid nothing."""
        if self.is_by_use_case:
            return _PERHAPS_MORE in " ".join(row.cells(USE_CASES_COLUMN))
        return bool(self.column) and not self._has_column(codes, row.chapter)


def list_at(look: Lookup, kind: str) -> CodeList:
    """Conditions get their lists here, so that it is known which findings may rest on one."""
    lists = look.view.lists
    lists.asked_at.add(look.site.entry.first)
    if codes := lists.get(kind):
        return codes
    raise Undecidable


@lru_cache(maxsize=4096)
def _remembered_rows(
    citation: Citation, codes: CodeList, use_case: str, code: str
) -> tuple[Listing, ...] | None:
    """Thousands of positions name the same few codes. None is undecided."""
    try:
        return citation.rows_of(codes, use_case, code)
    except Undecidable:
        return None


def _is_within(chapter: str, outer: str) -> bool:
    return not outer or f"{chapter}.".startswith(f"{outer}.")


def _stems(title: str) -> set[str]:
    return {letters(word)[:7] for word in re.findall(r"\w{4,}|\d", title)} - _FILLERS


@lru_cache(maxsize=512)
def cited(text: str) -> Citation:
    """Undecided if the text names a column in a way that is not known."""
    chapter = _CHAPTER.search(text)
    mark = next(filter(None, (pattern.search(text) for pattern in _MARKS)), None)
    is_by_use_case = bool(_SAME_USE_CASE.search(text))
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
