"""Reads an AHB from BDEW's XML, with `fundamend`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from fundamend import AhbReader
from fundamend.models import anwendungshandbuch as ahb

from edieditor.importers.ahb.draft import AhbDraft, AhbLine, AhbRow, Column, Table
from edieditor.importers.formats.xml_guard import refusing_damage


def read(path: Path) -> AhbDraft:
    with refusing_damage():
        book = AhbReader(path).read()
    cover = f"Version: {book.versionsnummer}\nStand: {book.veroeffentlichungsdatum:%d.%m.%Y}"
    draft = AhbDraft(cover)
    for case in book.anwendungsfaelle:
        name, direction = _text(case.beschreibung), _text(case.kommunikation_von)
        column = Column(case.pruefidentifikator, name, direction)
        draft.tables.append(Table([column], list(_rows(case.elements, ""))))
    for condition in book.bedingungen:
        draft.conditions[""][condition.nummer.strip("[]")][_text(condition.text)] += 1
    for package in book.pakete:
        draft.packages[""][package.nummer.strip("[]")] = _text(package.text).strip(" -")
    return draft


def _text(text: str | None) -> str:
    return " ".join((text or "").split())


def _rows(entries: Iterable[ahb.Segment | ahb.SegmentGroup], group: str) -> Iterator[AhbRow]:
    for entry in entries:
        section, lines = _text(entry.name), [AhbLine("", "", [_text(entry.ahb_status)])]
        if isinstance(entry, ahb.SegmentGroup):
            yield AhbRow(section, entry.id, "", "", None, lines)
            yield from _rows(entry.elements, entry.id)
            continue
        nr = int(entry.number) if entry.number.isdigit() else None
        yield AhbRow(section, group, entry.id, "", nr, lines)
        for part in entry.data_elements:
            for element in part.data_elements if isinstance(part, ahb.DataElementGroup) else [part]:
                codes = [
                    AhbLine(c.value, _text(c.name), [_text(c.ahb_status)])
                    for c in element.codes
                    if c.value
                ]
                free = [AhbLine("", _text(element.name), [_text(element.ahb_status)])]
                identifier = element.id.partition("_")[2]
                yield AhbRow(section, group, entry.id, identifier, None, codes or free)
