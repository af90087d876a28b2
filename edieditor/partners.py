"""What is known of MP-IDs: what the user has typed, and what partners have said of themselves."""

import json
import os
import re
import time
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, printable, quoted
from edieditor.locations import home
from edieditor.storage import newer_note, require_not_newer, set_aside, write_atomically

FORMAT, SHEETS_FORMAT = 3, 1
_FORMAT_WITHOUT_MAILS = 2
_MOST_SHEETS = 50
"""Of one partner. The oldest are dropped."""
MAIL = re.compile(r"[\w+'%&=-]+(?:\.[\w+'%&=-]+)*@[\w-]+(?:\.[\w-]+)+", re.ASCII)
"""One plain address, which cannot bring a second one or another header with it."""
MP_ID = re.compile("[0-9]{13}")
ROLES = ("LF", "NB", "MSB", "ÜNB", "BKV", "BIKO", "MGV", "ESA", "EIV", "BTR", "DP", "KN", "RB")
ELECTRICITY, GAS = SECTORS = ("Strom", "Gas")
_SECTOR_OF_AGENCY = {"293": ELECTRICITY, "500": ELECTRICITY, "332": GAS, "502": GAS}


class Partner(NamedTuple):
    name: str = ""
    roles: frozenset[str] = frozenset(ROLES)
    """An MP-ID has exactly one role. These are the ones that it may still have."""
    sector: str = ""
    mail: str = ""

    @property
    def role(self) -> str:
        return next(iter(self.roles)) if len(self.roles) == 1 else ""


class Contact(NamedTuple):
    person: str = ""
    mail: str = ""
    phone: str = ""


class Sheet(NamedTuple):
    """A Kommunikationsdatenblatt. It decides no check, since a test file may claim anything."""

    sender: str
    recipient: str
    version: int
    valid_from: int
    name: str
    role: str
    contacts: Mapping[str, Sequence[str]]
    """The fields of a `Contact`, by the qualifier of its NAD. None in a sheet that is inactive."""


class _Sheets(NamedTuple):
    by_sender: Mapping[str, Sequence[Sheet]] = {}
    note: str = ""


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
        mails = data.get("mails", {})
        found = {
            key: Partner(
                named.get(key, ""),
                frozenset(roles.get(key) or ROLES),
                str(sectors.get(key, "")),
                str(mails.get(key, "")),
            )
            for key in sorted({*named, *roles, *sectors, *mails})
        }
        return _Stored(found, named)
    except OSError:
        return _Stored()
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return _Stored(set_aside=set_aside(path))


def known() -> Mapping[str, Partner]:
    """Only what the user has typed."""
    return _stored(_path()).partners


