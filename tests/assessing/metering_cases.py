"""The cases for E_0210, in the manner of `invoice_cases`."""

from datetime import date

from tests.assessing.invoice_cases import NOVEMBER, Case, december, edited, paid, scene, with_lines
from tests.support.billing import METER, NEW_YEAR, Invoice, Line, month, price_list
from tests.support.metering_offers import (
    offer,
    offer_order,
    offer_rejection,
    termination,
    termination_answer,
)

METERING_CASES = []


def metering(step, code, right, wrong):
    METERING_CASES.append(Case("E_0210", str(step), code, right, wrong, {}))


METERED = Invoice("MS-1", lines=(Line(METER, 1, "H87", "0.05"),), kind="MSB", basis="AG-1")
METERED_BEFORE = METERED._replace(number="MS-0", period=month(10))
METER_PRICES = price_list({METER: "0.05"}, "PB-M", kind="Z32")
ORDERED = offer(), offer_order()
RIGHT_METERED = scene(METERED, *ORDERED, METER_PRICES, *paid(METERED_BEFORE))
MID_NOVEMBER = date(2026, 11, 15)


def metered(*others, **changes):
    return scene(with_lines(METERED, METERED.lines[0]._replace(**changes)), *others)


def accepted_offer(number, start, sent=None):
    return offer(number=number, start=start, sent=sent), offer_order(number, start)


metering(20, "A02", RIGHT_METERED, scene(METERED, dated=december(13)))
metering(30, "A03", RIGHT_METERED, scene(METERED, sent=date(2026, 11, 30)))
metering(60, "A06", RIGHT_METERED, scene(METERED, METERED_BEFORE._replace(number="MS-1").text()))
metering(
    70,
    "A07",
    RIGHT_METERED,
    scene(METERED, *paid(METERED._replace(number="MS-0", sent=december(2)))),
)
metering(80, "A08", RIGHT_METERED, metered(price="-0.05"))
metering(90, "A09", RIGHT_METERED, scene(METERED, due=december(22)))
metering(110, "A11", RIGHT_METERED, scene(METERED, offer(), offer_rejection(date(2025, 12, 15))))
NEWER_OFFER = accepted_offer("AG-2", NEW_YEAR, date(2025, 12, 14))
metering(120, "A12", RIGHT_METERED, scene(METERED, *ORDERED, *NEWER_OFFER))
ENDED = termination(MID_NOVEMBER), termination_answer(MID_NOVEMBER)
metering(130, "A13", RIGHT_METERED, scene(METERED, *ORDERED, *ENDED))
metering(130, "A13", RIGHT_METERED, scene(METERED, *accepted_offer("AG-1", MID_NOVEMBER)))
metering(135, "A26", RIGHT_METERED, scene(METERED, *ORDERED, *accepted_offer("AG-2", MID_NOVEMBER)))
metering(301, "A30", RIGHT_METERED, metered(*ORDERED, article="4-02-0-002"))
metering(
    302, "A31", RIGHT_METERED, metered(*accepted_offer("AG-1", NOVEMBER[0]), period=month(10, 11))
)
metering(304, "A28", RIGHT_METERED, metered(*ORDERED, METER_PRICES, price="0.06"))
metering(309, "A29", metered(offer({METER: "18.25"})), metered(offer({METER: "18"})))
metering(310, "A15", RIGHT_METERED, metered(vat="7"))
metering(330, "A17", RIGHT_METERED, metered(period=(NOVEMBER[0], december(2))))
metering(340, "A18", RIGHT_METERED, metered(period=month(10, 11)))
metering(360, "A20", RIGHT_METERED, metered(amount="1.51"))
metering(500, "A21", RIGHT_METERED, metered(offer({METER: None, "4-02-0-002": None})))
metering(510, "A22", RIGHT_METERED, edited(RIGHT_METERED, "MOA+125:1.50", "MOA+125:1.51"))
metering(520, "A23", RIGHT_METERED, edited(RIGHT_METERED, "MOA+161:0.29", "MOA+161:0.28"))
metering(540, "A24", RIGHT_METERED, edited(RIGHT_METERED, "MOA+77:1.79", "MOA+77:1.80"))

METERING_ONLY_PASSED = {("E_0210", step): RIGHT_METERED for step in ("100", "303")}
