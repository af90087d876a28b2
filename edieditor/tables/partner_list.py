"""Market partners from a table, whatever its columns are called."""

import re
from pathlib import Path

from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.partners import MP_ID, ROLES, SECTORS, Partner
from edieditor.tables import reading

_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+12", re.IGNORECASE)


def read(path: Path) -> dict[str, Partner]:
    """Of each row that has an MP-ID: a role, a sector, and the first other cell with letters."""
    found = {}
    for row in (row for sheet in reading.read(path) for row in sheet):
        cells = row.cells
        for at, cell in enumerate(cells):
            if _ROUNDED.fullmatch(cell):
                raise row.refusal(reading.spoilt(cell), reading.column_letters(at))
        plain = (re.sub(r"[='\"\s.]|,0+\Z", "", cell) for cell in cells)
        identifier = next(filter(MP_ID.fullmatch, plain), "")
        roles = [cell.upper() for cell in cells if cell.upper() in ROLES]
        sectors = [cell.title() for cell in cells if cell.title() in SECTORS]
        others = (
            cell for cell in cells if cell.upper() not in roles and cell.title() not in sectors
        )
        name = next((cell for cell in others if any(map(str.isalpha, cell))), "")
        if identifier and (name or roles):
            found[identifier] = Partner(
                " ".join(name.split()), frozenset(roles[:1] or ROLES), "".join(sectors[:1])
            )
    if not found:
        raise EdiEditorError(_("No line of this table has both an MP-ID of 13 digits and a name."))
    return found
