"""Time series: their findings, tables and exports."""

import csv
import io
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest

from edieditor.document.document import Document
from edieditor.document.views import sheets
from edieditor.library.library import Library
from tests.support import profiles
from tests.support.profiles import interchange, message, midnight
from tests.support.samples import changed, findings, large_orders, opened, recounted

DAY = interchange(message(midnight(2025, 1, 10), midnight(2025, 1, 11)))


def series_findings(content):
    content = content.replace("UN:2.4c", "UN:9.9")  # The series is checked with no guide too.
    return [(f["rule"], f["segment"]) for f in findings(content) if f["rule"] != "no-guide"]


def sheet_of(content):
    [sheet] = sheets.sheets(opened(content).analysis)
    list(sheet.read())
    return sheet


@pytest.mark.parametrize(("month", "day", "count"), [(3, 30, 92), (10, 26, 100), (1, 10, 96)])
def test_days_of_each_length_are_whole(month, day, count):
    content = interchange(message(midnight(2025, month, day), midnight(2025, month, day + 1)))
    sheet = sheet_of(content)
    rows = [[value.shown for value in sheet.row(at)] for at in range(len(sheet.rows))]
    assert (len(rows), series_findings(content)) == (count, [])
    assert (rows[0][0], rows[-1][1]) == (datetime(2025, month, day), datetime(2025, month, day + 1))
    assert len({(row[0], row[2]) for row in rows}) == count


def without_value(number, text=DAY):
    lines = text.splitlines()
    return recounted("\n".join(lines[: 14 + 3 * number] + lines[17 + 3 * number :]))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (without_value(2), [("series-gap", 21)]),
        (without_value(0), [("series-gap", 15)]),
        (without_value(95), [("series-gap", 297)]),
        (changed(DAY, "164:202501092330", "164:202501092340"), [("series-overlap", 21)]),
        (changed(DAY, "164:202501092330", "164:202501092300"), [("series-overlap", 18)]),
        (
            changed(DAY, "UNT", "\n".join(DAY.splitlines()[17:20]) + "\nUNT"),
            [("series-duplicate", 303)],
        ),
        (changed(DAY, "164:202501102300", "164:202501102200"), [("series-overlap", 291)]),
        (changed(DAY, "164:202501092330", "164:202501092399"), [("invalid-date", 20)]),
        (
            changed(
                DAY,
                "\nQTY",
                "\nQTY+67:1'\nDTM+163:202501092300?+00:303'\nDTM+164:202501092315?+00:303'\nSTS+Z32++Z92'\nQTY",
            ),
            [("series-duplicate", 19)],
        ),
    ],
    ids=range(9),
)
def test_a_fault_of_the_series_is_one_finding(content, expected):
    assert series_findings(content) == expected


def test_a_start_with_a_period_gives_each_value_its_interval():
    head = interchange(message(midnight(2025, 10, 26), midnight(2025, 10, 27))).partition("LIN+")[0]

    def made(count):
        values = "".join(f"QTY+220:{n}'\n" for n in range(count))
        return recounted(
            f"{head}DTM+672:15:806'\nLIN+1'\nPIA+5+1-1?:1.29.0:SRW'\n{values}UNT+0+1'\nUNZ+1+REF1'"
        )

    sheet = sheet_of(made(100))
    assert [value.shown for value in sheet.row(12)[:4]] == [
        datetime(2025, 10, 26, 2),
        datetime(2025, 10, 26, 2, 15),
        "CET",
        12,
    ]
    assert (series_findings(made(100)), series_findings(made(96))) == ([], [("series-gap", 111)])


def test_a_year_exports_with_its_exact_sum(cli, tmp_path):
    text = profiles.months(12, location=1)
    (tmp_path / "a").write_text(text)
    exact = sum(Decimal(line[8:-1]) for line in text.splitlines() if line.startswith("QTY"))
    out = cli("export", tmp_path / "a", "--as", "csv", "-o", "-")[1]
    head, *rows = csv.reader(io.StringIO(out.decode("utf-8-sig")), delimiter=";")
    assert (out[:3], len(rows), rows[0][1:5]) == (
        b"\xef\xbb\xbf",
        35_040,
        ["1-1:1.29.0", "01.01.2025 00:00", "01.01.2025 00:15", "CET"],
    )
    assert (
        sum(Decimal(row[head.index("Value")].replace(",", ".")) for row in rows)
        == exact
        == sheet_of(text).total()
    )


def test_the_real_month_with_decimal_commas(corpus, cli):
    [path] = (corpus / "messages/MSCONS-2.2e").iterdir()
    values = [
        part[8:].replace(",", ".")
        for part in path.read_text("latin-1").split("'")
        if part.startswith("QTY")
    ]
    # On 20 December one value runs from 16:45 to 16:00, and three quarter hours come twice.
    found = [f["rule"] for f in findings(Document.open(path, Library())) if "series" in f["rule"]]
    assert found == ["series-overlap", *["series-duplicate"] * 3]
    book = openpyxl.load_workbook(io.BytesIO(cli("export", path, "--as", "xlsx", "-o", "-")[1]))
    rows = list(book.active.values)[1:]
    assert (len(rows), rows[0][2]) == (2976, datetime(2015, 12, 1))
    assert sum(Decimal(str(row[5])) for row in rows) == sum(map(Decimal, values))


def test_positions_are_a_table_in_which_text_stays_text(cli, tmp_path):
    (tmp_path / "a").write_bytes(changed(large_orders(3), "Z09:G7", "Z09:=1?+1").encode("latin-1"))
    sheet = openpyxl.load_workbook(
        io.BytesIO(cli("export", tmp_path / "a", "--as", "xlsx", "-o", "-")[1])
    ).active
    assert [
        (cell.value, cell.data_type)
        for cell in sheet[2][: [c.value for c in sheet[1]].index("Message")]
    ] == [
        ("1", "s"),
        ("9900010000001", "s"),
        (2, "n"),
        (1.5, "n"),
        ("=1+1", "s"),
    ]
    lines = cli("export", tmp_path / "a", "--as", "csv", "-o", "-")[1].decode().splitlines()
    assert len(lines) == 4
    assert lines[1].startswith("1;'9900010000001;2;1,50;'=1+1;1;MKIDI5422;11YR000000012340;")
    assert ";01.01.2020;" in lines[1]


def test_a_file_without_a_message_has_no_table(cli, tmp_path):
    (tmp_path / "a").write_text("UNB+UNOC:3+A+B+261201:0800+R'UNZ+0+R'")
    assert cli("export", tmp_path / "a", "--as", "csv", "-o", "-")[0] == 2
