"""For each step of E_0406 and E_0459 that can object: files that pass, and files that fail.

A scene is the file that is assessed, followed by the files at hand. The codes are from EBD 4.3.
"""

from datetime import date
from typing import NamedTuple

from tests.support import billing
from tests.support.billing import (
    BASE_PRICE,
    CONCESSION,
    ENERGY_PRICE,
    LEVY,
    POWER_PRICE,
    Invoice,
    Line,
    billing_data,
    delivery_note,
    delivery_note_answer,
    instalment,
    month,
    price_list,
)
from tests.support.billing import POWER_ENERGY_PRICE as FEW_HOURS

MANY_HOURS, SPECIAL_FEE, LOW_LOAD_FEE = "1-01-7-004", "1-08-3-001", "1-08-1-001"
SINGULAR, FLAT, TIER_A, TIER_B = "1-07-3-001", "1-02-0-015", "1-10-4-001", "1-10-4-002"
ZONES = "1-08-5-05315000-03-1", "1-08-5-05315000-03-2"
NOVEMBER, DECEMBER = month(11), month(12)


class Case(NamedTuple):
    tree: str
    step: str
    code: str
    right: tuple[str, ...]
    wrong: tuple[str, ...]
    given: dict
    """The user's answers to the open steps that lead there."""


CASES = []


def grid(step, code, right, wrong, tree="E_0406", given=None):
    CASES.append(Case(tree, str(step), code, right, wrong, given or {}))


def scene(invoice, *others, **changes):
    return invoice._replace(**changes).text(), *others


def paid(*invoices):
    return [text for invoice in invoices for text in (invoice.text(), invoice.payment())]


def edited(files, old, new):
    assert old in files[0], old
    return files[0].replace(old, new), *files[1:]


def december(day):
    return date(2026, 12, day)


# The head. RE-1 bills November, and is sent on Saturday, 12 December.

YEARLY = Invoice()
OCTOBER = Invoice("RE-0", month(10), basis="LS-0")
AROUND = price_list(), delivery_note(), billing_data(), *paid(OCTOBER)
RIGHT = scene(YEARLY, *AROUND)
APPROVED = delivery_note(), delivery_note_answer(december(3))

grid(7, "A03", RIGHT, scene(YEARLY, billing_data(payer="Z10")))
grid(20, "A07", RIGHT, scene(YEARLY, dated=december(13)))
grid(26, "A09", RIGHT, scene(YEARLY, OCTOBER._replace(number="RE-1").text()))
grid(31, "A10", RIGHT, scene(YEARLY, due=december(22)))
grid(
    49, "A12", RIGHT, scene(YEARLY, *paid(OCTOBER._replace(period=month(10, 11), sent=december(5))))
)
grid(55, "A13", RIGHT, scene(YEARLY, basis=None))
grid(58, "A14", RIGHT, scene(YEARLY, delivery_note(), billing.delivery_note_storno(december(4))))
grid(
    62,
    "AE0",
    scene(YEARLY, *APPROVED, sent=december(3)),
    scene(YEARLY, *APPROVED, sent=december(2)),
)
grid(67, "A16", RIGHT, scene(YEARLY, delivery_note({(date(2026, 11, 2), december(1)): 1000})))
grid(70, "A17", RIGHT, scene(YEARLY, billing_data(["1-01-7"])))
grid(80, "A19", RIGHT, scene(YEARLY, kind="13R"))

ADVANCE = instalment("AB-11", NOVEMBER)
ADVANCES = [instalment(f"AB-{number}", month(number)) for number in (9, 10)]
RIGHT_ADVANCE = scene(ADVANCE, *paid(*ADVANCES), price_list())
grid(23, "A08", RIGHT_ADVANCE, scene(YEARLY, sent=date(2026, 11, 30)))
grid(24, "AC7", RIGHT_ADVANCE, scene(ADVANCE, sent=date(2026, 11, 25)))
grid(25, "AC8", RIGHT_ADVANCE, scene(ADVANCE, due=date(2026, 11, 30)))

