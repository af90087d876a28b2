"""Files as people really have them."""

import codecs
import gzip
import textwrap
import warnings

import pydifact
import pytest
from hypothesis import given
from hypothesis import strategies as st

from edieditor import limits
from edieditor.document.document import Document
from edieditor.document.editing import fixing
from edieditor.document.views import json_data
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.syntax.layout import laid_out
from tests.support.samples import (
    ORDERS,
    ORDRSP,
    REQOTE,
    all_nodes,
    findings,
    opened,
    places,
    rules,
    values,
)

FAULTY = ORDERS.replace("DTM+203:20200101", "DTM+203:20200231")
FAULT = ("invalid-date", 5, "DTM", 1, 2)
ONE_LINE = FAULTY.replace("\n", "")
MAIL = "Hallo,\nhier ist's: die Datei + Anhang? Das UNB stimmt.\n\n"


def latin(text):
    return text.encode("latin-1")


def wrapped(text, width=80):
    return "\r\n".join(text[at : at + width] for at in range(0, len(text), width))


def in_notation(text, advice):
    """Written by pydifact, as an outside hand."""
    with warnings.catch_warnings(action="ignore"):
        segments = list(pydifact.Parser().parse(text))
    return pydifact.Serializer(pydifact.Characters.from_str(advice)).serialize(segments)


