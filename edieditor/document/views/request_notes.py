"""Says which request the check of an answer has used, or why it has used none."""

from typing import Any

from edieditor.ahb.known_requests import RequestKey, Requests
from edieditor.guides import families
from edieditor.i18n import _, counted, printable

_MOST_LINES, _MOST_FILES = 5, 3


def note(key: RequestKey, requests: Requests) -> str:
    found = requests.by_key.get(key, [])
    if not found:
        text = _("{request} was not found. The rules that depend on it stay open.")
    elif len(found) > 1:
        text = _("{request} exists with different contents ({file}), so none of them is used.")
    elif not found[0].is_readable:
        text = _("{request} in {file} is incomplete or out of order, so it is not used.")
    else:
        text = _("{request} in {file} was used for the check.")
    is_invoice = families.of(key.type).is_invoice
    name = _("The original invoice {number}") if is_invoice else _("The request {number}")
    files = dict.fromkeys(printable(request.file, 200) for request in found[:_MOST_FILES])
    return text.format(request=name.format(number=printable(key.number)), file=", ".join(files))


def lines(keys: list[RequestKey], requests: Requests) -> list[str]:
    """For a whole file."""
    notes = [note(key, requests) for key in keys[:_MOST_LINES]]
    if rest := keys[_MOST_LINES:]:
        used = sum(1 for key in rest if requests.certain(key))
        text = _("Further requests: {count}, of which used for the check: {used}")
        notes.append(text.format(count=counted(len(rest)), used=counted(used)))
    return notes


def as_json(key: RequestKey, requests: Requests) -> dict[str, Any]:
    files = [request.file for request in requests.by_key.get(key, ())]
    return key._asdict() | {"files": files, "used": requests.certain(key) is not None}
