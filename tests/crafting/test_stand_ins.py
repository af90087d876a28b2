"""What a stand-in looks like, what keeps one, and what stays without one."""

import re
import string

import pytest
from stdnum import iban

from edieditor.crafting.anonymising import Run
from edieditor.crafting.stand_ins import StandIns
from edieditor.crafting.substitutes import substitute
from edieditor.errors import EdiEditorError
from edieditor.values import identifiers
from tests.support import answers
from tests.support.samples import ORDERS, changed, opened

MALO, TR_ID = "41373559241", "D1234567890"
TR_ID = TR_ID[:-1] + identifiers.bdew_check_digit(TR_ID[:-1])


def many(value):
    return [substitute(value, lambda _made: False) for _count in range(150)]


def results(*texts):
    run = Run([opened(text.encode()) for text in texts])
    return run, [data.decode() for data in run.results()]


@pytest.mark.parametrize(
    ("value", "kept", "shape"),
    [
        ("Ab-Öü 7", 0, "[AEIOU][b-z]-[ÄÖÜ][äöü] [0-9]"),
        ("Łł", 0, "[A-Z][a-z]"),
        ("10", 0, "[1-9][0-9]"),
        ("+49301", 3, r"\+49[0-9]{3}"),
        ("+49", 1, r"\+[0-9]{2}"),
        (MALO, 0, "[1-9][0-9]{10}"),
        (TR_ID, 1, "D[0-9]{10}"),
        ("11XMUSTERXY----G", 3, "11X[A-Z]{8}----[A-Z0-9]"),
        ("DE89370400440532013000", 2, "DE[0-9]{20}"),
    ],
)
def test_it_has_the_shape_of_its_value_and_keeps_only_what_tells_the_kind(value, kept, shape):
    made = many(value)
    assert [text for text in made if not re.fullmatch(shape, text) or text == value] == []
    assert len({text[kept] for text in made}) > 1


def test_a_leading_zero_is_not_ruled_out_where_the_value_has_one():
    assert "0" in {text[0] for text in many("0815")} & {text[3] for text in many("+49301")}


def test_a_check_digit_is_as_right_or_wrong_as_it_was():
    for value, is_right in ((MALO, True), (MALO[:-1] + "2", False)):
        assert {not identifiers.MARKET_LOCATION.expected_check(t) for t in many(value)} == {
            is_right
        }
        assert value not in many(value)
    valid = many("DE89370400440532013000")
    assert all(iban.is_valid(text, check_country=False) for text in valid)
    mistyped = many("DE88370400440532013000")
    assert sum(iban.is_valid(text, check_country=False) for text in mistyped) < 10


def test_two_values_never_get_the_same_one_while_there_are_enough():
    values = [str(number) for number in range(10, 40)]
    stand_ins = StandIns(values, set(values))
    assert len({*values, *map(stand_ins.of, values)}) == 60
    assert StandIns(["7"], set(string.digits)).of("7") in "12345689"


def test_a_value_and_its_parts_keep_theirs_inside_other_values():
    stand_ins = StandIns(["Anna", "Anna Roth", "KD77441122", "Nr 12"], set())
    name, number = stand_ins.of("Anna Roth"), stand_ins.of("KD77441122")
    assert stand_ins.within("1 anna roth") == f"1 {name.lower()}"
    assert stand_ins.within("1ROTH1") == f"1{name[5:].upper()}1"
    assert stand_ins.within("R77441122") == f"R{number[2:]}"
    assert (stand_ins.within("12"), stand_ins.within("A12")) == ("12", "A12")


def test_a_short_value_is_replaced_where_it_stands_alone():
    stand_ins = StandIns(["12a"], set())
    assert stand_ins.within("12a") == stand_ins.of("12a") != "12a"


def test_an_id_that_no_field_names_is_found_inside_a_reference():
    within = StandIns([], set()).within
    assert TR_ID not in within(f"R-{TR_ID}") and MALO not in within(f"R-{MALO}")
    for harmless in (f"R{TR_ID}", f"{MALO}0"[1:], "20261217093000", "9941373559241"):
        assert within(harmless) == harmless


def test_only_digits_of_an_mp_id_are_spared():
    within = StandIns(["12345"], set(), {"9900000000003"}).within
    for text in ("9900000000003-12345", "12345-9900000000003", "7000012345002"):
        assert "12345" not in within(text)


@pytest.mark.parametrize("old", ["+9900259000002:500", "+9900259000002::293"])
def test_a_sender_is_known_from_unb_or_from_nad(old):
    text = changed(ORDERS, old, old.replace("9900259000002", "7612345000003"))
    text = changed(text, "8465929523", "7612345000003")
    assert results(text)[1][0].count("7612345000003") == 2


