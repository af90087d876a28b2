"""What may be typed into the search, and what a hit shows (docs/work-list.md, Search)."""

import pytest

from edieditor import partners
from edieditor.clearing.work_list import searching
from tests.work_list.files import GRID, REGISTRATION, read, written

CUSTOMER = "NAD+DP+++Bär:Max+Musterweg::120a+Aue++09999+DE'"


@pytest.fixture
def hits(tmp_path):
    def run(text, *typed):
        index = read(written(tmp_path / "post", a=text)).index
        return [list(searching.hits(index, words)) for words in typed]

    return run


def test_what_finds_a_customer(hits):
    expected = {
        **dict.fromkeys(("Baer", "BÄR", "Max.", "Musterweg 120a", "Baer\x00Aue"), 1),
        **dict.fromkeys(("Bar", "Musterweg 20a"), 0),
    }
    found = hits(REGISTRATION.replace("UNT+", f"{CUSTOMER}UNT+"), *expected)
    assert dict(zip(expected, map(len, found), strict=True)) == expected


def test_all_words_count_beside_a_partners_name(hits):
    partners.save({GRID: partners.Partner("Stadtwerke")})
    found = hits(REGISTRATION, "V-4711 Stadtwerke", "V-9999 Stadtwerke")
    assert [len(one) for one in found] == [1, 0]


@pytest.mark.parametrize(
    ("segment", "typed"),
    [
        ("EQD+Z19+LISTE7", "LISTE7"),
        ("DOC+380+BELEG7", "BELEG7"),
        ("NAD+DP++HOF7", "HOF7"),
        ("LOC+Z17+MELO7", "MELO7"),
        ("LOC+172+:::ALT7", "ALT7"),
    ],
)
def test_a_hit_leads_to_the_segment_with_the_word(hits, segment, typed):
    [[hit]] = hits(REGISTRATION.replace("UNT+", f"{segment}'UNT+"), typed)
    assert (hit.segment, hit.text) == (28, f"55001 Anmeldung verb. MaLo · {typed}")


def test_a_hit_leads_to_the_segment_with_most_of_the_words(hits):
    text = REGISTRATION.replace("UNT+", "RFF+AVC:EINS ZWEI'RFF+AVC:EINS'UNT+")
    [[hit], [by_number]] = hits(text, "eins zwei", "V-4711")
    assert (hit.segment, hit.text.partition(" · ")[2]) == (28, "EINS ZWEI · EINS")
    assert (by_number.segment, by_number.text.partition(" · ")[2]) == (7, "V-4711")


def test_a_file_without_a_date_is_found(hits):
    text = REGISTRATION.replace("+261217:", "+X:").replace("DTM+137:2026", "DTM+137:X")
    assert [len(found) for found in hits(text, "V-4711", "1970")] == [1, 0]


def test_a_house_number_at_the_end_of_an_address_is_whole(hits):
    text = REGISTRATION.replace("UNT+", "NAD+DP++++Musterweg::77'UNT+")
    assert [len(found) for found in hits(text, "Musterweg 77")] == [1]


def test_each_part_of_a_transaction_finds_it(post):
    address = "NAD+DP+KD7+Hof:::h4:Keller+Jörg:::n4:Titel+Weg:::Ortsteil+Aue++09999+DE'"
    more = f"{address}GIN+BN+SERIE7'CAV+Z99:::ANDERS'RFF+AVC:KUNDE7'UNT+"
    index = read(written(post, a=REGISTRATION.replace("UNT+", more))).index

    def found(typed):
        return "".join(sorted(hit.name[0] for hit in searching.hits(index, typed)))

    expected = {
        **dict.fromkeys(("KD7", "Hof", "Keller", "Joerg", "Titel", "Ortsteil", "Aue 09999"), "a"),
        **dict.fromkeys(("SERIE7", "KUNDE7", "LF26121701", "17.12.2026", "a.edi", "869"), "a"),
        **dict.fromkeys(("A07", "55003", "V-4712"), "b"),
        **dict.fromkeys(("UTILMD", GRID, "Anmeldung"), "ab"),
        "ANDERS": "",
        "Erika 869": "",
    }
    assert {typed: found(typed) for typed in expected} == expected


def test_a_hit_by_a_partners_name_shows_the_name_and_another_the_first_segment(post):
    partners.save({GRID: partners.Partner("Stadtnetz")})
    index = read(post).index
    [hit] = searching.hits(index, "Stadtnetz 55001")
    assert f"Stadtnetz ({GRID})" in hit.text
    [hit] = searching.hits(index, "a.edi")
    assert (hit.segment, hit.text) == (7, "55001 Anmeldung verb. MaLo")
    assert sorted(hit.name for hit in searching.hits(index, "Stadtnetz")) == ["a.edi", "b.edi"]
