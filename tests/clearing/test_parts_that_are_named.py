"""Which message, transaction and field a rejection means, and what we say of it (docs/clearing.md).

In the ORDERS example UNB is segment 1, BGM 3, DTM+203 5 and NAD+MS 14.
"""

import re

import pytest

from edieditor.clearing import earlier_copies, find_original, report, resending
from edieditor.clearing.original import transactions
from edieditor.document.snapshots import Snapshot
from edieditor.library.library import Library
from edieditor.meaning import answers
from edieditor.steps import completed
from tests.clearing.test_correction import correcting, put
from tests.clearing.test_locating import TWICE, candidates, naming
from tests.clearing.test_opinion import AGREE, BAD_DATE, CANNOT, DISAGREE, judged, rejecting
from tests.clearing.test_resending import from_us, orders
from tests.support import rejections
from tests.support.answers import UCI, UCM, aperak, contrl, error, explained
from tests.support.mails import eml
from tests.support.rejections import INVOICE, REFUSAL, REQUEST
from tests.support.samples import ORDERS, changed, large_orders, opened, rules, without

DATE = "FTX+Z02+++Ausführungsdatum"
TWO = orders(1, 2)


def answer_in(text):
    return answers.read(opened(text).analysis)


@pytest.mark.parametrize(
    ("references", "sent", "expected"),
    [
        (["RFF+ACW:1", "RFF+AGO:D2"], TWO, "exact 58"),
        (["RFF+AGO:D2"], TWO, "exact 58"),
        (["RFF+ACW:2", "RFF+AGO:OTHER"], TWO, "exact 58"),
        (["RFF+ACW:2", "RFF+AGO:D1"], TWO.replace("+D2'", "+D1'"), "exact 58"),
        ([], ORDERS, "exact 5"),
        ([], TWO, "unknown"),
    ],
    ids=["they disagree", "document", "message", "same document", "only message", "none of two"],
)
def test_the_document_number_decides_and_then_the_messages_reference(references, sent, expected):
    assert candidates(aperak("ERC+Z35", *references, DATE), sent) == [expected]


def test_a_contrl_repeats_only_14_characters_of_a_reference_and_0_for_none():
    """CONTRL MIG 2.0a, UCI 0020 and UCM 0062."""
    long = "ABCDEFGHIJKLMNOPQ"
    sent = ORDERS.replace("REF1", long).replace("UNH+1", f"UNH+{long}")
    named = UCI.replace("REF1", long[:14]) + "4", UCM.replace("+1+", f"+{long[:14]}+")
    assert candidates(contrl(*named, "UCS+1+15"), sent) == ["exact 2"]
    nameless = contrl(UCI + "4", UCM.replace("+1+", "+0+") + "+13+UNH+2")
    assert candidates(nameless, ORDERS.replace("UNH+1", "UNH+")) == ["exact 2.1"]
    assert candidates(contrl(UCI + "4", UCM + "+12+UNH+2"), TWICE) == ["ambiguous 2.1 55.1"]


def test_numbers_of_transactions_that_differ_only_at_their_end_are_told_apart():
    def belongs(number):
        return explained(REFUSAL.replace("V-4711", number), sent)["belongs"]

    sent = REQUEST.replace("V-4711", "V" * 34 + "1")
    assert (belongs("V" * 34 + "1"), belongs("V" * 34 + "2")) == (True, False)


def test_a_refusal_with_the_partners_swapped_is_another_matter():
    other = {"9900000000003": "9900000000011", "9900000000011": "9900000000003"}
    swapped = re.sub("|".join(other), lambda match: other[match[0]], REFUSAL)
    assert explained(swapped, REQUEST)["belongs"] is False


@pytest.mark.parametrize(
    ("kind", "body", "numbers"),
    [
        ("IFTSTA:D:18A:UN:2.1", "CNI+1'CNI+2'", ["1", "2"]),
        ("IFTSTA:D:18A:UN:2.1", "EQD+Z01+1'EQD+Z01+2'", ["1", "2"]),
        ("INSRPT:D:10A:UN:1.1a", "DOC+21+A'DOC+21+B'", ["A", "B"]),
    ],
)
def test_each_type_has_its_own_head_of_a_transaction(kind, body, numbers):
    [message] = opened(f"UNH+1+{kind}'BGM+4+D'{body}UNT+5+1'").analysis.messages
    assert [number for number, _pieces in transactions(message)] == numbers


