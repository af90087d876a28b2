"""BDEW's own MIGs."""

import csv
from collections import Counter

import pytest

from edieditor.document.document import Document
from edieditor.document.editing import composing, inserting
from edieditor.document.views import tree
from edieditor.guides.model import SegmentSpec
from edieditor.guides.service import interchange_header
from edieditor.guides.store import MIG, Store
from edieditor.importers.common import Refusal
from edieditor.importers.importing import import_document
from tests.support.samples import findings, findings_in_its_day

# The last Nr before UNZ less the first after UNB, plus one, as each document prints them.
SEGMENTS = {
    "APERAK 2.1h": 20,
    "APERAK 2.1i": 22,
    "INVOIC 2.8": 60,
    "MSCONS 2.2e": 32,
    "MSCONS 2.4a": 39,
    "MSCONS 2.4c": 39,
    "ORDCHG 1.1": 12,
    "ORDERS 1.2a": 86,
    "ORDERS 1.3": 123,
    "ORDRSP 1.2a": 31,
    "PARTIN 1.0a": 59,
    "UTILMD G1.0a": 147,
    "UTILTS 1.1a": 51,
    "UTILTS 1.1e": 67,
}


@pytest.mark.parametrize("name", SEGMENTS)
def test_every_segment_is_imported_whole_and_with_certainty(name, bdew):
    guide = bdew.guide(*name.split())
    first = guide.segments[0].nr
    assert [spec.nr for spec in guide.segments] == list(range(first, first + SEGMENTS[name]))
    for spec in guide.segments:
        assert spec.examples and not spec.is_open and not spec.doubtful, spec
        assert all(
            f.name and not f.doubtful and (f.format or f.status == "N") for f in spec.fields
        ), spec
    assert all("example" in note for note in bdew.editions(MIG, *name.split())[0].about.notes)


@pytest.mark.parametrize(
    ("table", "name"),
    [
        ("APERAK", "APERAK 2.1h"),
        ("MSCONS", "MSCONS 2.4c"),
        ("ORDCHG", "ORDCHG 1.1"),
        ("UTILMDG", "UTILMD G1.0a"),
    ],
)
def test_the_structure_agrees_with_the_second_reading_of_the_same_edition(
    table, name, bdew, corpus
):
    with (corpus / "bdew/second-reading/structure-FV2404" / f"{table}.csv").open(
        encoding="utf-8"
    ) as stream:
        theirs = [row for row in csv.DictReader(stream) if row["bezeichnung"] not in ("UNB", "UNZ")]
    keys = ("zaehler", "bezeichnung", "bdew_status", "bdew_maximale_wiederholungen", "ebene")
    ours = list(bdew.guide(*name.split()).root.walk())
    differing = [
        entry.first.nr
        for entry, row in zip(ours, theirs, strict=True)
        if (entry.counter, entry.tag, entry.status, str(entry.max), str(entry.level))
        != tuple(row[key] for key in keys)
    ]
    # Our UTILMD prints status R for these in both of its tables; the second reading has D.
    assert differing == ([100, 111] if table == "UTILMDG" else [])
    assert [_letters(e.name) for e in ours] == [_letters(row["inhalt"]) for row in theirs]


def _letters(text):
    return "".join(filter(str.isalnum, text))


def test_word_and_pdf_are_read_alike(bdew):
    """Two versions apart, but these segments did not change."""

    def facts(guide):
        specs = (
            spec
            for spec in guide.segments
            if spec.tag in ("NAD", "CTA", "COM", "UNS", "LIN", "UNT")
        )
        return [
            (f.id, f.place, f.status, f.format, dict(f.codes), f.name)
            for s in specs
            for f in s.fields
        ]

    assert facts(bdew.guide("MSCONS", "2.4a")) == facts(bdew.guide("MSCONS", "2.4c"))


def test_particular_traps(bdew):
    gas = bdew.guide("UTILMD", "G1.0a")
    assert list(gas.by_id["61"].find("1131").codes)[:2] == ["GABi-RLMNEV", "GABi-RLMmT"]
    assert not any("XYZ" in field.codes for spec in gas.segments for field in spec.fields)
    old = bdew.guide("MSCONS", "2.2e")
    assert old.edition == "2015-09-15"
    assert interchange_header(old).find("0026").status == "R"
    assert "maximal einmal" in old.by_tag["COM"][0].help["de"].replace("max.", "maximal")
    assert old.by_tag["COM"][0].find("3155").rule == "unique"


def test_the_corpus_is_checked_and_has_only_its_own_errors(bdew, corpus):
    depths, errors = Counter(), []
    for path in sorted((corpus / "messages").glob("*/*")):
        document = Document.open(path, bdew)
        [message] = document.analysis.messages
        assert (message.checked != "syntax") == (message.version in bdew.versions(message.type))
        depths[message.checked] += 1
        errors += [
            (f["rule"], f["value"])
            for f in findings(document)
            if f["severity"] == "error" and not f["aperak_code"]
        ]
    assert errors == [("invalid-date", "202404312200+00")]
    assert depths["mig"] + depths["ahb"] > 100


@pytest.mark.parametrize("name", SEGMENTS)
def test_each_entry_can_be_inserted_and_is_recognised_again(name, bdew):
    guide = bdew.guide(*name.split())
    document = Document.from_text(composing.blank_file(guide), bdew)
    analysis = document.analysis
    for entry in guide.root.walk():
        if entry.is_trigger or entry.first in map(analysis.entry, range(len(document.source))):
            continue
        owner = entry.parent.first
        at = max(i for i in range(len(document.source)) if analysis.entry(i) is owner)
        offers = inserting.offers(document, tree.segment_node(analysis, at))
        inserting.insert(document, entry, next(o.index for o in offers if o.entry is entry))
    assert {
        f["rule"] for f in findings_in_its_day(document) if not f["rule"].startswith("ahb")
    } <= {"missing-element"}
    assert {analysis.entry(i) for i in range(len(document.source))} >= {
        entry for entry in guide.root.walk() if isinstance(entry, SegmentSpec)
    }


def test_bdews_other_documents_are_refused(corpus, tmp_path):
    name = "reference/Allgemeine-Festlegungen-6.0a.docx"
    with pytest.raises(Refusal, match="it is no MIG"):
        import_document(
            (corpus / "bdew" / name).read_bytes(), name, Store(tmp_path), lambda _: None
        )


@pytest.mark.parametrize("name", ["ORDCHG-1.1.docx", "APERAK-2.1i.pdf", "UTILTS-1.1e.xml"])
def test_a_cut_off_document_is_refused(name, corpus, tmp_path):
    data = (corpus / "bdew/mig" / name).read_bytes()
    with pytest.raises(Refusal, match="damaged"):
        import_document(data[: len(data) // 2], name, Store(tmp_path), lambda _: None)
    assert list(tmp_path.iterdir()) == []
