"""Parses AHB expressions into the plain lists that are stored.

`ahbicht` does this too, but takes 0.35 s to load, which the first opening of a message would feel.
The tests compare the two on every known expression.
"""

import re
from functools import lru_cache
from itertools import accumulate
from typing import Any

from edieditor import limits
from edieditor.i18n import _
from edieditor.importers.common import Refusal

_STATUSES = {"M": "Muss", "S": "Soll", "K": "Kann", "X": "X", "O": "X", "U": "X"}
_STATUS = re.compile("muss|soll|kann|[msk]", re.IGNORECASE)
# From the loosest to the tightest. Two conditions side by side are tighter still.
_OPERATORS = (("or", ("∨", "O", "V")), ("xor", ("⊻", "X")), ("and", ("∧", "U")))
_CONDITION = re.compile(r"\[(\d+|\d+P(?:\d+\.\.(?:\d+|n))?|UB\d)\]")
_TOKEN = re.compile(rf"{_CONDITION.pattern}|{_STATUS.pattern}|\S", re.IGNORECASE)
_MOST_CONDITIONS = 150
"""BDEW's longest has about 40."""


def tidied(text: str) -> str:
    """Without the damage that line breaks do."""
    text = " ".join(text.split())
    text = re.sub(r"\[[^\[\]]*\]", lambda match: match[0].replace(" ", ""), text)
    return re.sub(r"\b(Mus|Sol|Kan) ([sln])\b", r"\1\2", text)


@lru_cache(maxsize=4096)
def parsed(text: str) -> list[list[Any]] | None:
    """Pairs of an indicator and its condition tree or None. None if the text is not well-formed."""
    depths = accumulate(1 if bracket == "(" else -1 for bracket in re.findall("[()]", text))
    if max(depths, default=0) > limits.EXPRESSION_DEPTH:
        reason = _("an expression is nested deeper than the limit of {depth}")
        raise Refusal(reason.format(depth=limits.EXPRESSION_DEPTH))
    if text.count("[") > _MOST_CONDITIONS:
        return None
    try:
        return _ExpressionParser(text).parts()
    except SyntaxError:
        return None


class _ExpressionParser:
    """A condition becomes a string, and an operation a list that begins with its name."""

    def __init__(self, text: str) -> None:
        self._tokens = [match[0].upper() for match in _TOKEN.finditer(text)]
        self._at = 0

    @property
    def _next(self) -> str:
        return self._tokens[self._at] if self._at < len(self._tokens) else ""

    def _take(self) -> str:
        token = self._next
        self._at += 1
        return token

    def parts(self) -> list[list[Any]]:
        parts: list[list[Any]] = []
        while self._next or not parts:
            status = self._take()
            is_known = _STATUS.fullmatch(status) or (status in _STATUSES and not parts)
            # A status without conditions holds always, so that nothing can follow it.
            if not is_known or (parts and parts[-1][1] is None):
                raise SyntaxError(status)
            parts.append([_STATUSES[status[0]], self._operation(0) if self._is_operand else None])
        return parts

    @property
    def _is_operand(self) -> bool:
        return self._next.startswith(("[", "("))

    def _operation(self, level: int) -> Any:
        if level == len(_OPERATORS):
            return self._side_by_side()
        name, signs = _OPERATORS[level]
        operands = [self._operation(level + 1)]
        while self._next in signs:
            self._take()
            operands.append(self._operation(level + 1))
        if len(operands) == 1:
            return operands[0]
        # A chain of ⊻ means "exactly one of these", which pairs of two would not.
        flat = (o[1:] if isinstance(o, list) and o[0] == name else [o] for o in operands)
        return [name, *(operand for part in flat for operand in part)]

    def _side_by_side(self) -> Any:
        tree = self._operand()
        while self._is_operand:
            tree = ["then", tree, self._operand()]
        return tree

    def _operand(self) -> Any:
        token = self._take()
        if token == "(":
            inner = self._operation(0)
            if self._take() == ")":
                return inner
        elif len(token) > 2 and token[0] == "[":
            return token[1:-1].replace("N", "n")
        raise SyntaxError(token)
