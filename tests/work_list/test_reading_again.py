"""What the list shows of a folder's files, and when it reads them anew (docs/work-list.md)."""

import gc
import os
import sqlite3
import stat
import sys
import weakref
from contextlib import closing, contextmanager
from types import SimpleNamespace

import pytest

from edieditor import partners
from edieditor.clearing import folder_files
from edieditor.clearing.folder import Folder
from edieditor.clearing.work_list import searching
from edieditor.errors import EdiEditorError
from edieditor.i18n import set_language
from edieditor.library.library import Library
from tests.processes import test_states
from tests.processes.test_progress import contrl
from tests.support.mails import eml, zipped
from tests.support.requests import answer, request
from tests.work_list.files import GRID, INVOICE, REFUSAL, REGISTRATION, SUPPLIER, read, written


@pytest.fixture
def opened_files(monkeypatch):
    names, facts = [], folder_files.facts
    monkeypatch.setattr(folder_files, "facts", lambda e, lib: names.append(e.name) or facts(e, lib))
    return names


def states(folder):
    return {entry.name: folder.state(row) for row, (entry, _facts) in enumerate(folder.rows)}


def pair(folder, name):
    return [entry and entry.name for entry in folder.pair(folder.row_of(name, None))]


def test_each_file_has_its_state_and_its_counterpart(post):
    receipt = contrl("261217:0910", REGISTRATION, "7")
    folder = read(written(post, c=INVOICE, d=receipt, x="No EDIFACT", y="Nor this"))
    assert states(folder) == {"a.edi": "rejected", "b.edi": "", "c.edi": "unanswered", "d.edi": ""}
    assert pair(folder, "a.edi") == pair(folder, "b.edi") == ["b.edi", "a.edi"]
    assert (pair(folder, "c.edi"), pair(folder, "d.edi")) == ([None, "c.edi"], ["d.edi", "a.edi"])
    assert (folder.listed, folder.done, folder.skipped) == (6, 6, 2)
    assert folder.parties == {(SUPPLIER, GRID): 1, (GRID, SUPPLIER): 3}
    assert folder.row_of("later.edi", None) is folder.row_of("a.edi", 0) is None


def test_an_answer_that_is_rejected_in_turn_is_paired_with_that_rejection(post):
    folder = read(written(post, c=contrl("261218:0810", REFUSAL, "4+12")))
    assert pair(folder, "b.edi") == ["c.edi", "b.edi"]


def test_a_reading_after_another_shows_what_has_changed(post, opened_files):
    first = read(post)
    written(post, a=REGISTRATION.replace("51238696781", "4711"))
    again = read(post, first)
    locations = {entry.name: facts.locations for entry, facts in again.rows}
    assert (locations, opened_files[2:]) == ({"a.edi": ("4711",), "b.edi": ()}, ["a.edi"])


def test_a_file_that_is_changed_but_keeps_its_size_is_read_again(post):
    read(post)
    written(post, b=REFUSAL.replace("TN:V-4711", "TN:V-4799"))
    os.utime(post / "b.edi", (1, 1))
    assert states(read(post))["a.edi"] == "unanswered"


def test_another_language_or_a_partners_sector_reads_all_again(post, opened_files):
    first = read(post)
    partners.save({GRID: partners.Partner("Only a name")})
    assert (len(read(post, first).rows), len(opened_files)) == (2, 2)
    partners.save({GRID: partners.Partner(sector="Gas")})
    assert (len(read(post).rows), len(opened_files)) == (2, 4)
    set_language("de")
    reasons = {folder.joined.cases[0].reason for folder in (first, read(post, first))}
    assert (len(reasons), len(opened_files)) == (2, 6)


