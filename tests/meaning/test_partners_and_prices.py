"""A PARTIN as cards, and a PRICAT as a price list."""

import pytest

from edieditor.meaning.facts import Display, table_of
from tests.support.overviews import PARTIES, SENT, Summed, said

SEAT = "+++Beispiel Energie GmbH:::::Z02+Musterweg::1+Musterstadt++12345+DE"


def partin(body, status=""):
    head = f"BGM+10+PA-1{status}'{SENT}'RFF+Z13:37000'RFF+AGK:::2'DTM+157:202612312300?+00:303"
    made = Summed("PARTIN 1.1", f"{head}'{PARTIES}'UNS+D'{body}")
    assert made.lost() == []
    return made


def test_a_partner_has_a_card_for_its_bank_its_taxes_and_each_contact():
    contacts = "".join(
        f"NAD+{code}{SEAT}'CTA+IC+:Team {code}'COM+{code}@example.org:EM'COM+?+493000000{at}:TE'"
        for at, code in enumerate(("Z10", "Z14", "Z19", "Z21"))
    )
    made = partin(
        f"""NAD+SU{SEAT}'FII+BK+DE36000000000000000000:Beispiel+MUSTDEFFXXX::::::Musterbank
        RFF+VA:DE999999999'CCI+Z40'DTM+Z36:08001600:501'{contacts}"""
    )
    assert made.on_top("Valid from") == ["01.01.2027"]
    assert {fact.display for fact in made.details} == {Display.CARD}
    assert made.at("Bankverbindung", "IBAN").copied == "DE36000000000000000000"
    assert made.at("Bankverbindung", "Bank").text == "Musterbank"
    assert made.at("Taxes and register").facts[0].text == "DE999999999"
    cards = [card for card in made.details if card.label.startswith("Contact:")]
    assert [[text for _label, text in said(card)] for card in cards] == [
        [f"Team {code}", f"{code}@example.org", f"+493000000{at}"]
        for at, code in enumerate(("Z10", "Z14", "Z19", "Z21"))
    ]
    assert cards[1].label == "Contact: Stammdatenprozesse"


def test_a_contact_at_another_address_shows_it():
    elsewhere = SEAT.replace("Musterweg", "Nebenweg")
    made = partin(f"NAD+SU{SEAT}'NAD+Z10{elsewhere}'CTA+IC+:Team'COM+?+4930:TE")
    assert ("Address", "Nebenweg 1, 12345 Musterstadt") in said(made.details[-1])


def test_withdrawn_data_are_said_to_be_no_longer_active():
    first = partin("", status="+++11").top[0]
    assert (first.label, first.text) == (
        "Document not available",
        "the sender's data are no longer active",
    )


def prices(body, use_case="27003", group="9"):
    head = f"BGM+Z64+PB-1'{SENT}'RFF+Z13:{use_case}'{PARTIES}'CUX+2:EUR:8'PGI+{group}"
    made = Summed("PRICAT 2.1", f"{head}'{body}")
    assert made.lost() == []
    return made


def rows(made):
    found = table_of(made.at("Price list"))
    return [{cell.label: cell.text for cell in row.cells if cell} for row in found.rows]


def test_a_price_has_the_name_and_the_unit_of_its_article():
    made = prices(
        "LIN+1++1-02-0-002:Z09'PRI+CAL:0.081'LIN+2++1-99-9-999:Z09'PRI+CAL:3'LIN+3++X:Z09"
    )
    assert rows(made) == [
        {
            "No.": "1",
            "Article": "1-02-0-002",
            "Article name": "Energy price",
            "Net price": "0.081",
            "Unit": "€/kWh",
        },
        {"No.": "2", "Article": "1-99-9-999", "Net price": "3.00", "Unit": "€"},
        {"No.": "3", "Article": "X"},
    ]
    assert made.on_top("Prices") == ["2"]
    assert len(made.details) == 1


def test_each_zone_has_a_row_and_its_upper_limit_belongs_to_it():
    made = prices(
        "LIN+1++1-08-1-03254005-01-1:Z09'PRI+CAL:0.02'RNG+10+KWH:0:12000'PRI+CAL:0.01'RNG+10+KWH:12000"
    )
    assert [(row["Zone per year"], row["Net price"]) for row in rows(made)] == [
        ("over 0 up to 12,000 kWh", "0.02"),
        ("over 12,000 kWh", "0.01"),
    ]


@pytest.mark.parametrize(
    ("use_case", "price", "cells"),
    [
        ("27001", "80.5:::1000", {"Unit": "€/MWh"}),
        ("27002", "80.5:::1000", {"Unit": "€", "Price basis": "1000"}),
        ("27002", "80.5::::ANN", {"Unit": "€/year"}),
    ],
)
def test_a_price_may_name_its_own_unit(use_case, price, cells):
    [row] = rows(prices(f"LIN+1++9990001000631:Z01'PRI+CAL:{price}", use_case))
    assert {title: row[title] for title in ("Unit", "Price basis") if title in row} == cells


def test_what_fits_in_no_column_is_still_shown():
    made = prices(
        """LIN+1+ACTION+1-02-0-002:Z09'PIA+1+KEY1:Z06'IMD+F++:::Own words'PRI+CAL:1:STRANGE
        RNG+99+KWH:1111:2222'DTM+163:202611302300?+00:303'DTM+999:SOMEDAY'FTX+AAI+++A remark"""
    )
    for value in ("ACTION", "KEY1", "Own words", "STRANGE", "SOMEDAY", "A remark"):
        assert value in made.text
    assert rows(made)[0]["From"] == "01.12.2026 00:00 CET"
