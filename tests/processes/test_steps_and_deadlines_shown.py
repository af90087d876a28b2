"""What a case shows of its steps and deadlines (docs/processes.md). Dates are in December 2026."""

import re

import pytest

from edieditor import partners
from edieditor.clearing.cases import course, telling
from edieditor.meaning.processes import description
from edieditor.partners import Partner
from tests.processes.support import LF, MSB, NB, at, cases, joined, steps, text_of
from tests.processes.test_further_steps import message, order, status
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
from tests.processes.test_which_case_a_message_joins import UNNAMED
from tests.support import rejections

NOT_DESCRIBED = REGISTRATION.replace("Z13:55001", "Z13:55999")
OF_MSB = INVOICE.replace("31002", "31009").replace("IMD++JVR", "IMD++MSB").replace(NB, MSB)
SHEET = message("PARTIN", LF, NB, "261201:0800", "BGM+10+P1'RFF+Z13:37000'")
FAILED = status("21039", "STS+Z37+Z13+A01:E_0472'")


def in_gas(text):
    return text.replace("Z13:55", "Z13:44").replace(":500", ":502").replace("S2.2", "G1.1")


REPLIES = {
    "answered in the end": ([REGISTRATION, CONFIRMATION], "02.12.2026 11:00 CET (GPKE Teil 2"),
    "the objection to a refusal": ([INVOICE, REFUSAL], "16.12.2026 23:59 CET (GPKE Teil 2"),
    "a cancellation": ([INVOICE, PAYMENT, CANCELLATION], "no day (without delay; GPKE Teil 2"),
}


@pytest.mark.parametrize(("texts", "words"), REPLIES.values(), ids=REPLIES)
def test_the_deadline_of_the_reply(texts, words):
    assert telling.deadline_in_words(course.deadline_of_reply(*joined(*texts))).startswith(words)


@pytest.mark.parametrize(
    "text",
    [NOT_DESCRIBED, in_gas(order("17103")), at("250101:0800", REGISTRATION)],
    ids=["no process", "no ruling", "before 6 June 2025"],
)
def test_a_deadline_that_is_not_known_says_so(text):
    assert telling.deadline_in_words(course.deadline_of_reply(*joined(text))) == "unknown"


@pytest.mark.parametrize("use_case", ["37000", "37999"])
def test_what_is_owed_no_reply_is_closed_and_has_no_deadline_for_one(use_case):
    [case] = cases(SHEET.replace("37000", use_case))
    assert (case["state"], case["waits_for"], case["unclear"]) == ("closed", None, False)
    assert [deadline["answer"] for deadline in case["deadlines"]] == ["CONTRL", "APERAK"]


def test_a_receipt_alone_is_accepted_and_clear():
    [case] = cases(contrl("261201:0810", REGISTRATION, "7"))
    assert (case["state"], case["waits_for"], case["unclear"]) == ("accepted", None, False)


def test_a_deadline_that_makotest_cites_says_so():
    [case] = cases(in_gas(REGISTRATION))
    assert "(makotest)" in case["deadlines"][-1]["source"]


def test_every_deadline_is_told_in_words():
    every = {step for found in description.by_use_case().values() for step in found}
    told = [course.rules_in_words(step, step.due) for step in every]
    assert [text for text in told if "DTM" in text.partition(". ")[0]] == []


def test_the_process_shown_is_the_one_whose_deadline_counts():
    [case] = cases(OF_MSB)
    assert [step["due"] for step in case["steps"] if step["status"] == "overdue"] == [case["due"]]


def test_the_recipients_role_leaves_one_deadline():
    assert cases(OF_MSB)[0]["deadlines"][-1]["earliest"]
    partners.save({LF: Partner(roles=frozenset({"LF"}))})
    assert cases(OF_MSB)[0]["deadlines"][-1]["earliest"] is None


@pytest.mark.parametrize(
    "text", [text_of("default-supply-past/announcement.edi"), FAILED], ids=["55013", "21039"]
)
def test_one_message_is_one_step(text):
    assert list(steps(*cases(text)).values()).count("done") == 1


