"""Which files share a case, and in what order, by "The work list" in docs/clearing.md."""

import re

import pytest

from edieditor.clearing.cases import telling
from tests.meaning import test_dvgw as dvgw
from tests.processes.support import LF, NB, at, cases, joined, text_of
from tests.processes.test_further_steps import status
from tests.processes.test_progress import contrl, reply
from tests.processes.test_states import (
    CANCELLATION,
    CONFIRMATION,
    INVOICE,
    OBJECTION,
    PAYMENT,
    REFUSAL,
    REGISTRATION,
)
from tests.support import rejections
from tests.support.replies import replied
from tests.support.samples import opened
from tests.work_list.files import LOAD_PROFILE

TWO_REQUESTS, APERAK = rejections.by_aperak_without_place(1, is_long=False)
TWO_INVOICES, FIRST_REFUSED = rejections.by_remadv(1, is_long=False)
SECOND_REFUSED = "UCM+2+UTILMD:D:11A:UN:S2.2+4+12"
BOTH_REFUSED = f"UCM+1+UTILMD:D:11A:UN:S2.2+4+12'{SECOND_REFUSED}"
UNNAMED = re.sub(r"RFF\+TN:[^']*'", "", CONFIRMATION)


def resent(stamp, text, *changes):
    """In an interchange of its own."""
    reference = text.rpartition("UNZ+")[2].split("+")[1].split("'")[0]
    for old, new in ((reference, stamp.replace(":", "")), *changes):
        text = text.replace(old, new)
    return at(stamp, text)


def files(*texts):
    return " ".join("".join(case["files"]) for case in cases(*texts))


GROUPS = {
    "answers without their request, the earliest first": (
        [at("261204:0800", PAYMENT), REFUSAL],
        "10",
    ),
    "a refusal and the objection to it": ([REFUSAL, OBJECTION], "01"),
    "an objection and the payment after it": ([OBJECTION, at("261221:0800", PAYMENT)], "01"),
    "answers that name no request": ([UNNAMED, resent("261202:0800", UNNAMED)], "0 1"),
    "a cancellation twice": ([CANCELLATION, resent("261209:0800", CANCELLATION)], "0 1"),
    "two APERAKs for one transaction": ([APERAK, resent("261219:0800", APERAK)], "01"),
    "APERAKs for two transactions": ([APERAK, APERAK.replace("TN:V1", "TN:V2")], "0 1"),
    "one CONTRL for two messages": (
        [contrl("261218:0800", TWO_REQUESTS, f"7'{BOTH_REFUSED}")],
        "0",
    ),
    "a CONTRL for the second message": (
        [TWO_REQUESTS, contrl("261218:0800", TWO_REQUESTS, f"7'{SECOND_REFUSED}")],
        "0 01",
    ),
    "a CONTRL for the file, which also names a message": (
        [TWO_REQUESTS, contrl("261218:0800", TWO_REQUESTS, f"4+12'{SECOND_REFUSED}")],
        "01 01",
    ),
    "an APERAK that names only the document": (
        [TWO_REQUESTS, re.sub(r"RFF\+(TN|ACW).*\n", "", APERAK)],
        "01 0",
    ),
    "a number used again in the minute of the answer": (
        [INVOICE, resent("261203:0800", INVOICE), at("261203:0800", REFUSAL)],
        "0 12",
    ),
    "two invoices of one file are no copies, whatever the clocks say": (
        [at("261221:0800", TWO_INVOICES), at("261220:0800", FIRST_REFUSED)],
        "01 0",
    ),
}


@pytest.mark.parametrize(("texts", "expected"), GROUPS.values(), ids=GROUPS)
def test_the_files_of_each_case(texts, expected):
    assert files(*texts) == expected


def test_every_answer_of_a_long_file_finds_its_request():
    found = cases(*rejections.by_business_answer(12, is_long=True))
    assert [case["files"] for case in found] == [["0", "1"], ["0"]] * 12


def test_an_objection_is_about_the_refusal_before_it():
    texts = REFUSAL, at("261204:0800", PAYMENT), at("261207:0800", OBJECTION)
    [case] = joined(INVOICE, *texts, at("261209:0800", REFUSAL))
    assert [event.about.row for event in case.events if event.row == 3] == [1]


@pytest.mark.parametrize(
    ("text", "start"), [(LOAD_PROFILE, "DTM+163"), (INVOICE, "DTM+155")], ids=["values", "invoice"]
)
def test_only_the_same_period_is_a_copy(text, start):
    number = re.search(r"BGM\+[^+]+\+([^+']+)", text)[1]
    sent = at("261217:0800", text)
    rejected = sent, contrl("261217:0900", sent, "4+12")
    assert files(*rejected, resent("261218:0800", text, (number, "N2"))) == "012"
    other = resent("261218:0800", text, (number, "N2"), (f"{start}:2026", f"{start}:2025"))
    assert files(*rejected, other) == "01 2"


def test_a_resent_information_is_open_until_its_contrl_comes():
    sent = text_of("interim-message/existing-assignment.edi")
    sent = re.sub(r"RFF\+TN:[^']*'", "", sent)
    report = status("21039", "STS+Z37+Z13+A01:E_0472'")
    for text in (sent, report):
        copy = resent("261210:0800", text)
        texts = text, contrl("261209:0800", text, "4+12"), copy
        [case] = cases(*texts)
        assert (case["state"], case["waits_for"]) == ("open", LF)
        assert case["hints"] == ["The corrected copy has no CONTRL or APERAK yet."]


