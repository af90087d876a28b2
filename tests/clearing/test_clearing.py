"""Comparing, reports, corrected copies, folders and partners' names."""

import gzip
import json
import subprocess
import sys
import zipfile

import pypdfium2
import pytest

from edieditor import partners
from edieditor.clearing import diff, find_original, resending
from edieditor.clearing.folder import Folder
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.meaning import answers
from edieditor.tables import partner_list
from tests.support.answers import UCI, UCM, aperak, contrl, error
from tests.support.samples import ORDERS, changed, findings, large_orders, opened, without


def differences(left, right, **options):
    a, b = opened(left).analysis, opened(right).analysis
    found = diff.differences(a, b, diff.compare(a, b, diff.DiffOptions(**options)))
    return [(d["kind"], d["tag"], d["element"], d["component"]) for d in found]


def test_layout_separators_and_the_order_of_variants_are_no_difference():
    other = changed(
        ORDERS, "DTM+203:20200101:102'\n", "", "IMD++Z01", "DTM+203:20200101:102'\nIMD++Z01"
    )
    assert differences(ORDERS, other.replace("\n", "").replace("UNA:+.? '", "")) == []
    assert (
        differences(
            changed(ORDERS, "203:825", "203:8.25"),
            changed(ORDERS, "203:825", "203:8,25", ":+.?", ":+,?"),
        )
        == []
    )


def test_differences_go_down_to_the_field():
    other = changed(
        without(ORDERS, "CUX"), "203:20200101", "203:20200102", "COM+k", "COM+1:FX'\nCOM+k"
    )
    assert differences(ORDERS, other) == [
        ("changed", "DTM", 1, 2),
        ("added", "COM", None, None),
        ("removed", "CUX", None, None),
    ]


def test_a_removed_position_is_not_a_change_of_all_that_follow():
    many = large_orders(30)
    fewer = changed(many, many[many.index("LIN+7+") : many.index("LIN+8+")], "")
    assert [(kind, tag) for kind, tag, *_place in differences(many, fewer)] == [
        ("removed", tag) for tag in ("LIN", "QTY", "MOA", "RFF")
    ]


def test_a_corrected_copy_differs_only_in_references_and_dates(tmp_path):
    (tmp_path / "a.edi").write_bytes(ORDERS.encode("latin-1"))
    document = Document.open(tmp_path / "a.edi", Library())
    path = resending.save_copy(document, tmp_path)
    copy = path.read_bytes()
    assert path.name.startswith("ORDERS__9900259000002_9900123000005_20") and findings(copy) == []
    assert (tmp_path / "a.edi").read_bytes() == ORDERS.encode("latin-1")
    assert {tag for _kind, tag, *_place in differences(ORDERS, copy)} == {
        "UNB",
        "UNH",
        "BGM",
        "DTM",
        "UNT",
        "UNZ",
    }
    assert differences(ORDERS, copy, ignore_references=True, ignore_dates=True) == []


def test_a_copy_that_cannot_be_saved_changes_nothing(tmp_path):
    document = opened(ORDERS)
    with pytest.raises(EdiEditorError):
        resending.save_copy(document, tmp_path / "gone")
    assert document.source.text() == ORDERS


def test_the_diff_command(cli, tmp_path):
    (tmp_path / "a").write_bytes(ORDERS.encode("latin-1"))
    (tmp_path / "b").write_bytes(ORDERS.replace("MKIDI5422", "X").encode("latin-1"))
    status, out, _err = cli("diff", tmp_path / "a", tmp_path / "b", "--json")
    [found] = json.loads(out)["differences"]
    assert (status, found["a"], found["b"]) == (
        1,
        {"segment": 3, "value": "MKIDI5422"},
        {"segment": 3, "value": "X"},
    )
    assert cli("diff", tmp_path / "a", tmp_path / "b", "--ignore-references")[0] == 0


