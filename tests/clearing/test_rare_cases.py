"""Messages that are seldom seen. What is expected is in docs/clearing.md, unless a test says."""

import errno
import os
import subprocess
import sys
from datetime import UTC, datetime

import pytest

from edieditor.clearing import contrl, diff, earlier_copies, folder_files, report, resending
from edieditor.clearing.cases import telling
from edieditor.clearing.work_list import mail_draft
from edieditor.crafting import substitutes
from edieditor.crafting.anonymising import Run
from edieditor.errors import EdiEditorError
from edieditor.meaning import answers as reading
from tests.clearing.test_finding_files_again import ASKED, files_with_the_request
from tests.clearing.test_written_answers import LIST, verdicts
from tests.processes.support import LF, MSB, NB, at, cases, joined, steps, text_of
from tests.support import answers
from tests.support.market import numbered_location
from tests.support.rejections import REQUEST, between, registrations
from tests.support.replies import replied
from tests.support.samples import ORDERS, changed, opened, recounted
from tests.work_list.files import read, written

GAS_NB, GAS_MSB = "9800000000006", "9800000000014"


def message(kind, sender, recipient, *body, stamp="261201:0800"):
    """Only what a case needs. The interchange's reference is its time."""
    reference = stamp.replace(":", "")
    qualifier, agency = ("502", "332") if sender.startswith("98") else ("500", "293")
    parties = f"NAD+MS+{sender}::{agency}", f"NAD+MR+{recipient}::{agency}"
    # In an IFTSTA the partners come before the transaction.
    split = 1 if kind.startswith("IFTSTA") else len(body)
    segments = (
        f"UNB+UNOC:3+{sender}:{qualifier}+{recipient}:{qualifier}+{stamp}+{reference}",
        f"UNH+1+{kind}",
        *(*body[:split], *parties, *body[split:]),
        *("UNT+0+1", f"UNZ+1+{reference}"),
    )
    return recounted("".join(f"{segment}'\n" for segment in segments))


def status(sender, recipient, use_case):
    """It says that a change of the metering operator has failed, and gives no code."""
    body = "BGM+Z09+S1", "CNI+1", "GID+1", "STS+Z10+Z13", f"RFF+Z13:{use_case}"
    return message("IFTSTA:D:18A:UN:2.1", sender, recipient, *body)


def receipt(stamp, sender, recipient, reference, named):
    text = answers.contrl(f"UCI+{reference}+{named[0]}:500+{named[1]}:500+7")
    parties = "9900123000005:500+9900259000002:500"
    return at(stamp, text.replace(parties, f"{sender}:500+{recipient}:500"))


def test_values_that_name_no_request_are_not_shown_as_asked_for():
    """docs/processes.md: a step is also found by whether its message names another."""
    [case] = cases(message("MSCONS:D:04B:UN:2.5", NB, LF, "BGM+Z45+M1", "RFF+Z13:13022"))
    assert (case["steps"][0]["process"], steps(case)["1"]) == ("ausfallarbeit", "done")


def test_an_order_continues_the_process_of_its_quote():
    """WiM Strom Teil 1, 3.2.2, Nr. 2 to 4."""
    quote = message("QUOTES:D:10A:UN:1.3c", MSB, NB, "BGM+310+Q1", "RFF+Z13:15001")
    body = "BGM+Z10+O1", "RFF+AAG:Q1", "RFF+Z13:17001"
    order = message("ORDERS:D:09B:UN:1.4c", NB, MSB, *body, stamp="261202:0800")
    _of_quote, case = cases(quote, order, now="2026-12-02T12:00")
    assert (case["id"], case["waits_for"]) == ("O1", MSB)
    assert steps(case) == {"2": "done", "3": "done", "4": "awaited"}


def test_a_cancellation_may_be_answered_though_the_payment_is_not_at_hand():
    """GPKE Teil 2, 3.3.2: that is Nr. 6, and not the answer to an objection."""
    invoice, cancellation = (
        text_of(f"cancelled-after-refusal/{name}.edi") for name in ("invoice", "cancellation")
    )
    [case] = cases(invoice, cancellation, at("261210:0800", replied(opened(cancellation), "33001")))
    assert (case["state"], steps(case)) == ("closed", {"1": "done", "5": "done", "6": "done"})


def test_an_objection_in_an_unknown_process_stays_open_without_a_deadline():
    [case] = cases(text_of("data-disputed/feedback.edi").replace("Z13:55622", "Z13:55999"))
    assert (case["state"], case["due"], case["waits_for"]) == ("open", None, NB)


def test_a_late_receipt_does_not_turn_an_end_without_answer_into_consent():
    announcement, end = (
        text_of(f"ended-without-answer/{name}.edi")
        for name in ("announcement", "end-of-assignment")
    )
    reference = opened(announcement).analysis.messages[0].envelope.value(5)
    [case] = cases(announcement, end, receipt("261203:0800", LF, NB, reference, (NB, LF)))
    assert (case["state"], case["files"]) == ("closed", ["0", "1", "2"])


def test_a_failure_rejects_only_where_it_is_an_answer():
    assert telling.frequent_reasons(joined(status(NB, MSB, "21013"))) == []
    [answer_in_gas] = cases(status(GAS_NB, GAS_MSB, "21011"))
    assert answer_in_gas["state"] == "rejected"


def test_a_receipt_with_swapped_partners_keeps_the_key_that_its_marks_are_stored_by():
    [case] = joined(receipt("261203:0800", LF, NB, "R1", (LF, NB)))
    assert case.key == f"R1\t{LF}\t{NB}\t\t\t"


def test_an_aperak_that_names_no_message_has_none_in_its_key():
    [case] = joined(answers.aperak("ERC+Z10", "RFF+AGO:D1"))
    assert case.key == "REF1\t9900259000002\t9900123000005\t\tD1\t"


