"""Short UTILMDs about the start and the end of a supply. All times are German time."""

from datetime import UTC, datetime
from zlib import crc32
from zoneinfo import ZoneInfo

SUPPLIER, OTHER_SUPPLIER, OPERATOR = "9900000000003", "9900000000029", "9900000000011"
LOCATION = "51238696781"


def _utc(time):
    return datetime.fromisoformat(time).replace(tzinfo=ZoneInfo("Europe/Berlin")).astimezone(UTC)


def dtm(qualifier, time):
    return f"DTM+{qualifier}:{_utc(time):%Y%m%d%H%M}?+00:303"


def utilmd(use_case, number, sent, *segments, sender=SUPPLIER, recipient=OPERATOR, kind="E01"):
    """`segments` come between IDE and RFF+Z13, except for those that belong after it."""
    later = [s for s in segments if s.startswith(("RFF", "SEQ", "PIA", "CCI", "CAV"))]
    version = "G1.2" if use_case.startswith("44") else "S2.2"
    body = [
        f"UNH+1+UTILMD:D:11A:UN:{version}",
        f"BGM+{kind}+D-{number}",
        dtm("137", sent),
        f"NAD+MS+{sender}::293",
        f"NAD+MR+{recipient}::293",
        f"IDE+24+{number}",
        *(segment for segment in segments if segment not in later),
        f"RFF+Z13:{use_case}",
        *later,
    ]
    reference = f"R{crc32(f'{number} {sent}'.encode())}"
    header = f"UNB+UNOC:3+{sender}:500+{recipient}:500+{_utc(sent):%y%m%d:%H%M}+{reference}"
    lines = [header, *body, f"UNT+{len(body) + 1}+1", f"UNZ+1+{reference}"]
    return "".join(f"{line}'\n" for line in lines)


def request(use_case, sent, day, reason="E03+ZW4", *more, number="V-1", date=None, **others):
    """`day` is the start of a registration, and else the end."""
    is_start = use_case in ("55001", "55077", "55600", "55601", "55013", "44001")
    kind = "E35" if use_case == "55016" else "E01" if is_start else "E02"
    segments = dtm(date or ("92" if is_start else "93"), day), f"STS+7++{reason}", *more
    place = () if any(s.startswith("LOC+Z16") for s in more) else (f"LOC+Z16+{LOCATION}",)
    if use_case in ("55007", "55010", "55013"):
        others = {"sender": OPERATOR, "recipient": SUPPLIER, **others}
    return utilmd(use_case, number, sent, *segments, *place, **{"kind": kind, **others})


def answer(use_case, sent, code, to="V-1", *more, sender=OPERATOR, recipient=SUPPLIER):
    """`code` is written as `A07:E_0622`."""
    segments = *more, "STS+7++E03+ZW4", f"STS+E01++{code}", f"RFF+TN:{to}"
    return utilmd(use_case, f"A-{to}", sent, *segments, sender=sender, recipient=recipient)


def write(folder, **files):
    """The folder, with a file `name.edi` for each text."""
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / f"{name}.edi").write_bytes(text.encode("latin-1"))
    return folder
