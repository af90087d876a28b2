"""The manual against the product."""

import re
from pathlib import Path

import edieditor.cli.main  # noqa: F401  Imports every rule.
from edieditor.rules.finding import RULES

ROOT = Path(__file__).resolve().parents[1]


def test_the_table_of_rules_is_complete_and_current():
    rows = re.findall(
        r"^\| `([a-z-]+)` \| (\w+) \| (.*) \|$", (ROOT / "docs/rules.md").read_text("utf-8"), re.M
    )
    assert set(rows) == {(rule.name, rule.severity, rule.explanation) for rule in RULES.values()}


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
