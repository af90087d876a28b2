"""Replies to invoices, and copies. A refused invoice needs a new one (GPKE Teil 2, 3.3.2 Nr. 5)."""

import re
from datetime import datetime

import pytest

from edieditor.clearing import aperak, contrl
from edieditor.values import dates, working_days
from tests.meaning.test_summary import CURRENT
from tests.processes.support import LF, NB, at, cases, path_of, text_of
from tests.support import rejections
from tests.support.replies import replied
from tests.support.samples import findings, opened

INVOICE, REFUSAL = text_of("invoice-refused/invoice.edi"), text_of("invoice-refused/refusal.edi")
CORRECTED = INVOICE.replace("119.00", "238.00").replace("100.00", "200.00")
CORRECTED = CORRECTED.replace(":19.00", ":38.00").replace("47:1000", "47:2000")


@pytest.fixture
def resend(cli, tmp_path):
    def run(sent, *options, rejection=REFUSAL, corrected=None, output="-"):
        texts = {"sent": sent, "--rejection": rejection, "--corrected": corrected}
        arguments = []
        for name, text in texts.items():
            if text:
                (tmp_path / name.strip("-")).write_text(text, "latin-1")
                arguments += [name, tmp_path / name.strip("-")]
        status, out, err = cli("resend", *arguments[1:], *options, "-o", output)
        return status, out.decode("latin-1") if isinstance(out, bytes) else out, err

    return run


def messages(text):
    return re.findall(r"UNH\+.*?UNT\+", text, re.DOTALL)


def test_the_cancellation_undoes_what_was_sent_and_the_new_invoice_is_corrected(resend):
    numbers = "--number", "RE-2", "--cancellation-number", "ST-1"
    status, out, err = resend(INVOICE, *numbers, corrected=CORRECTED)
    assert (status, findings(out), "Nothing" in err) == (0, [], False)
    cancellation, invoice = messages(out)
    assert all(part in cancellation for part in ("BGM+457+ST-1+9", "OI:RE-1017", "MOA+9:-119.00"))
    assert all(part in invoice for part in ("BGM+380+RE-2+9", "Z13:31002", "MOA+9:238.00"))
    due = dates.in_calendar(re.search(r"DTM\+265:(\d+)", invoice)[1] + "+00", "303").date()
    assert due > working_days.after(datetime.now(dates.german_zone()).date(), 10)


def test_the_case_stays_in_sight_until_the_new_invoice_is_paid(resend):
    status, out, err = resend(INVOICE)
    assert (status, "Nothing was corrected" in err, "BGM+380+RE-1017" in out) == (1, True, False)
    out = at("261204:0800", out)
    [case] = cases(INVOICE, REFUSAL, out, now="2026-12-05T12:00")
    assert (case["id"], case["state"], case["waits_for"]) == ("RE-1017", "open", LF)
    new_invoice = out.replace(re.search(r"UNH\+.*?UNT\+[^']*'\s*", out, re.DOTALL)[0], "")
    paid = replied(opened(new_invoice), "33001").source.text()
    assert [case["state"] for case in cases(INVOICE, REFUSAL, out, paid)] == ["accepted"]


def test_a_new_invoice_with_any_number_joins_its_case_within_the_same_minute(resend):
    out = at("261203:0800", resend(INVOICE, "--number", "2026-77")[1])
    [case] = cases(out, INVOICE, REFUSAL, now="2026-12-05T12:00")
    assert (case["state"], case["files"]) == ("open", ["1", "2", "0"])


def test_only_the_refused_invoices_of_a_file_are_reissued(resend):
    body = INVOICE[INVOICE.index("UNH+") : INVOICE.index("UNZ+")]
    bodies = (
        body.replace("RE-1017", f"RE-101{n}")
        .replace("UNH+1+", f"UNH+{n}+")
        .replace("+1'", f"+{n}'")
        for n in (6, 7, 8, 9)
    )
    sent = INVOICE.replace(body, "".join(bodies)).replace("UNZ+1", "UNZ+4")
    entry = REFUSAL[REFUSAL.index("DOC+") : REFUSAL.index("UNS+")]
    _status, out, _err = resend(
        sent, rejection=REFUSAL.replace(entry, entry + entry.replace("17", "19"))
    )
    assert re.findall(r"Z13:\d+|OI:[\w-]+", out) == [
        *("Z13:31004", "OI:RE-1017", "Z13:31002", "Z13:31004", "OI:RE-1019", "Z13:31002")
    ]
    assert findings(out) == []


