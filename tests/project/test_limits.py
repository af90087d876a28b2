"""Hostile sizes are refused in words, by a process that may not take much memory."""

import gzip
import subprocess
import sys
import zipfile

import pytest

from edieditor.clearing import folder_files
from edieditor.errors import EdiEditorError
from fuzz import targets
from tests.support import documents, mails

resource = pytest.importorskip("resource")
CAP = 700_000_000
LAUGHS = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))


def capped(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))

    command = [sys.executable, "-m", "edieditor.cli", *arguments]
    run = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
    assert "Traceback" not in run.stderr and "memory" not in run.stderr
    return run.returncode, run.stdout + run.stderr


def sparse(path, size):
    with path.open("wb") as stream:
        stream.truncate(size)
    return path


def swelling_zip(path, name, megabytes):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w") as member,
    ):
        for _megabyte in range(megabytes):
            member.write(b" " * 1_000_000)
    return path


def test_oversized_files(tmp_path):
    status, said = capped("check", sparse(tmp_path / "a.edi", 1_000_000_001))
    assert (status, "limit of 1,000 MB" in said) == (2, True)
    status, said = capped("guides", "import", sparse(tmp_path / "a.docx", 50_000_001))
    assert (status, "limit of 50 MB" in said) == (2, True)


def test_a_gzip_file_that_unpacks_hugely(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"A" * 10_000_000) * 101)
    status, said = capped("check", tmp_path / "a.gz")
    assert (status, "limit of 1,000 MB" in said) == (2, True)


def test_a_word_file_or_a_table_that_unpacks_hugely(tmp_path):
    path = swelling_zip(tmp_path / "a.docx", "word/document.xml", 501)
    (tmp_path / "t").write_text("UNH+1+{{a}}'")
    for arguments in (
        ("guides", "import", path),
        ("fill", tmp_path / "t", "--table", path, "-o", tmp_path),
    ):
        status, said = capped(*arguments)
        assert (status, "500 MB" in said) == (2, True)


def test_an_excel_file_that_unpacks_hugely(tmp_path):
    status, said = capped(
        "guides", "import", swelling_zip(tmp_path / "a.xlsx", "xl/workbook.xml", 501)
    )
    assert (status, "too large" in said) == (2, True)


def test_a_workbook_is_refused_before_its_cells_are_read(tmp_path):
    """It has nothing but its cells, so no reader of workbooks would get as far as counting them."""
    (tmp_path / "t").write_text("UNH+1+{{a}}'")
    sheet = b'<c r="A1"><v>1</v></c>' * 100_000
    members = ((f"xl/worksheets/sheet{n}.xml", sheet) for n in range(51))
    (tmp_path / "a.xlsx").write_bytes(mails.zipped(*members))
    status, said = capped("fill", tmp_path / "t", "--table", tmp_path / "a.xlsx", "-o", tmp_path)
    assert (status, "more than 5,000,000 cells" in said) == (2, True)


def test_a_code_list_with_endless_rows(tmp_path):
    rows = [documents.row("9991 00000 208 2", "Name")] * 50_010
    title = documents.paragraph("Codeliste der Konfigurationen")
    (tmp_path / "a.docx").write_bytes(
        documents.docx(documents.document_xml(title, documents.table(rows)))
    )
    status, said = capped("guides", "import", tmp_path / "a.docx")
    assert (status, "limit of 50,000 codes" in said) == (2, True)


def test_a_zip_that_unpacks_hugely(tmp_path, monkeypatch):
    monkeypatch.setattr("edieditor.limits.FILE_BYTES", 1_000_000)
    [entry] = folder_files.listing(swelling_zip(tmp_path / "a.zip", "../a.edi", 2))
    with pytest.raises(EdiEditorError, match="limit of 1 MB"):
        entry.read()
    assert entry.path is None


@pytest.mark.parametrize(
    "entities",
    [f'<!ENTITY e0 "ha">{LAUGHS}', '<!ENTITY e9 SYSTEM "secret.txt">'],
    ids=["laughs", "external"],
)
@pytest.mark.parametrize("ending", ["xml", "docx"])
def test_xml_entities(tmp_path, entities, ending):
    (tmp_path / "secret.txt").write_text("SECRET")
    text, path = f"<!DOCTYPE a [{entities}]><M_ORDERS>&e9;</M_ORDERS>", tmp_path / f"a.{ending}"
    if ending == "xml":
        path.write_text(text)
    else:
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("word/document.xml", text)
    status, said = capped("guides", "import", path)
    assert (status, "was not imported" in said, "SECRET" in said) == (2, True, False)


@pytest.mark.parametrize("filler", [b"A", b"+", b"?", b"?+\n"])
def test_one_endless_segment(tmp_path, filler):
    (tmp_path / "a").write_bytes(b"UNB+UNOC:3+" + filler * (30_000_000 // len(filler)))
    status, said = capped("check", tmp_path / "a")
    assert (status, "segment-too-long" in said, len(said) < 5000) == (1, True, True)


def nested(wrap, depth):
    return wrap(nested(wrap, depth - 1)) if depth else b"UNB+UNOC:3'"


def looped_outlook_mail():
    """Its header claims four thousand million sectors."""
    data = mails.msg(("a.txt", b"A"))
    return data[:44] + b"\xf0\xff\xff\xff" + data[48:72] + b"\xf0\xff\xff\x01" + data[76:]


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: mails.eml(("a.gz", gzip.compress(b"A" * 10_000_000) * 101)), "250 MB"),
        (lambda: mails.zipped(*((str(n), b"") for n in range(10_001))), "10,000 parts"),
        (lambda: nested(lambda data: mails.zipped(("a", data)), 7), "5 levels"),
        (lambda: nested(gzip.compress, 900), "5 levels"),
        (lambda: b"Content-Type: message/rfc822\n\n" * 5000, "5 levels"),
        (lambda: mails.eml() + b"\n" * 30_000_000, "2,000,000 lines"),
        (lambda: mails.eml() + b"A" * 50_000_000, "50 MB"),
        (looped_outlook_mail, "damaged"),
        (lambda: mails.winmail() + bytes(40_000_000), "200,000 fields"),
        (lambda: nested(lambda data: mails.winmail(("a", data)), 7), "5 levels"),
    ],
)
def test_mails_and_archives(tmp_path, make, said):
    (tmp_path / "a").write_bytes(make())
    status, text = capped("check", tmp_path / "a")
    assert (status > 0, said in text) == (True, True), text


def test_a_zip_in_a_mail_that_unpacks_hugely(tmp_path):
    data = swelling_zip(tmp_path / "a.zip", "a.edi", 251).read_bytes()
    (tmp_path / "a.msg").write_bytes(mails.msg(("a.zip", data)))
    status, said = capped("check", tmp_path / "a.msg")
    assert (status, "250 MB" in said) == (2, True)


@pytest.mark.parametrize("name", targets.NAMES)
def test_the_fuzz_targets_take_their_seeds_and_the_halves_of_them(name):
    seeds = targets.seeds(name)
    for seed in seeds:
        getattr(targets, name)(seed)
        getattr(targets, name)(seed[: len(seed) // 2])
    assert len(seeds) > 2
