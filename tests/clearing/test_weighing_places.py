"""Which place is shown when an APERAK says little ("How sure the place is", docs/clearing.md).

In the ORDERS example UNB is segment 1, so the message's position n is segment n + 1.
"""

import re

import pytest

from edieditor.clearing import places
from tests.clearing.test_locating import candidates, naming
from tests.clearing.test_opinion import NO_GUIDE, located, rejecting
from tests.clearing.test_resending import from_us
from tests.support import rejections
from tests.support.answers import UCI, UCM, aperak, contrl, error
from tests.support.rejections import REQUEST, START, WRONG_START
from tests.support.samples import ORDERS, changed, large_orders, opened, without

LONG = large_orders(130)
"""Of more than 500 segments. RFF+Z09:G903 is segment 542."""
ONE = from_us(REQUEST)
TWO = from_us(rejections.registrations(1, True))
BOTH_WRONG = TWO.replace(START, WRONG_START)
SECOND_WRONG = BOTH_WRONG.replace(WRONG_START, START, 1)


def remarking(text, code="Z35"):
    return aperak(*error(code), "FTX+AAO+++" + re.sub("([+:'?])", r"?\1", text))


def in_transaction(number, code, place):
    return (f"ERC+{code}", "RFF+ACW:1", f"RFF+TN:{number}", f"FTX+Z02+++{place}")


def in_words(rejection, sent):
    analysis, [location] = located(rejection, sent)
    return places.described(analysis, location.spot)


NAMED = {
    "three letters of a name": (naming("Abo"), ORDERS, "likely 8"),
    "each word cut off": (naming("Versch. Abmeld."), ORDERS, "likely 6"),
    "words in another order": (naming("Abmeld. versch."), ORDERS, "unknown"),
    "position before Nr": (naming("17"), ORDERS, "likely 18 19"),
    "Nr with its zeros": (naming("00017"), ORDERS, "likely 19 18"),
    "last position": (naming("53"), ORDERS, "likely 54"),
    "beyond the last position": (naming("54"), ORDERS, "unknown"),
    "a code that is no qualifier": (naming("SG29 QTY H87"), ORDERS, "exact 29"),
    "that code in another group": (naming("SG2 QTY H87"), ORDERS, "unknown"),
    "a code far behind is no qualifier": (
        naming("NAD QQ"),
        changed(ORDERS, "NAD+MS+9900259000002::293", "NAD+MS+9900259000002::293++QQ"),
        "unknown",
    ),
    "a code of the second field is no name": (naming("com te"), ORDERS, "unknown"),
    "group in the free text": (remarking("Siehe SG2 LOC 172"), ORDERS, "exact 21"),
    "name without a guide": (naming("Ausführungsdatum"), NO_GUIDE, "exact 5"),
    "two places fit": (naming("Meldepunkt"), ORDERS, "ambiguous 21 50"),
    "quote in the values": (naming("", "DTM?+203:20200101:102"), ORDERS, "exact 5.1.2"),
    "quote of four letters": (naming("x:UNS?+S"), ORDERS, "exact 52"),
    "a mere tag is no quote": (naming("x:UNS"), ORDERS, "unknown"),
    "value of signs only": (naming("", "-"), changed(ORDERS, "Text1", "-"), "unknown"),
    "signs in a named segment": (
        naming("FTX Z04", "-"),
        changed(ORDERS, "Text1:Text2", "*:-"),
        "exact 33.4.2",
    ),
    "value in a simple element": (naming("NAD DP", "Testort"), ORDERS, "exact 20.6"),
    "value in a surplus element": (
        naming("", "Quendlin"),
        changed(ORDERS, "UNS+S", "UNS+S+Quendlin"),
        "likely 52.2.1",
    ),
    "value twice in a segment": (
        naming("FTX Z04", "Text1"),
        changed(ORDERS, "Text2", "Text1"),
        "exact 33.4.1",
    ),
    "name and value disagree": (naming("Abonnement", "8465929523"), ORDERS, "likely 8 48.1.2"),
    "quote, name and value disagree": (
        naming("Abonnement:RFF?+Z09?:8465929500", "MKIDI5422"),
        ORDERS,
        "likely 48.1.2 8 3.2.1",
    ),
    "the more similar quote first": (
        naming("x:RFF?+Z09?:8465929524"),
        changed(ORDERS, "RFF+Z09", "RFF+Z09:8465929500'\nRFF+Z09"),
        "likely 49 48",
    ),
    "quote spread over the values": (naming("", "IMD:Z07"), ORDERS, "exact 9"),
    "an overlong reference": (
        aperak("ERC+Z35", "RFF+ACW:" + "A" * 17, "FTX+Z02+++Abonnement"),
        ORDERS.replace("UNH+1", "UNH+" + "A" * 17),
        "exact 8",
    ),
    "a cut quote and another name": (naming("Abonnement:LOC?+172?+5123"), ORDERS, "likely 21 8"),
    "long: the value alone": (naming("Abonnement", "G903"), LONG, "likely 542.1.2"),
    "long: not its neighbour": (naming("Positionsdaten", "G903"), LONG, "likely 542.1.2"),
    "long: only the first value": (naming("Abonnement", "Quendlin:G903"), LONG, "exact 8"),
    "long: a value of signs": (naming("Ausführungsdatum", "-"), LONG, "exact 5.1.2"),
    "our finding, other words": (remarking("Bitte prüfen"), SECOND_WRONG, "likely 29.1.2"),
    "two findings of ours": (naming(""), BOTH_WRONG, "ambiguous 8.1.2 29.1.2"),
}