def names() -> Mapping[str, str]:
    """Those that the user has typed, and else those of the sheets that are valid now."""
    return _names(_path(), int(time.time()) // 60)


@lru_cache(maxsize=1)
def _names(path: Path, _minute: int) -> Mapping[str, str]:
    now, learnt = time.time(), {}
    for sender in _sheets(path).by_sender:
        if named := [sheet for sheet in _begun(sender, now) if sheet.name]:
            learnt[sender] = named[-1].name
    return {**learnt, **_stored(path).names}


def partner(identifier: str) -> Partner:
    return known().get(identifier, Partner())


def sector(identifier: str, agency: str) -> str:
    """The agency that issued an MP-ID tells its sector, except for a GLN. Empty if unknown."""
    return _SECTOR_OF_AGENCY.get(agency) or partner(identifier).sector


def note() -> str:
    """What the user should know about loading, if anything."""
    return " ".join(filter(None, (_note_on_typed(), _sheets(_path()).note)))


def _note_on_typed() -> str:
    if newer := newer_note(_path(), FORMAT):
        return f"{newer} " + _("The list of market partners is not used, and cannot be changed.")
    path = _stored(_path()).set_aside
    text = _("The list of market partners was damaged and is now empty. The old file is {path}.")
    return text.format(path=path) if path else ""


def save(partners: Mapping[str, Partner]) -> None:
    require_not_newer(_path(), FORMAT)
    listed = sorted(partners.items())
    mails = {key: entry.mail for key, entry in listed if entry.mail}
    data = {
        "format": FORMAT if mails else _FORMAT_WITHOUT_MAILS,
        "names": {key: entry.name for key, entry in listed if entry.name},
        "roles": {key: sorted(entry.roles) for key, entry in listed if entry.roles != set(ROLES)},
        "sectors": {key: entry.sector for key, entry in listed if entry.sector},
        **({"mails": mails} if mails else {}),
    }
    write_atomically(_path(), json.dumps(data, indent=1).encode(), make_folder=True)
    _stored.cache_clear()
    _names.cache_clear()


def checked(identifier: str) -> str:
    if not MP_ID.fullmatch(identifier):
        text = _("{value} is no MP-ID, which has 13 digits.")
        raise EdiEditorError(text.format(value=quoted(identifier)))
    return identifier


def checked_mail(address: str) -> str:
    if address and not MAIL.fullmatch(address):
        raise EdiEditorError(_("{value} is no e-mail address.").format(value=quoted(address)))
    return address


def label(identifier: str) -> str:
    name = names().get(identifier)
    return printable(f"{name} ({identifier})" if name else identifier)


# What partners have said of themselves


def _sheets_path(typed: Path) -> Path:
    return typed.with_name("partner-sheets.json")


def _age(sheet: Sheet) -> tuple[int, int, str]:
    return sheet.version, sheet.valid_from, sheet.recipient


def _checked_sheet(data: Mapping[str, Any]) -> Sheet:
    sheet = Sheet(**data)
    texts = [text for fields in sheet.contacts.values() for text in Contact(*fields)]
    types = [type(value) for value in (*sheet[:-1], *texts)]
    if types != [str, str, int, int, str, str, *[str] * len(texts)]:
        raise TypeError(data)
    return sheet


@lru_cache(maxsize=1)
def _sheets(typed: Path) -> _Sheets:
    path, found = _sheets_path(typed), defaultdict(list)
    if newer := newer_note(path, SHEETS_FORMAT):
        return _Sheets(note=f"{newer} " + _("It is not used."))
    try:
        for sheet in sorted(map(_checked_sheet, json.loads(path.read_bytes())["sheets"]), key=_age):
            found[sheet.sender].append(sheet)
        return _Sheets(dict(found))
    except OSError:
        return _Sheets()
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        text = _("The partners' contacts were damaged and are learnt anew. The old file is {path}.")
        return _Sheets(note=text.format(path=set_aside(path) or path))


def _begun(sender: str, now: float) -> list[Sheet]:
    return [
        sheet for sheet in _sheets(_path()).by_sender.get(sender, ()) if sheet.valid_from <= now
    ]


def with_sheets() -> list[str]:
    return sorted(_sheets(_path()).by_sender)


def sheet_of(sender: str, now: float, recipient: str = "") -> Sheet | None:
    """The highest version whose validity has begun. One for this recipient comes first."""
    begun = _begun(sender, now)
    fitting = [sheet for sheet in begun if sheet.recipient == recipient] or begun
    return fitting[-1] if fitting else None


def learn(valid: Collection[Sheet], rejected: Collection[Sheet] = ()) -> None:
    """If they cannot be stored, the next reading of their folder tries it again."""
    path = _sheets_path(_path())
    if not (valid or rejected) or newer_note(path, SHEETS_FORMAT):
        return
    _sheets.cache_clear()  # Another process may have learnt more.
    before = [sheet for sheets in _sheets(_path()).by_sender.values() for sheet in sheets]
    by_sender: dict[str, dict[object, Sheet]] = defaultdict(dict)
    for sheet in (*(sheet for sheet in before if sheet not in rejected), *valid):
        by_sender[sheet.sender][_age(sheet)] = sheet
    kept = [
        sheet
        for sheets in by_sender.values()
        for sheet in sorted(sheets.values(), key=_age)[-_MOST_SHEETS:]
    ]
    if kept != before:
        data = {"format": SHEETS_FORMAT, "sheets": [sheet._asdict() for sheet in kept]}
        with suppress(EdiEditorError):
            write_atomically(path, json.dumps(data, indent=1).encode(), make_folder=True)
        _sheets.cache_clear()
    _names.cache_clear()
