"""Decision trees and code lists hold until newer ones replace them."""

from datetime import date

import pytest

from edieditor.library import versions


@pytest.mark.parametrize(
    ("published", "day", "holds"),
    [
        ("2026-04-01", "2026-09-30", False),
        ("2026-04-01", "2026-10-01", True),
        ("2026-04-01", "2027-04-01", True),
        ("2026-04-01", "2029-12-31", True),
        ("2026-10-01", "2027-03-31", False),
        ("2026-10-01", "2028-01-01", True),
        # Edition 4.2, which 4.3 has replaced.
        ("2025-10-01", "2026-09-30", True),
        ("2025-10-01", "2026-10-01", False),
        ("2026-06-15", "2026-12-01", False),
        ("", "2026-12-01", False),
    ],
)
def test_decision_trees(published, day, holds):
    assert versions.trees_hold_on(published, date.fromisoformat(day)) is holds


@pytest.mark.parametrize(
    ("kind", "published", "corrected", "holds"),
    [
        ("ARTIKEL", "2025-04-01", "2025-09-30", True),
        ("ARTIKEL", "2025-04-01", "2025-04-01", False),
        ("KONFIG", "2026-04-01", "2026-04-01", True),
        ("KONFIG", "2025-04-01", "2025-12-11", False),
    ],
)
def test_only_the_newest_code_lists_hold_in_april_2027(kind, published, corrected, holds):
    assert versions.list_holds_on(kind, published, corrected, date(2027, 4, 1)) is holds
