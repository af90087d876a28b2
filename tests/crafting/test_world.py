"""New messages are the ordinary case of one made-up world, and replies agree with requests."""

import os
import re
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from edieditor.assessing.assess import assess_file
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.clearing import aperak, contrl
from edieditor.clearing.archive.lookup import Archive
from edieditor.crafting import new
from edieditor.crafting.replies import writing
from edieditor.crafting.world import companies
from edieditor.crafting.world.model import World
from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.support import market

NOW = datetime(2026, 12, 21, 9, 30)
LF, NB, MSB = "9900000000003", "9900000000011", "9900000000029"
LOCATION = "51238696781"


@pytest.fixture(scope="module")
def library():
    return Library(Settings())


@pytest.fixture
def made(library):
    def message(use_case, now=NOW, world=None, **values):
        document = new.message(library, use_case, values, world=world or World(), now=now)
        assert objections(document) == []
        return document

    return message


def objections(document):
    return [str(f) for f in document.analysis.findings() if f.severity != "info"]


def found(pattern, document):
    return re.findall(pattern, document.source.text())


def missing(document, *segments):
    return [segment for segment in segments if f"\n{segment}'" not in document.source.text()]


def test_a_registration_is_a_household_that_changes_its_supplier(made):
    request = made("55001")
    assert missing(request, "STS+7++E03+ZW4", "CCI+++Z15", "CCI+Z61++ZG0") == []
    assert found(r"NAD\+Z04\+\+\+\w+:\w+::::Z01\+[\w ]+::\d+\+\w+\+\+\d{5}\+DE'", request)
    answer = writing.reply(request, "55002", now=NOW)
    assert (objections(answer), missing(answer, "STS+7++E03+ZW7")) == ([], [])
    for pattern in (r"LOC\+Z16\+\d+", r"DTM\+92:\d+"):
        assert found(pattern, answer) == found(pattern, request) != []
    assert found(r"RFF\+TN:(\w+)", answer) == found(r"IDE\+24\+(\w+)", request)
    assert found(r"LOC\+Z17\+(\w+)", answer) == found(r"LOC\+172\+(\w+)", made("13017")) != []


def test_a_confirmation_with_the_code_of_a_rejection_has_a_finding(made):
    [finding] = objections(writing.reply(made("55001"), "55002", "A07", now=NOW))
    assert "A07" in finding


def test_a_reply_in_gas_repeats_the_customer_and_adds_the_meter(made):
    request = made("44001", customer="Müller, Erika", street="Am Hang 3a", consumption=9000)
    answer = writing.reply(request, "44002", now=NOW)
    assert objections(answer) == []
    assert set(found(r"Am Hang::3a|Müller:Erika|QTY\+31:\d+", answer)) == {
        "Am Hang::3a",
        "Müller:Erika",
        "QTY+31:9000",
    }
    assert found(r"LOC\+172\+(\w\w)", answer) == [found(r"LOC\+172\+(\w\w)", request)[0], "DE"]
    assert found(r"RFF\+MG:(\w+)", answer) == found(r"RFF\+MG:(\w+)", made("13002")) != []


@pytest.mark.parametrize(
    ("use_case", "sender", "receiver"),
    [("55001", LF, NB), ("55002", NB, LF), ("13025", MSB, LF), ("31002", NB, LF)],
)
def test_the_partners_have_the_roles_of_the_use_case(made, use_case, sender, receiver):
    assert dict(found(r"NAD\+(M[SR])\+(\d+)", made(use_case))) == {"MS": sender, "MR": receiver}


def test_the_old_supplier_is_another_company(made):
    [old] = found(r"NAD\+MR\+(\d+)", made("55016"))
    assert old not in (LF, NB, MSB)
    assert missing(made("55010"), f"NAD+MR+{old}::293", f"NAD+VY+{LF}::293") == []


def test_it_has_what_the_role_of_its_recipient_demands(made):
    """INVOIC AHB, 31004 and 31009; PARTIN AHB, 37000. A check cannot know the role."""
    assert found(r"NAD\+DP.*\nLOC\+172\+\d{11}", made("31004"))
    assert found(r"RFF\+ACE:\w", made("31009"))
    assert found(r"NAD\+Z13\+", made("37000"))


def test_a_load_profile_has_quarter_hours(made):
    profile = made("13025", start=date(2026, 10, 25), quantity=Decimal("12.5"))
    values = found(r"QTY\+220:([\d.]+)", profile)
    assert (len(values), sum(map(Decimal, values))) == (100, Decimal("12.5"))
    assert missing(profile, "PIA+5+1-1?:1.29.0:SRW") == []
    assert len(found("QTY", made("13025"))) == 96
    assert len(found("QTY", made("13008"))) == 24


def test_an_invoice_agrees_with_readings_delivery_note_prices_and_billing_data(made):
    invoice = made("31002")
    assert set(found(r"TAX\+7\+VAT\+\+\+:::(\d+)", invoice)) == {"19"}
    assert len(found(r"NAD\+(?:MS|MR|DP).*\+[\w ]+::\d+\+\w+\+\+\d{5}\+DE", invoice)) == 3
    energy = found(r"1-02-0-002:Z09'\nQTY\+47:(\d+)", invoice)
    assert energy == found(r"QTY\+Z31:(\d+)", made("13019"))
    before, after = (
        int(found(r"QTY\+220:(\d+)", made("13017", reading_date=date(year, 12, 1)))[0])
        for year in (2025, 2026)
    )
    assert sum(map(int, energy)) == after - before > 1000
    priced = r"LIN\+\d+\+\+(1-02[-\d]+):Z09'\n(?:(?!LIN).*\n)*?PRI\+CAL:([\d.]+)"
    assert set(found(priced, invoice)) == set(found(priced, made("27003"))) != set()
    agreed = tuple(found(r"PIA\+Z02\+([-\d]+)", made("55218")))
    assert all(article.startswith(agreed) for article in found(r"LIN\+\d+\+\+([-\d]+)", invoice))


