"""A folder whose files or whose index are not as they should be (docs/work-list.md, The index)."""

import errno
import os
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, nullcontext
from pathlib import Path
from unittest.mock import Mock

import pytest

from edieditor.clearing import folder_files, folder_requests
from edieditor.clearing.archive import keys
from edieditor.clearing.folder import Folder
from edieditor.clearing.work_list import choosing, index, searching
from edieditor.clearing.work_list.index import Index, IndexFailed
from edieditor.clearing.work_list.marks import NO_WORK, NOTE, Mark, Work
from edieditor.errors import EdiEditorError
from edieditor.i18n import set_language
from edieditor.library.library import Library
from edieditor.steps import completed
from tests.processes.support import text_of
from tests.support import requests
from tests.support.mails import eml, zipped
from tests.support.replies import replied
from tests.support.samples import opened
from tests.work_list.files import INVOICE, REGISTRATION, read, written

DENIED = PermissionError(errno.EACCES, "Permission denied")
A, B = ("a.edi", REGISTRATION.encode("latin-1")), ("b.edi", INVOICE.encode("latin-1"))


def found(folder, typed):
    return sorted(hit.name for hit in searching.hits(folder.index, typed))


def changed_index(post, statement):
    with closing(sqlite3.connect(index.path_for(post))) as database, database:
        database.execute(statement)


@pytest.mark.parametrize("damage", ["name = id", "facts = '['", "facts = '[7]'"])
def test_a_damaged_index_is_made_anew_on_the_disk(post, damage):
    read(post)
    changed_index(post, f"UPDATE files SET {damage}")
    folder = read(post)
    assert (folder.index.path, found(folder, "V-4712")) == (index.path_for(post), ["b.edi"])


def test_an_index_that_is_damaged_or_gone_during_a_search_says_so(post):
    folder = read(post)
    changed_index(post, "UPDATE transactions SET details = '['")
    for _state in ("damaged", "gone"):
        with pytest.raises(IndexFailed, match="Read the folder again") as failure:
            found(folder, "V-4712")
        assert failure.value.is_damage
        index.delete(post)


def test_an_index_that_fails_twice_is_kept_in_memory(post, monkeypatch):
    read(post)
    changed_index(post, "UPDATE files SET facts = '['")
    monkeypatch.setattr(index, "remove", Mock(side_effect=EdiEditorError("It is open.")))
    folder = read(post)
    assert (folder.index.path, found(folder, "V-4712")) == (None, ["b.edi"])


