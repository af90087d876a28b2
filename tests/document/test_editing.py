"""Edits change only what they touch, and can all be undone."""

import gzip
import os

import pytest

from edieditor.document.document import Document
from edieditor.document.editing import arranging, composing, fixing, inserting
from edieditor.document.editing.searching import Search
from edieditor.document.views import tree
from edieditor.document.views.tree import NodeKind
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.syntax.encoding import UTF_8, Encoding
from tests.support.samples import (
    EXAMPLES,
    ORDERS,
    ORDRSP,
    REQOTE,
    all_nodes,
    built_in_guides,
    changed,
    findings,
    index_of,
    large_orders,
    node_of,
    opened,
    places,
    rules,
    without,
)


def text_of(document):
    return document.to_bytes().decode("latin-1")


@pytest.mark.parametrize("gap", ["", "\r\n", "\n  "])
def test_an_edit_changes_only_its_segment(gap):
    text = ORDERS.replace("\n", gap).replace("UNS+S", "UNS+?S")
    document = opened(text)
    document.set_value(index_of(document, "CTA"), 2, 2, "O'Neil + Söhne: wer?")
    assert text_of(document) == text.replace("Jörg Muster", "O?'Neil ?+ Söhne?: wer??")
    assert document.history.is_modified
    document.undo()
    assert (text_of(document), document.history.is_modified) == (text, False)


def test_typing_is_one_step_until_it_is_saved(tmp_path):
    document = opened(ORDERS)
    for value in ("A", "AB", "ABC", "ABCD"):
        with document.edit("Type", merge_key="field"):
            document.set_value(3, 2, 1, value)
        if value == "ABC":
            document.save(tmp_path / "a.edi")
    document.undo()
    assert "BGM+Z10+ABC'" in text_of(document) and not document.history.is_modified
    document.undo()
    assert text_of(document) == ORDERS
    document.redo(), document.redo()
    assert "BGM+Z10+ABCD'" in text_of(document)


def test_counters_follow_unless_switched_off():
    document = opened(ORDERS)
    arranging.delete(document, node_of(document, "IMD++Z01"))
    document.set_value(index_of(document, "UNH"), 1, None, "M7")
    document.set_value(index_of(document, "UNB"), 5, None, "D9")
    assert text_of(document).endswith("UNT+52+M7'\nUNZ+1+D9'\n")
    document.keep_counters = False
    arranging.delete(document, node_of(document, "IMD++Z07"))
    assert rules(document) == ["wrong-count"]


def test_a_counter_can_be_typed_wrong_and_stays_so():
    document = opened(ORDERS)
    document.set_value(index_of(document, "UNT"), 1, None, "7")
    document.set_value(index_of(document, "BGM"), 2, 1, "X")
    assert "UNT+7+1'" in text_of(document)


def test_insert_offers_just_what_the_guide_allows():
    document = opened(without(ORDRSP, "DTM+Z02", "PRI", "CUX"))
    offered = inserting.offers(document, node_of(document, "QTY"))
    assert [(o.entry.tag, document.source.tag(o.index - 1)) for o in offered] == [
        *(("FTX", "FTX"), ("SG31", "FTX")),
        *(("DTM", "DTM"), ("SG8", "NAD"), ("SG27", "RFF")),
    ]


@pytest.mark.parametrize("name", EXAMPLES)
def test_whatever_is_offered_lands_at_its_place_and_lacks_only_values(name):
    document = opened(EXAMPLES[name])
    for node in list(all_nodes(document)):
        if (
            node.kind in (NodeKind.GROUP, NodeKind.SEGMENT)
            and node.entry
            and node.entry.tag[:2] != "UN"
        ):
            arranging.delete(document, node)
            near = tree.segment_node(document.analysis, node.start - 1)
            for offer in inserting.offers(document, near):
                before = set(rules(document))
                inserting.insert(document, offer.entry, offer.index)
                assert document.analysis.entry(offer.index) is offer.entry.first
                assert set(rules(document)) <= before | {"missing-element"}, offer.entry
                document.undo()
            document.undo()
    assert text_of(document) == EXAMPLES[name]


