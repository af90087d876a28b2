"""What our own check says beside a partner's error ("How sure the place is", docs/clearing.md).

In the example DTM+203 is the message's segment 4, and NAD+MS its segment 13.
"""

import pytest

from edieditor.clearing import answer_versions, as_received, locating, places
from edieditor.clearing.opinion import opinion
from edieditor.clearing.original import Original
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.meaning import answers
from tests.support import rejections
from tests.support.answers import UCI, UCM, aperak, contrl, error
from tests.support.samples import ORDERS, changed, opened, without

BAD_DATE = changed(ORDERS, "203:20200101", "203:20200231")
NO_GUIDE = ORDERS.replace("1.1j", "9.9")
NO_UNS = without(ORDERS, "UNS")
LOOSE = rejections.between(ORDERS, "UNH", "UNZ")
NO_UNB = contrl(UCI + "4+13+UNB")
IN_UTF_8 = ORDERS.encode("utf-8")
AGREE, DISAGREE, CANNOT = "agree", "disagree", "cannot-tell"


def rejecting(*segments):
    return contrl(UCI + "4", UCM, *segments)


def located(rejection, sent):
    analysis = opened(sent).analysis
    return analysis, locating.locate(answers.read(opened(rejection).analysis), analysis)


def judged(rejection, sent):
    analysis, locations = located(rejection, sent)
    found = (opinion(Original(analysis), location, location.spot) for location in locations)
    return [(stance.value, text) for stance, text in found]


OPINIONS = {
    "same field": (rejecting("UCS+4", "UCD+12+2:2"), BAD_DATE, AGREE, "We agree: “20200231”"),
    "its element": (rejecting("UCS+4", "UCD+12+2"), BAD_DATE, AGREE, "“20200231”"),
    "its segment": (rejecting("UCS+4+15"), BAD_DATE, AGREE, "“20200231”"),
    "other component": (rejecting("UCS+4", "UCD+12+2:1"), BAD_DATE, DISAGREE, "nothing wrong"),
    "other element": (rejecting("UCS+4", "UCD+12+3:2"), BAD_DATE, DISAGREE, "nothing wrong"),
    "a gap that we see": (rejecting("UCS+50+13"), NO_UNS, AGREE, "UNS"),
    "a gap that we do not see": (rejecting("UCS+4+13"), BAD_DATE, DISAGREE, "nothing wrong"),
    "segment before our gap": (rejecting("UCS+50+15"), NO_UNS, DISAGREE, "nothing wrong"),
    "a message after UNZ": (NO_UNB, ORDERS + LOOSE, AGREE, "The UNB is missing"),
    "a message before UNB": (NO_UNB, LOOSE + ORDERS, AGREE, "2 interchanges"),
    "a UNB that is there": (NO_UNB, ORDERS, DISAGREE, "nothing wrong"),
    "a value of UNB": (contrl(UCI + "4+13+UNB+5"), ORDERS + LOOSE, DISAGREE, "nothing wrong"),
    "no guide": (rejecting("UCS+4+15"), NO_GUIDE, CANNOT, "without the MIG"),
    "no AHB": (aperak(*error("Z39", "Abonnement")), ORDERS, CANNOT, "without the AHB"),
    "no place": (contrl(UCI + "4+12"), ORDERS, CANNOT, "Without a single place"),
    "unknown recipient": (contrl(UCI + "4+7+UNB+4:1"), ORDERS, CANNOT, "goes beyond"),
    "unknown sender": (contrl(UCI + "4+23+UNB+3:1"), ORDERS, CANNOT, "goes beyond"),
    "test flag": (contrl(UCI + "4+25+UNB+12"), ORDERS, CANNOT, "goes beyond"),
    "duplicate": (contrl(UCI + "4+26+UNB+6"), ORDERS, CANNOT, "goes beyond"),
    "partner's data": (aperak(*error("Z10", "Abonnement")), ORDERS, CANNOT, "goes beyond"),
    "business": (rejections.REFUSAL, rejections.REQUEST, CANNOT, "goes beyond"),
    "garbled": (rejecting("UCS+19", "UCD+21+6:1"), IN_UTF_8, AGREE, "“ß” has a byte outside"),
    "same reason elsewhere": (rejecting("UCS+4+21"), IN_UTF_8, AGREE, "UTF-8"),
}


@pytest.mark.parametrize("name", OPINIONS)
def test_our_opinion(name):
    rejection, sent, stance, words = OPINIONS[name]
    [(found, text)] = judged(rejection, sent)
    assert found == stance
    assert words in text


