"""A metering operator's offer to bill through the supplier, and what follows from it."""

from datetime import timedelta

from tests.support.billing import (
    CONTACT,
    LOCATION,
    METER,
    METERING,
    NEW_YEAR,
    SUPPLIER,
    dtm,
    interchange,
    parties,
)


def offer(prices=None, number="AG-1", start=NEW_YEAR, sent=None):
    """By article: the price for 365 days, or None for an offer that leaves it to the price list."""
    prices, sent = prices or {METER: None}, sent or start - timedelta(20)
    is_individual = any(prices.values())
    sender, recipient = parties(METERING, SUPPLIER)
    segments = [
        *(f"BGM+Z29+{number}", dtm(137, sent, 8), dtm(203, start)),
        *("IMD++Z34" if is_individual else "IMD++Z33", "RFF+Z13:15002"),
        *(["CUX+2:EUR:4"] if is_individual else []),
        *(sender, *CONTACT, recipient, "NAD+DP", f"LOC+172+{LOCATION}"),
    ]
    for position, (article, price) in enumerate(prices.items(), 1):
        segments += [f"LIN+{position}++{article}:Z09", f"PRI+CAL:{price or ''}:::1:H87"]
        segments += [f"PRI+CAL:{price}:::365:DAY"] if price else []
    return interchange("QUOTES", METERING, SUPPLIER, sent, [*segments, "UNS+S"])


def _order(number, sent, day, details, contact=()):
    sender, recipient = parties(SUPPLIER, METERING)
    head = [f"BGM+Z29+{number}", dtm(137, sent, 8), dtm(203, day), *details]
    body = [sender, *contact, recipient, "NAD+DP", f"LOC+172+{LOCATION}", "UNS+S"]
    return interchange("ORDERS", SUPPLIER, METERING, sent, head + body)


def offer_order(number="AG-1", start=NEW_YEAR, sent=None):
    details = ["IMD++Z01", f"RFF+AAG:{number}", "RFF+Z13:17005"]
    return _order(f"B{number}", sent or start - timedelta(15), start, details, CONTACT)


def offer_rejection(sent, number="AG-1"):
    head = [f"BGM+Z09+R{number}", dtm(137, sent, 8), *reversed(parties(SUPPLIER, METERING))]
    body = ["CNI+1", f"LOC+172+{LOCATION}", "STS+Z20+Z32+A01:E_0205", "RFF+Z13:21032"]
    return interchange("IFTSTA", SUPPLIER, METERING, sent, [*head, *body, f"RFF+AAG:{number}"])


def termination(end):
    """Of billing through the supplier. It is confirmed by `termination_answer`."""
    return _order("EN-1", end - timedelta(9), end, ["IMD++Z02", "RFF+Z13:17006"])


def termination_answer(end):
    sent = end - timedelta(7)
    head = ["BGM+Z29+REN-1", dtm(137, sent, 8), dtm(203, end), "IMD++Z02", "RFF+ON:EN-1"]
    body = ["RFF+Z13:19009", "AJT+A02+E_0209", *parties(METERING, SUPPLIER), "UNS+S"]
    return interchange("ORDRSP", METERING, SUPPLIER, sent, head + body)
