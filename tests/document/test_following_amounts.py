"""Amounts follow an edit. The expected figures are worked out by hand."""

import re

import pytest

from edieditor.document.editing import arranging, fixing
from edieditor.locations import resource
from tests.support.samples import changed, findings, index_of, node_of, opened

INVOICE = resource("examples", "current", "INVOIC-2.8e-Netznutzungsrechnung.edi").read_text(
    "latin-1"
)
AS_BILLED = "203:73 203:268.8 77:406.74 9:406.74 125:341.8 161:64.94"
WITH_3500_KWH = "203:73 203:294 77:436.73 9:436.73 125:367 161:69.73"


def amounts(text):
    text = text if isinstance(text, str) else text.source.text()
    return " ".join(re.findall(r"MOA\+([^']*)'", text))


def following(text=INVOICE):
    document = opened(text)
    document.keep_amounts = True
    return document


def change(document, start, element, component, value):
    document.set_value(index_of(document, start), element, component, value)


def test_a_quantity_changes_its_position_the_tax_and_the_totals_in_one_step():
    document = following()
    change(document, "QTY+47:3200", 1, 2, "3500")
    assert amounts(document) == WITH_3500_KWH
    assert findings(document) == []
    document.undo()
    assert document.source.text() == INVOICE


def test_nothing_follows_in_a_file_that_was_opened():
    document = opened(INVOICE)
    change(document, "QTY+47:3200", 1, 2, "3500")
    assert amounts(document) == AS_BILLED


def test_an_amount_that_is_typed_stays_and_so_does_it_after_other_edits():
    document = following()
    change(document, "MOA+203:268.8", 1, 2, "100")
    assert amounts(document) == "203:73 203:100 77:205.87 9:205.87 125:173 161:32.87"
    change(document, "QTY+136", 1, 2, "300")
    change(document, "BGM", 2, 1, "RE-2")
    assert amounts(document) == "203:60 203:100 77:190.4 9:190.4 125:160 161:30.4"
    change(document, "MOA+77", 1, 2, "1")
    change(document, "MOA+9", 1, 2, "2")
    assert amounts(document) == "203:60 203:100 77:1 9:2 125:160 161:30.4"


def test_positions_that_come_go_and_move_are_counted_and_renumbered():
    document = following()
    arranging.duplicate(document, node_of(document, "LIN+2", up=1))
    assert amounts(document) == "203:73 203:268.8 203:268.8 77:726.61 9:726.61 125:610.6 161:116.01"
    arranging.move(document, node_of(document, "LIN+1", up=1), 1)
    arranging.delete(document, node_of(document, "LIN+3", up=1))
    assert re.findall(r"LIN\+(\d)\+\+([-\d]+)", document.source.text()) == [
        ("1", "1-02-0-002"),
        ("2", "1-02-0-001"),
    ]
    assert amounts(document) == "203:268.8 203:73 77:406.74 9:406.74 125:341.8 161:64.94"
    assert findings(document) == []


def test_a_further_tax_rate_gets_its_sum_and_loses_it_again():
    document = following()
    change(document, "TAX", 5, 4, "7")
    assert amounts(document) == (
        "203:73 203:268.8 77:397.98 9:397.98 125:268.8 161:51.07 125:73 161:5.11"
    )
    assert findings(document) == []
    change(document, "TAX", 5, 4, "19")
    assert document.source.text() == INVOICE


def test_a_position_under_reverse_charge_is_not_taxed():
    document = following()
    change(document, "TAX", 6, 1, "AE")
    assert amounts(document).endswith("77:392.87 9:392.87 125:268.8 161:51.07 125:73 161:0")


def test_prepayments_are_taken_off():
    paid = changed(INVOICE, "MOA+9:406.74'", "MOA+113:119'\nMOA+9:287.74'")
    document = following(paid)
    change(document, "QTY+47:3200", 1, 2, "3500")
    assert "77:436.73 113:119 9:317.73" in amounts(document)


def test_an_unreadable_quantity_changes_nothing_and_an_empty_amount_is_filled():
    document = following()
    change(document, "QTY+47:3200", 1, 2, "x")
    assert amounts(document) == AS_BILLED
    change(document, "MOA+203:268.8", 1, 2, "")
    change(document, "QTY+47:x", 1, 2, "3500")
    assert amounts(document) == WITH_3500_KWH


def test_the_fix_of_a_wrong_amount_mends_all_that_it_enters():
    document = opened(changed(INVOICE, "QTY+47:3200", "QTY+47:3500"))
    [finding] = document.analysis.findings()
    fixing.apply_fix(document, finding)
    assert (amounts(document), len(document.history.done)) == (WITH_3500_KWH, 1)


@pytest.mark.parametrize(("flags", "expected"), [((), AS_BILLED), (("--sums",), WITH_3500_KWH)])
def test_fix_renumbers_and_recalculates_only_if_asked(cli, tmp_path, flags, expected):
    path = tmp_path / "a.edi"
    path.write_text(changed(INVOICE, "QTY+47:3200", "QTY+47:3500", "LIN+2", "LIN+1"), "latin-1")
    status, out, err = cli("fix", path, "-o", "-", *flags)
    assert (status, amounts(out.decode())) == (0, expected)
    assert b"LIN+2++1-02-0-002" in out
    assert ("MOA+203 is 294, and was 268.8" in err) == bool(flags)


def test_recalculating_leaves_the_markets_right_invoices_as_they_are(corpus):
    count = 0
    for path in sorted(corpus.glob("messages/INVOIC*/*.edi")):
        document = opened(path.read_bytes())
        is_right = not any(
            found["rule"] in ("wrong-sum", "tax-not-due", "tax-rate-without-sum")
            for found in findings(document)
        )
        fixing.recalculate(document)
        assert (document.to_bytes() == path.read_bytes()) == is_right, path.name
        assert "wrong-sum" not in {found["rule"] for found in findings(document)}, path.name
        count += 1
    assert count > 10


def test_filled_invoices_add_up_and_have_their_own_references(cli, tmp_path):
    (tmp_path / "t.edi").write_text(INVOICE.replace("QTY+47:3200", "QTY+47:{{Menge}}"), "latin-1")
    (tmp_path / "t.csv").write_text("Menge\n3500\n3200\n")
    status, _out, _err = cli(
        "fill", tmp_path / "t.edi", "--table", tmp_path / "t.csv", "-o", tmp_path / "out"
    )
    texts = [path.read_text("latin-1") for path in (tmp_path / "out").iterdir()]
    assert (status, sorted(map(amounts, texts))) == (0, [AS_BILLED, WITH_3500_KWH])
    assert [findings(text) for text in texts] == [[], []]
    for start in ("UNZ+1+", "UNH+", "BGM+380+"):
        assert len({text.partition(start)[2][:10] for text in texts}) == 2


def test_a_transactions_number_is_used_once_and_a_copy_gets_a_new_one():
    text = resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi").read_text("latin-1")
    document = opened(text)
    arranging.duplicate(document, node_of(document, "IDE", up=1))
    first, second = re.findall(r"IDE\+24\+([^']*)", document.source.text())
    assert first != second
    assert findings(document) == []
    [found] = findings(document.source.text().replace(second, first))
    assert (found["rule"], found["severity"]) == ("duplicate-transaction", "warning")
