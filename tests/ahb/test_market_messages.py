"""Messages as the market sends them get no error, and the short cuts change no finding."""

import os
import random

import pytest

from edieditor.crafting import new
from edieditor.document.document import Document
from edieditor.document.views import json_data
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.support import market
from tests.support.samples import findings, recounted

PARTS = 4
IS_SWEEP = os.environ.get("EDIEDITOR_EVERY") == "1"
SAMPLE = 1 if IS_SWEEP else 5
"""One use case in so many is made."""
FULL_SAMPLE = 1 if IS_SWEEP else 8
"""Of those, one in so many is also made with all its optional parts."""


@pytest.fixture(scope="module")
def library():
    return Library(Settings())


def errors(document):
    return [f["message"] for f in findings(document) if f["severity"] == "error"]


@pytest.mark.parametrize("part", range(PARTS))
def test_each_use_case_with_groups_repeated_and_parts_left_out(library, part):
    use_cases = market.todays_use_cases(library)
    assert len(use_cases) == 486
    for number, (kind, version, identifier) in enumerate(use_cases[::SAMPLE][part::PARTS]):
        for is_full in (False, True) if number % FULL_SAMPLE == 0 else (False,):
            made = new.make(
                library, new.Request(library.guide(kind, version), identifier, is_full=is_full)
            )
            assert [f for f in findings(made) if f["severity"] != "info"] == [], identifier
            for text in (*market.with_groups_repeated(made), *market.without_optional_parts(made)):
                assert errors(Document.from_text(text, library)) == [], text


def test_substitute_values_in_the_night_of_25_hours(library):
    text = market.with_substitute_values(market.load_profile(days=2))
    assert (text.count("QTY"), text.count("STS+Z32")) == (196, 66)
    assert findings(Document.from_text(text, library)) == []


def test_a_customer_is_named_again_for_each_period(library):
    text = new.make(
        library, new.Request(library.guide("UTILMD", "S2.2"), "55136", is_full=True)
    ).source.text()
    period = text[text.index("RFF+Z4", text.index("RFF+TN")) :].splitlines(keepends=True)[:2]
    customer = text[text.index("NAD+Z4") :].splitlines(keepends=True)[:2]
    twice = text.replace("".join(customer), "".join(customer * 2))
    in_two_periods = twice.replace("".join(period), "".join(period * 2))
    counts = [
        [f["rule"] for f in findings(recounted(t))].count("ahb-package")
        for t in (twice, in_two_periods)
    ]
    assert counts == [1, 0]


SPOILERS = ("", "9", "-1.2345", "Z01", "202801010000?+00", "202601010000?+01")


def spoilt(text, chance):
    lines = text.splitlines()
    for at in chance.sample(range(3, len(lines) - 2), 12):
        head, _colon, rest = lines[at][:-1].rpartition(chance.choice(":+"))
        if not lines[at].startswith("UN") and head:
            parts = head.rpartition(":")
            value = chance.choice(SPOILERS)
            lines[at] = f"{parts[0]}:{value}:{rest}'" if parts[0] else f"{head}:{value}'"
    return "\n".join(lines)


@pytest.mark.parametrize(
    "make",
    [
        lambda _library: market.with_substitute_values(market.load_profile(days=2)),
        lambda _library: market.invoices(24),
        lambda library: market.registrations(library, 60),
    ],
    ids=["MSCONS", "INVOIC", "UTILMD"],
)
def test_precedents_change_no_finding(library, monkeypatch, make):
    text, chance = make(library), random.Random(3)
    assert findings(Document.from_text(text, library)) == []
    for _round in range(6):
        content, results = spoilt(text, chance), []
        for switch in "01":
            monkeypatch.setenv("EDIEDITOR_SHORT_CUTS", switch)
            document = Document.from_text(content, library)
            results.append(
                (findings(document), [m.verdict.open_rules for m in document.analysis.messages])
            )
        assert results[0] == results[1]
        assert results[0][0]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("QTY+220:", "QTY+220:-"),
        (":303", ":304"),
        ("?+00:303", "?+01:303"),
        ("'\nDTM+163", "777'\nDTM+163"),
        ("'\nDTM+163", ":KWH'\nDTM+163"),
    ],
)
def test_a_fault_in_every_value_is_told_with_that_value(library, monkeypatch, old, new):
    content, results = market.load_profile(days=2).replace(old, new), []
    for switch in "01":
        monkeypatch.setenv("EDIEDITOR_SHORT_CUTS", switch)
        found = Document.from_text(content, library).analysis.findings()
        results.append([(f.as_json(), f.fault.fix and f.fault.fix.label) for f in found])
    assert results[0] == results[1]
    assert len(results[0]) >= 196


