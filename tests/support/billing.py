"""Invoices and the files around them, as texts that pass `check`. Times are German days.

`year()` is consistent: no invoice in it earns an objection.
"""

import zlib
from datetime import UTC, date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple
from zoneinfo import ZoneInfo

OPERATOR, SUPPLIER, METERING = "9900000000003", "9900000000011", "9900000000029"
LOCATION = "50000000104"
BASE_PRICE, ENERGY_PRICE = "1-02-0-001", "1-02-0-002"
POWER_PRICE, POWER_ENERGY_PRICE = "1-01-7-001", "1-01-7-002"
CONCESSION, LEVY, METER = "1-08-4-001", "1-10-1-001", "4-02-0-001"
PRICES = {
    BASE_PRICE: "0.2",
    ENERGY_PRICE: "0.081",
    POWER_PRICE: "0.05",
    POWER_ENERGY_PRICE: "0.06",
    "1-01-7-003": "0.3",
    "1-01-7-004": "0.02",
    CONCESSION: None,
    LEVY: None,
}
_HIGHEST_FEES = {"1-08-1-001": "0.0061", "1-08-3-001": "0.0011", CONCESSION: "0.0132"}
NEW_YEAR = date(2026, 1, 1)

_VERSIONS = {
    "INVOIC": ("D:06A", "2.8e", "2.8e"),
    "REMADV": ("D:05A", "2.9e", "2.9e"),
    "COMDIS": ("D:17A", "1.0g", "1.0g"),
    "PRICAT": ("D:20B", "2.0e", "2.1"),
    "MSCONS": ("D:04B", "2.4c", "2.5"),
    "IFTSTA": ("D:18A", "2.0g", "2.1"),
    "UTILMD": ("D:11A", "S2.1", "S2.2"),
    "QUOTES": ("D:10A", "1.3b", "1.3c"),
    "ORDERS": ("D:09B", "1.4b", "1.4c"),
    "ORDRSP": ("D:10A", "1.4b", "1.4c"),
    "CONTRL": ("D:3", "2.0b", "2.0b"),
}
"""Before October 2026, and since."""
CONTACT = ["CTA+IC+:Erika Muster", "COM+muster@example.org:EM"]
_ADDRESS = "Musterweg::1+Musterstadt++12345+DE"


