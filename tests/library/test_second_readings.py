"""The shipped AHBs against independent readings. Each difference that is left has been judged."""

import json
import re
from collections import Counter

import pytest

from edieditor.ahb.conditions import condition
from edieditor.ahb.directions import directed_roles
from edieditor.importers.ahb import expressions
from edieditor.importers.mako import corrections
from edieditor.library import packaged
from edieditor.library.library import Library
from edieditor.locations import resource
from tests.support import readings
from tests.support.readings import APRIL, OCTOBER, letters

REPEAT = "the reading lists a repeated element once"
CUT = "the reading has cut an expression or a code"
SLIP = "the reading has lost, added or changed a row"
LATER = "BDEW has corrected it since"
MEANT = "we differ on purpose"

# By kind: the start of a segment's name, and the use cases.
IN_BOTH_READINGS = {
    # The package has two editions of 29 June 2026, each from its own PDF, and they agree.
    LATER: {
        "Arbeit / Leistung für tages": "55043 55060 55168 55169",
        "Daten der Marktlokation": "55126 55613 55670 55674",
        "Kündigungstermin": "44018 44041 55018",
        "Referenz auf die ID der vorgelagerten": "55173 55175 55177 55180 55690",
        "Turnusablesung": "55043 55168 55169",
    },
}
IN_OCTOBER = {
    # The MIG of the package has these changes too.
    LATER: {
        "Daten der technischen Einrichtungen": "55035",
        "Erforderliches Messprodukt der": "55043 55060 55168 55169",
        "Messprodukt für Netzbetreiber": "55043 55168 55169",
        "Verbrauchsart": "55035 55043 55060 55168 55169 55616 55617 55622 55623 55629 55635",
    },
    # April's reading agrees with ours. In 15005 the MIG does not use DE5118 either.
    SLIP: {
        "Geräteart": "17009",
        "Identifikationsangabe": "13006",
        "Preisangaben": "15005",
        "Produktbeschreibung": "27002",
        "Status der Antwort des dritten": "55080",
        "Status des Umbaus": "21025 21027",
        "Verwendungszeitraum der Daten": "55220 55692",
        "Vor- und Nachkommastellen": "55643 55653 55663",
    },
    MEANT: {"Nachrichtenantwort": "Syntaxfehlermeldung"},
}
IN_APRIL = {
    # The editions in the package are later than the reading, and October's agree with them.
    LATER: {
        "Einzelheiten zu einer Anpassung": "19101",
        "Identifikationsangabe": "13008 13018",
        "Status des Umbaus": "21025 21027",
        "": "55110 55195 55196",
    },
    SLIP: {
        "Auftraggebender Marktpartner": "55669",
        "Faxnummer": "370",
        "Marktlokation": "55553",
        "Verwendungszeitraum der Daten": "55692",
    },
}
JUDGED_TEXTS = {
    # There the reading has words of other cells, none, or another spelling.
    **dict.fromkeys(("APERAK 500", "APERAK 501", "CONTRL 1", "CONTRL 3"), SLIP),
    **dict.fromkeys(("MSCONS 155", "UTILTS 63"), SLIP),
    **dict.fromkeys((f"UTILMD-Strom {number}" for number in (67, 272, 276, 698)), SLIP),
    **dict.fromkeys(("ORDERS 163", "UTILMD-Strom 158", "UTILMD-Strom 159"), LATER),
}


def _listed_kind(identifier, difference, tables):
    for table in tables:
        for kind, places in table.items():
            for section, identifiers in places.items():
                is_listed = identifier.startswith(tuple(identifiers.split()))
                if is_listed and difference.section.startswith(section):
                    return kind
    return None


def _is_cut(ours, theirs):
    """Their row is ours with its code cut short, or with a malformed piece of its expression."""
    is_piece = theirs.expression in ours.expression and not expressions.parsed(theirs.expression)
    is_alike = ours[:3] == theirs[:3] and ours.code.startswith(theirs.code)
    return is_alike and (is_piece or theirs.expression == ours.expression)


def kind_of(identifier, difference, tables):
    ours, theirs = difference.ours, difference.theirs
    if len(ours) == 1 and "".join(row.expression for row in theirs) == ours[0].expression:
        return CUT
    if len(ours) == len(theirs) and all(map(_is_cut, ours, theirs)):
        return CUT
    if not identifier.isdigit() and not theirs:
        return SLIP  # In APERAK and CONTRL it has no status of any segment or group.
    elements = {row.element for row in difference.neighbours}
    is_repeat = not theirs and ours[0].element in elements and all(row.element for row in ours)
    listed = _listed_kind(identifier, difference, tables)
    return listed or (REPEAT if is_repeat else f"not judged: {identifier} {difference}")


