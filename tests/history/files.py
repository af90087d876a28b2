"""Messages about one location, written by hand."""

import json
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from tests.work_list.files import GRID, SUPPLIER, written

LOCATION, METERING_LOCATION = "51238696781", "DE0032106765712000000000000000037"
METER_OPERATOR, OTHER_SUPPLIER = "9900000000029", "9900000000037"
_VERSIONS = {
    "MSCONS": "D:04B:UN:2.5",
    "UTILMD": "D:11A:UN:S2.2",
    "INVOIC": "D:06A:UN:2.8e",
    "REMADV": "D:05A:UN:2.9e",
    "IFTSTA": "D:18A:UN:2.1",
    "APERAK": "D:07B:UN:2.2",
}


def moment(text):
    """Of German time, such as 2026-12-01 or 2026-12-01T06:00."""
    return datetime.fromisoformat(text).replace(tzinfo=ZoneInfo("Europe/Berlin")).astimezone(UTC)


def dtm(qualifier, when):
    when = moment(when) if isinstance(when, str) else when
    return f"DTM+{qualifier}:{when:%Y%m%d%H%M}?+00:303"


def message(kind, code, number, made, parties, head, body, sent=None, version=None):
    """Its number is also the reference of its interchange."""
    sender, recipient = parties
    segments = [f"UNH+1+{kind}:{version or _VERSIONS[kind]}", f"BGM+{code}+{number}"]
    segments += [dtm(137, made), *head, f"NAD+MS+{sender}::293", f"NAD+MR+{recipient}::293", *body]
    stamp = f"{moment(sent or made):%y%m%d:%H%M}"
    envelope = f"UNB+UNOC:3+{sender}:500+{recipient}:500+{stamp}+{number}"
    lines = [envelope, *segments, f"UNT+{len(segments) + 1}+1", f"UNZ+1+{number}"]
    return "".join(f"{line}'\n" for line in lines)


def position(obis, start, amounts, minutes=15):
    """An amount is a number, None for a value that is left out, or such as `67:1.5`."""
    lines, step = ["LIN+1", f"PIA+5+{obis.replace(':', '?:')}:SRW"], timedelta(minutes=minutes)
    for at, amount in enumerate(amounts):
        if amount is not None:
            begins = moment(start) + at * step
            quantity = amount if ":" in str(amount) else f"220:{amount}"
            lines += [f"QTY+{quantity}", dtm(163, begins), dtm(164, begins + step)]
    return lines


def values(number, made, *body, code="Z48", use_case="13025", location=LOCATION, **more):
    parties = more.pop("parties", (METER_OPERATOR, SUPPLIER))
    body = "UNS+D", "NAD+DP", f"LOC+172+{location}", *body
    return message("MSCONS", code, number, made, parties, [f"RFF+Z13:{use_case}"], body, **more)


def profile(number, made, start, amounts, minutes=15, obis="1-1:1.29.0", head=(), **more):
    end = moment(start) + len(amounts) * timedelta(minutes=minutes)
    body = dtm(163, start), dtm(164, end), *head, *position(obis, start, amounts, minutes)
    return values(number, made, *body, **more)


def quantity(obis, amount, start, end, status="220"):
    product = f"PIA+5+{obis.replace(':', '?:')}:SRW"
    return "LIN+1", product, f"QTY+{status}:{amount}", dtm(163, start), dtm(164, end)


def delivery_note(number, made, *positions):
    body = (segment for one in positions for segment in quantity(*one, status="Z31"))
    return values(number, made, *body, code="Z41", use_case="13019", parties=(GRID, SUPPLIER))


def values_cancelled(number, made, parties=(METER_OPERATOR, SUPPLIER)):
    head = f"RFF+ACW:{number}", "RFF+Z13:13006"
    return message("MSCONS", "7", f"S{number}", made, parties, head, ["UNS+D", "NAD+DP", "LOC+172"])


