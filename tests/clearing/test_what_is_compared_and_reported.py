"""What a comparison pairs, and what a report holds (docs/clearing.md)."""

import html
from itertools import permutations

import pytest

from edieditor.clearing import diff, locating, places, report
from edieditor.clearing.diff_rows import Comparison
from edieditor.clearing.original import Original
from edieditor.meaning import answers
from tests.clearing.test_reports import differences
from tests.support import rejections
from tests.support.answers import UCI, UCM, aperak, contrl, error, explained
from tests.support.samples import ORDERS, changed, opened, recounted, without

REQUEST = rejections.REQUEST


def message(body, kind="ORDERS:D:09B:UN:1.1j"):
    return recounted(f"UNH+1+{kind}'\n" + body.replace("'", "'\n") + "UNT+0+1'\n")


def kinds(left, right):
    signs = {"added": "+", "removed": "-", "changed": "~"}
    return " ".join(signs[found["kind"]] + found["tag"] for found in differences(left, right))


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ("BGM+1'DTM+137:1'DTM+203:2'", "BGM+1'DTM+203:2'DTM+137:1'", ""),
        ("DTM+998:1'DTM+999:2'", "DTM+999:2'DTM+998:1'", ""),
        ("DTM+998:1'DTM+999:2'", "DTM+999:3'", "-DTM ~DTM"),
        ("BGM+1'DTM+137:1'DTM+203:2'UNS+S'", "BGM+2'DTM+203:3'UNS+D'", "~BGM -DTM ~DTM ~UNS"),
        ("BGM+1'XYZ+1'XYZ+2'XYZ+3'UNS+S'", "BGM+2'XYZ+2'UNS+D'", "~BGM -XYZ -XYZ ~UNS"),
        ("XYZ+1'XYZ+2'", "XYZ+2'XYZ+1'", "+XYZ -XYZ"),
        ("LIN+1'QTY+145:1'QTY+136:2'", "LIN+1'QTY+136:2'QTY+145:1'", "+QTY -QTY"),
        ("LIN+1'LIN+2'", "LIN+2'LIN+1'", "+LIN -LIN"),
    ],
)
def test_which_segments_are_paired(left, right, expected):
    assert kinds(message(left), message(right)) == expected


def test_files_too_long_to_align_never_pair_different_segments(monkeypatch):
    monkeypatch.setattr(diff, "_MOST_PAIRS", 0)
    assert kinds(message("BGM+1'"), message("UNS+S'")) == "-BGM +UNS"


def test_equal_segments_keep_their_partners_in_a_long_run():
    run = "XYZ+1'" * 250
    assert kinds(message(f"BGM+1'ABC'{run}UNS+S'"), message(f"BGM+2'{run}ABC'UNS+D'")) == (
        "~BGM -ABC +ABC ~UNS"
    )


def test_the_decimal_mark_makes_no_difference():
    left = "UNA:+.? '" + message("LIN+1'QTY+145:1.5'")
    assert kinds(left, left.replace("UNA:+.", "UNA:+,").replace("1.5", "1,5")) == ""
    assert kinds(left, left.replace("UNA:+.", "UNA:+,")) == ""


def test_a_simple_element_has_no_component():
    [found] = differences(ORDERS, changed(ORDERS, "UNS+S", "UNS+D"))
    assert (found["element"], found["component"]) == (1, None)


def test_rows_are_indented_by_message_and_group():
    body = "BGM+E01+1'NAD+MS+1'NAD+MR+2'IDE+24+1'LOC+Z16+1'SEQ+Z01'CCI+++Z15'IDE+24+2'"
    text = "UNB+UNOC:3+1+2+261201:0800+1'" + message(body, "UTILMD:D:11A:UN:S2.2") * 2 + "UNZ+2+1'"
    rows = Comparison(diff.DiffOptions(), opened(text), opened(text))
    of_message = [0, 1, 1, 1, 1, 2, 2, 3, 1, 1]
    assert [rows[at].depth for at in range(len(rows))] == [0, *of_message * 2, 0]
    assert rows[0][:2] == (0, 0)


def test_the_json_names_the_place_of_an_error():
    [found] = explained(contrl(UCI + "4", UCM, "UCS+4", "UCD+12+2:2"), ORDERS)["errors"]
    assert [found[key] for key in ("segment", "element", "component")] == [5, 1, 2]
    rejection = answers.read(opened(contrl(UCI + "4", UCM, "UCS+4", "UCD+12+2:2")).analysis)
    [alone] = report.explanation(rejection, None)["errors"]
    assert [alone[key] for key in ("segment", "element", "component")] == [None] * 3


