"""The guides that come with makotest, with nothing imported."""

import json
import re
from datetime import date
from itertools import islice

import pytest

from edieditor.crafting import new
from edieditor.crafting.replies import offers
from edieditor.document.document import Document
from edieditor.document.views import node_labels
from edieditor.guides import schema
from edieditor.guides.use_cases import file_name
from edieditor.importers.ahb import expressions
from edieditor.importers.importing import import_document
from edieditor.importers.mako import location
from edieditor.importers.mako.texts import Vocabulary, split_remark
from edieditor.library import packaged
from edieditor.library.library import Library
from edieditor.locations import resource
from tests.support import ahbicht_parser
from tests.support.comparing_guides import mig_differences
from tests.support.documents import docx, mig_xml
from tests.support.samples import all_nodes, changed, findings, index_of, opened, rules

CURRENT = {
    path.stem: path.read_bytes().decode("latin-1")
    for path in sorted(resource("examples", "current").glob("*.edi"))
}
REGISTRATION = CURRENT["UTILMD-S2.2-Anmeldung"]
INVOICE = CURRENT["INVOIC-2.8e-Netznutzungsrechnung"]
DECEMBER = date(2026, 12, 15)


def todays_use_cases():
    library = Library()
    for kind in sorted({pair.type for pair in library.pairs}):
        for version in library.in_force(kind, DECEMBER):
            guide = library.guide(kind, version)
            yield from ((guide, key) for key in library.use_case_editions(kind, version, DECEMBER))


def applied(document):
    return [(p.kind, p.version, p.source) for p in document.analysis.messages[0].provenances]


@pytest.mark.parametrize("name", CURRENT)
def test_the_current_examples_pass_their_ahb(name):
    document = opened(CURRENT[name])
    assert (document.analysis.messages[0].checked, findings(document)) == ("ahb", [])


def test_all_types_and_use_cases_are_there_and_fit_their_guides():
    library, cases = Library(), list(todays_use_cases())
    assert (len({guide.type for guide, _key in cases}), len(cases)) == (17, 486)
    assert [key for g, key in cases if not library.use_case(g, key, DECEMBER).is_complete] == []


def test_every_shared_message_of_such_a_version_is_checked_against_its_ahb(corpus):
    library, count = Library(), 0
    for kind, version in {(pair.type, pair.version) for pair in library.pairs}:
        for path in (corpus / "messages" / f"{kind}-{version}").glob("*"):
            analysis = Document.open(path, library).analysis
            [message] = analysis.messages
            entries = [analysis.entry(message.start + at) for at in range(len(message))]
            assert message.checked == "ahb", path
            assert all(entry.nr and entry.level is not None for entry in entries), path
            count += 1
    assert count == 138


def test_the_migs_agree_with_bdews_own_documents(corpus):
    library, found = Library(), []
    for name in ("MSCONS-2.4c.pdf", "APERAK-2.1i.pdf", "UTILTS-1.1e.xml", "ORDCHG-1.1.docx"):
        ours = library.guide(*name.rpartition(".")[0].split("-"))
        data = (corpus / "bdew/mig" / name).read_bytes()
        [edition] = import_document(data, name, library.user_store, lambda _share: None)
        found += mig_differences(ours, schema.load(edition.folder / "guide.json"))
    assert found == []


def test_expressions_are_parsed_as_ahbicht_parses_them():
    library, texts = (
        Library(),
        {"Muss [1", "Muss Muss", "X ([1] ∧) [2]", "", "[1]", "M [1] X [2] O [3]"},
    )
    for guide, key in todays_use_cases():
        ahb = library.use_case_editions(guide.type, guide.version, DECEMBER)[key]
        texts.update(ahb.read(file_name(key))["expressions"])
    assert len(texts) > 1300
    assert [text for text in texts if expressions.parsed(text) != ahbicht_parser.parsed(text)] == []


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Abholung Dient dem Transport der Ware.", "Abholung"),
        ("Störung Gas: Das Gerät stand still.", "Störung"),
        ("Umzug (privat) Kunde verlässt die Wohnung", "Umzug (privat)"),
        ("Anfrage / Der Rest (Die Ausnahme)", "Anfrage / Der Rest (Die Ausnahme)"),
        ("Daten, die der Kunde bezieht ab Januar", "Daten, die der Kunde bezieht ab Januar"),
    ],
)
def test_a_name_is_cut_from_its_remark(text, name):
    assert split_remark(text)[0] == name


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("ein tagesparameterabhän gig e Profil", "ein tagesparameterabhängige Profil"),
        ("AJT+A02+E_05 48 oder E_001 4", "AJT+A02+E_0548 oder E_0014"),
        ("CAV+MIW/MU W vorhanden", "CAV+MIW/MUW vorhanden"),
        (
            "PIA+5+999100000072 1:Z12 und OBIS- Kennzahl",
            "PIA+5+9991000000721:Z12 und OBIS-Kennzahl",
        ),
        (
            "Über- schreitung bei Markt- oder Messlokation",
            "Überschreitung bei Markt- oder Messlokation",
        ),
        ("Wenn der Gerichtsvollzieher hat", "Wenn der Gerichtsvollzieher hat"),
    ],
)
def test_broken_words_are_mended(broken, whole):
    assert Vocabulary(["tagesparameterabhängig MUW"], [], 15).mended(broken) == whole


