"""No command destroys its input, and no failed write passes for a success."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from edieditor.document.files import require_no_message
from edieditor.errors import EdiEditorError
from edieditor.locations import resource
from tests.support.mails import zipped
from tests.support.samples import ORDERS, large_orders

MESSAGE = ORDERS.encode("latin-1")
FAULTY = resource("tour", "registration.edi").read_bytes()
REQUEST = resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi").read_bytes()
only_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs links, limits or /dev/full")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    Path("x.edi").write_bytes(MESSAGE)


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("command", "content"),
    [
        ("export x.edi --as csv", MESSAGE),
        ("export x.edi --as xlsx", MESSAGE),
        ("export x.edi --as html", zipped(("a.edi", MESSAGE))),
        ("export y.edi --original x.edi --as json", MESSAGE),
        ("anonymize x.edi", MESSAGE),
        ("anonymize x.*", MESSAGE),
        ("aperak x.edi", FAULTY),
        ("contrl x.edi", MESSAGE),
        ("reply x.edi", REQUEST),
        ("testcopy x.edi", MESSAGE),
        ("fill x.edi", MESSAGE.replace(b"MKIDI5422", b"{{document}}")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_input_that_is_written_over_is_kept_beside_the_output(cli, command, content):
    Path("x.edi").write_bytes(content)
    Path("y.edi").write_bytes(resource("tour", "rejection.edi").read_bytes())
    status, _out, err = cli(*command.split(), "-o", "x.edi")
    assert status < 2 and "x-original.edi" in err
    assert files()["x-original.edi"] == content != files()["x.edi"]


@only_linux
@pytest.mark.parametrize(
    ("source", "target"),
    [("x.edi", "sub/../x.edi"), ("link", "x.edi"), ("x.edi", "link"), ("x.edi", "sub/up/x.edi")],
)
def test_another_way_to_the_same_file(cli, source, target):
    Path("sub").mkdir()
    Path("link").symlink_to("x.edi")
    Path("sub/up").symlink_to("..")
    Path("x.edi").chmod(0o600)
    assert cli("contrl", source, "-o", target)[0] == 0
    assert (files()["x-original.edi"], Path("x-original.edi").stat().st_mode) == (MESSAGE, 0o100600)


def test_a_second_run_keeps_both(cli):
    cli("testcopy", "x.edi", "-o", "x.edi")
    first = files()["x.edi"]
    cli("testcopy", "x.edi", "-o", "x.edi")
    assert (files()["x-original.edi"], files()["x-original-2.edi"]) == (MESSAGE, first)


def test_a_write_that_fails_at_its_last_step_puts_the_input_back(cli, monkeypatch):
    def replace(old, new):
        if old.suffix == ".tmp":
            raise PermissionError(13, "")
        os.replace(old, new)  # noqa: PTH105

    monkeypatch.setattr(Path, "replace", replace)
    assert (cli("contrl", "x.edi", "-o", "x.edi")[0], files()) == (2, {"x.edi": MESSAGE})


@pytest.mark.parametrize("command", ["fix", "format", "format --layout lines"])
def test_fix_and_format_work_in_place(cli, command):
    assert (cli(*command.split(), "x.edi", "-o", "x.edi")[0], files()) == (0, {"x.edi": MESSAGE})


@pytest.mark.parametrize(
    "command",
    [
        "anonymize . -o .",
        "anonymize a.zip -o .",
        "anonymize a.zip -o a.zip",
        "migrate . --to 1.1j -o .",
        "migrate x.edi --to 1.1j -o ./x.edi",
        "resend x.edi -o ./x.edi",
        "resend x.edi -o .",
        "fix a.zip -o a.zip",
        "fill x.edi --table t.csv -o t.csv",
        "fill x.edi --table t.csv -o .",
    ],
)
def test_folders_archives_and_tables_stay_whole(cli, command):
    Path("a.zip").write_bytes(zipped(("x.edi", MESSAGE)))
    Path("t.csv").write_text("document\nA\n")
    before = files()
    status, _out, err = cli(*command.split())
    assert before.items() <= files().items() and "internal error" not in err
    assert (status == 2) == (before == files())


@pytest.mark.parametrize("command", ["anonymize .", "mutate x.edi", "fill x.edi --table x.edi"])
def test_several_files_cannot_go_to_stdout(cli, command):
    status, _out, err = cli(*command.split(), "-o", "-")
    assert (status, "has to be a folder" in err, Path("-").exists()) == (2, True, False)


def run_limited(command, redirection, **environment):
    line = f"ulimit -f 1; '{sys.executable}' -B -m edieditor.cli {command} {redirection}"
    ended = subprocess.run(line, shell=True, capture_output=True, env=os.environ | environment)
    return ended.returncode, ended.stderr.decode().splitlines()


@only_linux
@pytest.mark.parametrize(
    ("command", "redirection", "unbuffered"),
    [
        ("show x.edi --json", "> out", ""),
        ("format x.edi -o -", "> out", "1"),
        ("--version", "> /dev/full", "1"),
        ("check x.edi", ">&-", ""),
    ],
)
def test_stdout_that_takes_not_all_is_one_sentence(command, redirection, unbuffered):
    status, [line] = run_limited(command, redirection, PYTHONUNBUFFERED=unbuffered)
    assert (status, line.startswith("edieditor-cli: Cannot write stdout: ")) == (2, True)


@only_linux
def test_notes_that_cannot_be_written_are_a_failure_too():
    assert run_limited("anonymize x.edi -o -", "2> /dev/full") == (2, [])


@only_linux
@pytest.mark.parametrize("form", ["xlsx", "pdf"])
def test_a_file_that_cannot_be_written_is_one_sentence(form):
    Path("x.edi").write_text(large_orders(100), "latin-1")
    before = files()
    status, [line] = run_limited(f"export x.edi --as {form} -o x.edi", "")
    assert (status, "Cannot write" in line, files()) == (2, True, before)


def test_an_export_from_the_window_may_replace_only_what_is_no_message(cli):
    Path("a.zip").write_bytes(zipped(("x.edi", MESSAGE)))
    for name in files():
        with pytest.raises(EdiEditorError, match="holds a message"):
            require_no_message(Path(name))
    for form in ("csv", "xlsx", "html"):
        require_no_message(Path(form))
        assert cli("export", "x.edi", "--as", form, "-o", form)[0] == 0
        require_no_message(Path(form))


@pytest.mark.parametrize(
    "command",
    ["check .", "summary .", "cases .", "anonymize . -o ../out", "migrate . --to 1.1j -o ../out"],
)
def test_a_gzip_file_past_the_limit_is_named_and_the_others_are_done(cli, monkeypatch, command):
    Path("big.edi").write_text(large_orders(100), "latin-1")
    cli("fix", "big.edi", "-o", "big.gz")
    Path("big.edi").unlink()
    monkeypatch.setattr("edieditor.limits.FILE_BYTES", 5000)
    status, out, err = cli(*command.split())
    assert (status, "big.gz: The unpacked file is larger" in err) == (2, True)
    assert Path("../out/x.edi").exists() if "-o" in command else b"x.edi" in out
    assert "big.gz: " in cli("show", "big.gz")[2]


@pytest.mark.parametrize("command", ["summary .", "anonymize . -o ../out"])
def test_a_file_without_terminators_is_not_passed_over_in_silence(cli, command):
    Path("bare.edi").write_bytes(MESSAGE.replace(b"'\n", b"\n"))
    Path("letter.txt").write_text("Guten Tag,\nanbei die Datei.\n")
    status, _out, err = cli(*command.split())
    assert (status, "bare.edi" in err, "letter.txt" in err) == (2, True, False)