def test_an_explanation_has_only_the_errors_of_this_file():
    first, other = aperak(*error("Z10")), aperak(*error("Z17"), reference="REF2")
    both = first[: first.index("UNZ")] + other[other.index("UNH") :]
    assert [found["code"] for found in explained(both, ORDERS)["errors"]] == ["Z10"]


def test_a_report_on_a_request_has_its_summary_and_its_findings():
    analysis = opened(REQUEST).analysis
    parts = report.sections(analysis, "a.edi")
    summary, findings = parts
    assert "Anmeldung" in summary.title and findings.title == "Check of a.edi"
    assert summary.title not in summary.lines and "51238696781" in "".join(summary.lines)
    page = report.as_html(parts)
    assert "<table" in page.partition(html.escape(findings.title))[0] and findings.title in page


def test_a_report_on_a_selection_has_only_its_transactions():
    analysis = opened(rejections.registrations(1, is_long=True)).analysis
    assert len(report.overview_sections(analysis)) == 2
    assert len(report.overview_sections(analysis, range(8, 9))) == 1


def test_many_transactions_are_one_table_with_a_title_and_totals():
    text = rejections.registrations(6, is_long=True).replace("LOC+Z16", "XYZ+Z16", 1)
    [section] = report.overview_sections(opened(text).analysis)
    assert "12" in section.title + section.lines[0] and section.title and section.lines[0]
    assert (len(section.table), section.table[1].count("")) == (13, section.table[2].count("") + 1)


def test_a_report_on_a_correction_lists_the_changes():
    sent, corrected = opened(ORDERS).analysis, opened(without(ORDERS, "IMD++Z07")).analysis
    section = report.changes_section(sent, corrected)
    assert section.title == "Changed since it was sent"
    assert section.lines == ["Removed, was segment 9: IMD++Z07"]


def test_the_segments_of_a_message_without_a_guide_are_indented_once():
    text = message("BGM+1'NAD+MS'LOC+1'", "XXXXXX:D:09B:UN:9")
    rows = Comparison(diff.DiffOptions(), opened(text), opened(text))
    assert [rows[at].depth for at in range(len(rows))] == [0, 1, 1, 1, 1]


def test_an_error_with_a_note_and_no_place_is_not_given_a_certainty():
    sent = opened(ORDERS).analysis
    for number, is_told in (("1", True), ("9", False)):
        text = contrl(UCI + "4", UCM.replace("+1+", f"+{number}+"), "UCS+4", "UCD+12+2:2")
        [location] = locating.locate(answers.read(opened(text).analysis), sent)
        lines = report.details(location, Original(sent))
        assert (places.certainty_in_words(location.certainty) in lines) == is_told


def test_a_segment_that_only_one_file_has_is_told_at_length():
    segment = "FTX+ACB+++" + "x" * 150
    longer = changed(ORDERS, "FTX+Z04", f"{segment}'\nFTX+Z04")
    assert [found["text"].endswith(segment) for found in differences(ORDERS, longer)] == [True]
    for pair in permutations(opened(text).analysis for text in (ORDERS, longer)):
        assert report.changes_section(*pair).lines[0].endswith(segment)


def test_a_report_tells_the_place_that_the_partner_names_only_once_beside_the_original():
    rejection = opened(aperak(*error("Z35", "Abonnement"))).analysis
    for original, count in ((opened(ORDERS).analysis, 1), (None, 2)):
        text = report.as_text(report.sections(rejection, "a.edi", original))
        assert text.count("Place named: Abonnement") == count


def test_a_segment_is_told_in_the_partners_numbers_only_if_it_is_not_found():
    sent = opened(ORDERS).analysis
    for number, original, is_told in ((4, sent, False), (4, None, True), (99, sent, True)):
        answer = answers.read(opened(contrl(UCI + "4", UCM, f"UCS+{number}+15")).analysis)
        [named] = answer.complaints[0].segment_named()
        assert (named in report.rejection_sections(answer, original)[1].lines) == is_told


def test_a_first_segment_that_only_the_second_file_has_is_named_by_its_tag():
    text = message("BGM+1'")
    assert kinds(text, f"UNB+UNOC:3+1+2+261201:0800+1'{text}UNZ+1+1'") == "+UNB +UNZ"