@pytest.mark.parametrize("use_case", ["31002", "31009", "55001", "55004", "55010", "55016"])
def test_an_ordinary_request_earns_no_objection(library, made, use_case):
    [assessment] = assess_file(made(use_case), FilesAtHand(Archive(library)))
    assert list(assessment.objections) == []


def test_an_invoice_of_gas_adds_up(made):
    invoice = made("31002", sender="9800000000013")
    assert missing(invoice, "LIN+1++9990001000269:Z01") == []
    assert found(r"NAD\+MR\+(\d+)", invoice) == ["9800000000005"]


@pytest.mark.parametrize(
    ("use_case", "now", "segment"),
    [
        # GPKE Teil 2, 2.1.2: the day before the last working day before the start is too late.
        ("55001", datetime(2027, 3, 31, 9), "DTM+92:202704302200?+00:303"),
        # WiM Strom Teil 1: 20 working days. From 8 February, 1 March is only the 15th.
        ("55051", datetime(2027, 2, 8, 9), "DTM+93:202703312200?+00:303"),
        # GPKE Teil 2: a disconnection on a working day. 1 May 2027 is a Saturday.
        ("17115", datetime(2027, 4, 1, 9), "DTM+203:202705022200?+00:303"),
    ],
)
def test_it_keeps_its_lead_time(made, use_case, now, segment):
    assert missing(made(use_case, now), segment) == []


def test_no_answer_is_dated_before_its_request(made):
    request = made("55001", datetime(2027, 3, 24, 16, 19, tzinfo=UTC))
    analysis = request.analysis
    for answer in (writing.reply(request, now=NOW), aperak.write(analysis, now=NOW)):
        assert missing(answer, "DTM+137:202703241619?+00:303") == []
        assert found(r"\+270324:1619\+", answer)
    assert found(r"\+270324:1619\+", contrl.write(analysis, now=NOW))


def test_the_same_seed_and_time_give_the_same_bytes(made):
    def exchange(world):
        request = made("55001", world=world)
        return request.to_bytes(), writing.reply(request, world=world, now=NOW).to_bytes()

    assert exchange(World(7)) == exchange(World(7))
    texts = [exchange(world)[0] for world in (World(7), World(8), World(7, 1))]
    for pattern in (rb"LOC\+Z16\+\d+", rb"IDE\+24\+\w+"):
        assert len({re.search(pattern, text)[0] for text in texts}) == 3


def test_a_seed_gives_the_replies_to_like_requests_their_own_numbers(made):
    replies = (writing.reply(made("55004"), world=World(1), now=NOW) for _request in range(2))
    assert len({found(r"IDE\+24\+(\w+)", reply)[0] for reply in replies}) == 2


def test_the_users_partners_stand_wherever_their_role_does(made):
    supplier, operator = "9900259000002", "9900123000005"
    world = World(partners={"LF": supplier, "MSB": operator})
    answer = made("55002", world=world)
    assert missing(answer, f"NAD+MR+{supplier}::293", f"CAV+ZF0:{operator}") == []
    assert found(r"BGM\+(\w+)", made("13019", world=world, sender=operator)) == ["7"]


def test_a_quote_fills_the_empty_position_of_its_request(made):
    quote = writing.reply(made("35002"), "15002", now=NOW)
    assert (objections(quote), found(r"LIN.*", quote)) == ([], ["LIN+1++4-02-0-011:Z09'"])


def test_a_thousand_households_have_a_location_each():
    households = [World(3, number).household() for number in range(1000)]
    for name in ("location", "meter_location", "meter"):
        assert len({getattr(household, name) for household in households}) == 1000


def test_values_of_the_world_need_no_place(made):
    world = World(values={"Marktlokation": LOCATION, "Zähler": "Z-1", "sender": MSB})
    assert missing(made("13017", world=world), "RFF+MG:Z-1") == []
    answer = writing.reply(made("55001", sender=LF, world=world), world=world, now=NOW)
    assert missing(answer, f"LOC+Z16+{LOCATION}", f"NAD+MS+{NB}::293") == []


def test_each_use_case_is_repeatable_valid_and_of_one_world(library):
    """At the turn of a year, early in a gas day, and for another household than the first."""
    step = 1 if os.environ.get("EDIEDITOR_EVERY") == "1" else 41
    now, world = datetime(2027, 1, 1, 3), World(5, 9)
    known = {
        c.id for sector in ("Strom", "Gas", "GLN") for c in companies.companies(sector).values()
    }
    for kind, version, use_case in market.todays_use_cases(library)[::step]:
        request = new.Request(library.guide(kind, version), use_case, world=world, now=now)
        data = new.make(library, request).to_bytes()
        assert data == new.make(library, request).to_bytes(), use_case
        document = Document.from_bytes(data, library)
        assert objections(document) == [], use_case
        assert set(found(r"(?:NAD\+\w+\+|CAV\+\w+:)(\d{13})\b", document)) <= known, use_case
        assert not found(r"\nNAD.*\+Musterweg\+", document), use_case
