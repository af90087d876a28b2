"""A change of a market location's data (55109), and the answer to it (55137)."""

from edieditor.ahb.known_requests import Requests
from edieditor.clearing.find_requests import WantedRequests, in_analysis
from edieditor.document.checking.requests import needed_by
from edieditor.document.document import Document
from tests.support.samples import recounted

SUPPLIER, OPERATOR = "9900000000003", "9900000000011"


def interchange(sender, recipient, bodies, kind="UTILMD:D:11A:UN:S2.2", head="BGM+E03+DOK1'\n"):
    """With one message for each body."""
    agency = "332" if sender.startswith("98") else "293"
    messages = (
        recounted(
            f"UNH+{number}+{kind}'\n{head}DTM+137:202611300900?+00:303'\n"
            f"NAD+MS+{sender}::{agency}'\nNAD+MR+{recipient}::{agency}'\n{body}UNT+0+{number}'\n"
        )
        for number, body in enumerate(bodies, 1)
    )
    code = "502" if agency == "332" else "500"
    return (
        f"UNA:+.? '\nUNB+UNOC:3+{sender}:{code}+{recipient}:{code}+261130:0900+REF1'\n"
        f"{''.join(messages)}UNZ+{len(bodies)}+REF1'\n"
    )


def change(number="V1", periods=1):
    days = ["202611302300", "202612312300", "202701312300"][:periods]
    text = f"IDE+24+{number}'\nSTS+7++ZX6+ZW3'\nLOC+Z16+51238696781'\nRFF+Z13:55109'\n"
    for period, day in enumerate(days, 1):
        text += f"RFF+Z49::{period}'\nDTM+Z25:{day}?+00:303'\n"
        text += f"DTM+Z26:{days[period]}?+00:303'\n" if period < periods else ""
    return text + "".join(f"SEQ+Z01+{period}'\n" for period in range(1, periods + 1))


def feedback(number="V1", periods=(1,)):
    statuses = "".join(f"STS+E01++A01:E_0410::{period}'\n" for period in periods)
    return (
        f"IDE+24+A{number}'\nSTS+7++ZX6+ZW3'\n{statuses}LOC+Z16+51238696781'\n"
        f"RFF+Z13:55137'\nRFF+TN:{number}'\n"
    )


def request(number="V1", periods=1):
    return interchange(SUPPLIER, OPERATOR, [change(number, periods)])


def answer(number="V1", periods=(1,)):
    return interchange(OPERATOR, SUPPLIER, [feedback(number, periods)])


def checked_with(library, text, *others):
    """The document, checked with the requests that the other texts have for it."""
    document = Document.from_text(text, library)
    wanted = WantedRequests(needed_by(document.analysis.messages))
    analyses = (Document.from_text(other, library).analysis for other in others)
    found = (one for analysis in analyses for one in in_analysis(analysis, wanted, "request.edi"))
    document.use_requests(Requests(filter(None, found)))
    return document
