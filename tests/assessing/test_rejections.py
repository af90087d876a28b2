"""Our check of a business rejection, the proposed reply, and the fix of a lead time."""

import json
from datetime import date, timedelta

import pytest

from edieditor import limits
from edieditor.assessing import nearby
from edieditor.clearing.work_list import index
from edieditor.library.library import Library
from edieditor.steps import completed
from tests.support import billing, supply
from tests.support.billing import BASE_PRICE, ENERGY_PRICE, Invoice, Line

SENT = "2026-03-09 10:00"
DEAR = Invoice(lines=(Line(BASE_PRICE, 1, "H87"), Line(ENERGY_PRICE, 1000, price="0.084")))
LATE = supply.request("55001", SENT, "2026-03-10")
IN_TIME = supply.request("55001", SENT, "2026-04-01")
PRICES = {"prices.edi": billing.price_list()}


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "in"


@pytest.fixture
def explain(cli, folder):
    def run(original, rejection, others=None, *options):
        billing.write(folder, {"sent.edi": original, "no.edi": rejection, **(others or {})})
        status, out, _err = cli("explain", folder / "no.edi", folder / "sent.edi", *options)
        assert status == 1
        return json.loads(out)["errors"][0] if "--json" in options else out.decode()

    return run


def test_a_wrong_price_is_shown_beside_that_of_the_price_list(explain, folder):
    error = explain(DEAR.text(), DEAR.rejection("A35", 2), PRICES, "--json")
    billed, agreed = error["check"]["values"][:2]
    assert (error["our_check"], error["check"]["step"]) == ("agree", "350")
    assert (billed["text"], billed["path"]) == ("0.084 €/kWh", None)
    assert (agreed["text"], agreed["path"]) == ("0.081 €/kWh", str(folder / "prices.edi"))
    assert PRICES["prices.edi"].splitlines()[agreed["segment"]] == "PRI+CAL:0.081'"
    assert "1" in error["check"]["open_before"]
    assert not index.path_for(folder).exists()


def test_the_text_has_the_verdict_and_both_values(explain):
    text = explain(DEAR.text(), DEAR.rejection("A35", 2), PRICES)
    assert "  Our check: the partner is right.\n" in text
    assert text.index("0.084 €/kWh") < text.index("0.081 €/kWh") < text.index("prices.edi")


def _no(code, use_case="55003"):
    return supply.answer(use_case, "2026-03-09 12:00", code)