def test_a_customers_number_in_nad_is_no_mp_id_but_a_partners_eic_stays():
    text = changed(
        ORDERS, "NAD+DP+", "NAD+DP+7612345000003", "MR+9900123000005", "MR+11XMUSTER-BK---S"
    )
    [made] = results(changed(text, "MS+9900259000002", "MS+4711"))[1]
    assert ["7612345000003" in made, "11XMUSTER-BK---S" in made, "MS+4711" in made] == [0, 1, 1]


@pytest.mark.parametrize(
    ("old", "new", "stays"),
    [
        ("CAV+Z38", "CAV+Z38+Z99", True),
        ("CAV+Z38", "CAV+Z38+Uhl", False),
        ("CAV+Z38", "CAV+Z38+4000000000001", False),
        ("Jörg Muster", "UHL", False),
        ("KD NB 09881", "123", True),
        ("KD NB 09881", "1234", False),
        ("DTM+203:20200101", "DTM+203:R2020", False),
        ("AFN9523", "R\x071", False),
        ("AFN9523", TR_ID, False),
    ],
)
def test_what_stays_in_a_field(old, new, stays):
    assert (new in results(changed(ORDERS, old, new))[1][0]) == stays


def test_the_envelopes_codes_are_not_listed_and_its_references_come_last():
    rejection = answers.contrl(answers.UCI + "4", "UCM+777777+ORDERS:D:09B:UN:7.7x+4")
    unknown = changed(ORDERS, "ORDERS:D:09B:UN:1.1j", "ABCDEF:D:09B:UN:7.7x", "AFN9523", "654321")
    run, [_rejection, made] = results(rejection, changed(unknown, "MKIDI5422", "QUENDL"))
    listed = [(label[:3], value) for label, value in run.left]
    assert "ABCDEF:D:09B:UN:7.7x" in made and "QUENDL" not in made
    assert {"ABCDEF", "7.7x"} & {value for _tag, value in listed} == set()
    assert {("RFF", "654321"), ("UCM", "777777")} <= set(listed)
    is_service = [tag[:2] in ("UN", "UC") for tag, _value in listed]
    assert is_service == sorted(is_service)
    assert "RFF Referenz" in " ".join(label for label, _value in run.left)


def test_text_around_the_file_is_counted():
    assert (results(ORDERS)[0].dropped, results("Von: Uhl\n" + ORDERS)[0].dropped) == (0, 9)


def quoted(text, original=ORDERS):
    """What becomes of a text that an APERAK quotes, and of the file that it rejects."""
    _run, (rejection, made) = results(answers.aperak(*answers.error("Z10", "", text)), original)
    return re.search(r"FTX\+ABO\+\+\+(.*)'", rejection)[1], made


@pytest.mark.parametrize(
    ("quote", "pattern"),
    [
        ("Jörg Muster", r"CTA\+IC\+:(.*)'"),
        ("JörgMuster", r"CTA\+IC\+:(.*)'"),
        ("Wert 8465929523", r"(?=RFF\+Z09:(.*)')"),
        ("CTA IC Jörg Muster", r"(CTA.*)'"),
        ("CTA IC Jörg Mus", r"(CTA.*)...'"),
        ("Wert CTAICJörgMuster", r"(CTA.*)'"),
        ("Wert MKIDI5422", r"BGM\+Z10\+(.*)'"),
        ("AFN9523", r"RFF\+AAG:(.*)'"),
    ],
)
def test_a_quote_follows_the_original(quote, pattern):
    made, original = quoted(quote)
    wanted = re.sub(r"\W", "", re.search(pattern, original)[1])
    assert len(made) == len(quote) and re.sub(r"\W", "", made).endswith(wanted)


@pytest.mark.parametrize(
    ("quote", "stays"),
    [
        ("Z99", True),
        ("Z-9", True),
        ("SG27 DE1154 00012 Z99", True),
        ("Ansprechpartner", True),
        ("Ansprechpartner Ausführungsdatum", True),
        ("Ansprechp. Ausführungsd.", True),
        ("Ansprechp", False),
        ("Quendlin.", False),
        ("Quendlin", False),
    ],
)
def test_a_quote_keeps_codes_places_and_the_guides_words(quote, stays):
    assert (quoted(quote)[0] == quote) == stays