def test_a_ghost_stands_where_the_segment_belongs_and_fills_in():
    document = opened(without(ORDERS, "RFF+Z13", "COM", "UNZ"))
    ghosts = [node for node in all_nodes(document) if node.kind is NodeKind.GHOST]
    assert [(g.entry.tag, document.source.tag(g.start - 1)) for g in ghosts] == [
        *(("SG1", "DTM"), ("COM", "CTA"), ("UNZ", "UNT"))
    ]
    for ghost in reversed(ghosts):
        inserting.insert(document, ghost.entry, ghost.start)
    assert "RFF+Z13'\nNAD+MS" in text_of(document)
    assert text_of(document).endswith("UNZ+1+REF1'\n")
    assert rules(document) == ["missing-element"] * 2


def test_a_bare_message_can_be_given_its_envelope():
    document = opened("".join(ORDERS.splitlines(keepends=True)[2:-1]).rstrip())
    fixing.apply_fix(document, document.analysis.findings()[0])
    assert text_of(document).startswith("UNB+UNOC:3+9900259000002:500+9900123000005:500+")
    assert findings(document) == []


def test_severity_rolls_up_to_the_parents():
    document = opened(changed(without(ORDERS, "COM"), "51238696781", "51238696782"))
    ranks = [
        (
            tree.severity_rank(document.analysis, node),
            node.entry.tag if node.entry else node.kind.name,
        )
        for node in all_nodes(document)
        if node.kind is not NodeKind.GHOST
    ]
    assert [pair for pair in ranks if pair[0]] == [
        *((3, "INTERCHANGE"), (3, "MESSAGE"), (3, "SG2"), (3, "SG5"), (2, "SG2"), (2, "LOC"))
    ]


def test_positions_stay_numbered_as_they_come_go_and_move():
    document = opened(large_orders(3))

    def positions():
        assert findings(document) == []
        return [piece[4] + piece[19] for piece in document.source.pieces if piece[:3] == "LIN"]

    arranging.duplicate(document, node_of(document, "LIN+1", up=1))
    assert positions() == ["11", "21", "32", "43"]
    arranging.move(document, node_of(document, "LIN+4", up=1), -1)
    assert positions() == ["11", "21", "33", "42"]
    arranging.delete(document, node_of(document, "LIN+1", up=1))
    assert positions() == ["11", "23", "32"]
    copy = arranging.copied(document, node_of(document, "LIN+3", up=1))
    arranging.paste(document, node_of(document, "QTY"), copy)
    assert positions() == ["11", "22", "33", "42"]


def test_nothing_moves_out_of_its_parent():
    document = opened(ORDERS)
    for start, direction in (("BGM", -1), ("MOA+24", 1), ("UNH", 1), ("COM+kontakt", 1)):
        assert arranging.neighbour(document, node_of(document, start), direction) is None


def test_paste_converts_to_the_files_service_characters():
    document = opened(REQOTE.replace("+", "*").replace("'", "~"))
    arranging.paste(document, node_of(document, "COM"), "COM+?+49*1:FX'")
    assert "COM*+49?*1:FX~\n" in text_of(document)
    assert arranging.copied(document, node_of(document, "COM*+")) == "COM+?+49*1:FX'\n"
    with pytest.raises(EdiEditorError, match="no EDIFACT"):
        arranging.paste(document, node_of(document, "COM"), "hello")


def test_further_messages_get_their_own_reference():
    document = opened(REQOTE)
    arranging.duplicate(document, node_of(document, "UNH", up=1))
    arranging.paste(document, node_of(document, "BGM"), REQOTE)
    assert findings(document) == []
    inserting.add_message(document, Library().guide("REQOTE", "1.0"), 0)
    assert [message.reference for message in document.analysis.messages] == ["X", "3", "2", "4"]
    assert set(rules(document)) == {"missing-element"}
    assert "NAD+MS+9900259000002'" in text_of(document)
    assert text_of(document).endswith("UNZ+4+REF1'\n")


@pytest.mark.parametrize("guide", built_in_guides(), ids=str)
def test_a_new_message_lacks_only_values(guide):
    document = Document.from_text(composing.blank_file(guide), Library())
    assert document.analysis.messages[0].guide is guide
    assert set(rules(document)) == {"missing-element"}
    assert document.history.is_modified


def test_replace_works_on_values_and_releases_what_it_writes():
    document = opened(ORDERS)
    assert Search(document, "o'muster").replace_all("A+B") == 1
    assert Search(document, "9900259000002").replace_all("9900123000005") == 2
    assert Search(document, "IMD++Z01").replace_all("IMD++Z02") == 1
    assert "A?+B GmbH" in text_of(document) and "IMD++Z02'" in text_of(document)
    assert findings(document) == []
    assert len(document.history.done) == 3


