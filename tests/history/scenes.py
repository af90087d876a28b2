"""The messages that several tests start from, and short forms of what the commands answer."""

from pathlib import Path

from edieditor.clearing.series.overlay import overlay
from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.steps import completed
from tests.history.files import (
    AT_LOCATION,
    AT_METER,
    METER_OPERATOR,
    METERING_LOCATION,
    change,
    dtm,
    invoice,
    message,
    profile,
    supplied,
    utilmd,
    values,
)
from tests.work_list.files import GRID, SUPPLIER

TO_GRID, FROM_GRID = (SUPPLIER, GRID), (GRID, SUPPLIER)
NEW_OPERATOR = "9900000000045"
ASKED, CONFIRMED = SUPPLIED = supplied("V1", "2025-12-10", "2026-01-01")
SINCE_JANUARY = (SUPPLIER, "2026-01-01", None, "confirmed")
FIRST = profile("A", "2026-12-02T08:00", "2026-12-01", [1] * 96)
CORRECTED = profile("B", "2026-12-05T08:00", "2026-12-01", [1] * 94 + ["67:3.5", "67:1"])
SECOND_DAY = profile("C", "2026-12-03T08:00", "2026-12-02", [2] * 96)
THIRD_DAY = profile("D", "2026-12-04T08:00", "2026-12-03", [3] * 96)
GAS = "7-20:99.33.17"
DAYS = "2026-12-01", "2026-12-03"
LOAD, ENERGY = "1-1:1.29.0", "1-1:1.9.0"
TWO_DAYS = profile("A", "2026-12-04", DAYS[0], [96, 192], minutes=1440)


def energy(number, made, amount, first=DAYS[0], last=DAYS[1]):
    return invoice(number, made, first, last, ("1-02-0-002", amount))


def deregistration(*dates):
    asked = utilmd("55004", "V2", "2026-05-10", TO_GRID, *dates, AT_LOCATION)
    code = "A11:E_0607"
    return asked, utilmd("55005", "BV2", "2026-05-11", FROM_GRID, *dates, about="V2", code=code)


def billing_data(number, made, *periods):
    return change(number, made, *periods, use_case="55126")


BALANCING_GROUP = "SEQ+Z01+{}", "CCI+Z19++11XMUSTER-BK---S"


def status(use_case, number, made, parties, code, *segments):
    body = "CNI+1", f"LOC+172+{METERING_LOCATION}", f"STS+Z10+{code}", f"RFF+Z13:{use_case}"
    return message("IFTSTA", "Z09", number, made, parties, [], [*body, *segments])


def operator_registered():
    parties, segments = (NEW_OPERATOR, GRID), (dtm(76, "2026-04-01"), AT_METER)
    answer = {"about": "M1", "code": "E15:S_0055"}
    return (
        utilmd("55042", "M1", "2026-03-01", parties, *segments),
        utilmd("55043", "BM1", "2026-03-03", parties[::-1], *segments, **answer),
    )


FIRST_OPERATOR = (METER_OPERATOR, "2026-01-01", None, "named")


def street(start, end, name):
    return start, end, f"NAD+DP++++{name}::1+Ort++12345+DE", "RFF+Z46:{}"


def held(found, role="LF", key="assignments"):
    keys = "partner", "first_day", "last_day", "state"
    return [tuple(one[key] for key in keys) for one in found[key] if one["role"] == role]


def pending(found, role="LF"):
    return held(found, role, "pending")


def every(rows):
    for row in rows:
        yield row
        yield from every(row["facts"])


def origins(found, text):
    """The files from which a value with this text comes."""
    return [Path(row["path"]).stem for row in every(found["master_data"]) if text in row["text"]]


def told(series, *keys):
    return tuple(series[key] for key in keys)


def gaps(series):
    return [(gap["from"][:16], gap["to"][:16]) for gap in series["gaps"]]


def billed(series):
    def amount(stated):
        return stated and stated["quantity"]

    return [
        (row["sum"], amount(row["delivery_note"]), amount(row["invoice"]), row["difference"])
        for row in series["billed"]
    ]


def value_at(link):
    """What a click on it selects: its file's name, the segment's tag, and the field's value."""
    segment = Document.from_bytes(link.filed.file.read(), Library()).source.segment(link.piece)
    return Path(link.filed.path).stem, segment.tag, link.place and segment.value(*link.place)


def readings(number, made, *pairs, head=("RFF+MG:M1",)):
    """Each pair is a time and an amount."""
    body = [segment for day, amount in pairs for segment in (f"QTY+220:{amount}", dtm(7, day))]
    register = "LIN+1", "PIA+5+1-1?:1.8.0:SRW"
    return values(number, made, *head, *register, *body, code="7", use_case="13017")


def laid_over(collected, earlier, later):
    _collection, series = collected(
        values("A", "2026-12-02", *earlier), values("B", "2026-12-03", *later)
    )
    return completed(overlay(*(version.delivery for version in series.versions)))


def gas_change(number, made, day, *data, use_case="44117", at=f"LOC+172+{METERING_LOCATION}"):
    return utilmd(use_case, number, made, FROM_GRID, dtm(157, f"{day}T06:00"), at, data=data)


def meter(name, kind="BGZ"):
    return "SEQ+Z03", "CCI+++E13", f"CAV+{kind}", f"CAV+Z30:::{name}"


def meters(found):
    [location] = found["master_data"]
    return [row["text"] for row in every(location["facts"]) if row["text"].startswith("Z-")]