def compared(ours, theirs, table):
    """The number of our rows that agree, of all our rows, and of the differences by kind."""
    kinds, differing, total = Counter(), 0, 0
    for identifier in ours.keys() & theirs.keys():
        total += len(ours[identifier].rows)
        for difference in readings.differences(ours[identifier], theirs[identifier]):
            kinds[kind_of(identifier, difference, (IN_BOTH_READINGS, table))] += 1
            differing += len(difference.ours)
    return total - differing, total, kinds


def test_the_rows_of_october(corpus):
    envelope = {"UNB", "UNT", "UNZ"}  # The reading leaves them out.
    ours, theirs = (
        {identifier: readings.without_tags(case, envelope) for identifier, case in cases.items()}
        for cases in (readings.shipped(Library(), OCTOBER), readings.october(corpus))
    )
    assert (len(ours), ours.keys()) == (486, theirs.keys())
    assert compared(ours, theirs, IN_OCTOBER) == (
        50_009,
        50_563,
        {REPEAT: 135, CUT: 70, SLIP: 57, LATER: 44, MEANT: 1},
    )


def test_the_rows_and_packages_of_april(corpus):
    ours, theirs = readings.shipped(Library(), APRIL), readings.april(corpus)
    both = ours.keys() & theirs.keys()
    assert (len(both), len(theirs)) == (483, 494)
    assert compared(ours, theirs, IN_APRIL) == (57_148, 57_197, {CUT: 3, SLIP: 17, LATER: 30})
    packages = {
        (ours[identifier].ahb, name): ours[identifier].packages[name] == expression
        for identifier in both
        for name, expression in theirs[identifier].packages.items()
    }
    # UTILTS has added [63] to these since, as its AHB of October has too.
    assert sorted(key for key, agrees in packages.items() if not agrees) == [
        ("UTILTS", "2P"),
        ("UTILTS", "3P"),
    ]
    assert len(packages) == 85


def test_the_conditions_of_october(corpus):
    ours, theirs = (
        readings.shipped_conditions(Library(), OCTOBER),
        readings.october_conditions(corpus),
    )
    third = readings.april_conditions(corpus)
    kinds = Counter()
    for key, text in ours.items():
        copies = [letters(copy) for copy in theirs.get(key, ())]
        if letters(text) in copies[:1]:
            kinds["same"] += 1
        elif letters(text) == letters(third.get(key, "")):
            kinds["same as April's"] += 1
        elif copies and letters(text).startswith(copies[0]):
            kinds[CUT] += 1
        else:
            kinds[JUDGED_TEXTS.get(" ".join(key), key)] += 1
    assert kinds == {"same": 2171, "same as April's": 48, CUT: 9, SLIP: 8, LATER: 3}


def test_the_conditions_of_april(corpus):
    ours, theirs = readings.shipped_conditions(Library(), APRIL), readings.april_conditions(corpus)
    third = readings.october_conditions(corpus)
    kinds = Counter()
    for key, text in ours.items():
        if key not in theirs:
            kinds["not in the reading"] += 1
        elif letters(text) == letters(theirs[key]):
            kinds["same"] += 1
        elif letters(text) in map(letters, third.get(key, ())):
            kinds["same as October's"] += 1
        else:
            kinds[JUDGED_TEXTS.get(" ".join(key), key)] += 1
    assert kinds == {"same": 2160, "same as October's": 21, SLIP: 2, "not in the reading": 96}


@pytest.mark.parametrize("day", [APRIL, OCTOBER])
def test_nothing_that_is_shipped_is_malformed_or_without_its_text(day):
    for _ahb, identifier, stored in readings.shipped_use_cases(Library(), day):
        assert all(stored["expressions"].values()), identifier
        cited = set(re.findall(r"\[(\d+P?)", " ".join(stored["expressions"])))
        assert cited == {*stored["conditions"], *stored["packages"]}, identifier


def test_a_correction_leaves_a_sound_text_alone():
    sound = {
        "301": "Wenn BGM+E03 vorhanden",
        "479": "Wenn ZW3 vorhanden",
        "480": "Wenn ZW4 da ist",
        "931": "Format: ZZZ = +00",
        "2006": "Einmal, wenn die Bedingung [199] gilt",
    }
    assert corrections.conditions("UTILMD", sound) == sound


def test_other_corrections_make_the_cache_anew(tmp_path, monkeypatch):
    def signature():
        return packaged.Package(tmp_path / "data", "", "built-in", "1", tmp_path).signature

    before, known = signature(), json.loads(resource(corrections.FILE).read_bytes())
    known["conditions"]["UTILMD"].pop()
    monkeypatch.setattr(corrections, "_known", lambda: known)
    assert signature() != before


@pytest.mark.parametrize("day", [APRIL, OCTOBER])
def test_each_use_case_that_asks_for_a_role_has_its_direction(day):
    unknown = [
        identifier
        for _ahb, identifier, stored in readings.shipped_use_cases(Library(), day)
        if any(condition(number, text).role for number, text in stored["conditions"].items())
        and len(directed_roles(stored["direction"])) < 2
    ]
    assert unknown == []
