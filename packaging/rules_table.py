"""Writes the table in `docs/rules.md` from the rules' own declarations."""

import re
from pathlib import Path

from edieditor.rules.fault import SEVERITIES
from edieditor.rules.registry import all_rules

PAGE = Path(__file__).resolve().parents[1] / "docs" / "rules.md"


def main() -> None:
    rules = sorted(all_rules(), key=lambda rule: SEVERITIES.index(rule.severity))
    rows = (f"| `{r.name}` | {r.severity} | {r.answer} | {r.explanation} |\n" for r in rules)
    table = "| Rule | Severity | Answer | Meaning |\n|---|---|---|---|\n" + "".join(rows)
    text = re.sub(
        r"\| Rule \| Severity \|.*\n(?:\|.*\n)+", lambda _old: table, PAGE.read_text("utf-8")
    )
    PAGE.write_text(text, "utf-8", newline="\n")


if __name__ == "__main__":
    main()
