"""The CONTRL and the APERAK that we write, segment by segment.

The expected segments follow CONTRL MIG 2.0a and APERAK AHB 1.1.
"""

import re
import time
from datetime import datetime
from random import Random

import pytest

from edieditor.clearing import aperak, contrl
from edieditor.errors import EdiEditorError
from tests.clearing.test_answering import NAMED, UCM, body
from tests.processes.test_states import REFUSAL
from tests.support.rejections import INVOICE, REQUEST, START, WRONG_START, between, registrations
from tests.support.samples import ORDERS, changed, opened, without
from tests.work_list.files import LOAD_PROFILE

LF, NB = "9900000000003", "9900000000011"


def written(writer, text, version=""):
    return writer.write(opened(text).analysis, version)


def segments(document, *starts):
    return [piece.strip("'\n") for piece in document.source.pieces if piece.startswith(starts)]


def test_each_transaction_gets_an_aperak_of_its_own():
    """2.3 and chapter 3. Z35 names the segment and quotes it (2.1.2.2)."""
    answer = written(aperak, registrations(1, True, WRONG_START))
    text = re.sub(r"(BGM\+31\d|DTM\+137)[^']*|'\n", lambda m: m[1] or " ", answer.source.text())
    head = "DTM+137 RFF+ACE:LF26121701 DTM+171:202612170900?+00:303"
    parties = f"NAD+MS+{NB}::293 NAD+MR+{LF}::293"
    assert between(text, "UNH", "UNZ") == (
        f"UNH+1+APERAK:D:07B:UN:2.2 BGM+313 {head} {parties} ERC+Z35 FTX+ABO+++202701010000?+00 "
        "RFF+ACW:1 RFF+AGO:D1 RFF+TN:V1 "
        "FTX+Z02+++Beginn zum:DTM?+92?:202701010000???+00?:303 UNT+14+1 "
        f"UNH+2+APERAK:D:07B:UN:2.2 BGM+312 {head} RFF+AGO:D1 RFF+TN:V2 {parties} UNT+10+2 "
    )


def verdicts(text):
    found = segments(written(aperak, text), "BGM", "ERC", "RFF+AGO", "RFF+TN")
    return " ".join(re.sub(r"^BGM\+(\d+).*|^RFF\+\w+:|^ERC\+", r"\1", x) for x in found)


LATE = ("DTM+137:202612170900?+00", "DTM+137:202612170900?+01")


def test_an_error_in_the_head_rejects_the_message_and_names_no_transaction():
    assert re.fullmatch(r"313( Z\d\d ANM-2026-4711)+", verdicts(changed(REQUEST, *LATE)))


def test_an_error_stays_with_its_message():
    two = registrations(1, False)
    head, _old, tail = two.rpartition(START)
    assert verdicts(head + WRONG_START + tail) == "312 D1 V1 313 Z35 D2 V2"


def test_a_missing_segment_is_named_and_not_quoted():
    answer = written(aperak, without(REQUEST, "DTM+92"))
    assert segments(answer, "ERC", "FTX", "RFF+TN") == [
        "ERC+Z29",
        "RFF+TN:V-4711",
        "FTX+Z02+++Beginn zum",
    ]


LIST = """UNA:+.? '
UNB+UNOC:3+9900000000003:500+9900000000011:500+261201:0800+DD08F97CB'
UNH+1+UTILMD:D:11A:UN:S2.2'
BGM+Z05+DOK-LI-1001'
DTM+137:202612010800?+00:303'
DTM+157:202611:610'
RFF+AAV:AF-1003'
NAD+MS+9900000000003::293'
NAD+MR+9900000000011::293'
IDE+Z01+LI-1001'
LOC+Z15+DE0000011234500000000000000000001'
RFF+Z13:55065'
SEQ+Z22'
RFF+AUU:20261201070000?+00'
IDE+24+LI-1001-1'
DTM+158:202610312300?+00:303'
DTM+159:202611302300?+00:303'
LOC+Z16+50000000104'
SEQ+Z01'
RFF+Z18:50000000104'
QTY+Z07:250:KWH'
CCI+Z18++10YDE-VNBNET---I'
CCI+Z19++11XMUSTER-BK---A'
CCI+Z20++10YDE-VNBNET---I'
CCI+15++Z21'
CAV+LGS'
UNT+25+1'
UNZ+1+DD08F97CB'
"""


