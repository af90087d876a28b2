"""Notes which values of a new message are made up, and which business names it has a place for."""

from collections.abc import Container
from datetime import date

from edieditor.crafting.world.usual import UsualValues
from edieditor.document.checking.analysis import Analysis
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
            choice = usual.choice_in(entry or subject.spec, segment, field)
            name = choice.name
            if isinstance(choice.value, date):
                situation.written.setdefault(name, choice.value)
            if (segment.tag, field.place) == (_REASON.tag, _REASON.place) and _REASON.fits(segment):
                situation.written["reason"], name = value, "reason"
            situation.used.add(name)
            is_asked_for = name in situation.given or value in given or value in parties
            if is_asked_for or (segment.tag, value) in carried or _is_natural(subject, field):
                continue
            if not has_one_code(analysis, index, field):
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


def has_one_code(analysis: Analysis, index: int, field: Field) -> bool:
    """Whether the guide or the use case leaves no choice there."""
    if len(field.codes) == 1:
        return True
    guidance, entry = Guidance.at(analysis.message_at(index), index), analysis.entry(index)
    return bool(guidance and entry and len(guidance.codes(entry, field)) == 1)
