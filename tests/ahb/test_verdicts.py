"""What the AHBs of October 2026 demand across elements, groups and transactions."""

from pathlib import Path

import pytest

from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.support.samples import changed, findings, without


@pytest.fixture(scope="module")
def library():
    return Library(Settings())


@pytest.fixture
def found(library):
    def check(text):
        listed = findings(Document.from_text(text, library))
        return [(f["severity"], f["rule"], f["tag"], f["data_element"]) for f in listed]

    return check


def given(name):
    return Path(__file__).with_name("verdicts").joinpath(f"{name}.edi").read_text("latin-1")


def missing(tag, element=None):
    return "error", "ahb-missing-element" if element else "ahb-missing-segment", tag, element


METER_LOCATION = "DE000123123450000000000000000471"
RESOURCE = "SEQ+ZF1'\nRFF+Z38:C816417ST77'\nCCI+++ZB3'\nCAV+Z91:9900000000029::Z39'\n"


@pytest.mark.parametrize(
    ("name", "expected", "old", "new"),
    [
        ("no-postcode", [missing("NAD", "3251")], "stadt+++DE", "stadt++12345+DE"),
        ("no-street", [missing("NAD", "3042")], "DP+++++", "DP++++Weg::1+"),
        ("no-location-id", [missing("LOC", "3225")], "LOC+172", f"LOC+172+{METER_LOCATION}1"),
        ("resource-without-its-data", [missing("SEQ")], "SEQ+ZF3", f"{RESOURCE}SEQ+ZF3"),
        (
            "period-without-enfg-data",
            [missing("SEQ")],
            "CCI+Z61++ZG0'\n",
            "CCI+Z61++ZG0'\nSEQ+Z75+2'\nCCI+Z61++ZG0'\n",
        ),
        ("data-of-another-meter-location", [missing("SEQ")], "0004712", "0004711"),
        ("two-fallback-packages", [("error", "ahb-package", "CCI", "4051")], "+++Z02", "+++Z01"),
        (
            "true-value-with-substitute-status",
            [("warning", "ahb-not-used", "STS", None)] * 2,
            "QTY+220",
            "QTY+67",
        ),
        (
            "two-dates-for-blocking",
            [("warning", "ahb-only-one", "DTM", None)],
            "DTM+469:202612202300?+00:303'\n",
            "",
        ),
    ],
)
def test_a_fault_has_its_finding_and_the_mended_message_has_none(found, name, expected, old, new):
    assert found(given(name)) == expected
    assert found(changed(given(name), old, new)) == []


def test_an_id_of_the_wrong_kind_is_one_finding(library, found):
    assert found(given("wrong-kind-of-id")) == [("error", "ahb-format", "LOC", "3225")]
    assert Document.from_text(given("wrong-kind-of-id"), library).analysis.total == 1


def test_data_twice_for_one_period_are_too_often(found):
    twice = "CCI+Z61++ZG0'\nSEQ+Z75+2'\nCCI+Z61++ZG0'\nSEQ+Z75+2'\nCCI+Z61++ZG0'\n"
    text = changed(given("period-without-enfg-data"), "CCI+Z61++ZG0'\n", twice)
    assert found(text) == [("error", "ahb-repeats", "SEQ", None)]


def test_enough_groups_for_the_wrong_periods_are_not_enough(found):
    text = changed(given("period-without-enfg-data"), "SEQ+Z01+2", "SEQ+Z01+1")
    assert found(text) == [missing("SEQ")] * 2


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("STS+7++XXX", "STS+7++XXX", "invalid-code"),
        (
            "DTM+93:202612312300?+00:303'\nSTS+7++XXX'\nSTS+E01++A11:E_0607'\nRFF+Z13:55005'",
            "STS+7++E01'\nSTS+E01++A11:E_0607'\nRFF+Z13:55005'\nDTM+93:202612312300?+00:303'",
            "wrong-order",
        ),
    ],
)
def test_a_fault_in_one_transaction_hides_none_in_the_next(found, old, new, rule):
    first, second = found(changed(given("fault-in-first-transaction"), old, new))
    assert (first[1], second) == (rule, missing("DTM"))


def test_a_fault_still_gives_no_second_finding_in_its_own_transaction(found):
    text = without(given("fault-in-first-transaction"), "DTM+93")
    assert [finding[1] for finding in found(text)] == ["invalid-code", "ahb-missing-segment"]


@pytest.mark.parametrize(
    ("starts", "tag"),
    [(["RFF+Z13"], "RFF"), (["IDE", "DTM+93", "STS", "RFF"], "IDE")],
)
def test_every_transaction_needs_its_pruefidentifikator(found, starts, tag):
    text = changed(given("fault-in-first-transaction"), "XXX", "E01")
    assert set(found(without(text, *starts))) == {missing(tag)}


def test_unh_needs_the_version_of_its_guide(found):
    text = changed(given("no-postcode"), ":UN:S2.2", ":UN")
    assert found(text) == [("error", "missing-element", "UNH", "0057")]
