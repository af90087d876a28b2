"""Each fixture adds files to the test's one folder, and tells what that folder then says."""

import pytest

from edieditor.clearing.archive.lookup import Archive
from edieditor.clearing.history.location import LocationHistory
from edieditor.clearing.series.collecting import SeriesCollection
from edieditor.library.library import Library
from edieditor.steps import completed
from tests.history.files import LOCATION, as_json, folder_of


@pytest.fixture
def history(cli, tmp_path):
    def run(*texts, day="2026-07-01", location=LOCATION):
        return as_json(cli, "history", location, folder_of(tmp_path, *texts), "--day", day)

    return run


@pytest.fixture
def merged(cli, tmp_path):
    def run(*texts, options=()):
        return as_json(cli, "series", folder_of(tmp_path, *texts), *options)["series"]

    return run


@pytest.fixture
def printed(cli, tmp_path, monkeypatch):
    """The lines that a command prints."""

    def run(command, *texts):
        monkeypatch.chdir(folder_of(tmp_path, *texts))
        status, out, err = cli(*command.split(), ".")
        assert (status, err) == (0, "")
        return [line.strip() for line in out.decode("utf-8-sig").splitlines()]

    return run


@pytest.fixture
def page(tmp_path):
    """What the window shows a location's page from."""

    def run(*texts, location=LOCATION):
        found = LocationHistory(location)
        completed(found.read(Archive.of([folder_of(tmp_path, *texts)], Library())))
        return found

    return run


@pytest.fixture
def collected(tmp_path):
    """The collection of all series, and the first of them."""

    def run(*texts):
        found = SeriesCollection()
        completed(found.read(Archive.of([folder_of(tmp_path, *texts)], Library()), None))
        return found, completed(found.merging(found.keys[0]))

    return run
