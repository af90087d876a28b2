"""The second opinion on AHB expressions: `ahbicht`'s trees, in the form that we store."""

import logging

from ahbicht.expressions import ahb_expression_parser, condition_expression_parser

_INDICATORS = {"M": "Muss", "S": "Soll", "K": "Kann", "X": "X", "O": "X", "U": "X"}
_OPERATORS = {
    "and_composition": "and",
    "or_composition": "or",
    "xor_composition": "xor",
    "then_also_composition": "then",
}


def parsed(text):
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


def _parts(tree):
    return [part.children for part in tree.children if hasattr(part, "children")] or [tree.children]


def _plain(tree):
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
