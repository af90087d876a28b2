"""Cases that go on after their answer, or whose files do not tell all.

The states are those of "The work list" in docs/clearing.md. 1 December 2026 is a Tuesday.
"""

import pytest

from edieditor import partners
from edieditor.clearing.cases import course, telling
from edieditor.partners import Partner
from tests.processes.support import LF, MSB, NB, at, cases, joined, steps, text_of
from tests.processes.test_progress import contrl, reply, seconds
from tests.processes.test_states import (
    CANCELLATION,
    CONFIRMATION,
    INVOICE,
    OBJECTION,
    REFUSAL,
    REGISTRATION,
)
from tests.support import rejections


def message(kind, sender, recipient, stamp, head, body=""):
    """In a version without a guide. Its interchange reference is made of its time."""
    reference = stamp.replace(":", "")
    return (
        f"UNB+UNOC:3+{sender}:500+{recipient}:500+{stamp}+{reference}'UNH+1+{kind}:D:09B:UN:9'"
        f"{head}NAD+MS+{sender}::293'NAD+MR+{recipient}::293'{body}UNT+9+1'UNZ+1+{reference}'"
    )


def order(use_case, recipient=NB, dates=""):
    return message(
        "ORDERS", LF, recipient, "261201:0800", f"BGM+Z10+BE-1'{dates}RFF+Z13:{use_case}'"
    )


def status(use_case, segments):
    body = f"CNI+1'{segments}RFF+Z13:{use_case}'"
    return message("IFTSTA", NB, LF, "261208:0800", "BGM+Z09+ST-1'", body)


def standing(*texts, now="2026-12-02T08:00"):
    [case] = cases(*texts, now=now)
    return case["state"], case["waits_for"]


def test_a_case_as_the_command_line_documents_it():
    """docs/command-line.md."""
    [case] = cases(rejections.REQUEST, rejections.REFUSAL)
    assert {key: case[key] for key in ("use_case", "process", "sender", "recipient")} == {
        "use_case": "55001",
        "process": "Anmeldung verb. MaLo",
        "sender": "9900000000003",
        "recipient": "9900000000011",
    }
    assert case["locations"] == ["51238696781"]
    assert [(d["answer"], d["due"][8:16], d["earliest"]) for d in case["deadlines"]] == [
        ("CONTRL", "17T10:15", None),
        ("APERAK", "17T10:45", None),
        ("reply", "18T11:00", None),
    ]


def test_the_diagram_has_the_process_and_the_file_of_each_step():
    found = course.of(*joined(REGISTRATION, CONFIRMATION), 0)
    assert (found.process.key, found.alternatives) == ("lieferbeginn", ())
    assert {m.step.number: m.event.row for m in found.milestones if m.event} == {"1": 0, "5": 1}


def test_the_roles_tell_which_process_an_order_belongs_to():
    """WiM Teil 2, 2.6.4: the LF, the NB and an MSB all ask for values with 17004."""

    def processes():
        found = course.of(*joined(order("17004", MSB)), 0)
        return sorted(process.key for process in (found.process, *found.alternatives))

    assert {"wertanforderung-lf", "wertanforderung-nb"} < set(processes())
    partners.save({LF: Partner(roles=frozenset({"LF"})), MSB: Partner(roles=frozenset({"MSB"}))})
    assert processes() == ["wertanforderung-lf"]


def test_values_that_are_not_refused_in_time_are_still_to_come():
    partners.save({LF: Partner(roles=frozenset({"LF"})), MSB: Partner(roles=frozenset({"MSB"}))})
    [case] = cases(order("17004", MSB))
    assert (case["state"], case["waits_for"]) == ("open", MSB)
    assert case["hints"] == ["No rejection came in time. The values are still to come."]


@pytest.mark.parametrize(
    ("use_case", "state", "waits_for"), [("23004", "open", MSB), ("23003", "rejected", LF)]
)
def test_who_confirms_a_fault_owes_its_result(use_case, state, waits_for):
    """WiM Teil 2, 1.2 Nr. 2 and 7."""
    report = message("INSRPT", LF, MSB, "261201:0800", "BGM+4+D1'", "DOC+21+S1'RFF+Z13:23001'")
    body = f"DOC+22+A1'RFF+Z13:{use_case}'RFF+AAV:S1'"
    answer = message("INSRPT", MSB, LF, "261201:1000", "BGM+4+D2'", body)
    answer = answer.replace("09B:UN:9", "10A:UN:1.1a")
    assert standing(report, answer) == (state, waits_for)


def test_a_result_that_names_no_order_is_a_case_of_its_own():
    failed = status("21039", "STS+Z37+Z13+A01:E_0472'")
    assert [(c["use_case"], c["state"]) for c in cases(order("17115"), failed)] == [
        ("17115", "overdue"),
        ("21039", "rejected"),
    ]


@pytest.mark.parametrize(
    ("code", "state", "is_unclear"),
    [("Z14", "accepted", False), ("Z13", "rejected", False), ("Z99", "open", True)],
)
def test_without_an_answer_code_the_status_decides(code, state, is_unclear):
    """Z14 is "erfolgreich" and Z13 "gescheitert"."""
    result = status("21039", f"STS+Z37+{code}'RFF+AGI:BE-1'")
    [case] = cases(order("17115"), result)
    assert (case["state"], case["unclear"]) == (state, is_unclear)


def test_transactions_that_are_only_counted_have_keys_of_their_own():
    """Or a note on one would stand at both."""
    two = status("21029", "RFF+Z13:21029'CNI+2'")
    assert len({case.key for case in joined(two)}) == 2