@pytest.mark.parametrize(
    ("rejection", "sent", "expected"),
    [
        (naming("x:RFF?+Z09?:8465929524"), ORDERS, "exact 48"),
        (naming("x:DTM?+203?:19990430?:999"), ORDERS, "unknown"),
        (naming("Kommunikationsverbindung", "kontakt@example.org"), ORDERS, "exact 17.1.1"),
        (naming("", "846592"), ORDERS, "likely 48.1.2"),
        (naming("", "KD-NB-09881"), ORDERS, "likely 24.1.2"),
        (naming("SG2 NAD MS", "4711"), ORDERS, "exact 14.2.1"),
        (naming("NAD DP", "4711"), ORDERS, "exact 20"),
        (naming("Ausführungsdatum", code="Z35"), without(ORDERS, "DTM+203"), "unknown"),
        (naming("x:RFF?+Z09?:G1393"), large_orders(200), "exact 822"),
        (naming("", "G1393"), large_orders(200), "likely 822.1.2"),
    ],
    ids=range(10),
)
def test_what_an_aperak_quotes_is_weighed(rejection, sent, expected):
    assert candidates(rejection, sent) == [expected]


def test_two_errors_of_one_aperak_have_each_their_own_place():
    both = aperak(*error("Z35", "Ausführungsdatum"), *error("Z35", "NAD MS"))
    assert candidates(both, ORDERS) == ["exact 5", "exact 14"]


def test_our_own_finding_breaks_a_tie():
    """Each of the two transactions has a DTM+92, and only the second is wrong."""
    head, _right, tail = rejections.registrations(1, True).rpartition(rejections.START)
    sent = from_us(head + rejections.WRONG_START + tail)
    assert candidates(naming("Beginn zum"), sent) == ["exact 29.1.2"]
    assert candidates(naming(""), sent) == ["likely 29.1.2"]


def test_a_missing_segment_is_named_in_the_gap():
    sent = from_us(without(REQUEST, "DTM+92"))
    found = report.rejection_sections(
        answer_in(naming("Beginn zum", code="Z29")), opened(sent).analysis
    )
    assert re.fullmatch("→ After segment 7: DTM.*Beginn zum.*", found[1].lines[-2])
    assert found[1].lines[-1].startswith("We agree")


def test_a_fault_for_the_same_reason_counts_only_in_the_message_that_is_named():
    """One message has an unknown type, and the partner finds an invalid value in both."""
    rejection = contrl(UCI + "4", UCM, "UCS+4+12", UCM.replace("+1+", "+2+"), "UCS+4+12")
    sent = TWO.replace("UNH+1+ORDERS", "UNH+1+FOOBAR")
    assert judged(rejection, sent)[0][0] == AGREE
    sent = TWO.replace("UNH+2+ORDERS", "UNH+2+FOOBAR")
    assert [stance for stance, _text in judged(rejection, sent)] == [DISAGREE, AGREE]


def test_an_invalid_value_in_one_field_is_not_our_warning_on_another():
    sent = ORDERS.replace("ORDERS:D", "FOOBAR:D")
    assert judged(rejecting("UCS+4+12"), sent)[0][0] == AGREE
    assert judged(rejecting("UCS+4", "UCD+12+2:2"), sent)[0][0] == CANNOT


def test_we_do_not_disagree_without_saying_that_rules_are_undecided():
    sent = from_us(REQUEST)
    assert opened(sent).analysis.messages[0].verdict.undecided
    [(stance, text)] = judged(naming("Beginn zum"), sent)
    assert (stance, "undecided" in text) == (DISAGREE, True)
    assert judged(contrl(UCI + "4", UCM, "UCS+7+15"), sent) == [
        (DISAGREE, "We find nothing wrong here.")
    ]
    check = report.findings_section(opened(sent).analysis, "a.edi")
    assert re.fullmatch(r"undecided rules: \d+", check.lines[-1])