SPECIAL = Invoice("SR-2", kind="SOR", corrects="RE-1")
FIRST_SPECIAL = SPECIAL._replace(number="SR-1", sent=december(2))
RIGHT_SPECIAL = scene(SPECIAL, *paid(FIRST_SPECIAL._replace(corrects="RE-0")))
grid(40, "A79", RIGHT_SPECIAL, scene(SPECIAL, period=month(10, year=2022)))
grid(43, "A80", RIGHT_SPECIAL, scene(SPECIAL, *paid(FIRST_SPECIAL)))

THIRTEENTH = Invoice(kind="13R", period=month(1, 12, 2022))
CLOSED = Invoice("RE-0", month(12, year=2022), kind="13I", sent=date(2023, 1, 5))
OTHER_YEAR = CLOSED._replace(period=month(12, year=2021))
grid(54, "AE1", scene(THIRTEENTH, *paid(OTHER_YEAR)), scene(THIRTEENTH, *paid(CLOSED)))

# Any position


def with_lines(invoice, *lines):
    return invoice._replace(lines=lines)


def yearly(*lines, others=()):
    return scene(with_lines(YEARLY, *lines), *others)


OVER_NEW_YEAR = date(2022, 12, 1), date(2023, 2, 1)
UNSPLIT = YEARLY._replace(period=OVER_NEW_YEAR)
grid(115, "A20", RIGHT, scene(UNSPLIT))
grid(120, "A22", scene(UNSPLIT), scene(with_lines(UNSPLIT, Line("9990001000269", 1000))))
grid(125, "A23", RIGHT, yearly(Line(ENERGY_PRICE, 1000, amount="81.01")))
grid(130, "A24", RIGHT, yearly(Line(ENERGY_PRICE, 1000, vat="7")))
grid(135, "A25", RIGHT, yearly(Line(ENERGY_PRICE, 1000, period=(NOVEMBER[0], december(2)))))

# The positions of an instalment

EARLY = ADVANCE.lines[0]._replace(period=month(10, 11))
OVERLAPPING = instalment("AB-10", (date(2026, 10, 12), date(2026, 11, 12)))
TOUCHING = instalment("AB-10", (date(2026, 10, 11), date(2026, 11, 11)))
grid(205, "A81", RIGHT_ADVANCE, scene(with_lines(ADVANCE, EARLY)))
grid(215, "A82", scene(ADVANCE, *paid(TOUCHING)), scene(ADVANCE, *paid(OVERLAPPING)))
grid(220, "A28", RIGHT_ADVANCE, scene(with_lines(ADVANCE, Line("9990001000269", 1, "H87", "100"))))

# The positions of a periodic invoice

DISCOUNTED = {ENERGY_PRICE: ["QTY+Z16:0:P1", "QTY+Z35:10:P1"]}
WITH_DISCOUNT = Line(ENERGY_PRICE, 1000, added="-8.10", more=("ALC+A+:Z04", "PCD+3:10"))
OWN_PRICE = {SINGULAR: ["QTY+Z16:0:P1", "QTY+Z37:0:P1", "QTY+Z33:1", "CCI+Z44++ZD8:::2.5"]}
grid(300, "A83", RIGHT, yearly(Line(ENERGY_PRICE, 1000, period=month(10, 11))))
grid(305, "A84", RIGHT, yearly(Line(LEVY, 1000), others=[billing_data()]))
grid(320, "A31", RIGHT, yearly(Line("1-10-1-002", 1000)))
grid(
    325,
    "A32",
    yearly(WITH_DISCOUNT, others=[billing_data([ENERGY_PRICE], terms=DISCOUNTED)]),
    scene(YEARLY, billing_data(terms=DISCOUNTED)),
)
grid(
    328,
    "AE2",
    yearly(Line(TIER_A, 600), Line(TIER_B, 400), others=[delivery_note()]),
    yearly(Line(TIER_A, 600), Line(TIER_B, 500), others=[delivery_note()]),
)
grid(330, "A33", RIGHT, scene(YEARLY, delivery_note({NOVEMBER: 990})))
grid(350, "A35", RIGHT, yearly(Line(ENERGY_PRICE, 1000, price="0.084"), others=[price_list()]))
SINGULAR_DATA = [billing_data([SINGULAR], terms=OWN_PRICE)]
grid(
    360,
    "A36",
    yearly(Line(SINGULAR, 1, "H87", "2.5"), others=SINGULAR_DATA),
    yearly(Line(SINGULAR, 1, "H87", "2.6"), others=SINGULAR_DATA),
)
grid(365, "A37", yearly(Line(LEVY, 1000)), yearly(Line("1-02-0-005", 1000), others=[price_list()]))