def test_an_index_that_cannot_be_written_is_not_taken_for_damaged(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(IndexFailed) as failure:
        Index(tmp_path / "file" / "index.sqlite").prepare()
    assert not failure.value.is_damage


def test_a_deleted_index_leaves_no_file_and_the_search_goes_on(post, tmp_path, monkeypatch):
    (tmp_path / "empty").mkdir()
    monkeypatch.chdir(tmp_path / "empty")
    folder = read(post)
    folder.delete_index(of_all_folders=False)
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(found, folder, "V-4712").result() == ["b.edi"]
    folder.give_up_index(IndexFailed(is_damage=True))
    with monkeypatch.context() as patch:
        patch.setattr(folder_files, "facts", None)
        assert found(read(post, folder), "V-4712") == ["b.edi"]
    assert (index.path_for(post).exists(), list(Path().iterdir())) == (False, [])


def test_an_index_that_is_gone_can_be_deleted(post):
    folder = read(post)
    index.delete(post)
    folder.delete_index(of_all_folders=False)
    assert found(read(post, folder), "V-4712") == ["b.edi"]


@pytest.mark.parametrize(("stored", "stays"), [(3, False), (4, True)])
def test_the_cache_of_an_earlier_release_is_removed(post, home, stored, stays):
    old = home / "cache" / f"{index.name_for(post)}.jsonl"
    old.parent.mkdir(parents=True)
    old.write_text(f'{{"format": {stored}}}\n')
    read(post)
    assert old.exists() == stays
    index.delete(None)
    assert not old.exists()


def test_an_index_of_a_newer_release_is_named(post):
    read(post)
    changed_index(post, "PRAGMA user_version = 16777216")
    library = Library()
    completed(Folder(post, library).read(None))
    [problem] = library.user_store.problems.values()
    assert problem.startswith(f"{index.path_for(post)} was stored by a newer release")


@pytest.mark.parametrize(("text", "hits"), [(REGISTRATION, ["a.edi"]), ("Guten Tag", [])])
def test_a_folder_with_one_transaction_or_none(tmp_path, text, hits):
    folder = read(written(tmp_path / "post", a=text))
    assert (folder.index.has_transactions(), found(folder, "V-4711")) == (bool(hits), hits)


def test_reading_again_keeps_what_is_unchanged_and_nothing_else(post, monkeypatch):
    earlier = read(written(post, c=INVOICE, d=INVOICE))
    written(post, a=INVOICE, c=REGISTRATION)
    reading = Mock(wraps=folder_files.facts)
    monkeypatch.setattr(folder_files, "facts", reading)
    types = {entry.name[0]: facts.type for entry, facts in read(post, earlier).rows}
    assert types == {"a": "INVOIC", "b": "UTILMD", "c": "UTILMD", "d": "INVOIC"}
    assert sorted(call.args[0].name for call in reading.call_args_list) == ["a.edi", "c.edi"]


def test_a_file_that_another_list_has_read_anew_is_not_shown_as_it_was(post):
    earlier = read(post)
    read(written(post, a=INVOICE))
    assert sorted(facts.type for _entry, facts in read(post, earlier).rows) == ["INVOIC", "UTILMD"]


def test_a_file_that_could_not_be_read_is_shown_once_it_can(post, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(folder_files.FolderFile, "read", Mock(side_effect=EdiEditorError("Locked.")))
        earlier = read(post)
    assert [facts.problem for _entry, facts in earlier.rows] == ["Locked."] * 2
    read(post)
    assert [facts.problem for _entry, facts in read(post, earlier).rows] == [""] * 2


def test_a_case_in_a_mail_is_found_by_its_words_and_its_state(tmp_path):
    (tmp_path / "post").mkdir()
    (tmp_path / "post" / "mail.eml").write_bytes(eml(("logo.txt", b"Guten Tag"), B, A))
    folder = read(tmp_path / "post")

    def chosen(typed, now=0):
        words = completed(choosing.finding(folder, typed))
        return [case.id for case in folder.joined.cases if words.has(case, NO_WORK, now)]

    assert [entry.part_name for entry, _facts in folder.rows] == ["b.edi", "a.edi"]
    assert chosen("V-4711") == chosen("V-4711 open") == chosen("V-4711 overdue", 4e9) == ["V-4711"]
    assert (chosen("overdue"), completed(choosing.finding(folder, "")).rows()) == ([], set())


def test_a_file_that_is_gone_or_has_changed_is_named_with_the_cause(post, tmp_path):
    (post / "mail.eml").write_bytes(eml(A))
    entries = {entry.name: entry for entry, _facts in read(post).rows}
    (post / "a.edi").unlink()
    (post / "mail.eml").write_bytes(eml(B))
    with pytest.raises(EdiEditorError, match=r"^Cannot read a\.edi: .*(?i:exist|no such|found)"):
        entries["a.edi"].read(10)
    with pytest.raises(EdiEditorError, match=r"mail\.eml.*changed since the folder was read"):
        entries["mail.eml"].read()
    (tmp_path / "post.zip").write_bytes(b"PK\3\4 and no more")
    with pytest.raises(EdiEditorError, match=r"post\.zip: the zip is damaged"):
        read(tmp_path / "post.zip")


def test_a_zip_that_was_replaced_is_read_anew(tmp_path):
    path = tmp_path / "post.zip"
    for second, member, kind in ((1, A, "UTILMD"), (2, B, "INVOIC")):
        path.write_bytes(zipped(member))
        os.utime(path, (second, second))
        assert [facts.type for _entry, facts in read(path).rows] == [kind]
    folder_files.release_archive()


def test_a_damaged_attachment_is_listed_with_its_problem(tmp_path):
    (tmp_path / "post").mkdir()
    (tmp_path / "post" / "mail.eml").write_bytes(eml(("x.zip", zipped(B)[:60]), A))
    rows = read(tmp_path / "post").rows
    assert [(facts.type, bool(facts.problem)) for _entry, facts in rows] == [
        *(("", True), ("UTILMD", False))
    ]


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        (REGISTRATION[REGISTRATION.index("UNH") : REGISTRATION.index("UNZ")], [("UTILMD", "S2.2")]),
        (REGISTRATION[: REGISTRATION.index("UNH")], [("", "")]),
        ("UNA:+.? '", []),
        ("Die Nachricht kommt morgen.", []),
    ],
    ids=["no envelope", "no message", "only UNA", "a letter"],
)
def test_which_files_are_listed(tmp_path, text, listed):
    rows = read(written(tmp_path / "post", a=text)).rows
    assert [(facts.type, facts.version) for _entry, facts in rows] == listed


