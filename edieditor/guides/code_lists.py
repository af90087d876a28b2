"""BDEW's code lists: articles, configurations and products, OBIS codes, Prüfidentifikatoren."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property, lru_cache
from typing import NamedTuple

from edieditor.guides.model import Field, SegmentSpec, letters
from edieditor.guides.schema import Json
from edieditor.syntax.segment import Segment

FORMAT = 1
FILE = "codes.json"

ARTICLES, PRODUCTS, OBIS, USE_CASES = "ARTIKEL", "KONFIG", "OBIS", "PRUEFID"
TITLES = {
    ARTICLES: "Codeliste der Artikelnummern",
    PRODUCTS: "Codeliste der Konfigurationen",
    OBIS: "Codeliste der OBIS-Kennzahlen",
    USE_CASES: "Anwendungsübersicht der Prüfidentifikatoren",
}
"""The lists that can be imported, and how the title of each begins."""
PURPOSES, SERIES_TYPES, STRUCTURES, BUNDLE_OBJECTS = "ZWECK", "ZEITREIHE", "STRUKTUR", "OBJEKT"
"""Of these there are only the project's own tables."""

PROPERTIES = "Code der Produkteigenschaft"
USE_CASES_COLUMN, UNIT_COLUMN = "Prüfidentifikator", "Einheit"
LONG_CODE = re.compile(r"999[01] ?\d{3} ?\d\d ?\d{3} ?\d")
"""An article number or the code of a product. The lists print it with spaces."""
PRODUCT_ARTICLE = re.compile(r"(?P<product>9991[0-9]{9})-(?P<ending>[0-9]{2})")
"""An Artikel-ID that is made of a product's code (Codeliste der Artikelnummern 5.6, 3.4.1)."""
OF_PRODUCT, OF_EQUIPMENT = "PRODUKT-", "TECHNIK-PD"
"""What stands for such IDs in the project's table."""

# What stands for a number in a code: the key of a municipality, a group of customers and a zone
# in an article ID, and the channel and the tariff in an OBIS code.
_BLANKS = {"AGS": r"\d{8}", "KG": r"\d\d", "Z": r"\d", "b": r"\d{1,2}", "e": r"\d{1,3}"}
_BLANK = re.compile(r"(?<=[-.])(?:AGS|KG|Z|b|e)(?:[ex12])?(?![A-Za-z])")
_LIST_OF_TYPE = {
    **dict.fromkeys(("Z01", "Z09", "Z10"), ARTICLES),
    **dict.fromkeys(("Z11", "Z12"), PRODUCTS),
    **dict.fromkeys(("SRW", "Z02", "Z08"), OBIS),
}
"""By the code in data element 7143, which says what kind of number stands before it."""
_LIST_OF_REFERENCE = {"Z31": STRUCTURES, "Z33": BUNDLE_OBJECTS}
_PURPOSES_LIST = "Z16"
"""In data element 1131."""
_SHAPES = re.compile(
    rf"(?P<{ARTICLES}>9990[0-9]{{9}}|[0-9]-[0-9]{{2}}-[0-9][-0-9]*|9991[0-9]{{9}}-[0-9]{{2}})"
    rf"|(?P<{PRODUCTS}>9991[0-9]{{9}})"
    rf"|(?P<{STRUCTURES}>9992000000[0-9]{{3}})"
    rf"|(?P<{BUNDLE_OBJECTS}>9992000001[0-9]{{3}})"
    rf"|(?P<{OBIS}>[17]-[0-9]+:[0-9.]+)"
)
_FIELDS_OF_ANY_LIST = ("7140", "7110", "7111", "7037", "1154")


def list_named(title: str) -> str:
    return next((kind for kind, start in TITLES.items() if letters(start) in letters(title)), "")


def list_of_field(spec: SegmentSpec, field: Field, segment: Segment, segment_name: str) -> str:
    """The list that all values of this field are from, if there is one."""
    if field.id == "7140" and (number_type := spec.find("7143", field)):
        return _LIST_OF_TYPE.get(segment.value(*number_type.place), "")
    if field.id == "7143" and (source := spec.find("1131", field)):
        is_purpose = _PURPOSES_LIST in (*source.codes, segment.value(*source.place))
        return PURPOSES if is_purpose and source.element == field.element else ""
    if field.id in ("7111", "7037") and segment_name.lower().endswith("zeitreihentyp"):
        return SERIES_TYPES
    if field.id == "1154" and "Lokationsbündel" in segment_name:
        return _LIST_OF_REFERENCE.get(segment.value(1), "")
    return ""


def list_of_value(field: Field, value: str) -> str:
    """For a field that only sometimes holds a listed code, such as the property of a product."""
    kind = _list_of_shape(value) if field.id in _FIELDS_OF_ANY_LIST else ""
    # Somebody's own reference may well look like an Artikel-ID.
    return kind if field.id == "7140" or value.isdigit() else ""


def _list_of_shape(code: str) -> str:
    match = _SHAPES.fullmatch(code)
    return (match.lastgroup or "") if match else ""


class ProductKind(Enum):
    """Those that a metering operator sells, with their chapters in the list of configurations."""

    METERING = ("2.", "3.", "4.4.", "4.5.", "4.6.")
    CONFIGURATION = ("4.1.", "4.2.", "4.3.")
    EQUIPMENT = ("7.",)


class ListedCode(NamedTuple):
    """What is shown beside a code."""

    name: str
    unit: str
    note: str
    """Says that the name is this program's summary, and of what. Empty for an imported list."""


