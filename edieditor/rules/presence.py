"""Values that are required and absent, not used and present, or beyond the segment's end."""

from itertools import islice

from edieditor.guides.model import REQUIRED, Element, Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Fault, Rule
from edieditor.rules.values import codes

MISSING_ELEMENT = Rule(
    "missing-element",
    ERROR,
    N_("Status M and R need a value. Inside an optional composite that holds once it is used."),
    contrl_code="13",
)
UNUSED_ELEMENT = Rule(
    "unused-element", ERROR, N_("An element or composite with status N has to stay empty.")
)
TOO_MANY_ELEMENTS = Rule(
    "too-many-elements",
    ERROR,
    N_("The segment has more elements than the guide describes."),
    contrl_code="16",
)
TOO_MANY_COMPONENTS = Rule(
    "too-many-components",
    ERROR,
    N_("The element has more components than the guide describes."),
    contrl_code="16",
)


def missing(subject: Subject, field: Field) -> Fault:
    message = _("{label} is missing.").format(label=subject.label(field))
    allowed = codes.allowed(subject, field)
    fix = codes.set_to_only(field, allowed)
    return MISSING_ELEMENT.at(field, "", message + codes.hint(allowed), fix)


def empty_composite(subject: Subject, element: Element) -> Fault:
    """Reported at the field if only one could have been meant, otherwise for the whole."""
    needed = [field for field in element.fields if field.status in REQUIRED]
    if len(needed) == 1:
        return missing(subject, needed[0])
    names = ", ".join(subject.label(field) for field in needed) or element.name
    message = _("{label} is missing.") if len(needed) < 2 else _("These are missing: {label}.")
    return Fault(
        MISSING_ELEMENT, ERROR, message.format(label=names), element.position, None, element.id, ""
    )


def unused(subject: Subject, field: Field, value: str) -> Fault:
    message = _("{label} is not used here and has to stay empty, but holds {value}.")
    return UNUSED_ELEMENT.at(
        field, value, message.format(label=subject.label(field), value=quoted(value))
    )


def surplus_component(subject: Subject, element: Element, values: list[str]) -> Fault | None:
    for at, value in islice(enumerate(values, 1), len(element.fields), None):
        if value:
            message = _(
                "{value} stands in component {position}, but {name} ends after component {count}. "
                "Is there one “{separator}” too many?"
            ).format(
                value=quoted(value),
                position=at,
                name=element.name,
                count=len(element.fields),
                separator=subject.surroundings.notation.component,
            )
            return Fault(
                TOO_MANY_COMPONENTS, ERROR, message, element.position, at, element.id, value
            )
    return None


def surplus_element(subject: Subject) -> Fault | None:
    count = len(subject.spec.elements)
    for at, values in islice(enumerate(subject.segment.elements, 1), count, None):
        if value := next(filter(None, values), ""):
            message = _(
                "{value} stands in element {position}, but {tag} ends after element {count} here. "
                "Is there one “{separator}” too many?"
            ).format(
                value=quoted(value),
                position=at,
                tag=subject.segment.tag,
                count=count,
                separator=subject.surroundings.notation.element,
            )
            return Fault(TOO_MANY_ELEMENTS, ERROR, message, at, None, None, value)
    return None
