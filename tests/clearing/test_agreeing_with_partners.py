"""When our check agrees with a partner, and what it says then (docs/clearing.md)."""

import pytest

from edieditor.clearing import answer_versions
from edieditor.library.library import Library
from edieditor.locations import resource
from tests.clearing.test_codes_in_our_answers import after_another_message
from tests.clearing.test_locating import naming
from tests.clearing.test_opinion import AGREE, BAD_DATE, CANNOT, DISAGREE, judged, rejecting
from tests.clearing.test_resending import from_us, orders
from tests.clearing.test_weighing_places import ONE, SECOND_WRONG, in_transaction
from tests.support.answers import UCI, UCM, aperak, contrl
from tests.support.rejections import INVOICE, START, WRONG_START, between, registrations
from tests.support.samples import ORDERS, changed, opened

PROFILE = from_us(resource("examples", "current", "MSCONS-2.5-Lastgang.edi").read_text("latin-1"))
WITH_GAP = changed(PROFILE, between(PROFILE, "QTY+220:3.408", "QTY+220:3.811"), "")
UNEVEN = changed(PROFILE, between(PROFILE, "DTM+164:202612162330", "DTM+164:202612162345"), "")
BACKWARDS = from_us(changed(INVOICE, "DTM+155:2025", "DTM+155:2027"))
TRAILING = changed(ORDERS, "UNS+S", "UNS+S+")
FIRST_WRONG = from_us(registrations(1, True, WRONG_START))
TWO_MESSAGES = from_us(registrations(1, False, WRONG_START))
"""The date is wrong in the first. Two wrong codes in the second leave the place open."""
TWO_CODES = "ZX6+ZW0".join(TWO_MESSAGES.rsplit("E01+ZW4", 1))

STANCES = {
    "a period, named at its begin": (naming("DTM 137", code="Z34"), BACKWARDS, AGREE),
    "a series with a gap": (naming("LOC 172", code="Z30"), WITH_GAP, AGREE),
    "a series with uneven steps": (naming("NAD MS", code="Z30"), UNEVEN, AGREE),
    "our fault elsewhere has that code": (naming("DTM 137"), SECOND_WRONG, DISAGREE),
    "no place, and our code": (naming(""), SECOND_WRONG.replace(START, WRONG_START), AGREE),
    "no place, and another code": (naming("", code="Z39"), SECOND_WRONG, CANNOT),
    "unknown recipient": (contrl(UCI + "4+7+UNB+4:1"), ORDERS, CANNOT),
    "unknown sender": (contrl(UCI + "4+23+UNB+3:1"), ORDERS, CANNOT),
    "fault in an earlier transaction": (
        aperak(*in_transaction("V2", "Z35", "")),
        FIRST_WRONG,
        CANNOT,
    ),
    "fault in a later transaction": (
        aperak(*in_transaction("V1", "Z35", "")),
        SECOND_WRONG,
        CANNOT,
    ),
    "fault in an earlier message": (
        contrl(UCI + "4", UCM.replace("+1+", "+2+"), "UCS+13+21"),
        orders(1, 2).replace("AFN9523", "AFN\x01", 1),
        DISAGREE,
    ),
    "wrong date in an earlier message": (
        aperak("ERC+Z35", "RFF+ACW:2"),
        TWO_MESSAGES,
        CANNOT,
    ),
    "two faults in the transaction": (
        aperak("ERC+Z39", "RFF+ACW:2", "RFF+TN:V2"),
        TWO_CODES,
        AGREE,
    ),
    "two faults, unknown transaction": (
        aperak("ERC+Z39", "RFF+ACW:2", "RFF+TN:V9"),
        TWO_CODES,
        AGREE,
    ),
    "an invalid value is not any error": (rejecting("UCS+13+12"), BAD_DATE, DISAGREE),
    "the file's fault, named at a field": (
        rejecting("UCS+4", "UCD+21+2:2"),
        ORDERS.encode("utf-8"),
        AGREE,
    ),
}


@pytest.mark.parametrize("name", STANCES)
def test_whether_we_agree(name):
    rejection, sent, expected = STANCES[name]
    assert [stance for stance, _text in judged(rejection, sent)] == [expected]


def test_of_several_faults_of_ours_the_one_with_the_partners_code_is_found():
    sent = SECOND_WRONG.replace(START, WRONG_START).replace("BGM+E01", "BGM+E02")
    [(stance, text)] = judged(naming(""), sent)
    assert (stance, "DTM" in text) == (AGREE, True)


def test_in_a_later_message_too_a_fault_of_the_next_transaction_does_not_count():
    sent = after_another_message(from_us(registrations(2, True, WRONG_START)))
    rejection = aperak("ERC+Z35", "RFF+ACW:1", "RFF+TN:V2")
    assert [stance for stance, _text in judged(rejection, sent)] == [CANNOT]


def test_our_warning_is_quoted():
    [warning] = (f.fault.message for f in opened(TRAILING).analysis.findings())
    assert judged(rejecting("UCS+51+16"), TRAILING) == [
        (AGREE, f"We warn of this place too: {warning}")
    ]
    beyond = "Our check cannot judge this: it goes beyond the rules of MIG and AHB."
    rejection = naming("UNS S", code="Z10")
    assert judged(rejection, TRAILING) == [(CANNOT, f"{beyond} We do have a warning: {warning}")]
    assert judged(rejection, ORDERS) == [(CANNOT, beyond)]


def test_our_error_is_quoted_before_our_warning_at_the_same_place():
    sent = changed(BAD_DATE, "20200231:102", "20200231:102+")
    [(_stance, text)] = judged(rejecting("UCS+4+15"), sent)
    assert text.startswith("We agree: “20200231”")


def test_undecided_rules_are_mentioned_after_our_opinion():
    [(_stance, text)] = judged(naming("Beginn zum"), ONE)
    assert text == "We find nothing wrong here. Some rules of the use case are undecided, though."


def test_versions_of_an_answer_are_offered_by_their_numbers(monkeypatch):
    library = Library()
    monkeypatch.setattr(library, "versions", lambda _kind: ["2.9", "2.10", "2.2"])
    monkeypatch.setattr(library, "in_force", lambda _kind: [])
    assert answer_versions.choices(library, "APERAK") == ["2.10", "2.9", "2.2"]
