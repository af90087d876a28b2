"""Reads a MIG from BDEW's XML, with `fundamend`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from fundamend import MigReader
from fundamend.models import messageimplementationguide as mig

from edieditor.importers.formats.xml_guard import refusing_damage
from edieditor.importers.mig.draft import Code, ElementRow, MigDraft, SegmentPage, StructureRow

_Entry = mig.Segment | mig.SegmentGroup


def read(path: Path) -> MigDraft:
    with refusing_damage():
        guide = MigReader(path).read()
    cover = f"Version: {guide.versionsnummer}\nStand: {guide.veroeffentlichungsdatum:%d.%m.%Y}"
    draft = MigDraft(cover)
    groups: list[StructureRow] = []
    for entry in _flat(guide.elements):
        row = _row(entry)
        # BDEW's XML closes some groups too late. The levels are right.
        if not (draft.structure and draft.structure[-1].is_group):
            groups = [group for group in groups if group.level < row.level]
        draft.structure.append(row)
        if isinstance(entry, mig.SegmentGroup):
            groups = [*groups, row]
            continue
        page = SegmentPage(row, groups)
        page.elements = list(_elements(entry.data_elements, is_component=False))
        page.remark = _text(entry.description)
        page.example_lines = _text(entry.example).splitlines()
        draft.pages.append(page)
    return draft


def _flat(entries: Iterable[_Entry]) -> Iterator[_Entry]:
    for entry in entries:
        yield entry
        if isinstance(entry, mig.SegmentGroup):
            yield from _flat(entry.elements)


def _row(entry: _Entry) -> StructureRow:
    nr = None
    if isinstance(entry, mig.Segment):
        nr = int(entry.number) if entry.number.isdigit() else 0
    return StructureRow(
        entry.counter,
        nr,
        entry.id,
        str(entry.status_specification),
        entry.max_rep_specification,
        entry.level,
        " ".join(entry.name.split()),
    )


def _text(text: str | None) -> str:
    return "\n".join(line.strip() for line in (text or "").splitlines() if line.strip())


def _elements(
    elements: Iterable[mig.DataElement | mig.DataElementGroup], *, is_component: bool
) -> Iterator[ElementRow]:
    for element in elements:
        identifier, status = element.id.partition("_")[2], str(element.status_specification)
        row = ElementRow(identifier, element.name, status, "", is_component)
        row.remark = _text(element.description)
        yield row
        if isinstance(element, mig.DataElementGroup):
            yield from _elements(element.data_elements, is_component=True)
        else:
            row.format = element.format_specification
            row.codes = [
                Code(c.value, c.name, _text(c.description)) for c in element.codes if c.value
            ]
