import pytest

from tests.work_list.files import REFUSAL, REGISTRATION, written


@pytest.fixture
def post(tmp_path):
    """A folder with a registration and its refusal."""
    return written(tmp_path / "post", a=REGISTRATION, b=REFUSAL)
