"""Parses AHB expressions with `ahbicht`, into the plain lists that are stored."""

import logging
import re
from functools import lru_cache
from itertools import accumulate
from typing import Any

from edieditor import limits
from edieditor.i18n import _
from edieditor.importers.common import Refusal

_INDICATORS = {"M": "Muss", "S": "Soll", "K": "Kann", "X": "X", "O": "X", "U": "X"}
_OPERATORS = {
    "and_composition": "and",
    "or_composition": "or",
    "xor_composition": "xor",
    "then_also_composition": "then",
}
# The parser's time grows with the cube of the length. BDEW's longest has about 40 conditions.
_MOST_CONDITIONS = 150


def tidied(text: str) -> str:
    """Without the damage that line breaks do."""
    text = re.sub(
        r"\[[^\[\]]*\]", lambda match: "".join(match.group().split()), " ".join(text.split())
    )
    return re.sub(r"\b(Mus|Sol|Kan) ([sln])\b", r"\1\2", text)


@lru_cache(maxsize=4096)
def parsed(text: str) -> list[list[Any]] | None:
    """Pairs of an indicator and its condition tree or None. None if the text is not well-formed."""
    if max(accumulate((c == "(") - (c == ")") for c in text), default=0) > limits.EXPRESSION_DEPTH:
        reason = _("an expression is nested deeper than the limit of {depth}")
        raise Refusal(reason.format(depth=limits.EXPRESSION_DEPTH))
    if text.count("[") > _MOST_CONDITIONS:
        return None
    # It takes 0.35 s to load, which would delay every start.
    from ahbicht.expressions import ahb_expression_parser, condition_expression_parser

    # It would print a traceback for each malformed expression.
    for module in (ahb_expression_parser, condition_expression_parser):
        module.parsing_logger.setLevel(logging.CRITICAL)
    try:
        whole = (
            ahb_expression_parser.parse_ahb_expression_to_single_requirement_indicator_expressions(
                text
            )
        )
        parse = condition_expression_parser.parse_condition_expression_to_tree
        return [
            [
                _INDICATORS[indicator.value[0].upper()],
                _plain(parse(rest[0].value)) if rest else None,
            ]
            for indicator, *rest in _parts(whole)
        ]
    except SyntaxError:
        return None


def _parts(tree: Any) -> list[list[Any]]:
    return [part.children for part in tree.children if hasattr(part, "children")] or [tree.children]


def _plain(tree: Any) -> Any:
    """A condition is a string; an operation is a list that begins with its name."""
    operator = _OPERATORS.get(str(tree.data))
    if operator is None:
        return "".join(token.value for token in tree.children)
    operands = [_plain(child) for child in tree.children]
    # A chain of ⊻ means "exactly one of these", which pairs of two would not.
    flat = (
        o[1:] if operator != "then" and o[0] == operator and isinstance(o, list) else [o]
        for o in operands
    )
    return [operator, *(operand for part in flat for operand in part)]
