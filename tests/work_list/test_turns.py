"""Which cases a list shows: by whose turn it is, and by a search (docs/work-list.md)."""

from datetime import datetime

import pytest

from edieditor.clearing.work_list import choosing, marks, work_in_words
from edieditor.clearing.work_list.clerk import Clerk
from edieditor.steps import completed
from tests.work_list.files import (
    GRID,
    INVOICE,
    REFUSAL,
    REGISTRATION,
    SUPPLIER,
    case_of,
    read,
    written,
)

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
