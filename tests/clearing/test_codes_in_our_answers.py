"""The code and the place that our CONTRL and APERAK give for a fault.

The codes that each segment may have follow CONTRL MIG 2.0a, and the texts APERAK AHB 1.1.
"""

import pytest

from edieditor.clearing import aperak, as_received, contrl
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from tests.clearing.test_answering import NAMED, UCM
from tests.clearing.test_locating import TWICE
from tests.clearing.test_written_answers import LIST, segments, verdicts, written
from tests.support.rejections import INVOICE, REQUEST, START, WRONG_START, between, registrations
from tests.support.samples import ORDERS, changed, large_orders, opened, without

MESSAGE = between(ORDERS, "UNH", "UNZ")
LAST_SEGMENTS = {
    "surplus element of UNB": (
        ORDERS.replace("REF1'", "REF1+++++++++X'", 1),
        NAMED + "4+16+UNB+15",
    ),
    "unusable separator": (ORDERS.replace("UNA:+.", "UNA:+;"), NAMED + "4+20+UNA"),
    "control character in UNB": (
        ORDERS.replace("REF1", "RE\x01F"),
        NAMED.replace("REF1", "RE_F") + "4+21+UNB+6",
    ),
    "overlong sender": (
        ORDERS.replace("9900259000002:500", "9" * 40 + ":500"),
        NAMED.replace("9900259000002", "9" * 35) + "4+12+UNB+3:1",
    ),
    "no message": (ORDERS.replace(MESSAGE, ""), NAMED + "4+32+UNB"),
    "end of a group that never began": (ORDERS.replace("UNZ", "UNE+1+1'UNZ"), NAMED + "4+13+UNB"),
    "no UNH after a whole message": (
        ORDERS.replace("UNZ", without(MESSAGE, "BGM").partition("\n")[2] + "UNZ"),
        NAMED + "4+13+UNB",
    ),
    "a message after UNZ": (ORDERS + MESSAGE, NAMED + "4+13+UNB"),
    "a message before UNB": (MESSAGE + ORDERS, NAMED + "4+13+UNB"),
    "a second UNZ": (ORDERS + "UNZ+1+REF1'", NAMED + "4+13+UNB"),
    "surplus component of UNH": (ORDERS.replace("UNH+1", "UNH+1:2"), UCM + "+16+UNH+2:2"),
    "control character in UNH": (
        ORDERS.replace("UNH+1", "UNH+\x01"),
        UCM.replace("+1+", "+_+") + "+21+UNH+2",
    ),
    "letter in a number of UNH": (ORDERS.replace("1.1j", "9.9++X"), UCM[:-6] + "9.9+4+12+UNH+5:1"),
    "curly apostrophe after UNH": (
        ORDERS.replace("ß", "ss").replace("1.1j'", "1.1j’").encode(),
        UCM.replace("1.1j", "1.1j_B") + "+22+UNH",
    ),
    "one reference twice": (TWICE, UCM + "+26+UNH+2"),
    "letter in an amount": (ORDERS.replace("MOA+24:825", "MOA+24:8X5"), "UCD+37+2:2"),
    "component beyond 999": (ORDERS.replace("24:825", f"24:825{':' * 1200}X"), "UCD+16+2:999"),
}


@pytest.mark.parametrize("name", LAST_SEGMENTS)
def test_what_the_contrl_says_last(name):
    text, expected = LAST_SEGMENTS[name]
    assert segments(written(contrl, text), "UC")[-1] == expected


def test_a_message_outside_the_interchange_is_accepted_by_no_aperak():
    with pytest.raises(EdiEditorError, match="syntax errors"):
        written(aperak, REQUEST + between(REQUEST, "UNH", "UNZ"))


def test_a_syntax_error_counts_although_other_findings_fill_the_list(monkeypatch):
    monkeypatch.setattr("edieditor.limits.FINDINGS", 1)
    text = changed(REQUEST, START, WRONG_START).replace("UNZ+1", "UNZ+2")
    assert segments(written(contrl, text), "UCI")[0].endswith("+4+29+UNZ+2")


def test_a_contrl_lists_at_most_999_segments_of_a_message():
    answer = written(contrl, large_orders(1000).replace(".50'", "X'"))
    assert len(segments(answer, "UCS")) == 999


def test_the_sector_of_a_gln_follows_from_the_list_of_partners(monkeypatch):
    monkeypatch.setattr("edieditor.partners.sector", lambda mp_id, _code: {"42": "Gas"}.get(mp_id))
    header = opened(REQUEST.replace("9900000000011:500", "42:14")).source.segment(1)
    assert contrl.sector(header) == "Gas"


