"""What a use case of an AHB can find wrong, and the APERAK code that each fault earns."""

from collections.abc import Iterable

from edieditor.guides.model import Entry, Field, SegmentSpec
from edieditor.guides.use_cases import Expression, UseCase
from edieditor.i18n import N_, _, printable, quoted
from edieditor.rules import general, structure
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
    message = fault.message.replace(quoted(fault.value), quoted(value), 1)
    return fault._replace(value=value, message=message)


class Wording:
    """The faults of one use case. `why` is the text of the conditions that decided."""

    def __init__(self, use_case: UseCase) -> None:
        self._name = printable(use_case.id, 60)

    def _source(
        self, expression: Expression | None, why: Iterable[str], *, holds: bool = True
    ) -> str:
        if expression is None:
            return ""
        texts = "".join(f" {printable(text, 160)}" for text in list(why)[:3])
        if texts and not holds:
            texts = " " + _("Not true:") + texts
        return f" AHB: {printable(expression.text, 70)}.{texts}" if "[" in expression.text else ""

    def missing(self, entry: Entry, expression: Expression, why: Iterable[str]) -> Fault:
        message = _("{name} is missing. Use case {use_case} demands it.")
        message = message.format(name=structure.title(entry), use_case=self._name)
        return MISSING_SEGMENT.fault(message + self._source(expression, why))

    def miscounted(
        self, entry: Entry, expression: Expression, why: Iterable[str], *, is_short: bool
    ) -> Fault:
        message = (
            _("{name} does not occur often enough for use case {use_case}.")
            if is_short
            else _("{name} occurs too often for use case {use_case}.")
        ).format(name=structure.title(entry), use_case=self._name)
        rule = MISSING_SEGMENT if is_short else TOO_MANY_REPEATS
        return rule.fault(message + self._source(expression, why))

    def unused(self, name: str, expression: Expression | None, why: Iterable[str]) -> Fault:
        message = (
            _("{name} is not used in use case {use_case}.")
            if expression is None
            else _("{name} is not used in use case {use_case} unless its conditions hold.")
        ).format(name=name, use_case=self._name)
        return NOT_LISTED.fault(message + self._source(expression, why, holds=False))

    def empty(
        self,
        field: Field,
        label: str,
        allowed: Iterable[str],
        expression: Expression | None,
        why: Iterable[str],
    ) -> Fault:
        named = {code: field.codes.get(code, "") for code in allowed}
        message = _("{name} is missing. Use case {use_case} demands it.").format(
            name=label, use_case=self._name
        )
        fix = codes.set_to_only(field, named)
        return MISSING_ELEMENT.at(
            field, "", message + codes.hint(named) + self._source(expression, why), fix
        )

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
            value=quoted(value), use_case=self._name
        )
        fix = codes.set_to_only(field, named)
        return WRONG_CODE.at(
            field,
            value,
            message + codes.hint(named) + self._source(expression, why, holds=False),
            fix,
        )

    def broken(self, rule: Rule, field: Field, value: str, why: Iterable[str]) -> Fault:
        message = _("{value} breaks a condition of use case {use_case}:").format(
            value=quoted(value), use_case=self._name
        )
        return rule.at(field, value, " ".join((message, *(printable(text, 200) for text in why))))

    def package(self, field: Field, code: str, expression: Expression, *, is_short: bool) -> Fault:
        message = (
            _("Use case {use_case} demands the code {code} more often than it occurs here.")
            if is_short
            else _("The code {code} occurs more often than use case {use_case} allows.")
        ).format(code=quoted(code), use_case=self._name)
        rule = MISSING_ELEMENT if is_short else TOO_MANY_CODES
        fault = rule.at(field, "" if is_short else code, message + self._source(expression, ()))
        return fault._replace(wanted=code * is_short)
