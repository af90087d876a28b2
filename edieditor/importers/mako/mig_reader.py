"""Turns an extracted MIG into the draft from which a guide is built."""

from edieditor.guides import built_in
from edieditor.guides.schema import Json
from edieditor.importers.mako import corrections
from edieditor.importers.mako.texts import split_remark, without_breaks
from edieditor.importers.mig.builder import segments
from edieditor.importers.mig.draft import Code, ElementRow, MigDraft, SegmentPage, StructureRow


def fields(segment: Json) -> list[Json]:
    elements = segment["elements"]
    return [field for element in elements for field in element.get("components", [element])]


def correct(mig: Json) -> None:
    for segment in segments(mig["structure"]):
        for field in fields(segment):
            field["codes"] = corrections.codes(mig["message_type"], segment, field)


def read(mig: Json) -> MigDraft:
    correct(mig)
    draft, outline = MigDraft(), built_in.outline(mig["message_type"])
    # The extraction has no Ebene. Outside groups it is 0 or 1, as the UN's structure says.
    top = outline.root.children if outline else ()
    top_levels = {entry.tag: entry.level for entry in top if entry.level is not None}

    def add(entry: Json, level: int, groups: list[StructureRow]) -> None:
        row = _row(entry, level)
        draft.structure.append(row)
        if row.is_group:
            # A group shares its level with its first segment, and its other members are deeper.
            for at, child in enumerate(entry["children"]):
                add(child, level + 1 if at else level, [*groups, row])
        else:
            draft.pages.append(_page(entry, row, groups))

    for entry in mig["structure"]:
        usual = 1 if "group" in entry or entry["max"] > 1 else 0
        add(entry, top_levels.get(entry.get("tag"), usual), [])
    draft.pages += [_page(entry, _row(entry, 0), []) for entry in mig["envelope"]]
    return draft


def _row(entry: Json, level: int) -> StructureRow:
    nr, tag = (None, entry["group"]) if "group" in entry else (int(entry["nr"]), entry["tag"])
    name = without_breaks(entry["name"])
    return StructureRow(entry["zaehler"], nr, tag, entry["status"], entry["max"], level, name)


def _page(segment: Json, row: StructureRow, groups: list[StructureRow]) -> SegmentPage:
    page = SegmentPage(row, groups, example_lines=[segment.get("example") or ""])
    for element in segment["elements"]:
        page.elements.append(_element(element, is_component=False))
        page.elements += [_element(c, is_component=True) for c in element.get("components", ())]
    return page


def _element(element: Json, *, is_component: bool) -> ElementRow:
    codes = [
        Code(code["code"], *split_remark(without_breaks(code["name"])))
        for code in element.get("codes", ())
    ]
    return ElementRow(
        element["id"],
        without_breaks(element["name"]),
        element["status"],
        element.get("format", ""),
        is_component,
        codes,
        without_breaks(element.get("note", "")),
    )
