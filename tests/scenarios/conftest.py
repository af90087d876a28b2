from itertools import count

import pytest

from tests.scenarios.folders import Folder


@pytest.fixture
def written(cli, tmp_path):
    """Each call writes into a new folder, unless it names one."""
    numbers = count()

    def write(*arguments, into="", **options):
        return Folder(cli, tmp_path / (into or f"out-{next(numbers)}"), *arguments, **options)

    return write
