"""What is different on Windows. Most of it can be caused on any system."""

import argparse
import os
import subprocess
import sys

import pypdfium2
import pytest

from edieditor.cli.main import parser
from edieditor.i18n import set_language
from edieditor.locations import resource
from edieditor.settings import Settings
from edieditor.storage import reachable
from tests.support.samples import large_orders

EXAMPLE = resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi")
COMMAND = [sys.executable, "-m", "edieditor.cli"]
only_windows = pytest.mark.skipif(sys.platform != "win32", reason="other systems share open files")


def test_wildcards_are_expanded(cli, tmp_path):
    (folder := tmp_path / "[Eingang]").mkdir()
    for name in ("a.edi", "b.edi", "c.txt"):
        (folder / name).write_bytes(EXAMPLE.read_bytes())
    status, out, _err = cli("check", folder / "*.edi")
    assert (status, [name in out for name in (b"a.edi", b"b.edi", b"c.txt")]) == (
        0,
        [True, True, False],
    )
    assert cli("show", folder / "?.txt")[0] == 0
    assert "stands for 2 files" in cli("show", folder / "*.edi")[2]
    assert "no such file" in cli("check", folder / "*.xml")[2]


@pytest.mark.parametrize(("encoding", "arrow"), [("", "→".encode()), ("cp1252", b"->")])
def test_redirected_text_has_no_escapes(encoding, arrow):
    environment = {**os.environ, "PYTHONIOENCODING": encoding}
    out = subprocess.run(
        [*COMMAND, "summary", EXAMPLE], env=environment, capture_output=True
    ).stdout
    assert arrow in out and b"\\u" not in out


def test_a_closed_pipe_ends_the_command_quietly(tmp_path):
    (tmp_path / "a.edi").write_text(large_orders(3000), "latin-1")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "show", tmp_path / "a.edi"], **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 2)


def test_a_pdf_has_its_text_whatever_platform_is_set(tmp_path):
    environment = {k: v for k, v in os.environ.items() if k != "QT_QPA_FONTDIR"}
    command = [*COMMAND, "export", EXAMPLE, "--as", "pdf", "-o", tmp_path / "a.pdf"]
    subprocess.run(command, env={**environment, "QT_QPA_PLATFORM": "offscreen"}, check=True)
    page = pypdfium2.PdfDocument((tmp_path / "a.pdf").read_bytes())[0]
    assert "51238696781" in page.get_textpage().get_text_range()


def test_a_folder_is_called_a_folder(cli, tmp_path):
    assert "it is a folder" in cli("show", tmp_path)[2]
    assert "it is a folder" in cli("format", EXAMPLE, "-o", tmp_path)[2]


def test_long_paths_with_umlauts(cli, tmp_path):
    folder = tmp_path.joinpath(*["Rückläufer für Prüfung " + "ß" * 30] * 5)
    reachable(folder).mkdir(parents=True)
    path = folder / "Änderung €.edi"
    assert len(str(path)) > 300
    for _time in range(2):
        assert cli("format", EXAMPLE, "-o", path)[0] == 0
    for command in ("check", "summary", "cases"):
        for place in (path, tmp_path / folder.relative_to(tmp_path).parts[0]):
            status, out, err = cli(command, place)
            assert (status, err, "Änderung €.edi" in out.decode()) == (0, "", True), command


@only_windows
def test_a_file_that_another_program_holds_open(cli, tmp_path):
    import _winapi

    path = tmp_path / "a.edi"
    path.write_bytes(b"before")
    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        assert "another program has it open" in cli("check", path)[2]
    finally:
        _winapi.CloseHandle(handle)
    with path.open("rb"):
        assert "another program has it open" in cli("format", EXAMPLE, "-o", path)[2]
    assert (path.read_bytes(), [file.name for file in tmp_path.glob("*.*")]) == (
        b"before",
        ["a.edi"],
    )


def helps(command):
    for action in command._actions:
        if isinstance(action, argparse._SubParsersAction):
            yield from ((choice.dest, choice.help) for choice in action._choices_actions)
            yield from (found for inner in action.choices.values() for found in helps(inner))
        else:
            yield f"{command.prog} {action.dest}", action.help


def test_every_option_has_help_in_both_languages():
    english = dict(helps(parser()))
    set_language("de")
    german = dict(helps(parser()))
    assert len(english) > 100
    assert [name for name, text in english.items() if not text or text == german[name]] == []


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("check", "Diese Angaben fehlen: PATH"),
        ("check a --was", "Unbekannte Angaben: --was"),
        ("prüfe", "ist nicht möglich"),
        ("testcopy a --message x -o b", "ist kein gültiger Wert"),
        ("migrate a --to", "erwartet einen Wert"),
    ],
)
def test_mistakes_are_named_in_german(cli, arguments, said):
    Settings(language="de").save()
    status, _out, err = cli(*arguments.split())
    assert (status, said in err) == (2, True)
