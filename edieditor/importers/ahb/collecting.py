"""Collects the tables, conditions and packages of an AHB, as a reader meets them row by row."""

import re
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Generic, TypeVar

from edieditor.importers.ahb.draft import AhbDraft, AhbLine, AhbRow, Column, Table
from edieditor.importers.common import joined

Middle = TypeVar("Middle")
"""What a reader has of the middle of a row: the codes, names and statuses."""

HEADER = "EDIFACT Struktur"
HISTORY = "Änd-ID"
"""Begins the table of changes, which quotes what is no longer true."""
PACKAGE = re.compile(r"\[(\d+P)\]")
STRUCTURE = re.compile(r"(?:(SG\d+) ?)?(?:([A-Z]{3})(?: (\d{4}))?(?: (\d{5}|[A-Z]\d{3,5}))?)?")

_NUMBER = re.compile(r"\[\s*(\d+)\s*\]")
_DEFINITION = re.compile(r"\[(\d+)\]\s*(?=[^\s\[\]∧∨⊻().,])(?!(?:und|oder|[UOXV])\b)")
_OPENING = re.compile(r"Wenn |Hinweis:|Format:")
_COVER_CHARACTERS = 1500


def _wrapped(lines: Iterable[str], text: str = "") -> str:
    return reduce(joined, lines, text)


class Collector(Generic[Middle]):
    def __init__(self) -> None:
        self.draft = AhbDraft()
        self.table: Table | None = None
        self._read_middles: Callable[[list[list[Middle]]], list[list[AhbLine]]] = lambda _all: []
        self._middles: list[list[Middle]] = []
        """For each row of the table: its middle, and those that continue it."""
        self._section, self._is_in_section = "", False
        self._package_types = [""]
        self._package: list[str] = []

    def cover(self, text: str) -> None:
        if text and len(self.draft.cover) < _COVER_CHARACTERS:
            self.draft.cover += text + "\n"

    def paragraph(self, text: str) -> None:
        """Text outside the tables."""
        self.cover(text)
        if "Übersicht der Pakete" in text:
            self._close_package()
            self._package_types = re.findall(r"\b[A-Z]{6}\b", text) or [""]
        if text and self.has_ended:
            self.close_table()

    @property
    def has_ended(self) -> bool:
        return bool(self.table and self.table.rows and self.table.rows[-1].tag in ("UNT", "UNZ"))

    # Packages

    def package_row(self, first: str, prerequisite: str, conditions: list[str]) -> None:
        if match := PACKAGE.fullmatch(first):
            self._close_package()
            self._package = [match[1], prerequisite, _wrapped(conditions)]
        elif self._package and not first:
            name, before, texts = self._package
            self._package = [name, f"{before} {prerequisite}", _wrapped(conditions, texts)]
        elif first != "Paket":
            self._close_package()

    def _close_package(self) -> None:
        if self._package:
            name, prerequisite, texts = self._package
            for message_type in self._package_types:
                self.draft.packages[message_type][name] = prerequisite.strip(" -–")
                self._define(message_type, texts, set(_NUMBER.findall(prerequisite)))
        self._package = []

    def _define(self, message_type: str, texts: str, used: set[str]) -> None:
        """A text may cite another number. A definition is in use here, or opens like one."""
        starts = [
            match
            for match in _DEFINITION.finditer(texts)
            if match[1] in used or _OPENING.match(texts, match.end())
        ]
        for match, end in zip(starts, [*(m.start() for m in starts[1:]), len(texts)], strict=False):
            self.draft.conditions[message_type][match[1]][texts[match.end() : end].strip()] += 1

    # Use cases

    def header(
        self,
        columns: list[Column],
        read_middles: Callable[[list[list[Middle]]], list[list[AhbLine]]],
    ) -> None:
        """It is repeated after each page break. `read_middles` gets all rows at the table's end."""
        self._close_package()
        keys = [column.key for column in columns]
        if self.table is None or keys != [column.key for column in self.table.columns]:
            self.close_table()
            self.table, self._read_middles = Table(columns) if columns else None, read_middles

    def row(self, first: list[str], middle: Middle, is_blank: bool, conditions: list[str]) -> None:
        """`first` and `conditions` are the lines of the outer cells. The middle may be blank."""
        table = self.table
        assert table is not None
        structure = STRUCTURE.fullmatch(" ".join(first))
        if not first:
            if not table.rows:
                return
            self._middles[-1].append(middle)  # It goes on with the row before.
        elif structure is None or (is_blank and not (structure[1] or structure[4])):
            self._section = _wrapped(first, self._section if self._is_in_section else "")
            self._is_in_section = True
            return
        else:
            group, tag, element, nr = (text or "" for text in structure.groups())
            if self.has_ended and tag not in ("UNT", "UNZ"):
                # The same use cases again: a second copy, which must not be appended.
                self.close_table()
                table = self.table = Table(table.columns)
            number = int(nr) if nr.isdigit() else None
            table.rows.append(AhbRow(self._section, group, tag, element, number))
            self._middles.append([middle])
            self._is_in_section = False
        table.rows[-1].conditions = _wrapped(conditions, table.rows[-1].conditions)

    def close_table(self) -> None:
        self._close_package()
        table, middles = self.table, self._middles
        self.table, self._middles, self._is_in_section = None, [], False
        if table is None or not table.rows:
            return
        for row, lines in zip(table.rows, self._read_middles(middles), strict=True):
            row.lines = lines
        texts = (text for row in table.rows for line in row.lines for text in line.expressions)
        used = {number for text in texts for number in _NUMBER.findall(text)}
        for row in table.rows:
            self._define(table.code("0065"), row.conditions, used)
        self.draft.tables.append(table)
