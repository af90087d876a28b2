"""The command line and the Python API, which later releases have to keep."""

import gzip
import json
import os
import subprocess
import sys

import pytest

from edieditor.api import EdiEditorError, EdiFile
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.support.samples import ORDERS, REQOTE

FAULTY = ORDERS.replace("DTM+203:20200101", "DTM+203:20200231")


@pytest.fixture
def file(tmp_path):
    def write(content, name="a.edi"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode("latin-1"))
        return path

    return write


@pytest.mark.parametrize("content", ["{broken", "[]", '{"names": {"9900259000002": 5}}'])
def test_damaged_partner_names_are_set_aside_with_a_note(cli, file, home, content):
    home.mkdir(exist_ok=True)
    (home / "partners.json").write_text(content)
    status, _out, err = cli("check", file(ORDERS))
    assert (status, "partners.json.damaged" in err) == (0, True)
    assert (home / "partners.json.damaged").read_text() == content


def test_check_prints_json(cli, file):
    status, out, _err = cli("check", file(FAULTY), "--json")
    [report] = json.loads(out)["files"]
    assert status == 1
    assert report["messages"] == [
        {
            "reference": "1",
            "type": "ORDERS",
            "version": "1.1j",
            "use_case": "17001",
            "checked": "mig",
            "use_cases": [],
            "undecided": 0,
            "undecided_risky": 0,
            "incomplete": False,
            "day": "2019-12-03",
            "documents": [
                {
                    "kind": "MIG",
                    "name": "ORDERS",
                    "version": "1.1j",
                    "edition": Library().guide("ORDERS", "1.1j").edition,
                    "source": "built-in",
                    "extraction": "",
                }
            ],
            "names_from": None,
        }
    ]
    assert "20200231" in report["findings"][0].pop("message")
    assert report["findings"] == [
        {
            "severity": "error",
            "rule": "invalid-date",
            "segment": 5,
            "tag": "DTM",
            "element": 1,
            "component": 2,
            "data_element": "2380",
            "value": "20200231",
            "detail": "",
            "aperak_code": None,
        }
    ]


def test_json_differs_between_languages_in_its_messages_only(cli, file, monkeypatch):
    path, reports = file(FAULTY.encode()), []
    for language in ("en", "de"):
        monkeypatch.setenv("LANGUAGE", language)
        reports.append(json.loads(cli("check", path, "--json")[1]))
    sentences = [[f.pop("message") for f in r["files"][0]["findings"]] for r in reports]
    assert reports[0] == reports[1]
    assert not set(sentences[0]) & set(sentences[1])


def test_check_takes_folders_and_skips_other_files(cli, file, tmp_path):
    file(ORDERS, "in/a.edi"), file(REQOTE.encode("utf-16"), "in/b"), file("x\ty\n", "in/c.tsv")
    status, out, _err = cli("check", tmp_path / "in", "--json")
    assert status == 0
    assert [len(json.loads(out)[key]) for key in ("files", "skipped")] == [2, 1]
    assert b"1 warning" in cli("check", tmp_path / "in")[1]


def test_one_unreadable_file_does_not_hide_the_others(cli, file):
    status, out, err = cli("check", "nowhere.edi", file(ORDERS))
    assert (status, b"no findings" in out, "nowhere.edi" in err) == (2, True, True)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "nowhere.edi"], "no such file"),
        (["show", "."], "it is a folder"),
        (["format", "FILE", "-o", "no/such/folder.edi"], "Cannot write"),
        (["format", "FILE", "--layout", "fancy", "-o", "-"], "fancy"),
        (["guides", "show", "ORDERS", "7"], "no guide for ORDERS 7"),
        ([], "COMMAND"),
    ],
)
def test_what_cannot_be_done_is_one_sentence_and_status_2(cli, file, arguments, cause):
    status, out, err = cli(*(file(ORDERS) if a == "FILE" else a for a in arguments))
    assert (status, out, err.count("\n")) == (2, b"", 1)
    assert cause in err


def test_show(cli, file):
    rows = json.loads(cli("show", file(ORDERS), "--json")[1])["segments"]
    assert rows[4] == {
        "segment": 5,
        "tag": "DTM",
        "nr": 4,
        "level": 1,
        "group": None,
        "name": "Ausführungsdatum",
        "elements": [["203", "20200101", "102"]],
    }
    assert (rows[15]["group"], rows[15]["elements"]) == ("SG5", [["+4930123456", "TE"]])
    assert "    16     3          COM Komm" in cli("show", file(ORDERS))[1].decode()