def test_no_code_of_a_registration_stands_without_its_meaning():
    analysis = opened(REGISTRATION).analysis
    for index in range(3, len(analysis.source) - 2):
        subject = analysis.subject(index)
        for field in subject.spec.fields:
            value = subject.segment.value(*field.place)
            if value and (field.codes or value.startswith("999")):
                assert 0 < len(node_labels.meaning_of(subject, field)) < 70, value


def test_the_gas_case_groups_that_the_extraction_lost_are_back():
    fields = (field for spec in Library().guide("UTILMD", "G1.2").segments for field in spec.fields)
    assert any("GABi-SLPsyn" in field.codes and not field.doubtful for field in fields)


# The right rules for the day


@pytest.mark.parametrize(
    ("stamp", "ahb"),
    [("202609302159", "1.0a"), ("202609302200", "1.0b"), ("202001010000", "1.0a")],
)
def test_the_ahb_follows_the_german_date_of_the_message(stamp, ahb):
    document = opened(changed(INVOICE, "137:202611161000", f"137:{stamp}"))
    assert applied(document) == [("MIG", "2.8e", "built-in"), ("AHB", ahb, "built-in")]


def test_the_ahb_follows_an_edit_of_the_date_and_a_chosen_day():
    document = opened(INVOICE)
    document.set_value(index_of(document, "DTM+137"), 1, 2, "202605011000+00")
    assert applied(document)[1][1] == "1.0a"
    document.choose_day(DECEMBER)
    assert applied(document)[1][1] == "1.0b"


def test_check_names_its_documents_and_takes_a_day(cli):
    path = resource("examples", "current", "INVOIC-2.8e-Netznutzungsrechnung.edi")
    assert b"AHB 1.0b of 01.04.2026 (built in, from makotest 0.23.0)" in cli("check", path)[1]
    assert b"AHB 1.0a of" in cli("check", path, "--day", "01.05.2026")[1]
    assert cli("check", path, "--day", "soon")[0] == 2


@pytest.mark.parametrize(
    ("version", "stamp", "due"),
    [
        ("S2.1", "202612170900", "S2.2"),
        ("S2.2", "202605170900", "S2.1"),
        ("S2.0", "202612170900", "S2.2"),
        ("G1.1", "202612170900", "G1.2"),
        ("5.2e", "202612170900", "G1.2 / S2.2"),
        ("S2.1", "202507010900", None),
        ("S2.3", "202705010900", None),
    ],
)
def test_a_version_that_is_surely_not_in_force_gets_a_warning(version, stamp, due):
    text = changed(REGISTRATION, "S2.2", version, "202612170900", stamp)
    said = [f["message"] for f in findings(text) if f["rule"] == "version-not-in-force"]
    assert [message.rpartition("version ")[2] for message in said] == ([f"{due}."] if due else [])


@pytest.mark.parametrize(
    ("edition", "source"), [("2026-08-06", "imported"), ("2026-08-05", "built-in")]
)
def test_an_imported_mig_wins_unless_it_is_older(edition, source):
    day = ".".join(reversed(edition.split("-")))
    small = mig_xml(Library().guide("REQOTE", "1.0"), "S2.2", day).replace("REQOTE", "UTILMD")
    import_document(docx(small), "a.docx", Library().user_store, lambda _share: None)
    assert Library().guide("UTILMD", "S2.2").provenance.source == source