@pytest.mark.parametrize(
    ("sent", "options", "said"),
    [
        (CORRECTED, (), "the refusal names “119.00”"),
        (INVOICE, ("--number", "RE-1017"), "is taken"),
        (INVOICE, ("--number", "X" * 36), "1 to 35"),
        (INVOICE, ("--all",), "not refused"),
    ],
    ids=["edited in place", "old number", "long number", "all"],
)
def test_nothing_is_written_that_would_do_harm(resend, sent, options, said):
    status, out, err = resend(sent, *options)
    assert (status, out, said in err) == (2, "", True)


def test_an_invoice_that_was_never_processed_keeps_its_number(resend):
    faulty = INVOICE.replace("DTM+9:202611", "DTM+9:202613")
    rejection = contrl.write(opened(faulty).analysis).source.text()
    status, out, _err = resend(faulty, rejection=rejection, corrected=INVOICE)
    assert (status, re.findall(r"BGM[^']*", out)) == (0, ["BGM+380+RE-1017+9"])
    assert "keeps its number" in resend(INVOICE, rejection=None)[2]


@pytest.mark.parametrize(
    ("sent", "rejection"),
    [(INVOICE, REFUSAL), (rejections.REQUEST, rejections.REFUSAL)],
    ids=["invoice", "request"],
)
def test_a_copy_that_is_uncorrected_or_was_saved_before_is_pointed_out(
    resend, tmp_path, sent, rejection
):
    status, _out, err = resend(sent, rejection=rejection, corrected=sent, output=tmp_path)
    assert (status, "Nothing was corrected, so" in err, "saved before" in err) == (1, True, False)
    [saved] = tmp_path.glob("*.txt")
    assert f"saved before, as {saved.name}" in resend(sent, rejection=rejection)[2]


def test_a_copy_that_is_owed_no_answer_waits_for_its_receipt(resend):
    sent = at("261201:0800", CURRENT["Lastgang"])
    faulty = sent.replace("DTM+137:20", "DTM+137:x0")
    rejection = at("261201:0900", contrl.write(opened(faulty).analysis))
    copy = at("261202:0800", resend(sent, rejection=rejection)[1])
    assert [case["state"] for case in cases(faulty, rejection, copy)] == ["open"]
    receipt = aperak.write(opened(copy).analysis).source.text()
    assert [case["state"] for case in cases(faulty, rejection, copy, receipt)] == ["accepted"]


@pytest.mark.parametrize(
    ("name", "head"), [("self-billed-invoice.edi", "Z25"), ("grid-invoice.edi", "457")]
)
def test_a_cancellation_is_an_original_of_its_invoices_kind(name, head):
    """INVOIC MIG 2.8e, the remarks on 1001 and 1225 in BGM."""
    text = replied(opened(text_of(name)), "31004").source.text()
    assert re.search(rf"BGM\+{head}\+\w+\+9'", text)


def test_a_new_invoice_is_no_duplicate(cli):
    out = cli("new", "INVOIC", "2.8e", "--use-case", "31002", "-o", "-")[1]
    assert re.search(rb"BGM\+380\+\w+\+9'", out)


def test_the_second_refusal_names_the_invoice_and_the_objection():
    text = replied(opened(text_of("objection-alone/objection.edi")), "33003").source.text()
    wanted = f"NAD+MR+{NB}", "DOC+380+RE-1018", "MOA+9:119.00", "RFF+ACW:HU-1001", "+E_0407"
    assert [part for part in wanted if part not in text] == []


def test_an_aperak_quotes_both_ends_of_a_period_that_runs_backwards(cli):
    """APERAK AHB 1.1, 4.3, Z34."""
    out = cli("aperak", path_of("invoice-period-backwards.edi"), "-o", "-")[1]
    quote = b"FTX+ABO+++DTM?+155?:202611302300???+00?:303:DTM?+156?:202610312300???+00?:303'"
    assert (quote in out, findings(out)) == (True, [])
