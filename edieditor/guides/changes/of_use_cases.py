"""Compares two versions of a use case. Conditions count by their text, since numbers shift."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher

from edieditor.guides.changes import of_guides
from edieditor.guides.changes.difference import ADDED, CHANGED, REMOVED, Difference, in_order
from edieditor.guides.changes.matching import counterparts
from edieditor.guides.model import Entry, Field, Guide, SegmentSpec, letters
from edieditor.guides.use_cases import Expression, FieldRule, Tree, UseCase
from edieditor.i18n import _, quoted

_KEY = re.compile(r"\[(\d+P?)[^\]]*\]")
_PACKAGE = re.compile(r"(\d+P)(.*)")
_FORMAT = re.compile(r"9\d\d")
"""A format has the same number in all AHBs."""
_DECISIVE = re.compile(
    r"\d+|[<>≤≥=≠]|\b(?:[A-Z]{2,}|keine?[mnrs]?|nicht|und|oder|vor|nach)\b|M[ae]Lo"
)
_SLIP = 1
"""So many letters may differ, unless they are decisive."""


class _Wordings:
    """Gives conditions that say the same one key, even if a slip of the pen has been mended."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, ...], list[str]] = {}

    def key(self, use_case: UseCase, number: str) -> str:
        text = re.sub(r"\[\d+\]|\bSG ?\d+", "", use_case.conditions.get(number, ""))
        if not text or _FORMAT.fullmatch(number):
            return number
        wording, similar = letters(text), self._known.setdefault(tuple(_DECISIVE.findall(text)), [])
        for other in similar:
            is_as_long = abs(len(wording) - len(other)) <= _SLIP
            if is_as_long and _changed_letters(wording, other) <= _SLIP:
                wording = other
        if wording not in similar:
            similar.append(wording)
        return " ".join((wording, *_DECISIVE.findall(text)))

    def meaning(
        self, use_case: UseCase, expression: Expression, *, is_outer: bool = True
    ) -> object:
        """Equal for expressions that differ only in their numbers and the order of operands."""

        def of(tree: Tree) -> object:
            if isinstance(tree, list):
                return tree[0], frozenset(map(of, tree[1:]))
            if package := _PACKAGE.fullmatch(tree or ""):
                inner = use_case.packages.get(package[1]) if is_outer else None
                return inner and self.meaning(use_case, inner, is_outer=False), package[2]
            return self.key(use_case, tree or "")

        parts = expression.parts
        return tuple((word, of(tree)) for word, tree in parts) if parts else expression.text

    def texts(self, use_case: UseCase, expression: Expression) -> dict[str, str]:
        """The conditions in it and in its packages, by their key."""
        numbers = _KEY.findall(expression.text)
        packages = [use_case.packages[n] for n in numbers if n in use_case.packages]
        numbers += [n for package in packages for n in _KEY.findall(package.text)]
        known = (n for n in numbers if n in use_case.conditions)
        return {self.key(use_case, n): f"[{n}] {use_case.conditions[n]}" for n in known}


def _changed_letters(one: str, other: str) -> int:
    if one == other:
        return 0
    blocks = SequenceMatcher(None, one, other, autojunk=False).get_matching_blocks()
    return max(len(one), len(other)) - sum(block.size for block in blocks)


def differences(old: Guide, before: UseCase, new: Guide, after: UseCase) -> list[Difference]:
    """With those of the MIGs that an AHB does not show: repeats, formats, names and moves."""
    pairs = dict(counterparts(old, new))
    found = list(UseCaseComparison(before, after).of_entries(old, new))
    for change in of_guides.differences(old, new):
        is_listed = change.old in before.rules and change.new in after.rules
        if change.kind == CHANGED and is_listed and not change.text.startswith(_("Status")):
            field, code = change.field, change.code
            rule = after.rules[change.entry].fields.get(field.place) if field else None
            if field is None or (rule and (code is None or code in rule.codes)):
                found.append(change)
    return in_order(found, pairs)


class UseCaseComparison:
    def __init__(self, before: UseCase, after: UseCase) -> None:
        self._before, self._after = before, after
        self._wordings = _Wordings()

    def of_entries(self, old: Guide, new: Guide) -> Iterator[Difference]:
        before, after = self._before.rules, self._after.rules
        pairs = counterparts(old, new)
        kept = {a: b for a, b in pairs.items() if (a in before and b in after) or a is old.root}
        still_there = set(kept.values())
        for entry in before:
            if entry in kept:
                if text := self._change(before[entry].expression, after[kept[entry]].expression):
                    yield Difference(CHANGED, entry, kept[entry], text)
                yield from self._of_fields(entry, kept[entry])
            elif entry.parent in kept:
                yield Difference(REMOVED, entry, None, _("No longer part of this use case."))
        for entry, rule in after.items():
            if entry not in still_there and entry.parent in still_there:
                yield Difference(ADDED, None, entry, self._stated(rule.expression))

    def _stated(self, expression: Expression) -> str:
        return "\n".join([expression.text, *self._wordings.texts(self._after, expression).values()])

    def _change(self, was: Expression | None, now: Expression | None) -> str:
        """Empty if there is none."""
        meaning, texts = self._wordings.meaning, self._wordings.texts
        if was is None or now is None or meaning(self._before, was) == meaning(self._after, now):
            return ""
        gone, come = texts(self._before, was), texts(self._after, now)
        lines = [
            f"{was.text} → {now.text}",
            *(_("Before: {text}").format(text=text) for k, text in gone.items() if k not in come),
            *(_("Now: {text}").format(text=text) for k, text in come.items() if k not in gone),
        ]
        return "\n".join(lines)

    def _of_fields(self, old: Entry, new: Entry) -> Iterator[Difference]:
        if not (isinstance(old, SegmentSpec) and isinstance(new, SegmentSpec)):
            return
        before, after = (
            {place: rule for place, rule in row.fields.items() if not rule.continues}
            for row in (self._before.rules[old], self._after.rules[new])
        )
        for place in sorted(before.keys() | after.keys()):
            was, now = before.get(place), after.get(place)
            field = (new if now else old).field_at(*place)
            assert field is not None
            if now is None:
                text = _("{name} is no longer used.").format(name=quoted(field.name, 200))
                yield Difference(REMOVED, old, new, text, field)
            elif was is None:
                stated = self._stated(now.expression) if now.expression else ", ".join(now.codes)
                yield Difference(ADDED, old, new, f"{quoted(field.name, 200)}: {stated}", field)
            elif not (new.tag == "UNH" and len(was.codes) == len(now.codes) == 1):
                if text := self._change(was.expression, now.expression):
                    yield Difference(CHANGED, old, new, text, field)
                yield from self._of_codes(old, new, field, was, now)

    def _of_codes(
        self, old: SegmentSpec, new: SegmentSpec, field: Field, was: FieldRule, now: FieldRule
    ) -> Iterator[Difference]:
        names = {**(old.field_at(*field.place) or field).codes, **field.codes}
        for code in {**was.codes, **now.codes}:
            name = quoted(names.get(code) or code, 200)
            if code not in now.codes:
                text = _("The code {name} is dropped.").format(name=name)
                yield Difference(REMOVED, old, new, text, field, code)
            elif code not in was.codes:
                text = _("New code {name}.").format(name=name)
                yield Difference(
                    ADDED, old, new, f"{text} {self._stated(now.codes[code])}", field, code
                )
            elif text := self._change(was.codes[code], now.codes[code]):
                yield Difference(CHANGED, old, new, text, field, code)
