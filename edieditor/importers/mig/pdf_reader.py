"""Reads a MIG from BDEW's PDF. Columns are found from each table's own head."""

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from edieditor.i18n import _
from edieditor.importers.common import joined
from edieditor.importers.formats.pdf import Line, text_of
from edieditor.importers.mig.draft import (
    ElementRow,
    MigDraft,
    StructureRow,
    page_row,
    structure_row,
)
from edieditor.importers.mig.layout import ELEMENT_ID, LayoutReader

# In points.
_COMPONENT_INDENT = 2.5
_CODE_COLUMN = 38
_SLACK = 4
_FOOTER = re.compile(r"Bez = |.*\bSeite: ?\d+ ?/ ?\d+$")
_PARTS = {"Nachrichtenstruktur", "Diagramm", "Segmentlayout", "Änderungshistorie"}


class _Columns(NamedTuple):
    """The left edges of an element table."""

    id: float
    name: float
    un_status: float
    status: float
    usage: float


def read(pages: Iterable[list[Line]]) -> MigDraft:
    draft = MigDraft()
    reader = _PageReader(draft)
    for number, page in enumerate(pages, 1):
        texts = [text_of(line) for line in page]
        end = next((at for at, text in enumerate(texts) if _FOOTER.match(text)), len(page))
        title = next((at for at, text in enumerate(texts[:5]) if text in _PARTS), None)
        part = "" if title is None else texts[title]
        if part == "Änderungshistorie" or any(text.startswith("Änd-ID") for text in texts[:8]):
            break
        body, where = page[(title or 0) + 1 : end], _("page {number}").format(number=number)
        if part == "Nachrichtenstruktur":
            reader.structure(body, where)
        elif part == "Segmentlayout":
            reader.layout(body, where)
        elif number == 1:
            draft.cover = "\n".join(texts)
        elif not draft.structure and number > 10:
            break  # No MIG; there is no need to read hundreds of pages.
    return draft


class _PageReader:
    def __init__(self, draft: MigDraft) -> None:
        self._draft, self._layout = draft, LayoutReader(draft)
        self._columns: _Columns | None = None
        self._name_left = 0.0

    def structure(self, lines: list[Line], where: str) -> None:
        rows = self._draft.structure
        for line in lines:
            text = text_of(line)
            if line[-1].text == "Inhalt" and "Ebene" in text:
                self._name_left = line[-1].left - _SLACK
            elif row := structure_row(text):
                rows.append(row)
            elif re.match(r"\d{4} ", text):
                self._draft.unread.append((where, text))
            elif rows and 0 < self._name_left <= line[0].left:
                rows[-1].name = joined(rows[-1].name, text)

    def layout(self, lines: list[Line], where: str) -> None:
        layout = self._layout
        head: StructureRow | None = None
        for line in lines:
            text = text_of(line)
            if text in ("Standard BDEW", "BDEW", "Standard") or text.endswith("Ebene Name"):
                head = None
            elif row := page_row(text):
                layout.entry(row, where)
                head = row
            elif text.startswith("Bez Name St Format"):
                self._columns = _columns(line)
            elif head and line[0].left > 300:
                head.name = joined(head.name, text)
            elif line[0].is_bold and layout.is_heading(text):
                continue
            elif layout.section != "elements":
                layout.prose(text)
            elif self._columns:
                self._table_line(line, self._columns, where)
            else:
                layout.unread(where, text)

    def _table_line(self, line: Line, columns: _Columns, where: str) -> None:
        edges = (0, *(edge - _SLACK for edge in columns[1:]), float("inf"))
        identifier, name, _standard, bdew, usage = (
            [word for word in line if low <= word.left < high] for low, high in pairwise(edges)
        )
        if identifier and ELEMENT_ID.fullmatch(text_of(identifier)):
            status, _space, form = text_of(bdew).partition(" ")
            is_component = identifier[0].left - columns.id > _COMPONENT_INDENT
            self._layout.element(
                ElementRow(identifier[0].text, text_of(name), status, form, is_component)
            )
        elif identifier or bdew:
            if not re.fullmatch("[A-Z]{3}", text_of(line)):
                self._layout.unread(where, text_of(line))
            return
        else:
            self._layout.more_name(text_of(name))
        if not usage:
            return
        first, rest = usage[0], usage[1:]
        # A code stands alone before the column of the names.
        is_apart = not rest or rest[0].left >= columns.usage + _CODE_COLUMN
        if first.is_bold and first.left < columns.usage + _CODE_COLUMN and is_apart:
            self._layout.code(first.text, text_of(rest))
        else:
            self._layout.usage(text_of(usage), is_bold=first.is_bold)


def _columns(head: Line) -> _Columns | None:
    statuses = [word.left for word in head if word.text == "St"]
    usage = [word.left for word in head if word.text.startswith("Anwendung")]
    if len(statuses) != 2 or not usage:
        return None
    return _Columns(head[0].left, head[1].left, statuses[0], statuses[1], usage[0])
