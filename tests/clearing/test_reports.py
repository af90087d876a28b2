"""What a comparison and a report say, with the JSON of docs/command-line.md."""

import re

import pytest

from edieditor.clearing import diff, report
from edieditor.clearing.diff_rows import Comparison
from tests.support import rejections
from tests.support.answers import UCI, UCM, contrl
from tests.support.samples import ORDERS, changed, large_orders, opened, without

BAD_DATE = changed(ORDERS, "203:20200101", "203:20200231")
EDITED = changed(without(ORDERS, "IMD++Z07"), "MS+9900259000002::293", "MS+1::9")


def differences(left, right, **options):
    a, b = opened(left).analysis, opened(right).analysis
    return list(diff.differences(a, b, diff.compare(a, b, diff.DiffOptions(**options))))


def test_each_difference_has_its_place_on_both_sides():
    removed, number, agency = differences(ORDERS, EDITED)
    assert removed == {
        "kind": "removed",
        "tag": "IMD",
        "element": None,
        "component": None,
        "data_element": None,
        "a": {"segment": 9, "value": "IMD++Z07"},
        "b": None,
        "text": "Only in the first file, segment 9: IMD++Z07",
    }
    assert re.fullmatch(r"Segment 14/13 NAD, \D.*: “9900259000002” → “1”", number["text"])
    assert [agency[key] for key in ("element", "component", "data_element", "a", "b")] == [
        *(2, 3, "3055", {"segment": 14, "value": "293"}, {"segment": 13, "value": "9"})
    ]
    assert differences(EDITED, ORDERS)[0]["text"] == "Only in the second file, segment 9: IMD++Z07"
    [extra] = differences(ORDERS, changed(ORDERS, "UNS+S", "UNS+S++:X"))
    assert (extra["component"], extra["text"][:20]) == (2, "Segment 52 UNS, 3: “")


@pytest.mark.parametrize(
    ("old", "new", "option", "is_ignored"),
    [
        ("203:20200101", "203:20200102", "ignore_dates", True),
        ("203:20200101", "203:20200102", "ignore_references", False),
        ("AFN9523", "X", "ignore_references", True),
        ("AFN9523", "X", "ignore_dates", False),
        ("Z13:17001", "Z13:17002", "ignore_references", False),
    ],
)
def test_only_what_is_asked_is_ignored(old, new, option, is_ignored):
    assert (differences(ORDERS, changed(ORDERS, old, new), **{option: True}) == []) == is_ignored


def test_a_wrong_counter_and_a_comma_in_a_text_are_differences():
    assert [d["tag"] for d in differences(ORDERS, ORDERS.replace("UNT+53", "UNT+9"))] == ["UNT"]
    left, right = changed(ORDERS, "Text1", "1.5"), changed(ORDERS, "Text1", "1,5", ":+.?", ":+,?")
    assert [d["tag"] for d in differences(left, right)] == ["FTX"]


@pytest.mark.parametrize("most_pairs", [4_000_000, 0], ids=["aligned", "too long to align"])
def test_changes_at_both_ends_and_a_position_more(monkeypatch, most_pairs):
    monkeypatch.setattr(diff, "_MOST_PAIRS", most_pairs)
    right = changed(large_orders(4), "RFF+Z09:G7'", "RFF+Z09:X'", "G21", "Y")
    for sides, kind in (((large_orders(3), right), "added"), ((right, large_orders(3)), "removed")):
        found = [(d["kind"], d["tag"]) for d in differences(*sides)]
        assert found == [("changed", "RFF")] * 2 + [(kind, t) for t in ("LIN", "QTY", "MOA", "RFF")]


def test_packed_rows_are_the_rows():
    left, right = opened(ORDERS), opened(changed(EDITED, "COM+k", "COM+1:FX'\nCOM+k"))
    packed = Comparison(diff.DiffOptions(), left, right)
    rows = [packed[at] for at in range(len(packed))]
    assert rows == diff.compare(left.analysis, right.analysis, diff.DiffOptions())
    assert [(rows[at].kind, rows[at].depth) for at in packed.differing] == [
        *(("removed", 1), ("changed", 1), ("added", 3))
    ]
    assert (packed.differences, rows[0].depth) == (4, 0)


def test_a_report_has_the_rejection_its_place_and_the_findings():
    answer, sent = opened(contrl(UCI + "4", UCM, "UCS+4", "UCD+12+2:2")), opened(BAD_DATE)
    *_summary, head, error, check = report.sections(answer.analysis, "r.edi", sent.analysis)
    assert (head.title[:8], head.lines, error.title[:3]) == ("CONTRL: ", [], "1. ")
    certainty, place, opinion = error.lines[-3:]
    assert certainty == "The partner names exactly this place."
    assert (place[:15], opinion[:9]) == ("→ Segment 5 DTM", "We agree:")
    assert (check.title, check.table) == ("Check of r.edi", [])
    assert "→ Segment" not in report.as_text(report.sections(answer.analysis, "r.edi"))
    other = opened(ORDERS.replace("REF1", "X")).analysis
    assert "do not belong" in report.sections(answer.analysis, "r.edi", other)[-2].title
    check = report.findings_section(sent.analysis, "a.edi")
    assert check.lines[0].startswith("ORDERS 1.1j 17001 · 9900259000002 → 9900123000005 · ")
    [_head, (severity, where, text)] = check.table
    assert (severity.lower(), "5" in where, "“20200231”" in text) == ("error", True, True)


def test_more_than_ten_transactions_are_one_table():
    many = opened(rejections.registrations(6, is_long=True)).analysis
    [section] = report.overview_sections(many)
    assert ["V12" in row for row in section.table] == [False] * 12 + [True]
    assert len({len(row) for row in section.table}) == 1
    assert len(report.overview_sections(opened(rejections.registrations(5, True)).analysis)) == 10


def test_a_report_as_text_mail_and_html():
    parts = [
        report.Section("A<", ["b"], [("H", "I"), ("c", "d&")]),
        report.Section("E"),
        report.Section("F", html="<i>g</i>"),
    ]
    text = "A<\n  b\n  - c: d&\n\nE\n\nF\n"
    assert report.as_text(parts) == text
    assert report.as_mail(parts) == (
        f"Dear Sir or Madam,\n\nplease look into the following.\n\n{text}\nKind regards\n"
    )
    head, body = report.as_html(parts).replace("\n", "").split("<body>")
    assert '<html lang="en"><head><meta charset="utf-8"><title>A&lt;</title>' in head
    assert re.sub("<table[^>]*>", "<table>", body) == (
        "<h2>A&lt;</h2><p>b</p><table><tr><th>H</th><th>I</th></tr>"
        "<tr><td>c</td><td>d&amp;</td></tr></table><h3>E</h3><i>g</i><p></p></body></html>"
    )


def test_without_a_guide_variants_are_known_by_their_qualifier():
    left = ORDERS.replace("1.1j", "9.9")
    right = changed(without(left, "DTM+203"), "IMD++Z01", "DTM+203:20200102:102'\nIMD++Z01")
    assert [(d["kind"], d["a"], d["b"]) for d in differences(left, right)] == [
        ("changed", {"segment": 5, "value": "20200101"}, {"segment": 7, "value": "20200102"})
    ]


def test_another_tag_is_no_change_of_a_segment():
    found = differences(ORDERS, changed(ORDERS, "DTM+Z02", "XYZ+Z02"))
    assert [(d["kind"], d["tag"]) for d in found] == [("removed", "DTM"), ("added", "XYZ")]