class Listing(NamedTuple):
    """One row of a list. A code may have several."""

    code: str
    name: str
    chapter: str
    columns: Mapping[str, str]
    """By their titles, each with those of the heads above it."""

    def cells(self, title: str) -> list[str]:
        """Of the columns that have these words in their title."""
        return [text for head, text in self.columns.items() if _has_words(head, title)]


@lru_cache(maxsize=2048)
def _has_words(head: str, title: str) -> bool:
    # A short title such as NB or H must be a whole word.
    return all(
        word in (letters(head) if len(word) > 3 else map(letters, head.split()))
        for word in map(letters, re.split("[ /]", title))
    )


@dataclass(eq=False, repr=False)
class CodeList:
    """One of BDEW's code lists as it was imported, or the project's own table of it."""

    chapters: dict[str, str] = field(default_factory=dict)
    """Their titles, by number."""
    rows: list[Listing] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)
    """Codes that stand in the document, but in no row that could be read."""
    note: str = ""
    """As in `ListedCode`."""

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
        if _BLANK.search(code):
            return []  # A pattern as the list prints it is no code.
        fitting = (
            row for pattern, rows in self._patterns if pattern.fullmatch(code) for row in rows
        )
        return [*fitting, *self._by_code.get(code, ())]

    @cached_property
    def names(self) -> Mapping[str, str]:
        """To choose from. An OBIS code gets channel 1, or 0 for gas, and tariff 0 or a month."""
        found: dict[str, str] = {}
        for row in self.rows:
            code = row.code.replace("1-b:", "1-1:").replace("7-b:", "7-0:")
            code = f"{code[:-1]}0" if code.endswith(".e") else code.replace(".ee", ".22")
            if not (_BLANK.search(code) or code.startswith((OF_PRODUCT, OF_EQUIPMENT))):
                found[code] = found.get(code) or row.name
        return found

    def name(self, code: str) -> str:
        named = (row.name for row in self.rows_of(code))
        return next(filter(None, named), "") or self._all_properties.get(code, "")

    def unit(self, code: str) -> str:
        return next((cell for row in self.rows_of(code) for cell in row.cells(UNIT_COLUMN)), "")

    @cached_property
    def _all_properties(self) -> dict[str, str]:
        return {code: name for row in self.rows for code, name in properties(row)}


def properties(row: Listing) -> tuple[tuple[str, str], ...]:
    """The codes that can go with a product, and their names."""
    return _named_codes(" ".join(row.cells(PROPERTIES)))


@lru_cache(maxsize=256)
def _named_codes(cell: str) -> tuple[tuple[str, str], ...]:
    pairs = zip(LONG_CODE.findall(cell), LONG_CODE.split(cell)[1:], strict=True)
    return tuple((code.replace(" ", ""), name.strip()) for code, name in pairs)


@dataclass(eq=False, repr=False)
class ListsInUse:
    imported: Callable[[str], CodeList | None] = lambda _kind: None
    shipped: Callable[[str], CodeList | None] = lambda _kind: None
    asked_at: set[SegmentSpec] = field(default_factory=set)
    """The entries of guides at which a condition has looked into a list."""

    def get(self, kind: str) -> CodeList | None:
        return self.imported(kind) or self.shipped(kind)

    def listed(self, code: str, kind: str = "") -> ListedCode | None:
        """A code that the imported list lacks may still have a name in the project's table."""
        kind = kind or _list_of_shape(code)
        if code.startswith((OF_PRODUCT, OF_EQUIPMENT)):
            return None
        for source in (self.imported, self.shipped):
            codes = source(kind)
            if codes and (name := codes.name(code)):
                return ListedCode(name, codes.unit(code), codes.note)
        return self._priced_product(code) if kind == ARTICLES else None

    def _priced_product(self, code: str) -> ListedCode | None:
        articles, pattern = self.shipped(ARTICLES), self.article_pattern(code)
        if not (articles and (service := articles.name(pattern))):
            return None
        product = self.name(PRODUCTS, code.partition("-")[0])
        return ListedCode(f"{service}: {product}", articles.unit(pattern), articles.note)

    def name(self, kind: str, code: str) -> str:
        found = self.listed(code, kind)
        return found.name if found else ""

    def product_kind(self, code: str) -> ProductKind | None:
        products = self.get(PRODUCTS)
        chapters = (f"{row.chapter}." for row in (products.rows_of(code) if products else ()))
        kinds = (kind for at in chapters for kind in ProductKind if at.startswith(kind.value))
        return next(kinds, None)

    def article_pattern(self, code: str) -> str:
        """The row that stands for an Artikel-ID which is made of a known product's code."""
        match = PRODUCT_ARTICLE.fullmatch(code)
        kind = self.product_kind(match["product"]) if match else None
        if match is None or kind is None:
            return ""
        return OF_EQUIPMENT if kind is ProductKind.EQUIPMENT else OF_PRODUCT + match["ending"]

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
        return list(dict.fromkeys(text for texts in cells for text in texts))

    def reacts_to(self, identifier: str) -> list[str]:
        return list(dict.fromkeys(n for row in self._of_use_case(identifier) for n in _causes(row)))

    def reactions(self, identifier: str) -> list[str]:
        found = self.get(USE_CASES)
        return sorted(
            {row.code for row in (found.rows if found else ()) if identifier in _causes(row)}
        )


def _causes(row: Listing) -> list[str]:
    return re.findall(r"\d{5}", " ".join(row.cells("Reaktion")))
