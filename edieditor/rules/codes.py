"""Values outside a field's code list."""

from collections.abc import Mapping

from edieditor.guides.directory import directory
from edieditor.guides.model import Field
from edieditor.i18n import N_, _, printable, quoted
from edieditor.rules.context import Subject
from edieditor.rules.finding import ERROR, Fault, Fix, Rule, listing, set_to

INVALID_CODE = Rule(
    "invalid-code", ERROR, N_("The value is not among the codes that the guide lists here.")
)

_ISO_LISTS = {
    "country": N_("{value} is no country code of ISO 3166, which has two letters, such as DE."),
    "currency": N_("{value} is no currency code of ISO 4217, which has three, such as EUR."),
}


def allowed(subject: Subject, field: Field) -> Mapping[str, str]:
    others = subject.other_codes(field) if subject.other_codes and field.codes else {}
    return {**field.codes, **others} if others else field.codes


def hint(codes: Mapping[str, str]) -> str:
    """A sentence to append, which names the codes."""
    if not codes:
        return ""
    if len(codes) > 4:
        return " " + _("Allowed: {codes}.").format(codes=listing(codes, 16))
    named = (f"{code} ({printable(name, 45)})" if name else code for code, name in codes.items())
    return " " + _("Allowed: {codes}.").format(codes=listing(named))


def set_to_only(field: Field, codes: Mapping[str, str]) -> Fix | None:
    return set_to(*field.place, *codes, is_safe=False) if len(codes) == 1 else None


def check(subject: Subject, field: Field, value: str) -> Fault | None:
    if not field.codes or value in field.codes:
        return None
    message = _("{value} is not allowed as {label} here.").format(
        value=quoted(value), label=subject.label(field)
    )
    return INVALID_CODE.at(field, value, message + hint(allowed(subject, field)))


def check_iso_list(subject: Subject, field: Field, value: str, kind: str) -> Fault | None:
    if kind not in _ISO_LISTS or subject.spec.is_open or value in directory().lists[kind]:
        return None
    return INVALID_CODE.at(field, value, _(_ISO_LISTS[kind]).format(value=quoted(value)))
