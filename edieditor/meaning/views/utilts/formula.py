"""A Berechnungsformel, put together from its steps (MIG UTILTS 1.1e, remarks on SG8 and SG9)."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from string import ascii_uppercase
from typing import NamedTuple

from edieditor.guides.families import LOCATION
from edieditor.i18n import _, figure, printable
from edieditor.meaning.content.parts import MessagePart
from edieditor.meaning.facts import Display, Fact, joined
from edieditor.values.numbers import number

_PLUS, _MINUS, _DIVISOR, _DIVIDEND, _FACTOR, _POSITIVE = "Z69", "Z70", "Z80", "Z81", "Z82", "Z83"
_OPERATOR, _DIRECTION, _FACTORS = "CCI@3=Z86", "CCI@3=Z87", "CCI@3=Z16/ZB2/ZG6"
_STEP, _LOCATION, _PERIOD = "RFF+Z23", "RFF+Z19", "RFF+Z46"
_QUALIFIER, _REFERENCE, _STEP_NUMBER, _FACTOR_VALUE = (1, 1), (1, 2), (2, 1), (1, 4)
_DEEPEST = 3
"""A step inside more brackets than this gets a line of its own."""


class _Term(NamedTuple):
    """A part of a step: a Messlokation or another step, and what is done with it."""

    part: MessagePart
    operator: MessagePart
    operand: MessagePart
    factors: list[Fact]

    @property
    def sign(self) -> str:
        return self.operator.segment.value(1)

    @property
    def is_location(self) -> bool:
        return self.operand.segment.value(1) == _LOCATION.partition("+")[2]


def _values(part: MessagePart, selector: str) -> list[MessagePart]:
    return [value for characteristic in part.find(selector) for value in characteristic.parts]


def _term(part: MessagePart) -> _Term | None:
    """None unless it has one operator, one operand, and numbers as its factors."""
    operators, operands = _values(part, _OPERATOR), [*part.find(_LOCATION), *part.find(_STEP)]
    if len(operators) != 1 or len(operands) != 1 or not operands[0].segment.value(*_REFERENCE):
        return None
    factors = []
    for value in _values(part, _FACTORS):
        factor = value.field(_FACTOR_VALUE, value.worded.label)
        if factor is None or (amount := number(factor.value)) is None:
            return None
        factors.append(factor._replace(text=figure(amount)))
    return _Term(part, operators[0], operands[0], factors)


def _is_allowed(terms: list[_Term]) -> bool:
    """A step is a sum, a product, one fraction or one Positivwert (remark on the operator)."""
    signs = sorted(term.sign for term in terms)
    is_sum_or_product = set(signs) <= {_PLUS, _MINUS} or set(signs) == {_FACTOR}
    return is_sum_or_product or signs in ([_DIVISOR, _DIVIDEND], [_POSITIVE])


def _frame(part: MessagePart) -> Fact:
    """Covers what says only which kind of group it is, and to which period it belongs."""
    periods = (reference.field(_REFERENCE) for reference in part.find(_PERIOD)[:1])
    return Fact("", piece=part.piece, place=_QUALIFIER).covering(*periods)


def _step_name(step: str) -> str:
    return _("Step {number}").format(number=printable(step) or "?")


class Formula:
    """The groups of one period. Each step is written once, so no circle makes it grow."""

    def __init__(self, results: list[MessagePart], components: list[MessagePart]) -> None:
        self._results = results
        self._parts: dict[str, list[MessagePart]] = defaultdict(list)
        for part in components:
            self._parts[part.segment.value(*_STEP_NUMBER)].append(part)
        self._uses = Counter(
            reference.segment.value(*_REFERENCE)
            for part in (*results, *components)
            for reference in part.find(_STEP)
        )
        self._operands = {
            step: {found.segment.value(*_REFERENCE) for part in parts for found in part.find(_STEP)}
            for step, parts in self._parts.items()
        }
        self._written: set[str] = set()
        self._letters = 0

    def facts(self) -> Iterator[Fact]:
        for part in self._results:
            yield self._result(part)
        for step, parts in self._parts.items():
            if step not in self._written:
                self._written.add(step)
                yield self._line_of_step(step, parts)

    def _result(self, part: MessagePart) -> Fact:
        references = part.find(_STEP)
        last = references[0].field(_REFERENCE) if len(references) == 1 else None
        if last is None:
            return part.fact
        legend: list[Fact] = []
        text = self._of_step(last.value, legend, 0)[0]
        return last._replace(
            label=_("Calculation formula"),
            text=_("Energy quantity = {expression}").format(expression=text),
            copied="",
            facts=tuple(legend),
            display=Display.FORMULA,
        ).covering(_frame(part))

    def _line_of_step(self, step: str, parts: list[MessagePart]) -> Fact:
        name, legend = _step_name(step), list[Fact]()
        if (terms := self._terms(step)) is None:
            text = _("These parts do not make a calculation.")
            return Fact(name, text, parts[0].piece).holding(part.fact for part in parts)
        text = f"{name} = {self._expression(terms, legend, 0)}"
        label = _("Intermediate result") if self._uses[step] else _("Step that nothing uses")
        return Fact(label, text, parts[0].piece, facts=tuple(legend), display=Display.FORMULA)

    def _terms(self, step: str) -> list[_Term] | None:
        parts = self._parts.get(step, [])
        terms = list(filter(None, map(_term, parts)))
        return terms if parts and len(terms) == len(parts) and _is_allowed(terms) else None

    def _of_step(self, step: str, legend: list[Fact], depth: int) -> tuple[str, bool]:
        """Its expression or else its name, and whether that needs brackets as an operand."""
        if step not in self._parts:
            legend.append(Fact(_step_name(step), _("is missing from the message")))
        elif self._uses[step] > 1 and step in self._needed_for(step):
            legend.append(Fact(_step_name(step), _("depends on itself, so it has no result")))
        is_wanted = self._uses[step] == 1 and step not in self._written and depth <= _DEEPEST
        if not (is_wanted and (terms := self._terms(step))):
            return _step_name(step), False
        self._written.add(step)
        needs_brackets = len(terms) > 1 or terms[0].sign == _MINUS or bool(terms[0].factors)
        return self._expression(terms, legend, depth + 1), needs_brackets

    def _needed_for(self, step: str) -> set[str]:
        needed, waiting = set[str](), [step]
        while waiting:
            new = self._operands.get(waiting.pop(), set()) - needed
            needed |= new
            waiting += new
        return needed

    def _expression(self, terms: list[_Term], legend: list[Fact], depth: int) -> str:
        terms = sorted(terms, key=lambda term: term.sign in (_MINUS, _DIVISOR))
        text = ""
        for term in terms:
            operand = self._operand(term, legend, depth)
            if term.sign == _POSITIVE:
                return _("Positive value({operand})").format(operand=operand)
            if term.sign == _DIVISOR and term.factors:
                operand = f"({operand})"
            sign = {_PLUS: "+", _MINUS: "−", _DIVISOR: "÷"}.get(term.sign, "×")
            if text:
                text += f" {sign} {operand}"
            else:
                text = f"−{operand}" if term.sign == _MINUS else operand
        return text

    def _operand(self, term: _Term, legend: list[Fact], depth: int) -> str:
        reference = term.operand.field(_REFERENCE)
        assert reference is not None
        step, operator = term.part.field(_STEP_NUMBER), term.operator.field(_QUALIFIER)
        reference = reference.covering(_frame(term.part), step, operator)
        if term.is_location:
            name = self._next_letter()
            directions = [value.segment_fact for value in _values(term.part, _DIRECTION)]
            said = joined([reference, *directions])
            text = " ".join((_("Metering point"), said.text))
            said = said._replace(label=name, text=text, role=LOCATION, copied=reference.value)
            legend.append(said.holding(term.factors))
        else:
            at = len(legend)
            name, needs_brackets = self._of_step(reference.value, legend, depth)
            if needs_brackets and (term.sign != _POSITIVE or term.factors):
                name = f"({name})"
            if len(legend) > at and not term.factors:
                legend[at] = legend[at].covering(reference)
            else:
                said = reference._replace(text=_("result"), copied="")
                said = said.named(_step_name(reference.value))
                legend.append(said.holding(term.factors))
        return " × ".join([name, *(factor.text for factor in term.factors)])

    def _next_letter(self) -> str:
        """A to Z, then A2 and so on."""
        rounds, at = divmod(self._letters, len(ascii_uppercase))
        self._letters += 1
        return f"{ascii_uppercase[at]}{rounds + 1 if rounds else ''}"
