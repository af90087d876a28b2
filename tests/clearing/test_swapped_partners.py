"""UCI has to copy sender and recipient from the file (CONTRL MIG 2.0a). Some partners swap them."""

import json

import pytest

from tests.support import rejections

LF, NB = "9900000000003", "9900000000011"
SENT, RIGHT = rejections.by_contrl(1, is_long=False)
CONTRL = RIGHT.replace(f"01+{LF}:500+{NB}:500+4", f"01+{NB}:500+{LF}:500+4")
APERAK = (
    rejections.by_aperak_without_place(1, is_long=False)[1]
    .replace(f"MS+{NB}", f"MS+{LF}")
    .replace(f"MR+{LF}", f"MR+{NB}")
)


@pytest.fixture
def run(cli, tmp_path):
    """What `explain` and `cases` say in JSON, and all that they say in words."""

    def both(sent, answer):
        paths = tmp_path / "answer", tmp_path / "sent"
        for path, text in zip(paths, (answer, sent), strict=True):
            path.write_text(text, "latin-1")
        commands = ("explain", *paths), ("cases", *paths, "--now", "2027-01-01")
        explained, cases = (json.loads(cli(*command, "--json")[1]) for command in commands)
        return explained, cases["cases"], [cli(*command)[1].decode() for command in commands]

    return both


@pytest.mark.parametrize(
    ("answer", "hint", "states"),
    [
        (CONTRL, "reference fits, but UCI has the partners swapped", ["rejected", "rejected"]),
        (APERAK, "NAD+MS and NAD+MR have the partners swapped", ["rejected", "overdue"]),
    ],
    ids=["CONTRL", "APERAK"],
)
def test_they_are_joined_with_a_hint(run, answer, hint, states):
    explained, cases, texts = run(SENT, answer)
    assert explained["belongs"] and explained["text"].startswith(f"{NB} has rejected")
    assert [case["state"] for case in cases] == states
    assert all(hint in text for text in (explained["text"], *cases[0]["hints"][:1], *texts))
    assert len(cases[0]["hints"]) == 1


def test_the_place_is_found_and_a_right_contrl_gets_no_hint(run):
    explained, cases, texts = run(SENT, RIGHT)
    assert (cases[0]["hints"], "swapped" in "".join(texts)) == ([], False)
    assert run(SENT, CONTRL)[0]["errors"] == explained["errors"]


def test_the_partners_file_with_the_same_reference_is_not_taken_for_ours(run):
    theirs = SENT.replace(LF, "x" * 13).replace(NB, LF).replace("x" * 13, NB)
    explained, cases, _texts = run(theirs, RIGHT)
    assert (explained["belongs"], len(cases)) == (False, 3)