def test_a_cancellation_stays_in_the_process_of_its_invoice():
    for texts in ([REFUSAL], [PAYMENT]):
        found = course.of(*joined(INVOICE, *texts, CANCELLATION), 0)
        assert (found.process.key, found.alternatives) == ("netznutzungsabrechnung", ())


def test_an_answer_of_another_process_is_no_step_of_this_one():
    [case] = cases(REGISTRATION, CONFIRMATION.replace("Z13:55002", "Z13:55005"))
    assert (case["steps"][0]["process"], steps(case)) == ("lieferbeginn", {"1": "done"})


@pytest.mark.parametrize(
    "texts",
    [(NOT_DESCRIBED, CONFIRMATION), (REGISTRATION, CONFIRMATION.replace(":55002", ":55998"))],
    ids=["request", "answer"],
)
def test_an_answer_is_not_called_unforeseen_where_a_use_case_is_not_described(texts):
    [case] = cases(*texts)
    assert not any("foresee" in hint for hint in case["hints"])


def test_a_report_of_failure_has_its_reason_and_is_the_recipients_turn():
    for text in (FAILED, status("21040", "STS+Z37+Z13+A01:E_0472'")):
        [case] = cases(text)
        assert (case["state"], case["waits_for"]) == ("rejected", LF)
        assert "A01:E_0472" in case["reason"]


def test_after_a_refused_cancellation_the_reason_is_that_of_the_requests_answer():
    cancellation = reply("261201:0830", REGISTRATION, "55022")
    refusal = reply("261201:1000", REGISTRATION, "55003")
    [case] = cases(REGISTRATION, cancellation, reply("261201:0900", cancellation, "55024"), refusal)
    assert case["reason"] == cases(refusal)[0]["reason"] is not None


def test_the_messages_date_counts_wherever_it_stands():
    text = at("0:0", REGISTRATION).replace("DTM+137", "DTM+157:202612100800?+00:303'DTM+137")
    assert cases(text)[0]["due"][8:16] == "02T11:00"


def test_a_requests_lead_time_counts_from_its_start():
    """GPKE Teil 2, 2.1.2 Nr. 1. The supply begins on Friday, 1 January 2027.

    The 31st is no working day, so the last one is the 30th, and the day before it the 29th.
    """
    [case] = cases(rejections.REQUEST.replace("DTM+92", "DTM+265:202712312300?+00:303'DTM+92"))
    assert case["steps"][0]["due"] == "2026-12-29T23:59:59+01:00"


def test_a_payment_that_crosses_the_cancellation_is_the_invoices_answer():
    """GPKE Teil 2, 3.3.2 Nr. 2, 5 and 6."""
    [case] = cases(INVOICE, CANCELLATION, at("261210:0800", PAYMENT))
    assert steps(case) == {"1": "done", "2": "done", "5": "done", "6": "awaited"}


def test_an_objection_without_its_refusal_is_not_called_unforeseen():
    [case] = cases(INVOICE, PAYMENT, OBJECTION)
    assert not case["unclear"]


def test_where_roles_decide_whether_an_answer_is_owed_the_case_says_so():
    """21029 asks the MSB, and only informs the LF and the NB."""
    [case] = cases(status("21029", ""))
    assert ["depends on roles" in hint for hint in case["hints"]] == [True]


def test_only_the_order_of_a_quote_continues_its_process():
    head = "BGM+310+AG-1'RFF+Z13:15005'"
    quote = message("QUOTES", MSB, LF, "261130:0800", head)
    alone, named = order("17011", MSB), order("17011", MSB, "RFF+AAG:AG-1'").replace("Z10", "Z93")
    assert course.of(joined(quote, named)[1], 0).process.key == "technik-angebot"
    found = course.of(*joined(alone), 0)
    assert "technik-angebot" not in [one.key for one in (found.process, *found.alternatives)]


