"""Conditions that speak of the request, by the AHBs of October 2026."""

import pickle

import pytest

from edieditor.ahb.forms import requests as forms
from edieditor.ahb.forms.table import all_forms
from edieditor.ahb.judge import Judge
from edieditor.ahb.message_view import Site
from edieditor.document.checking import use_case_check
from edieditor.document.snapshots import Snapshot
from edieditor.library.library import Library
from edieditor.settings import Settings
from tests.support.readings import OCTOBER
from tests.support.requests import (
    OPERATOR,
    SUPPLIER,
    answer,
    change,
    checked_with,
    feedback,
    interchange,
    request,
)
from tests.support.samples import changed, findings, recounted


@pytest.fixture(scope="module")
def library():
    return Library(Settings())


def errors(document):
    return [(f["rule"], f["tag"]) for f in findings(document) if f["severity"] == "error"]


WRONG_PERIOD = ("ahb-code", "STS")


@pytest.mark.parametrize(
    ("asked", "answered", "expected"),
    [
        (1, [1], []),
        (2, [2, 1], []),
        (1, [7], [WRONG_PERIOD]),
        (1, [1, 2], [WRONG_PERIOD]),
        (2, [1], [("ahb-missing-segment", "STS")]),
        (1, [1, 1], [("ahb-repeats", "STS")]),
        (2, [1, 1], [("ahb-missing-segment", "STS")]),
    ],
)
def test_an_answer_has_one_status_for_each_period_of_its_request(
    library, asked, answered, expected
):
    """UTILMD AHB Strom, 55137: [44] and [2011]."""
    text = answer(periods=answered)
    assert errors(checked_with(library, text)) == []
    document = checked_with(library, text, request(periods=asked))
    assert errors(document) == expected
    assert document.analysis.messages[0].verdict.risky == 0


def test_a_status_is_demanded_even_without_the_request(library):
    assert errors(checked_with(library, answer(periods=[]))) == [("ahb-missing-segment", "STS")]


@pytest.mark.parametrize(
    "others",
    [
        [request("V2")],
        [interchange(OPERATOR, SUPPLIER, [change()])],
        [interchange("9900000000029", OPERATOR, [change()])],
        [request(), request(periods=2)],
        [changed(request(), "Z49::1", "Z49")],
        [changed(request(periods=2), "Z49::2", "Z94::2")],
        [request(periods=2).partition("RFF+Z49::2")[0]],
        [request(periods=0)],
    ],
    ids=["number", "direction", "sender", "two", "no ID", "misspelled", "cut off", "no period"],
)
def test_what_is_not_surely_the_request_decides_nothing(library, others):
    document = checked_with(library, answer(periods=[2]), *others)
    assert errors(document) == []
    assert document.analysis.messages[0].verdict.risky == 2


def test_a_copy_in_another_envelope_and_notation_is_the_same_request(library):
    copy = request().replace("REF1", "REF2").replace("'", "~").replace("\n", "")
    assert errors(checked_with(library, answer(periods=[7]), request(), copy)) == [WRONG_PERIOD]


def test_a_snapshot_takes_the_requests_to_another_process(library):
    document = checked_with(library, answer(periods=[7]), request())
    snapshot = pickle.loads(pickle.dumps(Snapshot.of(document)))
    assert errors(snapshot.opened(library)) == [WRONG_PERIOD]


@pytest.mark.parametrize("is_one_message", [True, False])
def test_like_answers_to_different_requests_get_their_own_verdicts(
    library, monkeypatch, is_one_message
):
    """Of every four requests, one has the period, one lacks it, one has more, and one is away."""
    numbers = range(80)
    changes = "".join(change(f"V{n}", [2, 1, 3][n % 4]) for n in numbers if n % 4 < 3)
    bodies = [feedback(f"V{n}", [1, 2]) for n in numbers]
    text = interchange(OPERATOR, SUPPLIER, ["".join(bodies)] if is_one_message else bodies)
    results = []
    for switch in "10":
        monkeypatch.setenv("EDIEDITOR_SHORT_CUTS", switch)
        document = checked_with(library, text, interchange(SUPPLIER, OPERATOR, [changes]))
        results.append((findings(document), [m.verdict.risky for m in document.analysis.messages]))
        of_status = [error for error in errors(document) if error[1] == "STS"]
        assert of_status == [WRONG_PERIOD, ("ahb-missing-segment", "STS")] * 20
    assert results[0] == results[1]


