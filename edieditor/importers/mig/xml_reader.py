"""Reads a MIG from BDEW's XML, with `fundamend`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from fundamend import MigReader
from fundamend.models import messageimplementationguide as mig

from edieditor.importers.formats.xml_guard import refusing_damage
from edieditor.importers.mig.draft import Code, ElementRow, MigDraft, SegmentPage, StructureRow


def read(path: Path) -> MigDraft:
    with refusing_damage():
        guide = MigReader(path).read()
    cover = f"Version: {guide.versionsnummer}\nStand: {guide.veroeffentlichungsdatum:%d.%m.%Y}"
    draft = MigDraft(cover)
    _walk(guide.elements, [], draft)
    return draft


def _walk(
    entries: Iterable[mig.Segment | mig.SegmentGroup], groups: list[StructureRow], draft: MigDraft
) -> None:
    for entry in entries:
        is_segment = isinstance(entry, mig.Segment)
        row = StructureRow(
            entry.counter,
            int(entry.number)
            if isinstance(entry, mig.Segment) and entry.number.isdigit()
            else None,
            entry.id,
            str(entry.status_specification),
            entry.max_rep_specification,
            entry.level,
            " ".join(entry.name.split()),
        )
        row.nr = (row.nr or 0) if is_segment else None
        draft.structure.append(row)
        if isinstance(entry, mig.SegmentGroup):
            _walk(entry.elements, [*groups, row], draft)
            continue
        page = SegmentPage(
            row, groups, elements=list(_elements(entry.data_elements, is_component=False))
        )
        page.remark = _text(entry.description)
        page.example_lines = _text(entry.example).splitlines()
        draft.pages.append(page)


def _text(text: str | None) -> str:
    return "\n".join(line.strip() for line in (text or "").splitlines() if line.strip())


def _elements(
    elements: Iterable[mig.DataElement | mig.DataElementGroup], *, is_component: bool
) -> Iterator[ElementRow]:
    for element in elements:
        identifier, status = element.id.partition("_")[2], str(element.status_specification)
        row = ElementRow(
            identifier, element.name, status, "", is_component, remark=_text(element.description)
        )
        yield row
        if isinstance(element, mig.DataElementGroup):
            yield from _elements(element.data_elements, is_component=True)
        else:
            row.format = element.format_specification
            row.codes = [
                Code(c.value, c.name, _text(c.description)) for c in element.codes if c.value
            ]
