"""A long column of values is refused in words, with little memory."""

from tests.project.test_limits import capped


def test_a_column_with_far_too_many_values(tmp_path):
    (tmp_path / "a.csv").write_text("1\n" * 400_000)
    status, said = capped("new", "13025", "--values", tmp_path / "a.csv", "-o", tmp_path / "a.edi")
    assert (status, "at most 40,000 values" in said) == (2, True)
