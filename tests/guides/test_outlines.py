"""Messages without a guide."""

from edieditor.document.document import Document
from edieditor.document.views import json_data, node_labels
from edieditor.document.views.form import field_states
from edieditor.guides.built_in import outline_files
from edieditor.guides.directory import directory
from edieditor.library.library import Library
from tests.support.samples import all_nodes, findings, index_of, opened, rules

MSCONS = (
    "UNB+UNOC:3+9900259000002:500+9900123000005:500+300101:1200+R++TL'UNH+1+MSCONS:D:04B:UN:9.9'"
    "BGM+Z99+A+9'DTM+137:203001011200?+00:303'RFF+Z13:13025'NAD+MS+9900259000002::293'"
    "NAD+MR+9900123000005::293'UNS+D'NAD+DP'LOC+172+51238696781'LIN+1'PIA+5+1-1?:1.29.0:SRW'"
    "QTY+220:1.5:KWH'DTM+163:202912312300?+00:303'UNT+14+1'UNZ+1+R'"
)


def test_there_is_an_outline_for_each_type_and_the_directory_has_its_segments():
    assert " ".join(outline_files()) == (
        "APERAK COMDIS CONTRL IFTSTA INSRPT INVOIC MSCONS ORDCHG ORDERS ORDRSP PARTIN PRICAT "
        "QUOTES REMADV REQOTE UTILMD UTILTS"
    )
    tags = {tag for name in outline_files() for tag in Library().outline(name).by_tag}
    assert tags - {"UNH", "UNT"} == set(directory().tags)


def test_a_message_of_any_version_is_nested_and_readable():
    document = opened(MSCONS)
    analysis = document.analysis
    rows = [
        (
            node_labels.title(analysis, n),
            node_labels.level(analysis, n),
            node_labels.content(analysis, n),
        )
        for n in all_nodes(document)
    ]
    assert ("NAD MP-ID Absender", 1, "9900259000002") in rows
    assert ("PIA Produktidentifikation", 4, "1-1:1.29.0 Active energy import, load profile") in rows
    assert ("QTY Mengenangaben", 4, "1.5 Kilowattstunde · Wahrer Wert") in rows
    assert ("DTM Beginn Messperiode", 5, "01.01.2030 00:00 CET") in rows
    qualifier = field_states(analysis, index_of(document, "QTY"))[0][0]
    assert (qualifier.label, qualifier.codes["67"]) == ("Qualifier", "Ersatzwert")
    assert [(m["use_case"], m["checked"]) for m in json_data.messages(analysis)] == [
        ("13025", "syntax")
    ]


def test_an_outline_calls_no_code_segment_or_order_an_error():
    odd = (
        MSCONS.replace("UNS+D'", "XYZ+1:2+3'")
        .replace("QTY+220", "QTY+QQQQQ")
        .replace("BGM+Z99+A+9", "PIA+1")
    )
    assert [(f["rule"], f["severity"]) for f in findings(odd)] == [("no-guide", "info")]


def test_dates_numbers_ids_and_parties_are_checked_without_a_guide():
    text = MSCONS.replace("20291231", "20290231").replace("1.5", "1,5").replace("6781", "6782")
    assert rules(text.replace("MS+9900259000002", "MS+9900123000005")) == [
        *("no-guide", "party-mismatch", "check-digit", "invalid-number", "invalid-date")
    ]


def test_the_corpus_is_placed_with_no_import_and_as_its_guides_place_it(corpus, bdew):
    placed = total = 0
    for path in sorted((corpus / "messages").glob("*/*")):
        ours, exact = (Document.open(path, library).analysis for library in (Library(), bdew))
        [message] = ours.messages
        total += len(message)
        placed += sum(message.placement.anchored(at) is not None for at in range(len(message)))
        levels = ([(r["level"], r["group"]) for r in json_data.segments(a)] for a in (ours, exact))
        assert next(levels) == next(levels), path
    assert placed == total