@pytest.mark.parametrize("name", NAMED)
def test_the_places_that_are_shown(name):
    rejection, sent, expected = NAMED[name]
    assert candidates(rejection, sent) == [expected]


def test_a_partner_who_repeats_our_words_means_that_finding():
    sent = changed(SECOND_WRONG, "DTM+137:202612170900?+00", "DTM+137:202612170900?+01")
    *_head, late = (f for f in opened(sent).analysis.findings() if f.fault.aperak_code == "Z35")
    assert candidates(remarking(re.sub("[“”]", '"', late.fault.message)), sent) == ["exact 29.1.2"]


def test_our_words_decide_between_two_faulty_segments_of_the_name():
    sent = SECOND_WRONG.replace(START, "202701010100?+00")
    message = re.sub("[“”]", '"', opened(sent).analysis.findings()[-1].fault.message)
    rejection = remarking(message).replace("FTX+AAO", "FTX+Z02+++Beginn zum'\nFTX+AAO")
    assert candidates(rejection, sent) == ["exact 29.1.2"]


def test_an_error_that_is_stated_twice_keeps_its_only_place():
    assert candidates(aperak(*error("Z35", "Abonnement") * 2), ORDERS) == ["exact 8"] * 2


def test_no_more_than_12_of_many_equal_places_are_offered():
    [found] = candidates(naming("Gerätenummer"), large_orders(13))
    assert found.split() == ["ambiguous", *map(str, range(30, 78, 4))]


def test_each_error_is_sought_in_its_own_transaction():
    errors = (in_transaction(number, "Z10", "Beginn zum") for number in ("V2", "V1", "V9"))
    rejection = aperak(*(segment for one in errors for segment in one))
    assert candidates(rejection, TWO) == ["exact 29", "exact 8", "ambiguous 8 29"]


def test_a_name_is_sought_in_the_head_if_the_transaction_lacks_it():
    assert candidates(aperak(*in_transaction("V2", "Z10", "MP-ID Absender")), TWO) == ["exact 5"]


def test_a_list_does_not_include_the_head_of_its_message():
    sent = changed(TWO, "IDE+24+V1", "IDE+Z01+V0'\nIDE+24+V1")
    assert candidates(aperak(*in_transaction("V0", "Z10", "DTM")), sent) == ["ambiguous 9 30"]


def test_only_the_first_transaction_opens_a_list():
    sent = changed(TWO, "IDE+24+V1", "IDE+Z01+V0'\nIDE+Z01+V1")
    assert candidates(aperak(*in_transaction("V1", "Z10", "DTM")), sent) == ["likely 9"]


def test_a_place_stays_taken_when_the_rankings_start_anew(monkeypatch):
    monkeypatch.setattr("edieditor.clearing.aperak_locating._MOST_RANKINGS", 1)
    names = "Beginn zum", "MP-ID Absender", "Beginn zum"
    rejection = aperak(*(segment for name in names for segment in error("Z35", name)))
    assert candidates(rejection, BOTH_WRONG) == ["likely 8.1.2 29.1.2", "exact 5", "exact 29.1.2"]