FORMS = {
    "one line": (latin(ONE_LINE), []),
    "CRLF": (latin(FAULTY.replace("\n", "\r\n")), []),
    "CR": (latin(FAULTY.replace("\n", "\r")), []),
    "blank lines": (latin("\n\n" + FAULTY.replace("\n", "\n\n")), []),
    "indented": (latin(textwrap.indent(FAULTY, " \t")), ["indentation"]),
    "trailing spaces": (latin(FAULTY.replace("\n", "  \n")), ["indentation"]),
    "wrapped": (latin(wrapped(ONE_LINE)), ["wrapped-lines"]),
    "UTF-8": (FAULTY.encode(), ["encoding"]),
    "UTF-8 with mark": (FAULTY.encode("utf-8-sig"), ["encoding"]),
    "Latin-1 with a wrong mark": (codecs.BOM_UTF8 + latin(FAULTY), ["encoding"]),
    "UTF-16": (FAULTY.encode("utf-16"), ["encoding"]),
    "UTF-16BE": (codecs.BOM_UTF16_BE + FAULTY.encode("utf-16-be"), ["encoding"]),
    "UTF-16 without mark": (FAULTY.encode("utf-16-le"), ["encoding"]),
    "UTF-16 with an odd byte": (FAULTY.encode("utf-16") + b"\x1a", ["encoding"]),
    "no UNA": (latin(FAULTY[10:]), []),
    "other separators": (latin(in_notation(FAULTY, "|*.# ~")), []),
    "control separators": (latin(in_notation(FAULTY, "\x1f\x1d.\\ \x1c")), []),
    "regex separators": (latin(in_notation(FAULTY, "^].\\ $")), []),
    "no last terminator": (latin(FAULTY.rstrip("'\n") + "\n"), ["no-last-terminator"]),
    "NUL padding": (latin(FAULTY) + bytes(50), ["padding"]),
    "Ctrl-Z": (latin(ONE_LINE) + b"\x1a", ["padding"]),
    "mail before": (latin(MAIL + FAULTY), ["foreign-text"]),
    "mail before UNB": (latin(MAIL + FAULTY[10:]), ["foreign-text"]),
    "mail after": (latin(FAULTY + "\nGruß\nO'Neil + Co\n"), ["foreign-text"]),
    "gzip": (gzip.compress(latin(FAULTY)), []),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_same_segments_and_findings(form):
    data, departures = FORMS[form]
    document = opened(data)
    assert values(document) == values(opened(FAULTY))
    assert [p for p in places(document) if p[0] not in departures] == [FAULT]
    assert [f["rule"] for f in findings(document) if f["severity"] == "warning"] == departures
    assert document.to_bytes() == data


@pytest.mark.parametrize("width", range(1, 90, 3))
def test_a_hard_wrap_may_fall_anywhere(width):
    text = wrapped(ONE_LINE + ORDRSP.replace("\n", ""), width)
    assert values(opened(text)) == values(opened(FAULTY + ORDRSP))
    assert sorted(rules(text)) == ["invalid-date", "several-interchanges", "wrapped-lines"]


def test_release_characters():
    source = opened("UNH+1+X'FTX+a??'FTX+b???'c?+d?:e'FTX+?x+y??:z'").source
    assert [source.segment(i).elements for i in (1, 2, 3)] == [
        [["a?"]],
        [["b?'c+d:e"]],
        [["x"], ["y?", "z"]],
    ]


def test_a_needless_release_is_a_warning_at_its_field():
    text = ORDERS.replace("BGM+Z10", "BGM+Z?10")
    assert places(text) == [("needless-release", 3, "BGM", 1, 1)]
    assert values(opened(text)) == values(opened(ORDERS))


def test_a_decimal_comma_follows_the_una():
    comma = ORDRSP.replace("UNA:+.", "UNA:+,")
    assert rules(comma.replace("50.50", "50,50")) == []
    assert rules(comma) == ["invalid-number"] * 3


def test_windows_1252_is_read_and_its_extra_characters_are_errors():
    data = ORDERS.replace("Text1", "5 € „netto“").encode("cp1252")
    [finding] = findings(data)
    assert (finding["rule"], finding["value"]) == ("invalid-character", "5 € „netto“")
    assert opened(data).to_bytes() == data


def test_a_message_without_envelope_gets_one_warning():
    bare = "".join(ORDERS.splitlines(keepends=True)[2:-1])
    for text in (bare, "UNA:+.? '\n" + bare, bare + "UNZ+1+REF1'"):
        assert [(f["rule"], f["severity"]) for f in findings(text)] == [("no-envelope", "warning")]
    assert rules(MAIL + bare + "Gruß, O'Neil") == ["foreign-text", "no-envelope", "foreign-text"]


def test_each_interchange_has_its_own_una():
    document = opened(in_notation(REQOTE, "|*,# ~") + MAIL + FAULTY + ORDRSP[10:])
    assert [m["type"] for m in json_data.messages(document.analysis)] == [
        "REQOTE",
        "ORDERS",
        "ORDRSP",
    ]
    assert places(document) == [
        ("foreign-text", None, None, None, None),
        ("several-interchanges", 16, "UNB", None, None),
        ("invalid-date", 20, "DTM", 1, 2),
    ]


def test_functional_groups_are_counted_by_unz():
    head, message = REQOTE[: REQOTE.index("UNH")], REQOTE[REQOTE.index("UNH") : REQOTE.index("UNZ")]
    group = "UNG+REQOTE+A+B+191203:1315+G1+UN+D:10A'" + message + message.replace("+X", "+Y")
    assert rules(head + group + "UNE+2+G1'UNZ+1+REF1'") == ["functional-group"]
    assert rules(head + group + "UNE+1+G2'UNZ+2+REF1'") == [
        *("functional-group", "wrong-count", "wrong-reference", "wrong-count")
    ]


@pytest.mark.parametrize("layout", [ORDERS, ORDERS.replace("\n", ""), ORDERS[10:]])
@pytest.mark.parametrize("before", ["", MAIL.replace("'", "")])
def test_typographic_apostrophes_are_one_finding_with_a_repair(layout, before):
    text = before + layout.replace(" '", " ‘").replace("'", "’")
    document = Document.from_text(text, Library())
    [finding] = document.analysis.findings()
    assert finding.fault.rule.name == "typographic-apostrophes"
    fixing.apply_fix(document, finding)
    assert document.source.text() == before + layout


@pytest.mark.parametrize(
    ("data", "seems"),
    [
        (b"", "empty"),
        (b" \r\n\0", "empty"),
        (b"%PDF-1.7\n%\xe2\xe3", "PDF"),
        (b"\xef\xbb\xbf<?xml version='1.0'?><a/>", "XML"),
        ("<Nachricht/>".encode("utf-16"), "XML"),
        (b"PK\x03\x04\x14\0", "ZIP"),
        (b'{"a": 1}', "JSON"),
        (b"a;b\n1;2\n", "CSV"),
        (b"ISA*00*", "X12"),
        (gzip.compress(latin(ORDERS))[:-20], "damaged gzip"),
        (b"Guten Tag, wie geht's?", "plain text"),
    ],
)
def test_another_kind_of_file_says_what_it_seems_to_be(data, seems):
    [finding] = findings(data)
    assert (finding["rule"], finding["severity"]) == ("not-edifact", "error")
    assert seems in finding["message"]


@pytest.mark.parametrize("advice", ["UNA:+.?'", "UNA::.? '", "UNA:+;? '"])
def test_an_unusable_una_is_one_error(advice):
    assert rules(advice + ORDERS[9:]) == ["invalid-una"]


def test_limits_are_named(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "FILE_BYTES", 2_000_000)
    with pytest.raises(EdiEditorError, match=r"unpacked.*2 MB"):
        opened(gzip.compress(bytes(3_000_000)))
    (tmp_path / "big").write_bytes(bytes(2_000_001))
    with pytest.raises(EdiEditorError, match="big is larger than the limit of 2 MB"):
        Document.open(tmp_path / "big", Library())
    assert rules(ORDERS.replace("Text1", "x" * 1_000_001)) == ["segment-too-long"]


def test_findings_past_the_limit_are_counted(monkeypatch):
    monkeypatch.setattr(limits, "FINDINGS", 3)
    document = opened(ORDERS.replace(":102'", ":999'").replace(":203'", ":999'"))
    assert len(findings(document)) == 3
    assert json_data.counts(document.analysis)["error"] == 5


FRAGMENTS = st.sampled_from(
    [
        *(line.encode("latin-1") for line in ORDERS.splitlines(keepends=True)[:12]),
        *(b"UNT+3+1'", b"UNZ+1+R'", b"UNG+a'", b"UNE+1'", b"UNA", b"UNA|*,# ~", b"UNH+", b"UN"),
        *(bytes([byte]) for byte in b"'?+:~\n\r \0\x1a\x80\x81\xe4"),
        *(codecs.BOM_UTF8, codecs.BOM_UTF16_LE, "’".encode(), b"\x1f\x8b\x08"),
    ]
)


@given(st.binary() | st.lists(FRAGMENTS | st.binary(max_size=3), max_size=30).map(b"".join))
def test_any_bytes_open_and_round_trip(data):
    document = opened(data)
    assert document.to_bytes() == data
    assert sum(json_data.counts(document.analysis).values()) == len(findings(document))
    shown = {node.start for node in all_nodes(document) if node.kind.name == "SEGMENT"}
    assert shown >= set(filter(document.source.is_segment, range(len(document.source))))


def test_the_corpus_round_trips_and_agrees_with_pydifact(corpus):
    paths = sorted((corpus / "messages").glob("*/*"))
    assert len(paths) > 400
    for path in paths:
        document = Document.open(path, Library())
        assert document.to_bytes() == path.read_bytes(), path
        with warnings.catch_warnings(action="ignore"):
            theirs = list(pydifact.Parser().parse(document.source.text()))
        expected = [
            (s.tag, _trimmed([e if isinstance(e, list) else [e] for e in s.elements]))
            for s in theirs
            if s.tag != "UNA"
        ]
        assert [(tag, _trimmed(elements)) for tag, elements in values(document)] == expected, path
        assert values(opened(laid_out(document.source, lines=False).encode())) == values(document)


def _trimmed(elements):
    """pydifact drops empty values at the end."""
    return "\1".join("\2".join(components).rstrip("\2") for components in elements).rstrip("\1")