def test_an_imported_ahb_wins_on_the_days_of_its_own_version(corpus):
    library, path = Library(), corpus / "bdew/ahb/UTILTS-1.0.xml"
    [edition] = import_document(
        path.read_bytes(), path.name, library.user_store, lambda _share: None
    )

    def sources():
        days = (date(2026, 5, 1), DECEMBER)
        return [
            Library().use_case_editions("UTILTS", "1.1e", d)["25001"].provenance.source
            for d in days
        ]

    assert sources() == ["built-in", "built-in"], "the package has a later correction"
    about = edition.folder / "about.json"
    about.write_text(json.dumps({**json.loads(about.read_bytes()), "edition": "2026-06-01"}))
    assert sources() == ["imported", "built-in"]


# A version that nobody has


def test_names_are_borrowed_and_nothing_is_checked_against_them():
    text = changed(REGISTRATION, "S2.2", "S2.3", "CCI+++Z15", "CCI+++QQQ")
    document = opened(text)
    analysis = document.analysis
    rows = {
        node_labels.title(analysis, n): node_labels.content(analysis, n)
        for n in all_nodes(document)
    }
    assert rows["RFF Prüfidentifikator"] == "55001 Anmeldung verb. MaLo"
    assert rows["CAV Code der Produkteigenschaft"] == "kME/mME"
    assert "Ein-/Auszug (Umzug) · Verbrauchende Marktlokation" in rows.values()
    [note] = findings(document)
    assert (note["rule"], "borrowed from UTILMD S2.2" in note["message"]) == ("no-guide", True)


def test_a_guide_leaves_a_row_as_readable_as_the_outline(bdew, corpus):
    def rows(name, library):
        document = Document.open(next((corpus / "messages" / name).glob("*")), library)
        nodes = islice(all_nodes(document), 60)
        return {
            node_labels.title(document.analysis, n): node_labels.content(document.analysis, n)
            for n in nodes
        }

    assert rows("INVOIC-2.8", bdew)["CUX Währungsangaben"] == "EUR"
    assert re.match(
        r"[0-9.,]+ · \d\d\.\d\d\.\d{4} ", rows("MSCONS-2.2e", bdew)["SG10 Mengenangaben"]
    )


# Today by default


def test_answers_are_written_in_the_version_in_force(cli):
    path = resource("tour", "registration.edi")
    assert b"+APERAK:D:07B:UN:2.2'" in cli("aperak", path, "-o", "-")[1]
    assert b"+APERAK:D:07B:UN:2.1i'" in cli("aperak", path, "--guide", "2.1i", "-o", "-")[1]
    assert rules(cli("aperak", path, "-o", "-")[1]) == []
    status, _out, err = cli("contrl", path, "--guide", "7", "-o", "-")
    assert (status, "2.0b" in err) == (2, True)


@pytest.mark.parametrize("version", ["1.4b", "1.4c"])
def test_a_reply_takes_the_version_that_was_in_force_with_its_request(version):
    order = new.make(Library(), new.Request(Library().guide("ORDERS", version), "17001"))
    assert offers.guides(order.analysis.messages[0], "ORDRSP")[0].title == f"ORDRSP {version}"


# Without the package


def test_without_the_package_it_says_so_and_goes_on(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(location, "find_spec", lambda _name: None)
    (tmp_path / "a").write_bytes(REGISTRATION.encode("latin-1"))
    status, out, err = cli("check", tmp_path / "a")
    assert (status, b"syntax only" in out, "not found in the package makotest" in err) == (
        0,
        True,
        True,
    )
    assert b"+CONTRL:D:3:UN:2.0b'" in cli("contrl", tmp_path / "a", "-o", "-")[1]


@pytest.mark.parametrize("damage", [b"", b"{}", b"[1]", b'{"format": 1'])
def test_a_damaged_or_unwritable_cache_does_no_harm(tmp_path, monkeypatch, damage):
    cache = tmp_path / "cache"
    monkeypatch.setattr(packaged, "cache_folder", lambda: cache)
    assert findings(INVOICE) == []
    for path in cache.rglob("*.json"):
        path.write_bytes(damage)
    packaged._shared.cache_clear()
    assert opened(INVOICE).analysis.messages[0].checked == "ahb"
    monkeypatch.setattr(packaged, "cache_folder", lambda: path / "no folder")
    assert opened(INVOICE).analysis.messages[0].checked == "ahb"
