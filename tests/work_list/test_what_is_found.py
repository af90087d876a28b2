"""What the search finds, what a sheet says, and what marks come to (docs/work-list.md)."""

import json
import stat
import sys
from collections import Counter
from unittest.mock import Mock

import pytest

from edieditor import partners
from edieditor.clearing.work_list import clerk, mail_draft, searching, work_in_words
from edieditor.clearing.work_list.marks import DONE, GIVEN, NOTE, REOPENED, Marks
from edieditor.clearing.work_list.partner_sheets import sheets_in
from edieditor.errors import EdiEditorError
from tests.processes.test_progress import contrl
from tests.support.samples import opened
from tests.work_list.files import (
    GRID,
    INVOICE,
    REFUSAL,
    REGISTRATION,
    SUPPLIER,
    case_of,
    read,
    sheet,
    written,
)
from tests.work_list.test_marks import work
from tests.work_list.test_partners import drafted
from tests.work_list.test_turns import NOW


@pytest.fixture
def post(tmp_path):
    return written(tmp_path / "post", a=REGISTRATION, b=REFUSAL)


def test_each_part_of_a_transaction_finds_it(post):
    address = "NAD+DP+KD7+Hof:::h4:Keller+Jörg:::n4:Titel+Weg:::Ortsteil+Aue++09999+DE'"
    more = f"{address}GIN+BN+SERIE7'CAV+Z99:::ANDERS'RFF+AVC:KUNDE7'UNT+"
    index = read(written(post, a=REGISTRATION.replace("UNT+", more))).index

    def found(typed):
        return "".join(sorted(hit.name[0] for hit in searching.hits(index, typed)))

    expected = {
        **dict.fromkeys(("KD7", "Hof", "Keller", "Joerg", "Titel", "Ortsteil", "Aue 09999"), "a"),
        **dict.fromkeys(("SERIE7", "KUNDE7", "LF26121701", "17.12.2026", "a.edi", "869"), "a"),
        **dict.fromkeys(("A07", "55003", "V-4712"), "b"),
        **dict.fromkeys(("UTILMD", GRID, "Anmeldung"), "ab"),
        "ANDERS": "",
        "Erika 869": "",
    }
    assert {typed: found(typed) for typed in expected} == expected


def test_a_hit_by_a_partners_name_shows_the_name_and_another_the_first_segment(post):
    partners.save({GRID: partners.Partner("Stadtnetz")})
    index = read(post).index
    [hit] = searching.hits(index, "Stadtnetz 55001")
    assert f"Stadtnetz ({GRID})" in hit.text
    [hit] = searching.hits(index, "a.edi")
    assert (hit.segment, hit.text) == (7, "55001 Anmeldung verb. MaLo")
    assert sorted(hit.name for hit in searching.hits(index, "Stadtnetz")) == ["a.edi", "b.edi"]


@pytest.mark.parametrize(
    ("qualifier", "role"),
    [
        *(("SU", "LF"), ("DDM", "NB"), ("DEB", "MSB"), ("Z31", "ÜNB")),
        *(("Z34", "BIKO"), ("Z35", "BKV"), ("Z36", "ESA"), ("Z71", "MGV")),
    ],
)
def test_the_company_in_a_sheet_has_its_role(qualifier, role):
    """PARTIN MIG 1.1, SG4."""
    text = sheet("Name").replace("DDM+++Name:::::", f"{qualifier}+++A:B:C:D:E:")
    [found] = sheets_in(opened(text).analysis)
    assert (found["name"], found["role"]) == ("A B C D E", role)


def test_a_sheet_without_its_own_date_is_valid_from_that_of_the_message():
    def values(text):
        [found] = sheets_in(opened(text).analysis)
        return tuple(found.values())[:4]

    # 1 January 2025 at 0:00, and 1 December 2024 at 9:00, both UTC.
    assert values(sheet(version=7)) == (GRID, SUPPLIER, 7, 1735689600)
    assert values(sheet(version="x", valid_from="x")) == (GRID, SUPPLIER, 0, 1733043600)
    assert list(sheets_in(opened(sheet(sender="4711")).analysis)) == []


def test_an_inactive_sheet_has_no_contacts_even_if_it_lists_some():
    [found] = sheets_in(opened(sheet().replace("BGM+10+P1", "BGM+10+P1+++11")).analysis)
    assert found["contacts"] == {}


