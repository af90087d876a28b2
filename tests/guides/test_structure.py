"""Order, presence and repeats: one fault gives one finding."""

import json

import pytest

from edieditor.document.views import tree
from edieditor.guides import schema
from edieditor.library.library import Library
from edieditor.locations import resource
from tests.support.samples import (
    EXAMPLES,
    ORDERS,
    ORDRSP,
    REQOTE,
    changed,
    findings,
    large_orders,
    opened,
    places,
    recounted,
    rules,
    without,
)


def _units(text):
    """Each segment and group of the message, with the entry that counts it and its lines."""
    document = opened(text)
    message = document.analysis.messages[0]
    for index in range(message.start + 1, message.extent.stop - 1):
        entry = document.analysis.entry(index)
        node = tree.path_to(document.analysis, index)[-1 - entry.is_trigger]
        yield entry.unit, node.start, node.stop, message.breaches.demands


@pytest.mark.parametrize("name", EXAMPLES)
def test_removing_a_unit_is_a_finding_just_if_it_is_required(name):
    lines = EXAMPLES[name].splitlines()
    for unit, start, stop, demands in _units(EXAMPLES[name]):
        found = places(recounted("\n".join(lines[:start] + lines[stop:])))
        has_twin = unit.tag == "COM" and sum(line.startswith("COM") for line in lines) > 1
        is_required = demands.status(unit)[0] in "MR" and not has_twin
        missing = [("missing-segment", start - 1, unit.first.tag, None, None)]
        assert found == (missing if is_required else []), unit


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_group_without_its_first_segment_is_one_finding(name):
    lines = EXAMPLES[name].splitlines()
    for unit, start, stop, _demands in _units(EXAMPLES[name]):
        if stop - start > 1:
            found = places(recounted("\n".join(lines[:start] + lines[start + 1 :])))
            assert len(found) == 1, unit
            assert found[0][:3] == ("missing-segment", start - 1, unit.first.tag), unit


@pytest.mark.parametrize("name", EXAMPLES)
def test_one_repeat_too_many_is_reported_at_that_repeat(name):
    lines = EXAMPLES[name].splitlines()
    for unit, start, stop, _demands in _units(EXAMPLES[name]):
        if unit.max < 200 and unit.tag != "COM":
            text = recounted(
                "\n".join(lines[:start] + lines[start:stop] * (unit.max + 1) + lines[stop:])
            )
            surplus = start + (stop - start) * unit.max
            assert places(text) == [("too-many-repeats", surplus, unit.first.tag, None, None)], unit


@pytest.mark.parametrize("name", EXAMPLES)
def test_swapping_neighbours_is_one_finding_unless_they_share_a_counter(name):
    lines, units = EXAMPLES[name].splitlines(), list(_units(EXAMPLES[name]))
    for one, start, middle, _demands in units:
        for other, begin, stop, _demands in units:
            if begin == middle and other.parent is one.parent:
                swapped = lines[:start] + lines[middle:stop] + lines[start:middle] + lines[stop:]
                found = places("\n".join(swapped))
                assert len(found) == (one.slot != other.slot), (one, other)
                assert all(start <= place[1] < stop for place in found), (one, other)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_unknown_segment_anywhere_is_one_finding(name):
    lines = EXAMPLES[name].splitlines()
    for at in range(3, len(lines) - 1):
        text = recounted("\n".join([*lines[:at], "XYZ+1'", *lines[at:]]))
        assert places(text) == [("unknown-segment", at, "XYZ", None, None)]


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_misspelled_tag_is_one_finding(name):
    lines = EXAMPLES[name].splitlines()
    for at in range(4, len(lines) - 2):
        for tag, rule in (("XYZ", "unknown-segment"), ("x", "invalid-tag")):
            text = "\n".join([*lines[:at], tag + lines[at][3:], *lines[at + 1 :]])
            assert places(text) == [(rule, at, tag, None, None)]


def test_a_segment_far_from_its_place_is_blamed_itself():
    early = changed(ORDERS, "PRI+CAL:825'\n", "", "PIA+", "PRI+CAL:825'\nPIA+")
    assert places(early) == [("wrong-order", 28, "PRI", None, None)]
    late = changed(
        ORDERS, "DTM+137:201912031315:203'\n", "", "CUX+", "DTM+137:201912031315:203'\nCUX+"
    )
    assert places(late) == [("wrong-order", 25, "DTM", None, None)]


def test_a_wrong_qualifier_names_the_qualifiers_of_all_variants():
    [finding] = findings(changed(ORDERS, "DTM+137", "DTM+999"))
    assert (finding["rule"], finding["segment"], finding["data_element"]) == (
        "invalid-code",
        4,
        "2005",
    )
    assert all(code in finding["message"] for code in ("999", "137", "203", "Z02", "273"))


def test_a_qualifier_of_another_place_is_reported_at_the_qualifier():
    assert places(changed(ORDERS, "DTM+203:", "DTM+9:")) == [("invalid-code", 5, "DTM", 1, 1)]
    assert places(changed(ORDERS, "MOA+203", "MOA+24")) == [("invalid-code", 31, "MOA", 1, 1)]


def test_a_lost_lin_between_positions_is_one_finding():
    assert places(without(large_orders(5), "LIN+3+")) == [
        ("missing-segment", 34, "LIN", None, None)
    ]


def test_status_n_forbids_a_segment_or_a_group(monkeypatch):
    data = json.loads(resource("guides", "REQOTE-1.0.json").read_bytes())
    data["structure"][3]["status"] = data["structure"][6]["status"] = "N"
    monkeypatch.setattr(Library, "_guide", lambda *_: guide)
    guide = schema.parse(data)
    assert [place[:3] for place in places(REQOTE)] == [
        ("unused-segment", 5, "DTM"),
        ("unused-segment", 10, "NAD"),
    ]


@pytest.mark.parametrize(
    ("tag", "expected"),
    [
        ("UNT", [("missing-segment", 13, "UNT", None, None)]),
        ("UNZ", [("missing-segment", 14, "UNZ", None, None)]),
        ("UNH", [("missing-segment", 1, "UNH", None, None)]),
    ],
)
def test_a_missing_part_of_the_envelope(tag, expected):
    assert places(without(REQOTE, tag)) == expected


def test_segments_between_messages_are_one_finding():
    text = REQOTE.replace("UNZ", "FTX+A'\nFTX+B'\nUNZ")
    assert places(text) == [("outside-message", 15, "FTX", None, None)]


def test_each_message_of_a_file_gets_its_own_guide():
    second = ORDRSP[ORDRSP.index("UNH") : ORDRSP.index("UNZ")].replace("AJT+Z13", "AJT+Z99")
    assert rules(REQOTE.replace("UNZ+1", second + "UNZ+2")) == ["mixed-types", "invalid-code"]


def test_a_lost_terminator_is_named():
    assert rules(ORDERS.replace("20200101:102'\nDTM+Z02", "20200101:102\nDTM+Z02")) == [
        "lost-terminator",
        "wrong-count",
    ]
