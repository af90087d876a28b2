"""Finds the codes in the tables of a code list, each with its name, chapter and columns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from edieditor import limits
from edieditor.guides.code_lists import (
    ARTICLES,
    LONG_CODE,
    OBIS,
    PRODUCTS,
    USE_CASES,
    USE_CASES_COLUMN,
    CodeList,
    Listing,
    properties,
)
from edieditor.guides.model import letters
from edieditor.i18n import _, counted
from edieditor.importers.code_lists.blocks import Block, Box, Heading, text_of
from edieditor.importers.common import Refusal, joined

_ARTICLE_ID = r"\d-\d\d-\d(?:-\d{3}|-AGS(?:-KG(?:-Z)?)?)?"
_CODES = {
    ARTICLES: re.compile(rf"^(?:{LONG_CODE.pattern}|{_ARTICLE_ID})"),
    PRODUCTS: re.compile(rf"^{LONG_CODE.pattern}"),
    OBIS: re.compile(r"\b[17]-(?:\d+|bx?):\d+\.\d+\.(?:\d+|e[e12]?)\b"),
    USE_CASES: re.compile(r"^\d{5}$"),
}
_ANY_CODE = re.compile(rf"{LONG_CODE.pattern}|(?<![\w-]){_ARTICLE_ID}")
_NAME_COLUMNS = ("beschreibung", "bezeichnung", "artikel")
_LEGEND = re.compile(r"([A-Z]): ?Prüfidentifikator(?:en)? (.*)")
_HISTORY = ("änderungshistorie", "ändid")
_HEAD_WORDS = {"bezeichnung", "messgröße", "obiskennzahl", "obiskennzahlen", "sparte"}
_NO_PRODUCTS = re.compile("Produkteigenschaft|lokation")
"""Such a column only cites codes."""
_COVER_BLOCKS = 12
_LONGEST_NAME = 120


@dataclass
class ListDraft:
    kind: str
    cover: str = ""
    codes: CodeList = field(default_factory=CodeList)


def read(kind: str, blocks: Iterable[Block]) -> ListDraft:
    reader, met = _ListReader(kind), set[str]()
    for at, block in enumerate(blocks):
        text = text_of(block)
        if at < _COVER_BLOCKS:
            reader.draft.cover += text + "\n"
        if reader.rows and not isinstance(block, str) and letters(text).startswith(_HISTORY):
            break
        met.update(code.replace(" ", "") for code in _ANY_CODE.findall(text))
        if isinstance(block, Heading):
            reader.heading(block)
        elif isinstance(block, list):
            reader.row(block)
        elif legend := _LEGEND.match(block):
            reader.legend[legend[1]] = re.findall(r"\b\d{5}\b", legend[2])
    if not reader.rows:
        raise Refusal(_("it has no table with codes"))
    codes = reader.draft.codes
    codes.rows = [reader.with_use_cases(row) for row in reader.rows]
    known = {row.code for row in codes.rows}
    known |= {code for row in codes.rows for code, _name in properties(row)}
    codes.unread = met - known if kind in (ARTICLES, PRODUCTS) else set()
    return reader.draft


class _ListReader:
    def __init__(self, kind: str) -> None:
        self.draft, self._code = ListDraft(kind), _CODES[kind]
        self.rows: list[Listing] = []
        self.legend: dict[str, list[str]] = {}
        """The Prüfidentifikatoren that the letter above a column stands for."""
        self._chapter = ""
        self._head: list[list[Box]] = []
        self._is_in_head = True
        self._open: dict[str, str] | None = None
        """The columns of the last row, which may go on after a page break."""
        self._above: dict[str, str] = {}

    def heading(self, heading: Heading) -> None:
        self.draft.codes.chapters[heading.number] = heading.title
        self._chapter, self._head, self._is_in_head = heading.number, [], True
        self._open, self._above = None, {}

    def _title(self, box: Box) -> str:
        return " ".join(
            head.text for row in self._head for head in row if head.text and head.overlaps(box)
        )

    def row(self, boxes: list[Box]) -> None:
        filled = [box for box in boxes if box.text]
        texts = [letters(box.text) for box in filled]
        if not filled or texts in ([letters(b.text) for b in row if b.text] for row in self._head):
            return  # The head comes again after a page break.
        titled = [(self._title(box), box.text) for box in filled]
        if found := self._codes(titled):
            self._is_in_head = False
            self._add(titled, found)
        elif _HEAD_WORDS.intersection(texts):
            self._head, self._is_in_head, self._open, self._above = [boxes], True, None, {}
        elif self._is_in_head:
            self._head.append(boxes)
        elif self._open is not None:
            for title, text in titled:
                self._open[title] = joined(self._open.get(title, ""), text)

    def _codes(self, titled: list[tuple[str, str]]) -> list[tuple[int, str]]:
        """Each with the position of its cell. Only a row of OBIS codes has several."""
        kind = self.draft.kind
        found = [
            (at, code.replace(" ", ""))
            for at, (title, text) in enumerate(titled)
            if kind != USE_CASES or letters(title) == letters(USE_CASES_COLUMN)
            if kind != PRODUCTS or (at == 0 and not _NO_PRODUCTS.search(title))
            for code in self._code.findall(text)
        ]
        return found if kind == OBIS else found[:1]

    def _add(self, titled: list[tuple[str, str]], found: list[tuple[int, str]]) -> None:
        if len(self.rows) > limits.LIST_CODES:
            text = _("it has more than the limit of {count} codes")
            raise Refusal(text.format(count=counted(limits.LIST_CODES)))
        self._open = dict(titled)
        if self.draft.kind != OBIS:
            self.rows.append(Listing(found[0][1], "", self._chapter, self._open))
            return
        # A cell that names what is measured stands once for several rows.
        before = titled[: found[0][0]]
        self._above.update((title, text) for title, text in before if text.strip("-"))
        words = [text for text in self._above.values() if not LONG_CODE.match(text)]
        for at, code in found:
            side = titled[at][0].partition("OBIS-Kennzahl")[2].removeprefix("en").strip(" …")
            # Deeper chapters only say which codes go with a product, many in one cell.
            is_named = self._chapter.count(".") < 2 and len(self._code.findall(titled[at][1])) <= 2
            name = ", ".join(filter(None, (*words, side))) if is_named else ""
            name = name if len(name) <= _LONGEST_NAME else ""  # It describes several codes.
            self.rows.append(Listing(code, name, self._chapter, self._open))

    def with_use_cases(self, row: Listing) -> Listing:
        """With its name, and the Prüfidentifikatoren that its marked columns stand for."""
        marked = (title for title, text in row.columns.items() if text.startswith("X"))
        words = (word for title in marked for word in re.split("[ ,]", title))
        numbers = {number for word in words for number in self.legend.get(word, ())}
        columns = dict(row.columns)
        if self.legend and LONG_CODE.fullmatch(row.code):
            columns[USE_CASES_COLUMN] = ", ".join(sorted(numbers))
        names = (
            text
            for start in _NAME_COLUMNS
            for title, text in row.columns.items()
            if letters(title).startswith(start) and not text[:4].isdigit()
        )
        return row._replace(name=row.name or next(names, ""), columns=columns)