def month(number, last=None, year=2026):
    """The first day, and the day after the last."""
    last = last or number
    return date(year, number, 1), date(year + last // 12, last % 12 + 1, 1)


def dtm(qualifier, day, hour=0):
    moment = datetime.combine(day, time(hour), ZoneInfo("Europe/Berlin")).astimezone(UTC)
    return f"DTM+{qualifier}:{moment:%Y%m%d%H%M}?+00:303"


def _cents(amount):
    return Decimal(amount).quantize(Decimal("0.01"), ROUND_HALF_UP) + 0


def parties(sender, recipient):
    return [f"NAD+MS+{sender}::293", f"NAD+MR+{recipient}::293"]


def interchange(kind, sender, recipient, sent, segments, application=""):
    directory, *versions = _VERSIONS[kind]
    header = f"UNH+1+{kind}:{directory}:UN:{versions[sent >= date(2026, 10, 1)]}"
    reference = f"D{zlib.crc32(repr((sent, segments)).encode()):08X}"
    lines = [
        f"UNB+UNOC:3+{sender}:500+{recipient}:500+{sent:%y%m%d}:0900+{reference}{application}",
        header,
        *segments,
        f"UNT+{len(segments) + 2}+1",
        f"UNZ+1+{reference}",
    ]
    return "UNA:+.? '\n" + "".join(f"{line}'\n" for line in lines)


class Line(NamedTuple):
    """A position. Its price is the listed one, and its amount is calculated, unless given."""

    article: str
    quantity: object = 1
    unit: str = "KWH"
    price: str | None = None
    period: tuple[date, date] | None = None
    amount: str | None = None
    added: str | None = None
    vat: str = "19"
    more: tuple[str, ...] = ()
    """Segments after its TAX."""


def _position(number, line, period):
    begin, end = line.period or period
    price = line.price or PRICES.get(line.article) or _HIGHEST_FEES.get(line.article, "0.01")
    is_by_day = line.unit != "KWH" and not line.article.isdigit()
    days = (end - begin).days if is_by_day else 1
    calculated = _cents(Decimal(line.quantity) * Decimal(price) * days) + Decimal(line.added or 0)
    amount = Decimal(line.amount or calculated)
    return amount, [
        f"LIN+{number}++{line.article}:{'Z01' if line.article.isdigit() else 'Z09'}",
        f"QTY+47:{line.quantity}:{line.unit}",
        *([f"QTY+136:{days}:DAY"] if is_by_day else []),
        dtm(155, begin),
        dtm(156, end),
        f"MOA+203:{amount}",
        *([f"MOA+131:{line.added}"] if line.added else []),
        f"PRI+CAL:{price}" + ("::::DAY" if is_by_day else ""),
        f"TAX+7+VAT+++:::{line.vat}+S",
        *line.more,
    ]


class Invoice(NamedTuple):
    """`text()` is its file. Its Lieferschein is that of `delivery_note` for the same period."""

    number: str = "RE-1"
    period: tuple[date, date] = month(11)
    lines: tuple[Line, ...] = (Line(BASE_PRICE, 1, "H87"), Line(ENERGY_PRICE, 1000))
    kind: str = "JVR"
    basis: str | None = "LS-1"
    """The number of the Lieferschein, or of the offer."""
    sent: date | None = None
    dated: date | None = None
    due: date | None = None
    prepaid: tuple["Invoice", ...] = ()
    corrects: str = ""
    location: str = LOCATION

    @property
    def day(self):
        """On which it is sent: well after the time to answer its Lieferschein."""
        return self.sent or self.period[1] + timedelta(11)

    @property
    def sender(self):
        return METERING if self.kind == "MSB" else OPERATOR

    def _by_rate(self):
        nets = {}
        for line in self.lines:
            nets[line.vat] = nets.get(line.vat, 0) + _position(0, line, self.period)[0]
        return {vat: (net, _cents(net * Decimal(vat) / 100)) for vat, net in nets.items()}

    @property
    def total(self):
        return sum(net + tax for net, tax in self._by_rate().values())

    @property
    def amount_due(self):
        return self.total - sum(instalment.total for instalment in self.prepaid)

    def _head(self, document, number, use_case, references, amount_due):
        dated = self.dated or self.day
        begin, end = ("Z42", "Z43") if self.kind == "ABS" else (155, 156)
        return [
            f"BGM+{document}+{number}+9",
            dtm(137, dated, 8),
            dtm(9, dated),
            dtm(begin, self.period[0]),
            dtm(end, self.period[1]),
            f"IMD++{self.kind}",
            *(["GEI+Z01+Z04"] if self.corrects else []),
            f"RFF+Z13:{use_case}",
            *references,
            f"NAD+MS+{self.sender}::293++Muster Netz GmbH:::::Z02+{_ADDRESS}",
            "RFF+VA:DE999999999",
            f"NAD+MR+{SUPPLIER}::293++Beispiel Energie GmbH:::::Z02+{_ADDRESS}",
            f"NAD+DP++++{_ADDRESS}",
            f"LOC+172+{self.location}",
            "CUX+2:EUR:4",
            "PYT+3",
            dtm(265, self.due or self.day + timedelta(24 if amount_due >= 0 else 7)),
        ]

    def _summary(self, sign):
        segments = ["UNS+S", f"MOA+77:{sign * self.total}"]
        for instalment in self.prepaid:
            named = [f"RFF+AFL:{instalment.number}", dtm(3, instalment.day)] if sign > 0 else []
            segments += [f"MOA+113:{sign * instalment.total}", *named]
        segments.append(f"MOA+9:{sign * self.amount_due}")
        for vat, (net, tax) in self._by_rate().items():
            segments.append(f"TAX+7+VAT+++:::{vat}+S")
            if paid := [i._by_rate()[vat] for i in self.prepaid if vat in i._by_rate()]:
                segments.append(f"MOA+113:{sign * sum(map(sum, paid))}")
                segments.append(f"MOA+115:{sign * sum(paid_tax for _net, paid_tax in paid)}")
            segments += [f"MOA+125:{sign * net}", f"MOA+161:{sign * tax}"]
        return segments

    def text(self):
        use_case = {"ABS": 31001, "MSB": 31009}.get(self.kind, 31002)
        references = [f"RFF+OI:{self.corrects}", dtm(171, self.period[1])] if self.corrects else []
        if self.basis and self.kind not in ("ABS", "SOR"):
            references.append(f"RFF+ACE:{self.basis}")
        if use_case == 31002 and self.period[0] >= NEW_YEAR:
            references.append(f"RFF+Z56:{OPERATOR}")
        segments = self._head(380, self.number, use_case, references, self.amount_due)
        for number, line in enumerate(self.lines, 1):
            segments += _position(number, line, self.period)[1]
        return interchange("INVOIC", self.sender, SUPPLIER, self.day, segments + self._summary(1))

    def storno(self, number="ST-1", sent=None):
        later = self._replace(sent=sent or self.day + timedelta(9), dated=None, due=None)
        references = [f"RFF+OI:{self.number}", dtm(171, self.day)]
        head = later._head(457, number, 31004, references, -self.amount_due)
        return interchange("INVOIC", self.sender, SUPPLIER, later.day, head + self._summary(-1))

    def _answer(self, document, number, use_case, named, claimed, paid, reasons, sent):
        sent = sent or self.day + timedelta(3)
        sender, recipient = parties(SUPPLIER, self.sender)
        head = [f"BGM+{document}+{number}", dtm(137, sent, 8), f"RFF+Z13:{use_case}"]
        amounts = [f"MOA+9:{claimed}", f"MOA+12:{paid}", dtm(137, self.day, 8)]
        body = [sender, *CONTACT, recipient, "CUX+2:EUR:11", f"DOC+{named}", *amounts, *reasons]
        return interchange(
            "REMADV", SUPPLIER, self.sender, sent, [*head, *body, "UNS+S", f"MOA+12:{paid}"]
        )

    def payment(self, sent=None, paid=None):
        due, named = self.amount_due, f"380+{self.number}"
        return self._answer(481, f"AV-{self.number}", 33001, named, due, paid or due, [], sent)

    def storno_payment(self, number="ST-1", sent=None):
        due, sent = -self.amount_due, sent or self.day + timedelta(10)
        return self._answer(481, f"AV-{number}", 33001, f"457+{number}", due, due, [], sent)

    def rejection(self, code="A70", position=None, sent=None):
        reasons = [f"AJT+{code}+{'E_0210' if self.kind == 'MSB' else 'E_0406'}"]
        if position:
            reasons = [f"DLI+1+{position}", *reasons, "FTX+ABO+++Bitte pruefen"]
        use_case, named = 33004 if position else 33003, f"380+{self.number}"
        return self._answer(
            239, f"AB-{self.number}", use_case, named, self.amount_due, 0, reasons, sent
        )


def instalment(number, period, amount="100", **changes):
    lines = (Line("9990001000376", 1, "H87", amount),)
    usual = Invoice(number, period, lines, "ABS", sent=period[0], due=period[1] + timedelta(4))
    return usual._replace(**changes)


def price_list(
    prices=PRICES, number="PB-70", valid_from=NEW_YEAR, *, kind="Z64", after="", sent=None
):
    """`kind` Z32 is the metering operator's, and Z70 has the municipalities' concession fees."""
    sender, sent = METERING if kind == "Z32" else OPERATOR, sent or valid_from - timedelta(20)
    names_operator = sender == OPERATOR and valid_from >= NEW_YEAR
    segments = [
        f"BGM+{kind}+{number}",
        dtm(137, sent, 8),
        dtm(157, valid_from),
        *([f"RFF+ACW:{after}"] if after else []),
        *([f"RFF+Z56:{OPERATOR}"] if names_operator else []),
        f"RFF+Z13:{27002 if kind == 'Z32' else 27003}",
        *reversed(parties(sender, SUPPLIER)),
        "CUX+2:EUR:8",
        "PGI+Z01" if kind == "Z70" else "PGI+9",
    ]
    for position, (article, price) in enumerate(prices.items(), 1):
        segments += [f"LIN+{position}++{article}:Z09", *([f"PRI+CAL:{price}"] if price else [])]
        if article.count("-") == 5:  # A zone of a concession fee. There are two.
            segments.append("RNG+10+KWH:0:700" if article.endswith("1") else "RNG+10+KWH:700")
    return interchange("PRICAT", sender, SUPPLIER, sent, segments)


def _meter_values(document, number, references, sent, body):
    head = [f"BGM+{document}", dtm(137, sent, 8), *references, f"RFF+Z13:{number}"]
    segments = [*head, *parties(OPERATOR, SUPPLIER), "UNS+D", "NAD+DP", *body]
    return interchange("MSCONS", OPERATOR, SUPPLIER, sent, segments, "++EM")


def delivery_note(energies=None, number="LS-1", *, peak=None, sent=None, location=LOCATION):
    """`energies` are by period: a quantity, or one for each tariff."""
    energies = energies or {month(11): 1000}
    end = max(end for _begin, end in energies)
    registers = []
    for period, quantities in energies.items():
        tariffs = enumerate(quantities, 1) if isinstance(quantities, tuple) else [(0, quantities)]
        times = dtm(163, period[0]), dtm(164, period[1])
        registers += [(f"1.9.{tariff}", f"QTY+Z31:{q}", *times) for tariff, q in tariffs]
    if peak:
        registers.append(("1.6.0", f"QTY+Z31:{peak}", f"DTM+306:{end - timedelta(1):%Y%m}:610"))
    body = [f"LOC+172+{location}"]
    for position, (obis, *values) in enumerate(registers, 1):
        body += [f"LIN+{position}", f"PIA+5+1-1?:{obis}:SRW", *values]
    document, use_case = ("Z42", 13016) if peak else ("Z41", 13019)
    return _meter_values(f"{document}+{number}+9", use_case, [], sent or end + timedelta(1), body)


def delivery_note_storno(sent, number="LS-1"):
    return _meter_values(f"Z41+S{number}+1", 13006, [f"RFF+ACW:{number}"], sent, ["LOC+172"])


def delivery_note_answer(sent, number="LS-1", *, accepts=True):
    status = "Z30+A05" if accepts else "Z31+A01"
    head = [f"BGM+Z33+R{number}", dtm(137, sent, 8), *reversed(parties(SUPPLIER, OPERATOR))]
    body = ["CNI+1", f"STS+Z25+{status}:E_0456", "RFF+Z13:21035", f"RFF+ACW:{number}"]
    return interchange("IFTSTA", SUPPLIER, OPERATOR, sent, head + body)


def billing_data(
    articles=(BASE_PRICE, ENERGY_PRICE),
    begin=NEW_YEAR,
    *,
    payer="Z11",
    terms=None,
    sent=None,
    location=LOCATION,
):
    """`terms` has, by article, the segments that say more than "no surcharge"."""
    sent = sent or begin - timedelta(1)
    number = f"AD-{location}-{sent:%y%m%d}"
    segments = [
        f"BGM+E03+{number}",
        dtm(137, sent, 8),
        *parties(OPERATOR, SUPPLIER),
        *(f"IDE+24+{number}", "STS+7++ZX4", f"LOC+Z16+{location}", "RFF+Z13:55218"),
        *("RFF+Z49::1", dtm("Z25", begin), "RFF+Z50:1"),
        *("DTM+Z21:0101:106", f"DTM+Z09:{begin.year + 1}:602", "DTM+Z22:12:802"),
        *("SEQ+Z01+1", "CCI+++Z88", "CAV+Z74:::Z09", f"CAV+Z73:::{payer}", "CAV+ZA7:::Z12"),
    ]
    for article in articles:
        segments += ["SEQ+Z45+1", f"PIA+Z02+{article}:{'Z10' if len(article) == 6 else 'Z09'}"]
        segments += (terms or {}).get(article, ["QTY+Z16:0:P1", "QTY+Z37:0:P1"])
        segments += ["CCI+++ZB3", f"CAV+Z88:{OPERATOR}"]
    return interchange("UTILMD", OPERATOR, SUPPLIER, sent, segments)


def syntax_rejection(text, sent):
    """A CONTRL that rejects the whole file."""
    _unb, _syntax, sender, recipient, _time, reference = text.split("'")[1].split("+")[:6]
    segments = [f"UCI+{reference}+{sender}+{recipient}+4+2+UNB+2"]
    return interchange("CONTRL", recipient[:13], sender[:13], sent, segments)


def monthly(number, location=LOCATION, year=2026):
    """The invoice of one month, for a location with a power price, and its Lieferschein."""
    period, energy, name = (
        month(number, year=year),
        9000 + 100 * number,
        f"{location}-{year}-{number:02}",
    )
    lines = [Line(article, energy) for article in (POWER_ENERGY_PRICE, CONCESSION, LEVY)]
    kind = "13I" if number == 12 else "MVR"
    lines = (Line(POWER_PRICE, 80, "KWT"), *lines)
    invoice = Invoice(f"RE-{name}", period, lines, kind, f"LS-{name}", location=location)
    return invoice, delivery_note({period: energy}, invoice.basis, peak=80, location=location)


def year(location=LOCATION):
    """By file name. June's invoice is paid, cancelled, and issued anew."""
    agreed = "1-01-7", CONCESSION, "1-10-1"
    files = {
        "prices.edi": price_list(),
        "billing-data.edi": billing_data(agreed, location=location),
    }
    for number in range(1, 13):
        invoice, files[f"note-{number:02}.edi"] = monthly(number, location)
        files[f"invoice-{number:02}.edi"] = invoice.text()
        files[f"payment-{number:02}.edi"] = invoice.payment()
    june = monthly(6, location)[0]
    anew = june._replace(number=f"{june.number}-N", sent=june.day + timedelta(10))
    return files | {
        "storno-06.edi": june.storno(f"ST-{location}"),
        "storno-06-payment.edi": june.storno_payment(f"ST-{location}"),
        "invoice-06-anew.edi": anew.text(),
        "payment-06-anew.edi": anew.payment(),
    }


def write(folder, files):
    """`files` are texts by name."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_bytes(text.encode("latin-1"))
    return folder
