"""The project's own tables against the documents and extractions that they were written from."""

import json
import re

import pypdfium2
import pytest

from edieditor.guides import location_bundles, own_lists
from edieditor.guides.code_lists import ARTICLES, PRODUCTS, properties
from edieditor.locations import resource
from edieditor.values import obis
from edieditor.values.code_tables import table

TABLES = sorted(path.stem for path in resource("code-lists").glob("*.tsv"))
DOCUMENTS = {
    "articles": "code-lists/Artikelnummern-5.5.pdf",
    "products": "code-lists/Konfigurationen-1.3b.pdf",
    "obis": "code-lists/OBIS-2.5b.pdf",
    "series": "reference/Zeitreihentypen-1.1d.pdf",
}
EXTRACTIONS = {
    "lists": "codelisten-2026.json",
    "bundles": "Lokationsbuendelstrukturen-1.0.json",
    "products": "Konfigurationen-Produkte-55001.json",
}


@pytest.fixture(scope="module")
def documents(corpus):
    def text(name):
        pages = pypdfium2.PdfDocument(corpus / "bdew" / name)
        whole = "\n".join(page.get_textpage().get_text_range() for page in pages)
        # U+FFFE stands where a word is hyphenated.
        return whole.replace("\ufffe", "").replace("\r", "")

    return {key: text(name) for key, name in DOCUMENTS.items()}


@pytest.fixture(scope="module")
def extractions(corpus):
    folder = corpus / "bdew/second-reading"
    return {key: json.loads((folder / name).read_bytes()) for key, name in EXTRACTIONS.items()}


def runs_of_nine(text):
    words = re.findall(r"[^\W\d]+|\d[\d.,-]*", text.casefold())
    return set(zip(*(words[at:] for at in range(9)), strict=False))


@pytest.mark.parametrize("name", TABLES)
def test_each_code_stands_once_with_a_short_name_in_both_languages(name):
    head, *lines = resource("code-lists", f"{name}.tsv").read_text("utf-8").splitlines()
    assert len(table(name)) == len(lines)
    assert max(line.count("\t") for line in lines) == head.count("\t")
    assert all(0 < len(row[key]) <= 85 for row in table(name).values() for key in ("de", "en"))


def test_no_run_of_nine_words_is_that_of_a_source(documents, extractions):
    texts = [*documents.values(), json.dumps(extractions, ensure_ascii=False)]
    theirs = set().union(*map(runs_of_nine, texts))
    title = "Produkte zur Bestellung einer Änderung an einer Lokation in der Sparte Strom"
    assert runs_of_nine(title) <= theirs
    for path in resource("code-lists").iterdir():
        assert runs_of_nine(path.read_text("utf-8")) & theirs == set(), path.name


def test_articles_have_the_units_and_marks_of_edition_5_6(extractions):
    articles, lists = own_lists.get(ARTICLES), extractions["lists"]
    assert set(lists["artikelnummern"]["codes"]) - set(table("article-numbers")) == {
        "9991000000044",  # An example.
        "9991000003030",  # The start of an Artikel-ID.
    }
    units = {"€/(kW*Tag)": "€/(kW·day)", "€/Tag": "€/day", "€/Auftrag": "€/order"}
    units |= {"€/Vorgang": "€/occasion", "€/Fall": "€/occasion"}
    compared = 0
    for code, theirs in lists["artikelIds"]["codes"].items():
        [row] = articles.rows_of(code)
        if theirs["einheit"]:
            assert articles.unit(code) == units.get(theirs["einheit"], theirs["einheit"]), code
        marks = [cell for title, cell in row.columns.items() if title[:6].isupper()]
        if len(theirs["flags"]) == 6:
            assert marks == theirs["flags"][:5], code
            compared += 1
    assert compared > 200


def test_the_products_are_those_of_the_last_three_editions(documents, extractions):
    printed = re.findall(r"9991\s*00000\s*\d{3}\s*\d", documents["products"])
    theirs = {re.sub(r"\s", "", code) for code in printed}
    for edition in ("konfigurationen_202604", "konfigurationen_202610"):
        theirs.update(extractions["lists"][edition]["codes"])
    theirs.update(product["code"] for product in extractions["products"])
    ours = {row.code for row in own_lists.get(PRODUCTS).rows} | set(table("product-properties"))
    assert theirs - ours == {"9991000002826"}  # Only the history of changes still has it.
    assert ours <= theirs