def test_a_list_is_one_transaction():
    entry = between(LIST, "IDE+24", "UNT+")
    faulty = entry.replace("1001-1", "1001-2").replace("312300", "311234")
    assert verdicts(changed(LIST, entry, entry + faulty)) == "313 Z35 DOK-LI-1001 LI-1001"


def test_an_invoice_has_no_transaction_to_name():
    assert verdicts(INVOICE) == "312 RE-2026-100234"


@pytest.mark.parametrize("writer", [aperak, contrl])
def test_version_and_test_mark(writer):
    real = written(writer, REQUEST)
    test = written(writer, REQUEST.replace("LF26121701'", "LF26121701++++++1'", 1))
    assert [answer.source.segment(1).value(11) for answer in (real, test)] == ["", "1"]
    with pytest.raises(EdiEditorError, match=r"no guide for \w+ “0.1”. These are at hand: 2"):
        written(writer, REQUEST, "0.1")


TYPE = "ORDERS:D:09B:UN:1.1j"
LONG = "ABCDEFGHIJKLMNOPQ"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        # UCI has 14 characters for the reference, and no code 39.
        (ORDERS.replace("REF1", LONG), [NAMED.replace("REF1", LONG[:14]) + "4+12+UNB+6"]),
        (ORDERS.replace("UNOC:3", "UNOC"), [NAMED + "4+13+UNB+2:2"]),
        # UCM has 14 for the reference, 6 letters for the type, 3 and 6 for the versions.
        (
            ORDERS.replace("UNH+1", f"UNH+{LONG}").replace("+53+1", f"+53+{LONG}"),
            [NAMED + "4", f"UCM+{LONG[:14]}+{TYPE}+4+39+UNH+2"],
        ),
        (ORDERS.replace("UNH+1", "UNH+"), [NAMED + "4", f"UCM+0+{TYPE}+4+13+UNH+2"]),
        (
            ORDERS.replace(TYPE, "Or-dersxx:D:09BX:UN:1.1jabcd"),
            [NAMED + "4", "UCM+1+Orders:D:09B:UN:1.1jab+4+39+UNH+3:1"],
        ),
        (ORDERS.replace(TYPE, ":D::UN"), [NAMED + "4", "UCM+1+X:D:0:UN:0+4+13+UNH+3:1"]),
        # Nor has it code 37 for a digit among letters.
        (ORDERS.replace(":UN:", ":U1:"), [NAMED + "4", UCM + "+12+UNH+3:4"]),
        (without(ORDERS, "UNH"), [NAMED + "4+13+UNB"]),
        (
            without(ORDERS, "BGM", "UNS"),
            [NAMED + "4", UCM, "UCS+1+13", "UCS+49+13"],
        ),
    ],
    ids=range(9),
)
def test_a_contrl_keeps_to_its_own_guide(content, expected):
    assert body(written(contrl, content)) == expected


def test_what_was_not_checked_is_said():
    analysis = opened(ORDERS.replace("1.1j", "9.9").replace(":500", ":502")).analysis
    assert contrl.remarks(analysis) == [
        "Without the guide for ORDERS 9.9, only the syntax was checked."
    ]


@pytest.mark.parametrize(
    ("sender", "recipient", "sector"),
    [("500", "502", "Gas"), ("502", "500", "Strom"), ("502", "14", "Gas"), ("14", "14", "")],
)
def test_the_recipients_sector_decides(sender, recipient, sector):
    """APERAK AHB 1.1, 2.6."""
    text = REQUEST.replace(f"{LF}:500+{NB}:500", f"{LF}:{sender}+{NB}:{recipient}")
    assert contrl.sector(opened(text).source.segment(1)) == sector


@pytest.mark.parametrize("old", [f"UNOC:3+{LF}", f"500+{NB}", "0900+LF26121701"])
def test_a_file_without_sender_recipient_or_reference_is_not_answered(old):
    with pytest.raises(EdiEditorError, match="cannot be answered"):
        written(contrl, REQUEST.replace(old, old.partition("+")[0] + "+", 1))