# The positions of a monthly invoice, and of the 13I that closes its year

AGREED = "1-01-7", CONCESSION, "1-10-1"


def of_month(number, *lines, others=(), kind=None):
    return scene(month_invoice(number, *lines, kind=kind), *others)


def month_invoice(number, *lines, kind=None):
    kind = kind or ("13I" if number == 12 else "MVR")
    return Invoice(f"RE-{number}", month(number), lines, kind)


def billed_before(article, *numbers):
    return paid(*(month_invoice(number, Line(article, 1000)) for number in numbers))


def both_kinds(number, steps, codes):
    """The steps that a monthly invoice and a 13I have alike, each with its own number and code."""
    period, before = month(number), month(number - 1)
    note = delivery_note({period: 1000}, peak=80)
    around = price_list(), note, billing_data(AGREED), *billed_before(FEW_HOURS, number - 1)
    lines = Line(POWER_PRICE, 80, "KWT"), *(Line(a, 1000) for a in (FEW_HOURS, CONCESSION, LEVY))
    right = of_month(number, *lines, others=around)
    power_data = [billing_data(["1-01-7", SINGULAR], terms=OWN_PRICE)]
    settled = month_invoice(number - 1, Line(ENERGY_PRICE, 1000), kind="JVR")
    old = Line(LEVY, 1000, period=before)

    def one(*lines, others=()):
        return of_month(number, *lines, others=others)

    scenes = [
        (
            one(Line(SPECIAL_FEE, 1000), others=around),
            one(Line(SPECIAL_FEE, 1000), others=power_data),
        ),
        (right, one(Line("2-01-7-001", 1, "H87"))),
        (right, one(WITH_DISCOUNT._replace(article=FEW_HOURS), others=around)),
        (one(Line(LEVY, 1000), old), one(Line(LEVY, 1000), old._replace(period=month(number - 2)))),
        (
            one(Line(TIER_A, 600), Line(TIER_B, 400), others=[note]),
            one(Line(TIER_A, 600), Line(TIER_B, 500), others=[note]),
        ),
        (right, one(Line(FEW_HOURS, 1100), others=[note])),
        (right, one(Line(POWER_PRICE, 85, "KWT"), others=[note])),
        (right, one(Line(FEW_HOURS, 1000, price="0.07"), others=[price_list()])),
        (
            one(Line(SINGULAR, 1, "H87", "2.5"), others=power_data),
            one(Line(SINGULAR, 1, "H87", "2.6"), others=power_data),
        ),
        (right, one(Line("1-01-5-002", 1000), others=[price_list()])),
        (right, one(old, others=paid(settled))),
        (right, scene(month_invoice(number, Line(LEVY, 1000, period=OVER_NEW_YEAR)))),
    ]
    for step, code, (passing, failing) in zip(steps.split(), codes.split(), scenes, strict=True):
        grid(step, code, passing, failing)
    return right, around


RIGHT_MONTH, AROUND_MONTH = both_kinds(
    5,
    "410 420 425 440 473 475 494 500 510 515 530 445",
    "AC9 A42 A44 A87 AE3 A45 AA8 A47 A48 A60 A51 A88",
)
RIGHT_CLOSING, AROUND_CLOSING = both_kinds(
    12,
    "610 620 625 640 653 660 677 685 695 700 715 645",
    "AD1 A54 A55 AA9 AE4 A56 AC6 A58 A59 AC2 A62 AB1",
)

for step, code, kind, number in (
    (370, "A38", "JVR", 5),
    (525, "A50", "MVR", 5),
    (710, "A61", "13I", 12),
):
    fees = (Line(CONCESSION, 1000, price=price) for price in ("0.0132", "0.0159"))  # § 2 KAV
    grid(step, code, *(of_month(number, fee, kind=kind) for fee in fees))

SWITCHED_FEE = of_month(5, Line(SPECIAL_FEE, 1000), others=AROUND_MONTH)
grid(405, "A46", SWITCHED_FEE, of_month(5, Line(TIER_A, 1000), others=AROUND_MONTH))
grid(
    607,
    "A77",
    of_month(12, Line(LOW_LOAD_FEE, 1000), others=AROUND_CLOSING),
    of_month(12, Line(TIER_A, 1000), others=AROUND_CLOSING),
)