@pytest.mark.parametrize("is_long", [True, False])
def test_a_fault_for_the_same_reason_counts_only_in_the_transaction_that_is_named(is_long):
    """V1 and V3 have a wrong date, and V2 has none."""
    sent, rejection = rejections.by_aperak(2, is_long)
    rejection = rejection.replace("FTX+ABO", "FTX+AAO").replace("202701010000?+00'", "Falsch'")
    rejection = rejection.replace("FTX+Z02+++Beginn zum:DTM?+92?:202701010000???+00?:303'\n", "")
    assert [stance for stance, _text in judged(rejection, sent)] == [AGREE, AGREE]
    other = rejection.replace("TN:V1", "TN:V2")
    if not is_long:
        other = other.replace("ACW:1", "ACW:2").replace("AGO:D1", "AGO:D2")
    assert [stance for stance, _text in judged(other, sent)] == [CANNOT, AGREE]


@pytest.mark.parametrize(
    ("rejection", "sent", "start", "end"),
    [
        (rejecting("UCS+4", "UCD+12+2:2"), ORDERS, "Segment 5 DTM Ausführungsd", ": “20200101”"),
        (rejecting("UCS+4", "UCD+16+3:2"), ORDERS, "Segment 5 DTM", "Element 2.2: (empty)"),
        (rejecting("UCS+4", "UCD+16+3"), ORDERS, "Segment 5 DTM", "Element 2.1: (empty)"),
        (rejecting("UCS+4+15"), ORDERS, "Segment 5 DTM", "Ausführungsdatum"),
        (rejecting("UCS+4+13"), ORDERS, "After segment 5", "After segment 5"),
        (rejecting("UCS+50+13"), NO_UNS, "After segment 51: UNS", ""),
        (contrl(UCI + "4+20+UNA"), ORDERS, "UNA", "UNA"),
        (contrl(UCI + "4+13+UNZ"), without(ORDERS, "UNZ"), "After segment 54", ""),
        (contrl(UCI + "4", UCM + "+13+UNT"), without(ORDERS, "UNT"), "After segment 53", ""),
    ],
    ids=range(9),
)
def test_a_place_in_words(rejection, sent, start, end):
    analysis, [location] = located(rejection, sent)
    text = places.described(analysis, location.spot)
    assert text.startswith(start) and text.endswith(end)


def test_a_recipient_reads_the_bytes_as_unb_declares_them():
    """Of ä, ö, ü and ß in UTF-8, only ß has a byte outside UNOC. The example has it twice."""

    def errors(data):
        found = as_received.syntax_errors(opened(data).analysis)
        return [(f.as_json()["segment"], f.as_json()["tag"], f.fault.element) for f in found]

    late = ORDERS.replace("MOA+24:825", "MOA+24:X")
    assert errors(late.encode("utf-8")) == [(20, "NAD", 5), (22, "NAD", 5), (53, "MOA", 1)]
    assert [tag for _segment, tag, _element in errors(late.encode("utf-8-sig"))][1:] == ["MOA"]
    assert errors(ORDERS) == []


def test_answers_are_written_in_the_version_in_force_unless_another_is_named(monkeypatch):
    library = Library()
    monkeypatch.setattr(library, "versions", lambda _kind: ["2.1h", "2.2", "2.1i"])
    monkeypatch.setattr(library, "in_force", lambda kind: {"APERAK": ["2.1i"]}[kind])
    assert answer_versions.choices(library, "APERAK") == ["2.1i", "2.2", "2.1h"]
    assert answer_versions.identifier(library, "APERAK", "") == ["APERAK", "D", "07B", "UN", "2.1i"]
    assert answer_versions.identifier(library, "APERAK", "2.1h")[-1] == "2.1h"
    with pytest.raises(EdiEditorError, match=r"no guide for APERAK “9\.9”.*at hand: 2\.1i"):
        answer_versions.identifier(library, "APERAK", "9.9")


def test_a_warning_of_ours_at_that_place_is_agreement():
    sent = changed(ORDERS, "UNS+S", "UNS+S+")
    [(stance, text)] = judged(rejecting("UCS+51+16"), sent)
    assert (stance, text[:27]) == (AGREE, "We warn of this place too: ")
    [(stance, text)] = judged(aperak(*error("Z10", "UNS S")), sent)
    assert stance == CANNOT
    assert "goes beyond" in text and "We do have a warning: " in text


def test_of_two_messages_with_one_reference_each_is_judged_by_itself():
    """The second is in a version that is not in force, which a partner rejects with code 12."""
    other = rejections.between(rejections.REQUEST, "UNH", "UNZ")
    sent = ORDERS.replace("UNZ+1", other.replace("S2.2", "S2.1") + "UNZ+2")
    analysis, [location] = located(rejecting("UCS+3+12"), sent)
    found = [opinion(Original(analysis), location, spot)[0].value for spot in location.spots]
    assert found == [DISAGREE, AGREE]
