"""What is too much is refused in words, and the rest fits into little memory."""

import gc
import os
import tracemalloc
from pathlib import Path

import pytest

from edieditor.clearing.archive.lookup import Archive
from edieditor.clearing.history import papers
from edieditor.clearing.series import deliveries, merging, telling
from edieditor.clearing.series.collecting import SeriesCollection
from edieditor.clearing.series.overlay import overlay
from edieditor.library.library import Library
from edieditor.steps import completed
from tests.history.files import LOCATION, dtm, folder_of, profile, quantity, supplied, values
from tests.project.test_limits import capped

IS_THOROUGH = os.environ.get("EDIEDITOR_EVERY") == "1"


def in_steps(number, count):
    """Its values have no times of their own, which makes the most of them for a file's size."""
    head = dtm(163, "2005-01-01"), "DTM+672:15:806", "LIN+1", "PIA+5+1-1?:1.29.0:SRW"
    return values(number, "2026-01-01", *head, *(f"QTY+220:{n % 997}.125" for n in range(count)))


@pytest.mark.parametrize(
    ("limit", "command"),
    [
        ("series.deliveries.MOST_VALUES", ["series"]),
        ("series.merging.MOST_VALUES", ["series"]),
        ("series.telling.MOST_ROWS", ["series", "--as", "xlsx", "-o", "-"]),
        ("history.papers.MOST_TRANSACTIONS", ["history", LOCATION]),
    ],
)
def test_too_much_is_refused(cli, tmp_path, monkeypatch, limit, command):
    monkeypatch.setattr(f"edieditor.clearing.{limit}", 2)
    texts = (
        profile("A", "2026-12-02", "2026-12-01", [1] * 3),
        *supplied("V", "2025-12-10", "2026-01-01"),
    )
    status, out, err = cli(*command, folder_of(tmp_path, *texts))
    assert (status, out, "more than 2 " in err, "None" in err) == (2, b"", True, False)


def test_the_limits_are_those_that_the_manual_gives():
    manual = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    assert f"| {papers.MOST_TRANSACTIONS:,}; {papers.MOST_RELATED} |" in manual
    in_one_run, rows = (most / 1_000_000 for most in (deliveries.MOST_VALUES, telling.MOST_ROWS))
    assert f"| {in_one_run:.9g} million, {merging.MOST_VALUES:,}; {rows:.9g} million |" in manual


def test_a_thousand_years_and_a_long_series_fit_under_a_cap(tmp_path):
    ages = values("B", "2026-01-01", *quantity("1-1:1.9.0", 5, "1972-01-01", "2998-01-01"))
    count = merging.MOST_VALUES if IS_THOROUGH else 5000
    status, said = capped("series", folder_of(tmp_path, in_steps("A", count), ages), "--by", "day")
    assert (status, f"Values: {count:,} " in said, said.count("cannot be split")) == (0, True, 1)


def test_a_value_that_waits_to_be_merged_takes_under_50_bytes(tmp_path):
    archive = Archive.of([folder_of(tmp_path, in_steps("A", 3000))], Library())
    completed(SeriesCollection().read(archive, None))  # It leaves the file open in the archive.
    collection = SeriesCollection()
    tracemalloc.start()
    completed(collection.read(archive, None))
    assert len(completed(collection.merging(collection.keys[0])).values) == 3000
    gc.collect()
    with_values = tracemalloc.get_traced_memory()[0]
    del collection
    freed = with_values - tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert 24 * 3000 < freed < 50 * 3000


def test_the_limit_is_for_all_files_together_and_names_the_series(cli, tmp_path, monkeypatch):
    root = folder_of(tmp_path, *(profile(n, "2026-12-02", "2026-12-01", [1] * 2) for n in "AB"))
    for module, named in ((merging, f"{LOCATION} 1-1:1.29.0"), (deliveries, "3 meter values")):
        monkeypatch.setattr(module, "MOST_VALUES", 3)
        assert named in cli("series", root)[2]
        monkeypatch.setattr(module, "MOST_VALUES", 4)
        assert cli("series", root)[0] == 0


def test_a_long_series_is_read_merged_and_compared_in_steps(tmp_path):
    """The window answers between two steps. A step for each value would be slow."""
    archive = Archive.of([folder_of(tmp_path, in_steps("A", 4100))], Library())
    collection = SeriesCollection()
    assert 20 <= len(list(collection.read(archive, None))) < 200
    assert 6 <= len(list(collection.merging(collection.keys[0]))) < 200
    [version] = completed(collection.merging(collection.keys[0])).versions
    assert 6 <= len(list(overlay(version.delivery, version.delivery))) < 200
