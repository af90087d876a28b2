"""Whose turn it is, what a search finds, and what the mail says (docs/work-list.md)."""

from datetime import datetime

import pytest

from edieditor.clearing.work_list import choosing, mail_draft, marks, work_in_words
from edieditor.clearing.work_list.clerk import Clerk
from edieditor.steps import completed
from tests.processes import test_states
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
from tests.work_list.test_partners import drafted

NOW = datetime.fromisoformat("2026-12-20T12:00+01:00").timestamp()


@pytest.mark.parametrize(
    ("files", "own_id", "views"),
    [
        ({}, GRID, {"open", "overdue", choosing.OUR_TURN}),
        ({}, SUPPLIER, {"open", "overdue", choosing.THEIR_TURN}),
        ({}, "9900000000029", {"open", "overdue"}),
        ({"b": REFUSAL}, SUPPLIER, {"rejected", choosing.OUR_TURN}),
    ],
    ids=["we owe the answer", "we wait", "not ours", "we got a rejection"],
)
def test_the_views_of_a_case(tmp_path, files, own_id, views):
    case = case_of(read(written(tmp_path / "post", a=REGISTRATION, **files)))

    def shown(**work):
        clerk = Clerk("Anna", frozenset({own_id}))
        return set(choosing.views_of(case, marks.Work(**work), clerk, NOW)) - {choosing.ALL}

    assert shown() == shown(colleague="Ben") == views
    assert shown(colleague="ANNA") == views | {choosing.GIVEN_TO_ME}
    done = marks.Mark(1, 1, "Ben", marks.DONE, "", "", "")
    assert shown(done=done, colleague="Anna") == views - {choosing.OUR_TURN, choosing.THEIR_TURN}


def test_the_words_of_a_search_may_be_spread_over_a_case_and_its_marks(tmp_path):
    folder = read(written(tmp_path / "post", a=REGISTRATION, b=REFUSAL, c=INVOICE))
    case, log = case_of(folder), marks.Marks(folder.root)
    log.add([case], marks.NOTE, "Anna", "Rückruf\nmorgen")
    log.add([case], marks.GIVEN, "Anna", "Ben")
    log.add([case], marks.DONE, "carl")
    work = log.work_on(case)

    def found(typed):
        return completed(choosing.finding(folder, typed))

    assert found("696781 A07 rejected rueckruf ben").has(case, work, NOW)
    assert not found("696781 rejected accepted").has(case, work, NOW)
    assert [folder.rows[row][0].name for row in found("4711 A07").rows()] == ["b.edi"]
    assert (work_in_words.summary(work), log.people) == (
        *("done · → Ben · Notes: 1", ["Anna", "Ben", "carl"]),
    )
    assert list(map(work_in_words.of_mark, work.marks)) == [
        *("Note by Anna: Rückruf morgen", "Anna gave it to Ben", "carl marked it done")
    ]
    log.add([case], marks.REOPENED, "Anna")
    log.add([case], marks.GIVEN, "Anna")
    assert work_in_words.summary(log.work_on(case)) == "Notes: 1"


def test_a_reminder_has_the_references_the_deadline_and_the_history(tmp_path):
    folder = read(written(tmp_path / "post", a=REGISTRATION))
    assert drafted(folder).get_content().splitlines()[3:] == [
        "",
        "Process: UTILMD 55001 Anmeldung verb. MaLo",
        "Number: V-4711",
        "Document number: ANM-2026-4711",
        "Interchange reference: LF26121701",
        "Date: 17.12.2026 10:00 CET",
        f"Sender: {SUPPLIER}",
        f"Recipient: {GRID}",
        "Location: 51238696781",
        "Deadline: 18.12.2026 11:00 CET",
        "",
        "History of the case:",
        "- 17.12.2026 10:00 CET · UTILMD 55001 Anmeldung verb. MaLo · LF26121701",
        *("", "Kind regards", "Anna"),
    ]


def test_a_rejection_by_contrl_goes_to_the_contact_for_data_exchange(tmp_path):
    contrl = (
        f"UNB+UNOC:3+{GRID}:500+{SUPPLIER}:500+261217:0910+C'UNH+1+CONTRL:D:3:UN:2.0b'"
        f"UCI+LF26121701+{SUPPLIER}:500+{GRID}:500+4+12'UNT+3+1'UNZ+1+C'"
    )
    folder = read(written(tmp_path / "post", a=REGISTRATION, b=contrl, c=sheet()))
    to = mail_draft.addressee(case_of(folder), {SUPPLIER}, NOW)
    assert tuple(to.contact) == ("Team edi", "edi@netz.example", "+4930123456")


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
