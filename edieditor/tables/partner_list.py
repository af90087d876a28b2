"""Market partners from a table: by its head, or without one by what the cells hold."""

import re
from pathlib import Path
from typing import NamedTuple

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, quoted
from edieditor.partners import ELECTRICITY, GAS, MP_ID, ROLES, Partner
from edieditor.tables import reading
from edieditor.tables.reading import Row
from edieditor.values import typed

_ROUNDED_ID = re.compile(r"[0-9](?:[.,][0-9]+)?E\+12", re.IGNORECASE)
_ROLES = {role.lower(): role for role in ROLES} | {
    "lieferant": "LF",
    "netzbetreiber": "NB",
    "messstellenbetreiber": "MSB",
    "übertragungsnetzbetreiber": "ÜNB",
    "bilanzkreisverantwortlicher": "BKV",
    "bilanzkoordinator": "BIKO",
    "marktgebietsverantwortlicher": "MGV",
    "energieserviceanbieter": "ESA",
    "einsatzverantwortlicher": "EIV",
}
_SECTORS = {"strom": ELECTRICITY, "electricity": ELECTRICITY, "gas": GAS, "erdgas": GAS}

# What a head may call each column, in its letters alone and the surest first.
_ID_TITLES = (r".*(mpid|partnerid|codenummer|codenr).*", r"(bdew|dvgw)?(code|id)|gln|iln")
_NAME_TITLES = (
    r"(firma|firmen|unternehmens?|company|organisations?|(markt)?partner)(name)?",
    r"name((des|der).*)?|bezeichnung",
)
_ROLE_TITLES = (r".*(rolle|role)|(markt)?funktion",)
_SECTOR_TITLES = (r".*sparte|se[ck]tor|medium|energieart",)


class PartnerList(dict[str, Partner]):
    def __init__(self) -> None:
        self.notes: list[str] = []
        """On each row that was not taken, or not whole."""


class _Head(NamedTuple):
    """The position of each column. None if it has no such title."""

    identifier: int | None = None
    name: int | None = None
    role: int | None = None
    sector: int | None = None
    width: int = 0


def read(path: Path) -> PartnerList:
    found = PartnerList()
    for rows in reading.read(path):
        head, is_title = _Head(), any(map(_head, rows))
        for row in rows:
            if new_head := _head(row):
                head, is_title = new_head, False
            elif not is_title or any(map(_identifier, row.cells)):
                found.notes += map(row.remark, _take(row, head, found))
    if not found:
        raise EdiEditorError(_("No line of this table has both an MP-ID of 13 digits and a name."))
    return found


def _identifier(cell: str) -> str:
    digits = typed.whole_number(cell.strip("'")) or re.sub(r"[\s.-]", "", cell)
    return digits if MP_ID.fullmatch(digits) else ""


def _head(row: Row) -> _Head | None:
    titles = [re.sub(r"[\W\d_]", "", cell.lower()) for cell in row.cells]

    def column(patterns: tuple[str, ...]) -> int | None:
        fitting = (
            at for p in patterns for at, title in enumerate(titles) if re.fullmatch(p, title)
        )
        return next(fitting, None)

    if any(map(_identifier, row.cells)) or sum(map(bool, titles)) < 2:
        return None
    columns = column(_ID_TITLES), column(_NAME_TITLES), column(_ROLE_TITLES)
    head = _Head(*columns, column(_SECTOR_TITLES), len(titles))
    return None if head.identifier is None and head.name is None else head


def _take(row: Row, head: _Head, found: PartnerList) -> list[str]:
    """Adds the row's partner, and returns what there is to say of the row."""
    for at, cell in enumerate(row.cells):
        if _ROUNDED_ID.fullmatch(cell) and head.identifier in (None, at):
            raise row.refusal(reading.spoilt(cell), reading.column_letters(at))
    untitled = [cell for at, cell in enumerate(row.cells) if at not in head[:4]]
    names = [c for c in untitled if c.lower() not in _ROLES | _SECTORS and re.search(r"[^\W\d]", c)]

    def value(column: int | None, guesses: list[str]) -> str:
        cell = next(iter(guesses), "") if column is None else row.cell(column)
        return " ".join(cell.split())

    identifier = _identifier(value(head.identifier, list(filter(_identifier, untitled))))
    name = value(head.name, names)
    role = value(head.role, [cell for cell in untitled if cell.lower() in _ROLES])
    sector = value(head.sector, [cell for cell in untitled if cell.lower() in _SECTORS])
    roles = [_ROLES[role.lower()]] if role.lower() in _ROLES else ROLES
    partner = Partner(name, frozenset(roles), _SECTORS.get(sector.lower(), ""))
    if row.separator and head.width and any(row.cells[head.width :]):
        return [_("Skipped, since it has more cells than the head.")]
    if reason := reading.spoilt(name):
        return [_("Skipped. {reason}").format(reason=reason)]
    if not identifier or partner == Partner():
        return [_("Skipped, since it lacks an MP-ID of 13 digits or a name.")]
    if found.setdefault(identifier, partner) != partner:
        return [_("Skipped, since an earlier row has the MP-ID {value}.").format(value=identifier)]
    notes = [
        _("{value} is no known role or sector, and is left out.").format(value=quoted(cell))
        for cell, known in ((role, _ROLES), (sector, _SECTORS))
        if cell and cell.lower() not in known
    ]
    if head.name is None and name and (head.width or len(names) > 1):
        text = _("No head says which column has the name. {value} was taken.")
        notes.append(text.format(value=quoted(name)))
    return notes