def invoice(number, made, start, end, *positions, cancels="", due="100"):
    """A position is an article and its kWh, and may have a period of its own."""
    head = [dtm(155, start), dtm(156, end), "IMD++MVR"]
    head += ["RFF+Z13:31004", f"RFF+OI:{cancels}"] if cancels else ["RFF+Z13:31002"]
    body = ["NAD+DP", f"LOC+172+{LOCATION}", "CUX+2:EUR:4"]
    for at, (article, amount, *period) in enumerate(positions, 1):
        first, last = period or (start, end)
        body += [
            f"LIN+{at}++{article}:Z09",
            f"QTY+47:{amount}:KWH",
            dtm(155, first),
            dtm(156, last),
        ]
    body += ["UNS+S", f"MOA+77:{due}", f"MOA+9:{due}"]
    return message(
        "INVOIC", "457" if cancels else "380", number, made, (GRID, SUPPLIER), head, body
    )


def remittance(number, made, *, is_paid):
    code, use_case = ("481", "33001") if is_paid else ("239", "33002")
    body = f"DOC+380+{number}", "UNS+S"
    head = [f"RFF+Z13:{use_case}"]
    return message("REMADV", code, f"A{code}{number}", made, (SUPPLIER, GRID), head, body)


def aperak(number, made, parties):
    """Rejects the message with this number. `parties` are those of the APERAK."""
    body = "ERC+Z10", "RFF+ACW:1", f"RFF+AGO:{number}"
    return message("APERAK", "313", f"E{number}", made, parties, [f"RFF+ACE:{number}"], body)


def folder_of(tmp_path, *texts):
    """Each file is named after its interchange."""
    return written(tmp_path / "post", **{text.split("'")[0].split("+")[5]: text for text in texts})


def as_json(cli, *arguments):
    status, out, err = cli(*arguments, "--json")
    assert (status, err) == (0, "")
    return json.loads(out)


def utilmd(use_case, number, made, parties, *segments, about="", code="", data=(), **more):
    """`segments` are its dates, reasons and locations. Its transaction has its own number."""
    if about and code:
        segments = *segments, f"STS+E01++{code}"
    order = ("DTM", "STS", "LOC")
    body = [f"IDE+24+{number}", *sorted(segments, key=lambda segment: order.index(segment[:3]))]
    body += [f"RFF+Z13:{use_case}", *([f"RFF+TN:{about}"] if about else []), *data]
    if use_case.startswith("44"):
        more["version"] = "D:11A:UN:G1.1"
    return message("UTILMD", "E01", number, made, parties, [], body, **more)


AT_LOCATION, AT_METER = f"LOC+Z16+{LOCATION}", f"LOC+Z17+{METERING_LOCATION}"


def registration(number, made, start, supplier=SUPPLIER, customer="Muster:Erika"):
    data = "SEQ+Z01", "CCI+++Z15", f"NAD+Z09+++{customer}::::Z01"
    return utilmd("55001", number, made, (supplier, GRID), dtm(92, start), AT_LOCATION, data=data)


def confirmation(number, made, start, supplier=SUPPLIER, code="A51:E_0623", end=None):
    operator = "CCI+++ZB3", f"CAV+Z91:{METER_OPERATOR}::Z39:Z19"
    data = "SEQ+Z98", *operator, "SEQ+ZF3", f"RFF+Z19:{METERING_LOCATION}", *operator
    segments = dtm(92, start), *([dtm(93, end)] if end else []), AT_LOCATION, AT_METER
    parties = GRID, supplier
    return utilmd(
        "55002", f"B{number}", made, parties, *segments, about=number, code=code, data=data
    )


def supplied(number, made, start, supplier=SUPPLIER, customer="Muster:Erika"):
    """A registration and its confirmation."""
    asked = registration(number, f"{made}T09:00", start, supplier, customer)
    return asked, confirmation(number, f"{made}T10:00", start, supplier)


def change(number, made, *periods, use_case="55616", at=AT_LOCATION, recipient=SUPPLIER):
    """A period is its start, its end or None, and its segments with {} for its number."""
    declared, data = [], []
    for count, (start, end, *segments) in enumerate(periods, 1):
        declared += [f"RFF+{'Z49' if segments else 'Z53'}::{count}", dtm("Z25", start)]
        declared += [dtm("Z26", end)] if end else []
        data += [segment.format(count) for segment in segments]
    return utilmd(use_case, number, made, (GRID, recipient), at, data=[*declared, *data])


