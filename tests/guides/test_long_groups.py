"""Groups with very many children."""

import pytest

from tests.support.samples import large_orders, opened, places


@pytest.mark.parametrize("most", [1, 499, 500, 501, 999, 1499])
def test_the_first_repeat_too_many_is_found_in_a_long_group(monkeypatch, most):
    text = large_orders(1500)
    [position, *_others] = opened(large_orders(1)).analysis.messages[0].guide.by_tag["LIN"]
    monkeypatch.setattr(position.unit, "max", most)
    number = next(
        n for n, line in enumerate(text.splitlines()) if line.startswith(f"LIN+{most + 1}+")
    )
    assert places(text) == [("too-many-repeats", number, "LIN", None, None)]
