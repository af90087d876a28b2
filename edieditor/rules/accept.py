"""The fast path: one pattern per entry that matches only segments with no finding at all.

A pattern may refuse a right segment, which is then checked rule by rule. It never accepts a
wrong one.
"""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from edieditor.guides.directory import directory
from edieditor.guides.model import REQUIRED, Element, Field, SegmentSpec
from edieditor.syntax.notation import GAP, Notation
from edieditor.values import dates

Accept = Callable[[str], re.Match[str] | None]

_NOTHING = "(?!)"
# What UNOC has, less the two accents that also serve as typographic apostrophes.
_PRINTABLE = {chr(c) for c in (*range(0x20, 0x7F), *range(0xA0, 0x100))} - set("`´")


def never(_piece: str) -> None:
    return None


@lru_cache(maxsize=4096)
def _seen(_spec: SegmentSpec) -> list[int]:
    return [0]


def is_frequent(spec: SegmentSpec, more: int) -> bool:
    """Compiling a pattern costs as much as checking dozens of segments rule by rule."""
    seen = _seen(spec)
    seen[0] += more
    return seen[0] >= 30


@lru_cache(maxsize=4096)
def accept(spec: SegmentSpec, notation: Notation) -> Accept:
    """If the match has a group, that is a position number, which the caller has to check."""
    if not spec.elements:
        return never
    patterns = _Patterns(spec, notation)
    parts = [
        (patterns.element(e), not spec.is_open and e.status in REQUIRED) for e in spec.elements
    ]
    plus, end = re.escape(notation.element), re.escape(notation.terminator)
    body = _series(parts, plus, end)
    return re.compile(rf"{re.escape(spec.tag)}{plus}{body}{end}[{GAP}]*").fullmatch


def _series(parts: list[tuple[str, bool]], separator: str, ends: str) -> str:
    """Values between separators, of which the last is not empty. One of `ends` follows them."""
    pattern, may_end = _NOTHING, True
    for value, is_required in reversed(parts):
        rest = f"(?:{separator}{pattern})?" if may_end else separator + pattern
        pattern = f"{value}{rest}" if is_required else f"(?![{ends}])(?:{value})?{rest}"
        may_end = may_end and not is_required
    return pattern


class _Patterns:
    def __init__(self, spec: SegmentSpec, notation: Notation) -> None:
        self._spec, self._notation = spec, notation
        special = notation.separators + notation.release
        plain = re.escape("".join(sorted(_PRINTABLE - set(special))))
        self._plain = f"[{plain}]"
        self._released = f"{re.escape(notation.release)}[{re.escape(special)}]"

    def element(self, element: Element) -> str:
        if element.status == "N":
            return _NOTHING
        parts = [
            (self._field(field), not self._spec.is_open and field.status in REQUIRED)
            for field in element.fields
        ]
        ends = re.escape(self._notation.element + self._notation.terminator)
        return _series(parts, re.escape(self._notation.component), ends)

    def _literal(self, text: str) -> str:
        if not set(text) <= _PRINTABLE:
            return _NOTHING
        return re.escape(self._notation.serializer.escape(text))

    def _any_of(self, patterns: Iterable[str]) -> str:
        return f"(?:{'|'.join(patterns) or _NOTHING})"

    def _field(self, field: Field) -> str:
        if field.rule == "sequence" and not field.codes:
            return f"(?={self._shape(field)}[{re.escape(self._notation.separators)}])([0-9]{{1,9}})"
        if field.status == "N" or field.rule or field.id == "3039":
            return _NOTHING
        kinds = {
            rule.kind
            for rule in directory().kind_rules(self._spec, field)
            if not (rule.qualifier and rule.qualifier.codes)
            or not rule.qualifier.codes.keys().isdisjoint(rule.codes)
            or "" in rule.codes
        }
        shape = self._shape(field)
        if not kinds:
            return shape
        if len(kinds) > 1:
            return _NOTHING
        ends = re.escape(self._notation.separators)
        return f"(?={shape}[{ends}]){self._kind(field, *kinds)}"

    def _shape(self, field: Field) -> str:
        form = None if self._spec.is_open else field.format
        times = f"{{{form.length if form.is_fixed else 1},{form.length}}}" if form else "{1,999}"
        if form and form.characters == "n":
            shape = f"[0-9]{times}"
            if not form.is_fixed and form.length > 2:
                # Counts the sign and the mark too, which only refuses more than it must.
                shape = rf"(?![-.,0-9]{{{form.length + 1}}}){self._number()}"
        elif form and form.characters == "a":
            shape = f"[A-Za-z]{times}"
        elif self._notation.release:
            shape = f"(?:{self._plain}{times}|(?:{self._plain}|{self._released}){times})"
        else:
            shape = self._plain + times
        if not field.codes:
            return shape
        literals = (self._literal(code) for code in field.codes)
        escaped = self._notation.serializer.escape
        return self._any_of(
            literal
            for literal, code in zip(literals, field.codes, strict=True)
            if re.fullmatch(shape, escaped(code))
        )

    def _number(self) -> str:
        minus = self._literal("-")
        return f"(?:{minus})?[0-9]+(?:{self._literal(self._notation.decimal)}[0-9]+)?"

    def _kind(self, field: Field, kind: str) -> str:
        if kind == "date":
            return self._date(field)
        if kind in directory().lists:
            return self._any_of(sorted(directory().lists[kind]))
        dash, colon, dot = map(self._literal, "-:.")
        two = "[0-9]{1,2}"
        return {
            "number": self._number(),
            "natural-number": "[1-9][0-9]*",
            "obis": f"{two}{dash}{two}{colon}{two}{dot}{two}{dot}{two}",
        }.get(kind, _NOTHING)

    def _date(self, field: Field) -> str:
        code_field = self._spec.field_at(field.element, field.place[1] + 1)
        if code_field is None or code_field.id != "2379":
            return _NOTHING
        colon, ends = re.escape(self._notation.component), re.escape(self._notation.separators)
        plus = self._literal("+")
        return self._any_of(
            f"{pattern}(?={colon}{code}[{ends}])"
            for code in code_field.codes or ("303", "102", "203")
            if (pattern := dates.surely_right(code, plus))
        )
