"""From a rejection to its place. The positions are counted by hand.

In the example UNB is segment 1, UNH 2, BGM 3, DTM+137 4, DTM+203 5, and NAD+MS 14.
"""

import json
import subprocess
import sys

import pytest

from edieditor import partners
from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.meaning import answers, codes
from tests.support.answers import UCI, UCM, aperak, contrl, error, explained, positions
from tests.support.handbooks import install
from tests.support.samples import ORDERS, ORDRSP, changed, findings, opened, without

BAD_DATE = changed(ORDERS, "203:20200101", "203:20200231")
MESSAGE = ORDERS[ORDERS.index("UNH") : ORDERS.index("UNZ")]
TWO = ORDERS.replace("UNZ+1", MESSAGE.replace("UNH+1", "UNH+B").replace("+53+1", "+53+B") + "UNZ+2")


@pytest.mark.parametrize(
    ("segments", "expected"),
    [
        ([UCI + "4", UCM, "UCS+4", "UCD+12+2:2"], [("12", 5, 1, 2)]),
        (
            [UCI + "4", UCM, "UCS+13", "UCD+39+2", "UCD+12+3:3"],
            [("39", 14, 1, None), ("12", 14, 2, 3)],
        ),
        ([UCI + "4", UCM, "UCS+13", "UCD+12+2:1"], [("12", 14, 1, None)]),
        ([UCI + "4", UCM, "UCS+2+13", "UCS+5+35"], [("13", 3, None, None), ("35", 6, None, None)]),
        ([UCI + "4", UCM + "+29+UNT+2"], [("29", 54, 1, None)]),
        ([UCI + "4", UCM + "+12+UNH+3:5"], [("12", 2, 2, 5)]),
        ([UCI + "4+7+UNB+4:1"], [("7", 1, 3, 1)]),
        ([UCI + "4+28+UNZ+3"], [("28", 108, 2, None)]),
        ([UCI + "4+20+UNA"], [("20", None, None, None)]),
        ([UCI + "4+26"], [("26", None, None, None)]),
        ([UCI + "4"], [("", None, None, None)]),
        ([UCI + "4", UCM, "UCS+99+15", "UCS+x+15"], [("15", None, None, None)] * 2),
        ([UCI + "4", UCM.replace("+1+", "+7+"), "UCS+2+15"], [("15", None, None, None)]),
        (
            [UCI + "4", UCM.replace("+1+", "+B+"), "UCS+4", "UCD+12+2:2", UCM, "UCS+2", "UCD+13+3"],
            [("12", 58, 1, 2), ("13", 3, 2, None)],
        ),
    ],
)
def test_a_contrl_lands_on_its_field(segments, expected):
    assert positions(contrl(*segments), TWO) == expected


@pytest.mark.parametrize(
    ("code", "place", "content", "expected", "certainty"),
    [
        ("Z35", "Ausführungsdatum:DTM?+203?:20200101?:102", "20200101", (5, 1, 2), "exact"),
        ("Z35", "Ausführungsdatum:DTM+203:20200101:102", "", (5, None, None), "exact"),
        ("Z35", "Ausführungsdatum", "", (5, None, None), "exact"),
        ("Z35", "Ausführungsd", "", (5, None, None), "likely"),
        ("Z35", "versch. Abmeldet.", "", (6, None, None), "likely"),
        ("Z35", "Datum:DTM?+203?:20200102?:102", "", (5, None, None), "exact"),
        ("Z35", "10", "LOC17251238696781", (21, 2, 1), "exact"),
        ("Z35", "4", "", (5, None, None), "exact"),
        ("Z35", "22", "", (23, None, None), "likely"),
        ("Z35", "00013", "", (14, None, None), "exact"),
        ("Z10", "", "51238696781:202001010000?+00", (21, 2, 1), "likely"),
        ("Z39", "Kommunikationsverbindung", "EM", (17, 1, 2), "exact"),
        ("Z39", "Kommunikationsverbindung", "", (None, None, None), "ambiguous"),
        ("Z17", "", "Absender ist nicht zugeordnet", (None, None, None), "unknown"),
    ],
)
def test_an_aperak_lands_on_its_field(code, place, content, expected, certainty):
    [found] = explained(aperak(*error(code, place, content)), ORDERS)["errors"]
    assert ((found["segment"], found["element"], found["component"]), found["certainty"]) == (
        expected,
        certainty,
    )
    assert certainty != "ambiguous" or [c["segment"] for c in found["candidates"]] == [16, 17]


def test_an_aperak_finds_its_message_and_the_gap_of_a_missing_segment():
    assert positions(aperak(*error("Z35", "Ausführungsdatum", message="B")), TWO) == [
        ("Z35", 58, None, None)
    ]
    [found] = explained(aperak(*error("Z29", "Ausführungsdatum")), without(ORDERS, "DTM+203"))[
        "errors"
    ]
    assert (found["segment"], found["missing"]) == (4, True)


def test_an_aperak_finds_its_transaction_without_a_guide():
    body = "IDE+24+V{0}'\nLOC+172+51238696781'\n"
    head = ORDERS[: ORDERS.index("DTM+203")].replace("ORDERS:D:09B:UN:1.1j", "UTILMD:D:11A:UN:9.9")
    utilmd = head + body.format(1) + body.format(2) + "UNT+8+1'UNZ+1+REF1'"
    rejection = aperak(*error("Z10", content="51238696781"), "RFF+TN:V2")
    assert positions(rejection, utilmd) == [("Z10", 8, 2, 1)]


