"""Code lists: importing them, their names in a message, and the conditions that cite them."""

import io
import json
import re
from datetime import date

import openpyxl
import pytest

from edieditor.crafting import new
from edieditor.document.document import Document
from edieditor.document.views import form, node_labels
from edieditor.guides import code_lists
from edieditor.guides.store import Store
from edieditor.importers.importing import import_document
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.settings import Settings
from tests.support.documents import document_xml, docx, paragraph, row, table
from tests.support.samples import changed, findings, index_of, opened

REGISTRATION = resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi").read_text("latin-1")
BALANCING_GROUP, UNKNOWN = "9991000002082", "9991000009997"


def heading(level, text):
    style = f'<w:pPr><w:pStyle w:val="berschrift{level}"/></w:pPr>'
    return f"<w:p>{style}<w:r><w:t>{text}</w:t></w:r></w:p>"


def products(published="01.04.2026", use_cases="55001, 55077"):
    """Its chapter has another number than the AHB cites."""
    head = row(
        "Produkt-Code",
        "Bezeichnung",
        "Code der Produkteigenschaft",
        "Bestellbar über (Prüfidentifikator)",
    )
    rows = [
        row("9991 00000 208 2", "Eigener <b>Bilanzkreis", "--", use_cases),
        row("9991 00000 200 8", "Messtechnik", "9991 00000 210 7 iMS", "55001"),
        head,
        row("", "", "9991 00000 211 5 kME", ""),
    ]
    return docx(
        document_xml(
            *map(
                paragraph,
                (
                    "Codeliste der Konfigurationen",
                    "Version: 9.9",
                    f"Publikationsdatum: {published}",
                ),
            ),
            heading(1, "Produkte zur Anmeldung einer Zuordnung des LFN (UTILMD)"),
            table([head, *rows]),
            heading(1, "Änderungshistorie"),
            table([head, row("9991 00000 999 7", "Gestrichen", "--", "55001")]),
        )
    )


@pytest.fixture
def imports(cli, tmp_path):
    def run(data):
        (tmp_path / "list.docx").write_bytes(data)
        return cli("guides", "import", tmp_path / "list.docx")

    return run


def objections(text):
    return [
        (f["severity"], f["tag"], f["value"]) for f in findings(text) if f["severity"] != "info"
    ]


def test_a_product_gets_its_name_and_the_dropdown_of_its_use_case(imports):
    assert imports(products())[0] == 0
    document = opened(REGISTRATION)
    index = index_of(document, f"PIA+5+{BALANCING_GROUP}")
    assert "Eigener <b>Bilanzkreis" in node_labels.of_segment(document.analysis.subject(index))
    offered = {
        state.place: list(state.codes)
        for at in (index, index_of(document, "CAV+ZH9"))
        for state in form.field_states(document.analysis, at)[0]
    }
    assert offered[2, 1] == [BALANCING_GROUP, "9991000002008"]
    assert offered[1, 4] == ["9991000002107", "9991000002115"]


@pytest.mark.parametrize(
    ("published", "severity"), [("01.04.2026", "error"), ("01.10.2024", "warning")]
)
def test_a_list_of_another_date_gives_warnings_only(imports, published, severity):
    unknown = changed(REGISTRATION, "PIA+5+9991000002008", f"PIA+5+{UNKNOWN}")
    foreign = changed(REGISTRATION, "9991000002115", BALANCING_GROUP)
    assert [found[0] for text in (unknown, foreign) for found in objections(text)] == 2 * [
        "warning"
    ]
    imports(products(published))
    assert objections(REGISTRATION) == []
    assert objections(unknown) == [(severity, "PIA", UNKNOWN)]
    assert objections(foreign) == [(severity, "CAV", BALANCING_GROUP)]


def test_the_edition_of_the_messages_day_is_taken(imports):
    imports(products("01.04.2026"))
    imports(products("01.10.2026", use_cases="55077"))
    assert objections(REGISTRATION) == []
    later = opened(REGISTRATION)
    later.choose_day(date(2027, 4, 1))
    assert ("error", "PIA", BALANCING_GROUP) in objections(later)


def test_the_newest_edition_does_not_lapse(imports):
    imports(products("01.04.2026"))
    later = opened(changed(REGISTRATION, "PIA+5+9991000002008", f"PIA+5+{UNKNOWN}"))
    later.choose_day(date(2027, 4, 1))
    assert ("error", "PIA", UNKNOWN) in objections(later)


def test_an_imported_name_wins_and_a_code_that_it_lacks_keeps_ours(imports):
    imports(products())
    lists = Library().code_lists.on(None)
    assert lists.listed("9991000002008")[::2] == ("Messtechnik", "")
    assert lists.listed("9991000002032").name == "Concession fee"


def test_new_messages_take_their_products_from_the_list(imports):
    imports(products())
    library = Library()
    assert (
        objections(new.make(library, new.Request(library.guide("UTILMD", "S2.2"), "55001"))) == []
    )


