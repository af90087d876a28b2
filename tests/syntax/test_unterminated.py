"""A file whose lines have no terminators gets one finding, and a fix that adds them."""

import pytest

from edieditor.clearing.folder import Folder
from edieditor.library.library import Library
from tests.support.rejections import REQUEST
from tests.support.samples import findings, rules

BARE = REQUEST[REQUEST.index("UNH+") : REQUEST.index("UNZ+")]


def stripped(text):
    return text.replace("'\n", "\n")


@pytest.mark.parametrize(
    ("faulty", "right"),
    [
        (stripped(REQUEST), REQUEST),
        (stripped(REQUEST).replace("\n", "\r\n"), REQUEST.replace("\n", "\r\n")),
        (stripped(REQUEST).replace("? \n", "?\n"), REQUEST),
        (stripped(REQUEST).replace("? \n", "? '\n").strip() + "'", REQUEST.strip()),
        (stripped(REQUEST).replace("Erika", "D?'Arc"), REQUEST.replace("Erika", "D?'Arc")),
        (stripped(REQUEST).replace("Erika", "Eri\nka"), REQUEST.replace("Erika", "Eri\nka")),
        (f"Hallo,\n{stripped(REQUEST)}Gruß\n", f"Hallo,\n{REQUEST}Gruß\n"),
        (stripped(REQUEST[10:]), REQUEST[10:]),
        (stripped(BARE), BARE),
        (stripped(REQUEST * 2), REQUEST * 2),
    ],
    ids=range(10),
)
def test_one_finding_and_its_fix(cli, tmp_path, faulty, right):
    [finding] = findings(faulty)
    assert (finding["rule"], finding["severity"]) == ("lost-terminator", "error")
    assert "No line ends in the terminator" in finding["message"]
    (tmp_path / "a").write_bytes(faulty.encode("latin-1"))
    assert cli("fix", tmp_path / "a", "-o", "-")[1].decode("latin-1") == right


def test_a_folder_lists_it_with_its_error(tmp_path):
    (tmp_path / "post").mkdir()
    (tmp_path / "post" / "a").write_text(stripped(REQUEST), "latin-1")
    folder = Folder(tmp_path / "post", Library())
    list(folder.read(None))
    assert [facts.errors for _entry, facts in folder.rows] == [1]


def test_one_lost_terminator_is_still_named_at_its_place():
    faulty = REQUEST.replace("01'\nUNH", "01\nUNH")
    assert "lost-terminator" in rules(faulty)
    assert not any("No line" in finding["message"] for finding in findings(faulty))