def test_explain_has_the_keys_of_its_documentation():
    """docs/command-line.md."""
    refused = explained(REFUSAL, REQUEST)
    assert (refused["type"], refused["errors"][0]["list"]) == ("UTILMD", "E_0622")
    [found] = explained(rejecting("UCS+4", "UCD+12+2:2"), BAD_DATE)["errors"]
    assert (found["list"], found["our_check"]) == (None, AGREE)
    [alone] = report.explanation(answer_in(rejecting("UCS+4+15")), None)["errors"]
    assert (alone["segment"], alone["our_check"]) == (None, None)
    assert explained(REFUSAL, ORDERS)["text"] == "The two files do not belong together."


def test_a_report_counts_the_findings_that_it_does_not_list(monkeypatch):
    monkeypatch.setattr("edieditor.limits.FINDINGS", 1)
    faulty = changed(BAD_DATE, "MOA+24:825", "MOA+24:X", "MOA+203:825", "MOA+203:X")
    check = report.findings_section(opened(faulty).analysis, "a.edi")
    assert (len(check.table), check.lines[-1]) == (2, "2 more findings are not listed.")


def test_a_report_says_that_the_partners_are_swapped():
    swapped = contrl("UCI+REF1+9900123000005:500+9900259000002:500+4")
    head = report.rejection_sections(answer_in(swapped), opened(ORDERS).analysis)[0]
    assert "partners swapped" in head.lines[0]


def test_a_place_is_not_mended_by_an_edit_of_its_neighbour_or_while_it_has_an_error():
    document, correction = correcting(ORDERS, "UCS+4", "UCD+12+2:2")
    put(document, "DTM+Z02", "DTM+Z02:20200109:102'\n", 1)
    assert correction.mended() == set()
    sent = changed(ORDERS, "51238696781", "51238696782")
    document, correction = correcting(sent, "UCS+20", "UCD+12+3:1")
    put(document, "LOC+172+5", "LOC+172+51238696783'\n", 1)
    assert correction.mended() == set()
    put(document, "LOC+172+5", "LOC+172+51238696781'\n", 1)
    assert correction.mended() == {0}


def test_a_whole_copy_keeps_a_wrong_counter_and_its_encoding():
    document = opened(ORDERS.replace("UNT+53", "UNT+9"))
    faults = rules(document)
    text = resending.text_of_copy((Snapshot.of(document), ()), Library())
    assert ("UNT+9+" in text, rules(text)) == (True, faults)


def test_only_the_copy_of_an_invoice_is_said_to_keep_its_number():
    notes = [resending.kept_number_note(opened(text).analysis) for text in (INVOICE, ORDERS, "")]
    assert [note[:28] for note in notes] == ["The invoice keeps its number", "", ""]


def test_the_original_is_found_in_a_mail_and_far_down_in_a_long_file(tmp_path):
    def found(rejection):
        return completed(find_original.search(answer_in(rejection), [tmp_path], Library())).label

    (tmp_path / "post.eml").write_bytes(eml(("order.txt", ORDERS.encode("latin-1"))))
    assert "order.txt" in found(contrl(UCI + "4"))
    # Its number stands in the first 64 KB only as a part of another.
    first = REQUEST.replace("V-4711", "V-47110").replace("Muster:Erika", "x" * 40_000)
    (tmp_path / "long").write_text(first + REQUEST, "latin-1")
    assert found(REFUSAL) == "long"


def test_an_earlier_copy_is_ours_only_between_the_same_partners(tmp_path):
    def note(text):
        (tmp_path / "copy").write_text(text, "latin-1")
        return earlier_copies.note(opened(REQUEST).analysis, (), [tmp_path])

    copy = opened(REQUEST)
    resending.make_copy(copy, ())
    assert "as copy" in note(copy.source.text())
    assert note(copy.source.text().replace("9900000000011", "9900000000029")) == ""
    assert earlier_copies.note(opened("").analysis, (), [tmp_path]) == ""
