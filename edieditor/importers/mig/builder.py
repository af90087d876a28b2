"""Builds a guide from a draft, and compares the draft's two accounts of each entry."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from edieditor.guides.directory import directory
from edieditor.guides.model import STATUSES, Format
from edieditor.guides.schema import FORMAT, Json
from edieditor.i18n import _, quoted
from edieditor.importers import cover
from edieditor.importers.common import Refusal
from edieditor.importers.mig.draft import ElementRow, MigDraft, SegmentPage, StructureRow

_ENVELOPE = ("UNA", "UNB", "UNZ")
_SEQUENCE = re.compile(r"\b1 bis n\b")
SAMPLE_CODE = re.compile("Beispielcode|Platzhalter", re.IGNORECASE)
_UNIQUE = re.compile(r"jeder Qualifier max(?:imal|\.) einmal")


@dataclass
class Built:
    guide: Json
    notes: list[str] = field(default_factory=list)
    """What could not be read or does not agree, and where."""
    places: dict[int, str] = field(default_factory=dict)
    """How a note names each segment, by Nr."""


def build(draft: MigDraft) -> Built:
    return _Builder(draft).build()


def segments(entries: list[Json]) -> Iterator[Json]:
    """Those of a guide's structure, also from inside its groups."""
    for entry in entries:
        yield from segments(entry["children"]) if "group" in entry else [entry]


