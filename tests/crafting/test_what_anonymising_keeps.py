"""What stays readable in an anonymised file ("Anonymising", docs/crafting.md)."""

import re

import pytest

from edieditor import limits
from edieditor.crafting.stand_ins import StandIns
from edieditor.crafting.substitutes import substitute
from edieditor.errors import EdiEditorError
from edieditor.values import identifiers
from tests.crafting.test_stand_ins import MALO, quoted, replaced_part, results
from tests.support import answers
from tests.support.rejections import REQUEST
from tests.support.samples import ORDERS, changed, opened, without

CONTRL = answers.contrl(answers.UCI + "7")


@pytest.mark.parametrize(
    ("text", "old", "new", "stays"),
    [
        (ORDERS, "LIN+1+", "LIN+R20202+", False),
        (CONTRL, "REF1+9900259000002:500", "REF1+R20202:500", False),
        (CONTRL, "REF1+9900259000002:500", "REF1+R20202:14", False),
        (CONTRL, "REF1+9900259000002:500", "REF1+R20202", False),
        (ORDERS, "UNS+S", "UNS+S+1234", False),
        (ORDERS, "UNS+S", "UNS+S+Z001", False),
        (ORDERS, "UNS+S", "UNS+S+1-1", True),
        (ORDERS, "UNS+S", "UNS+S+1-11", False),
        (ORDERS, "KD NB 09881", "1-11", False),
        (ORDERS, "KD NB 09881", "12", True),
        (ORDERS, "CTA+IC", "CTA+XY", True),
        (ORDERS, "+9900259000002:500", "+R20202:500", False),
        (ORDERS, "Text1", "Ansprechpartner", False),
        (REQUEST, "SEQ+ZH0+1", "SEQ+ZH0+R20202", False),
    ],
    ids=range(14),
)
def test_a_value_stays_only_if_it_fits_its_field(text, old, new, stays):
    assert (new in results(text.replace(old, new))[1][0]) == stays


def test_the_envelopes_syntax_and_version_are_not_listed_as_doubtful():
    run, [made] = results(ORDERS.replace("UNOC", "UNOX").replace("1.1j", "S9.9a"))
    assert "UNOX" in made and "S9.9a" in made
    assert {"UNOX", "S9.9a"} & {value for _label, value in run.left} == set()


def test_the_numbers_of_an_aperak_are_references_and_no_quotes():
    run, [made] = results(answers.aperak(*answers.error("Z10"), reference="R20202"))
    assert "ACE:R20202" in made
    assert "R20202" in {value for _label, value in run.left}


def test_a_quote_keeps_the_name_of_a_segment_that_the_file_lacks():
    assert quoted("Währungsangaben", without(ORDERS, "CUX"))[0] == "Währungsangaben"


def test_a_quote_keeps_the_names_of_both_files():
    rejection = answers.aperak(*answers.error("Z29", "Währungsangaben", "Fehlercode"))
    for files in ((rejection, without(ORDERS, "CUX")), (without(ORDERS, "CUX"), rejection)):
        made = "".join(results(*files)[1])
        assert "Währungsangaben" in made and "Fehlercode" in made


def test_a_quote_keeps_a_segments_name_without_its_guide():
    assert quoted("Ausführungsdatum", ORDERS.replace("1.1j", "9.9"))[0] == "Ausführungsdatum"


def test_a_value_that_our_finding_quotes_is_not_one_of_our_words():
    original = changed(ORDERS, "IMD++Z01", "IMD++Quendlin Uhlig")
    assert any("Quendlin" in f.fault.message for f in opened(original).analysis.findings())
    assert "Quend" not in quoted("Quend.", original)[0]


def test_a_whole_quoted_segment_is_not_taken_for_the_beginning_of_a_longer_one():
    original = changed(ORDERS, "CTA+IC+:Jörg Muster'", "CTA+IC+:Uhlig'\nCTA+IC+:Uhl'")
    made, anonymised = quoted("CTA IC Uhl", original)
    assert made == "CTA IC " + re.findall(r"CTA\+IC\+:(.*)'", anonymised)[1]


@pytest.mark.parametrize(
    ("name", "spelling"), [("Søre", "SOERE"), ("Søre", "SORE"), ("Kræm", "KRAEM")]
)
def test_a_nordic_name_is_found_in_plain_letters(name, spelling):
    within = StandIns([name], set()).within
    assert spelling not in within(f"X{spelling}X")
    assert name not in StandIns([spelling], set()).within(f"X{name}X")


def test_a_name_with_an_undecodable_byte_is_still_found():
    assert "Uhlig" not in StandIns(["Uhlig\udcfc"], set()).within("XUhligX")


def test_only_the_id_in_a_reference_goes():
    assert replaced_part(f"7-{MALO}-7") == "7-###########-7"
    assert replaced_part("20261217004000-77777") == "20261217004000-77777"
    assert replaced_part(f"R{MALO[:-1]}") == f"R{MALO[:-1]}"


def test_an_iban_goes_even_if_its_national_check_digit_is_wrong():
    assert replaced_part("1NO66 8601 1117 948").endswith(" #### #### ###")


def test_a_postcode_that_touches_an_mp_id_from_outside_goes():
    within = StandIns(["12345"], set(), {"9900000000003"}).within
    assert "12345" not in within("9900000000003 12345 9900000000003")


def test_the_stand_in_of_an_eic_ends_in_its_check_character():
    made = [substitute("11XMUSTERXY----G", lambda _made: False) for _count in range(300)]
    assert [t for t in made if identifiers.EIC.expected_check(t) or t.endswith("-")] == []


def test_a_name_in_unb_is_replaced_although_no_una_stands_before_it():
    text = ORDERS[ORDERS.index("UNB") :].replace("REF1", "Testort")
    assert "Testort" not in results(text)[1][0]


def test_without_una_too_an_overlong_unb_is_not_read():
    text = ORDERS[ORDERS.index("UNB") :].replace("REF1", "R" * limits.SEGMENT_CHARACTERS, 1)
    with pytest.raises(EdiEditorError, match="segment 1 cannot"):
        results(text)


def test_without_una_too_the_party_in_unb_stays_and_a_quote_follows_unb():
    provider = "7612345000015"
    text = ORDERS[ORDERS.index("UNB") :].replace("9900259000002:500", f"{provider}:14")
    text = text.replace("Text1", provider).replace("REF1'", "REF1+Testort7'", 1)
    quote, made = quoted("Testort7", text)
    assert made.count(provider) == 2 and f"+{quote}'" in made and quote != "Testort7"
    assert quoted("K77X1", text.replace("REF1", "K77X1", 1))[0] == "K77X1"