# Prerequisites


def truth(document, key, tag, code):
    """Of a condition at the first row of the use case that cites it for this segment."""
    message = document.analysis.messages[0]
    view, [use_case] = use_case_check.view(message), message.verdict.use_cases
    entry = next(
        entry
        for entry in use_case.rules
        if entry.first.tag == tag and any(code in field.codes for field in entry.first.fields)
    )
    group = view.transaction(view.group_of(len(message) - 2))
    return Judge(view, use_case, {}).truth(key, Site(group, entry))


def trade(kind, sender, recipient, number, head, tail=""):
    """A message that names its partners between `head` and `tail`."""
    name = "++Muster GmbH:::::Z02+Weg::1+Stadt++12345+DE" if kind == INVOICE else ""
    return recounted(
        f"UNB+UNOC:3+{sender}:500+{recipient}:500+261130:0900+REF1'\nUNH+1+{kind}'\n"
        f"BGM+{number}'\nDTM+137:202611300900?+00:303'\n{head}"
        f"NAD+MS+{sender}::293{name}'\nNAD+MR+{recipient}::293{name}'\n"
        f"{tail}UNT+0+1'\nUNZ+1+REF1'\n"
    )


INVOICE = "INVOIC:D:06A:UN:2.8e"
BEGIN = "DTM+155:202512312300?+00:303'\n"
TAX = "TAX+7+VAT+++:::19+S'\n"


@pytest.mark.parametrize(
    ("head", "tail", "key", "tag", "code", "expected"),
    [
        (BEGIN, "", "1", "DTM", "155", True),
        ("", f"LIN+1++9990001000053:Z01'\nQTY+47:1:H87'\n{BEGIN}", "1", "DTM", "155", False),
        ("", "UNS+S'\nMOA+77:1'\nMOA+113:1'\n", "34", "MOA", "113", True),
        ("", f"UNS+S'\nMOA+77:1'\n{TAX}MOA+113:1'\n", "34", "MOA", "113", False),
    ],
)
def test_a_cancellation_asks_the_same_place_of_its_invoice(
    library, head, tail, key, tag, code, expected
):
    invoice = trade(INVOICE, OPERATOR, SUPPLIER, "380+RE1+9", f"{head}RFF+Z13:31003'\n", tail)
    text = trade(INVOICE, OPERATOR, SUPPLIER, "457+ST1+9", "RFF+Z13:31004'\nRFF+OI:RE1'\n")
    assert truth(checked_with(library, text, invoice), key, tag, code) is expected
    of_partner = trade(INVOICE, SUPPLIER, OPERATOR, "380+RE1+9", f"{head}RFF+Z13:31003'\n", tail)
    assert truth(checked_with(library, text, of_partner), key, tag, code) is None


GAS = "UTILMD:D:11A:UN:G1.2"
CUSTOMER = "NAD+Z09+++Muster:::::Z01'\n"


@pytest.mark.parametrize(
    ("kind", "asked", "body", "answered", "key", "tag", "code", "expected"),
    [
        (GAS, 44001, f"{CUSTOMER}RFF+AVC:7'\n", 44002, "147", "RFF", "AVC", True),
        (GAS, 44001, CUSTOMER, 44002, "147", "RFF", "AVC", False),
        (GAS, 44020, CUSTOMER, 44021, "336", "NAD", "Z09", True),
        (GAS, 44020, "", 44021, "336", "NAD", "Z09", False),
        (GAS, 44137, "", 44138, "336", "NAD", "Z09", None),
        ("UTILMD:D:11A:UN:S2.2", 55062, "", 55064, "30", "DTM", "158", True),
        ("UTILMD:D:11A:UN:S2.2", 55063, "", 55064, "30", "DTM", "158", False),
        ("UTILMD:D:11A:UN:S2.2", 55236, "", 55237, "72", "DTM", "93", True),
        ("UTILMD:D:11A:UN:S2.2", 55001, "", 55237, "72", "DTM", "93", None),
    ],
)
def test_master_data_answers_ask_their_request(
    library, kind, asked, body, answered, key, tag, code, expected
):
    asking = interchange(SUPPLIER, OPERATOR, [f"IDE+24+V1'\nRFF+Z13:{asked}'\n{body}"], kind)
    text = interchange(OPERATOR, SUPPLIER, [f"IDE+24+A1'\nRFF+Z13:{answered}'\nRFF+TN:V1'\n"], kind)
    assert truth(checked_with(library, text, asking), key, tag, code) is expected


