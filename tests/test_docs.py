"""The manual against the product."""

import pkgutil
import re
from importlib import import_module
from pathlib import Path

from edieditor import rules
from edieditor.rules.finding import RULES

ROOT = Path(__file__).resolve().parents[1]


def test_the_table_of_rules_is_complete_and_current():
    for module in pkgutil.iter_modules(rules.__path__):
        import_module(f"{rules.__name__}.{module.name}")
    rows = re.findall(
        r"^\| `([a-z-]+)` \| (\w+) \| (.*) \|$", (ROOT / "docs/rules.md").read_text("utf-8"), re.M
    )
    assert set(rows) == {(rule.name, rule.severity, rule.explanation) for rule in RULES.values()}


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