def test_a_guides_word_goes_if_it_is_a_customers_name_but_not_from_a_segments_name():
    original = changed(ORDERS, "Jörg Muster", "Jörg Beginn")
    assert "Beginn" not in quoted("Kunde Beginn", original)[0]
    assert quoted("Beginn der Nachricht", original)[0] == "Beginn der Nachricht"


def test_a_quote_keeps_the_words_of_our_findings_but_not_their_values():
    original = changed(ORDERS, "DTM+203:20200101", "DTM+203:Uhl")
    message = opened(original).analysis.findings()[0].fault.message
    words = " ".join(re.findall("[a-z]{2,}", re.sub("“.*”", "", message)))
    made = quoted(f"Uhl {words}", original)[0]
    assert (made[:3] != "Uhl", made[4:]) == (True, words)


def replaced_part(text):
    """`#` for each character that changes in some run, since a digit may get itself by chance."""
    runs = [StandIns([], set()).within(text, with_words=True) for _count in range(12)]
    return "".join(c if all(run[at] == c for run in runs) else "#" for at, c in enumerate(text))


@pytest.mark.parametrize(
    ("text", "pattern"),
    [
        ("1DE88 3704 0044 0532 0130 00-7", "1..## #### #### #### #### ##-7"),
        ("1NO93 8601 1117 947", "1..## #### #### ###"),
        ("1NO94 8601 1117 947", "1NO94 8601 1117 947"),
        ("7 ROTH 7", "7 #### 7"),
        ("77 ROTH", "77 ####"),
        ("A7ROTH", "A7ROTH"),
        ("ANM-7 Uhl", "ANM-7 ###"),
        ("7-abcdef-ABCDEF", "7-abcdef-ABCDEF"),
    ],
)
def test_which_part_of_a_reference_goes(text, pattern):
    assert re.fullmatch(pattern, replaced_part(text))


@pytest.mark.parametrize("rest", ["0", "000"])
def test_a_time_is_not_taken_for_a_location_but_other_digits_are(rest):
    """Both begin with eleven digits whose check digit is right."""
    assert replaced_part("20261217004" + rest) == "20261217004" + rest
    assert replaced_part("20261331995" + rest).startswith("#" * 11)


def test_short_names_and_free_text_outside_an_aperak_go_too():
    assert quoted("Uhl")[0] != "Uhl"
    assert "ROTH" not in StandIns(["Roth"], set()).within("XROTHX")
    assert "Z99" not in results(changed(ORDERS, "Text1", "Z99 Uhl"))[1][0]


@pytest.mark.parametrize(
    ("old", "new", "stays"),
    [
        ("Text1", "Z99", True),
        ("Text1", "202701010000?+00", True),
        ("DTM+203:20200101", "DTM+203:2020-01-01", True),
        ("DTM+203:20200101", "DTM+203:30TM", True),
        ("MOA+203:825", "MOA+203:R20202", False),
        ("UNT+53", "UNT+R20202", False),
        ("Z13:17001", "Z13:R20202", False),
        ("1-1?:1.8.1", "R20202", False),
        ("CAV+Z38", "CAV+Z38+1234", False),
        ("AFN9523", "11XMUSTER-BK---S", True),
    ],
)
def test_codes_and_dates_stay_but_not_a_text_in_place_of_a_figure(old, new, stays):
    text = ORDERS.replace(old, new)
    assert (new in results(text)[1][0]) == stays


@pytest.mark.parametrize(
    ("name", "spelling"), [("Łuka", "LUKA"), ("Đura", "DURA"), ("Işık", "ISIK")]
)
def test_a_short_foreign_name_is_found_in_plain_letters(name, spelling):
    assert spelling not in StandIns([name], set()).within(f"X{spelling}X")


def test_a_postcode_may_stand_in_an_mp_id_by_chance_but_not_a_longer_number():
    text = "9900123456005"
    assert StandIns(["12345"], set()).within(text) == text
    assert "123456" not in StandIns(["123456"], set()).within(text)


def test_a_web_address_and_a_meters_number_keep_only_what_tells_their_kind():
    assert {text[:8] for text in many("https://uhl.example")} == {"https://"}
    assert {text[:6] for text in many("1EMH0012345678")} == {"1EMH00"}


def test_a_quoted_postcode_goes_even_if_an_amount_has_the_same_digits():
    assert quoted("12345", changed(ORDERS, "MOA+24:825", "MOA+24:12345"))[0] != "12345"


def test_a_segment_that_cannot_be_read_is_named_by_its_number():
    with pytest.raises(EdiEditorError, match="segment 26 cannot"):
        results(ORDERS.replace("CUX+2", "Uhl, Anna"))
