"""Done, notes and assignments, shared through the folder."""

import json
import stat
import subprocess
import sys
import time

import pytest

from edieditor.clearing.work_list import marks as marks_module
from edieditor.clearing.work_list import work_in_words
from edieditor.clearing.work_list.marks import DONE, GIVEN, NOTE, REOPENED, Marks
from edieditor.errors import EdiEditorError
from tests.processes.test_progress import contrl
from tests.work_list.files import INVOICE, REFUSAL, REGISTRATION, case_of, read, written

WRITER = """
import itertools, sys, types
from pathlib import Path
from edieditor.clearing.work_list.marks import NOTE, Marks
root, name, key = sys.argv[1:]
marks, case = Marks(Path(root)), types.SimpleNamespace(key=key, id="V-4711")
print("ready", flush=True)
sys.stdin.readline()
for number in itertools.count():
    marks.add([case], NOTE, name, str(number))
    print(number, flush=True)
"""


def work(root, case):
    marks = Marks(root)
    marks.refresh()
    return marks.work_on(case)


def test_clerks_who_write_at_once_and_are_killed_lose_nothing(post):
    case = case_of(read(post))
    clerks = {
        name: subprocess.Popen(
            [sys.executable, "-c", WRITER, post, name, case.key],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        for name in ("Anna", "Ben")
    }
    confirmed = {}
    try:
        assert [clerk.stdout.readline() for clerk in clerks.values()] == ["ready\n"] * 2
        for clerk in clerks.values():
            print(file=clerk.stdin, flush=True)
        for name, clerk in clerks.items():
            confirmed[name] = [clerk.stdout.readline().strip() for _mark in range(30)]
    finally:
        for name, clerk in clerks.items():
            clerk.kill()
            confirmed[name] = confirmed.get(name, []) + clerk.stdout.read().split()
            clerk.communicate()
    notes = work(post, case).notes
    for name, numbers in confirmed.items():
        assert [note.text for note in notes if note.by == name][: len(numbers)] == numbers


def test_half_a_line_loses_no_other_mark_and_counts_once_it_is_whole(post):
    case, marks = case_of(read(post)), Marks(post)
    for text in ("one", "two"):
        marks.add([case], NOTE, "Anna", text)
    [log] = post.glob(".edieditor/marks/*")
    whole, reader = log.read_bytes(), Marks(post)
    log.write_bytes(whole[:-9])
    reader.add([case], NOTE, "Ben", "three")
    assert ([n.text for n in reader.work_on(case).notes], reader.problems) == (["one", "three"], [])
    log.write_bytes(whole)
    assert reader.refresh() and len(reader.work_on(case).notes) == 3 and not reader.refresh()


def test_cases_shows_the_marks_and_the_messages_are_untouched(cli, post):
    def messages():
        return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in post.glob("*.edi")}

    before, case, marks = messages(), case_of(read(post)), Marks(post)
    [told] = json.loads(cli("cases", post, "--json")[1])["cases"]
    assert (told["done"], told["notes"], told["given_to"]) == (False, [], None)
    marks.add([case], NOTE, "Anna", "Angerufen:\nkommt morgen")
    marks.add([case], GIVEN, "Anna", "Ben")
    marks.add([case], DONE, "Ben")
    [told] = json.loads(cli("cases", post, "--json")[1])["cases"]
    assert (told["done"], told["given_to"], told["state"]) == (True, "Ben", "rejected")
    assert [(n["by"], n["text"]) for n in told["notes"]] == [("Anna", "Angerufen:\nkommt morgen")]
    assert b"Note by Anna: Angerufen: kommt morgen" in cli("cases", post / "a.edi")[1]
    assert messages() == before


def test_a_later_mark_wins_though_its_clock_is_behind(post, monkeypatch):
    case = case_of(read(post))
    Marks(post).add([case], DONE, "Anna")
    earlier = time.time() - 3600
    monkeypatch.setattr(marks_module.time, "time", lambda: earlier)
    Marks(post).add([case], REOPENED, "Ben")
    assert work(post, case).done is None


def test_a_new_message_brings_a_done_case_back(tmp_path):
    post = written(tmp_path / "post", a=REGISTRATION, c=INVOICE)
    case = case_of(read(post))
    Marks(post).add([case], DONE, "Anna")
    (post / "a.edi").rename(post / "renamed.edi")
    assert work(post, case_of(read(post))).done
    found = work(post, case_of(read(written(post, b=REFUSAL))))
    assert (found.done, found.has_news) == (None, True)