def workbook(*sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for cells in rows:
            sheet.append(cells)
    book.save(stream)
    return stream.getvalue()


def test_the_overview_gives_names_roles_and_reactions(imports):
    cover = [["Anwendungsübersicht der Prüfidentifikatoren"], ["Version:", "9.9"]]
    head = ["Nr.", "Beschreibung", "Prüfidentifikator", "Reaktion auf Prüfidentifikator"]
    rows = [
        [*head, "Kommunikation von", "Kommunikation an"],
        [10000, "Ganz neu", 55999, "55001", "NB (entspricht NBA)", "LF"],
    ]
    assert imports(workbook(cover, rows))[0] == 0
    lists = Library().code_lists.on(None)
    assert (lists.reactions("55001"), lists.direction("55999")) == (
        ["55999"],
        "NB (entspricht NBA) an LF",
    )
    assert (
        opened(changed(REGISTRATION, "55001", "55999")).analysis.messages[0].use_case()[1]
        == "Ganz neu"
    )


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (workbook([["Kunden"]]), "none of BDEW's code lists"),
        (workbook([["Kunden"]]).replace(b"PK\1\2", b"PK\0\0"), "damaged"),
        (docx(document_xml(paragraph("Codeliste der Konfigurationen"))), "no table with codes"),
    ],
    ids=["foreign", "damaged", "empty"],
)
def test_a_refusal_leaves_the_library(imports, data, said):
    status, _out, err = imports(data)
    assert (status, said in err, Library().other_documents()) == (2, True, [])


def test_a_damaged_stored_list_is_set_aside(imports):
    imports(products())
    [edition] = Library().other_documents()
    (edition.folder / code_lists.FILE).write_text("[]")
    library = Library()
    assert objections(Document.from_bytes(REGISTRATION.encode("latin-1"), library)) == []
    assert "damaged" in library.problems()[0]


def test_lists_are_downloaded_listed_and_removed(server, cli):
    server.offer("Codeliste der Konfigurationen 9.9 - informatorische Lesefassung", products())
    assert cli("guides", "download", "KONFIG")[0] == 0
    [listed] = json.loads(cli("guides", "list", "--json")[1])["documents"]
    assert (listed["kind"], listed["type"], listed["version"]) == ("LIST", "KONFIG", "9.9")
    assert (cli("guides", "remove", "KONFIG", "9.9")[0], Library().other_documents()) == (0, [])


@pytest.fixture(scope="module")
def real(corpus, tmp_path_factory):
    store = Store(tmp_path_factory.mktemp("lists"))
    for path in sorted((corpus / "bdew/code-lists").iterdir()):
        import_document(path.read_bytes(), path.name, store, lambda _share: None)
    return Settings(shared_guides=str(store.root))


def test_bdews_own_lists(real):
    lists = Library(real).code_lists
    pdf, word = (lists.on(day).get(code_lists.ARTICLES) for day in (None, date(2023, 5, 1)))
    for articles in (pdf, word):
        assert articles.name("9990001000269") == "Wirkarbeit"
        assert "31002" in articles.rows_of("9990001000053")[0].cells("Prüfidentifikator")[0]
        assert articles.rows_of("1-08-2-05315000-01-2") and not articles.rows_of("1-08-2-0531-01-2")
        assert articles.rows_of("1-01-8-001")[0].cells("UTILMD Codeverwendung") == ["--"]
    today = lists.on(None)
    [box] = today.get(code_lists.PRODUCTS).rows_of("9991000002363")
    assert (box.chapter, box.name, box.cells("NB"), box.cells("LF")) == (
        "7.1",
        "Einbau einer Steuerbox",
        ["X"],
        ["--"],
    )
    assert today.name(code_lists.PRODUCTS, "9991000002892") == "Wallbox"
    assert today.name(code_lists.OBIS, "1-1:1.29.0") == "Wirkarbeit, Lastgang, Bezug (+)"
    assert today.direction("44020") == "LF an NB"


def test_bdews_lists_object_to_the_same_as_the_own_tables(real, corpus):
    libraries = (Library(), Library(real))
    for name in ("UTILMD-S2.1", "UTILMD-G1.1", "ORDERS-1.4b"):
        for path in (corpus / "messages").glob(f"{name}/*"):
            if re.search(rb":Z(?:09|1[012])'", path.read_bytes()):
                bare, listed = (Document.open(path, library) for library in libraries)
                # Only the severity may differ.
                assert [f[1:] for f in objections(listed)] == [f[1:] for f in objections(bare)]


def test_the_own_tables_have_the_marks_of_bdews_documents(real):
    lists, compared = Library(real).code_lists.on(None), 0
    for kind in (code_lists.ARTICLES, code_lists.PRODUCTS):
        for theirs in lists.imported(kind).rows:
            [ours] = [row for row in lists.shipped(kind).rows if row.code == theirs.code]
            assert theirs.chapter.startswith(ours.chapter) or ours.chapter == "3.4.2", ours
            for title in ours.columns.keys() - {"Bezeichnung", "Einheit"}:
                cells = [theirs.columns.get(title), *theirs.cells(title), "--"]
                cell = next(cell for cell in cells if cell is not None)
                assert marks(ours.columns[title]) - NEWER == marks(cell), (ours, title)
                compared += 1
    assert compared > 1500


NEWER = {"9991000003212", "9991000003220"}
"""Properties that Konfigurationen 1.3b does not have yet."""


def marks(cell):
    """The codes in a cell, or else its first word."""
    cell = code_lists.LONG_CODE.sub(lambda code: code[0].replace(" ", ""), cell)
    return set(re.findall(r"\b\d{13}\b|\b\d{5}\b|\[9\d\d\]", cell) or re.findall(r"\w+", cell)[:1])