def anew(new, old, number, *, since=None, taken=None, first=None, others=()):
    """Bills the last three months under `new`, and takes the first two back under `old`."""
    first = first or number - 2
    charged = Line(new, 1000 * (number - first + 1), period=month(first, number))
    back = Line(old, taken or -1000 * (number - first), period=month(since or first, number - 1))
    earlier = billed_before(old, *range(first, number))
    return of_month(number, charged, back, others=[price_list(), *earlier, *others])


SWITCHED = anew(MANY_HOURS, FEW_HOURS, 3)
grid(460, "A89", SWITCHED, anew(MANY_HOURS, FEW_HOURS, 3, since=2))
grid(465, "AA1", SWITCHED, anew(MANY_HOURS, FEW_HOURS, 3, taken=-1900))
AGAIN = Line(FEW_HOURS, 1000, period=month(4))
grid(555, "AA6", SWITCHED, of_month(5, AGAIN, others=AROUND_MONTH))
grid(561, "AD0", SWITCHED_FEE, of_month(5, Line(SPECIAL_FEE, 1000), Line(CONCESSION, 1000)))
grid(565, "AA7", anew(SPECIAL_FEE, CONCESSION, 3), anew(SPECIAL_FEE, CONCESSION, 3, taken=-1900))


def whole_year(peak):
    return delivery_note({month(1, 11): 229_000, DECEMBER: 1000}, peak=peak)


def by_hours(article, peak, quantity=1000, period=DECEMBER):
    line = Line(article, quantity, period=period)
    return of_month(12, line, others=[price_list(), whole_year(peak)])


NOVEMBER_BACK = -1000, NOVEMBER
grid(740, "AB5", by_hours(FEW_HOURS, 80, *NOVEMBER_BACK), by_hours(FEW_HOURS, 80))
grid(760, "AB7", by_hours(MANY_HOURS, 100, *NOVEMBER_BACK), by_hours(MANY_HOURS, 100))
grid(
    765,
    "A63",
    anew(MANY_HOURS, FEW_HOURS, 12, others=[whole_year(80)]),
    anew(MANY_HOURS, FEW_HOURS, 12, taken=-1900, others=[whole_year(80)]),
)
for step, code, article in ((772, "AB8", LEVY), (780, "AD6", CONCESSION)):
    line = Line(article, 1000, period=NOVEMBER)
    grid(step, code, RIGHT_CLOSING, of_month(12, line, others=billed_before(article, 11)))

SHORT_OF_FEE = anew(SPECIAL_FEE, CONCESSION, 12, taken=-1900)
grid(783, "AD5", SHORT_OF_FEE, SHORT_OF_FEE)
NEW_FEE = anew(SPECIAL_FEE, CONCESSION, 12)
grid(785, "AD3", NEW_FEE, NEW_FEE, given={("E_0406", "784", ""): False})
TWO_TARIFFS = [delivery_note({DECEMBER: (600, 400)}, peak=80)]
TWO_FEES = of_month(12, Line(CONCESSION, 600), Line(LOW_LOAD_FEE, 400), others=TWO_TARIFFS)
MIXED_FEES = of_month(12, Line(CONCESSION, 1000), Line(SPECIAL_FEE, 1000))
grid(786, "AD7", TWO_FEES, MIXED_FEES)
grid(787, "AD8", TWO_FEES, MIXED_FEES)
ZONED = [price_list(dict.fromkeys(ZONES, "0.01"), "PB-KA", kind="Z70"), *TWO_TARIFFS]
grid(
    790,
    "AE5",
    of_month(12, Line(ZONES[0], 700), Line(ZONES[1], 300), others=ZONED),
    of_month(12, Line(ZONES[0], 700), Line(ZONES[1], 350), others=ZONED),
)
grid(
    793,
    "AD4",
    TWO_FEES,
    of_month(12, Line(CONCESSION, 1100), Line(LOW_LOAD_FEE, 400), others=TWO_TARIFFS),
)
grid(
    794,
    "AD9",
    TWO_FEES,
    of_month(12, Line(CONCESSION, 600), Line(LOW_LOAD_FEE, 600), others=TWO_TARIFFS),
)

