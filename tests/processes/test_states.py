"""Where a case stands. Dates are in December 2026, and each is counted by hand from its source."""

import json

import pytest

from edieditor import partners
from edieditor.partners import Partner
from tests.processes.support import LF, MSB, NB, OLD_LF, at, cases, joined, path_of, steps, text_of
from tests.support.replies import replied
from tests.support.samples import opened

LATE = "2026-12-23T12:00"
INVOICE, REFUSAL, CANCELLATION = (
    text_of(f"cancelled-after-refusal/{name}.edi")
    for name in ("invoice", "refusal", "cancellation")
)
PAYMENT = (
    REFUSAL.replace("BGM+239", "BGM+481").replace("33003", "33001").replace("AJT+A70+E_0406'", "")
)
OBJECTION = text_of("objection-alone/objection.edi").replace("RE-1018", "RE-1002")
REGISTRATION, CONFIRMATION = (
    text_of(f"answer-rejected-by-aperak/{name}.edi") for name in ("registration", "confirmation")
)


@pytest.mark.parametrize(
    ("folder", "now", "state", "due", "waits_for"),
    [
        ("invoice-deadline", "2026-12-14T23:00", "open", "14T23:59", LF),  # GPKE 3.3.2 Nr. 2
        ("invoice-deadline", "2026-12-16T12:00", "overdue", "14T23:59", LF),
        ("interim-message", "2026-12-02T12:00", "overdue", "02T11:00", NB),  # 2.1.2 Nr. 2, 5, 6
        ("cancelled-after-refusal", LATE, "closed", None, None),  # 3.3.2 Nr. 6
        ("billing-data-unanswered", "2026-12-03T23:00", "open", "03T23:59", LF),  # 3.1.1.2 Nr. 2
        ("billing-data-unanswered", LATE, "closed", "03T23:59", None),
        ("ended-without-answer", LATE, "closed", "02T05:00", None),  # 2.5.2.2 Nr. 3
        ("request-to-end-assignment", "2026-12-02T08:00", "open", "02T09:00", OLD_LF),  # 2.1.2
        ("request-to-end-assignment", "2026-12-02T10:00", "accepted", "02T09:00", None),
        ("default-supply-past", "2026-12-02T10:00", "open", "02T15:00", LF),  # 2.3.2.2 Nr. 2
        ("offer-unanswered", LATE, "overdue", "11T23:59", LF),  # WiM 3.6.3.4.2 Nr. 2
        ("answer-rejected-by-aperak", "2026-12-02T12:00", "overdue", "02T11:00", NB),
        ("answer-a99", LATE, "rejected", "08T23:59", NB),  # EBD E_0218, step 110
        ("data-disputed", LATE, "open", None, NB),  # EBD E_0408, step 10
    ],
)
def test_a_folder_is_one_case(cli, folder, now, state, due, waits_for):
    [case] = json.loads(cli("cases", path_of(folder), "--json", "--now", now)[1])["cases"]
    found = case["state"], case["due"] and case["due"][8:16], case["waits_for"], case["unclear"]
    assert found == (state, due, waits_for, False)
    assert len(case["files"]) == len(list(path_of(folder).iterdir()))


def test_name_and_direction_agree():
    ended = map(
        text_of, (f"ended-without-answer/{n}.edi" for n in ("end-of-assignment", "announcement"))
    )
    alone = text_of("answer-alone/confirmation.edi"), OBJECTION
    found = [(c["use_case"], c["sender"], c["recipient"]) for c in (*cases(*ended), *cases(*alone))]
    assert found == [("55007", NB, LF), ("55002", NB, LF), ("29001", NB, LF)]


def test_a_special_invoice_cancels_nothing():
    texts = [path.read_text("latin-1") for path in sorted(path_of("special-invoice").iterdir())]
    found = [(case["id"], case["state"]) for case in cases(*texts)]
    assert found == [("RE-1004", "overdue"), ("SR-1004", "accepted")]


def test_disputed_data_wait_for_their_processing_status():
    texts = text_of("data-disputed/change.edi"), text_of("data-disputed/feedback.edi")
    [case] = cases(*texts)
    assert ("A02" in case["reason"], steps(case)) == (
        True,
        {"1": "done", "2": "done", "3": "awaited"},
    )
    [case] = cases(*texts, replied(opened(texts[1]), "21047", "A02").source.text())
    assert (case["state"], "A02:E_0626" in case["reason"]) == ("closed", True)


def test_in_gas_too_an_existing_assignment_only_informs():
    texts = (text_of(f"interim-message/{n}.edi") for n in ("registration", "existing-assignment"))
    gas = [
        t.replace("Z13:55", "Z13:44").replace(":500", ":502").replace("S2.2", "G1.1") for t in texts
    ]
    [case] = cases(*gas)
    assert (case["state"], case["due"][:10]) == ("overdue", "2026-12-07")


