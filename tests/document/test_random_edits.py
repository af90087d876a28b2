"""After any edits the findings equal those of a fresh check, and undo restores the bytes."""

import contextlib
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edieditor.document.checking import message
from edieditor.document.document import Document
from edieditor.document.editing import arranging, fixing, inserting
from edieditor.document.views import json_data, node_labels, tree
from edieditor.document.views.tree import NodeKind
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.syntax.source import Source
from tests.support import market
from tests.support.samples import (
    EXAMPLES,
    ORDERS,
    ORDRSP,
    REQOTE,
    all_nodes,
    findings,
    large_orders,
    opened,
)

TWO_MESSAGES = REQOTE.replace("UNZ+1", ORDRSP[ORDRSP.index("UNH") : ORDRSP.index("UNZ")] + "UNZ+2")
STARTS = [
    *EXAMPLES.values(),
    large_orders(14),
    TWO_MESSAGES,
    ORDERS.replace("\n", ""),
    ORDERS.replace("1.1j", "9.9"),
    "Hallo\n" + REQOTE + ORDRSP.rstrip("'\n"),
    "".join(REQOTE.splitlines(keepends=True)[2:-1]) + "Gruß",
]
VALUES = [
    "",
    "1",
    "2",
    "3",
    "Z10",
    "Z05",
    "E40",
    "MS",
    "MR",
    "TE",
    "LG",
    "1.0",
    "137",
    "ä€",
    "a'+?",
]
TEXTS = [*"'?+:\n U´", "", "UNA|*,# ~", "UNG+a'", "UNE+1'", *(ORDERS + ORDRSP).splitlines()]


def _edit(data, document):
    def pick(items):
        return data.draw(st.sampled_from(items))

    source = document.source
    nodes = list(all_nodes(document))
    if not nodes:
        document.splice(0, 0, pick(TEXTS))
        return
    node = pick(nodes)
    index = min(node.start, len(source) - 1)
    match pick(
        ["value"] * 3 + ["type", "type", "delete", "copy", "move", "paste", "add", "fix", "undo"]
    ):
        case "value" if source.is_segment(index):
            document.set_value(index, pick([1, 1, 2, 3, 7]), pick([1, 1, 2, 5]), pick(VALUES))
        case "type":
            piece = source.pieces[index]
            at = data.draw(st.integers(0, len(piece)))
            document.splice(
                index, index + 1, piece[:at] + pick(TEXTS) + piece[at + pick([0, 1, 4]) :]
            )
        case "delete":
            arranging.delete(document, node)
        case "copy":
            arranging.duplicate(document, node)
        case "move":
            arranging.move(document, node, pick([-1, 1]))
        case "paste":
            arranging.paste(document, node, arranging.copied(document, pick(nodes)))
        case "add" if node.kind is NodeKind.GHOST:
            inserting.insert(document, node.entry, node.start)
        case "add" if offers := inserting.offers(document, node):
            offer = pick(offers)
            inserting.insert(document, offer.entry, offer.index)
        case "fix" if found := document.analysis.findings():
            fixing.apply_fix(document, pick(found))
        case "undo":
            document.undo()


def _state(document):
    analysis = document.analysis
    return {
        "pieces": [(type(piece), piece) for piece in document.source.pieces],
        "findings": findings(document),
        "counts": json_data.counts(analysis),
        "segments": list(json_data.segments(analysis)),
        "tree": [
            (n.key, n.stop, tree.severity_rank(analysis, n), node_labels.title(analysis, n))
            for n in all_nodes(document)
        ],
    }


def _assert_equal_to_a_full_check(document):
    fresh = Document(Source(document.source.text()), document.encoding, Library())
    fresh.analysis.finish()
    assert _state(document) == _state(fresh)
    assert sum(json_data.counts(document.analysis).values()) == len(findings(document))


@given(st.data())
def test_incremental_findings_equal_a_full_check_and_undo_restores_the_bytes(data):
    text = data.draw(st.sampled_from(STARTS))
    document = opened(text)
    document.keep_counters = data.draw(st.booleans())
    for _ in range(data.draw(st.integers(1, 8))):
        with contextlib.suppress(EdiEditorError):
            _edit(data, document)
        _assert_equal_to_a_full_check(document)
    edited, steps = document.source.text(), len(document.history.done)
    for _ in range(steps):
        document.undo()
    assert document.to_bytes() == text.encode("latin-1")
    _assert_equal_to_a_full_check(document)
    for _ in range(steps):
        document.redo()
    assert document.source.text() == edited


@given(st.data())
def test_edits_while_a_check_is_under_way_leave_no_stale_result(data):
    document = opened(data.draw(st.sampled_from(STARTS)))
    document.defers_checks = True
    document.check_some = lambda: None
    small, message.SMALL = message.SMALL, 2
    try:
        document.check_again(Library())
        for _ in range(data.draw(st.integers(1, 6))):
            for _step in zip(
                range(data.draw(st.integers(0, 6))), document.analysis.steps(), strict=False
            ):
                pass
            with contextlib.suppress(EdiEditorError):
                _edit(data, document)
        document.analysis.finish()
    finally:
        message.SMALL = small
    _assert_equal_to_a_full_check(document)


@pytest.mark.parametrize("seed", range(12))
def test_an_edit_deep_in_a_group_keeps_the_faults_of_the_groups_around_it(seed):
    """Segments are removed, doubled and misspelled in turn, so that the faults pile up."""
    chance, document = random.Random(seed), opened(market.registrations(Library(), 3))
    for _ in range(12):
        index = chance.randrange(3, len(document.source) - 2)
        piece = document.source.pieces[index]
        document.splice(index, index + 1, chance.choice(["", piece * 2, "X" + piece[1:]]))
        assert findings(document) == findings(document.source.text())