@pytest.mark.skipif(sys.platform == "win32", reason="Links need a privilege there.")
def test_a_link_to_a_folder_is_not_followed(post, tmp_path):
    (post / "link").symlink_to(written(tmp_path / "other", c=INVOICE))
    assert sorted(entry.name for entry in folder_files.listing(post)) == ["a.edi", "b.edi"]


def test_subfolders_that_cannot_be_read_hide_no_file(post, monkeypatch):
    scandir = os.scandir
    (post / "0").mkdir()

    def denying(path):
        if Path(path).name == "0":
            raise DENIED
        with scandir(path) as items:
            return nullcontext(sorted(items, key=lambda item: item.name))

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", denying)
        assert [entry.name for entry in folder_files.listing(post)] == ["a.edi", "b.edi"]


def test_answers_in_mails_are_checked_with_requests_from_several_files(tmp_path):
    post = written(tmp_path / "post", a=requests.request("V1"), b=requests.request("V2"))
    answers = [(f"{n}.edi", requests.answer(n, periods=[7]).encode()) for n in ("V1", "V2")]
    (post / "mail.eml").write_bytes(eml(*answers))
    for _reading in ("first", "from the index"):
        rows = read(post).rows
        assert [facts.errors for entry, facts in rows if entry.part_name] == [1, 1]

    def one_by_one(work, items):
        return ([(item, work(item, Library()))] for item in items)

    for _entry, facts in rows:
        facts.errors, facts.requests_stamp = 0, ""
    completed(folder_requests.update(rows, one_by_one))
    assert [facts.errors for entry, facts in rows if entry.part_name] == [1, 1]
    for _entry, facts in rows:
        facts.errors, facts.requests_stamp = 0, ""
    (post / "mail.eml").unlink()
    completed(folder_requests.update(rows, one_by_one))
    assert [facts.errors for entry, facts in rows if entry.part_name] == [0, 0]


def test_a_reading_that_has_work_to_do_never_asks_the_window_to_wait(post):
    written(post, c=requests.request(), d=requests.answer(periods=[7]))
    read(post)
    written(post, c=requests.request(periods=2))
    assert not any(Folder(post, Library()).read(None))


def test_a_folder_that_is_not_yet_read_has_no_cases(post):
    assert Folder(post, Library()).joined.cases == []


def test_a_folder_that_is_gone_is_not_called_a_damaged_zip(tmp_path):
    with pytest.raises(EdiEditorError, match=r"post\.zip: (?!the zip is damaged)"):
        read(tmp_path / "post.zip")


