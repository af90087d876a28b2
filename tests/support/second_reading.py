"""Rows of a use case, ours and the second reading's, in a form in which they can be compared."""

import csv
import re

from edieditor.guides.use_cases import file_name


def _row(group, tag, element, code, expression):
    return group, tag, element, code, "".join(expression.split())


def ours(rulebook, identifier):
    stored = rulebook.read(file_name(identifier))
    for segment in stored["segments"]:
        group, tag = segment["group"], segment["tag"]
        if segment["group_rule"]:
            yield _row(group, "", "", "", segment["group_rule"])
        yield _row(group, tag, "", "", segment["rule"])
        for element in segment["elements"]:
            rules = {
                "": element["rule"],
                **{code: rule for code, (_name, rule) in element["codes"].items()},
            }
            yield from (
                _row(group, tag, element["id"], code, rule) for code, rule in rules.items() if rule
            )


def theirs(path):
    with path.open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            code, expression = row["Code"], row["Bedingungsausdruck"]
            if expression and not re.match(r"(Muss|Soll|Kann|[XMSKx])\b", expression):
                code, expression = expression, "X"  # It has slipped into the column of the status.
            if row["Segment"] == "UNS" and expression == "S":
                code, expression = "S", "X"  # Likewise, with the rest of its name as the code.
            if expression:
                yield _row(
                    row["Segmentgruppe"], row["Segment"], row["Datenelement"], code, expression
                )
