"""What a message means, as `summary` and the reports say it."""

import json
import re
from decimal import Decimal

import pypdfium2
import pytest

from edieditor.crafting import new
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.values import obis
from tests.support import market, profiles
from tests.support.answers import UCI, UCM, aperak, contrl, error
from tests.support.samples import EXAMPLES, recounted

CURRENT = {
    p.stem.rpartition("-")[2]: p.read_text("latin-1")
    for p in resource("examples/current").iterdir()
}
INVOICE, REGISTRATION, REFUSAL = (
    CURRENT[n] for n in ("Netznutzungsrechnung", "Anmeldung", "Ablehnung")
)


def answer(kind, *segments):
    """From the recipient of the examples' registration, to its sender."""
    head = "UNB+UNOC:3+9900000000011:500+9900000000003:500+261218:0800+R2", f"UNH+1+{kind}"
    return recounted("".join(f"{s}'\n" for s in (*head, *segments, "UNT+0+1", "UNZ+1+R2")))


@pytest.fixture
def summary(cli, tmp_path):
    def run(text):
        (tmp_path / "a").write_text(text, "latin-1")
        status, out, _err = cli("summary", tmp_path / "a", "--json")
        assert status == 0
        return json.loads(out)["files"][0]["transactions"]

    return run


def test_a_registration_and_its_rejection(summary):
    [asked], [refused] = summary(REGISTRATION), summary(REFUSAL)
    keys = "id", "use_case", "process", "outcome", "locations", "amount"
    assert [asked[k] for k in keys] == [
        "V-4711",
        "55001",
        "Anmeldung verb. MaLo",
        None,
        ["51238696781"],
        None,
    ]
    for said in (
        "9900000000003 (LF) → 9900000000011 (NB)",
        "Muster, Erika",
        "Beginn zum: 01.01.2027",
    ):
        assert said in asked["text"]
    assert (refused["outcome"], refused["codes"]) == (
        "rejected",
        [{"code": "A07", "list": "E_0622"}],
    )
    assert "Required notice" in refused["text"] and "Answer to: UTILMD V-4711" in refused["text"]


def test_an_invoice_in_german(summary, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "de")
    [invoice] = summary(INVOICE)
    assert invoice["amount"] == "406.74"
    for said in ("Menge 3.200 kWh · Preis 0,084 €", "Steuer 64,94 €", "Fälliger Betrag: 406,74 €"):
        assert said in invoice["text"]


def test_each_invoice_of_a_remittance_is_a_transaction(summary):
    documents = [(f"DOC+380+R{n}", f"MOA+9:{n}0.5", "MOA+12:0", "AJT+A01+E_0503") for n in (1, 2)]
    found = summary(
        answer(
            "REMADV:D:05A:UN:2.9e", "BGM+239+B", *documents[0], *documents[1], "UNS+S", "MOA+12:0"
        )
    )
    assert [(t["id"], t["amount"], t["outcome"]) for t in found] == [
        ("R1", "10.5", "rejected"),
        ("R2", "20.5", "rejected"),
    ]


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        (contrl(UCI + "7"), "accepted"),
        (contrl(UCI + "4", UCM, "UCS+4+13"), "rejected"),
        (aperak(kind="312"), "accepted"),
        (aperak(*error("Z29")), "rejected"),
        (answer("REMADV:D:05A:UN:2.9e", "BGM+481+B", "DOC+380+R"), "accepted"),
        (answer("COMDIS:D:17A:UN:1.0g", "BGM+456+B", "DOC+380+R"), "rejected"),
        (answer("IFTSTA:D:18A:UN:2.1", "CNI+1", "STS+Z25+Z31+A01:E_0456"), "rejected"),
        (answer("IFTSTA:D:18A:UN:2.1", "CNI+1", "STS+Z25+Z30"), "accepted"),
        (answer("IFTSTA:D:18A:UN:2.1", "CNI+1", "STS+Z10+Z14"), None),
        (answer("INSRPT:D:10A:UN:1.1a", "DOC+22+1", "RFF+Z13:23003"), "rejected"),
        (answer("UTILMD:D:11A:UN:9.9", "IDE+24+1", "STS+E01++A07:E_0622"), "rejected"),
        (answer("UTILMD:D:11A:UN:S2.2", "IDE+24+1", "STS+E01++A07:E_9999"), None),
        # Another supplier's refusal is only passed on.
        (answer("UTILMD:D:11A:UN:S2.2", "IDE+24+1", "STS+Z35++A07:E_0622"), None),
    ],
)
def test_outcomes(summary, text, outcome):
    assert [transaction["outcome"] for transaction in summary(text)] == [outcome]


