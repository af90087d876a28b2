"""Values outside a field's code list."""

from collections.abc import Mapping

from edieditor.guides.decision_trees import TREE_NAME, answer_fields
from edieditor.guides.directory import directory
from edieditor.guides.model import Field, SegmentSpec
from edieditor.i18n import N_, _, printable, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fix, Rule, Stage, ValueCheck, listing, set_to
from edieditor.rules.patterns import Patterns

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


def _is_from_named_list(subject: Subject, field: Field) -> bool:
    """Such an answer code is checked against its tree or list, whichever codes the guide has."""
    code, tree = answer_fields(subject.spec) or (None, None)
    if not (code and tree and code.place == field.place):
        return False
    return bool(TREE_NAME.fullmatch(subject.segment.value(*tree.place)))


def _not_listed(subject: Subject, field: Field, value: str) -> str | None:
    if value in field.codes or _is_from_named_list(subject, field):
        return None
    message = _("{value} is not allowed as {label} here.").format(
        value=quoted(value), label=subject.label(field)
    )
    return message + hint(allowed(subject, field))


def _iso_kinds(spec: SegmentSpec, field: Field) -> set[str]:
    return set() if spec.is_open else directory().possible_kinds(spec, field) & _ISO_LISTS.keys()


def _not_in_iso_list(subject: Subject, field: Field, value: str) -> str | None:
    kind = subject.kind(field)
    if kind not in _ISO_LISTS or value in directory().lists[kind]:
        return None
    return _(_ISO_LISTS[kind]).format(value=quoted(value))


def _iso_codes(spec: SegmentSpec, field: Field, patterns: Patterns) -> str:
    lists = (directory().lists[kind] for kind in _iso_kinds(spec, field))
    return patterns.any_of(sorted(frozenset.intersection(*lists)))


INVALID_CODE = Rule(
    "invalid-code",
    ERROR,
    N_("The value is not among the codes that the guide lists here."),
    contrl_code="12",
    checks=(
        ValueCheck(
            looks_at=lambda spec, field: field.codes and not spec.is_open,
            problem=_not_listed,
            stage=Stage.CODES,
            surely_right=lambda _spec, field, patterns: patterns.any_of(
                map(patterns.literal, field.codes)
            ),
            cites_remark=True,
        ),
        ValueCheck(looks_at=_iso_kinds, problem=_not_in_iso_list, surely_right=_iso_codes),
    ),
)
