"""The CONTRL and APERAK that we write: they pass our check, and lead back to the fault."""

import pytest

from edieditor.clearing import aperak, contrl
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from tests.ahb.test_use_cases import CONDITIONS
from tests.rules.test_every_element import CASES, _breaks, _filled
from tests.support.answers import explained
from tests.support.handbooks import install
from tests.support.samples import EXAMPLES, ORDERS, changed, findings, opened, recounted, without


def errors(document):
    return [f for f in findings(document) if f["severity"] == "error"]


def body(document):
    return [piece.strip("'\n") for piece in document.source.pieces[3:-2]]


def assert_leads_back(write, document):
    answer = write(document.analysis)
    keys = ("segment", "element", "component")
    found = [[e[key] for key in keys] for e in explained(answer, document)["errors"]]
    # Today's AHB has a positive CONTRL only for gas, and these files are of electricity.
    is_positive = body(answer)[0].endswith("+7")
    assert [f for f in errors(answer) if not (is_positive and f["data_element"] == "0007")] == []
    # For a surplus element, a CONTRL names only the segment.
    due = [
        {**f, "element": None}
        if "UCS" in str(body(answer)) and f["rule"] == "too-many-elements"
        else f
        for f in errors(document)
    ]
    due = due or [f for f in findings(document) if f["rule"] == "unknown-type"]
    assert found == [[f[key] for key in keys] for f in due], body(answer)
    assert {e["our_check"] for e in explained(answer, document)["errors"]} <= {"agree"}


@pytest.mark.parametrize("case", CASES)
def test_each_fault_of_a_field_leads_back(case):
    name, index = CASES[case]
    document = opened(EXAMPLES[name])
    subject = document.analysis.subject(index)
    broken = [subject.segment.with_value(len(subject.spec.elements) + 1, 1, "X")]
    for field in subject.spec.fields:
        whole = _filled(subject.spec, subject.segment, field)
        is_address = subject.spec.tag == "UNB" and field.id in ("0004", "0010", "0020")
        values = (
            value for value, _rule in _breaks(subject.spec, field, whole) if value or not is_address
        )
        broken += [whole.with_value(*field.place, value) for value in values]
    for segment in broken:
        document.set_segments({index: segment})
        if len({(f["tag"], f["segment"]) for f in errors(document)}) < 2:
            assert_leads_back(contrl.write, document)
        document.undo()


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_fault_of_the_structure_leads_back(name):
    lines = EXAMPLES[name].splitlines()
    for at in range(3, len(lines) - 2):
        for edit in ([], [lines[at]] * 2, ["XYZ+1'", lines[at]]):
            assert_leads_back(
                contrl.write, opened(recounted("\n".join(lines[:at] + edit + lines[at + 1 :])))
            )


NAMED = "UCI+REF1+9900259000002:500+9900123000005:500+"
UCM = "UCM+1+ORDERS:D:09B:UN:1.1j+4"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (ORDERS, [NAMED + "7"]),
        (changed(ORDERS, "51238696781", "51238696782"), [NAMED + "7"]),
        (
            changed(ORDERS, "203:20200101", "203:20200231"),
            [NAMED + "4", UCM, "UCS+4", "UCD+12+2:2"],
        ),
        (without(ORDERS, "DTM+137"), [NAMED + "4", UCM, "UCS+2+13"]),
        (
            changed(ORDERS, "MOA+203:825", "MOA+203:8,25"),
            [NAMED + "4", UCM, "UCS+30", "UCD+19+2:2"],
        ),
        (changed(ORDERS, "CUX", "CUX+2:EUR:9'\nCUX"), [NAMED + "4", UCM, "UCS+26+36"]),
        (
            ORDERS.replace("BGM+Z10", "BGM+X").replace("+53+", "+5+"),
            [NAMED + "4", UCM + "+29+UNT+2"],
        ),
        (ORDERS.replace("BGM+Z10", "BGM+X").replace("UNZ+1", "UNZ+2"), [NAMED + "4+29+UNZ+2"]),
        (ORDERS.replace("UNOC:3", "UNOC:9"), [NAMED + "4+2+UNB+2:2"]),
        (ORDERS[: ORDERS.index("UNH")] + "UNZ+0+REF1'", [NAMED + "4+32+UNB"]),
        (ORDERS[: ORDERS.index("UNZ")], [NAMED + "4+13+UNZ"]),
        (without(ORDERS, "UNT"), [NAMED + "4", UCM + "+13+UNT"]),
    ],
    ids=range(12),
)
def test_the_contrl_stops_at_the_highest_faulty_level(content, expected):
    answer = contrl.write(opened(content).analysis)
    assert body(answer) == expected
    assert "UNB+UNOC:3+9900123000005:500+9900259000002:500+" in answer.source.text()
    assert_leads_back(contrl.write, opened(content)) if len(errors(opened(content))) < 2 else None


