"""AHBs in the nested Word layout and as PDF, and their comparison with the package's rules."""

import random

import pytest

from edieditor.library.library import Library
from edieditor.locations import resource
from tests.support import ahb_rows
from tests.support.random_layouts import DIRECTION, Nested, packaged, printed, wanted_rows
from tests.support.samples import findings

SAMPLES = (("INVOIC", "2.8e", ["31002", "31004"]), ("UTILMD", "S2.2", ["55001", "55003"]))


def rows(use_case):
    for segment in use_case["segments"]:
        group, tag = segment["group"], segment["tag"]
        found = [(group, "", "", "", segment["group_rule"]), (group, tag, "", "", segment["rule"])]
        for element in segment["elements"]:
            rules = {"": element["rule"]} | {c: rule for c, (_n, rule) in element["codes"].items()}
            found += [(group, tag, element["id"], code, rule) for code, rule in rules.items()]
        yield from ((*place, "".join(rule.split())) for *place, rule in found if rule)


@pytest.mark.parametrize("seed", range(24))
def test_the_nested_layout_is_read_by_position(seed):
    kind, version, identifiers = SAMPLES[seed % 2]
    given = packaged(kind, version, identifiers)
    read = ahb_rows.from_word(Nested(random.Random(seed)).document(kind, given))
    for use_case in given:
        imported = read[kind, use_case["id"]]
        assert list(rows(imported)) == wanted_rows(use_case)
        assert (imported["name"], imported["direction"]) == ("Ein langer Name", DIRECTION)


@pytest.mark.parametrize(("kind", "version", "identifiers"), SAMPLES)
def test_a_pdf_gives_the_rows_that_were_printed(qapp, kind, version, identifiers):
    given = packaged(kind, version, identifiers)
    read = ahb_rows.from_pdf(printed(kind, given))
    for use_case in given:
        imported = read[kind, use_case["id"]]
        assert list(rows(imported)) == wanted_rows(use_case)
        assert imported["conditions"]["931"] == use_case["conditions"]["931"]
    assert not any(row[1] == "BGM" for row in rows(read[kind, "90002"]))  # It has white dots.


def test_bdews_own_pdfs(corpus):
    reports = ahb_rows.from_pdf((corpus / "bdew/reference/AHB-INSRPT-1.1f.pdf").read_bytes())
    assert sorted(key for _kind, key in reports) == [
        *("23001", "23003", "23004", "23005", "23008", "23009", "23011", "23012")
    ]
    for (_kind, key), use_case in reports.items():
        assert [row[3] for row in rows(use_case) if row[3].startswith("230")] == [key]
        assert use_case["whole"] and all(use_case["expressions"].values())
    fault = reports["INSRPT", "23001"]
    assert (fault["name"], fault["direction"]) == ("Störungsmeldung", "LF/NB/MSB an MSB")
    assert fault["conditions"]["951"] == "Format: Zählpunktbezeichnung"

    values = ahb_rows.from_pdf((corpus / "bdew/reference/AHB-MSCONS-2.2a.pdf").read_bytes())
    kinds = {
        key: [r[3] for r in rows(imported) if r[2] == "1001"]
        for (_kind, key), imported in values.items()
    }
    assert list(kinds.values()) == [["7"], ["7"], ["BK"], ["Z06"], ["Z15"], ["7"]]
    # Each of its rows has another [1], so none of them may be applied.
    assert "1" not in values["MSCONS", "13001"]["conditions"]


def spoilt(use_case):
    """As if its statuses had been taken from another column."""
    for segment in use_case["segments"]:
        for element in segment["elements"] if segment["tag"] != "UNH" else ():
            element["codes"] = {f"Q{code}": listed for code, listed in element["codes"].items()}
    return use_case


def invoices(bad):
    given = packaged("INVOIC", "2.8e", Library().use_case_editions("INVOIC", "2.8e"))
    given = [spoilt(table) if at < bad else table for at, table in enumerate(given)]
    return given, Nested(random.Random(1)).document("INVOIC", given, "1.0b")


def sources():
    books = Library().use_case_editions("INVOIC", "2.8e")
    return {key: book.provenance.source for key, book in books.items() if key < "9"}


def test_a_file_that_reads_badly_never_replaces_good_rules(cli, tmp_path):
    (tmp_path / "a.docx").write_bytes(invoices(bad=8)[1])
    status, _out, err = cli("guides", "import", tmp_path / "a.docx")
    assert (status, "read badly" in err, set(sources().values())) == (2, True, {"built-in"})


def test_single_use_cases_that_read_badly_keep_the_packages_rules(cli, tmp_path):
    (tmp_path / "a.docx").write_bytes(invoices(bad=2)[1])
    status, out, _err = cli("guides", "import", tmp_path / "a.docx")
    assert (status, "stay in use: 31001, 31002" in out.decode()) == (0, True)
    assert [key for key, source in sorted(sources().items()) if source == "built-in"] == [
        "31001",
        "31002",
    ]
    assert len(sources()) == 11
    example = resource("examples", "current", "INVOIC-2.8e-Netznutzungsrechnung.edi")
    assert [f for f in findings(example.read_bytes()) if f["severity"] == "error"] == []


def test_the_download_then_tries_the_pdf(qapp, server, cli):
    good = invoices(bad=0)[0]
    server.offer("INVOIC AHB 1.0b", printed("INVOIC", good, "1.0b"), fileType="application/pdf")
    server.offer("INVOIC AHB 1.0b - informatorische Lesefassung", invoices(bad=11)[1])
    status, out, _err = cli("guides", "download", "--all")
    assert (status, b"read badly" in out, set(sources().values())) == (0, True, {"imported"})
    assert [edition.about.form for edition in Library().editions("AHB", "*", "*")] == ["pdf"]


@pytest.mark.parametrize("share", [0.02, 0.5])
def test_a_damaged_pdf_is_refused(qapp, cli, tmp_path, share):
    data = printed("INVOIC", packaged("INVOIC", "2.8e", ["31004"]))
    (tmp_path / "a.pdf").write_bytes(data[: int(len(data) * share)])
    status, _out, err = cli("guides", "import", tmp_path / "a.pdf")
    assert (status, "damaged" in err, Library().editions("*", "*", "*")) == (2, True, [])


def test_a_pdf_has_a_limit_of_pages(qapp, cli, tmp_path, monkeypatch):
    monkeypatch.setattr("edieditor.limits.PDF_PAGES", 2)
    (tmp_path / "a.pdf").write_bytes(printed("INVOIC", packaged("INVOIC", "2.8e", ["31004"])))
    assert "limit of 2 pages" in cli("guides", "import", tmp_path / "a.pdf")[2]
