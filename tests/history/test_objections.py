"""Answers and objections that have the number of their request (GPKE Teil 2, 3.2.2 and 3.3.2)."""

import pytest

from edieditor.clearing.archive.fate import Fates
from edieditor.clearing.archive.lookup import Archive
from edieditor.library.library import Library
from tests.history.files import (
    AT_LOCATION,
    delivery_note,
    dtm,
    invoice,
    message,
    remittance,
    utilmd,
)
from tests.history.scenes import DAYS, ENERGY, FROM_GRID, TO_GRID, held
from tests.work_list.files import GRID


def objection(number, made, use_case="29001"):
    head, body = [f"RFF+Z13:{use_case}"], [f"DOC+380+{number}"]
    return message("COMDIS", "456", "W", made, FROM_GRID, head, body, version="D:17A:UN:1.0g")


def numbers(found):
    return [filed.record.document for filed in found]


INVOICE = invoice("R", "2026-02-03", "2026-01-01", "2026-02-01")
REFUSED, OBJECTION = remittance("R", "2026-02-04", is_paid=False), objection("R", "2026-02-05")
PAID = remittance("R", "2026-02-06", is_paid=True)
REFUSED_AGAIN = remittance("R", "2026-02-06", is_paid=False).replace("A239R", "AGAIN")


@pytest.mark.parametrize(
    ("others", "state", "about"),
    [
        ([REFUSED], "rejected", "A239R"),
        ([REFUSED, PAID], "paid", "A239R"),
        ([REFUSED, REFUSED_AGAIN], "rejected", "A239R"),
        ([remittance("R", "2026-02-05", is_paid=False)], "rejected", "A239R"),
        ([], "unanswered", "R"),
        ([PAID], "paid", "R"),
        ([remittance("R", "2026-02-04", is_paid=True)], "paid", "R"),
        ([REFUSED_AGAIN], "rejected", "R"),
    ],
    ids=range(8),
)
def test_an_objection_is_about_the_rejection_before_it(history, tmp_path, others, state, about):
    """Where that is not at hand, it is no rejection of the invoice or of a later answer."""
    assert history(INVOICE, OBJECTION, *others)["invoices"][0]["state"] == state
    archive = Archive.of([tmp_path / "post"], Library())
    fates, [objected] = Fates(archive), archive.of_type("COMDIS")
    assert numbers(fates.meant_by(objected)) == [about]
    disputed = [one for one in archive.of_type("REMADV") if fates.of(one).answers]
    assert numbers(disputed) == ([] if about == "R" else [about])


def test_an_objection_does_not_reject_the_lieferschein_that_it_upholds(merged, tmp_path):
    note = delivery_note("L", "2026-12-04", (ENERGY, 288, *DAYS))
    assert merged(note, objection("L", "2026-12-06", "29002"))[0]["sum"] == "288"
    body = "CNI+1", "STS+Z25+Z31+A01:E_0456", "RFF+Z13:21035", "RFF+ACW:L"
    assert merged(message("IFTSTA", "Z33", "N", "2026-12-05", TO_GRID, [], body)) == []
    archive = Archive.of([tmp_path / "post"], Library())
    assert numbers(archive.numbered("L")) == ["L", "N", "W"]


@pytest.mark.parametrize("asker", [TO_GRID[0], GRID], ids=["two IDs", "one ID for both partners"])
def test_two_answers_with_the_number_of_their_request_both_answer_it(history, tmp_path, asker):
    def answer(use_case, number, made, code):
        text = utilmd(use_case, number, made, (GRID, asker), about="V", code=code)
        return text.replace(f"IDE+24+{number}", "IDE+24+V")

    asked = utilmd("55001", "V", "2025-12-10", (asker, GRID), dtm(92, "2026-01-01"), AT_LOCATION)
    confirmed = answer("55002", "B", "2025-12-11", "A51:E_0623")
    assert held(history(asked, confirmed)) == [(asker, "2026-01-01", None, "confirmed")]
    found = history(answer("55003", "N", "2025-12-12", "A07:E_0622"))
    assert found["assignments"] == found["pending"] == []
    assert [case["state"] for case in found["cases"]] == ["rejected"]
    archive = Archive.of([tmp_path / "post"], Library())
    fate = Fates(archive).of(archive.numbered("V")[0])
    assert (numbers(fate.answers), fate.left_out) == (["B", "N"], "rejected")
