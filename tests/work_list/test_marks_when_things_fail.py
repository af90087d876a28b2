"""Marks and the clerk's name, where files cannot be read or written (docs/formats.md, Marks)."""

import errno
import getpass
import json
import os
import re
import time
from pathlib import Path
from unittest.mock import Mock

import pytest

from edieditor.clearing.work_list import clerk, work_in_words
from edieditor.clearing.work_list.marks import GIVEN, NOTE, Mark, Marks
from edieditor.errors import EdiEditorError
from tests.processes.support import joined
from tests.support import rejections
from tests.work_list.files import REFUSAL, REGISTRATION, SUPPLIER
from tests.work_list.test_marks import work

DENIED = PermissionError(errno.EACCES, "Permission denied")


@pytest.fixture
def post(tmp_path):
    (tmp_path / "post").mkdir()
    return tmp_path / "post"


@pytest.fixture
def case():
    return joined(REGISTRATION)[0]


def logs(folder):
    return list(folder.rglob("*.jsonl"))


def test_the_log_is_as_documented(post, home):
    marks, before = Marks(post), time.time()
    marks.add(joined(rejections.registrations(1, is_long=True)), NOTE, "Anna", "Rückruf")
    [log] = logs(post)
    head, *lines = map(json.loads, log.read_text().splitlines())
    assert (head, [line["number"] for line in lines]) == ({"format": 1}, ["V1", "V2"])
    assert before - 1 < lines[0]["order"] / 1e6 < time.time() + 1
    assert re.fullmatch(r"\d{4}-\d\d-\d\d-\w+\.jsonl", log.name)
    assert (logs(home), marks.has_private, marks.problems) == ([], False, [])


def test_a_note_on_a_request_or_its_answer_is_found_with_either_alone(post):
    [request], [answer] = joined(REGISTRATION), joined(REFUSAL)
    Marks(post).add([request], NOTE, "Anna", "Rückruf")
    for case in (request, answer):
        assert work_in_words.summary(work(post, case)) == "Notes: 1"


def test_colleagues_are_offered_in_the_order_of_the_alphabet(post, case):
    marks = Marks(post)
    marks.add([case], GIVEN, "Ben", "anna")
    assert marks.people == ["anna", "Ben"]


def test_the_marks_of_a_zip_are_the_users_own(tmp_path, case):
    (tmp_path / "post.zip").touch()
    for text in ("one", "two"):
        Marks(tmp_path / "post.zip").add([case], NOTE, "Anna", text)
    assert [note.text for note in work(tmp_path / "post.zip", case).notes] == ["one", "two"]


def test_a_mark_that_can_be_stored_nowhere_says_where_and_why(post, home, case, monkeypatch):
    monkeypatch.setattr(Path, "mkdir", Mock(side_effect=DENIED))
    with pytest.raises(EdiEditorError, match=f"{re.escape(str(home))}.*access is denied"):
        Marks(post).add([case], NOTE, "Anna", "Rückruf")


def test_a_drive_without_permissions_shares_marks_too(post, case, monkeypatch):
    monkeypatch.setattr(Path, "chmod", Mock(side_effect=DENIED))
    Marks(post).add([case], NOTE, "Anna", "Rückruf")
    assert (len(logs(post)), len(work(post, case).notes)) == (1, 1)


def test_after_a_full_disk_the_next_mark_begins_a_new_log(post, case, monkeypatch):
    marks = Marks(post)
    marks.add([case], NOTE, "Anna", "one")
    with monkeypatch.context() as patch, pytest.raises(EdiEditorError):
        patch.setattr(os, "fsync", Mock(side_effect=OSError(errno.ENOSPC, "full")))
        marks.add([case], NOTE, "Anna", "two")
    marks.add([case], NOTE, "Anna", "three")
    assert len(logs(post)) == 2


def test_a_mark_counts_although_its_log_was_deleted_meanwhile(post, case):
    marks = Marks(post)
    marks.add([case], NOTE, "Anna", "a long note " * 20)
    logs(post)[0].unlink()
    marks.add([case], NOTE, "Anna", "two")
    assert marks.work_on(case).notes[-1].text == "two"


