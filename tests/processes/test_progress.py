"""Turns of a case that are rare: copies, crossed messages, silence, and orders after a quote.

The states are those of "The work list" in docs/clearing.md. Dates are in December 2026.
"""

from datetime import datetime

import pytest

from edieditor.clearing import aperak
from edieditor.clearing.cases import course, telling
from tests.processes.support import LF, MSB, NB, at, cases, joined, steps, text_of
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


def seconds(time):
    return datetime.fromisoformat(f"2026-12-{time}+01:00").timestamp()


def reply(stamp, text, use_case):
    return at(stamp, replied(opened(text), use_case))


def contrl(stamp, text, verdict):
    sender, recipient, _time, reference = text.split("UNB+")[1].split("'")[0].split("+")[1:5]
    return (
        f"UNB+UNOC:3+{recipient}+{sender}+{stamp}+C{reference}'UNH+1+CONTRL:D:3:UN:2.0b'"
        f"UCI+{reference}+{sender}+{recipient}+{verdict}'UNT+3+1'UNZ+1+C{reference}'"
    )


def test_a_late_answer_to_the_rejected_request_does_not_decide_its_copy():
    request, refusal = rejections.REQUEST, rejections.REFUSAL
    copy = at("261221:0900", request.replace("V-4711", "V-9").replace("LF26121701", "COPY"))
    late = at("261221:1000", refusal.replace("V-4712", "V-4713"))
    [case] = cases(request, refusal, copy, late, now="2026-12-21T12:00")
    assert (case["state"], case["reason"], case["due"][8:16]) == ("open", None, "22T11:00")
    [case] = joined(request, refusal, copy)
    assert [telling.event_in_words(event).partition(": ")[2][:14] for event in case.events] == [
        *("", "rejected: Requ", "corrected copy")
    ]


def test_an_answer_that_a_contrl_rejects_is_still_owed():
    [case] = cases(REGISTRATION, CONFIRMATION, contrl("261201:1010", CONFIRMATION, "4+12"))
    assert (case["state"], case["waits_for"], case["reason"]) == ("overdue", NB, None)
    assert "does not count" in case["hints"][0]
    [case] = cases(REGISTRATION, CONFIRMATION, contrl("261201:1010", CONFIRMATION, "7"))
    assert (case["state"], case["waits_for"], case["hints"]) == ("accepted", None, [])


def test_a_contrl_that_rejects_an_aperak_does_not_reject_the_request():
    receipt = at("261201:0810", aperak.write(opened(REGISTRATION).analysis))
    files = REGISTRATION, receipt, contrl("261201:1100", receipt, "4+12")
    for others, state in (([], "overdue"), ([CONFIRMATION], "accepted")):
        [case] = cases(*files, *others)
        assert case["state"] == state
    assert "does not count" in cases(*files)[0]["hints"][0]


def test_the_sender_of_a_rejected_file_has_to_act():
    [case] = cases(REGISTRATION, contrl("261201:0810", REGISTRATION, "4+12"))
    assert (case["state"], case["waits_for"], bool(case["reason"])) == ("rejected", LF, True)


def test_a_positive_receipt_does_not_make_a_cancelled_invoice_accepted():
    [case] = cases(INVOICE, CANCELLATION, contrl("261205:0800", INVOICE, "7"))
    assert case["state"] == "closed"


@pytest.mark.parametrize(
    ("others", "state", "has_hint"),
    [
        ([], "open", True),
        ([INVOICE, PAYMENT], "open", False),
        ([INVOICE, at("261205:0800", REFUSAL)], "closed", False),
        ([INVOICE, at("261204:0800", PAYMENT)], "open", False),
    ],
    ids=["alone", "paid", "refused meanwhile", "paid in the same minute"],
)
def test_what_crosses_a_cancellation(others, state, has_hint):
    """GPKE Teil 2, 3.3.2 Nr. 6."""
    [case] = cases(CANCELLATION, *others)
    assert (case["state"], case["due"]) == (state, None)
    assert ["only if its invoice was paid" in hint for hint in case["hints"]] == [True] * has_hint
    if state == "open":
        reply = case["deadlines"][-1]
        assert (reply["due"], reply["source"][:26]) == (None, "without delay; GPKE Teil 2")


