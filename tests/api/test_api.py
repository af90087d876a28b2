"""The public Python API, as a tester uses it."""

import re
import subprocess
import sys
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path

import pytest

from edieditor.api import EdiEditorError, EdiFile, new
from edieditor.locations import resource

PAGE = Path(__file__).parents[2] / "docs" / "python.md"
NOW = datetime(2026, 12, 1, 9, 0)


@pytest.fixture
def invoice():
    return EdiFile.open(resource("examples", "current", "INVOIC-2.8e-Netznutzungsrechnung.edi"))


def test_the_suite_in_the_docs_passes_and_loads_no_qt(tmp_path):
    [suite] = re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    no_qt = "\ndef test_no_qt():\n    import sys\n    assert 'PySide6' not in sys.modules\n"
    (tmp_path / "test_page.py").write_text(suite + no_qt, "utf-8")
    plugins = ("pytest-qt", "xdist", "hypothesispytest", "cacheprovider")
    command = [sys.executable, "-m", "pytest", "-q", *(f"-pno:{name}" for name in plugins)]
    run = subprocess.run(
        [*command, tmp_path], capture_output=True, text=True, cwd=PAGE.parents[1], check=False
    )
    assert f"{suite.count('def test_') + 1} passed" in run.stdout, run.stdout


def test_a_request_is_built_changed_and_rejected():
    request = new("55001", location="51238696781", start=date(2027, 4, 1))
    request.set("NAD+Z09", "3036", "Müller")
    answer = request.reply("55003", code="A07")
    assert request.get("DTM+92", "2380") == "202703312200+00"
    assert "NAD+Z09+++Müller:".encode("latin-1") in request.to_bytes()
    assert answer.summary()[0].outcome == "rejected"
    assert request.aperak().summary()[0].outcome == "accepted"


def test_the_same_seed_and_time_give_the_same_bytes():
    first, second, other = (new("55001", seed=seed, now=NOW).to_bytes() for seed in (1, 1, 2))
    assert first == second != other


@pytest.mark.parametrize(
    ("segment", "data_element", "value", "expected"),
    [
        ("QTY+47", "6060", 7, "7"),
        ("QTY+47", "6060", 0.1, "0.1"),
        ("PRI", "5118", Decimal("1E-7"), "0.0000001"),
        ("PRI", "5118", "0,1 x", "0,1 x"),
        ("RFF+ACE", "1154", None, ""),
        ("DTM+265", "2380", date(2027, 7, 1), "202706302200+00"),
        ("DTM+265", "2380", datetime(2027, 1, 1, 12), "202701011100+00"),
        ("DTM+265", "2380", datetime(2027, 1, 1, 12, tzinfo=UTC), "202701011200+00"),
        ("UNB", "0017", date(2027, 7, 1), "270701"),
        ("NAD+MS", "3036#2", "Zweite Zeile", "Zweite Zeile"),
    ],
)
def test_a_value_gets_the_format_of_its_field(invoice, segment, data_element, value, expected):
    invoice.set(segment, data_element, value)
    assert invoice.get(segment, data_element) == expected


def test_values_by_position_take_numbers_dates_and_none(invoice):
    invoice.set_value(4, 1, 2, date(2026, 11, 17))
    invoice.set_value(20, 1, 2, Decimal("2.50"))
    invoice.set_value(3, 3, None, None)
    assert (invoice.value(4, 1, 2), invoice.value(20, 1, 2)) == ("202611162300+00", "2.50")
    assert b"BGM+380+RE-2026-100234'" in invoice.to_bytes()


def test_a_month_of_values_becomes_a_load_profile():
    made = new("13025", month="2026-03", profile=[0.25] * 2972)
    assert made.to_bytes().count(b"QTY+220:0.25'") == 2972
    assert made.findings() == []
    with pytest.raises(EdiEditorError, match="2,972 values are needed, but the column has 2,976"):
        new("13025", month="2026-03", profile=[1] * 2976)


def test_a_date_in_a_gas_message_keeps_the_gas_day():
    request = new("44001", now=NOW)
    request.set("DTM+92", "2380", date(2027, 7, 1))
    assert request.get("DTM+92", "2380") == "202707010400+00"


def test_a_segment_is_found_by_its_group_or_its_count(invoice):
    assert invoice.get("QTY+47", "6060", within="LIN+2") == "3200"
    assert invoice.get("QTY+47", "6060", occurrence=2) == "3200"
    invoice.set("QTY+47", "6060", 3500, within="LIN+2")
    assert invoice.get_decimal("MOA+9", "5004") == Decimal("406.74")
    invoice.recalculate()
    assert invoice.summary()[0].amount == Decimal("436.73")


def test_a_missing_segment_is_added_at_its_place():
    request = new("55001", now=NOW)
    request.set("DTM+93", "2380", date(2028, 1, 1))
    assert re.search(rb"DTM\+92.*\nDTM\+93:202712312300\?\+00:303'", request.to_bytes())
    # The AHB allows an end only in a registration for a limited time. UNT has followed.
    assert [finding.rule for finding in request.findings()] == ["ahb-not-used"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("XYZ", "1", "a"), "There is no segment"),
        (("nad", "3036", "a"), "does not begin as a segment"),
        (("BGM", "3036", "a"), "BGM has no data element “3036”. It has: 1001"),
        (("DTM+203", "9999", "a"), "DTM has no data element"),
        (("NAD+MS", "3036#9", "a"), "no data element"),
        (("BGM", "1004", date(2027, 1, 1)), "no single date"),
        (("BGM", "1004", [1]), "no text, number or date"),
        (("BGM", "1004", True), "no text, number or date"),
        (("BGM", "1004", float("nan")), "no text, number or date"),
        (("DTM+265", "2380", date.min), "There is no date"),
    ],
)
def test_what_cannot_be_set_is_refused_and_changes_nothing(invoice, arguments, said):
    before = invoice.to_bytes()
    with pytest.raises(EdiEditorError, match=said):
        invoice.set(*arguments)
    assert invoice.to_bytes() == before
