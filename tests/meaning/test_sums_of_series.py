"""Which values of a load profile enter its sum."""

import re

import pytest

from edieditor.document.views import sheets
from edieditor.meaning import summary
from edieditor.steps import completed
from tests.document.test_load_profile import DAY
from tests.support.samples import changed, opened

ONES = re.sub(r"QTY\+220:[^']*", "QTY+220:1", DAY)
FIRST_END = "DTM+164:202612162315"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (ONES, 96),
        (changed(ONES, "QTY+220:1", "QTY+20:50"), 95),
        (changed(ONES, FIRST_END, "DTM+164:202612162330"), None),
    ],
    ids=["plain", "unusable", "overlapping"],
)
def test_no_unusable_value_and_no_time_twice(text, expected):
    analysis = opened(text).analysis
    [sheet] = sheets.sheets(analysis)
    completed(sheet.read())
    assert (sheet.total() if sheet.adds_up else None) == expected
    [shown] = summary.overviews(analysis)
    said = re.findall(r"Sum:? (\d+)", "\n".join(summary.lines(shown)))
    assert set(said) == ({str(expected)} if expected else set())


def test_a_long_series_of_unreadable_values_counts_them_and_does_not_list_them():
    [shown] = summary.overviews(opened(DAY.replace("QTY+220:", "QTY+220:x")).analysis)
    lines = summary.lines(shown)
    assert any("Values that are no numbers: 96" in line for line in lines)
    assert len(lines) < 20
