"""Reads an AHB from BDEW's Word file, in either of its two table layouts."""

import re
from collections.abc import Iterable

from edieditor.importers.ahb import nested_layout, tabs_layout
from edieditor.importers.ahb.draft import AhbDraft, AhbRow, Column, Table
from edieditor.importers.common import joined
from edieditor.importers.formats import word
from edieditor.importers.formats.word import Paragraph, WordCell

HEADER = "EDIFACT Struktur"

_STRUCTURE = re.compile(r"(?:(SG\d+) ?)?(?:([A-Z]{3})(?: (\d{4}))?(?: (\d{5}))?)?")
_PACKAGE = re.compile(r"\[(\d+P)\]")
_NUMBER = re.compile(r"\[\s*(\d+)\s*\]")
_DEFINITION = re.compile(r"\[(\d+)\]\s*(?=[^\s\[\]∧∨⊻().,])(?!(?:und|oder|[UOXV])\b)")
_OPENING = re.compile(r"Wenn |Hinweis:|Format:")
_COVER_CHARACTERS = 1500


def read(blocks: Iterable[Paragraph | word.TableRow]) -> AhbDraft:
    reader = _TableReader()
    for block in blocks:
        if isinstance(block, Paragraph):
            reader.paragraph(block.text)
        elif block.cells and block.cells[0].text.startswith("Änd-ID"):
            break
        elif block.cells:
            reader.row(block)
    reader.close_table()
    return reader.draft


def _wrapped(cell: WordCell, text: str = "") -> str:
    for line in cell.lines:
        text = joined(text, line)
    return text


class _TableReader:
    def __init__(self) -> None:
        self.draft = AhbDraft()
        self._table: Table | None = None
        self._positions: list[int] | None = None
        """Of the header's columns, in the layout with tabs."""
        self._middles: list[list[WordCell]] = []
        """For each row of the table: its middle cell, and those that continue it."""
        self._section, self._is_in_section = "", False
        self._package_types = [""]
        self._package: list[str] = []

    def paragraph(self, text: str) -> None:
        self._cover(text)
        if "Übersicht der Pakete" in text:
            self._close_package()
            self._package_types = re.findall(r"\b[A-Z]{6}\b", text) or [""]
        if text and self._has_ended():
            self.close_table()

    def _cover(self, text: str) -> None:
        if text and len(self.draft.cover) < _COVER_CHARACTERS:
            self.draft.cover += text + "\n"

    def _has_ended(self) -> bool:
        return bool(self._table and self._table.rows and self._table.rows[-1].tag in ("UNT", "UNZ"))

    def row(self, row: word.TableRow) -> None:
        cells, first = row.cells, row.cells[0].text
        self._cover(row.text)
        if first == HEADER and len(cells) > 1:
            self._header(cells[1])
        elif len(cells) == 3 and self._table is None:
            self._package_row(cells)
        elif len(cells) >= 2 and self._table:
            self._body(self._table, cells)

    # Packages

    def _package_row(self, cells: list[WordCell]) -> None:
        if match := _PACKAGE.fullmatch(cells[0].text):
            self._close_package()
            self._package = [match[1], cells[1].text, _wrapped(cells[2])]
        elif self._package and not cells[0].text:
            name, prerequisite, texts = self._package
            self._package = [name, f"{prerequisite} {cells[1].text}", _wrapped(cells[2], texts)]
        elif cells[0].text != "Paket":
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

    def _header(self, cell: WordCell) -> None:
        self._close_package()
        columns: list[Column]
        columns, positions = (
            (nested_layout.header(cell), None) if cell.rows else tabs_layout.header(cell)
        )
        names = [column.id or column.name for column in columns]
        if self._table is None or names != [c.id or c.name for c in self._table.columns]:
            self.close_table()
            self._table, self._positions = Table(columns) if columns else None, positions

    def _body(self, table: Table, cells: list[WordCell]) -> None:
        first = cells[0].text
        structure = _STRUCTURE.fullmatch(first)
        if not first:
            if not table.rows:
                return
            self._middles[-1].append(cells[1])  # A page break has cut the row.
        elif structure is None or (not structure[1] and not cells[1].text and not structure[4]):
            self._section = _wrapped(cells[0], self._section if self._is_in_section else "")
            self._is_in_section = True
            return
        else:
            group, tag, element, nr = (text or "" for text in structure.groups())
            if self._has_ended() and tag not in ("UNT", "UNZ"):
                # The same use cases again: a second copy, which must not be appended.
                columns, positions = table.columns, self._positions
                self.close_table()
                table = self._table = Table(columns)
                self._positions = positions
            table.rows.append(AhbRow(self._section, group, tag, element, int(nr) if nr else None))
            self._middles.append([cells[1]])
            self._is_in_section = False
        if len(cells) > 2:
            table.rows[-1].conditions = _wrapped(cells[-1], table.rows[-1].conditions)

    def close_table(self) -> None:
        self._close_package()
        table, middles = self._table, self._middles
        self._table, self._middles = None, []
        if table is None or not table.rows:
            return
        paragraphs = [[p for cell in cells for p in cell.paragraphs] for cells in middles]
        positions = self._positions and tabs_layout.body_positions(
            [paragraph for own in paragraphs for paragraph in own], self._positions
        )
        for row, cells, own in zip(table.rows, middles, paragraphs, strict=True):
            row.lines = (
                tabs_layout.lines(own, positions)
                if positions
                else nested_layout.lines(cells, len(table.columns))
            )
        texts = (text for row in table.rows for line in row.lines for text in line.expressions)
        used = {number for text in texts for number in _NUMBER.findall(text)}
        for row in table.rows:
            self._define(table.code("0065"), row.conditions, used)
        self.draft.tables.append(table)