def test_format(cli, file, tmp_path):
    packed = gzip.compress(ORDERS.encode("latin-1"))
    assert cli("format", file(packed), "--layout", "keep", "-o", "-")[:2] == (0, packed)
    compact = cli("format", file(packed), "--layout", "compact", "-o", "-")[1]
    assert compact == ORDERS.replace("\n", "").encode("latin-1")
    wrapped = b"\n".join(compact[at : at + 80] for at in range(0, len(compact), 80))
    cli("format", file(wrapped), "--layout", "lines", "-o", tmp_path / "out.gz")
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()) == ORDERS.encode("latin-1")


def test_fix_mends_what_is_safe_and_nothing_else(cli, file):
    broken = FAULTY.replace("UNT+53+1", "UNT+9+Z").replace("UNZ+1+REF1", "UNZ+3+X")
    status, out, err = cli("fix", file(broken.encode("utf-8-sig")), "-o", "-")
    assert (status, out, err.count("Fixed")) == (1, FAULTY.encode("latin-1"), 5)
    assert cli("fix", file(ORDERS), "-o", "-")[:2] == (0, ORDERS.encode("latin-1"))


def test_fix_drops_no_character(cli, file):
    data = ORDERS.replace("Jörg", "Łukasz").encode()
    status, out, err = cli("fix", file(data), "-o", "-")
    assert (status, out) == (1, data)
    assert "“Ł” cannot be stored" in err


def test_guides(cli):
    listed = json.loads(cli("guides", "list", "--json")[1])["guides"]
    assert {"type": "ORDERS", "version": "1.1j", "source": "built-in", "use_cases": []}.items() <= (
        next(g for g in listed if g["version"] == "1.1j").items()
    )
    segments = json.loads(cli("guides", "show", "ORDERS", "1.1j", "--json")[1])["segments"]
    expected = {
        "nr": 4,
        "tag": "DTM",
        "level": 1,
        "status": "D",
        "max": 1,
        "name": "Ausführungsdatum",
    }
    assert expected.items() <= segments[3].items()
    element = {"id": "2005", "status": "M", "format": "an..3", "codes": ["203"]}
    assert element.items() <= segments[3]["elements"][0].items()
    assert b"17001 Bestellung" in cli("guides", "show", "orders", "1.1j")[1]


def test_the_command_line_needs_no_qt_and_survives_an_ascii_console(file):
    code = (
        "import sys; from edieditor.cli.main import main; status = main(sys.argv[1:]);"
        "assert 'PySide6' not in sys.modules; sys.exit(status)"
    )
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [sys.executable, "-c", code, "show", file(ORDERS)], capture_output=True, env=environment
    )
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_python_api(file, tmp_path):
    edi = EdiFile.open(file(FAULTY))
    assert [(f.rule, f.segment, f.value) for f in edi.findings()] == [
        ("invalid-date", 5, "20200231")
    ]
    edi.set_value(5, 1, 2, "20200101")
    assert (edi.value(5, 1, 2), edi.findings()) == ("20200101", [])
    edi.save(tmp_path / "out.edi")
    assert (tmp_path / "out.edi").read_bytes() == ORDERS.encode("latin-1")
    assert edi.to_pydifact()[4].elements == [["203", "20200101", "102"]]
    assert EdiFile.from_pydifact(edi.to_pydifact()).to_bytes() == edi.to_bytes()
    with pytest.raises(EdiEditorError, match="no segment 99"):
        edi.value(99, 1)


def test_settings_keep_what_they_do_not_know_and_set_damage_aside(home):
    home.mkdir()
    (home / "settings.json").write_text('{"format": 1, "language": "de", "later": [1], "theme": 5}')
    Settings.load().save()
    stored = json.loads((home / "settings.json").read_text())
    assert (stored["format"], stored["language"], stored["later"], stored["theme"]) == (
        1,
        "de",
        [1],
        "",
    )
    (home / "settings.json").write_text("{broken")
    assert "settings.json.damaged" in Settings.load().note()
    assert (home / "settings.json.damaged").read_text() == "{broken"


def test_a_folder_gives_the_same_result_on_all_cores(cli, tmp_path, monkeypatch):
    for number in range(6):
        (tmp_path / f"{number}.edi").write_bytes(
            (FAULTY if number % 2 else "UNH+1'").encode("latin-1")
        )
    alone = cli("check", tmp_path, "--json")
    monkeypatch.setattr("edieditor.cli.check._WORTH_WORKERS", 0)
    assert (cli("check", tmp_path, "--json"), alone[0]) == (alone, 1)
