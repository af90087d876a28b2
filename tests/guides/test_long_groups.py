"""The children of a long group are found by an index. That must give what a plain list gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edieditor.document.editing import inserting
from edieditor.document.views import tree
from edieditor.guides import child_index, placing
from tests.support.samples import all_nodes, large_orders, opened, places

LINES = large_orders(300).splitlines(True)


@given(st.lists(st.sampled_from([b"\0" * 300, b"\1" * 300, b"\0", b"\1"]), max_size=12))
def test_starts_are_those_of_a_plain_list(parts):
    marks = b"\1" + b"".join(parts)
    found, expected = (
        child_index.ChildIndex(marks, 7),
        [7 + at for at, mark in enumerate(marks) if mark],
    )
    assert list(found) == [found[at] for at in range(len(found))] == expected
    assert (found[-1], found[1:]) == (expected[-1], expected[1:])


def _seen(text, index, shortest_long_group):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(placing, "_STEP", shortest_long_group)
        document = opened(text)
        offers = inserting.places(document, tree.segment_node(document.analysis, index))
        return places(document), list(all_nodes(document)), list(offers)


@settings(max_examples=25)
@given(
    st.dictionaries(
        st.integers(30, len(LINES) - 6),
        st.sampled_from(["", "XYZ+1'\n", "BGM+Z10+1'\n", "LIN+1'\n", "UNS+S'\n"]),
        max_size=3,
    ),
    st.integers(30, len(LINES) - 10),
)
def test_the_index_changes_no_finding_node_or_offer(damage, index):
    text = "".join(damage.get(at, line) for at, line in enumerate(LINES))
    assert _seen(text, index, 50) == _seen(text, index, 10**6)


@pytest.mark.parametrize("most", [1, 499, 500, 501, 999, 1499])
def test_the_first_repeat_too_many_is_found_in_a_long_group(monkeypatch, most):
    text = large_orders(1500)
    [position, *_others] = opened(large_orders(1)).analysis.messages[0].guide.by_tag["LIN"]
    monkeypatch.setattr(position.unit, "max", most)
    number = next(
        n for n, line in enumerate(text.splitlines()) if line.startswith(f"LIN+{most + 1}+")
    )
    assert places(text) == [("too-many-repeats", number, "LIN", None, None)]