def test_the_mail_goes_to_the_contact_for_its_subject_or_else_for_data_exchange(post):
    def address(number, own_id, text):
        folder = read(written(post, c=INVOICE, d=text))
        to = mail_draft.addressee(case_of(folder, number), {own_id}, NOW)
        return to.contact.mail.partition("@")[0], bool(to.topic)

    assert address("RE-2026-100234", SUPPLIER, sheet()) == ("abrechnung", True)
    assert address("V-4711", SUPPLIER, sheet(version=2).replace("NAD+Z13", "NAD+Z99")) == (
        *("edi", True),
    )


def test_the_mail_about_a_rejection_has_its_reason_and_is_saved_outside_the_folder(post, home):
    folder = read(post)
    lines = drafted(folder).get_content().splitlines()
    assert [line[-12:] for line in lines if line.startswith("Reason: ")] == ["(A07:E_0622)"]
    paths = [mail_draft.save(case_of(folder), data) for data in (b"one", b"two")]
    assert [path.read_bytes() for path in paths] == [b"one", b"two"]
    assert paths[0] == home / "drafts" / "Mail-V-4711.eml"


def test_a_file_that_is_too_large_for_a_mail_is_refused(post, monkeypatch):
    folder, size = read(post), (post / "a.edi").stat().st_size
    monkeypatch.setattr("edieditor.limits.MAIL_BYTES", size)
    [file] = drafted(folder, with_file=True).iter_attachments()
    assert (len(file.get_content()), file.get_content_type()) == (size, "application/octet-stream")
    monkeypatch.setattr("edieditor.limits.MAIL_BYTES", size - 1)
    with pytest.raises(EdiEditorError, match=r"a\.edi"):
        drafted(folder, with_file=True)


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
    monkeypatch.setattr("edieditor.clearing.work_list.marks.time.time", lambda: NOW)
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
    post.chmod(0o770)
    Marks(post).add([case_of(read(post))], NOTE, "Anna", "x")
    [log] = post.glob(".edieditor/marks/*")
    modes = [stat.S_IMODE(path.stat().st_mode) for path in (log, *log.parents[:2])]
    assert modes == [0o640, 0o770, 0o770]


def test_marks_that_cannot_be_read_are_named_once_and_the_others_count(post):
    case, marks = case_of(read(post)), Marks(post)
    marks.add([case], NOTE, "Anna", "kept")
    [log] = post.glob(".edieditor/marks/*")
    line = json.loads(log.read_text().splitlines()[1])
    with log.open("a") as stream:
        for wrong in ({"text": 7}, {"at": 0}, {"at": 10**12}):
            print(json.dumps(line | wrong), file=stream)
    assert (marks.refresh(), marks.refresh()) == (True, False)
    assert [note.text for note in marks.work_on(case).notes] == ["kept"]
    assert [log.name in problem for problem in marks.problems] == [True]


def test_a_new_clerk_has_the_login_name_and_only_mp_ids_count(home, monkeypatch):
    monkeypatch.setattr("getpass.getuser", lambda: "amuster")
    assert clerk.load() == ("amuster", frozenset(), "")
    clerk.save(" ", [GRID])
    assert clerk.load() == ("amuster", {GRID}, "")
    assert json.loads((home / "clerk.json").read_text())["format"] == 1
    (home / "clerk.json").write_text('{"format": 99}')
    assert (clerk.load().name, "newer release" in clerk.load().problem) == ("amuster", True)
    pairs = Counter({(GRID, SUPPLIER): 2, (GRID, "x"): 3, (GRID, GRID): 1})
    assert clerk.files_by_party(pairs) == {GRID: 6, SUPPLIER: 2}


def test_a_log_that_cannot_be_opened_is_named_until_it_can(post):
    log, marks = post / ".edieditor/marks/other.jsonl", Marks(post)
    log.parent.mkdir(parents=True)
    log.write_text('{"format": 1}\n')
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pathlib.Path.open", Mock(side_effect=PermissionError(13, "Denied")))
        assert (marks.refresh(), marks.refresh()) == (True, False)
    assert [log.name in text and "may be missing" in text for text in marks.problems] == [True]
    assert (marks.refresh(), marks.problems) == (True, [])
