"""A use case, compiled once for all the messages that are checked against it.

Each part is compiled when a message first needs it, since most messages use few of the rows.
"""

import math
import re
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Generic, TypeVar

from edieditor import partners
from edieditor.ahb.conditions import Condition, ConditionKind, condition
from edieditor.ahb.expressions import CompiledExpression, Compiler
from edieditor.ahb.verdict import Need
from edieditor.guides.model import Entry, Field, GroupSpec, SegmentSpec
from edieditor.guides.use_cases import EntryRule, Expression, FieldRule, UseCase
from edieditor.rules import general

Key = TypeVar("Key")
Value = TypeVar("Value")

_ANY_NUMBER = 10**9
_NEVER_REQUIRED = (Need.ALLOWED, Need.EXCLUDED)


class OnDemand(dict[Key, Value], Generic[Key, Value]):
    """A table whose values are made when they are first looked up."""

    def __init__(self, make: Callable[[Key], Value], most: float = math.inf) -> None:
        """It starts anew when it has more than `most` values."""
        self._make, self._most = make, most

    def __missing__(self, key: Key) -> Value:
        if len(self) > self._most:
            self.clear()
        value = self[key] = self._make(key)
        return value


class CompiledField:
    def __init__(
        self, owner: "CompiledUseCase", entry: Entry, field: Field, rule: FieldRule
    ) -> None:
        self.field, self.rule = field, rule
        self.status = status = owner.expression(rule.expression) if rule.expression else None
        self.codes = {code: owner.expression(e) for code, e in rule.codes.items()}
        keys = status.keys if status else []
        texts = ("".join(owner.use_case.conditions.get(key, "").split()) for key in keys)
        self.has_general_rules = general.is_concerned(entry.first, field) and not (
            rule.codes or any("Nachkomma" in text for text in texts)
        )
        """Whether the rules on UTC and decimals apply: not if the AHB sets codes or decimals."""
        self.free_codes = {code for code, e in self.codes.items() if _is_free(e)}
        """The codes that are right in every message."""
        self.is_free = bool(
            status and _is_free(status) and not (rule.codes or self.has_general_rules)
        )
        """Whether any value is right."""
        self.packages = {
            code: _right_counts(counts)
            for code, expression in rule.codes.items()
            if (counts := re.findall(r"P(\d+)\.\.(\d+|n)", expression.text))
        }
        """For each code in a package, how often it may occur whichever of its packages applies."""
        expressions = [rule.expression] if rule.expression else list(rule.codes.values())
        needs = [owner.expression(expression).fixed_need for expression in expressions]
        self.may_be_needed = not (rule.continues or all(need in _NEVER_REQUIRED for need in needs))


def _right_counts(counts: list[tuple[str, str]]) -> range:
    mosts = (int(most) for _least, most in counts if most != "n")
    return range(max(int(least) for least, _most in counts), min(mosts, default=_ANY_NUMBER) + 1)


def _is_free(expression: CompiledExpression) -> bool:
    return expression.fixed_need in (Need.REQUIRED, Need.ALLOWED) and expression.is_met is None