def test_after_a_refused_cancellation_the_answer_to_the_request_decides():
    cancellation = reply("261201:0830", REGISTRATION, "55022")
    files = REGISTRATION, cancellation, reply("261201:0900", cancellation, "55024")
    assert [case["state"] for case in cases(*files)] == ["rejected"]
    [case] = cases(*files, CONFIRMATION)
    assert (case["state"], case["waits_for"]) == ("accepted", None)


def test_a_refusal_can_be_upheld_or_the_invoice_cancelled():
    """GPKE Teil 2, 3.3.2 Nr. 3 and 5. The due date is Friday, the 18th."""
    [case] = cases(INVOICE, REFUSAL)
    assert steps(case) == {"1": "done", "2": "done", "3": "possible", "5": "possible"}
    objection = case["steps"][2]
    assert (objection["process"], objection["from"], objection["to"], objection["due"]) == (
        *("netznutzungsabrechnung", "NB", "LF", "2026-12-16T23:59:59+01:00"),
    )
    assert objection["name"] and objection["source"].startswith("GPKE Teil 2, 3.3.2")
    [case] = cases(INVOICE, REFUSAL, OBJECTION)
    assert steps(case) == {"1": "done", "2": "done", "3": "done", "4": "overdue"}


def test_deadlines_are_told_as_they_are_counted():
    """GPKE Teil 2, 2.1.2 and 3.3.2."""

    def rules(text):
        found = course.of(*joined(text), 0).milestones
        return {milestone.step.number: milestone.rule.partition(". ")[0] for milestone in found}

    of_registration, of_invoice = rules(REGISTRATION), rules(INVOICE)
    assert of_registration["1"] == "the start of the assignment − 1 working day − 1 day"
    assert of_registration["5"] == "the day of step 1 + 1 working day, 11:00"
    assert of_registration["4"] == "the day of the registration + 1 working day, 09:00"
    assert [of_invoice[number] for number in "245"] == [
        *("the due date − 4 working days", "the due date", "without delay")
    ]


def test_silence_ends_the_wait_only_after_the_deadline():
    """GPKE Teil 2, 2.1.2 Nr. 4: at 9:00 of the next working day."""
    request = text_of("request-to-end-assignment/request.edi")
    [case], due = joined(request), seconds("02T09:00")
    assert (case.state(due), case.next_due(due), telling.hints(case, due)) == ("open", due, [])
    assert (case.state(due + 1), case.next_due(due + 1)) == ("accepted", None)
    assert "counts as consent" in telling.text_of(case, telling.REASON, due + 1)
    assert telling.text_of(case, telling.DUE, due + 1) == ""
    assert steps(cases(request)[0])["4"] == "lapsed"
    assert cases(request, reply("261202:0800", request, "55012"))[0]["state"] == "rejected"


def test_an_order_continues_the_process_of_its_quote():
    """WiM Teil 1, 3.2.2 Nr. 3 and 4: 3 working days for the order, and 2 for its answer."""
    quote = text_of("offer-unanswered/offer.edi").replace("15002", "15001")
    quote = quote.replace("BGM+Z29", "BGM+310").replace("QUOTES:D:10A:UN:1.3c", "QUOTES:D:10A:UN:9")
    order = (
        f"UNB+UNOC:3+{LF}:500+{MSB}:500+261203:0800+O1'UNH+1+ORDERS:D:09B:UN:9'BGM+Z10+BE-1'"
        f"RFF+AAG:AG-1001'RFF+Z13:17001'NAD+MS+{LF}::293'NAD+MR+{MSB}::293'UNS+S'UNT+8+1'UNZ+1+O1'"
    )
    [case] = cases(quote, now="2026-12-03T12:00")
    assert (case["state"], case["due"][8:10], case["waits_for"]) == ("open", "04", LF)
    of_quote, of_order = cases(quote, order, now="2026-12-03T12:00")
    assert (of_quote["state"], of_quote["waits_for"]) == ("accepted", None)
    assert (of_order["id"], of_order["due"][8:10], of_order["waits_for"]) == ("BE-1", "07", MSB)
    assert steps(of_order) == {"2": "done", "3": "done", "4": "awaited"}


