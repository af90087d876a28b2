"""Requests and earlier copies are found in a folder, and a correction keeps what was sent."""

import gzip
import re

import pytest

from edieditor.clearing import earlier_copies, find_requests, folder_files, resending
from edieditor.clearing.correction import Correction
from edieditor.containers.opening import HEAD_BYTES
from edieditor.document.checking.requests import needed_by
from edieditor.document.snapshots import Snapshot
from edieditor.library.library import Library
from edieditor.meaning import answers
from edieditor.syntax.source import Source
from tests.clearing.test_correction import BAD_DATE, correcting, put
from tests.clearing.test_opinion import NO_UNS, rejecting
from tests.clearing.test_resending import orders
from tests.support import requests
from tests.support.answers import UCI, contrl, explained
from tests.support.mails import eml
from tests.support.rejections import INVOICE, REFUSAL, REQUEST, by_remadv
from tests.support.samples import ORDERS, index_of, opened

NUMBER = "V-abc4711"
ASKED = requests.request(NUMBER)


def files_with_the_request(folder, number=NUMBER):
    wanted = find_requests.WantedRequests(
        needed_by(opened(requests.answer(number)).analysis.messages)
    )
    files = [(entry, entry.name) for entry in folder_files.listing(folder)]
    return [request.file for request in find_requests.all_in(wanted, files, Library())]


FILES = {
    "wrapped in its number": ASKED.replace("abc47", "abc\r\n47").encode(),
    "packed": gzip.compress(ASKED.encode()),
    "after the first 64 KB": ASKED.replace("IDE+", "\n" * HEAD_BYTES + "IDE+").encode(),
}


@pytest.mark.parametrize("name", FILES)
def test_a_request_is_found_in_its_file(name, tmp_path):
    (tmp_path / "request").write_bytes(FILES[name])
    assert files_with_the_request(tmp_path) == ["request"]


def test_a_request_whose_number_has_no_letter_or_digit_is_found(tmp_path):
    (tmp_path / "request").write_text(requests.request("--"))
    assert files_with_the_request(tmp_path, "--") == ["request"]


def test_a_request_in_a_mail_is_found_once_and_named_with_the_mail(tmp_path):
    (tmp_path / "post.eml").write_bytes(eml(("UTILMD.txt", ASKED.encode())))
    [label] = files_with_the_request(tmp_path)
    assert label.startswith("post.eml") and label.endswith("UTILMD.txt")


def test_a_request_in_the_text_of_a_plain_mail_is_found(tmp_path):
    (tmp_path / "post.eml").write_text("From: a@example.org\nSubject: Daten\n\n" + ASKED)
    assert len(files_with_the_request(tmp_path)) == 1


def test_a_damaged_file_does_not_end_the_search_for_a_request(tmp_path):
    (tmp_path / "damaged.gz").write_bytes(gzip.compress(ASKED.encode())[:-20])
    (tmp_path / "damaged.zip").write_bytes(b"PK\x03\x04")
    (tmp_path / "request").write_text(ASKED)
    assert files_with_the_request(tmp_path) == ["request"]


def test_a_file_that_has_gone_does_not_end_the_search_for_a_request(tmp_path, monkeypatch):
    for name in ("gone", "request"):
        (tmp_path / name).write_text(ASKED)
    listed = list(folder_files.listing(tmp_path))
    (tmp_path / "gone").unlink()
    monkeypatch.setattr(folder_files, "listing", lambda _folder: listed)
    assert files_with_the_request(tmp_path) == ["request"]


def test_a_refusal_for_another_recipient_does_not_belong_to_the_request():
    assert not explained(REFUSAL, REQUEST.replace("MR+9900000000011", "MR+9900000000029"))[
        "belongs"
    ]
    assert explained(REFUSAL, REQUEST)["belongs"]


def test_a_contrl_does_not_belong_to_its_senders_file_with_the_same_reference():
    ours, theirs = "9900259000002:500", "9900123000005:500"
    other_way = ORDERS.replace(f"{ours}+{theirs}", f"{theirs}+{ours}")
    assert not explained(contrl(UCI + "4"), other_way)["belongs"]


def test_an_overlong_mp_id_is_compared_as_far_as_a_contrl_can_repeat_it():
    for mp_id in ("9900259000002", "9900123000005"):
        rejection = contrl(UCI + "4").replace(mp_id, "9" * 35)
        assert explained(rejection, ORDERS.replace(mp_id, "9" * 40))["belongs"]


def copy_of(text):
    document = opened(text)
    resending.make_copy(document, ())
    return document.source.text()


def note(folder, sent, saved):
    (folder / "copy").write_text(saved, "latin-1")
    return earlier_copies.note(opened(sent).analysis, (), [folder])


def test_a_copy_between_other_partners_is_no_earlier_copy(tmp_path):
    copy = copy_of(REQUEST)
    assert note(tmp_path, REQUEST, copy)
    for partner in ("9900000000011", "9900000000003"):
        assert not note(tmp_path, REQUEST, copy.replace(partner, "9900000000029"))


def test_a_copy_of_another_transaction_of_the_document_is_no_earlier_copy(tmp_path):
    other = copy_of(REQUEST.replace("V-4711", "V-4712"))
    assert not note(tmp_path, REQUEST, other)


def test_the_copy_of_a_message_without_an_envelope_is_found(tmp_path):
    assert note(tmp_path, INVOICE[INVOICE.index("UNH") : INVOICE.index("UNZ")], copy_of(INVOICE))


