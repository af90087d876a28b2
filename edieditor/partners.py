"""The names that the user has given to MP-IDs."""

import json
import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, printable, quoted
from edieditor.locations import home
from edieditor.storage import set_aside, write_atomically

FORMAT = 1
MP_ID = re.compile("[0-9]{13}")
_ROUNDED = re.compile(r"[0-9][.,][0-9]+E\+12", re.IGNORECASE)


@lru_cache(maxsize=1)
def _stored(path: Path) -> tuple[Mapping[str, str], Path | None]:
    """The names, and where the file was put if it is damaged."""
    try:
        stored = json.loads(path.read_bytes())["names"]
        return {str(key): name.strip() for key, name in stored.items()}, None
    except OSError:
        return {}, None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return {}, set_aside(path)


def names() -> Mapping[str, str]:
    return _stored(home() / "partners.json")[0]


def note() -> str:
    """What the user should know about loading, if anything."""
    path = _stored(home() / "partners.json")[1]
    text = _("The list of market partners was damaged and is now empty. The old file is {path}.")
    return text.format(path=path) if path else ""


def save(named: Mapping[str, str]) -> None:
    text = json.dumps({"format": FORMAT, "names": dict(sorted(named.items()))}, indent=1)
    write_atomically(home() / "partners.json", text.encode(), make_folder=True)
    _stored.cache_clear()


def checked(identifier: str) -> str:
    if not MP_ID.fullmatch(identifier):
        text = _("{value} is no MP-ID, which has 13 digits.")
        raise EdiEditorError(text.format(value=quoted(identifier)))
    return identifier


def label(identifier: str) -> str:
    name = names().get(identifier)
    return printable(f"{name} ({identifier})" if name else identifier)


def from_table(rows: list[list[str]]) -> dict[str, str]:
    """Of each row that has an MP-ID: that, and the first cell with letters."""
    found = {}
    for number, row in enumerate(rows, 1):
        cells = [cell.strip() for cell in row]
        if any(map(_ROUNDED.fullmatch, cells)):
            text = _("Line {number}: Excel has rounded the MP-ID. Format its column as text.")
            raise EdiEditorError(text.format(number=number))
        identifier = next(filter(MP_ID.fullmatch, (cell.strip("='\"") for cell in cells)), "")
        name = next((cell for cell in cells if any(map(str.isalpha, cell))), "")
        if identifier and name:
            found[identifier] = " ".join(name.split())
    if not found:
        raise EdiEditorError(_("No line of this table has both an MP-ID of 13 digits and a name."))
    return found