def test_a_note_on_an_answer_stays_when_its_request_comes(tmp_path):
    post = written(tmp_path / "post", b=REFUSAL)
    Marks(post).add([case_of(read(post))], NOTE, "Anna", "early")
    assert len(work(post, case_of(read(written(post, a=REGISTRATION)))).notes) == 1


@pytest.mark.parametrize("obstacle", ["read-only", "a file"])
def test_a_folder_that_takes_no_marks_leaves_them_in_the_data_folder(post, home, obstacle):
    case, marks = case_of(read(post)), Marks(post)
    if obstacle == "a file":
        (post / ".edieditor").touch()
    post.chmod(0o555)
    try:
        marks.add([case], NOTE, "Anna", "mine")
    finally:
        post.chmod(0o755)
    if (post / ".edieditor").is_dir():
        pytest.skip("This user may write anywhere.")
    assert marks.has_private and len(list(home.glob("marks/*/*.jsonl"))) == 1
    assert [note.text for note in work(post, case).notes] == ["mine"]


def test_newer_and_damaged_logs_are_named_and_left_alone(cli, post):
    case = case_of(read(post))
    Marks(post).add([case], NOTE, "Anna", "kept")
    [log] = post.glob(".edieditor/marks/*")
    head, line = log.read_bytes().splitlines(keepends=True)
    log.write_bytes(head + b'7\n{"at": "x"}\n\xff\n' + line)
    newer = b'{"format": 99}\n' + line.replace(b"kept", b"else")
    log.with_name("newer.jsonl").write_bytes(newer)
    _status, out, err = cli("cases", post, "--json")
    assert [note["text"] for note in json.loads(out)["cases"][0]["notes"]] == ["kept"]
    assert ("damaged line" in err, "newer release" in err) == (True, True)
    assert log.with_name("newer.jsonl").read_bytes() == newer


def test_marks_of_format_1_open(post):
    (post / ".edieditor/marks").mkdir(parents=True)
    common = {"at": 1797600000, "by": "Anna", "number": "V-4711"}
    common["case"] = "V-4711\t9900000000003\t9900000000011\tUTILMD"
    lines = [
        {"format": 1},
        {**common, "order": 1, "kind": "note", "text": "Hallo"},
        {**common, "order": 2, "kind": "done", "text": "2cd86b6a 6c12e702"},
    ]
    (post / ".edieditor/marks/a.jsonl").write_text("".join(json.dumps(x) + "\n" for x in lines))
    found = work(post, case_of(read(post)))
    assert (found.notes[0].text, found.done.by) == ("Hallo", "Anna")


def test_a_positive_receipt_does_not_bring_a_done_case_back_but_a_negative_one_does(post):
    Marks(post).add([case_of(read(post))], DONE, "Anna")
    for verdict, summary in (("7", "done"), ("4+12", "new message")):
        case = case_of(read(written(post, c=contrl("261217:0910", REGISTRATION, verdict))))
        assert work_in_words.summary(work(post, case)) == summary
    for kind, summary in ((REOPENED, ""), (DONE, "done")):
        Marks(post).add([case], kind, "Anna")
        assert work_in_words.summary(work(post, case)) == summary


def test_a_note_has_at_most_10000_characters_and_is_shown_with_its_time(post, monkeypatch):
    case, marks = case_of(read(post)), Marks(post)
    monkeypatch.setattr("edieditor.clearing.work_list.marks.time.time", lambda: 1_797_764_400)
    with pytest.raises(EdiEditorError, match="too long"):
        marks.add([case], NOTE, "Anna", "x" * 10_001)
    marks.add([case], NOTE, "Anna", "x" * 10_000)
    marks.add([case], GIVEN, "Anna")
    found = marks.work_on(case)
    assert work_in_words.as_json(found)["notes"][0]["at"] == "2026-12-20T12:00:00+01:00"
    assert list(map(work_in_words.of_mark, found.marks)) == [
        *("Note by Anna: " + "x" * 10_000, "Anna took back the assignment")
    ]
    assert (marks.has_private, marks.people) == (False, ["Anna"])
    assert len(list(post.glob(".edieditor/marks/*"))) == 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes.")
def test_whoever_may_use_the_folder_may_read_its_marks_and_add_a_log(post):
    post.chmod(0o775)
    Marks(post).add([case_of(read(post))], NOTE, "Anna", "x")
    [log] = post.glob(".edieditor/marks/*")
    modes = [stat.S_IMODE(path.stat().st_mode) for path in (log, *log.parents[:2])]
    assert modes == [0o644, 0o775, 0o775]