def test_search_goes_round_the_file_and_knows_names():
    document = opened(ORDERS)
    hits = [hit for hit in Search(document, "825").hits(40) if hit]
    assert [(hit.index, hit.place) for hit in hits] == [(46, (1, 2)), (53, (1, 2)), (31, (1, 2))]
    assert [hit.index for hit in Search(document, "ausführung").hits(0) if hit] == [5]


def test_a_character_that_cannot_be_saved_is_marked_and_never_dropped(tmp_path):
    path = tmp_path / "a.edi"
    path.write_bytes(ORDERS.encode("latin-1"))
    document = Document.open(path, Library())
    document.set_value(index_of(document, "CTA"), 2, 2, "Łukasz")
    assert places(document) == [("invalid-character", 15, "CTA", 2, 2)]
    with pytest.raises(EdiEditorError, match=r"“Ł” cannot be stored in ISO 8859-1"):
        document.save(path)
    assert path.read_bytes() == ORDERS.encode("latin-1")
    document.set_encoding(Encoding(UTF_8))
    document.save(path)
    assert "Łukasz" in path.read_text("utf-8")


def test_a_failed_save_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    path = tmp_path / "a.edi"
    path.write_bytes(b"old")
    document = Document.from_text(ORDERS, Library())

    def disk_full(_descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(EdiEditorError, match="the disk is full"):
        document.save(path)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (b"old", [path])
    assert document.history.is_modified


def test_a_gzip_file_stays_one_unless_it_gets_a_plain_name(tmp_path):
    path = tmp_path / "a.txt.gz"
    path.write_bytes(gzip.compress(ORDERS.encode("latin-1")))
    document = Document.open(path, Library())
    document.set_value(3, 2, 1, "NEW")
    document.save(path)
    document.save(tmp_path / "b.txt")
    assert gzip.decompress(path.read_bytes()) == (tmp_path / "b.txt").read_bytes()
    assert b"BGM+Z10+NEW'" in (tmp_path / "b.txt").read_bytes()


@pytest.mark.parametrize(
    "text",
    [
        ORDERS.replace("UNT+53+1", "UNT+x").replace("UNZ+1+REF1", "UNZ+0+B"),
        ORDERS.replace("BGM+Z10", "BGM+Z?10").replace("UNS+S", "UNS+S+"),
        ORDERS.replace("\n", "\n ") + "\0",
        "Hallo\n" + ORDERS + "Gruß",
        ORDERS.replace("UNS+S'", "UNS+S''").replace("UNA:+.? '", "UNA:+.?'"),
        ORDERS.replace("IMD++Z01'", "IMD++Z01"),
        ORDERS.replace("MR+9900123000005", "MR+1").replace("LIN+1", "LIN+9"),
        ORDERS.replace("CUX+2:", "CUX+:"),
        ORDERS.encode("utf-16"),
    ],
)
def test_the_fixes_settle_on_the_clean_file(text):
    document = opened(text)
    for _ in range(6):
        for finding in document.analysis.findings()[:1]:
            fixing.apply_fix(document, finding)
    assert text_of(document) == ORDERS


def test_a_long_message_is_shown_in_ranges_that_cover_it():
    document = opened(without(large_orders(450), "LIN+201+"))
    message = node_of(document, "UNH", up=1)
    ranges = [n for n in tree.children(document.analysis, message) if n.kind is NodeKind.RANGE]
    assert [n.ordinals for n in ranges] == [
        (1, 100),
        (101, 200),
        (201, 300),
        (301, 400),
        (401, 450),
    ]
    assert [tree.severity_rank(document.analysis, n) for n in ranges] == [0, 0, 3, 0, 0]
    nodes = list(all_nodes(document))
    assert [n.start for n in nodes if n.kind is NodeKind.SEGMENT] == list(
        range(len(document.source))
    )
    assert sum(n.kind is NodeKind.GHOST for n in nodes) == 1


@pytest.mark.parametrize("backward", [False, True])
def test_names_are_found_across_the_portions_of_a_search(monkeypatch, backward):
    monkeypatch.setattr("edieditor.document.editing.searching._STEP", 7)
    document = opened(large_orders(9) * 2)
    hits = Search(document, "Positionsnettobetrag").hits(40, backward=backward)
    expected = [i for i, piece in enumerate(document.source.pieces) if piece.startswith("MOA+203")]
    assert sorted(hit.index for hit in hits if hit) == expected
