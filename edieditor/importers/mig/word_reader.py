"""Reads a MIG from BDEW's Word file."""

import re
from collections.abc import Iterable

from edieditor.i18n import _
from edieditor.importers.formats.word import Paragraph, TableRow, WordCell
from edieditor.importers.mig.draft import ElementRow, MigDraft, page_row, structure_row
from edieditor.importers.mig.layout import ELEMENT_ID, LayoutReader

# In twips. A composite is indented by about 60, a simple element by 80, a component by 145.
_COMPONENT_INDENT = 110
_COLUMN_HEADS = re.compile(r"(Standard )?(BDEW|Bez Name St Format.*)|[A-Z]{3}")


def read(blocks: Iterable[Paragraph | TableRow]) -> MigDraft:
    draft = MigDraft()
    layout, part = LayoutReader(draft), "cover"
    for block in blocks:
        text = block.text
        if text.endswith("Ebene Inhalt") and part != "layout":
            part = "structure"
        elif text.endswith("Ebene Name"):
            part = "layout"
        elif part == "cover":
            draft.cover += "".join(line + "\n" for line in _lines(block))
        elif text.startswith("Änd-ID"):
            break
        elif isinstance(block, TableRow) and text:
            if part == "structure":
                _structure(draft, block)
            else:
                _layout(draft, layout, block)
    return draft


def _lines(block: Paragraph | TableRow) -> list[str]:
    if isinstance(block, Paragraph):
        return [block.text]
    return [line for cell in block.cells for line in cell.lines]


def _structure(draft: MigDraft, block: TableRow) -> None:
    text = " ".join(cell.unwrapped for cell in block.cells)
    if row := structure_row(text):
        draft.structure.append(row)
    elif re.match(r"\s*\d{4} ", text):
        draft.unread.append((_("Structure table"), block.text))


def _layout(draft: MigDraft, layout: LayoutReader, block: TableRow) -> None:
    cells, text = block.cells, block.text
    where = f"Nr {draft.pages[-1].row.nr}" if draft.pages else ""
    if len(cells) == 1:
        for line in cells[0].lines:
            if not layout.is_heading(line):
                layout.prose(line)
    elif row := page_row(" ".join(cell.unwrapped for cell in cells)):
        layout.entry(row, "")
    elif len(cells) == 7 and (ELEMENT_ID.fullmatch(cells[0].text) or not cells[0].text):
        _element(layout, cells)
    elif not _COLUMN_HEADS.fullmatch(text):
        layout.unread(where, text)


def _element(layout: LayoutReader, cells: list[WordCell]) -> None:
    identifier, name, _un_status, _un_format, status, form, usage = cells
    if identifier.text:
        indent = next(p.indent for p in identifier.paragraphs if p.text)
        is_component = indent > _COMPONENT_INDENT
        row = ElementRow(identifier.text, name.unwrapped, status.text, form.text, is_component)
        layout.element(row)
    else:
        layout.more_name(name.unwrapped)
    for paragraph in usage.paragraphs:
        lead, *rest = paragraph.pieces
        is_code = rest and len(rest[0].text.split()) == 1 and (rest[0].is_bold or len(rest) > 1)
        if is_code and not lead.text.strip():
            layout.code(rest[0].text.strip(), " ".join(piece.text for piece in rest[1:]))
        else:
            boldness = (piece.is_bold for piece in paragraph.pieces if piece.text.strip())
            layout.usage(paragraph.text, is_bold=next(boldness, False))