def test_default_supply_in_the_future_is_answered_on_the_same_day():
    text = text_of("default-supply-past/announcement.edi").replace("92:20261125", "92:20261201")
    assert cases(text)[0]["due"] == "2026-12-01T15:00:00+01:00"


@pytest.mark.parametrize(
    ("change", "hint"),
    [(("A51:E_0623", "A97:E_0999"), "not understood"), (("Z13:55002", "Z13:55005"), "not foresee")],
)
def test_an_answer_that_is_not_understood_leaves_its_case_open(change, hint):
    [case] = cases(REGISTRATION, CONFIRMATION.replace(*change))
    assert (case["state"], case["unclear"], case["waits_for"]) == ("open", True, LF)
    assert hint in case["hints"][0]


def test_a_use_case_that_is_not_described_does_not_look_done():
    [case] = cases(REGISTRATION.replace("Z13:55001", "Z13:55999"))
    assert (case["state"], case["due"], case["steps"]) == ("open", None, [])


def test_a_confirmation_that_is_sent_again_counts():
    rejected = text_of("answer-rejected-by-aperak/aperak.edi")
    again = at("261201:1100", CONFIRMATION.replace("BE-1002", "BE-2").replace("D8CB459FE", "D2"))
    [case] = cases(REGISTRATION, CONFIRMATION, rejected, again)
    assert (case["state"], case["hints"]) == ("accepted", [])


@pytest.mark.parametrize(
    ("stamp", "state"), [("261202:0759", "rejected"), ("261202:0801", "accepted")]
)
def test_the_old_suppliers_refusal_counts_only_in_time(stamp, state):
    request = text_of("request-to-end-assignment/request.edi")
    [case] = cases(request, at(stamp, replied(opened(request), "55012")))
    assert (case["state"], bool(case["hints"])) == (state, state == "accepted")


def test_the_way_of_an_invoice_that_is_upheld():
    """GPKE 3.3.2 Nr. 2 to 4. The due date is Friday, the 18th."""
    paid = at("261210:0800", replied(opened(OBJECTION), "33001"))
    files, found = [INVOICE, REFUSAL, OBJECTION, paid], []
    for count in range(1, 5):
        [case] = cases(*files[:count], now="2026-12-11T12:00")
        found.append((case["state"], case["due"][8:10], case["waits_for"]))
    assert found == [
        ("open", "14", LF),
        ("rejected", "16", NB),
        ("open", "18", LF),
        ("accepted", "18", None),
    ]
    assert steps(case) == dict.fromkeys("1234", "done")
    for some in ((OBJECTION, paid), (paid, OBJECTION), (paid, OBJECTION, INVOICE)):
        assert [case["state"] for case in cases(*some)] == ["accepted"]
    [case] = cases(INVOICE, OBJECTION)
    assert (case["state"], case["due"][8:10]) == ("overdue", "18")


@pytest.mark.parametrize(
    ("others", "state"),
    [
        ([INVOICE], "closed"),
        ([INVOICE, PAYMENT], "open"),
        ([INVOICE, at("261205:0800", PAYMENT)], "open"),
        ([], "open"),
    ],
    ids=["unanswered", "paid", "paid meanwhile", "not at hand"],
)
def test_a_cancellation_is_answered_only_if_its_invoice_was_paid(others, state):
    """EBD E_0459, steps 70 and 80."""
    [case] = cases(*others, CANCELLATION)
    assert (case["state"], case["waits_for"]) == (state, LF if state == "open" else None)
    if state == "open":
        confirmed = at("261207:0800", replied(opened(CANCELLATION), "33001"))
        assert [c["state"] for c in cases(*others, CANCELLATION, confirmed)] == ["closed"]


@pytest.mark.parametrize(
    ("role", "due", "earliest"), [("LF", "18", None), ("NB", "14", None), ("", "18", "14")]
)
def test_a_meter_operators_invoice_depends_on_its_recipient(role, due, earliest):
    """WiM Teil 1, 3.6.3.8.2 Nr. 2 and 6.2 Nr. 2."""
    if role:
        partners.save({LF: Partner(roles=frozenset({role}))})
    text = INVOICE.replace("31002", "31009").replace("IMD++JVR", "IMD++MSB").replace(NB, MSB)
    reply = cases(text)[0]["deadlines"][-1]
    assert (reply["due"][8:10], reply["earliest"] and reply["earliest"][8:10]) == (due, earliest)


def test_a_gas_invoice_has_only_its_due_date():
    reply = cases(INVOICE.replace(":500", ":502"))[0]["deadlines"][-1]
    assert (reply["due"][8:10], reply["source"][:22]) == ("18", "the invoice's due date")


def test_a_key_stays_when_the_request_turns_up():
    for request, answer in ((REGISTRATION, CONFIRMATION), (INVOICE, REFUSAL), (INVOICE, OBJECTION)):
        keys = {
            case.key
            for texts in ([request], [answer], [answer, request])
            for case in joined(*texts)
        }
        assert len(keys) == 1
    assert joined(INVOICE)[0].key != joined(CANCELLATION)[0].key
