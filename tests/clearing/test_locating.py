"""Where an error points if the partner is vague or wrong (docs/clearing.md).

In the example UNB is segment 1, DTM+203 5, NAD+MS 14, and the two LOC+172 are 21 and 50.
"""

import pytest

from edieditor.clearing import earlier_copies, find_original, locating
from edieditor.library.library import Library
from edieditor.meaning import answers
from edieditor.steps import completed
from tests.support import rejections
from tests.support.answers import UCI, UCM, aperak, contrl, error, explained
from tests.support.samples import ORDERS, changed, opened, without

MESSAGE = ORDERS[ORDERS.index("UNH") : ORDERS.index("UNZ")]
TWICE = ORDERS.replace("UNZ+1", MESSAGE + "UNZ+2")
SENT, APERAK = rejections.by_aperak(1, is_long=True)
INVOICE, REMADV = rejections.by_remadv(1, is_long=True)


def candidates(rejection, sent):
    """For each error its certainty and its places, such as `exact 5.1.2`, or `4+` for a gap."""
    return [
        " ".join(
            [found["certainty"]]
            + [".".join(str(n) for n in place.values() if n) for place in found["candidates"]]
        )
        + ("+" if found["missing"] else "")
        for found in explained(rejection, sent)["errors"]
    ]


def naming(place, content="", code="Z35"):
    return aperak(*error(code, place, content))


PLACES = {
    "duplicate message": (contrl(UCI + "4", UCM + "+26+UNH+2"), TWICE, "exact 55.1"),
    "only message": (contrl(UCI + "4", UCM + "+26+UNH+2"), ORDERS, "exact 2.1"),
    "one reference twice": (contrl(UCI + "4", UCM, "UCS+4+15"), TWICE, "ambiguous 5 58"),
    "last segment": (contrl(UCI + "4", UCM, "UCS+53+15"), ORDERS, "exact 54"),
    "beyond the last": (contrl(UCI + "4", UCM, "UCS+54+15"), ORDERS, "unknown"),
    "empty file": (contrl(UCI + "4+32+UNB"), ORDERS.replace(MESSAGE, ""), "exact 1+"),
    "no UNZ": (contrl(UCI + "4+13+UNZ"), without(ORDERS, "UNZ"), "exact 54+"),
    "no UNT": (contrl(UCI + "4", UCM + "+13+UNT"), without(ORDERS, "UNT"), "exact 53+"),
    "UNT lacks a value": (contrl(UCI + "4", UCM + "+13+UNT"), ORDERS, "exact 54"),
    "value missing": (contrl(UCI + "4", UCM, "UCS+4", "UCD+13+2:2"), ORDERS, "exact 5.1.2"),
    "tag and qualifier": (naming("DTM 203"), ORDERS, "exact 5"),
    "in two groups": (naming("LOC 172"), ORDERS, "ambiguous 21 50"),
    "with its group": (naming("SG2 LOC 172"), ORDERS, "exact 21"),
    "with the other group": (naming("SG29/SG38 LOC?+172"), ORDERS, "exact 50"),
    "qualifier in element 2": (naming("IMD Z07"), ORDERS, "exact 9"),
    "without a guide": (naming("DTM 203"), ORDERS.replace("1.1j", "9.9"), "exact 5"),
    "in the free text": (aperak(*error("Z35"), "FTX+AAO+++Siehe DTM 203"), ORDERS, "exact 5"),
    "tag and name": (naming("DTM Ausführungsdatum"), ORDERS, "exact 5"),
    "name in a sentence": (naming("Das Ausführungsdatum ist falsch"), ORDERS, "likely 5"),
    "end of a name": (naming("führungsdatum"), ORDERS, "likely 5"),
    "two letters": (naming("Au"), ORDERS, "unknown"),
    "quote cut off": (naming("?:LOC?+172?+5123"), ORDERS, "exact 21"),
    "quote of another segment": (naming("x:LOC?+999?+000"), ORDERS, "unknown"),
    "part of a value": (naming("", "8465929"), ORDERS, "likely 48.1.2"),
    "too short a part": (naming("", "84659"), ORDERS, "unknown"),
    "the first value counts": (naming("", "8465929523:AFN9523"), ORDERS, "likely 48.1.2"),
    "the only free value": (naming("SG2 LOC 172", "4711"), ORDERS, "exact 21.2.1"),
    "missing in its group": (naming("PRI CAL", code="Z29"), without(ORDERS, "PRI"), "exact 45+"),
    "missing in the head": (naming("DTM Z02", code="Z29"), without(ORDERS, "DTM+Z02"), "exact 5+"),
    "unknown transaction": (APERAK.replace("TN:V1", "TN:V9"), SENT, "likely 8.1.2"),
    "fault in the head": (
        rejections.by_aperak_without_place(1, True)[1].replace("UNT", "FTX+Z02+++DTM 137'UNT"),
        rejections.registrations(1, True),
        "exact 4",
    ),
    "entry of a list": (
        APERAK.replace("TN:V1", "TN:V0"),
        changed(SENT, "IDE+24+V1", "IDE+Z01+V0'\nIDE+24+V1"),
        "exact 9.1.2",
    ),
    "no such position": (REMADV.replace("DLI+1+1", "DLI+1+9"), INVOICE, "unknown"),
}