def test_shared_marks_that_cannot_be_read_are_told_until_they_can(post, case, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Marks, "_make_shared_folder", Mock(side_effect=DENIED))
        Marks(post).add([case], NOTE, "Anna", "private")
    shared, scandir, marks = post / ".edieditor" / "marks", os.scandir, Marks(post)
    shared.mkdir(parents=True)

    def denying(path):
        if str(path).endswith(str(shared)):
            raise DENIED
        return scandir(path)

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", denying)
        assert [marks.refresh(), marks.refresh()] == [True, False]
    [problem] = marks.problems
    assert re.search(f"{re.escape(str(shared))}.*access is denied", problem)
    assert [note.text for note in marks.work_on(case).notes] == ["private"]
    assert (marks.refresh(), marks.problems) == (True, [])


@pytest.mark.parametrize(
    ("content", "news"),
    [('{"format": 99}\n', [True, False]), ('{"form', [False, False])],
    ids=["of a newer release", "half written"],
)
def test_a_log_is_news_only_once(post, content, news):
    (post / ".edieditor" / "marks").mkdir(parents=True)
    (post / ".edieditor" / "marks" / "log.jsonl").write_text(content)
    marks = Marks(post)
    assert [marks.refresh(), marks.refresh()] == news


def test_a_mark_before_half_a_line_is_news(post, case):
    Marks(post).add([case], NOTE, "Anna", "one")
    with logs(post)[0].open("a") as log:
        log.write('{"order"')
    assert Marks(post).refresh()


def test_a_note_that_is_too_long_is_named_briefly(post, case):
    with pytest.raises(EdiEditorError, match=r"^“Rückruf.{,60} is too long"):
        Marks(post).add([case], NOTE, "Anna", "Rückruf " * 2000)


def test_marks_of_a_later_release_or_without_a_name_in_words():
    told = [work_in_words.of_mark(Mark(1, 1, "", kind, "", "", "")) for kind in ("later", "done")]
    assert told == ["", "? marked it done"]


@pytest.mark.parametrize("error", [OSError, KeyError, ImportError])
def test_a_system_without_a_login_name_gives_an_empty_one(monkeypatch, error):
    monkeypatch.setattr(getpass, "getuser", Mock(side_effect=error))
    assert clerk.load().name == ""


def test_what_is_left_of_a_damaged_clerk(home, monkeypatch):
    monkeypatch.setattr(getpass, "getuser", lambda: "anna")
    home.mkdir(exist_ok=True)
    stored = {"format": 1, "name": "Anna", "own_ids": [SUPPLIER, "wir"]}
    (home / "clerk.json").write_text(json.dumps(stored))
    assert clerk.load().own_ids == {SUPPLIER}
    (home / "clerk.json").write_text("[")
    found = clerk.load()
    assert (found.name, "clerk.json.damaged" in found.problem) == ("anna", True)


def test_marks_that_cannot_be_read_are_named_once_and_the_others_count(post, case):
    marks = Marks(post)
    marks.add([case], NOTE, "Anna", "kept")
    [log] = post.glob(".edieditor/marks/*")
    line = json.loads(log.read_text().splitlines()[1])
    with log.open("a") as stream:
        for wrong in ({"text": 7}, {"at": 0}, {"at": 10**12}):
            print(json.dumps(line | wrong), file=stream)
    assert (marks.refresh(), marks.refresh()) == (True, False)
    assert [note.text for note in marks.work_on(case).notes] == ["kept"]
    assert [log.name in problem for problem in marks.problems] == [True]


def test_a_log_that_cannot_be_opened_is_named_until_it_can(post):
    log, marks = post / ".edieditor/marks/other.jsonl", Marks(post)
    log.parent.mkdir(parents=True)
    log.write_text('{"format": 1}\n')
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pathlib.Path.open", Mock(side_effect=DENIED))
        assert (marks.refresh(), marks.refresh()) == (True, False)
    assert [log.name in text and "may be missing" in text for text in marks.problems] == [True]
    assert (marks.refresh(), marks.problems) == (True, [])


@pytest.mark.parametrize("content", ['{"format": 99}\n', '{"format": 1}\n7\n'])
def test_each_log_that_is_newer_or_damaged_is_named(post, content):
    (post / ".edieditor" / "marks").mkdir(parents=True)
    for name in ("anna", "ben"):
        (post / ".edieditor" / "marks" / f"{name}.jsonl").write_text(content)
    marks = Marks(post)
    marks.refresh()
    assert sorted(re.search(r"(\w+)\.jsonl", text)[1] for text in marks.problems) == ["anna", "ben"]