def quote_and_request(library, use_case, head="", asked="", offered=""):
    [version] = library.in_force("REQOTE", OCTOBER)
    kind, head = f"REQOTE:D:10A:UN:{version}", f"{head}RFF+Z13:3{use_case[1:]}'\n"
    asking = trade(kind, SUPPLIER, OPERATOR, "311+AN1", head, f"{asked}UNS+S'\n")
    [version] = library.in_force("QUOTES", OCTOBER)
    kind, head = f"QUOTES:D:10A:UN:{version}", f"RFF+AAV:AN1'\nRFF+Z13:{use_case}'\n"
    text = trade(kind, OPERATOR, SUPPLIER, "310+AG1", head, f"{offered}UNS+S'\n")
    return checked_with(library, text, asking)


def position(kind, product):
    return f"LIN+1+{kind}'\nPIA+5+{product}:Z11'\n"


def test_a_quote_asks_its_request(library):
    start = "DTM+469:202612312300?+00:303'\n"
    assert truth(quote_and_request(library, "15002", start), "29", "DTM", "469") is True
    document = quote_and_request(library, "15002")
    assert truth(document, "29", "DTM", "469") is False
    assert truth(document, "17", "RFF", "AAV") is True
    document = quote_and_request(library, "15004", asked=position("Z65", "9991000000721"))
    assert [truth(document, "54", "LIN", code) for code in ("Z64", "Z65")] == [False, True]


@pytest.mark.parametrize(
    ("product", "expected"),
    [
        ("9991000000416", [True, False]),
        ("9991000001183", [False, True]),
        ("9991999999990", [None, None]),
    ],
)
def test_a_quote_asks_in_which_chapter_the_product_of_its_request_is(library, product, expected):
    """Codeliste der Konfigurationen: the first is from 4.6.1, the second from 4.6.2."""
    document = quote_and_request(library, "15003", asked=position("Z67", product))
    assert [truth(document, key, "LIN", "Z67") for key in ("77", "78")] == expected


def test_a_quote_has_a_position_for_each_product_that_was_asked_for(library):
    one, other = position("Z19", "9991000001000"), position("Z19", "9991000001018")
    for offered, expected in ((one, False), (one + other, True)):
        document = quote_and_request(library, "15005", asked=one + other, offered=offered)
        assert truth(document, "2074", "LIN", "Z19") is expected


@pytest.mark.parametrize(("code", "expected"), [("Z60", True), ("Z57", False)])
def test_a_response_asks_its_order(library, code, expected):
    [orders], [response] = (library.in_force(kind, OCTOBER) for kind in ("ORDERS", "ORDRSP"))
    head = f"IMD++{code}'\nRFF+Z13:17123'\n"
    order = trade(f"ORDERS:D:09B:UN:{orders}", SUPPLIER, OPERATOR, "Z56+B1", head, "UNS+S'\n")
    head = "RFF+ON:B1'\nRFF+Z13:19127'\n"
    text = trade(f"ORDRSP:D:10A:UN:{response}", OPERATOR, SUPPLIER, "Z31+A1", head, "UNS+S'\n")
    assert truth(checked_with(library, text, order), "49", "BGM", "Z31") is expected


def test_each_form_has_a_word_by_which_its_use_cases_are_found():
    texts = [form.text for form in all_forms() if form.decide.__module__ == forms.__name__]
    assert texts
    assert [text for text in texts if not forms.MAY_SPEAK_OF_REQUEST.search(text)] == []
