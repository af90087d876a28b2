"""What the user has said of MP-IDs: their names, market roles and sectors."""

import json
import os
import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, printable, quoted
from edieditor.locations import home
from edieditor.storage import newer_note, require_not_newer, set_aside, write_atomically

FORMAT = 2
MP_ID = re.compile("[0-9]{13}")
ROLES = ("LF", "NB", "MSB", "ÜNB", "BKV", "BIKO", "MGV", "ESA", "EIV", "BTR", "DP", "KN", "RB")
ELECTRICITY, GAS = SECTORS = ("Strom", "Gas")
_SECTOR_OF_AGENCY = {"293": ELECTRICITY, "500": ELECTRICITY, "332": GAS, "502": GAS}


class Partner(NamedTuple):
    name: str = ""
    roles: frozenset[str] = frozenset(ROLES)
    """An MP-ID has exactly one role. These are the ones that it may still have."""
    sector: str = ""

    @property
    def role(self) -> str:
        return next(iter(self.roles)) if len(self.roles) == 1 else ""


class _Stored(NamedTuple):
    partners: Mapping[str, Partner] = {}
    names: Mapping[str, str] = {}
    set_aside: Path | None = None
    """Where the file was put, if it is damaged."""


def _path() -> Path:
    return _path_for(os.environ.get("EDIEDITOR_HOME"))


@lru_cache(maxsize=1)
def _path_for(_chosen_home: str | None) -> Path:
    """A check asks for it with each condition on a role."""
    return home() / "partners.json"


@lru_cache(maxsize=1)
def _stored(path: Path) -> _Stored:
    if newer_note(path, FORMAT):
        return _Stored()
    try:
        data = json.loads(path.read_bytes())
        named = {str(key): name.strip() for key, name in data["names"].items()}
        roles, sectors = data.get("roles", {}), data.get("sectors", {})
        found = {
            key: Partner(
                named.get(key, ""), frozenset(roles.get(key) or ROLES), str(sectors.get(key, ""))
            )
            for key in sorted({*named, *roles, *sectors})
        }
        return _Stored(found, named)
    except OSError:
        return _Stored()
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return _Stored(set_aside=set_aside(path))


def known() -> Mapping[str, Partner]:
    return _stored(_path()).partners


def names() -> Mapping[str, str]:
    return _stored(_path()).names


def partner(identifier: str) -> Partner:
    return known().get(identifier, Partner())


def sector(identifier: str, agency: str) -> str:
    """The agency that issued an MP-ID tells its sector, except for a GLN. Empty if unknown."""
    return _SECTOR_OF_AGENCY.get(agency) or partner(identifier).sector


def note() -> str:
    """What the user should know about loading, if anything."""
    if newer := newer_note(_path(), FORMAT):
        return f"{newer} " + _("The list of market partners is not used, and cannot be changed.")
    path = _stored(_path()).set_aside
    text = _("The list of market partners was damaged and is now empty. The old file is {path}.")
    return text.format(path=path) if path else ""


def save(partners: Mapping[str, Partner]) -> None:
    require_not_newer(_path(), FORMAT)
    listed = sorted(partners.items())
    data = {
        "format": FORMAT,
        "names": {key: entry.name for key, entry in listed if entry.name},
        "roles": {key: sorted(entry.roles) for key, entry in listed if entry.roles != set(ROLES)},
        "sectors": {key: entry.sector for key, entry in listed if entry.sector},
    }
    write_atomically(_path(), json.dumps(data, indent=1).encode(), make_folder=True)
    _stored.cache_clear()


def checked(identifier: str) -> str:
    if not MP_ID.fullmatch(identifier):
        text = _("{value} is no MP-ID, which has 13 digits.")
        raise EdiEditorError(text.format(value=quoted(identifier)))
    return identifier


def label(identifier: str) -> str:
    name = names().get(identifier)
    return printable(f"{name} ({identifier})" if name else identifier)