def _day_of_load(day, count):
    """A workshop: busy from 07:00 to 17:00 on working days."""
    is_working_day = day.weekday() < 5
    return [
        (9 if is_working_day and 28 <= at < 68 else 2) + (at * 37 + day.day * 11) % 13 / 10
        for at in range(count)
    ]


def a_year(months_of_values=2):
    """A change of supplier and of meter operator, invoices, and a load profile with its mishaps."""
    texts = [
        *supplied("V-3101", "2025-02-10", "2025-03-01", OTHER_SUPPLIER, "Altmann:Paul"),
        *supplied("V-4711", "2025-12-10", "2026-01-01"),
        registration("V-5230", "2026-12-17", "2027-03-01", OTHER_SUPPLIER, "Neumann:Ina"),
    ]
    place = "SEQ+Z01+{}", "CCI+++E03", "CAV+E06", "NAD+DP++++Musterweg::12+Musterstadt++12345+DE"
    texts.append(change("SD-17", "2025-12-11", ("2026-01-01", None, *place, "RFF+Z46:{}")))
    balancing = "SEQ+Z01+{}", "CCI+Z19++11XMUSTER-BK---S", "CCI+++ZC0"
    texts.append(change("SD-18", "2025-12-12", ("2026-01-01", None, *balancing), use_case="55126"))
    operator = "SEQ+Z18+{}", "CCI+++ZB3", "CAV+Z91:9900000000045::Z40:Z19"
    meter = "SEQ+Z03+{}", "CCI+++E13", "CAV+MME", "CAV+Z30:::1MUS0000000001", "CAV+ETZ"
    for number, use_case, data in (("SD-40", "55620", operator), ("SD-41", "55653", meter)):
        period = "2026-08-17", None, *data
        texts.append(change(number, "2026-08-19", period, use_case=use_case, at=AT_METER))
    for month in range(1, 12):
        start, end = f"2026-{month:02}-01", f"2026-{month + 1:02}-01"
        made, energy = f"{end[:8]}05", Decimal(11_000 + month * 137)
        if month > 11 - months_of_values:
            profiles, energy = _month_of_load(start, end)
            texts += profiles
        number, due = f"RE-2026-{month:02}", f"{energy * Decimal('0.0843'):.2f}"
        texts.append(delivery_note(f"LS-{month:02}", made, ("1-1:1.9.0", energy, start, end)))
        texts.append(invoice(number, made, start, end, ("1-01-7-002", energy), due=due))
        if month < 11:
            texts.append(remittance(number, f"{end[:8]}12", is_paid=month != 6))
    texts.append(invoice("ST-06", "2026-07-15", "2026-06-01", "2026-07-01", cancels="RE-2026-06"))
    operator = "SEQ+Z01+{}", *operator[1:]
    texts.append(
        change("SD-42", "2026-08-19", ("2026-08-17", None, *operator, *place[1:], "RFF+Z46:{}"))
    )
    return texts


def _month_of_load(start, end):
    """October's 14th is corrected after the invoice; November's 11th is cancelled."""
    texts, energy, day = [], Decimal(0), date.fromisoformat(start)
    while day < date.fromisoformat(end):
        following, number = day + timedelta(days=1), f"LG-{day:%m%d}"
        count = (moment(str(following)) - moment(str(day))) // timedelta(minutes=15)
        amounts = [f"{amount:.1f}" for amount in _day_of_load(day, count)]
        energy += sum(map(Decimal, amounts))
        if (day.month, day.day) == (10, 14):
            mended = [f"{float(a) + 1.5 * (36 <= at < 60):.1f}" for at, a in enumerate(amounts)]
            texts.append(profile(f"{number}K", "2026-11-09T09:00", str(day), mended))
        if (day.month, day.day) in ((10, 22), (11, 19)):
            amounts = [f"67:{amount}" for amount in amounts]
        if (day.month, day.day) == (11, 11):
            texts.append(values_cancelled(number, "2026-11-13"))
        texts.append(profile(number, f"{following}T07:00", str(day), amounts))
        day = following
    return texts, energy