def test_what_follows_a_copy_decides_the_case():
    copy = resent("261221:0900", rejections.REQUEST, ("V-4711", "V-9"))
    late = resent("261221:1000", rejections.REFUSAL, ("V-4712", "V-4713"))
    confirmation = reply("261221:1100", copy, "55002")
    texts = rejections.REQUEST, rejections.REFUSAL, copy, late, confirmation
    assert [case["state"] for case in cases(*texts)] == ["accepted"]
    [case] = cases(*texts, contrl("261221:1110", confirmation, "4+12"))
    assert (case["state"], case["waits_for"]) == ("overdue", case["recipient"])


def test_only_a_rejection_that_stands_can_be_corrected():
    paid = REFUSAL, OBJECTION, at("261221:0800", PAYMENT), at("261222:0800", CANCELLATION)
    [case] = joined(INVOICE, *paid)
    assert (case.standing, case.rejection) == ("open", None)
    assert joined(INVOICE, REFUSAL, CANCELLATION)[0].rejection.row == 1
    change, feedback = (text_of(f"data-disputed/{name}.edi") for name in ("change", "feedback"))
    texts = change, contrl("261101:0800", change, "4+12"), feedback
    [case] = joined(*texts, at("261210:0800", replied(opened(feedback), "21047", "A02")))
    assert (case.standing, case.rejection) == ("closed", None)


def test_marks_on_an_answer_alone_are_stored_under_its_request():
    """docs/formats.md, Marks."""
    [of_request] = joined(REGISTRATION)
    for use_case in ("55002", "55998"):
        [case] = joined(CONFIRMATION.replace("Z13:55002", f"Z13:{use_case}"))
        assert (case.id, case.key) == (of_request.id, of_request.key)


def test_the_partners_are_those_of_the_message_and_not_of_its_envelope():
    provider = "9900000000045"
    [case] = cases(REGISTRATION.replace(f"+{NB}:500", f"+{provider}:500"))
    assert (case["sender"], case["recipient"]) == (LF, NB)


def test_each_location_is_listed():
    text = REGISTRATION.replace("RFF+Z13", "LOC+Z16+41373559241'RFF+Z13")
    [case], [first] = joined(text), joined(REGISTRATION)[0].locations
    assert telling.text_of(case, telling.LOCATION, 0) == f"{first}, 41373559241"


def test_the_history_names_a_messages_type_once():
    receipt, nomination = contrl("261201:0810", REGISTRATION, "7"), dvgw.message(*dvgw.KINDS[1][1:])
    for kind, text in (("CONTRL", receipt), ("APERAK", APERAK), ("NOMINT", nomination)):
        [case] = joined(text)
        assert telling.event_in_words(case.events[0]).count(kind) == 1


def test_a_late_contrl_for_the_original_does_not_accept_its_copy():
    report = status("21039", "STS+Z37+Z14'")
    texts = report, contrl("261209:0800", report, "4+12"), resent("261210:0800", report)
    texts += (contrl("261210:0900", report, "7"),)
    assert [case["state"] for case in cases(*texts)] == ["open"]
    assert [case["state"] for case in cases(*texts, contrl("261211:0800", texts[2], "7"))] == [
        "accepted"
    ]


def test_marks_on_a_contrl_alone_keep_their_stored_key():
    [case] = joined(contrl("261218:0800", rejections.REQUEST, "4+12"))
    assert case.key == "LF26121701\t9900000000003\t9900000000011\t\t\t"


def test_a_message_without_an_envelope_has_no_interchange_reference():
    [case] = joined(REGISTRATION[REGISTRATION.index("UNH") : REGISTRATION.index("UNZ")])
    assert (case.first.interchange, case.first.reference) == ("", "")


def test_an_objection_about_a_delivery_note_is_stored_under_that_note():
    """GPKE Teil 2: 29002 upholds the delivery note, which is an MSCONS."""
    [case] = joined(OBJECTION.replace(":29001", ":29002"))
    assert case.key == f"RE-1002\t{NB}\t{LF}\tMSCONS"


def test_a_contrl_that_rejects_the_file_rejects_each_message_whatever_it_names():
    rejection = contrl("261218:0800", TWO_REQUESTS, f"4'{SECOND_REFUSED}")
    assert [case["state"] for case in cases(TWO_REQUESTS, rejection)] == ["rejected"] * 2


def test_the_message_that_a_contrl_names_in_an_aperak_is_not_the_one_that_the_aperak_names():
    """The APERAK's one message rejects both requests, and is itself rejected."""
    second = rejections.between(APERAK, "ERC+", "UNT+").replace("1'", "2'")
    receipt = at("261217:1000", APERAK.replace("UNT+", f"{second}UNT+"))
    void = contrl("261217:1100", receipt, "7'UCM+1+APERAK:D:07B:UN:2.2+4+12")
    assert [case["state"] for case in cases(TWO_REQUESTS, receipt)] == ["rejected"] * 2
    assert [case["state"] for case in cases(TWO_REQUESTS, receipt, void)] == ["overdue"] * 2


def test_an_objection_names_its_invoice_by_all_35_characters():
    assert files(*(text.replace("RE-1002", "R" * 35) for text in (INVOICE, OBJECTION))) == "01"


def test_marks_on_a_contrl_with_swapped_partners_are_stored_under_what_it_says():
    ours, theirs = f"{LF}:500", f"{NB}:500"
    text = contrl("261218:0800", REGISTRATION, "4+12")
    [case] = joined(text.replace(f"{ours}+{theirs}+4", f"{theirs}+{ours}+4"))
    assert case.key.split("\t")[1:] == [NB, LF, "", "", ""]


def test_receipts_without_their_file_are_in_the_order_of_their_times():
    assert (
        files(*(contrl(stamp, REGISTRATION, "7") for stamp in ("261202:0800", "261201:0900")))
        == "10"
    )
