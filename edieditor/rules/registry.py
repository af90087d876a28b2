"""Finds every rule, and says which of them look at a field or a segment.

The check of a segment and the fast path both ask here, so neither can overlook a rule.
"""

import pkgutil
from functools import cache
from importlib import import_module

from edieditor import rules
from edieditor.guides.model import Field, SegmentSpec
from edieditor.rules.fault import RULES, Rule, SegmentCheck, ValueCheck

Checks = tuple[tuple[Rule, ValueCheck], ...]


@cache
def all_rules() -> tuple[Rule, ...]:
    """Those of every module under `edieditor.rules`, by name."""
    for module in pkgutil.walk_packages(rules.__path__, f"{rules.__name__}."):
        import_module(module.name)
    return tuple(rule for _name, rule in sorted(RULES.items()))


def value_checks(spec: SegmentSpec, field: Field) -> Checks:
    """In the order of their stages."""
    found = (
        (rule, check)
        for rule in all_rules()
        for check in rule.checks
        if isinstance(check, ValueCheck) and check.looks_at(spec, field)
    )
    return tuple(sorted(found, key=lambda pair: pair[1].stage))


def segment_checks(spec: SegmentSpec) -> tuple[SegmentCheck, ...]:
    checks = (check for rule in all_rules() for check in rule.checks)
    return tuple(c for c in checks if isinstance(c, SegmentCheck) and c.looks_at(spec))