def test_the_products_of_a_registration_are_those_of_edition_1_4(extractions):
    ours = {
        row.code: ({code for code, _name in properties(row)}, row.columns["Wertedetails"] != "--")
        for row in own_lists.get(PRODUCTS).rows
        if "55001" in row.columns.get("Prüfidentifikator", "")
    }
    assert ours == {
        product["code"]: (
            {choice["code"] for choice in product["eigenschaften"]},
            bool(product["wertdetail"]),
        )
        for product in extractions["products"]
    }


def test_purposes_and_types_of_time_series_are_complete(documents, extractions):
    purposes = extractions["lists"]["verwendungszwecke"]["codes"]
    cut_off = {code for code, name in purposes.items() if name.endswith(",")}
    assert set(table("purposes")) == set(purposes)
    assert {c for c, row in table("purposes").items() if "further" in row["en"]} == cut_off
    printed = set(re.findall(r"^([A-Z]{2}[A-ZÜ1-3])\s+[A-ZÜ][a-z]", documents["series"], re.M))
    assert set(table("time-series-types")) == printed - {"EEG"}


def test_bundles_have_their_objects_with_level_and_direction(extractions):
    directions = {None: "", "Verbrauch": "consumption", "Erzeugung": "generation"}
    structures = extractions["bundles"]["structures"]
    for theirs in structures:
        assert {
            (o.code, o.kind, o.level, o.direction)
            for o in location_bundles.structure(theirs["code"]).objects
        } == {
            (o["code"], o["objekt"], o["ebene"], directions.get(o["richtung"], "both"))
            for o in theirs["objects"]
        }
    ours = {*table("bundle-structures"), *table("bundle-objects")}
    assert (len(structures), ours) == (15, set(extractions["lists"]["lokationsbuendel"]["codes"]))


def test_each_obis_code_of_the_list_has_a_name(documents, extractions):
    printed = re.findall(r"[17]-(?:b|\d+):\d+\.\d+\.(?:\d+|e[e12]?)\b", documents["obis"])
    codes = {*printed, *extractions["lists"]["obis"]["codes"]} - {"1-b:1.x.y", "1-b:2.x.y"}
    assert len(codes) > 170
    for code in codes:
        for blank, value in (("b", "1"), ("ee", "20"), ("e1", "42"), ("e2", "73"), ("e", "2")):
            code = code.replace(blank, value)
        assert obis.name(code), code


@pytest.mark.parametrize(
    ("code", "unit", "adds_up"),
    [
        # Codeliste der OBIS-Kennzahlen 2.5b, chapters 3.1, 3.2, 4.1, 4.3, 4.4 and 4.5
        ("1-1:1.29.0", "kWh", True),
        ("1-65:2.9.4", "kWh", True),
        ("1-1:5.29.0", "kvarh", True),
        ("1-1:1.8.0", "kWh", False),
        ("1-1:1.6.0", "kW", False),
        ("1-1:1.4.0", "kW", False),
        ("1-1:9.99.0", "K/h", False),
        ("7-20:99.33.17", "kWh", True),
        ("7-0:33.86.0", "kWh", True),
        ("7-1:3.21.0", "m³", True),
        ("7-1:99.23.15", "m³", True),
        ("7-1:99.23.0", "m³", False),
        ("7-1:99.33.2", "kWh", False),
        ("7-0:99.41.16", "°C", False),
        ("7-0:99.42.16", "bar", False),
        ("7-0:54.0.22", "kWh/m³", False),
        ("7-0:70.67.20", "mol %", False),
        ("1-1:99.1.0", "", False),
        ("1-b:1.29.e", "", False),
        ("", "", False),
    ],
)
def test_only_amounts_add_up(code, unit, adds_up):
    assert (obis.unit(code), obis.adds_up(code)) == (unit, adds_up)