def test_a_deadline_names_the_date_from_which_it_counts():
    """GPKE Teil 2, 3.5.1.2 Nr. 1 and 2.5.1.2 Nr. 1."""

    def rule(text):
        return course.of(*joined(text), 0).milestones[0].rule.partition(". ")[0]

    assert rule(order("17115")) == (
        "the earliest day − 6 working days or the day of execution − 12 working days"
    )
    assert rule(REGISTRATION.replace("Z13:55001", "Z13:55004")).startswith("the end of the assign")
    assert rule(REGISTRATION.replace("Z13:55001", "Z13:55042")).startswith("the planned start − 15")


def test_default_supply_from_today_is_not_in_the_future():
    """GPKE Teil 2, 2.3.2.2 Nr. 2. 23:00 UTC of 30 November is the day of the announcement."""
    text = text_of("default-supply-past/announcement.edi").replace("92:20261125", "92:20261130")
    assert cases(text)[0]["due"] == "2026-12-02T15:00:00+01:00"


def test_a_steps_deadline_is_unknown_under_the_rules_before_june_2025():
    for stamp, is_known in (("250605:2159", False), ("250605:2200", True)):
        [case] = cases(at(stamp, REGISTRATION))
        assert bool(case["due"]) == is_known


def test_a_late_answer_to_the_original_does_not_hide_the_answer_to_its_copy():
    request, refusal = rejections.REQUEST, rejections.REFUSAL
    copy = at("261221:0900", request.replace("V-4711", "V-9").replace("LF26121701", "COPY"))
    late = at("261221:1000", refusal.replace("V-4712", "V-4713"))
    confirmed = reply("261221:1100", copy, "55002")
    assert standing(request, refusal, copy, late, confirmed) == ("accepted", None)


def test_the_history_is_in_the_order_of_the_messages_and_not_of_the_files():
    receipt = contrl("261201:1000", REGISTRATION, "7")
    answer, cancellation = (
        at("261201:1000", CONFIRMATION),
        reply("261201:1000", REGISTRATION, "55022"),
    )
    [case] = joined(cancellation, answer, receipt, REGISTRATION)
    assert [event.row for event in case.events] == [3, 2, 1, 0]
    [case] = joined(at("261219:0900", rejections.REFUSAL), rejections.REFUSAL)
    assert [event.row for event in case.events] == [1, 0]


def test_an_answer_whose_clock_is_behind_goes_to_the_first_request_with_its_number():
    again = at("261220:0900", rejections.REQUEST.replace("LF26121701", "X").replace("96781", "9"))
    found = cases(rejections.REQUEST, again, at("261216:0900", rejections.REFUSAL))
    assert found[0]["files"][:2] == ["0", "2"]


def test_a_request_is_not_answered_by_its_own_file():
    both = rejections.REQUEST + rejections.REFUSAL
    assert [case["state"] for case in cases(both)] == ["overdue", "rejected"]


def test_a_stored_mark_finds_a_contrl_or_an_answer_whose_file_is_elsewhere():
    """docs/formats.md, Marks."""
    [case] = joined(contrl("261217:0910", rejections.REQUEST, "4+12"))
    assert case.key == "LF26121701\t9900000000003\t9900000000011\t\t\t"
    [case] = joined(status("21039", "STS+Z37+Z14'RFF+ACW:BE-1'"))
    assert case.key == f"BE-1\t{LF}\t{NB}\tORDERS"


def test_a_rejection_of_the_whole_file_is_one_entry_in_each_case():
    sent = rejections.registrations(1, is_long=False)
    refused = contrl("261217:0910", sent, "4'UCM+2+UTILMD:D:11A:UN:S2.2+4+12")
    assert [case["state"] for case in cases(sent, refused)] == ["rejected", "rejected"]


def test_only_an_invoice_that_was_refused_and_cancelled_is_replaced_by_the_next():
    """GPKE Teil 2, 3.3.2 Nr. 5."""
    new = at("261210:0800", INVOICE.replace("RE-1002", "RE-2"))
    assert len(cases(INVOICE, REFUSAL, CANCELLATION, new)) == 1
    assert len(cases(INVOICE, CANCELLATION, new)) == 2
    paid = reply("261209:0800", OBJECTION, "33001")
    assert len(cases(INVOICE, REFUSAL, OBJECTION, paid, new)) == 2


def test_a_gas_invoice_shows_its_due_date_at_the_step_that_is_awaited():
    [case] = cases(INVOICE.replace(":500", ":502"), now="2026-12-02T08:00")
    dated = [(s["status"], s["due"][8:10]) for s in case["steps"] if "due date" in s["source"]]
    assert dated == [("awaited", "18")]


def test_a_case_shows_no_deadline_once_silence_has_decided_it():
    [case] = joined(text_of("request-to-end-assignment/request.edi"))
    assert telling.cell_of(case, telling.DUE, seconds("03T12:00")) == ""
    assert telling.cell_of(case, telling.STATE, seconds("03T12:00")) == "accepted"
    assert steps(cases(REGISTRATION, CONFIRMATION)[0]) == {"1": "done", "5": "done"}


def test_the_history_says_where_the_partners_are_swapped():
    right = contrl("261201:0810", REGISTRATION, "7")
    swapped = right.replace(f"+{LF}:500+{NB}:500+7", f"+{NB}:500+{LF}:500+7")
    told = [telling.event_in_words(joined(REGISTRATION, c)[0].events[1]) for c in (right, swapped)]
    assert ["partners swapped" in text for text in told] == [False, True]
    assert told[0].count("CONTRL") == 1


def test_an_answer_goes_by_all_35_characters_of_a_number():
    one, other = "V" * 34 + "1", "V" * 34 + "2"
    request = rejections.REQUEST.replace("V-4711", one)
    found = [cases(request, rejections.REFUSAL.replace("V-4711", n)) for n in (one, other)]
    assert list(map(len, found)) == [1, 2]
