"""Assembles segment pages from the lines that the Word and PDF readers find in them."""

import re

from edieditor.importers.common import joined, with_line
from edieditor.importers.mig.draft import Code, ElementRow, MigDraft, SegmentPage, StructureRow

ELEMENT_ID = re.compile(r"[CSE\d]\d{3}")

_HEADINGS = {"Bemerkung:": "remark", "Beispiel:": "example", "Beispiele:": "example"}


class LayoutReader:
    """A page break repeats a page's head, so a segment that comes again goes on where it was."""

    def __init__(self, draft: MigDraft) -> None:
        self._draft = draft
        self._groups: list[StructureRow] = []
        self._page: SegmentPage | None = None
        self._is_after_code_name = False
        self.section = "elements"

    @property
    def _element(self) -> ElementRow | None:
        return self._page.elements[-1] if self._page and self._page.elements else None

    def entry(self, row: StructureRow, where: str) -> None:
        if row.is_group:
            self._groups.append(row)
            return
        groups, self._groups = self._groups, []
        if self._page is None or (self._page.row.nr, self._page.row.tag) != (row.nr, row.tag):
            self._page = SegmentPage(row, groups, where)
            self._draft.pages.append(self._page)
            self.section = "elements"

    def element(self, row: ElementRow) -> None:
        if self._page:
            self._page.elements.append(row)
            self._is_after_code_name = False

    def more_name(self, text: str) -> None:
        if self._element:
            self._element.name = joined(self._element.name, text)

    def code(self, value: str, name: str) -> None:
        if self._element is None:
            return
        codes = self._element.codes
        # A code that is too long for its column wraps, beside the rest of its name or alone.
        if self._is_after_code_name and (codes[-1].value.endswith("-") or not name.strip()):
            codes[-1].value += value
            codes[-1].name = joined(codes[-1].name, name)
        else:
            codes.append(Code(value, " ".join(name.split())))
        self._is_after_code_name = True

    def usage(self, text: str, *, is_bold: bool) -> None:
        """A line of the last column that begins no code."""
        element = self._element
        if element is None or not text.strip():
            return
        if is_bold and self._is_after_code_name:
            element.codes[-1].name = joined(element.codes[-1].name, text)
            return
        self._is_after_code_name = False
        if element.codes:
            element.codes[-1].remark = with_line(element.codes[-1].remark, text)
        else:
            element.remark = with_line(element.remark, text)

    def is_heading(self, text: str) -> bool:
        """Notes a heading under the table, with which the remark or the examples begin."""
        section = _HEADINGS.get(text.strip())
        if section == "remark" and self.section == "example":
            return False
        self.section = section or self.section
        return section is not None

    def prose(self, text: str) -> None:
        if self._page and self.section == "remark":
            self._page.remark = with_line(self._page.remark, text)
        elif self._page and self.section == "example":
            self._page.example_lines.append(text)

    def unread(self, where: str, text: str) -> None:
        self._draft.unread.append((where, text))
        if self._page:
            self._page.has_unread_row = True
