"""Under a cap on memory."""

from tests.project.test_limits import CAP, capped, sparse
from tests.work_list.files import REGISTRATION, written


def test_an_endless_line_of_marks_is_not_read_into_memory(tmp_path):
    post = written(tmp_path / "post", a=REGISTRATION)
    (post / ".edieditor/marks").mkdir(parents=True)
    sparse(post / ".edieditor/marks/a.jsonl", CAP)
    status, said = capped("cases", post)
    assert (status, "damaged line" in said) == (0, True)


def test_a_long_head_is_not_indexed_whole_for_each_transaction(tmp_path, home):
    head, _first, _rest = REGISTRATION.partition("IDE+")
    head += "".join(f"RFF+ACW:{number:035}'" for number in range(1000))
    text = head + "".join(f"IDE+24+T{number}'" for number in range(200)) + "UNT+1+1'UNZ+1+1'"
    status, said = capped("search", "T199", written(tmp_path / "post", a=text, b=REGISTRATION))
    [index] = home.glob("cache/*.sqlite")
    assert (status, "Hits: 1" in said, index.stat().st_size < 2_000_000) == (0, True, True)
