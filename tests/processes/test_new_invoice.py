"""Number, date and due date of the invoice that replaces a refused one (docs/clearing.md).

It is written on Tuesday, 1 December 2026. The 10th working day is the 15th, the 11th the 16th.
"""

import re
import time
from datetime import datetime

import pytest

from edieditor.crafting.replies import reissuing
from edieditor.errors import EdiEditorError
from edieditor.meaning import answers
from edieditor.steps import completed
from tests.processes.support import text_of
from tests.support.samples import opened

INVOICE, REFUSAL = text_of("invoice-refused/invoice.edi"), text_of("invoice-refused/refusal.edi")
REFUND = INVOICE.replace("MOA+9:119", "MOA+9:-119")
CANCELLATION = text_of("cancelled-after-refusal/cancellation.edi")


class FirstOfDecember(datetime):
    @classmethod
    def now(cls, tz=None):
        """In UTC it is still November."""
        return datetime.fromisoformat("2026-12-01T00:30+01:00").astimezone(tz)


def plan(sent, corrected=None):
    return reissuing.planned(opened(sent).analysis, opened(corrected or sent).analysis, ())


def reissued(sent):
    document, planned = opened(sent), plan(sent)
    reissuing.reissue(document, (), planned, completed(reissuing.cancelling(planned)))
    return document


@pytest.mark.parametrize(
    ("sent", "old", "new"),
    [
        (INVOICE, "20261214", "20261215"),
        (INVOICE, "20261216", "20261216"),
        (INVOICE, "20261399", "20261399"),
        (REFUND, "20261129", "20261214"),
        (REFUND, "20261130", "20261130"),
        (REFUND, "20261215", "20261214"),
        (CANCELLATION, "20261101", "20261101"),
    ],
    ids=["early", "late enough", "no date", "refund past", "refund today", "refund late", "Storno"],
)
def test_the_due_date_moves_only_if_it_has_to(monkeypatch, sent, old, new):
    """EBD E_0406, steps 31 and 34. A day begins at 23:00 UTC of the day before."""
    monkeypatch.setattr(reissuing, "datetime", FirstOfDecember)
    text = reissued(sent.replace("265:20261217", f"265:{old}")).source.text()
    assert re.findall(r"DTM\+265:[^']*", text)[-1] == f"DTM+265:{new}2300?+00:303"


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="The system's zone cannot be set.")
def test_a_due_date_without_a_zone_is_that_day_in_any_zone_of_the_system(monkeypatch):
    """A refund that is due on the 11th working day is late (EBD E_0406, step 34)."""
    monkeypatch.setattr(reissuing, "datetime", FirstOfDecember)
    sent = re.sub(r"DTM\+265:[^']*", "DTM+265:20261216:102", REFUND)
    try:
        with monkeypatch.context() as system:
            system.setenv("TZ", "JST-9")
            time.tzset()
            text = reissued(sent).source.text()
    finally:
        time.tzset()
    assert re.findall(r"DTM\+265:[^']*", text)[-1] == "DTM+265:20261215:102"


def test_the_new_invoice_is_dated_today_and_one_step_undoes_it():
    sent = INVOICE.replace("137:2026", "137:2020")
    document = reissued(sent)
    text = document.source.text()
    assert re.fullmatch(r"20(?!20)\d{10}\?\+00:303", re.findall(r"DTM\+137:([^']*)", text)[-1])
    assert text.count("'") == text.count("'\n")
    document.undo()
    assert document.source.text() == sent


def test_a_refused_cancellation_only_gets_a_new_number():
    reissuing.check_numbers(plan(CANCELLATION))
    [head] = re.findall(r"BGM[^']*", reissued(CANCELLATION).source.text())
    assert head.startswith("BGM+457+") and "ST-1002" not in head


def test_a_number_that_the_user_has_typed_is_kept():
    assert plan(INVOICE, INVOICE.replace("RE-1017", "RE-2"))[0].new_number == "RE-2"


def test_numbers_have_1_to_35_characters_and_are_used_once():
    """INVOIC MIG, BGM 1004, and EBD E_0406, step 26."""
    [item] = plan(INVOICE)
    reissuing.check_numbers([item._replace(new_number="1", cancellation_number="X" * 35)])
    for new, cancellation, said in (
        ("", "S", "1 to 35"),
        ("N", "", "1 to 35"),
        ("N\t1", "S", "1 to 35"),
        ("N", "N", "“N” is taken"),
    ):
        with pytest.raises(EdiEditorError, match=said):
            reissuing.check_numbers(
                [item._replace(new_number=new, cancellation_number=cancellation)]
            )


def test_a_corrected_file_with_more_invoices_is_refused():
    with pytest.raises(EdiEditorError, match="as many messages"):
        plan(INVOICE, INVOICE + INVOICE)


def test_amounts_are_compared_as_numbers():
    def altered(amount):
        refusal = opened(REFUSAL.replace("9:119.00", f"9:{amount}")).analysis
        return reissuing.altered(plan(INVOICE), refusal)

    assert altered("119") == []
    assert altered("120") == ["Invoice “RE-1017” is for “119.00”, but the refusal names “120”."]


def test_only_an_invoice_is_reissued():
    answer = answers.read(opened(REFUSAL).analysis)
    assert not reissuing.is_needed(answer, opened(text_of("offer-unanswered/offer.edi")).analysis)
