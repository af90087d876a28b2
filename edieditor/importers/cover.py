"""What a document's cover says of it."""

import re
from datetime import date

_DATE = r"(\d{1,2})\. ?(\d{1,2}\.|[A-Zä][a-zä]+) ?(\d{4})"
_VERSION = r"([A-Z]?\d+\.\d+[A-Za-z]?)\b"
_MONTHS = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"


def version(cover: str) -> str:
    match = re.search(rf"Version:\s*{_VERSION}", cover)
    return match[1] if match else ""


def edition(cover: str) -> str:
    """The date of the latest correction or else of the publication, as ISO; empty if none."""
    # The label of the publication date varies and is sometimes wrong, so any date will do.
    labelled = re.findall(r"(?:Stand|datum):\s*" + _DATE, cover)
    return max(map(_iso, labelled or re.findall(_DATE, cover)[:1]), default="")


def published(cover: str) -> str:
    """As ISO; empty if the cover does not say."""
    return min(map(_iso, re.findall(r"Publikationsdatum:\s*" + _DATE, cover)), default="")


def _iso(parts: tuple[str, str, str]) -> str:
    day, month, year = parts
    try:
        number = int(month[:-1]) if month[0].isdigit() else _MONTHS.split().index(month) + 1
        return date(int(year), number, int(day)).isoformat()
    except ValueError:
        return ""


def is_version(text: str) -> bool:
    """Whether UNH could hold it, and a folder could be named after it."""
    return re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9.]{0,5}(?<!\.)", text) is not None


def mig_version(cover: str, message_type: str) -> str:
    """The version of the MIG that an AHB is written for."""
    stated = cover.partition("Stand MIG")[2]
    of_type = re.search(rf"{re.escape(message_type)} {_VERSION}", stated)
    match = of_type or re.match(rf":\s*{_VERSION}", stated)
    return match[1] if match else ""


def topic(cover: str) -> str:
    """What tells an AHB from others of the same message type, such as `MaBiS`."""
    title = re.search(r"(.*)Anwendungshandbuch([\s\S]{0,120}?)Version:", cover)
    if title is None:
        return ""
    types = "/".join(re.findall(r"\b[A-Z]{6}\b", title[1]))
    return " ".join((types, *title[2].split()))


def message_type(cover: str) -> str:
    """Empty unless the title of an AHB names exactly one."""
    types = set(re.findall(r"\b[A-Z]{6}\b", cover.partition("Version:")[0]))
    return types.pop() if len(types) == 1 else ""
