"""Messages that got a wrong verdict because a condition was damaged, or was not understood."""

from pathlib import Path

import pytest

from tests.support.samples import changed, findings, index_of, opened


def message(name):
    return (Path(__file__).parent / "texts" / f"{name}.edi").read_bytes().decode("latin-1")


def errors(text):
    return [(f["tag"], f["aperak_code"]) for f in findings(text) if f["severity"] == "error"]


@pytest.mark.parametrize(
    ("name", "due", "mending"),
    [
        ("no-market-location", [("LOC", "Z29")], ("RFF+Z13", "LOC+Z16+51238696781'\nRFF+Z13")),
        ("local-time", [("DTM", "Z35")], ("1000?+01", "0900?+00")),
        ("decimals-in-consumption", [("QTY", "Z35")], ("3200.5", "3200")),
        ("wrong-kind-of-id", [("LOC", "Z35")], ("51238696781", "E1688117482")),
        ("gas-list-for-electricity", [("STS", "Z39")], ("E17:G_0055", "Z66:S_0057")),
        ("move-out-of-a-generator", [("STS", "Z39")], ("7++E01", "7++E03")),
        (
            "no-priorities",
            [("CAV", "Z29"), ("CAV", "Z29")],
            ("SEQ+ZH0+2", "CAV+Z75'\nSEQ+ZH0+2", "SEQ+Z01", "CAV+Z76'\nSEQ+Z01"),
        ),
        ("two-dividends", [("CAV", "Z39"), ("CAV", "Z39")], ("CAV+Z81", "CAV+Z80")),
        (
            "answer-to-nothing",
            [("STS", "Z29"), ("RFF", "Z29")],
            ("LOC+", "STS+E01++A01:E_0410::1'\nLOC+", "UNT", "RFF+TN:V0'\nUNT"),
        ),
    ],
)
def test_the_fault_is_an_error_until_it_is_mended(name, due, mending):
    assert errors(message(name)) == due
    assert errors(changed(message(name), *mending)) == []


@pytest.mark.parametrize("use_case", ["55004", "55007", "55016"])
def test_other_use_cases_need_their_market_location_too(use_case):
    assert ("LOC", "Z29") in errors(changed(message("no-market-location"), "55010", use_case))


@pytest.mark.parametrize(
    ("first", "second", "is_right"),
    [("Z69", "Z70", True), ("Z82", "Z82", True), ("Z69", "Z82", False), ("Z83", "Z83", False)],
)
def test_the_operators_of_one_step_have_to_go_together(first, second, is_right):
    text = changed(message("two-dividends"), "CAV+Z81", f"CAV+{first}", "CAV+Z81", f"CAV+{second}")
    assert (errors(text) == []) == is_right


@pytest.mark.parametrize("name", ["cancelled-wim-invoice", "status-z66"])
def test_a_right_message_has_no_finding(name):
    assert findings(message(name)) == []


@pytest.mark.parametrize(
    ("party", "said", "mended"),
    [
        ("4012345000009::293", "is a valid GLN, so its agency is 9, not 293.", "9"),
        ("9900000000003::9", "is a valid code number, so its agency is 293, not 9.", "293"),
        ("4012345000008::293", "it would have to end in 5.", None),
    ],
)
def test_a_sound_id_with_the_agency_of_another_kind(party, said, mended):
    text = message("gln-with-agency-293").replace("4012345000009::293", party)
    document = opened(text.replace("4012345000009:14", f"{party[:13]}:14"))
    index = index_of(document, "NAD+MS")
    [fault] = [f.fault for f in document.analysis.findings_at(index) if f.fault.severity != "error"]
    assert fault.message.endswith(said)
    if fault.fix:
        fault.fix.apply(document, index)
    assert document.source.segment(index).value(2, 3) == (mended or "293")
