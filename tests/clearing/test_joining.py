"""Which file goes into which case, by the rules of "The work list" in docs/clearing.md."""

import json
import re

import pytest

from edieditor.clearing import resending
from tests.support import rejections
from tests.support.rejections import REFUSAL, REQUEST
from tests.support.samples import opened

LF, NB = "9900000000003", "9900000000011"
LOCATION, OTHER_LOCATION = "51238696781", "41373559241"
UCI = f"UCI+LF26121701+{LF}:500+{NB}:500+"


def at(stamp, text):
    return re.sub(r"\+\d{6}:\d{4}\+", f"+{stamp}+", text, count=1)


def again(stamp, number="V-9", location=LOCATION):
    """The request once more, in another interchange."""
    text = REQUEST.replace("V-4711", number).replace(LOCATION, location)
    return at(stamp, text.replace("LF26121701", f"F{stamp[:6]}").replace("ANM-2026-4711", "D"))


def contrl(text):
    return rejections.interchange(rejections.APERAK, "CONTRL:D:3:UN:2.0b", [f"{UCI}{text}'\n"])


@pytest.fixture
def cases(cli, tmp_path):
    """Number, state and files of each. The files are named 0, 1, 2 and so on."""

    def run(*texts):
        paths = [tmp_path / str(number) for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, "latin-1")
        found = json.loads(cli("cases", *paths, "--json", "--now", "2026-12-17T10:00")[1])["cases"]
        return [(c["id"], c["state"], "".join(name[-1] for name in c["files"])) for c in found]

    return run


@pytest.mark.parametrize(
    ("copy", "is_joined"),
    [
        # The rejection is of 18 December at 8:00, and 60 days later is 16 February.
        (again("270216:0759"), True),
        (again("270216:0801"), False),
        (again("261218:0800"), False),
        (again("261221:0900", location=OTHER_LOCATION), False),
        (again("261221:0900", "V-4711", OTHER_LOCATION), True),
        (again("261221:0900").replace(NB, "9900000000029"), False),
    ],
    ids=["59 days", "61 days", "not after", "other location", "same number", "other partner"],
)
def test_another_programs_copy(cases, copy, is_joined):
    files = [files for _number, _state, files in cases(REQUEST, REFUSAL, copy)]
    assert files == (["012"] if is_joined else ["01", "2"])


def test_our_own_copy_is_known_by_its_mark_whatever_its_time(cases):
    copy = opened(REQUEST.replace(LOCATION, OTHER_LOCATION))
    resending.make_copy(copy, ())
    for stamp in ("261217:1000", "271217:1000"):
        assert cases(REQUEST, REFUSAL, at(stamp, copy.source.text())) == [("V-4711", "open", "012")]


def test_a_copy_that_is_rejected_in_turn_and_copied_again(cases):
    # The partner's clock is behind, and yet its answer follows the copy.
    refusal = at("261221:0800", REFUSAL.replace("V-4711", "V-9").replace("V-4712", "V-10"))
    files = REQUEST, REFUSAL, again("261221:0900"), refusal
    assert cases(*files) == [("V-4711", "rejected", "0123")]
    assert cases(*files, again("261222:0900", "V-11")) == [("V-4711", "open", "01234")]


def test_of_two_requests_with_one_number_the_latest_before_the_answer_is_meant(cases):
    early, late = (again(stamp, "V-4711") for stamp in ("261216:0900", "261218:0700"))
    found = cases(early, late, REQUEST, REFUSAL)
    assert [files for _number, _state, files in found] == ["0", "13", "2"]


def test_a_receipt_goes_to_the_narrowest_part_that_it_names(cases):
    sent, aperak = rejections.by_aperak_without_place(1, is_long=False)
    for named in (
        aperak,
        re.sub(r"RFF\+TN.*\n", "", aperak),
        re.sub(r"RFF\+(TN|AGO).*\n", "", aperak),
    ):
        assert cases(sent, named) == [("V1", "rejected", "01"), ("V2", "open", "0")]
    assert cases(sent, contrl("4")) == [("V1", "rejected", "01"), ("V2", "rejected", "01")]
    assert cases(sent, contrl("7")) == [("V1", "open", "01"), ("V2", "open", "01")]


def test_a_positive_receipt_does_not_undo_a_rejection(cases):
    late = at("261219:0900", contrl("7"))
    assert cases(REQUEST, REFUSAL, late) == [("V-4711", "rejected", "012")]


def test_answers_to_a_request_that_is_elsewhere(cases):
    assert cases(REFUSAL, at("261219:0900", REFUSAL)) == [("V-4711", "rejected", "01")]
    assert cases(contrl("4")) == [("LF26121701", "rejected", "0")]
    assert cases(contrl("7")) == [("LF26121701", "accepted", "0")]
    aperaks = rejections.by_aperak_without_place(2, is_long=True)[1]
    assert cases(aperaks) == [("V1", "rejected", "0"), ("V3", "rejected", "0")]
