"""`assess` on the command line."""

import csv
import io
import json
import shutil

import openpyxl
import pytest

from edieditor import limits
from tests.assessing.invoice_cases import YEARLY, yearly
from tests.project.test_limits import capped
from tests.support import billing
from tests.support.billing import ENERGY_PRICE, Line

DEAR = yearly(YEARLY.lines[0], Line(ENERGY_PRICE, 1000, price="0.084"))[0]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    other = billing.Invoice("=RE-2", billing.month(10), (Line(ENERGY_PRICE, 10, amount="5"),))
    billing.write(tmp_path / "in", {"a.edi": DEAR, "b.edi": other.text(), "note.txt": "Hallo"})
    billing.write(tmp_path / "archive", {"prices.edi": billing.price_list()})
    monkeypatch.chdir(tmp_path)


def test_json_names_the_code_the_step_the_position_and_the_evidence(cli):
    status, printed, _errors = cli("assess", "in/a.edi", "--with", "archive/prices.edi", "--json")
    [file] = json.loads(printed)["files"]
    [transaction] = file["transactions"]
    [objection] = transaction["objections"]
    assert (status, file["path"], transaction["id"], transaction["list"]) == (
        1,
        "in/a.edi",
        "RE-1",
        "E_0406",
    )
    assert transaction["open_steps"][:2] == objection["open_before"][:2] == ["1", "4"]
    assert [objection[key] for key in ("code", "step", "position")] == ["A35", "350", "2"]
    assert DEAR.splitlines()[objection["segment"]] == "PRI+CAL:0.084'"
    assert [path.replace("\\", "/") for path in objection["evidence"]] == ["archive/prices.edi"]
    assert "0.084 €/kWh" in objection["text"] and "0.081 €/kWh" in objection["text"]


def test_without_the_price_list_the_step_is_open_and_the_status_is_0(cli):
    status, printed, _errors = cli("assess", "in/a.edi")
    assert status == 0
    assert b"No objection" in printed and b"price list for that time is not at hand" in printed


def test_a_folder_gives_a_table(cli):
    status, printed, _errors = cli("assess", "in", "--with", "archive")
    titles, first, second, total = printed.decode().splitlines()
    assert (status, titles.split()[:3]) == (1, ["File", "Transaction", "Code"])
    assert first.split()[1:5] == ["RE-1", "A35", "350", "2"] and "A23" in second
    assert total.startswith("Assessed: 2 · with objections: 2")


def test_the_table_is_written_as_csv_and_for_excel(cli):
    _status, printed, _errors = cli("assess", "in", "archive", "--as", "csv", "-o", "-")
    rows = list(csv.reader(io.StringIO(printed.decode("utf-8-sig")), delimiter=";"))
    assert [row[1:4] for row in rows[1:]] == [
        ["RE-1", "E_0406", "A35"],
        ["'=RE-2", "E_0406", "A23"],
    ]
    assert cli("assess", "in", "archive", "--as", "xlsx", "-o", "out.xlsx")[0] == 1
    cell = openpyxl.load_workbook("out.xlsx").active["B3"]
    assert (cell.value, cell.data_type) == ("=RE-2", "s")


def test_files_in_a_zip_are_assessed_and_serve_as_evidence(cli):
    for name in ("in", "archive"):
        shutil.make_archive(name, "zip", name)
    file = json.loads(cli("assess", "in.zip", "--with", "archive.zip", "--json")[1])["files"][0]
    assert (file["path"], file["part"]) == ("in.zip", "a.edi")
    assert file["transactions"][0]["objections"][0]["evidence"] == ["archive.zip"]


def test_a_message_without_known_steps_does_not_look_assessed(cli):
    status, printed, _errors = cli("assess", "archive/prices.edi")
    assert status == 0 and b"No steps are known" in printed and b"No objection" not in printed
    [file] = json.loads(cli("assess", "archive/prices.edi", "--json")[1])["files"]
    assert file["transactions"][0]["list"] is None


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["gone.edi"], "gone.edi"),
        (["in/a.edi", "--with", "gone"], "gone"),
        (["in/note.txt"], "no EDIFACT"),
        (["in/a.edi", "in/note.txt"], "no EDIFACT"),
        (["in", "--as", "csv"], "-o"),
    ],
)
def test_what_cannot_be_done_is_said(cli, arguments, said):
    status, _printed, errors = cli("assess", *arguments)
    assert status == 2 and said in errors


def test_long_invoices_and_price_lists_stay_within_the_memory(tmp_path):
    def invoice(segments):
        return yearly(*[Line(ENERGY_PRICE, 7, price="0.084")] * (segments // 7))[0]

    prices = dict.fromkeys(map(str, range(limits.EVIDENCE_SEGMENTS)))
    texts = {
        "longest.edi": invoice(limits.ASSESSED_SEGMENTS - 40),
        "too-long.edi": invoice(limits.ASSESSED_SEGMENTS).replace("RE-1", "RE-2"),
        "note.edi": billing.delivery_note(),
        "prices.edi": billing.price_list(prices).replace(":2.0e", ":9.9"),
    }
    folder = billing.write(tmp_path / "long", texts)
    status, said = capped(
        "assess", folder / "longest.edi", folder / "too-long.edi", "--with", folder
    )
    assert status == 2 and said.count("(A33 of E_0406") > 1400
    assert "too long to be assessed" in said and "too long to serve as evidence" in said
