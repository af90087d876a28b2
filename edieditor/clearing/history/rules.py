"""What a use case does to an assignment, and which give master data: `resources/history.json`."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from edieditor.guides.families import Selector
from edieditor.locations import resource

SUPPLIER, METER_OPERATOR = "LF", "MSB"

ASKS, WILL_BEGIN, BEGINS, FAILS = "asks", "will-begin", "begins", "fails"
"""`WILL_BEGIN` is a provisional confirmation, which `FAILS` takes back."""
ASKS_TO_END, WILL_END, ENDS = "asks-to-end", "will-end", "ends"
"""An end that names a start in place of an end lifts the assignment before it has begun."""
EXISTS = "exists"
"""It names who is assigned, but not since when."""
UNSAYS = "unsays"
"""A period without data takes back what the same use case has said of that time."""

SENDER, RECIPIENT = "sender", "recipient"


class AssignmentRule(NamedTuple):
    use_cases: list[str]
    role: str
    effect: str
    party: str
    """Whose assignment is meant: the sender's, the recipient's, or that of the one in this NAD."""
    source: str
    if_repeated: str = ""
    """The effect when the grid operator sends it again for want of an answer."""
    if_shut_down: str = ""
    """The effect when its reason is a Stilllegung."""


@cache
def _stored() -> Any:
    return json.loads(resource("history.json").read_bytes())


@cache
def for_assignments() -> Mapping[str, AssignmentRule]:
    """By use case."""
    rules = (AssignmentRule(**row) for row in _stored()["assignments"])
    return {use_case: rule for rule in rules for use_case in rule.use_cases}


def is_billing_data(use_case: str) -> bool:
    return use_case in _stored()["billing_data"]["use_cases"]


@cache
def valid_from() -> Mapping[str, Selector]:
    """For use cases that give master data without periods of use: the date from which they do."""
    rows = _stored()["master_data"]
    return {name: Selector.parse(row["valid_from"]) for row in rows for name in row["use_cases"]}