def test_a_case_as_a_row_of_the_list():
    [case], now = joined(INVOICE, REFUSAL), seconds("04T12:00")
    state, process, *others = (telling.text_of(case, column, now) for column in range(9))
    assert (state, process[:6], others[3][-12:]) == ("rejected", "31002 ", "(A70:E_0406)")
    assert others[:3] + others[4:] == [
        *("RE-1002", "50000000104", LF, "16.12.2026 23:59 CET", "01.12.2026 09:00 CET", NB)
    ]
    assert [telling.cell_of(case, column, now) for column in (telling.SENT, telling.NUMBER)] == [
        *(datetime(2026, 12, 1, 9), "RE-1002")
    ]
    assert telling.cell_of(case, telling.DUE, now) == datetime(2026, 12, 16, 23, 59, 59)
    assert telling.frequent_reasons([case, case]) == [((LF, others[3]), 2)]


@pytest.mark.parametrize(
    ("files", "state", "deadline"),
    [
        ([REGISTRATION], "overdue", "02.12.2026 11:00 CET"),
        ([REGISTRATION, CONFIRMATION], "accepted", ""),
        ([REGISTRATION, CONFIRMATION.replace("A51:E_0623", "A97:E_0999")], "open, unclear", ""),
        ([REGISTRATION.replace("Z13:55001", "Z13:55999")], "open", "unknown"),
        (
            [INVOICE.replace("31002", "31009").replace("IMD++JVR", "IMD++MSB").replace(NB, MSB)],
            "overdue",
            "14.12. / 18.12.2026 23:59 CET",
        ),
    ],
    ids=["overdue", "answered", "unclear", "not described", "two deadlines"],
)
def test_state_and_deadline_in_the_list(files, state, deadline):
    [case], now = joined(*files), seconds("23T12:00")
    assert [telling.text_of(case, c, now) for c in (telling.STATE, telling.DUE)] == [
        state,
        deadline,
    ]
    if "/" in deadline:
        assert telling.deadline_in_words(course.deadline_of_reply(case)).startswith(
            "18.12.2026 23:59 CET, but perhaps 14.12.2026 23:59 CET (WiM"
        )


def test_keys_are_those_that_stored_marks_have():
    """docs/formats.md, Marks: the request's number, both MP-IDs and type."""
    for files in ([INVOICE], [REFUSAL], [OBJECTION]):
        assert joined(*files)[0].key == f"RE-1002\t{NB}\t{LF}\tINVOIC"
    sent, aperaks = rejections.by_aperak_without_place(2, is_long=True)
    assert [len({case.key for case in joined(text)}) for text in (sent, aperaks)] == [4, 2]


@pytest.mark.parametrize(
    ("date", "due"),
    [("202612010800?+00:303", "02T11:00"), ("202612012330:203", "02T11:00"), ("X:303", None)],
)
def test_without_a_time_in_unb_the_messages_date_counts(date, due):
    text = at("0:0", REGISTRATION).replace("137:202612010800?+00:303", f"137:{date}")
    [case] = cases(text)
    assert (case["due"] and case["due"][8:16]) == due


def test_a_positive_aperak_is_about_the_transaction_or_document_that_it_names():
    sent, named = rejections.by_aperak_without_place(1, is_long=False)
    named = named.replace("BGM+313", "BGM+312").replace("ERC+Z10'\n", "")
    named = named.replace("RFF+ACW:1'\n", "")
    long = rejections.registrations(1, is_long=True)
    for text, receipt in ((long, named), (sent, named.replace("RFF+TN:V1'\n", ""))):
        assert [case["files"] for case in cases(text, receipt)] == [["0", "1"], ["0"]]


def test_a_contrl_that_accepts_the_file_may_reject_one_message():
    sent = rejections.registrations(1, is_long=False)
    partly = contrl("261217:0910", sent, "7'UCM+2+UTILMD:D:11A:UN:S2.2+4+12")
    assert [case["state"] for case in cases(sent, partly)] == ["overdue", "rejected"]


@pytest.mark.parametrize(("start", "count"), [("155:20261031", 1), ("155:20261130", 2)])
def test_an_invoice_for_another_period_is_no_copy(start, count):
    other = at("261204:0800", INVOICE.replace("RE-1002", "RE-2").replace("155:20261031", start))
    assert len(cases(INVOICE, REFUSAL, other)) == count


def test_an_open_case_says_what_is_not_known():
    [case] = cases(REGISTRATION.replace("Z13:55001", "Z13:55999"))
    assert case["hints"] == ["The process of this use case is not known. An answer may be owed."]
    assert cases(REGISTRATION)[0]["hints"] == []