# The sums. RE-1 comes to 6.00 + 81.00 net, 16.53 tax, and 103.53.

grid(805, "A78", RIGHT, scene(YEARLY, billing_data([BASE_PRICE, ENERGY_PRICE, "1-10-1"])))
LITTLE = Line(ENERGY_PRICE, 100)
grid(
    810,
    "AD2",
    yearly(LITTLE, Line(FLAT, 1, "H87", "-0.3", added="0.90", more=("ALC+C+:Z05",))),
    yearly(LITTLE, Line(FLAT, 1, "H87", "-0.3")),
)
grid(815, "A66", RIGHT, edited(RIGHT, "MOA+125:87.00", "MOA+125:88.00"))
grid(830, "A69", RIGHT, edited(RIGHT, "MOA+161:16.53", "MOA+161:16.54"))
grid(900, "A70", RIGHT, edited(RIGHT, "MOA+77:103.53", "MOA+77:103.54"))
grid(905, "A71", RIGHT, edited(RIGHT, "MOA+9:103.53", "MOA+9:103.54"))
REBATED = yearly(
    Line(ENERGY_PRICE, 1000, more=("ALC+A+:Z01", "PCD+3:10", "MOA+25:81", "MOA+Z01:8.1"))
)
grid(910, "A72", edited(REBATED, "MOA+9:96.39", "MOA+Z01:8.1'\nMOA+9:88.29"), REBATED)

SETTLING = Invoice(period=month(9, 11), prepaid=tuple(ADVANCES))
SETTLED = scene(SETTLING, *paid(*ADVANCES))
OVERSTATED = scene(SETTLING, *paid(ADVANCES[0], instalment("AB-10", month(10), "90")))
SET_OFF_BEFORE = Invoice("RE-0", month(8), prepaid=(ADVANCES[0],), sent=date(2026, 10, 5))
grid(34, "A11", SETTLED, scene(SETTLING, due=date(2027, 1, 20)))
grid(820, "A67", SETTLED, OVERSTATED)
grid(825, "A68", SETTLED, edited(SETTLED, "MOA+115:38.00", "MOA+115:39.00"))
grid(925, "A74", SETTLED, scene(SETTLING, *paid(*ADVANCES), prepaid=(ADVANCES[0],)))
grid(927, "A73", SETTLED, OVERSTATED)
grid(930, "A76", SETTLED, scene(SETTLING, ADVANCES[0].text(), ADVANCES[0].rejection()))
grid(935, "A75", SETTLED, scene(SETTLING, *paid(*ADVANCES, SET_OFF_BEFORE)))

# A Storno


def storno(step, code, right, wrong):
    grid(step, code, right, wrong, "E_0459")


RIGHT_STORNO = YEARLY.storno(), *paid(YEARLY)
storno(15, "A06", RIGHT_STORNO, (YEARLY.storno("RE-0"), YEARLY.text(), OCTOBER.text()))
storno(20, "A02", RIGHT_STORNO, (*RIGHT_STORNO, YEARLY.storno("ST-0", december(17))))
storno(30, "A03", RIGHT_STORNO, edited(RIGHT_STORNO, "IMD++JVR", "IMD++ZVR"))
storno(40, "A04", RIGHT_STORNO, (YEARLY.storno(), YEARLY._replace(period=month(10)).text()))
storno(50, "A05", RIGHT_STORNO, edited(RIGHT_STORNO, "MOA+161:-16.53", "MOA+161:16.53"))
LATE_STORNO = ADVANCES[0].storno(sent=december(21))
storno(54, "A08", (LATE_STORNO, *paid(*ADVANCES)), (LATE_STORNO, *paid(*ADVANCES, SETTLING)))

ONLY_PASSED = {
    ("E_0406", "76"): RIGHT_ADVANCE,
    ("E_0406", "77"): RIGHT,
    ("E_0459", "10"): RIGHT_STORNO,
}
"""These ask whether a file is there. One that is missing leaves them open."""

FORKS_ONLY = [
    scene(YEARLY, delivery_note(), delivery_note_answer(december(3), accepts=False)),
    of_month(5, Line(POWER_PRICE, -80, "KWT"), Line("1-07-1-002", 1000)),
    (YEARLY.storno(), YEARLY.text(), YEARLY.rejection()),
]
"""They lead through the forks that no case does."""