def test_each_of_many_messages_has_the_findings_that_it_has_alone(library):
    text, chance = market.invoices(80), random.Random(5)
    for _round in range(25):
        text = spoilt(text, chance)
    text = text.replace("LOC+172+5000000049", "LOC+172+5000000048").replace("MOA+9:1", "MOA+9:-1")

    def by_message(content):
        analysis = Document.from_text(content, library).analysis
        return [
            [
                (at - message.start, finding.fault.rule.name, finding.fault.message)
                for at in range(message.start, message.extent.stop)
                for finding in analysis.findings_at(at)
                if finding.fault.rule.name != "mixed-kinds"
            ]
            for message in analysis.messages
        ]

    body, _tag, end = text.rpartition("UNZ+80")
    head, *messages = body.split("UNH+")
    together = by_message(text)
    alone = [by_message(f"{head}UNH+{message}UNZ+1{end}")[0] for message in messages]
    assert together == alone
    assert sum(map(bool, together)) > 20


def test_faults_past_the_limit_are_counted_exactly(library, monkeypatch):
    monkeypatch.setattr("edieditor.limits.FINDINGS", 10)
    document = Document.from_text(
        market.load_profile(days=2).replace("QTY+220:", "QTY+220:-1"), library
    )
    assert json_data.counts(document.analysis)["error"] == 196


def test_an_edited_transaction_is_checked_before_the_others(library):
    document = Document.from_text(market.registrations(library, 150), library)
    document.defers_checks = True
    index = [i for i, piece in enumerate(document.source.pieces) if piece.startswith("DTM+92")][70]
    document.set_value(index, 1, 2, "202612311200+00")
    assert document.analysis.is_pending
    assert [f.fault.aperak_code for f in document.analysis.findings_at(index)] == ["Z35"]


@pytest.mark.parametrize("count", [2, 150])
def test_edits_that_come_again_are_judged_as_by_a_fresh_check(library, count):
    """From its third time on, an edit is judged by a precedent, which quotes an older value."""
    document = Document.from_text(market.registrations(library, count), library)
    document.defers_checks = True
    index = [i for i, piece in enumerate(document.source.pieces) if piece.startswith("DTM+92")][1]
    right = document.source.segment(index).value(1, 2)
    for hour in (10, 11, 12, 13):
        for value, errors_due in ((f"20261231{hour}00+00", 1), (f"20261231{hour}", 1), (right, 0)):
            document.set_value(index, 1, 2, value)
            fresh = Document.from_text(document.source.text(), library).analysis.findings_at(index)
            assert document.analysis.findings_at(index) == fresh
            assert len(fresh) == errors_due


def test_each_invoice_has_its_own_sums_checked(library):
    """Invoices of one layout are read together, and one of them may be wrapped or unreadable."""
    invoices = market.invoices(40).split("UNH+")
    invoices[20] = invoices[20].replace("MOA+9:", "MOA+9:1")
    invoices[25] = invoices[25].replace("MOA+9:", "MOA+9:1\n")
    invoices[30] = invoices[30].replace("MOA+9:", "MOA+9:x")
    invoices[35] = invoices[35].replace("MOA+9:", "MOA+\n9:")
    analysis = Document.from_text("UNH+".join(invoices), library).analysis
    wrong = [f.index for f in analysis.findings() if f.fault.rule.name == "wrong-sum"]
    assert [analysis.message_at(index).reference for index in wrong] == ["20", "25"]