def test_no_status_report_follows_a_rejected_order():
    body = "BGM+Z10+AW-1'RFF+ON:BE-1'RFF+Z13:19121'AJT+A01+E_0523'"
    [case] = cases(order("17120"), message("ORDRSP", NB, LF, "261202:0800", body))
    assert (case["state"], set(steps(case).values())) == ("rejected", {"done"})


def test_an_unknown_code_leaves_the_case_unclear_whatever_else_is_said():
    result = status("21039", "STS+Z37+Z14+A97:E_0999'RFF+AGI:BE-1'")
    unknown = UNNAMED.replace(":55002", ":55998").replace("A51:E_0623", "A97:E_0999")
    for texts in ([order("17115"), result], [unknown]):
        assert [case["unclear"] for case in cases(*texts)] == [True]


def test_the_result_of_a_fault_report_needs_no_code():
    """WiM Teil 2, 1.2 Nr. 7."""
    report = message("INSRPT", LF, MSB, "261201:0800", "BGM+4+D1'", "DOC+21+S1'RFF+Z13:23001'")
    body = "DOC+293+A1'RFF+Z13:23008'RFF+AAV:S1'"
    result = message("INSRPT", MSB, LF, "261203:0800", "BGM+4+D2'", body)
    result = result.replace("09B:UN:9", "10A:UN:1.1a")
    [case] = cases(report, result)
    assert (case["unclear"], case["waits_for"]) == (False, None)
    assert not joined(report, result)[0].events[1].record.doubt


def test_a_cancelled_registration_stays_in_its_process():
    found = course.of(*joined(REGISTRATION, reply("261201:0830", REGISTRATION, "55022")), 0)
    assert found.alternatives == ()


def test_the_cancellation_of_any_invoice_stays_in_that_invoices_process():
    cancellation = re.sub(r"IMD\+[^']*'", "", CANCELLATION)
    found = course.of(*joined(INVOICE, PAYMENT, cancellation), 0)
    assert (found.process.key, found.alternatives) == ("netznutzungsabrechnung", ())


def test_the_refusal_of_a_request_for_values_is_the_step_after_that_request():
    """WiM Teil 2, 2.6.3 and 2.6.4: Nr. 2 refuses Nr. 1, and Nr. 5 only the forwarded Nr. 4."""
    body = "BGM+7+AW-1'RFF+ON:BE-1'RFF+Z13:19007'AJT+Z15+S_0075'"
    [case] = cases(order("17004", MSB), message("ORDRSP", MSB, LF, "261202:0800", body))
    assert (case["state"], steps(case)) == ("rejected", {"1": "done", "2": "done"})


@pytest.mark.parametrize("refusal", [[], [REFUSAL.replace("33003", "33002")]])
def test_an_objection_does_not_move_an_invoice_into_another_process(refusal):
    """No step after an invoice 31005 is a COMDIS (Anwendungsübersicht 3.1, Mehr-/Mindermengen)."""
    [case] = cases(INVOICE.replace("31002", "31005"), *refusal, OBJECTION)
    assert {step["process"] for step in case["steps"]} == {"mehrmindermengen"}
    assert (case["state"], case["unclear"], case["due"]) == ("open", True, None)
    assert "does not foresee" in case["hints"][0]


QUOTE = message("QUOTES", MSB, LF, "261130:0800", "BGM+310+AG-1'RFF+Z13:15001'")
ORDER = order("17001", MSB, "RFF+AAG:AG-1'")


def test_the_answer_to_an_order_after_a_quote_counts():
    """WiM Teil 1, 3.2.2 Nr. 2 to 4."""
    body = "BGM+7+AW-1'RFF+ON:BE-1'RFF+Z13:19002'AJT+A01+E_0247'"
    _of_quote, case = cases(QUOTE, ORDER, message("ORDRSP", MSB, LF, "261202:0800", body))
    assert (case["state"], steps(case)) == ("rejected", dict.fromkeys("234", "done"))


def test_an_order_that_does_not_tell_its_sector_has_that_of_its_quote():
    _of_quote, case = joined(QUOTE, ORDER.replace(":500", ":14").replace("::293", "::9"))
    found = course.of(case, 0)
    assert (found.process.key, found.alternatives) == ("geraeteuebernahme", ())