class _Builder:
    def __init__(self, draft: MigDraft) -> None:
        self._draft, self._built = draft, Built({})
        self._pages = {page.row.nr: page for page in draft.pages}

    def build(self) -> Built:
        draft, guide = self._draft, self._built.guide
        rows = [row for row in draft.structure if row.tag not in _ENVELOPE]
        if not rows or rows[0].tag != "UNH":
            raise Refusal(_("it is no MIG or AHB: it has no structure table that begins with UNH"))
        if rows[-1].tag != "UNT":
            raise Refusal(_("it is incomplete: its structure table does not end with UNT"))
        if sum(row.nr in self._pages for row in rows) * 2 < sum(not row.is_group for row in rows):
            raise Refusal(_("it is incomplete: most segments have no page"))
        guide.update(format=FORMAT, **self._identity(rows[0]))
        for where, text in draft.unread:
            self._note(where, _("This line could not be read: {text}.").format(text=quoted(text)))
        if not self._is_complete():
            guide["doubtful"] = True
        guide["structure"] = self._nested(rows)
        if header := next((page for page in draft.pages if page.row.tag == "UNB"), None):
            guide["envelope"] = self._elements(header, "UNB")
        return self._built

    def _note(self, where: str, text: str) -> None:
        self._built.notes.append(f"{where}: {text}" if where else text)

    def _identity(self, header: StructureRow) -> dict[str, str]:
        page = self._pages.get(header.nr)
        codes = {e.id: e.codes[0] for e in page.elements if e.codes} if page else {}
        if "0065" not in codes or not re.fullmatch("[A-Z]{6}", codes["0065"].value):
            raise Refusal(_("its page for UNH names no message type"))
        stated = cover.version(self._draft.cover)
        version = codes["0057"].value if "0057" in codes else stated
        if not cover.is_version(version):
            raise Refusal(_("it names no version"))
        if stated and stated != version:
            text = _("The cover says version {cover}, but UNH has {version}, which is used.")
            self._note("", text.format(cover=stated, version=version))
        return {
            "type": codes["0065"].value,
            "version": version,
            "name": codes["0065"].name,
            "directory": f"D.{codes['0054'].value}" if "0054" in codes else "",
            "edition": cover.edition(self._draft.cover),
        }

    def _is_complete(self) -> bool:
        """Whether the structure table has every segment, so that any other is unknown."""
        listed = [row.nr for row in self._draft.structure if row.nr is not None]
        inner = [row.nr for row in self._draft.structure if row.nr and row.tag not in _ENVELOPE]
        lacking = {*range(min(inner), max(inner))} | {p.row.nr or 0 for p in self._draft.pages}
        lacking -= {*listed, *(p.row.nr for p in self._draft.pages if p.row.tag in _ENVELOPE)}
        for nr in sorted(lacking)[:20]:
            self._note(f"Nr {nr}", _("It is not in the structure table."))
        return not lacking

    def _nested(self, rows: list[StructureRow]) -> list[Json]:
        """A group holds its first segment, and whatever follows at a deeper level."""
        top: list[Json] = []
        open_groups: list[tuple[StructureRow, Json]] = []
        for previous, row in pairwise([None, *rows]):
            assert row is not None
            if previous and previous.is_group:
                if row.is_group:
                    raise Refusal(_("its group {tag} has no segment").format(tag=previous.tag))
            else:
                while open_groups and open_groups[-1][0].level >= row.level:
                    open_groups.pop()
            entry = _entry(row)
            (open_groups[-1][1]["children"] if open_groups else top).append(entry)
            if row.is_group:
                entry["children"] = []
                open_groups.append((row, entry))
            else:
                self._add_page(row, entry, open_groups)
        return top

    def _add_page(
        self, row: StructureRow, entry: Json, groups: list[tuple[StructureRow, Json]]
    ) -> None:
        page = self._pages.get(row.nr)
        where = f"Nr {row.nr} {row.tag}" + (f" ({page.where})" if page and page.where else "")
        self._built.places[row.nr or 0] = where
        if page is None or page.row.tag != row.tag or not page.elements:
            self._note(where, _("Its page was not found, so its elements are not checked."))
            entry["doubtful"] = True
            return
        if [group.tag for group in page.groups] != [group.tag for group, _json in groups]:
            self._note(where, _("Its page and the structure table put it in different groups."))
            entry["doubtful"] = True
        else:
            theirs = zip([*groups, (row, entry)], [*page.groups, page.row], strict=True)
            for (listed, json), printed in theirs:
                self._compare(listed, printed, json, where)
        if page.has_unread_row:
            entry["doubtful"] = True
        if page.remark:
            entry["help"] = page.remark
        if examples := _examples(page):
            entry["examples"] = examples
        entry["elements"] = self._elements(page, where)

    def _compare(
        self, listed: StructureRow, printed: StructureRow, entry: Json, where: str
    ) -> None:
        differing = [
            f"{name} {ours} ≠ {theirs}"
            for name, ours, theirs in (
                ("Status", listed.status, printed.status),
                ("MaxWdh", listed.max, printed.max),
                ("Zähler", listed.counter, printed.counter),
            )
            if ours != theirs
        ]
        if differing and not entry.get("doubtful"):
            text = _("The structure table and the page differ on {tag}: {values}.")
            self._note(where, text.format(tag=listed.tag, values=", ".join(differing)))
            entry["doubtful"] = True

    def _elements(self, page: SegmentPage, where: str) -> list[Json]:
        elements: list[Json] = []
        for row in page.elements:
            made = self._element(row, page, where)
            if row.is_composite:
                elements.append({**made, "components": []})
            elif elements and "components" in elements[-1] and _belongs(row, elements[-1]):
                elements[-1]["components"].append(made)
            else:
                elements.append(made)
        for element in elements:
            if element.get("components") == []:
                del element["components"]
        known = directory().element_ids(page.row.tag)
        for at, (element, expected) in enumerate(zip(elements, known, strict=False)):
            if element["id"] != expected:
                text = _("{found} stands where the UN directory has {expected}.")
                self._note(where, text.format(found=element["id"], expected=expected))
                for later in elements[at:]:
                    later["doubtful"] = True
                break
        return elements

    def _element(self, row: ElementRow, page: SegmentPage, where: str) -> Json:
        made: dict[str, Any] = {"id": row.id, "name": row.name, "status": row.status}
        form = row.format.replace(" ", "")
        is_bare = row.is_composite or row.status == "N"
        if row.status not in STATUSES or not (is_bare or Format.parse(form)):
            text = _("The status or format of {element} could not be read: {text}.")
            self._note(where, text.format(element=row.id, text=quoted(f"{row.status} {form}")))
            made.update(status=row.status if row.status in STATUSES else "C", doubtful=True)
        elif not is_bare:
            made["format"] = form
        if is_bare:
            return made
        # A sample code stands in for a list that is published elsewhere, so any code may be right.
        if row.codes and not any(SAMPLE_CODE.search(code.name) for code in row.codes):
            made["codes"] = {code.value: code.name for code in row.codes}
        parsed = Format.parse(form)
        if misfit := next((c for c in row.codes if parsed and len(c.value) > parsed.length), None):
            text = _("The code {code} is longer than the format of {element}.")
            self._note(where, text.format(code=quoted(misfit.value), element=row.id))
            made["doubtful"] = True
        remarks = [row.remark, *(f"{c.value}: {c.remark}" for c in row.codes if c.remark)]
        if any(remarks):
            made["help"] = "\n".join(filter(None, remarks))
        if row.id == "1082" and _SEQUENCE.search(f"{row.remark} {page.remark}"):
            made["rule"] = "sequence"
        if row.id == "3155" and _UNIQUE.search(page.remark):
            made["rule"] = "unique"
        return made


def _belongs(row: ElementRow, composite: Json) -> bool:
    """Every composite has a first component, however that is indented."""
    return row.is_component or not composite["components"]


def _entry(row: StructureRow) -> Json:
    head = {"group": row.tag} if row.is_group else {"tag": row.tag, "nr": row.nr}
    return {
        **head,
        "counter": row.counter,
        "name": row.name,
        "status": row.status,
        "max": row.max,
        "level": row.level,
    }


def _examples(page: SegmentPage) -> list[str]:
    """The segments among the lines under `Beispiel`, where prose stands between them."""
    found, pending = [], ""
    for line in page.example_lines:
        line = line.strip().replace("‘", "'").replace("’", "'")
        pending = line if re.match(rf"{page.row.tag}[+']", line) else pending and pending + line
        if match := re.match(r"(?:[^'?]|\?.)*'", pending):
            found.append(match.group())
            pending = ""
    return list(dict.fromkeys(found))