def test_a_contrl_repeats_each_partners_agency():
    answer = written(contrl, REQUEST.replace(f"{LF}:500+{NB}:500", f"{LF}:14+{NB}:502"))
    assert segments(answer, "UCI")[0].startswith(f"UCI+LF26121701+{LF}:14+{NB}:502+")
    assert segments(answer, "UNB")[0].startswith(f"UNB+UNOC:3+{NB}:502+{LF}:14+")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("UNZ+1+REF1", "UNZ+1+OTHER", NAMED + "4+28+UNZ+3"),
        ("UNZ+1+", "UNZ+2+", NAMED + "4+29+UNZ+2"),
        ("UNZ+1+REF1'", "", NAMED + "4+13+UNZ"),
        ("UNT+53+1", "UNT+53+2", UCM + "+28+UNT+3"),
        ("UNT+53+1", "UNT+9+1", UCM + "+29+UNT+2"),
        ("UNT+53+1", "UNT+53+1+X", UCM + "+16+UNT+4"),
    ],
)
def test_a_fault_of_the_envelope_has_the_code_that_uci_or_ucm_allows(old, new, expected):
    assert body(written(contrl, ORDERS.replace(old, new)))[-1] == expected


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("STS+7++E01+ZW4", "STS+7++ZX6+ZW4", "Z39"),
        ("SEQ+Z01'\nCCI+++Z15'\n", "SEQ+Z01'\nCCI+++Z15'\n" * 2, "Z40"),
    ],
)
def test_a_code_or_a_repeat_that_the_ahb_forbids_is_named_with_its_segment(old, new, code):
    """APERAK AHB 1.1, 2.1.2.2."""
    found = segments(written(aperak, changed(REQUEST, old, new)), "ERC", "FTX+Z02", "FTX+AAO")
    assert found[found.index(f"ERC+{code}") + 1].startswith("FTX+Z02+++")


def test_a_file_of_two_interchanges_gets_no_common_answer():
    with pytest.raises(EdiEditorError, match="several interchanges"):
        written(contrl, REQUEST + REQUEST)


@pytest.mark.parametrize("writer", [aperak, contrl])
@pytest.mark.parametrize(
    ("now", "stamp"),
    [("2031-01-01T13:00+01:00", "310101:1200"), ("2026-12-01T13:00+01:00", "261217:0900")],
    ids=["in UTC", "never before the file"],
)
def test_an_answer_has_the_given_time_and_the_same_references_for_one_seed(writer, now, stamp):
    analysis, now = opened(REQUEST).analysis, datetime.fromisoformat(now)
    first, second = (writer.write(analysis, now=now, chance=Random(1)) for _run in range(2))
    assert first.source.text() == second.source.text()
    assert f"+{stamp}+" in segments(first, "UNB")[0]
    assert all(f"20{stamp.replace(':', '')}?+00" in date for date in segments(first, "DTM+137"))


def test_an_aperak_has_a_remark_only_on_what_it_leaves_out():
    assert aperak.remarks(opened(registrations(1, True, WRONG_START)).analysis) == []
    [remark] = aperak.remarks(opened(REQUEST.replace("51238696781", "51238696782")).analysis)
    assert remark.startswith("An ID has a wrong check digit.")


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="Windows cannot change a process's zone.")
def test_an_aperak_is_dated_in_utc_on_a_computer_in_germany(monkeypatch):
    analysis, now = opened(REQUEST).analysis, datetime.fromisoformat("2031-01-01T13:00+01:00")
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", "CET-1")
            time.tzset()
            answer = aperak.write(analysis, now=now)
    finally:
        time.tzset()
    assert segments(answer, "DTM+137") == ["DTM+137:203101011200?+00:303"]


def test_a_remittance_advice_is_answered_as_a_whole_and_not_by_its_invoices():
    assert re.fullmatch(r"312 \S+", verdicts(REFUSAL))


def test_a_fault_that_the_ahb_finds_in_unb_is_named_with_that_segment():
    answer = written(aperak, LOAD_PROFILE.replace("++TL'", "++VL'"))
    assert ":UNB?+UNOC" in segments(answer, "FTX+Z02")[0]
