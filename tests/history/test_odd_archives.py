"""Lookups among unusual files, and what the archive keeps in memory."""

from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from edieditor.clearing import folder
from edieditor.clearing.archive import fate, lookup
from edieditor.clearing.archive.fate import Fates, fate_in_words
from edieditor.clearing.archive.lookup import Archive, file_by_file
from edieditor.library.library import Library
from tests.history.files import AT_LOCATION, LOCATION, message
from tests.history.scenes import TO_GRID
from tests.history.test_archive import (
    FROM_GRID,
    NUMBER,
    STORNO,
    archive_of,
    contrl,
    names,
    remittance,
)
from tests.support.mails import eml
from tests.work_list.files import INVOICE, REFUSAL, written


def requests(document, *numbers, made="2026-01-01"):
    body = [s for number in numbers for s in (f"IDE+24+{number}", AT_LOCATION, "RFF+Z13:55001")]
    return message("UTILMD", "E01", document, made, TO_GRID, [], body)


def ids(found):
    return [filed.record.id for filed in found]


def test_a_storno_stays_rejected_if_the_contrl_against_that_is_rejected_in_turn(tmp_path):
    archive = archive_of(
        tmp_path / "post",
        invoice=INVOICE,
        storno=STORNO,
        refused=remittance("261126:1000", "239", "ST-1"),
        void=contrl("261126:1100", "R239", FROM_GRID),
        void_in_turn=contrl("261126:1200", "CR239"),
    )
    found = Fates(archive).of(archive.numbered(NUMBER, "INVOIC")[0])
    assert (found.counts, fate_in_words(found)) == (True, "")


def test_a_number_means_its_transaction_and_not_a_later_document_of_that_number(tmp_path):
    texts = {"a": requests("D", "V-4711"), "b": requests("V-4711", "V2", made="2026-01-02")}
    archive = archive_of(tmp_path / "post", refusal=REFUSAL, **texts)
    assert ids(Fates(archive).meant_by(archive.referring_to("V-4711")[0])) == ["V-4711"]


def test_a_contrl_rejects_each_message_of_a_file_whose_time_cannot_be_read(tmp_path):
    first, second = requests("D", "V1"), requests("E", "V2", made="2026-01-02")
    added = second[second.index("UNH") : second.index("UNZ")].replace("UNH+1", "UNH+2")
    both = first.replace("UNZ+1", f"{added}UNZ+2").replace("+251231:2300+", "+269999:0000+")
    archive = archive_of(tmp_path / "post", both=both, c=contrl("260103:1000", "D", FROM_GRID))
    assert [Fates(archive).of(one).counts for one in archive.of_type("UTILMD")] == [False, False]


def test_a_file_that_is_named_by_two_paths_counts_once_and_keeps_its_path(tmp_path):
    path = written(tmp_path / "post", invoice=INVOICE) / "invoice.edi"
    archive = Archive.of([path, path.parent / ".." / "post" / path.name], Library())
    assert [filed.path for filed in archive.numbered(NUMBER)] == [str(path)]


def test_a_folder_that_is_named_twice_counts_once(tmp_path):
    root = written(tmp_path / "post", invoice=INVOICE)
    assert names(Archive.of([root, root], Library()).numbered(NUMBER)) == ["invoice"]


def test_a_file_that_another_window_has_indexed_meanwhile_is_left_out(tmp_path):
    archive = archive_of(tmp_path / "post", invoice=INVOICE, note="No EDIFACT")
    archive_of(tmp_path / "post", storno=STORNO)
    [invoice] = found = archive.of_type("INVOIC")
    assert names(found) == ["invoice"]
    assert archive.records_in(invoice.file._replace(name="note.edi")) == []


def test_transactions_are_opened_file_by_file_and_in_their_order_there(tmp_path):
    attachments = (("z.edi", requests("M", "2", "1")), ("a.edi", requests("N", "4", "3")))
    first = written(tmp_path / "a", x=requests("X", "6", "5"), y=requests("Y", "8", "7"))
    (first / "post.eml").write_bytes(eml(*((name, text.encode()) for name, text in attachments)))
    second = written(tmp_path / "b", x=requests("Z", "0", "9"))
    found = Archive.of([second, first], Library()).at_location(LOCATION)
    assert "".join(ids(file_by_file(found[::-1]))) == "2143658709"


def test_many_transactions_are_found_in_a_few_steps(tmp_path):
    """The window answers between two steps."""
    archive = archive_of(tmp_path / "post", many=requests("D", *range(45)))
    assert 1 <= len(list(archive.finding_at(LOCATION))) < 10


def test_the_window_does_not_wait_for_a_folder_that_is_being_read(tmp_path, monkeypatch):
    @contextmanager
    def slow_workers(work, due):
        done = [(file, work(file, Library())) for file in due]
        yield SimpleNamespace(results=lambda _patience: [[], done])

    monkeypatch.setattr(folder, "Workers", slow_workers)
    archive = Archive(Library())
    is_waiting = list(archive.add(written(tmp_path / "post", invoice=INVOICE)))
    assert (any(is_waiting), names(archive.numbered(NUMBER))) == (True, ["invoice"])


def test_records_and_receipts_make_room_for_those_of_other_files(tmp_path, monkeypatch):
    monkeypatch.setattr(lookup, "_KEPT_RECORDS", 1)
    monkeypatch.setattr(fate, "_KEPT_RECEIPTS", 1)
    receipts = {f"c{name}": contrl("260102:1000", name, FROM_GRID) for name in "DE"}
    archive = archive_of(tmp_path / "post", d=requests("D", 1), e=requests("E", 2), **receipts)
    fates, (one, other) = Fates(archive), archive.of_type("UTILMD")
    kept = archive.records_in(one.file), fates.receipts_for(one)
    fates.receipts_for(other)
    again = archive.records_in(one.file), fates.receipts_for(one)
    assert kept == again
    assert [old is new for old, new in zip(kept, again, strict=True)] == [False, False]


@pytest.mark.parametrize(
    ("filling", "room"),
    [("", 7000), (f"FTX+ACB+++{'x' * 6000}'", 10_000), ("A'" * 300, 10_000)],
    ids=["short", "long", "many segments"],
)
def test_an_open_file_makes_room_for_the_next(tmp_path, monkeypatch, filling, room):
    monkeypatch.setattr(lookup, "_KEPT_BYTES", room)
    texts = {name: requests(name, name).replace("UNT", f"{filling}UNT") for name in "de"}
    archive = archive_of(tmp_path / "post", **texts)
    one, other = (filed.file for filed in archive.of_type("UTILMD"))
    opened = archive.document(one)
    archive.document(other)
    assert archive.document(one) is not opened