@pytest.mark.parametrize("name", PLACES)
def test_the_place(name):
    rejection, sent, expected = PLACES[name]
    assert candidates(rejection, sent) == [expected]


def test_leading_zeros_of_a_position_do_not_count():
    sent = INVOICE.replace("LIN+2", "LIN+020")
    [found] = explained(REMADV.replace("DLI+1+1", "DLI+1+0020"), sent)["errors"]
    assert sent.splitlines()[found["segment"]].startswith("LIN+020")


def test_at_most_12_candidates_are_listed():
    sent = changed(ORDERS, "COM+k", "COM+1:FX'\n" * 12 + "COM+k")
    [found] = candidates(naming("Kommunikationsverbindung"), sent)
    assert found.split() == ["ambiguous", *map(str, range(16, 28))]


@pytest.mark.parametrize(
    ("rejection", "sent", "within", "note"),
    [
        (contrl(UCI + "4+26"), ORDERS, "UNB", ""),
        (contrl(UCI + "4+7+UNB+4:1"), ORDERS, "UNB", ""),
        (contrl(UCI + "4", UCM), ORDERS, "UNH", ""),
        (contrl(UCI + "4", UCM, "UCS+99+15"), ORDERS, "UNH", "no segment 99."),
        (contrl(UCI + "4", UCM.replace("+1+", "+7+")), ORDERS, None, "no message “7”."),
        (contrl(UCI.replace("REF1", "X") + "4"), ORDERS, None, "another file."),
        (APERAK.replace("TN:V1", "TN:V9"), SENT, "UNH", "no transaction “V9”."),
        (rejections.REFUSAL, rejections.REQUEST, "IDE", "as a whole."),
        (rejections.REFUSAL.replace("TN:V-", "TN:ANM-2026-"), rejections.REQUEST, "UNH", "whole."),
        (REMADV.replace("DLI+1+1", "DLI+1+9"), INVOICE, "UNH", "no position “9”."),
    ],
    ids=range(10),
)
def test_without_a_place_the_part_is_known_or_the_reason_is_told(rejection, sent, within, note):
    document = opened(sent)
    [location] = locating.locate(answers.read(opened(rejection).analysis), document.analysis)
    assert (location.within and document.source.tag(location.within)) == within
    assert location.note.endswith(note) and bool(location.note) == bool(note)


def test_of_a_file_of_aperaks_only_what_concerns_the_original_is_shown():
    sent, rejection = rejections.by_aperak(2, is_long=True)
    assert candidates(rejection.replace("ACE:LF26121701", "ACE:X", 1), sent) == ["exact 50.1.2"]


def test_the_search_passes_over_what_is_away_and_prefers_bdews_name(tmp_path):
    def found(rejection):
        answer, folders = answers.read(opened(rejection).analysis), [tmp_path / "away", *both]
        entry = completed(find_original.search(answer, folders, Library()))
        return entry and entry.name

    both = tmp_path / "first", tmp_path / "second"
    for folder in both:
        folder.mkdir()
    (both[0] / "other").write_text(ORDERS.replace("9900259000002", "9900000000003"), "latin-1")
    assert found(contrl(UCI + "4")) is None
    (both[0] / "wrapped").write_text(ORDERS.replace("REF1", "RE\r\nF1"), "latin-1")
    assert found(contrl(UCI + "4")) == "wrapped"
    (both[1] / "ORDERS_REF1.txt").write_text(ORDERS, "latin-1")
    assert found(contrl(UCI + "4")) == "ORDERS_REF1.txt"


def test_an_invoice_that_kept_its_number_is_known_as_a_copy(tmp_path):
    def note(text):
        (tmp_path / "copy").write_text(text, "latin-1")
        return earlier_copies.note(opened(INVOICE).analysis, (), [tmp_path / "away", tmp_path])

    header = opened(INVOICE).analysis.messages[0].envelope
    copy = INVOICE.replace(header.value(5), "NEW")
    assert note(copy) == "A corrected copy was saved before, as copy."
    assert note(INVOICE) == note(copy.replace("BGM+380+", "BGM+380+X")) == ""
    assert (
        note(copy.replace(header.value(2), "1")) == note(copy.replace(header.value(3), "1")) == ""
    )
