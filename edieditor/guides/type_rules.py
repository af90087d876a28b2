"""Moved to `families`."""

from collections.abc import Mapping
from typing import Any

from edieditor.guides import families


def period_ends() -> Mapping[str, str]:
    return families.of("").periods


def of(message_type: str) -> Any:
    family: Any = families.of(message_type)
    head = family.list_head
    return family._replace(list_head=(head.tag, head.qualifiers[0])) if head else family