def test_a_file_that_could_not_be_read_is_tried_again(post, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("edieditor.limits.FILE_BYTES", 500)
        first = read(post)
    assert {entry.name for entry, facts in first.rows if "a.edi" in facts.problem} == {"a.edi"}
    assert states(read(post, first)) == {"a.edi": "rejected", "b.edi": ""}


def test_deleting_the_index_of_one_folder_keeps_that_of_another(post, tmp_path, home):
    folder, other = read(post), read(written(tmp_path / "other", a=INVOICE, b=REFUSAL))
    folder.delete_index(of_all_folders=False)
    assert list(home.glob("cache/*.sqlite")) == [other.index.path]
    read(post).delete_index(of_all_folders=True)
    assert list(home.glob("cache/*.sqlite")) == []


def test_a_folder_of_one_file_leaves_no_index_behind(post, home):
    read(post)
    (post / "b.edi").unlink()
    assert len(list(searching.hits(read(post).index, "Erika"))) == 1
    assert list(home.glob("cache/*.sqlite")) == []


def test_each_attachment_of_a_mail_is_a_row_that_opens(tmp_path):
    texts = {"first.txt": request(), "second.txt": answer(periods=[7])}
    (tmp_path / "m.eml").write_bytes(eml(*((name, text.encode()) for name, text in texts.items())))
    folder = read(tmp_path / "m.eml")
    assert {entry.part_name: entry.read().decode() for entry, _facts in folder.rows} == texts
    second, facts = folder.rows[1]
    assert (second.path, second.read(3), facts.errors) == (None, b"UNA", 1)
    assert "m.eml" in second.label and "second.txt" in second.label
    assert len(list(searching.hits(folder.index, "first.txt"))) == 1
    [hit] = searching.hits(folder.index, "second.txt")
    assert (hit.part_name, folder.row_of(hit.name, hit.part)) == ("second.txt", 1)
    (tmp_path / "m.eml").write_bytes(eml(("first.txt", request().encode())))
    with pytest.raises(EdiEditorError, match="has changed since"):
        second.read()


def test_hidden_files_are_left_out_and_subfolders_are_read(post):
    written(post / "in", c=INVOICE)
    written(post / ".hidden", d=INVOICE)
    found = {entry.name: entry for entry in folder_files.listing(post)}
    assert sorted(found) == ["a.edi", "b.edi", "in/c.edi"]
    assert (found["in/c.edi"].short_name, found["in/c.edi"].path) == ("c.edi", post / "in/c.edi")


def test_a_zip_is_read_like_a_folder_and_a_damaged_one_says_so(tmp_path, monkeypatch):
    (tmp_path / "post").write_bytes(zipped(("in/", ""), ("in/a", "1234"), ("b", "12345")))
    short, long = folder_files.listing(tmp_path / "post")
    monkeypatch.setattr("edieditor.limits.FILE_BYTES", 4)
    assert (short.name, short.path, short.read(), short.read(2)) == ("in/a", None, b"1234", b"12")
    with pytest.raises(EdiEditorError, match=r"\bb\b"):
        long.read()
    folder_files.release_archive()
    (tmp_path / "post.ZIP").write_text("damaged")
    with pytest.raises(EdiEditorError, match=r"post\.ZIP: the zip is damaged"):
        list(folder_files.listing(tmp_path / "post.ZIP"))


def test_an_index_of_a_newer_release_is_left_as_it_is(post):
    path = read(post).index.path
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 2")
    newer = path.read_bytes()
    folder = read(written(post, c=INVOICE))
    assert (len(folder.rows), folder.index.path, path.read_bytes()) == (3, None, newer)


def test_a_long_folder_is_indexed_and_searched_in_portions(post, monkeypatch, opened_files):
    monkeypatch.setattr("edieditor.clearing.work_list.index._FILES_AT_ONCE", 2)
    monkeypatch.setattr("edieditor.clearing.work_list.index._TRANSACTIONS_AT_ONCE", 2)
    read(written(post, c=REFUSAL))
    found = sorted(hit.name for hit in searching.hits(read(post).index, "V-4711"))
    assert found == sorted(opened_files) == ["a.edi", "b.edi", "c.edi"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes.")
def test_only_its_user_may_read_the_index(post):
    assert stat.S_IMODE(read(post).index.path.stat().st_mode) == 0o600


def test_a_files_row_has_what_the_list_shows(tmp_path):
    [(_entry, facts)] = read(written(tmp_path / "post", a=REGISTRATION)).rows
    assert (facts.type, facts.version, facts.sender, facts.recipient, facts.stamp) == (
        *("UTILMD", "S2.2", SUPPLIER, GRID, "2612170900"),
    )
    assert facts.references == ("LF26121701", "ANM-2026-4711", "V-4711")
    assert (facts.locations, facts.errors) == (("51238696781",), 0)


@pytest.mark.parametrize(("code", "state"), [("A51:E_0623", "accepted"), ("A97:E_0999", "open")])
def test_a_file_whose_answer_is_not_understood_is_not_accepted(tmp_path, code, state):
    answer = test_states.CONFIRMATION.replace("A51:E_0623", code)
    folder = read(written(tmp_path / "post", a=test_states.REGISTRATION, b=answer))
    assert folder.state(folder.row_of("a.edi", None)) == state


def test_a_release_with_other_records_reads_all_again(post, opened_files, monkeypatch):
    read(post)
    monkeypatch.setattr("edieditor.clearing.cases.records.FORMAT", 0)
    assert (len(read(post).rows), len(opened_files)) == (2, 4)


def test_two_readings_hold_an_unchanged_file_and_equal_texts_only_once(post):
    first = read(post)
    (_a, request), (_b, refusal) = sorted(first.rows)
    assert request.sender is refusal.recipient
    again = read(post, Folder(post, Library(), first))  # The reading between them was cancelled.
    assert {id(facts) for _entry, facts in again.rows} == {id(request), id(refusal)}
    assert again.files["a.edi"] is first.files["a.edi"]
    earlier, first = weakref.ref(first), None
    gc.collect()
    assert earlier() is None


def test_the_window_never_waits_for_the_workers(post, monkeypatch):
    """Each file is indexed, then the request is read, and then its answer is checked again."""

    @contextmanager
    def slow_workers(work, items):
        def results(patience):
            if patience is not None:
                yield []
            yield [(item, work(item, Library())) for item in items]

        yield SimpleNamespace(results=results)

    monkeypatch.setattr("edieditor.clearing.folder.Workers", slow_workers)
    written(post, c=request(), d=answer(periods=[7]))
    assert list(Folder(post, Library()).read(0)).count(True) == 3
