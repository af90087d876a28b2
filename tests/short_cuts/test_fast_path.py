"""No rule is skipped in a long file."""

import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from edieditor.document.document import Document
from edieditor.document.short_cuts import fast_path
from edieditor.library.library import Library
from edieditor.syntax.notation import DEFAULT
from tests.support import market
from tests.support.samples import ORDERS, findings, large_orders, places

ROOT = Path(__file__).resolve().parents[2]
SEGMENT_RULE = """
from edieditor.rules.fault import WARNING, Rule, SegmentCheck

def _faults(subject):
    if subject.segment.value(1, 2) == "G69993":
        yield ODD_DEVICE.fault("Odd.")

ODD_DEVICE = Rule(
    "odd-device", WARNING, "", checks=(SegmentCheck(lambda spec: spec.tag == "RFF", _faults),)
)
"""


def test_a_rule_added_by_the_recipe_fires_on_the_ten_thousandth_like_segment(tmp_path):
    manual = (ROOT / "docs/architecture.md").read_text("utf-8")
    recipe = re.search(r"### A rule\n.*?```python\n(.*?)```", manual, re.S)[1]
    shutil.copytree(ROOT / "edieditor", tmp_path / "edieditor")
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    (tmp_path / "edieditor/rules/values/negative_amount.py").write_text(recipe, "utf-8")
    (tmp_path / "edieditor/rules/values/odd_device.py").write_text(SEGMENT_RULE)
    text = large_orders(10_000).replace("MOA+203:10000.50", "MOA+203:-10000.50")
    (tmp_path / "a.edi").write_bytes(text.encode("latin-1"))
    command = [sys.executable, "-m", "edieditor.cli", "check", "a.edi", "--json"]
    [report] = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True).stdout)[
        "files"
    ]
    assert [(finding["rule"], finding["value"]) for finding in report["findings"]] == [
        ("odd-device", None),
        ("negative-amount", "-10000.50"),
    ]


@pytest.mark.parametrize(
    ("value", "is_taken"), [("17001", True), ("1700", False), ("-1700", False), ("170011", False)]
)
def test_a_fixed_length_is_exact(value, is_taken):
    guide = Library().guide("ORDERS", "1.1j")
    [spec] = [spec for spec in guide.by_tag["RFF"] if "Z13" in spec.fields[0].codes]
    [field] = [field for field in spec.fields if field.id == "1154"]
    free = replace(field, codes={})
    element = replace(spec.elements[0], fields=(spec.fields[0], free))
    match = fast_path.SegmentTest(replace(spec, elements=(element,)), DEFAULT).fullmatch
    assert (str(free.format), bool(match(f"RFF+Z13:{value}'"))) == ("n5", is_taken)


def test_a_gap_in_the_position_numbers_is_found_far_into_a_file():
    text = large_orders(3000).replace("LIN+2900+", "LIN+2901+")
    assert [place[0] for place in places(text)] == ["position-number"]


def test_a_file_gives_the_same_findings_however_often_it_is_checked():
    faulty = ORDERS.replace("203:20200101", "203:20200231")
    assert [findings(faulty) for _time in range(40)] == [findings(faulty)] * 40


def test_the_shared_messages_give_the_same_findings_on_both_paths(bdew, corpus, monkeypatch):
    def found():
        documents = (Document.open(path, bdew) for path in paths)
        return [findings(document) for document in documents]

    paths = sorted((corpus / "messages").glob("*/*.edi"))[::4]
    monkeypatch.setenv("EDIEDITOR_SHORT_CUTS", "0")
    rule_by_rule = found()
    monkeypatch.delenv("EDIEDITOR_SHORT_CUTS")
    monkeypatch.setattr(fast_path, "_WORTH_COMPILING", 0)
    assert [found(), found()] == [rule_by_rule] * 2


@pytest.mark.parametrize(
    ("value", "rule"), [("50000020001", "check-digit"), ("5000002000", "ahb-format")]
)
def test_a_wrong_id_is_found_among_many_right_ones(value, rule):
    text = market.invoices(60).replace(market.numbered_location(55), value)
    assert [(f["rule"], f["value"]) for f in findings(text)] == [(rule, value)]


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        (r"UNT\+\d+\+55'", "UNT+7+55'", "wrong-count"),
        (r"(UNT\+\d+)\+55'", r"\1+54'", "wrong-reference"),
        (r"(?s)(UNH\+55\+.*?LIN\+)1", r"\g<1>2", "ahb-format"),
    ],
)
def test_the_frame_of_one_among_many_messages_is_checked(old, new, rule):
    text = re.sub(old, new, market.invoices(60), count=1)
    assert [place[0] for place in places(text)][:1] == [rule]