def test_the_quoted_value_decides_between_two_faults_of_one_segment():
    sent = changed(ONE, "E01+ZW4", "ZX6+ZW0")
    rejection = naming("STS 7", "ZW0", "Z39")
    assert candidates(rejection, sent) == ["exact 9.4.1"]


GAPS = {
    "by a code that is no qualifier": ("SG29 QTY H87", without(ORDERS, "QTY"), "28: QTY"),
    "late in its group": ("Preisangaben", without(ORDERS, "PRI"), "45: SG33"),
    "in a short group": ("Ansprechpartner", without(ORDERS, "CTA", "COM"), "14: SG5"),
    "first in its group": ("OBIS-Kennzahl", without(ORDERS, "PIA"), "27: PIA"),
}


@pytest.mark.parametrize("name", GAPS)
def test_a_missing_segment_is_shown_where_it_would_stand(name):
    place, sent, expected = GAPS[name]
    assert in_words(naming(place, code="Z29"), sent).startswith(f"After segment {expected}")


def test_a_segment_that_is_there_is_not_shown_as_missing():
    assert candidates(naming("Ausführungsdatum", code="Z29"), ORDERS) == ["exact 5"]


def test_the_gap_is_in_the_transaction_that_lacks_the_segment():
    head, _date, tail = TWO.rpartition(f"DTM+92:{START}:303'\n")
    rejection = naming("Beginn zum", code="Z29")
    assert candidates(rejection, changed(head + tail))[0].split()[1].startswith("28")


@pytest.mark.parametrize(
    ("segments", "expected"),
    [
        (("UCS+19", "UCD+12+7:1"), "exact 20.6"),
        (("UCS+19", "UCD+12+7:2"), "exact 20.6.2"),
        (("UCS+19", "UCD+12+6:1"), "exact 20.5.1"),
    ],
)
def test_a_simple_element_has_no_first_component(segments, expected):
    assert candidates(rejecting(*segments), ORDERS) == [expected]


def test_a_field_is_called_by_its_name():
    text = in_words(rejecting("UCS+13", "UCD+12+3:3"), ORDERS)
    assert text == "Segment 14 NAD MP-ID Absender, Vergabestelle: “293”"


def test_a_missing_end_is_not_taken_for_another_gap_at_its_place():
    sent = without(ORDERS, "UNS", "MOA+24", "UNT", "UNZ")
    _analysis, [end] = located(contrl(UCI + "4", UCM + "+13+UNT"), sent)
    assert end.spot.missing.first.tag == "UNT"
    _analysis, [end] = located(contrl(UCI + "4+13+UNZ"), sent)
    assert end.spot.missing.first.tag == "UNZ"


def test_a_file_of_nothing_but_unb_lacks_its_message_and_not_its_end():
    sent = ORDERS[: ORDERS.index("UNH")]
    _analysis, [found] = located(contrl(UCI + "4+32+UNB"), sent)
    assert found.spot.missing.first.tag == "UNH"


def test_an_error_that_names_no_transaction_is_not_in_one_that_has_no_number():
    assert candidates(naming("Beginn zum", code="Z10"), TWO.replace("24+V1", "24+")) == [
        "ambiguous 8 29"
    ]


def test_of_two_positions_with_one_number_the_first_is_refused():
    invoice, refusal = rejections.by_remadv(1, is_long=True)
    assert candidates(refusal, invoice.replace("LIN+2", "LIN+1")) == ["exact 19"]
    assert candidates(refusal.replace("DLI+1+1", "DLI+1+2"), invoice) == ["exact 27"]


def test_a_place_can_still_be_described_after_the_end_of_the_file_was_deleted():
    analysis = opened(without(ORDERS, "UNT", "UNZ")).analysis
    assert places.described(analysis, places.Spot(54)).startswith("Segment 53 MOA")


def test_a_missing_segment_whose_group_is_missing_too_has_no_place():
    rejection = naming("Kommunikationsverbindung", code="Z29")
    assert candidates(rejection, without(ORDERS, "CTA", "COM")) == ["unknown"]
