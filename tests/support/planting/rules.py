"""A use case of the second reading as a tree, with its expressions parsed."""

import re
from dataclasses import dataclass, field
from functools import cache

from edieditor.guides.model import SegmentSpec
from tests.support.readings import letters, squeezed

_OPERATORS = "∨⊻∧"
"""From the loosest to the tightest. Two conditions side by side are joined like ∧."""
_UNKNOWN = (("Muss", "malformed"),)


@dataclass(eq=False)
class ElementRule:
    status: str
    codes: dict[str, str]
    """Each with its expression."""


@dataclass(eq=False)
class Rule:
    """Of a segment, and of the group that it opens."""

    spec: SegmentSpec | None
    status: str = "Muss"
    elements: dict[tuple[int, int], ElementRule] = field(default_factory=dict)
    members: list["Rule"] = field(default_factory=list)

    def walk(self):
        for member in self.members:
            yield member
            yield from member.walk()

    def expressions(self):
        yield self.status
        for element in self.elements.values():
            yield from (element.status, *element.codes.values())


@cache
def parsed(expression):
    """Pairs of a status and its conditions: a key, an operator with its operands, or None."""
    tokens = re.findall(r"Muss|Soll|Kann|\[[^\[\]]+\]|.", expression)[::-1]

    def operand():
        token = tokens.pop()
        if token[0] == "[":
            return token[1:-1]
        inner = operation(0) if token == "(" else None
        if inner is None or tokens.pop() != ")":
            raise IndexError
        return inner

    def operation(level):
        if level == len(_OPERATORS):
            return operand()
        operator, operands = _OPERATORS[level], [operation(level + 1)]
        while tokens and (tokens[-1] == operator or (operator == "∧" and tokens[-1][0] in "[(")):
            if tokens[-1] == operator:
                tokens.pop()
            operands.append(operation(level + 1))
        return (operator, *operands) if len(operands) > 1 else operands[0]

    parts = []
    try:
        while tokens:
            status = tokens.pop()
            if status not in ("Muss", "Soll", "Kann", "X"):
                return _UNKNOWN
            parts.append((status, operation(0) if tokens and tokens[-1][0] in "[(" else None))
    except IndexError:
        return _UNKNOWN
    return tuple(parts)


def keys(expression):
    return re.findall(r"\[([^\[\]]+)\]", expression)


def tree(guide, segments):
    """Segments that the MIG has no place for are left out."""
    root = Rule(None)
    open_groups, last = {guide.root: root}, -1
    for segment in segments:
        specs = [
            spec
            for spec in guide.by_tag.get(segment["seg"], ())
            if spec.unit.parent in open_groups
            and spec.index > last
            and (spec.parent.tag if spec.parent.path else None) == segment["sg"]
        ]
        spec = max(specs, key=lambda spec: _likeness(segment, spec), default=None)
        if not segment["des"] or spec is None or not _likeness(segment, spec)[0]:
            continue
        status = squeezed(segment.get("sgExpr" if spec.is_trigger else "expr")) or "Kann"
        rule = Rule(spec, status, _elements(segment, spec))
        open_groups[spec.unit.parent].members.append(rule)
        open_groups = {g: r for g, r in open_groups.items() if g is guide.root or g in spec.path}
        if spec.is_trigger:
            open_groups[spec.parent] = rule
        last = spec.index
    return root


def _likeness(segment, spec):
    """Whether the qualifier fits, whether the name does, and how many of the codes do."""
    fitting = [
        any(f.id == element["de"] and (code in f.codes or not f.codes) for f in spec.fields)
        for element in segment["des"]
        for code, _name, _status in element["codes"]
    ]
    is_named = letters(segment.get("section") or "") == letters(spec.name)
    return spec.tag == "UNH" or all(fitting[:1]) or is_named, is_named, sum(fitting)


def _elements(segment, spec):
    rules, fields = {}, [f for f in spec.fields if f.status != "N"]
    for element in segment["des"]:
        codes = {code: squeezed(status) for code, _name, status in element["codes"]}
        alike = [f for f in fields if f.id == element["de"]]
        fitting = [f for f in alike if codes.keys() & f.codes.keys()] or alike
        if fitting:
            rules[fitting[0].place] = ElementRule("" if codes else squeezed(element["expr"]), codes)
            fields = fields[fields.index(fitting[0]) + 1 :]
    return rules
