"""Who the user is: their name among colleagues, and the MP-IDs for which they work."""

import getpass
import json
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from edieditor import partners
from edieditor.i18n import _
from edieditor.locations import home
from edieditor.storage import newer_note, require_not_newer, set_aside, write_atomically

FORMAT = 1


class Clerk(NamedTuple):
    name: str
    own_ids: frozenset[str] = frozenset()
    problem: str = ""
    """What the user should know about loading, if anything."""


def _path() -> Path:
    return home() / "clerk.json"


def login_name() -> str:
    with suppress(OSError, LookupError, ImportError):
        return getpass.getuser()
    return ""


def load() -> Clerk:
    if note := newer_note(_path(), FORMAT):
        return Clerk(login_name(), problem=note)
    try:
        data = json.loads(_path().read_bytes())
        own_ids = frozenset(filter(partners.MP_ID.fullmatch, data["own_ids"]))
        return Clerk(data["name"].strip() or login_name(), own_ids)
    except OSError:
        return Clerk(login_name())
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        text = _("Your name and MP-IDs were stored in a damaged file, which is now {path}.")
        return Clerk(login_name(), problem=text.format(path=set_aside(_path()) or _path()))


def save(name: str, own_ids: Iterable[str]) -> None:
    require_not_newer(_path(), FORMAT)
    data = {"format": FORMAT, "name": name, "own_ids": sorted(set(map(partners.checked, own_ids)))}
    write_atomically(_path(), json.dumps(data, indent=1).encode(), make_folder=True)


def files_by_party(pairs: Counter[tuple[str, str]]) -> Counter[str]:
    """`pairs` counts the files by sender and recipient."""
    found: Counter[str] = Counter()
    for pair, count in pairs.items():
        for party in filter(partners.MP_ID.fullmatch, dict.fromkeys(pair)):
            found[party] += count
    return found


def proposed_ids(pairs: Counter[tuple[str, str]]) -> list[str]:
    """Each file is from us or to us. So ours is the MP-ID in most files, and so on for the rest.

    Of two that only ever write to each other, it cannot be told which is ours.
    """
    proposed: list[str] = []
    while ranking := files_by_party(pairs).most_common(1):
        party = ranking[0][0]
        pairs_of_party = {frozenset(pair) for pair in pairs if party in pair}
        if len(pairs_of_party) < 2:
            break
        proposed.append(party)
        pairs = Counter({pair: count for pair, count in pairs.items() if party not in pair})
    return proposed