def test_in_gas_a_status_report_is_an_answer_where_in_electricity_it_only_informs():
    """Anwendungsübersicht 3.1, 21011."""
    text = status("21011", "")
    assert [cases(one)[0]["unclear"] for one in (text, in_gas(text).replace("::293", "::332"))] == [
        False,
        True,
    ]


def test_without_any_time_it_is_not_known_which_rules_hold():
    text = at("0:0", rejections.REQUEST).replace("DTM+137:2026", "DTM+137:X")
    assert {step["due"] for step in cases(text)[0]["steps"]} == {None}


def test_of_two_dates_of_one_kind_the_first_counts():
    text = rejections.REQUEST.replace("STS+7", "DTM+92:202712312300?+00:303'STS+7")
    assert cases(text)[0]["steps"][0]["due"][:10] == "2026-12-29"


def test_a_late_receipt_does_not_accept_what_was_ended_without_an_answer():
    """GPKE Teil 2, 2.5.2.2 Nr. 3."""
    texts = [
        text_of(f"ended-without-answer/{n}.edi") for n in ("announcement", "end-of-assignment")
    ]
    assert cases(*texts, contrl("261210:0800", texts[0], "7"))[0]["state"] == "closed"


def test_an_objection_to_data_that_are_not_at_hand_has_no_deadline_of_theirs():
    text = text_of("data-disputed/feedback.edi")
    [case] = cases(re.sub(r"Z13:\d+", "Z13:55998", text))
    assert (case["state"], case["due"], case["unclear"]) == ("open", None, False)


def test_the_list_has_the_whole_reason_and_its_hints():
    rejection = contrl("261201:0810", REGISTRATION, "4+12")
    [case] = joined(REGISTRATION, rejection.replace(f"{LF}:500+{NB}:500+4", f"{NB}:500+{LF}:500+4"))
    [hint] = telling.hints(case, 0)
    assert telling.text_of(case, telling.REASON, 0) == f"{case.reason} · {hint}"
    assert telling.event_in_words(case.events[1]).endswith(hint)


def test_a_rejection_that_is_not_foreseen_still_rejects():
    [case] = cases(rejections.REQUEST, rejections.REFUSAL.replace("Z13:55003", "Z13:55006"))
    assert (case["state"], case["unclear"]) == ("rejected", False)


def test_a_report_of_success_that_is_owed_an_answer_awaits_it():
    """WiM Teil 1, 2.3.2 Nr. 7 and 8."""
    [case] = cases(status("21010", "STS+Z10+Z30'"))
    assert (case["state"], case["waits_for"]) == ("overdue", LF)


def test_a_report_that_names_no_order_only_informs():
    """GPKE Teil 2: 21039 answers the order to disconnect in Nr. 5, and informs in Nr. 6."""
    assert steps(*cases(FAILED)) == {"6": "done"}


def test_a_quote_that_is_owed_no_order_has_no_case_of_its_own():
    request = message("REQOTE", LF, MSB, "261127:0800", "BGM+311+AN-1'RFF+Z13:35005'")
    quote = QUOTE.replace("RFF+Z13:15001", "RFF+AAV:AN-1'RFF+Z13:15005")
    assert [case["files"] for case in cases(request, quote)] == [["0", "1"]]


def test_an_answer_that_is_not_understood_is_not_called_a_copy():
    [case] = joined(REGISTRATION, CONFIRMATION.replace("A51:E_0623", "A97:E_0999"))
    assert "copy" not in telling.event_in_words(case.events[1])


def test_a_case_has_its_invoices_period_and_says_whose_words_its_reason_is():
    [case] = joined(INVOICE, REFUSAL)
    invoice, refusal = (event.record for event in case.events)
    assert (invoice.period, invoice.period_end) == ("202610312300+00", "202611302300+00")
    assert (invoice.reason_note, "summary" in refusal.reason_note) == ("", True)
