"""The built-in guides against their sources and examples."""

import csv
import json
import re

import pytest

from edieditor.document.views import json_data
from edieditor.errors import EdiEditorError
from edieditor.guides import schema
from edieditor.library.library import Library
from edieditor.locations import resource
from tests.support.samples import EXAMPLES, built_in_guides, findings, opened


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_no_finding(name):
    document = opened(EXAMPLES[name])
    assert findings(document) == []
    assert [m["checked"] for m in json_data.messages(document.analysis)] == ["mig"]


def test_the_examples_have_the_nr_and_level_of_their_tables(corpus):
    tables = sorted((corpus / "examples").glob("*.tsv"))
    assert len(tables) == len(EXAMPLES)
    for table in tables:
        rows = json_data.segments(opened(table.with_suffix(".edi").read_bytes()).analysis)
        ours = [[str(r["segment"]), r["tag"], str(r["nr"] or "-"), str(r["level"])] for r in rows]
        assert ours[1:-1] == list(csv.reader(table.read_text().splitlines(), delimiter="\t"))[1:]


_FORMAT = r"(?:an|a|n)\.{0,2}[0-9l]+"
_ROW = re.compile(rf"\s[MC]\s+{_FORMAT}\s+(?:([MRDOC])\s+({_FORMAT})|(N)\s)")


@pytest.mark.parametrize("name", ["ORDERS 1.0", "ORDERS 1.1j", "ORDRSP 1.0", "REQOTE 1.0"])
def test_every_status_format_and_code_is_the_specifications(name, corpus):
    kind, version = name.split()
    text = (corpus / "specs" / f"{kind}-MIG-{version}.txt").read_text("utf-8")
    # Damage from the extraction, as the corpus' notes list it.
    text = text.replace("М", "M").replace("С", "C").replace("\t\tM an512", "\tM an512\tM an512")
    for printed, meant in {"230": "Z30", "786": "Z86", "292": "Z92", "ZBO": "ZB0"}.items():
        text = text.replace(f"\n{printed} ", f"\n{meant} ")
    rows = [
        (r[1] or r[3], (r[2] or "").replace(".", "").replace("l", "1")) for r in _ROW.finditer(text)
    ]
    guide = Library().guide(kind, version)
    fields = [field for spec in guide.segments for field in spec.fields]
    ours = [(field.status, str(field.format or "").replace(".", "")) for field in fields]
    differing = [f.id for f, a, b in zip(fields, ours, rows, strict=True) if a != b]
    assert differing == (["4441"] if kind == "ORDRSP" else [])  # M inside a composite that is N
    words = set(text.split())
    absent = {code for field in fields for code in field.codes} - words
    assert absent <= {"S"}


def test_the_guides_have_all_their_segments():
    counts = {guide.title: len(guide.segments) for guide in built_in_guides()}
    assert counts == {
        "ORDERS 1.0": 16,
        "ORDERS 1.1j": 52,
        "ORDRSP 1.0": 29,
        "REQDOC 2.1": 16,
        "REQOTE 1.0": 13,
    }
    assert len(Library().guide("ORDERS", "1.1j").by_id["12"].fields[1].codes) == 23


def test_a_group_shares_its_level_with_its_first_segment_only():
    for guide in built_in_guides(answers=True):
        for entry in guide.root.walk():
            if len(entry.path) > 1:
                assert entry.level == entry.parent.level + (not entry.is_trigger), entry


def test_a_damaged_or_newer_guide_file_is_refused_in_words(tmp_path):
    data = json.loads(resource("guides", "REQOTE-1.0.json").read_bytes())
    (tmp_path / "newer.json").write_text(json.dumps({**data, "format": 99}))
    (tmp_path / "damaged.json").write_text(json.dumps({**data, "structure": [{"tag": "UNH"}]}))
    with pytest.raises(EdiEditorError, match="newer release"):
        schema.load(tmp_path / "newer.json")
    with pytest.raises(EdiEditorError, match=r"damaged\.json is damaged"):
        schema.load(tmp_path / "damaged.json")