def test_a_load_profile(summary):
    text = market.with_substitute_values(market.load_profile(), every=4)
    amounts = [Decimal(value) for value in re.findall(r"QTY\+\d+:([\d.]+)", text)]
    said = summary(text)[0]["text"]
    assert "1-1:1.29.0 Active energy import, load profile\n  Period: 24.10.2026\n" in said
    assert f"Sum: {sum(amounts):,} kWh\n  Maximum: {max(amounts)} kWh" in said
    assert "Substitute values: 24 of 96 (25.0 %)" in said


def test_obis_codes_of_any_channel_are_named_and_readings_have_no_sum():
    assert obis.name("1-7:2.8.3") == "Active energy export, meter reading, rate 3"
    assert (obis.name("7-1:54.0.20"), obis.name("1-1:99.1.0")) == ("Gas, calorific value", "")
    assert [obis.adds_up(code) for code in ("1-1:1.29.0", "1-1:1.8.0", "1-1:1.6.0")] == [
        True,
        False,
        False,
    ]


def test_many_transactions_have_totals(cli, tmp_path):
    (tmp_path / "a").write_text(text := market.invoices(12), "latin-1")
    total = sum(map(Decimal, re.findall(r"MOA\+9:([\d.]+)", text)))
    assert f"12 transactions · Amount: {total:,} €" in cli("summary", tmp_path / "a")[1].decode()
    report = cli("export", tmp_path / "a", "--as", "html", "-o", "-")[1].decode()
    assert report.index("12 transactions") < report.index("Check of a")


def test_each_type_has_an_overview_with_a_guide_and_with_an_outline(summary):
    library = Library()
    texts = [EXAMPLES["REQDOC-2.1-Zaehlerstand"]]
    for kind in sorted({pair.type for pair in library.pairs}):
        version = library.in_force(kind)[-1]
        text = new.make(library, new.Request(library.guide(kind, version))).source.text()
        texts += [text, text.replace(f":{version}'", ":0.1'")]
    found = [summary(text)[0] for text in texts]
    assert len(found) == 35 and all(
        transaction["process"] and transaction["sender"] for transaction in found
    )
    assert [transaction["locations"] for transaction in found[1::2]] == [
        transaction["locations"] for transaction in found[2::2]
    ]


def test_the_shared_messages_are_named(cli, corpus):
    library = Library()
    in_use = {identifier for _kind, _version, identifier in market.todays_use_cases(library)}
    found = [
        t
        for f in json.loads(cli("summary", corpus / "messages", "--json")[1])["files"]
        for t in f["transactions"]
    ]
    named = [t for t in found if t["use_case"] in in_use]
    for transaction in named:
        names = {
            library.use_case_name(transaction["type"], v, transaction["use_case"])
            for v in library.versions(transaction["type"])
        }
        assert transaction["process"] in names - {""}
    assert [t for t in found if len(t["process"]) < 5 or t["process"] == t["type"]] == []
    print(f"{len(named)} of {len(found)} transactions have a Prüfidentifikator that is in use")
    assert len(named) > 350


def test_an_invoice_prints_and_markup_stays_text(cli, tmp_path, qapp):
    (tmp_path / "a").write_text(INVOICE.replace("Musterweg", "<img src=x>"), "latin-1")
    assert b"<img" not in cli("export", tmp_path / "a", "--as", "html", "-o", "-")[1]
    pdf = pypdfium2.PdfDocument(cli("export", tmp_path / "a", "--as", "pdf", "-o", "-")[1])
    text = " ".join(pdf[0].get_textpage().get_text_range().split())
    assert text.startswith("NN-Rechnung") and "268.80 €" in text and "<img src=x>" in text


def test_a_file_that_is_no_edifact_is_named(cli, tmp_path):
    (tmp_path / "a").write_text(profiles.months(1))
    (tmp_path / "b").write_text("Hello")
    assert cli("summary", tmp_path)[0] == 0
    status, out, err = cli("summary", tmp_path / "a", tmp_path / "b")
    assert (status, b"Lastgang" in out, "no EDIFACT" in err) == (2, True, True)
