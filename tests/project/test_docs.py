"""The manual against the product."""

import re
from pathlib import Path

from edieditor.rules.registry import all_rules

ROOT = Path(__file__).resolve().parents[2]


def test_the_table_of_rules_is_complete_and_current():
    """`python packaging/rules_table.py` writes it."""
    rows = re.findall(
        r"^\| `([a-z-]+)` \| (\w+) \| (\w* ?\w*) \| (.*) \|$",
        (ROOT / "docs/rules.md").read_text("utf-8"),
        re.M,
    )
    assert set(rows) == {(r.name, r.severity, r.answer, r.explanation) for r in all_rules()}


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\((?!https://)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_links_to_sections_lead_to_a_heading():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for file, section in re.findall(r"\]\(([^):#]*)#([^)]+)", page.read_text("utf-8")):
            text = (page.parent / (file or page.name)).read_text("utf-8").lower()
            headings = (re.sub(r"[^\w -]", "", line) for line in re.findall("(?m)^#+ (.*)", text))
            assert section in [line.replace(" ", "-") for line in headings], (page.name, section)
