"""BDEW's code lists: articles, configurations and products, OBIS codes, Prüfidentifikatoren."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from edieditor.guides.model import letters
from edieditor.guides.schema import Json

FORMAT = 1
FILE = "codes.json"

ARTICLES, PRODUCTS, OBIS, USE_CASES = "ARTIKEL", "KONFIG", "OBIS", "PRUEFID"
TITLES = {
    ARTICLES: "Codeliste der Artikelnummern",
    PRODUCTS: "Codeliste der Konfigurationen",
    OBIS: "Codeliste der OBIS-Kennzahlen",
    USE_CASES: "Anwendungsübersicht der Prüfidentifikatoren",
}
"""How the title of each begins."""

PROPERTIES = "Code der Produkteigenschaft"
USE_CASES_COLUMN = "Prüfidentifikator"
LONG_CODE = re.compile(r"999[01] ?\d{3} ?\d\d ?\d{3} ?\d")
"""An article number or the code of a product. The lists print it with spaces."""

# What stands for a number in a code: the key of a municipality, a group of customers and a zone
# in an article ID, and the channel and the tariff in an OBIS code.
_BLANKS = {"AGS": r"\d{8}", "KG": r"\d\d", "Z": r"\d", "b": r"\d{1,2}", "e": r"\d{1,3}"}
_BLANK = re.compile(r"(?<=[-.])(?:AGS|KG|Z|b|e)(?:[ex12])?(?![A-Za-z])")
_LIST_OF_TYPE = {"Z01": ARTICLES, "Z09": ARTICLES, "Z10": ARTICLES, "Z11": PRODUCTS, "SRW": OBIS}
"""By the code in data element 7143, which says what kind of number stands before it."""


def list_named(title: str) -> str:
    return next((key for key, own in TITLES.items() if letters(own) in letters(title)), "")


def list_of_type(code: str) -> str:
    return _LIST_OF_TYPE.get(code, "")


class Listing(NamedTuple):
    """One row of a list. A code may have several."""

    code: str
    name: str
    chapter: str
    columns: Mapping[str, str]
    """By their titles, each with those of the heads above it."""

    def cells(self, title: str) -> list[str]:
        """Of the columns that have these words in their title."""
        words = [letters(word) for word in re.split("[ /]", title)]
        # A short title such as NB or H must be a whole word.
        return [
            text
            for own, text in self.columns.items()
            if all(w in (letters(own) if len(w) > 3 else map(letters, own.split())) for w in words)
        ]


@dataclass(eq=False, repr=False)
class CodeList:
    """One of BDEW's code lists, as it was read."""

    chapters: dict[str, str] = field(default_factory=dict)
    """Their titles, by number."""
    rows: list[Listing] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)
    """Codes that stand in the document, but in no row that could be read."""

    @classmethod
    def read(cls, data: Json) -> "CodeList":
        return cls(data["chapters"], [Listing(**row) for row in data["rows"]], set(data["unread"]))

    def as_json(self) -> Json:
        rows = [row._asdict() for row in self.rows]
        return {
            "format": FORMAT,
            "chapters": self.chapters,
            "rows": rows,
            "unread": sorted(self.unread),
        }

    @cached_property
    def _by_code(self) -> dict[str, list[Listing]]:
        found: dict[str, list[Listing]] = {}
        for row in self.rows:
            found.setdefault(row.code, []).append(row)
        return found

    @cached_property
    def _patterns(self) -> list[tuple[re.Pattern[str], list[Listing]]]:
        return [
            (
                re.compile(
                    _BLANK.sub(
                        lambda m: _BLANKS.get(m[0]) or _BLANKS[m[0][0]], code.replace(".", r"\.")
                    )
                ),
                rows,
            )
            for code, rows in self._by_code.items()
            if _BLANK.search(code)
        ]

    def rows_of(self, code: str) -> list[Listing]:
        fitting = (
            row for pattern, rows in self._patterns if pattern.fullmatch(code) for row in rows
        )
        return [*fitting, *self._by_code.get(code, ())]

    @cached_property
    def names(self) -> Mapping[str, str]:
        """To choose from. An OBIS code gets channel 1, or 0 for gas, and tariff 0."""
        found: dict[str, str] = {}
        for row in self.rows:
            code = re.sub(r"\.e$", ".0", row.code.replace("1-b:", "1-1:").replace("7-b:", "7-0:"))
            if not _BLANK.search(code):
                found[code] = found.get(code) or row.name
        return found

    def name(self, code: str) -> str:
        named = (row.name for row in self.rows_of(code))
        return next(filter(None, named), "") or self._all_properties.get(code, "")

    @cached_property
    def _all_properties(self) -> dict[str, str]:
        return {code: name for row in self.rows for code, name in properties(row)}


def properties(row: Listing) -> Iterator[tuple[str, str]]:
    """The codes that can go with a product, and their names."""
    for cell in row.cells(PROPERTIES):
        codes, names = LONG_CODE.findall(cell), LONG_CODE.split(cell)[1:]
        yield from (
            (code.replace(" ", ""), name.strip()) for code, name in zip(codes, names, strict=True)
        )


class ListsInUse(NamedTuple):
    get: Callable[[str], CodeList | None] = lambda _kind: None

    def name(self, kind: str, code: str) -> str:
        found = self.get(kind)
        return found.name(code) if found else ""

    def _of_use_case(self, identifier: str) -> list[Listing]:
        found = self.get(USE_CASES)
        return found.rows_of(identifier) if found else []

    def direction(self, identifier: str) -> str:
        """Who sends it to whom, in all processes that use it: `LF an NB MSB an NB`."""
        pairs = (
            " an ".join((*row.cells("Kommunikation von"), *row.cells("Kommunikation an")))
            for row in self._of_use_case(identifier)
        )
        return " ".join(dict.fromkeys(pairs))

    def processes(self, identifier: str) -> list[str]:
        cells = (row.cells("Prozessbeschreibung") for row in self._of_use_case(identifier))
        return list(dict.fromkeys(text for own in cells for text in own))

    def reacts_to(self, identifier: str) -> list[str]:
        return list(dict.fromkeys(n for row in self._of_use_case(identifier) for n in _causes(row)))

    def reactions(self, identifier: str) -> list[str]:
        found = self.get(USE_CASES)
        return sorted(
            {row.code for row in (found.rows if found else ()) if identifier in _causes(row)}
        )


def _causes(row: Listing) -> list[str]:
    return re.findall(r"\d{5}", " ".join(row.cells("Reaktion")))
