"""Notes which values of a new message are made up, and which business names it has a place for."""

from collections.abc import Container
from datetime import date

from edieditor.crafting.world.usual import UsualValues
from edieditor.document.document import Document
from edieditor.document.views.use_case_hints import Guidance
from edieditor.guides.directory import Nature
from edieditor.guides.families import Selector
from edieditor.guides.model import Field
from edieditor.rules.context import Subject

_REASON = Selector.parse("STS+7@3")


def mark(
    document: Document,
    usual: UsualValues,
    given: Container[str],
    carried: Container[tuple[str, str]],
) -> None:
    """`given` has what the user asked for, and `carried` the tags and values of a request."""
    situation, analysis = usual.situation, document.analysis
    situation.used |= {"sender", "receiver"}
    parties = {situation.given.get("sender"), situation.given.get("receiver")}
    for index in range(1, len(document.source)):
        subject, entry = analysis.subject(index), analysis.entry(index)
        segment = subject.segment
        is_given = subject.fields_with(Nature.MESSAGE_DATE) or subject.fields_with(Nature.USE_CASE)
        if segment.tag in ("UNH", "UNT", "UNZ") or is_given:
            continue
        for field in subject.spec.fields:
            if not (value := segment.value(*field.place)):
                continue
            _text, name, named = usual.choice_in(entry or subject.spec, segment, field)
            if isinstance(named, date):
                situation.written.setdefault(name, named)
            if (
                _REASON.tag == segment.tag
                and _REASON.fits(segment)
                and field.place == _REASON.place
            ):
                situation.written["reason"], name = value, "reason"
            situation.used.add(name)
            is_asked_for = name in situation.given or value in given or value in parties
            if is_asked_for or (segment.tag, value) in carried or _is_natural(subject, field):
                continue
            if len(_codes(document, index, field)) != 1:
                document.invented.add(index, field.place)
    if situation.period and "start" in situation.used:
        situation.used.add("month")
    if "quantity" in situation.used:
        situation.used.add("consumption")


def _is_natural(subject: Subject, field: Field) -> bool:
    """Whether nobody would want another value there."""
    return (
        subject.has(Nature.OWN_REFERENCE, field)
        or field.rule == "sequence"
        or field.id in ("3055", "2379")
        or (subject.segment.tag == "UNB" and not subject.has(Nature.PARTY, field))
    )


def _codes(document: Document, index: int, field: Field) -> list[str]:
    """Those that the use case allows there, or else those of the guide."""
    if len(field.codes) == 1:
        return list(field.codes)
    analysis = document.analysis
    guidance, entry = Guidance.at(analysis.message_at(index), index), analysis.entry(index)
    return (guidance.codes(entry, field) if guidance and entry else []) or list(field.codes)
