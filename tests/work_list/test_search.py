"""`search`, and the index behind it."""

import os
import sqlite3
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from edieditor import partners
from edieditor.clearing import folder_files
from edieditor.clearing.work_list import searching
from tests.support.mails import eml
from tests.work_list.files import GRID, INVOICE, REFUSAL, REGISTRATION, hits, read, written

SECOND = (
    "IDE+24+V-9'LOC+Z16+41373559241'RFF+Z13:55001'SEQ+Z03'CCI+++E13'CAV+Z30:::1MUS0000000077'"
    "NAD+Z09+++Müller:René'NAD+DP++++Hauptstr.::1+Köln++50667+DE'"
)
TWO = REGISTRATION.replace("UNT+", SECOND + "UNT+")


@pytest.fixture
def post(tmp_path):
    return written(tmp_path / "post", a=TWO, b=REFUSAL)


def places(cli, text, *paths):
    return [(Path(h["path"]).name, h["transaction"], h["segment"]) for h in hits(cli, text, *paths)]


def test_a_transaction_is_found_at_the_segment_that_has_the_words(cli, post):
    partners.save({GRID: partners.Partner("Stadtnetz Süd")})
    expected = {
        "51238696781": [("a.edi", "V-4711", 10)],
        "V-4711": [("a.edi", "V-4711", 7), ("b.edi", "V-4712", 11)],
        "1mus0000000077": [("a.edi", "V-9", 33)],
        "MUELLER, rene": [("a.edi", "V-9", 34)],
        "Hauptstraße 1 Köln": [("a.edi", "V-9", 35)],
        "hauptstr. 50667": [("a.edi", "V-9", 35)],
        "Musterweg 12": [("a.edi", "V-4711", 27)],
        "Musterweg 2": [],
        "Müller Musterweg": [],
        "ANM-2026-4711": [("a.edi", "V-4711", 3), ("a.edi", "V-9", 3)],
        "stadtnetz müller": [("a.edi", "V-9", 34)],
        "%": [],
        "' OR 1=1 --": [],
    }
    assert {text: places(cli, text, post) for text in expected} == expected


def test_a_hit_says_what_was_found(cli, post):
    assert hits(cli, "Erika Musterweg", post, post / "a.edi") == [
        {
            "path": str(post / "a.edi"),
            "part": None,
            "message": "1",
            "transaction": "V-4711",
            "segment": 27,
            "text": "55001 Anmeldung verb. MaLo · Muster Erika, Musterweg 12, 12345 Musterstadt"
            " · Muster Erika",
        }
    ]
    assert cli("search", " , ", post)[0] == 2


def test_mails_and_zips_are_searched(cli, tmp_path):
    (tmp_path / "m.eml").write_bytes(eml(("inner.txt", TWO.encode("latin-1"))))
    with zipfile.ZipFile(tmp_path / "z.zip", "w") as archive:
        archive.writestr("in/a.txt", TWO.encode("latin-1"))
        archive.writestr("in/b.txt", INVOICE.encode("latin-1"))
    found = hits(cli, "Müller", tmp_path / "m.eml", tmp_path / "z.zip")
    assert [hit["part"] for hit in found] == ["inner.txt", "in/a.txt"]


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems refuse such a name.")
def test_a_name_that_is_no_unicode(post):
    (post / "a.edi").rename(post / os.fsdecode(b"\xfc.edi"))
    read(post)
    assert [hit.name for hit in searching.hits(read(post).index, "Müller")] == ["\udcfc.edi"]


def test_only_changed_files_are_read_again(cli, post, home, monkeypatch):
    hits(cli, "Müller", post)
    seen, facts = [], folder_files.facts
    monkeypatch.setattr(folder_files, "facts", lambda e, lib: seen.append(e.name) or facts(e, lib))
    written(post, a=TWO.replace("Müller", "Schmidt"))
    assert (hits(cli, "Müller", post), len(hits(cli, "Schmidt", post)), seen) == ([], 1, ["a.edi"])
    written(post, c=INVOICE)
    (post / "a.edi").unlink()
    assert hits(cli, "Schmidt", post) == []
    [path] = home.glob("cache/*.sqlite")
    assert b"schmidt" not in path.read_bytes().lower()


def changed(statement):
    def damage(path):
        with closing(sqlite3.connect(path)) as database, database:
            database.execute(statement)

    return damage


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(b"no database, but long enough to have a header" * 9),
        lambda path: path.write_bytes(path.read_bytes()[:5000]),
        lambda path: path.write_bytes(path.read_bytes()[:-8192] + b"\xff" * 8192),
        lambda path: path.write_bytes(b""),
        changed("DROP TABLE transactions"),
        changed("UPDATE files SET facts = '[[1,' WHERE id = 2"),
        changed("UPDATE files SET name = id"),
        changed("UPDATE transactions SET details = '7'"),
    ],
)
def test_a_damaged_index_is_made_anew(cli, post, home, damage):
    before = hits(cli, "V-4711", post), cli("cases", post, "--json")
    [path] = home.glob("cache/*.sqlite")
    damage(path)
    assert (hits(cli, "V-4711", post), cli("cases", post, "--json")) == before
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("SELECT count(*) FROM transactions").fetchone() == (3,)


def test_an_index_that_cannot_be_written_is_kept_in_memory(post, home):
    home.mkdir(exist_ok=True)
    (home / "cache").touch()
    assert len(list(searching.hits(read(post).index, "Müller"))) == 1


def test_the_user_is_told_of_the_index_and_can_delete_it(cli, post, home):
    def files_with_the_name():
        return [p for p in home.rglob("*") if p.is_file() and b"Erika" in p.read_bytes()]

    assert "customers' names" in cli("search", "Erika", post)[2]
    assert (cli("search", "Erika", post)[2], len(files_with_the_name())) == ("", 1)
    assert cli("delete-index", post)[:2] == (0, b"Indexes deleted: 1\n")
    assert files_with_the_name() == []
    folder = read(post)
    folder.delete_index(of_all_folders=True)
    again = read(written(post, c=INVOICE), folder)
    assert (len(list(searching.hits(again.index, "Erika Musterweg V-4711"))), len(again.rows)) == (
        1,
        3,
    )
    assert files_with_the_name() == []