def test_after_a_change_of_language_no_old_words_stay(post):
    earlier = read(post)
    set_language("de")
    reasons = [case.reason for case in read(post).joined.cases]
    assert [case.reason for case in read(post, earlier).joined.cases] == reasons
    assert [case.reason for case in earlier.joined.cases] != reasons


def test_an_index_that_is_locked_is_not_deleted(post, monkeypatch):
    read(post)
    monkeypatch.setattr(index, "_LOCK_SECONDS", 0)
    with closing(sqlite3.connect(index.path_for(post))) as other:
        other.execute("BEGIN EXCLUSIVE")
        folder = read(post)
    assert (folder.index.path, index.path_for(post).exists()) == (None, True)


def test_an_index_with_a_value_that_is_no_text_is_made_anew(post):
    read(post)
    changed_index(post, "UPDATE files SET facts = CAST(x'ff' AS TEXT)")
    assert read(post).index.path == index.path_for(post)


def test_a_number_in_a_note_is_found_beside_other_words(post):
    folder, work = read(post), Work([Mark(1, 1, "Anna", NOTE, "", "", "77 Anrufe")], None, "Ben")
    assert completed(choosing.finding(folder, "ben 77")).has(folder.joined.cases[0], work, 0)


def test_a_file_whose_answer_neither_accepts_nor_rejects_is_not_open(tmp_path):
    feedback = text_of("data-disputed/feedback.edi")
    result = replied(opened(feedback), "21047", "A02").source.text()
    change = text_of("data-disputed/change.edi")
    folder = read(written(tmp_path / "post", a=change, b=feedback, c=result))
    states = {entry.name: folder.state(row) for row, (entry, _facts) in enumerate(folder.rows)}
    assert states["a.edi"] == "open" != states["b.edi"]


def test_containers_without_edifact_are_not_listed(post):
    (post / "mail.eml").write_bytes(eml(("logo.txt", b"Guten Tag")))
    (post / "letter.docx").write_bytes(zipped(("word/document.xml", "<w/>")))
    assert sorted(entry.name for entry, _facts in read(post).rows) == ["a.edi", "b.edi"]


def test_a_mail_with_few_headers_is_known_by_its_name(post):
    (post / "mail.eml").write_bytes(b"X-Note: kurz\n\n" + B[1])
    assert [facts.type for entry, facts in read(post).rows if entry.part is not None] == ["INVOIC"]


def test_answers_are_checked_with_their_requests_although_the_index_fails_then(post, monkeypatch):
    monkeypatch.setattr(Index, "replace_facts", Mock(side_effect=IndexFailed(is_damage=False)))
    folder = read(written(post, c=requests.request(), d=requests.answer(periods=[7])))
    assert folder.rows[folder.row_of("d.edi", None)][1].errors == 1


def test_the_index_is_opened_for_each_lookup_unless_it_is_kept_open(post, monkeypatch):
    stored, connect = read(post).index, Mock(wraps=sqlite3.connect)
    monkeypatch.setattr(sqlite3, "connect", connect)
    for keeping, count in ((nullcontext(), 2), (stored.kept_open(), 3), (nullcontext(), 5)):
        with keeping:
            assert (stored.has_keys(), stored.facts_of("gone.edi")) == (True, "[]")
        assert connect.call_count == count


def test_a_location_is_listed_whatever_its_id_and_however_many_there_are(tmp_path, monkeypatch):
    monkeypatch.setattr("edieditor.clearing.cases.records._MOST_LOCATIONS", 1)
    text = REGISTRATION.replace("UNT+", "LOC+Z99+ü1'UNT+")
    stored = read(written(tmp_path / "post", a=text)).index
    assert sorted(stored.keys_from(keys.of_location(""), "UTILMD")) == [
        keys.of_location(location) for location in ("51238696781", "ü1")
    ]
