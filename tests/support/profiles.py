"""Load profiles as MSCONS, with values that differ."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from edieditor.values.identifiers import bdew_check_digit

QUARTER = timedelta(minutes=15)


def midnight(year, month, day):
    return datetime(year, month, day, tzinfo=ZoneInfo("Europe/Berlin")).astimezone(UTC)


def stamp(moment):
    return f"{moment:%Y%m%d%H%M}?+00:303"


def amount(number):
    return f"{number * 7919 % 997}.{number * 104729 % 1000:03}"


def message(start, end, number=1, location=None):
    stem = str(5_000_000_000 + (number if location is None else location))
    lines = [
        f"UNH+{number}+MSCONS:D:04B:UN:2.4c",
        f"BGM+Z48+D{number}+9",
        "DTM+137:202605010800?+00:303",
    ]
    lines += [
        "RFF+Z13:13025",
        "NAD+MS+9900259000002::293",
        "NAD+MR+9900123000005::293",
        "UNS+D",
        "NAD+DP",
    ]
    lines += [
        f"LOC+172+{stem}{bdew_check_digit(stem)}",
        f"DTM+163:{stamp(start)}",
        f"DTM+164:{stamp(end)}",
    ]
    lines += ["LIN+1", "PIA+5+1-1?:1.29.0:SRW"]
    stamps = [stamp(start + at * QUARTER) for at in range((end - start) // QUARTER + 1)]
    for at in range(len(stamps) - 1):
        lines += [
            f"QTY+220:{amount(at + number * 3001)}",
            f"DTM+163:{stamps[at]}",
            f"DTM+164:{stamps[at + 1]}",
        ]
    return "".join(f"{line}'\n" for line in (*lines, f"UNT+{len(lines) + 1}+{number}"))


def interchange(*messages):
    head = "UNB+UNOC:3+9900259000002:500+9900123000005:500+260501:0800+REF1++TL'\n"
    return f"{head}{''.join(messages)}UNZ+{len(messages)}+REF1'\n"


def months(count, year=2025, location=None):
    """One message for each month; each for another location unless one is given."""
    edges = [midnight(year + month // 12, month % 12 + 1, 1) for month in range(13)]
    return interchange(
        *(message(edges[n % 12], edges[n % 12 + 1], n + 1, location) for n in range(count))
    )