def test_reports_keep_markup_as_text(cli, tmp_path):
    original, rejection = tmp_path / "o.edi", tmp_path / "r.edi"
    original.write_bytes(changed(ORDERS, "203:20200101", "203:<img src=x>").encode("latin-1"))
    rejection.write_text(contrl(UCI + "4", UCM, "UCS+4", "UCD+12+2:2"))
    arguments = ("export", rejection, "--original", original, "-o")
    html = cli(*arguments, "-", "--as", "html")[1]
    assert b"&lt;img src=x&gt;" in html and b"<img" not in html
    assert b"We agree" in cli(*arguments, "-", "--as", "text")[1]
    assert (
        json.loads(cli(*arguments, "-", "--as", "json")[1])["answer"]["errors"][0]["segment"] == 5
    )
    command = [sys.executable, "-m", "edieditor.cli", *arguments, tmp_path / "r.pdf", "--as", "pdf"]
    subprocess.run(command, check=True)
    assert (
        "<img src=x>"
        in pypdfium2.PdfDocument(tmp_path / "r.pdf")[0].get_textpage().get_text_range()
    )


FILES = {
    "out/good.edi": ORDERS.replace("REF1", "GOOD"),
    "out/bad.edi.gz": ORDERS,
    "out/late.txt": without(ORDERS, "BGM").replace("REF1", "LATE"),
    "in/1": contrl(UCI.replace("REF1", "GOOD") + "7"),
    "in/2": contrl(UCI + "7"),
    "in/3": aperak(*error("Z10")),
    "notes.txt": "Nothing of UNB here.",
    "picture.png": "\x89PNG\0\0",
}


def filled(root):
    for name, text in FILES.items():
        data = text.encode("latin-1")
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    return root


def listed(root):
    folder = Folder(root, Library())
    waited = any([*folder.read()])
    return (
        folder,
        {
            entry.name: (folder.state(row), facts.errors)
            for row, (entry, facts) in enumerate(folder.rows)
        },
        waited,
    )


@pytest.mark.parametrize("is_zipped", [False, True])
def test_a_folder_pairs_its_files(tmp_path, is_zipped):
    root = filled(tmp_path / "mail")
    if is_zipped:
        with zipfile.ZipFile(tmp_path / "mail.zip", "w") as archive:
            for name in FILES:
                archive.write(root / name, name)
        root = tmp_path / "mail.zip"
    folder, states, _waited = listed(root)
    assert (folder.skipped, {name: state for name, state in states.items() if state[0]}) == (
        2,
        {
            "out/good.edi": ("accepted", 0),
            "out/bad.edi.gz": ("rejected", 0),
            "out/late.txt": ("unanswered", 1),
        },
    )
    for name in ("out/bad.edi.gz", "in/3"):
        assert [entry.name for entry in folder.pair(list(states).index(name))] == [
            "in/3",
            "out/bad.edi.gz",
        ]
    assert listed(root)[1:] == (states, False)


def test_the_original_is_found_in_a_folder(tmp_path):
    def found(answer):
        steps = find_original.search(
            answers.read(opened(answer).analysis),
            [tmp_path / "gone", filled(tmp_path / "mail")],
            Library(),
        )
        try:
            while True:
                next(steps)
        except StopIteration as end:
            return end.value and end.value.name

    assert (found(FILES["in/3"]), found(aperak(reference="OTHER"))) == ("out/bad.edi.gz", None)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_names_come_from_a_table_as_excel_saves_it(tmp_path, encoding):
    text = 'Name;MP-ID\r\n"Müller; Söhne – Netz";9900259000002\r\n;\r\nZwei;="9900123000005"\r\n'
    (tmp_path / "a.csv").write_bytes(text.encode(encoding))
    partners.save(partner_list.read(tmp_path / "a.csv"))
    assert partners.names() == {"9900259000002": "Müller; Söhne – Netz", "9900123000005": "Zwei"}


def test_ids_that_excel_has_rounded_are_refused(tmp_path):
    with pytest.raises(EdiEditorError, match="Row 2, column A: Excel has rounded"):
        (tmp_path / "a.csv").write_text("MP-ID;Name\n9,90026E+12;Netz")
        partner_list.read(tmp_path / "a.csv")


def test_an_original_is_found_behind_a_long_mail_header(tmp_path):
    (tmp_path / "a.txt").write_bytes(("Received: by mail\n" * 2000 + ORDERS).encode("latin-1"))
    answer = answers.read(opened(contrl(f"{UCI}+7")).analysis)
    with pytest.raises(StopIteration) as end:
        steps = find_original.search(answer, [tmp_path], Library())
        while True:
            next(steps)
    assert end.value.value.name == "a.txt"
