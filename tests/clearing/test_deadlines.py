"""When a CONTRL and an APERAK are due. Each time is counted by hand, in December 2026.

The 17th is a Thursday. The 24th and 25th are no working days, and UNB has its time in UTC.
The APERAK's are those of APERAK AHB 1.1, 2.4.1 and 2.5.1. The CONTRL's are those of CONTRL AHB
1.0, 2.3.1 and 2.4.1, as `makotest` cites them.
"""

import re

import pytest

from edieditor.clearing.cases import telling
from edieditor.clearing.cases.joining import Joining
from edieditor.clearing.cases.records import records_of
from tests.support.rejections import INVOICE, REFUSAL, REQUEST
from tests.support.samples import ORDERS, opened

ELECTRICITY, GAS, GLN = "500", "502", "14"


def deadlines(text, agency, sent):
    text = re.sub(r":500\+(\d+):500\+\d{6}:\d{4}", rf":{agency}+\1:{agency}+{sent}", text)
    joining = Joining([list(records_of(opened(text).analysis))])
    list(joining.steps())
    return {
        name: telling.deadline_in_words(due) for name, due in telling.deadlines_of(*joining.cases)
    }


@pytest.mark.parametrize(
    ("text", "agency", "sent", "contrl", "aperak"),
    [
        (REQUEST, ELECTRICITY, "261217:0900", "17.12.2026 10:15", "17.12.2026 10:45"),
        (ORDERS, ELECTRICITY, "261217:0900", "17.12.2026 10:15", "17.12.2026 10:45"),
        (REFUSAL, ELECTRICITY, "261217:0900", "17.12.2026 10:15", "17.12.2026 10:45"),
        (REQUEST, ELECTRICITY, "261219:0900", "19.12.2026 16:00", "20.12.2026 12:00"),
        (INVOICE, ELECTRICITY, "261218:0900", "18.12.2026 16:00", "21.12.2026 12:00"),
        (INVOICE, ELECTRICITY, "261223:0900", "23.12.2026 16:00", "28.12.2026 12:00"),
        (REQUEST, GAS, "261217:0900", "17.12.2026 16:00", "22.12.2026"),
        (REQUEST, GAS, "261222:0900", "22.12.2026 16:00", "29.12.2026"),
        (REFUSAL, GAS, "261217:0900", "17.12.2026 16:00", "18.12.2026 12:00"),
        (REQUEST, GLN, "261217:0900", "unknown", "unknown"),
        (INVOICE, GLN, "261217:0900", "17.12.2026 16:00", "unknown"),
        # The rules begin on 6 June 2025, at midnight in Germany.
        (REQUEST, ELECTRICITY, "250605:2159", "unknown", "unknown"),
        (REQUEST, ELECTRICITY, "250605:2200", "06.06.2025 00:15", "06.06.2025 00:45"),
    ],
    ids=range(13),
)
def test_receipts_are_due(text, agency, sent, contrl, aperak):
    due = deadlines(text, agency, sent)
    assert (due["CONTRL"][: len(contrl)], due["APERAK"][: len(aperak)]) == (contrl, aperak)


def test_each_deadline_names_its_source():
    due = deadlines(REQUEST, ELECTRICITY, "261217:0900")
    assert due["CONTRL"].endswith("(CONTRL AHB 1.0, 2.3.1, 2.4.1)")
    assert due["APERAK"].endswith("(APERAK AHB 1.1)")
    assert due["Reply"].startswith("18.12.2026 11:00") and "GPKE" in due["Reply"]
    assert deadlines(INVOICE, ELECTRICITY, "261217:0900")["APERAK"].endswith("(APERAK AHB 1.1)")
    assert "(APERAK AHB 1.1, for an initial" in deadlines(REQUEST, GAS, "261217:0900")["APERAK"]