def test_our_own_check_stands_beside_each_error():
    def stance(rejection, original):
        return explained(rejection, original)["errors"][0]["our_check"]

    syntax, code = (
        contrl(UCI + "4", UCM, "UCS+4", "UCD+12+2:2"),
        aperak(*error("Z39", "Abonnement")),
    )
    assert (stance(syntax, BAD_DATE), stance(syntax, ORDERS)) == ("agree", "disagree")
    assert stance(aperak(*error("Z10", content="51238696781")), ORDERS) == "cannot-tell"
    assert stance(code, ORDERS) == "cannot-tell"
    install({"7 7081 Z02": ""})
    assert (stance(code, changed(ORDERS, "++Z01", "++Z02")), stance(code, ORDERS)) == (
        "agree",
        "disagree",
    )


@pytest.mark.parametrize("old", ["REF1", "9900259000002", "9900123000005"])
def test_files_that_do_not_belong_together(cli, tmp_path, old):
    (tmp_path / "r").write_text(contrl(UCI + "4", UCM, "UCS+4+15"))
    (tmp_path / "o").write_bytes(ORDERS.replace(old, "9900000000003").encode("latin-1"))
    assert cli("explain", tmp_path / "r", tmp_path / "o") == (
        1,
        b"The two files do not belong together.\n",
        "",
    )
    data = json.loads(cli("explain", tmp_path / "r", tmp_path / "o", "--json")[1])
    assert (data["belongs"], data["errors"]) == (False, [])


@pytest.mark.parametrize(
    "answer",
    [contrl(UCI + "7").replace("2.0b", "2.0a"), aperak(kind="312", accepted="MKIDI5422")],
    ids=["CONTRL", "APERAK"],
)
def test_a_positive_answer_says_accepted(answer):
    partners.save({"9900123000005": partners.Partner("Netz AG")})
    found = explained(answer, ORDERS)
    assert (findings(answer), found["accepted"], found["errors"]) == ([], True, [])
    assert (
        found["text"] == "Netz AG (9900123000005) has accepted the file “REF1” from 9900259000002."
    )


def test_a_negative_ordrsp_is_linked_to_its_order():
    swapped = (
        ORDRSP.replace("9900259000002", "@")
        .replace("9900123000005", "9900259000002")
        .replace("@", "9900123000005")
    )
    found = explained(changed(swapped, "AFN9523", "MKIDI5422", "AJT+Z13", "AJT+Z15"), ORDERS)
    assert (found["belongs"], found["accepted"]) == (True, False)
    assert found["errors"][0]["text"] == "Ablehnung keine Berechtigung."
    assert explained(swapped, ORDERS)["belongs"] is False


def test_every_code_of_the_built_in_guides_is_explained():
    for kind, version, element in (("CONTRL", "2.0b", "0085"), ("APERAK", "2.1i", "9321")):
        fields = [
            f for s in Library().guide(kind, version).segments for f in s.fields if f.id == element
        ]
        names = {codes.meaning(kind, code).name for field in fields for code in field.codes}
        assert len(names) == len({code for field in fields for code in field.codes}) > 20


def test_every_shared_aperak_is_explained_in_words(corpus):
    paths = sorted((corpus / "messages").glob("APERAK*/*"))
    for path in paths:
        document = Document.open(path, Library())
        answer = answers.read(document.analysis)
        assert [f for f in findings(document) if f["severity"] == "error"] == []
        assert answer.is_accepted != bool(answer.complaints)
        assert not any(
            c.meaning.name in ("Unknown error code", "No reason given") for c in answer.complaints
        )
    assert len(paths) == 25


@pytest.mark.parametrize("version", ["2.1h", "2.1i"])
def test_the_built_in_aperak_has_the_rules_of_bdews_guide(bdew, version):
    def rules(guide):
        entries = [(e.tag, e.status, e.max, e.level) for e in guide.root.walk()]
        return entries, [
            (f.id, f.status, f.format, set(f.codes)) for s in guide.segments for f in s.fields
        ]

    assert rules(Library().guide("APERAK", version)) == rules(bdew.guide("APERAK", version))


def test_a_file_that_is_no_answer_is_refused(cli, tmp_path):
    (tmp_path / "o").write_bytes(opened(ORDERS).to_bytes())
    status, _out, err = cli("explain", tmp_path / "o", tmp_path / "o")
    assert (status, "is no CONTRL" in err) == (2, True)


def test_a_fresh_process_without_an_ahb_knows_which_codes_an_ahb_would_judge(tmp_path):
    (tmp_path / "answer").write_bytes(aperak(*error("Z29")).encode("latin-1"))
    (tmp_path / "original").write_bytes(ORDERS.encode("latin-1"))
    command = [
        sys.executable,
        "-m",
        "edieditor.cli",
        "explain",
        tmp_path / "answer",
        tmp_path / "original",
    ]
    printed = subprocess.run(command, capture_output=True, encoding="utf-8").stdout
    assert "cannot judge this" in printed and "goes beyond the rules" not in printed