@pytest.mark.parametrize(
    ("original", "rejection", "others", "stance", "words"),
    [
        (
            DEAR.text(),
            DEAR.rejection("A35", 1),
            PRICES,
            "disagree",
            "objects with A35 (Position 2)",
        ),
        (DEAR.text(), DEAR.rejection("A35", 2), {}, "cannot-tell", "price list"),
        (DEAR.text(), DEAR.rejection("A35", 9), PRICES, "cannot-tell", "no step that gives A35"),
        (DEAR.text(), DEAR.rejection("A01"), PRICES, "cannot-tell", "own data"),
        (DEAR.text(), DEAR.rejection("A70"), PRICES, "cannot-tell", "objects with A35"),
        (Invoice().text(), Invoice().rejection("A70"), PRICES, "disagree", ""),
        (LATE, _no("A07:E_0622"), {}, "agree", ""),
        (IN_TIME, _no("A07:E_0622"), {}, "disagree", ""),
        (IN_TIME, _no("A06:E_0622"), {}, "cannot-tell", "No registration"),
        (IN_TIME, _no("A50:E_0623"), {}, "cannot-tell", "No request to a previous supplier"),
        (IN_TIME, _no("AXY:E_0622"), {}, "cannot-tell", "no step that gives AXY"),
        (LATE, _no("A05:E_0622"), {}, "cannot-tell", "objects with A07"),
        (
            *(supply.request("55077", SENT, "2026-03-20", "E03+ZW0"), _no("A27:E_0622", "55080")),
            *({}, "cannot-tell", "if this open step leads here"),
        ),
        (
            *(supply.request("44001", SENT, "2026-03-10", "E03"), _no("E17:G_0011", "44003")),
            *({}, "cannot-tell", "no rules"),
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_each_code_gets_a_verdict(explain, original, rejection, others, stance, words):
    error = explain(original, rejection, others, "--json")
    assert (error["our_check"], words in error["check"]["text"]) == (stance, True)


def test_named_files_take_the_place_of_the_folder(explain, tmp_path):
    cheap = {"prices.edi": billing.price_list({ENERGY_PRICE: "0.084"})}
    options = "--json", "--with", billing.write(tmp_path / "lists", cheap)
    assert (
        explain(DEAR.text(), DEAR.rejection("A35", 2), PRICES, *options)["our_check"] == "disagree"
    )


def test_a_folder_that_is_too_large_is_not_read_unasked(cli, folder, monkeypatch):
    monkeypatch.setattr(limits, "FILES_UNASKED", 2)
    billing.write(folder, {"sent.edi": DEAR.text(), "no.edi": DEAR.rejection("A35", 2), **PRICES})
    _status, out, err = cli("explain", folder / "no.edi", folder / "sent.edi")
    assert ("cannot tell" in out.decode(), "too many files" in err) == (True, True)


def test_a_deleted_index_is_not_brought_back(folder):
    billing.write(folder, PRICES | {"sent.edi": DEAR.text()})
    files = completed(nearby.finding([folder], [folder], [])).read(Library())
    assert (len(files.archive.numbered("PB-70")), index.path_for(folder).exists()) == (1, False)


@pytest.fixture
def run_on(cli, folder):
    def run(command, text, *options, others=None):
        billing.write(folder, {"a.edi": text, **(others or {})})
        status, out, err = cli(command, folder / "a.edi", *options, "-o", "-")
        return status, out.decode("latin-1"), err

    return run


def reasons(text):
    segments = text.replace("\n", "").split("'")
    return [segment for segment in segments if segment.startswith(("DLI", "AJT", "STS+E01"))]


def test_the_reply_has_each_code_under_its_position(run_on):
    lines = Line(BASE_PRICE, 1, "H87", "0.3"), Line(ENERGY_PRICE, 1000, price="0.084", amount="1")
    status, out, err = run_on("reply", Invoice(lines=lines).text(), "--propose", others=PRICES)
    assert reasons(out) == [
        *("DLI+1+1", "AJT+A35+E_0406"),
        *("DLI+1+2", "AJT+A23+E_0406", "AJT+A35+E_0406"),
    ]
    assert (status, "0.081 EUR/kWh" in out, "E_0406:1 " in err) == (0, True, True)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (LATE, ["--propose"], "A07:E_0622"),
        (LATE, ["--propose", "--answer", "A05"], "A05:E_0622"),
        (IN_TIME, ["--propose"], "A51:E_0623"),
        (IN_TIME, ["--step", "60=no"], "A05:E_0622"),
        (IN_TIME, ["--step", "E_0623:60=yes", "--text", "Doppelt"], "A99:E_0623"),
        (supply.request("55016", SENT, "2026-04-01"), ["--propose"], "A09:E_0614"),
    ],
    ids=lambda value: "" if len(value) > 40 else None,
)
def test_the_reply_follows_the_files_and_the_answers(run_on, text, options, expected):
    assert reasons(run_on("reply", text, *options)[1]) == [f"STS+E01++{expected}"]


def test_unasked_the_reply_confirms_as_before_and_names_the_objection(run_on):
    _status, out, err = run_on("reply", LATE)
    assert ("RFF+Z13:55002" in out, "A07" in err, "--propose" in err) == (True, True, True)


def test_an_answer_cannot_overrule_the_files(run_on):
    _status, out, err = run_on("reply", LATE, "--step", "15=yes")
    assert (reasons(out), "has no effect" in err) == (["STS+E01++A07:E_0622"], True)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (IN_TIME, ["--step", "sixty"], "is no answer to a step"),
        (supply.request("44001", SENT, "2026-04-01", "E03"), ["--propose"], "no rules"),
    ],
    ids=("step", "gas"),
)
def test_what_cannot_be_proposed_is_refused(run_on, text, options, words):
    status, out, err = run_on("reply", text, *options)
    assert (status, out, words in err) == (2, "", True)


def test_fix_moves_a_start_only_on_request(run_on):
    assert run_on("fix", LATE)[1] == LATE
    _status, out, err = run_on("fix", LATE, "--lead-times")
    assert out == LATE.replace("DTM+92:202603092300", "DTM+92:202603102300")
    assert "Set the start to 2026-03-11" in err


def test_fix_counts_from_today_for_a_copy_that_is_still_to_be_sent(run_on):
    out = run_on("fix", IN_TIME, "--from-today")[1]
    evening_before = date.fromisoformat(out.partition("DTM+92:")[2][:8])
    assert date.today() <= evening_before < date.today() + timedelta(10)


def test_fix_leaves_a_day_that_may_be_right(run_on):
    plant = supply.request("55601", SENT, "2026-03-20", "E02+ZW0")
    _status, out, err = run_on("fix", plant, "--lead-times")
    assert (out, "Not fixed" in err, "2026-04-09" in err) == (plant, True, True)