def test_what_is_never_answered():
    answer = contrl.write(opened(ORDERS).analysis)
    for write, document, reason in (
        (contrl.write, answer, "never answered"),
        (aperak.write, answer, "never answered"),
        (contrl.write, opened(without(ORDERS, "UNB")), "lacks a UNB"),
        (aperak.write, opened(without(ORDERS, "BGM")), "negative CONTRL"),
        (aperak.write, opened(ORDERS), "AHB for ORDERS 1.1j 17001"),
    ):
        with pytest.raises(EdiEditorError, match=reason):
            write(document.analysis)


def test_each_kind_of_ahb_fault_leads_back():
    rules = {
        "4": "Muss",
        "2 1001 Z11": "",
        "18 3124": "X",
        "29 5004": "X [937]",
        "SG 25": "Muss [2001]",
    }
    install(
        {**rules, "39 7111 Z84": "X [1P0..1]", "27": "Muss", "5": "Muss [3]", "6": ""}, CONDITIONS
    )
    faulty = changed(
        without(ORDERS, "DTM+203", "DTM+Z02", "QTY"),
        *(
            "BGM+Z10",
            "BGM+Z11",
            "Hinterhaus:Keller",
            "",
            "203:825",
            "203:8.25",
            "CAV+Z84",
            "CAV+Z84'\nCAV+Z84",
        ),
        *("UNS+", "LIN+2++9900010000649:Z01'\nUNS+"),
    )
    document = opened(faulty)
    assert [f["aperak_code"] for f in errors(document)] == [
        "Z39",
        "Z29",
        "Z29",
        "Z29",
        "Z35",
        "Z38",
        "Z40",
        "Z29",
    ]
    assert_leads_back(aperak.write, document)
    assert body(contrl.write(document.analysis)) == [NAMED + "7"]
    # A warning and an undecided rule reject nothing.
    assert explained(aperak.write(opened(without(ORDERS, "DTM+Z02")).analysis), ORDERS)["accepted"]


def test_faults_in_the_shared_messages_lead_back(bdew, corpus):
    tried = 0
    for number, path in enumerate(sorted((corpus / "messages").glob("*/*"))):
        document = Document.open(path, bdew)
        [message] = document.analysis.messages
        # Every fifth segment, from a start that moves, so that each kind of segment has its turn.
        for index in (
            range(3 + number % 5, len(document.source) - 2, 5)
            if message.checked == "ahb" and message.type != "APERAK"
            else ()
        ):
            document.splice(index, index + 1, "")
            if errors(document) and not contrl.syntax_errors(document.analysis):
                assert_leads_back(aperak.write, document)
                tried += 1
            document.undo()
    assert tried > 100


def test_the_commands_write_their_answer(cli, tmp_path):
    (tmp_path / "a").write_bytes(without(ORDERS, "BGM").encode("latin-1"))
    assert cli("contrl", tmp_path / "a", "-o", tmp_path / "b")[0] == 1
    status, out, _err = cli("explain", tmp_path / "b", tmp_path / "a")
    assert (status, b"We agree: BGM" in out) == (1, True)
    assert cli("contrl", tmp_path / "b", "-o", "-")[:2] == (2, b"")