def test_a_file_that_has_gone_does_not_end_the_search_for_a_copy(tmp_path, monkeypatch):
    monkeypatch.setattr(earlier_copies, "_newest", lambda at: [at / "gone", at / "copy"])
    assert note(tmp_path, REQUEST, copy_of(REQUEST)).endswith("as copy.")


def test_the_sent_file_stays_protected_and_named_after_its_copy_is_saved(tmp_path):
    document, rejection = opened(BAD_DATE), opened(rejecting("UCS+4+15"))
    for name in ("sent.txt", "copy.txt"):
        document.path = tmp_path / name
        correction = Correction(document, answers.read(rejection.analysis), rejection.source)
        assert document.evidence == tmp_path / "sent.txt"
    report = repr(correction.sections("copy.txt"))
    assert "sent.txt" in report and "copy.txt" not in report


def test_a_gap_is_open_again_once_its_new_segment_is_deleted():
    document, correction = correcting(NO_UNS, "UCS+50+13")
    put(document, "MOA+24", "UNS+S'\n")
    put(document, "IMD++Z01", "", 1)
    assert correction.mended() == {0}
    document, correction = correcting(ORDERS, "UCS+4+13")
    put(document, "DTM+Z02", "DTM+9:20200101:102'\n")
    put(document, "DTM+9:", "", 1)
    assert correction.mended() == set()


def test_a_gap_is_mended_although_the_segment_before_it_has_an_error():
    document, correction = correcting(NO_UNS.replace("LOC+237", "LOC+237:X"), "UCS+50+13")
    put(document, "MOA+24", "UNS+S'\n")
    assert correction.mended() == {0}


def test_a_gap_stays_mended_when_a_segment_before_it_is_deleted_or_one_after_it_is_faulty():
    sent = ORDERS.replace("DTM+Z02:20200108:102'\n", "").replace("UNT+53", "UNT+52")
    document, correction = correcting(sent.replace("201912:610", "X:610"), "UCS+4+13")
    put(document, "DTM+273", "DTM+Z02:20200108:102'\n")
    assert correction.mended() == {0}
    put(document, "IMD++Z07", "", 1)
    assert correction.mended() == {0}


def test_a_gap_stays_mended_when_the_next_segment_becomes_two():
    document, correction = correcting(ORDERS, "UCS+6+13")
    put(document, "IMD++Z01", "IMD++Z02'\n")
    before = correction.mended()
    put(document, "IMD++Z07", "IMD++Z11'\nIMD++Z12'\n", 1)
    assert correction.mended() == before == {0}


def test_nothing_is_ticked_while_the_check_is_still_running(monkeypatch):
    document, correction = correcting(BAD_DATE, "UCS+4+15")
    put(document, "DTM+203", "DTM+203:20200201:102'\n", 1)
    assert correction.mended() == {0}
    monkeypatch.setattr(type(document.analysis), "is_pending", True)
    assert correction.mended() == set()


def test_the_progress_of_listing_errors_stays_between_0_and_1():
    analysis = opened(BAD_DATE.replace("MOA+24:825", "MOA+24:X")).analysis
    first, second = resending.listing_errors(analysis, ())
    assert 0 <= first < second <= 1


def test_a_place_at_the_end_can_be_deleted():
    document, correction = correcting(ORDERS, "UCS+53+15")
    put(document, "UNT", "", 2)
    assert correction.mended() == {0}


def test_a_copy_keeps_its_encoding_and_can_be_undone_by_name(tmp_path):
    document = opened(orders(1, 2).replace("Name 2", "Łukasz").encode("utf-8"))
    dropped = [range(2, index_of(document, "UNH+2"))]
    text = resending.text_of_copy((Snapshot.of(document), dropped), Library())
    announced = []
    document.listeners.append(announced.extend)
    path = resending.save_copy(document, tmp_path, dropped, prepared=Source(text))
    assert "Łukasz" in path.read_text("utf-8") and "Name 1" not in text
    # The views keep their places, since they are told which segments went.
    assert [(change.start, len(change.old), change.new) for change in announced] == [(2, 53, [])]
    assert document.history.undo().label == "New references"


def test_many_accepted_messages_are_left_out_in_one_step():
    short = "UNH+{0}+ORDERS:D:09B:UN:1.1j'BGM+Z10+D{0}'UNT+3+{0}'"
    head = ORDERS[: ORDERS.index("UNH")]
    document = opened(head + "".join(map(short.format, range(60))) + "UNZ+60+REF1'")
    resending.make_copy(document, [range(2 + 3 * n, 5 + 3 * n) for n in range(59)])
    assert (len(document.source), document.source.segment(5).value(1)) == (6, "1")
    assert document.history.undo().label == "New references"


def test_a_copy_keeps_its_amounts_although_the_user_has_them_follow(monkeypatch):
    monkeypatch.setattr(resending, "_FEW", 0)
    sent, _refusal = by_remadv(1, is_long=False)
    document = opened(re.sub(r"MOA\+77:[^']*", "MOA+77:1", sent))
    document.keep_amounts = True
    amounts = re.findall("MOA.*", document.source.text().partition("UNH+2")[2])
    resending.make_copy(document, [range(2, index_of(document, "UNH+2"))])
    assert re.findall("MOA.*", document.source.text()) == amounts


def test_a_copy_for_another_client_of_the_same_provider_is_no_earlier_copy(tmp_path):
    sent = REQUEST.replace("9900000000011:500", "9900000000045:500")
    assert not note(tmp_path, sent, copy_of(sent).replace("9900000000011", "9900000000029"))
