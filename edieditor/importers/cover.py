"""What a document's cover says of it."""

import re
from datetime import date

_DATE = r"(\d{1,2})\. ?(\d{1,2}\.|[A-Zä][a-zä]+) ?(\d{4})"
_MONTHS = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"


def version(cover: str) -> str:
    match = re.search(r"Version:\s*([A-Z]?\d+\.\d+[A-Za-z]?)\b", cover)
    return match[1] if match else ""


def edition(cover: str) -> str:
    """The date of the latest correction or else of the publication, as ISO; empty if none."""
    # The label of the publication date varies and is sometimes wrong, so any date will do.
    for label in (r"Stand:\s*", r"datum:\s*", ""):
        for day, month, year in re.findall(label + _DATE, cover):
            try:
                number = int(month[:-1]) if month[0].isdigit() else _MONTHS.split().index(month) + 1
                return date(int(year), number, int(day)).isoformat()
            except ValueError:
                continue
    return ""
