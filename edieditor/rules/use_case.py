"""What a use case of an AHB can find wrong, and the APERAK code that each fault earns."""

from collections.abc import Iterable
from itertools import islice

from edieditor.guides.model import Entry, Field, SegmentSpec
from edieditor.guides.use_cases import Expression, UseCase
from edieditor.i18n import N_, _, printable, quoted
from edieditor.rules import general, plain_conditions, structure
from edieditor.rules.fault import ERROR, WARNING, Fault, Rule
from edieditor.rules.values import codes
from edieditor.syntax.segment import Segment

MISSING_SEGMENT = Rule(
    "ahb-missing-segment",
    ERROR,
    N_("The use case demands this segment or group, or more of them."),
    aperak_code="Z29",
)
MISSING_ELEMENT = Rule(
    "ahb-missing-element",
    ERROR,
    N_("The use case demands a value here, or a code of a package."),
    aperak_code="Z29",
)
WRONG_FORMAT = Rule(
    "ahb-format", ERROR, N_("The value breaks a format condition of the use case."), "Z35"
)
TOO_MANY_CODES = Rule(
    "ahb-package", ERROR, N_("The code occurs more often than its package allows."), "Z38"
)
WRONG_CODE = Rule(
    "ahb-code",
    ERROR,
    N_("The use case does not allow this code or value, or not in this message."),
    aperak_code="Z39",
)
TOO_MANY_REPEATS = Rule(
    "ahb-repeats",
    ERROR,
    N_("The segment or group occurs more often than the use case allows."),
    aperak_code="Z40",
)
IMPLAUSIBLE_TIME = Rule(
    "ahb-time",
    ERROR,
    N_("The point in time does not fit another date, or lies in the future."),
    aperak_code="Z41",
)
WRONG_REFERENCE = Rule(
    "ahb-reference",
    ERROR,
    N_("The value has to name another part of the transaction, such as a Zeitraum-ID."),
    aperak_code="Z21",
)
NOT_LISTED = Rule(
    "ahb-not-used",
    WARNING,
    N_("The use case does not list this, or its conditions do not hold. Recipients ignore it."),
)


def with_value_of(fault: Fault, spec: SegmentSpec, segment: Segment) -> Fault:
    """The fault of another segment, which breaks the same rule for the same reason."""
    field = spec.field_at(fault.element, fault.component or 1) if fault.element else None
    if not (field and fault.value) or (value := segment.value(*field.place)) == fault.value:
        return fault
    if fault.rule in (general.NOT_UTC, general.TOO_MANY_DECIMALS):
        return general.fault(spec, field, segment) or fault
    if fault.rule is NOT_LISTED:
        return fault._replace(value=value)
    message = fault.message.replace(_in_words(field, fault.value), _in_words(field, value), 1)
    return fault._replace(value=value, message=message)


def _in_words(field: Field, value: str) -> str:
    """The value, with its meaning if it is a code."""
    name = field.codes.get(value)
    return f"{quoted(value)} ({printable(name, 60)})" if name else quoted(value)


def _sourced(
    fault: Fault, expression: Expression | None, why: Iterable[str], *, holds: bool = True
) -> Fault:
    """Adds the AHB's expression as the detail, with the conditions that decided."""
    if expression is None:
        return fault
    conditions = " ".join(printable(text, 300) for text in islice(why, 3))
    if conditions and not holds:
        conditions = _("Not true:") + " " + conditions
    return fault._replace(detail=f"AHB: {printable(expression.text, 150)}. {conditions}".strip())


class Wording:
    """The faults of one use case. `why` has the conditions that decided, as `[number] text`."""

    def __init__(self, use_case: UseCase) -> None:
        self._name = printable(use_case.id, 60)

    def _lacks(self, name: str) -> str:
        message = _("{name} is missing. Use case {use_case} demands it.")
        return message.format(name=name, use_case=self._name)

    def missing(self, entry: Entry, expression: Expression, why: Iterable[str]) -> Fault:
        return _sourced(MISSING_SEGMENT.fault(self._lacks(structure.title(entry))), expression, why)

    def miscounted(
        self, entry: Entry, expression: Expression, why: Iterable[str], *, is_short: bool
    ) -> Fault:
        message = (
            _("A further {name} is missing. Use case {use_case} demands it.")
            if is_short
            else _("{name} occurs too often for use case {use_case}.")
        ).format(name=structure.title(entry), use_case=self._name)
        rule = MISSING_SEGMENT if is_short else TOO_MANY_REPEATS
        return _sourced(rule.fault(message), expression, why)

    def unused(self, name: str, expression: Expression | None, why: Iterable[str]) -> Fault:
        message = (
            _("{name} is not used in use case {use_case}.")
            if expression is None
            else _("{name} is not used in use case {use_case} unless its conditions hold.")
        ).format(name=name, use_case=self._name)
        return _sourced(NOT_LISTED.fault(message), expression, why, holds=False)

    def empty(
        self,
        field: Field,
        label: str,
        allowed: Iterable[str],
        expression: Expression | None,
        why: Iterable[str],
    ) -> Fault:
        named = {code: field.codes.get(code, "") for code in allowed}
        message, fix = self._lacks(label) + codes.hint(named), codes.set_to_only(field, named)
        return _sourced(MISSING_ELEMENT.at(field, "", message, fix), expression, why)

    def wrong_code(
        self,
        field: Field,
        value: str,
        allowed: Iterable[str],
        expression: Expression | None,
        why: Iterable[str],
    ) -> Fault:
        named = {code: field.codes.get(code, "") for code in allowed}
        message = _("{value} is not allowed here in use case {use_case}.").format(
            value=_in_words(field, value), use_case=self._name
        )
        fix = codes.set_to_only(field, named)
        fault = WRONG_CODE.at(field, value, message + codes.hint(named), fix)
        return _sourced(fault, expression, why, holds=False)

    def broken(self, rule: Rule, field: Field, value: str, why: Iterable[str]) -> Fault:
        conditions = list(why)
        objections = (plain_conditions.objection(text.partition("] ")[2]) for text in conditions)
        message = _("{value} does not fit use case {use_case}: {objections}.").format(
            value=_in_words(field, value),
            use_case=self._name,
            objections="; ".join(dict.fromkeys(objections)),
        )
        detail = " ".join(["AHB:", *(printable(text, 300) for text in conditions)])
        return rule.at(field, value, message)._replace(detail=detail)

    def package(self, field: Field, code: str, expression: Expression, *, is_short: bool) -> Fault:
        if is_short:
            name = _("An entry with the code {code}").format(code=_in_words(field, code))
            fault = MISSING_ELEMENT.at(field, "", self._lacks(name))._replace(wanted=code)
        else:
            message = _("The code {code} occurs more often than use case {use_case} allows.")
            message = message.format(code=_in_words(field, code), use_case=self._name)
            fault = TOO_MANY_CODES.at(field, code, message)
        return _sourced(fault, expression, ())
