"""The places of a rejection follow the clerk's edits, and are ticked once they are mended."""

from edieditor.clearing import report
from edieditor.clearing.correction import Correction
from edieditor.clearing.opinion import Opinion, Stance
from edieditor.document.snapshots import Snapshot
from edieditor.meaning import answers
from tests.support.answers import UCI, UCM, contrl
from tests.support.samples import ORDERS, changed, index_of, opened, without

BAD_DATE = changed(ORDERS, "203:20200101", "203:20200231")


def correcting(sent, *segments):
    document, answer = opened(sent), opened(contrl(UCI + "4", UCM, *segments))
    correction = Correction(document, answers.read(answer.analysis), answer.source)
    assert list(correction.locate()) == correction.locations != []
    document.listeners.append(lambda changes: [correction.follow(change) for change in changes])
    return document, correction


def put(document, start, text, replaced=0):
    index = index_of(document, start)
    with document.edit("Edit"):
        document.splice(index, index + replaced, text)


def test_a_place_is_mended_once_it_is_changed_and_has_no_error():
    document, correction = correcting(BAD_DATE, "UCS+4", "UCD+12+2:2", "UCS+5", "UCD+12+2:2")
    assert (correction.mended(), correction.is_uncorrected()) == (set(), True)
    put(document, "DTM+203", "DTM+203:20200232:102'\n", 1)
    assert (correction.mended(), correction.is_uncorrected()) == (set(), False)
    put(document, "DTM+203", "DTM+203:20200201:102+X'\n", 1)
    assert correction.mended() == set()
    put(document, "DTM+203", "DTM+203:20200201:102'\n", 1)
    assert correction.mended() == {0}
    put(document, "DTM+Z02", "DTM+Z02:20200109:102'\n", 1)
    assert correction.mended() == {0, 1}
    assert list(correction.locate()) == []


def test_a_place_moves_with_its_segment():
    document, correction = correcting(ORDERS, "UCS+13", "UCD+12+3:1")
    put(document, "IMD++Z01", "", 1)
    put(document, "UNB", "", 1)
    [location] = correction.locations
    found = location.spot.index, location.within, correction.mended()
    assert found == (index_of(document, "NAD+MS"), index_of(document, "UNH"), set())
    document.listeners.clear()
    document.undo()
    document.undo()
    correction.locate_again()
    assert correction.locations[0].spot.index == index_of(document, "NAD+MS")


def test_a_gap_is_mended_by_a_segment_without_an_error():
    document, correction = correcting(without(ORDERS, "UNS"), "UCS+50+13")
    put(document, "IMD++Z01", "", 1)
    assert correction.mended() == set()
    put(document, "MOA+24", "UNS+X'\n")
    assert correction.mended() == set()
    put(document, "UNS", "UNS+S'\n", 1)
    put(document, "IMD++Z07", "", 1)
    assert correction.mended() == {0}
    put(document, "UNS", "", 1)
    assert correction.mended() == set()


def test_the_report_judges_what_was_sent_and_then_lists_the_changes():
    document, correction = correcting(BAD_DATE, "UCS+4", "UCD+12+2:2")
    assert "Changed since" not in report.as_text(correction.sections("a.edi"))
    put(document, "DTM+203", "DTM+203:20200201:102'\n", 1)
    put(document, "CUX", "", 1)
    put(document, "COM+k", "COM+1:FX'\n")
    *_rest, rejection, before, changes, after = correction.sections("a.edi")
    assert "We agree" in rejection.lines[-1]
    assert (before.title, len(before.table)) == ("Check of a.edi", 2)
    assert changes.lines[0].endswith("“20200231” → “20200201”")
    assert changes.lines[1:] == [
        "Added as segment 17: COM+1:FX",
        "Removed, was segment 26: CUX+2:EUR:9",
    ]
    assert (after.title, after.table) == ("Check after the changes", [])


def test_the_new_references_of_a_saved_copy_are_no_changes_to_report(tmp_path):
    document, correction = correcting(BAD_DATE, "UCS+4", "UCD+12+2:2")
    put(document, "DTM+203", "DTM+203:20200201:102'\n", 1)
    correction.copied = Snapshot.of(document)
    put(document, "BGM", "BGM+Z10+NEW'\n", 1)
    assert len(correction.sections("a.edi")[-2].lines) == 2
    document.save(tmp_path / "copy.edi")
    assert len(correction.sections("a.edi")[-2].lines) == 1


def test_the_report_has_our_verdict_on_the_error_that_it_is_about():
    _document, correction = correcting(ORDERS, "UCS+4+15", "UCS+5+15")
    correction.opinions[correction.answer.complaints[1].index] = Opinion(
        Stance.AGREE, ["The partner is right."]
    )
    last_lines = [part.lines[-1] for part in correction.sections("a.edi") if part.title[1] == "."]
    assert last_lines == ["We find nothing wrong here.", "The partner is right."]
