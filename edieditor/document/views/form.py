"""A segment as a form shows it: each field with its value, its choices and its findings."""

from collections.abc import Mapping
from typing import NamedTuple

from edieditor.ahb.verdict import Need
from edieditor.document.checking.analysis import Analysis
from edieditor.document.views.node_labels import meaning_of
from edieditor.document.views.use_case_hints import Guidance, UseCaseLine
from edieditor.guides.model import REQUIRED, Field, SegmentSpec, in_language
from edieditor.i18n import N_, _
from edieditor.limits import SEGMENT_CHARACTERS
from edieditor.rules.context import Subject
from edieditor.rules.fault import SEVERITIES, Fault
from edieditor.values import dates
from edieditor.values.identifiers import BY_KIND

_MOST_EXTRA_FIELDS = 40
_STATUSES = {
    "M": N_("mandatory"),
    "R": N_("required"),
    "D": N_("depends on the use case"),
    "O": N_("optional"),
    "C": N_("optional"),
    "N": N_("not used"),
}


class FieldState(NamedTuple):
    place: tuple[int, int]
    label: str
    value: str
    faults: list[Fault]
    """The worst first."""
    description: tuple[str, ...]
    codes: Mapping[str, str]
    other_codes: Mapping[str, str]
    """Those that the use case does not allow, or that would make it a neighbouring variant."""
    meaning: str
    format: str
    date_code: str
    reading: str
    """The line beneath: a date as people write it, or where a code's name comes from."""
    placeholder: str
    is_required: bool
    is_unused: bool
    is_read_only: bool
    decimal_mark: str = ""
    """That of the file, if the field holds a number."""
    id_kind: str = ""
    """Set if a valid value can be made up for it."""
    rule: str | None = None
    """Its expression in the use case, perhaps empty. None if no use case applies."""

    @property
    def has_codes(self) -> bool:
        return bool(self.codes or self.other_codes)


def status_in_words(status: str) -> str:
    return _("Status {status} ({words})").format(status=status, words=_(_STATUSES[status]))


def field_states(analysis: Analysis, index: int) -> tuple[list[FieldState], list[Fault]]:
    """The fields of a piece in order, and the faults that belong to none of them."""
    subject = analysis.subject(index)
    fields = {field.place: field for field in subject.spec.fields}
    extra = [
        (e, c)
        for e, components in enumerate(subject.segment.elements[:100], 1)
        for c, value in enumerate(components[:100], 1)
        if value and (e, c) not in fields
    ]
    for e, c in extra[:_MOST_EXTRA_FIELDS]:
        name = _("Element {element}.{component}").format(element=e, component=c)
        fields[e, c] = Field("", name, "C", e, c)
    by_place: dict[tuple[int, int] | None, list[Fault]] = {}
    found = [finding.fault for finding in analysis.findings_at(index) if not finding.missing]
    for fault in sorted(found, key=lambda fault: SEVERITIES.index(fault.severity)):
        places = (p for p in sorted(fields) if p[0] == fault.element)
        place = next((p for p in places if fault.component in (None, p[1])), None)
        # That there is no guide is no fault of the version's field.
        by_place.setdefault(None if fault.rule.name == "no-guide" else place, []).append(fault)
    states = [
        _state(analysis, index, subject, field, by_place.get(place, []))
        for place, field in sorted(fields.items())
    ]
    entry, guidance = analysis.entry(index), Guidance.at(analysis.message_at(index), index)
    if entry and guidance and entry in guidance.use_case.rules:
        states = [_guided(state, entry, guidance) for state in states]
    return states, by_place.get(None, [])


def _guided(state: FieldState, entry: SegmentSpec, guidance: Guidance) -> FieldState:
    field = entry.field_at(*state.place)
    if field is None:
        return state
    line = UseCaseLine(entry, field)
    need, reason = guidance.need(line), guidance.reason(line)
    allowed = {code: field.codes.get(code, "") for code in guidance.codes(entry, field)}
    allowed = allowed or guidance.listed_codes(entry, field)
    rule = reason.expression if reason else ""
    listed = guidance.use_case.rules[entry].fields.get(field.place)
    return state._replace(
        codes=allowed or state.codes,
        other_codes={**state.codes, **state.other_codes} if allowed else state.other_codes,
        description=(*state.description, f"AHB: {rule}" if rule else ""),
        is_required=state.is_required or need is Need.REQUIRED,
        is_unused=state.is_unused
        or (listed is None and need is Need.EXCLUDED and not state.is_required),
        rule=rule,
    )


def _state(
    analysis: Analysis, index: int, subject: Subject, field: Field, faults: list[Fault]
) -> FieldState:
    spec, value = subject.spec, subject.segment.value(*field.place)
    message = analysis.message_at(index)
    element = spec.elements[field.element - 1] if field.id else None
    kind, _colon, date_code = subject.kind(field).partition(":") if field.id else ("", "", "")
    date_code = date_code if kind == "date" and date_code in dates.CODES else ""
    is_composite_used = any(map(any, subject.segment.elements[field.element - 1 : field.element]))
    is_due = element is not None and (element.status in REQUIRED or is_composite_used)
    form = field.format
    length = f" ({len(value)})" if form and value and not field.codes and form.length > 14 else ""
    source, meaning = analysis.source, meaning_of(subject, field)
    answer = subject.answers(field).get(value)
    origin = origin_of_name(subject, field)
    return FieldState(
        place=field.place,
        label=subject.label(field) if field.id else field.name,
        value=value,
        faults=faults,
        description=(
            " ".join(filter(None, (field.id, field.name))),
            f"{element.id} {element.name}" if element and element.is_composite else "",
            "" if spec.is_open or not field.id else status_in_words(field.status),
            _format_in_words(field),
            in_language(field.help),
            f"{value} {meaning} ({origin})" if origin else "",
            answer.explanation if answer else "",
        ),
        codes=subject.choices(field),
        other_codes=message.variant_codes(index - message.start, field) if message else {},
        meaning=meaning,
        format=f"{form}{length}" if form else "",
        date_code=date_code,
        decimal_mark=subject.surroundings.notation.decimal if kind == "number" else "",
        id_kind=kind if kind in BY_KIND and kind != "obis" else "",
        reading=dates.readable(value, date_code, with_utc=True, is_utc=subject.is_utc) or origin,
        placeholder=dates.picture(date_code) if date_code else "",
        is_required=field.status in REQUIRED and is_due,
        is_unused=field.status == "N" or (spec.is_open and field.place != (1, 1)),
        is_read_only=not source.is_segment(index) or len(source.pieces[index]) > SEGMENT_CHARACTERS,
    )


def origin_of_name(subject: Subject, field: Field) -> str:
    """The note on where a code's name comes from, after its unit if the list gives one."""
    if answer := subject.answers(field).get(subject.segment.value(*field.place)):
        return answer.note
    listed = subject.listed(field)
    return " · ".join(filter(None, (listed.unit, listed.note))) if listed else ""


def _format_in_words(field: Field) -> str:
    form = field.format
    if form is None:
        return ""
    kinds = {"a": _("letters"), "n": _("digits"), "an": _("characters")}
    text = (
        _("{format}: exactly {length} {kind}")
        if form.is_fixed
        else _("{format}: up to {length} {kind}")
    )
    return text.format(format=form, length=form.length, kind=kinds[form.characters])