class CompiledEntry:
    """What a use case says of one segment or group."""

    def __init__(self, owner: "CompiledUseCase", entry: Entry, rule: EntryRule) -> None:
        self.entry, self.rule = entry, rule
        self.expression = owner.expression(rule.expression)
        self.is_always_allowed = self.expression.fixed_need in (Need.REQUIRED, Need.ALLOWED)
        kinds = {owner.conditions[key].kind for key in self.expression.keys}
        self.has_time_condition = ConditionKind.TIME in kinds
        """Some tables have a condition on the time in the row of the DTM itself."""
        spec = entry.first
        listed = [field for field in spec.fields if field.place in rule.fields]
        self.fields = {
            f.place: CompiledField(owner, entry, f, rule.fields[f.place]) for f in listed
        }
        self.checked = [
            (field, self.fields.get(field.place))
            for field in spec.fields
            if self._is_stricter_than_guide(field)
        ]
        """The fields in which the use case can find a fault that the guide does not."""
        most_counts = (r.stop - 1 for f in self.fields.values() for r in f.packages.values())
        self.limits_codes = entry.unit.max > 1 or any(
            1 < most < _ANY_NUMBER for most in most_counts
        )
        """Whether a code can be there too often.

        If the segment cannot repeat, but a package allows a code several times, as `[1P0..5]` does,
        its packages count over the repeats of the group around it.
        """
        self.counted_in = self._counted_in()
        self.has_rules = bool(
            self.checked or self.counted_in or self.has_time_condition or not self.is_always_allowed
        )
        """False for a segment that is right whenever the guide accepts it."""

    def _is_stricter_than_guide(self, field: Field) -> bool:
        spec, listed = self.entry.first, self.fields.get(field.place)
        element = spec.elements[field.element - 1]
        is_sure = not (spec.is_open or spec.doubtful or element.doubtful or field.doubtful)
        if listed is None:
            is_unused = is_sure and "N" in (field.status, element.status)
            return bool(self.rule.is_whole and self.fields) and not (
                is_unused or spec.is_required(field)
            )
        allows_all = listed.is_free or bool(field.codes and field.codes.keys() <= listed.free_codes)
        return not (
            is_sure and allows_all and (spec.is_required(field) or not listed.may_be_needed)
        )

    def _counted_in(self) -> GroupSpec | None:
        """The group in which the codes of its packages are counted, if a count can be wrong.

        That is the nearest group in which the segment, or a group around it, can repeat.
        """
        entry, rules = self.entry, self.rule.fields.values()
        texts = " ".join(e.text for rule in rules for e in rule.codes.values())
        has_most = self.limits_codes and re.search(r"P\d+\.\.\d", texts)
        if not (entry.path and (has_most or re.search(r"P[1-9]", texts))):
            return None
        return next((e for e in reversed(entry.path) if e.max > 1), entry.path[0]).parent


class CompiledUseCase:
    def __init__(self, use_case: UseCase) -> None:
        self.use_case = use_case
        self.conditions: dict[str, Condition] = OnDemand(
            lambda key: condition(key, use_case.conditions.get(key, ""))
        )
        self.entries: dict[Entry, CompiledEntry | None] = OnDemand(self._entry)
        """None for what the use case does not list."""
        self.expected: dict[GroupSpec, list[Entry]] = OnDemand(self._expected)
        """The children of a group whose absence may be an error, or cannot be decided."""
        self._compiler = Compiler(self.conditions.__getitem__, use_case.packages)
        self._expressions: dict[str, CompiledExpression] = {}

    def expression(self, expression: Expression) -> CompiledExpression:
        found = self._expressions.get(expression.text)
        if found is None:
            found = CompiledExpression(expression, self._compiler)
            self._expressions[expression.text] = found
        return found

    @cached_property
    def sectors(self) -> dict[SegmentSpec, str]:
        """A party whose MP-ID may not come from the other sector's agency is of this one."""
        found = {}
        for entry, rule in self.use_case.rules.items():
            agency = entry.first.find("3055") if entry.tag == "NAD" else None
            listed = rule.fields.get(agency.place) if agency else None
            sectors = {partners.sector("", code) for code in listed.codes} if listed else set()
            if len(sectors := sectors - {""}) == 1:
                found[entry.first] = sectors.pop()
        return found

    def _entry(self, entry: Entry) -> CompiledEntry | None:
        rule = self.use_case.envelope if entry.tag == "UNB" else self.use_case.rules.get(entry)
        return CompiledEntry(self, entry, rule) if rule else None

    def _expected(self, group: GroupSpec) -> list[Entry]:
        rules = self.use_case.rules
        listed = (entry for entry in group.children if entry in rules and entry.tag != "UNT")
        return [
            entry
            for entry in listed
            if self.expression(rules[entry].expression).fixed_need not in _NEVER_REQUIRED
        ]


compiled = lru_cache(maxsize=1024)(CompiledUseCase)