def test_a_character_outside_unoc_is_named_with_its_value_only_in_utf_8():
    def values(data):
        return [finding.fault.value for finding in as_received.garbled(opened(data).analysis, 20)]

    assert values(ORDERS.encode("utf-8")) == ["Musterstraße"]
    assert values(ORDERS.encode("latin-1")) == []
    assert values(ORDERS.replace("UNOC", "UNOY").encode("utf-8")) == []


@pytest.mark.parametrize(
    ("text", "code", "quote"),
    [
        (changed(REQUEST, "SEQ+ZH0+1", "SEQ+ZH0+7"), "Z21", "SEQ?+ZH0?+7"),
        (changed(REQUEST, "DTM+137:2026", "DTM+137:2096"), "Z41", "DTM?+137?:2096"),
        (
            changed(INVOICE, "NAD+MR", "CTA+IC+:X'\nCOM+?+49301:TE'\nCOM+?+49302:TE'\nNAD+MR"),
            "Z38",
            "COM?+",
        ),
    ],
    ids=["reference", "time", "package"],
)
def test_the_aperak_quotes_the_segment_where_the_ahb_asks_for_it(text, code, quote):
    found = segments(written(aperak, text), "ERC", "FTX+Z02", "FTX+AAO")
    place = found[found.index(f"ERC+{code}") + 1]
    assert place.startswith("FTX+Z02+++") and quote in place


BEGIN, END = "DTM+155:202710312300?+00:303'\n", "DTM+156:202610312300?+00:303'\n"
PERIOD, BOOKED = BEGIN.replace("2027", "2025") + END, "DTM+9:202611152300?+00:303'\n"


@pytest.mark.parametrize(
    ("old", "new"),
    [(BOOKED + PERIOD, BEGIN + BOOKED + END), (PERIOD + "MOA", END + BEGIN + "MOA")],
    ids=["a date between them", "end first"],
)
def test_a_backward_period_is_quoted_with_its_begin_and_its_end(old, new):
    assert segments(written(aperak, changed(INVOICE, old, new)), "FTX+ABO") == [
        "FTX+ABO+++DTM?+155?:202710312300???+00?:303:DTM?+156?:202610312300???+00?:303"
    ]


def test_a_text_of_an_aperak_has_at_most_512_characters():
    address = "x" * 510
    text = changed(INVOICE, "NAD+MR", f"CTA+IC+:X'\nCOM+{address}:EM'\nNAD+MR")
    source = written(aperak, text).source
    [place] = (source.segment(i) for i, p in enumerate(source.pieces) if p.startswith("FTX+Z02"))
    assert place.value(4, 2) == f"COM+{address}"[:512]


def test_a_fault_in_the_head_of_a_list_names_the_list():
    text = without(LIST, "RFF+AUU")
    assert verdicts(text) == "313 Z29 DOK-LI-1001 LI-1001"


def test_a_fault_before_a_list_rejects_the_message_and_not_the_list():
    assert verdicts(changed(LIST, "0800?+00", "0800?+01")) == "313 Z35 DOK-LI-1001"


def after_another_message(text):
    other = between(REQUEST, "UNH", "UNZ").replace("UNH+1", "UNH+0").replace("+27+1", "+27+0")
    return text.replace("UNH+", other + "UNH+").replace("UNZ+1", "UNZ+2")


def test_in_a_later_message_too_each_transaction_is_accepted_by_its_own_use_case():
    head, _use_case, tail = registrations(2, True).rpartition("RFF+Z13:55001'\n")
    text = after_another_message(changed(head + tail))
    assert verdicts(text).endswith("312 D1 V1 312 D1 V2 312 D1 V3 313 Z29 D1 V4")


def test_a_transaction_whose_ahb_is_not_at_hand_is_not_accepted_with_the_others(monkeypatch):
    joined = Library.joined
    monkeypatch.setattr(Library, "joined", lambda *key: None if "55077" in key else joined(*key))
    head, _use_case, tail = registrations(2, True).rpartition("Z13:55001")
    text = after_another_message(f"{head}Z13:55077{tail}")
    assert verdicts(text).endswith("312 D1 V1 312 D1 V2 312 D1 V3")


def test_a_dash_in_a_name_of_the_guide_is_written_as_unoc_has_it(monkeypatch):
    analysis = opened(changed(REQUEST, START, WRONG_START)).analysis
    monkeypatch.setattr(analysis.entry(8), "name", "Beginn – zum")
    assert segments(aperak.write(analysis), "FTX+Z02")[0].startswith("FTX+Z02+++Beginn - zum:")