def test_deadlines_begin_on_6_june_2025_in_germany_whatever_the_computers_zone():
    midnight = int(datetime(2025, 6, 5, 22, tzinfo=UTC).timestamp())
    program = (
        "from edieditor.clearing.cases.deadlines import of_contrl\n"
        f"for sent in {midnight - 60, midnight}: print(bool(of_contrl('MSCONS', '', sent).due))"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", program], env={**os.environ, "TZ": "CET-1"}, text=True
    )
    assert printed.split() == ["False", "True"]


def written_contrl(text):
    return [piece.strip("'\n") for piece in contrl.write(opened(text).analysis).source.pieces]


def test_our_contrl_is_message_number_one():
    found = written_contrl(REQUEST)
    assert (found[2][:13], found[-2]) == ("UNH+1+CONTRL:", "UNT+3+1")


def test_a_list_without_entries_is_rejected_as_a_whole():
    """What is missing belongs to the message, so the APERAK names no transaction."""
    empty = changed(LIST, between(LIST, "IDE+24", "UNT+"), "", "Z13:55065", "Z13:55070")
    assert verdicts(empty) == "313 Z29 DOK-LI-1001"


def anonymised(text):
    [data] = Run([opened(text)]).results()
    return data.decode("latin-1")


def test_a_quantity_stays_even_if_it_equals_the_postcode():
    text = anonymised(changed(ORDERS, "QTY+145:1:", "QTY+145:12345:"))
    assert ("QTY+145:12345:" in text, "+12345+DE" in text) == (True, False)


def test_the_stand_in_of_an_eic_keeps_a_hyphen_at_its_end():
    """docs/crafting.md: it has the pattern of its value."""
    made = {substitutes.substitute("11XMUSTER-BK-29-", lambda _text: False)[-1] for _ in range(5)}
    assert made == {"-"}


def test_an_earlier_copy_is_named_in_full(tmp_path):
    copy, name = opened(REQUEST), f"UTILMD__{NB}_{LF}_20261217_{'X' * 50}.txt"
    resending.make_copy(copy, ())
    (tmp_path / name).write_text(copy.source.text(), "latin-1")
    assert name in earlier_copies.note(opened(REQUEST).analysis, (), [tmp_path])


def test_a_folder_that_may_not_be_read_is_not_called_a_damaged_zip(tmp_path, monkeypatch):
    def refuse(_path):
        raise PermissionError(errno.EACCES, "Permission denied")

    with (
        monkeypatch.context() as patch,
        pytest.raises(EdiEditorError, match="access is denied") as raised,
    ):
        patch.setattr(os, "scandir", refuse)
        list(folder_files.listing(tmp_path))
    assert "damaged" not in str(raised.value)


def test_a_request_is_found_at_the_end_of_a_long_mail_without_mime(tmp_path):
    mail = "From: a@example.org\nSubject: Daten\n\n" + "Guten Tag\n" * 10_000 + ASKED
    (tmp_path / "a.eml").write_text(mail, "latin-1")
    [found] = files_with_the_request(tmp_path)
    assert found.startswith("a.eml")


def test_the_folder_view_has_the_first_200_locations_of_a_file(tmp_path):
    """docs/limits.md."""
    (tmp_path / "long").write_text(registrations(101, True), "latin-1")
    [entry] = folder_files.listing(tmp_path)
    [facts] = folder_files.facts(entry, opened(REQUEST).analysis.library)
    assert facts.locations == [numbered_location(number) for number in range(1, 201)]


def test_an_explanation_says_that_the_partner_names_no_segment():
    answer = reading.read(opened(answers.aperak(*answers.error("Z10"))).analysis)
    text = report.as_text(report.rejection_sections(answer, opened(ORDERS).analysis))
    assert "The partner names no segment." in text


def test_a_segment_that_begins_no_transaction_here_is_not_taken_for_one():
    rejection = answers.aperak(*answers.error("Z10"), "RFF+TN:V1")
    sent = changed(ORDERS, "NAD+MS", "IDE+24+V1'\nNAD+MS")
    assert answers.positions(rejection, sent) == [("Z10", None, None, None)]


def test_a_long_text_in_place_of_a_tag_is_cut_short():
    answer = reading.read(
        opened(answers.contrl(answers.UCI + "4", answers.UCM, "UCS+2+15")).analysis
    )
    sent = opened(changed(ORDERS, "BGM+", "ABCDEFGHIJKLMNOP'\nBGM+"))
    assert "→ Segment 3 ABCDEFG…" in report.as_text(
        report.rejection_sections(answer, sent.analysis)
    )


def test_a_mail_asks_for_no_answer_if_our_own_was_unclear(tmp_path):
    request, answer = (
        text_of(f"answer-rejected-by-aperak/{name}.edi")
        for name in ("registration", "confirmation")
    )
    folder = read(written(tmp_path / "post", a=request, b=answer.replace("A51:", "A97:")))
    [case], now = folder.joined.cases, datetime(2026, 12, 17, tzinfo=UTC).timestamp()
    to = mail_draft.addressee(case, {NB}, now)
    assert b"we have a question" in mail_draft.draft(case, folder, to, "Anna", now, with_file=False)


def compared(left, right):
    return diff.compare(opened(left).analysis, opened(right).analysis, diff.DiffOptions())


def test_the_order_of_variants_without_a_qualifier_makes_no_difference():
    one, other = "CCI+++Z15'\n", "CCI+++E03'\nCAV+E05'\n"
    rows = compared(changed(REQUEST, one, one + other), changed(REQUEST, one, other + one))
    assert {row.kind for row in rows} == {"same"}
