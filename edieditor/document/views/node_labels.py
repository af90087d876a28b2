"""What a node of the tree is called, and its content in a few words."""

from collections.abc import Iterator

from edieditor import partners
from edieditor.document.checking.analysis import Analysis
from edieditor.document.views.tree import Node, NodeKind
from edieditor.guides.decision_trees import answer_fields
from edieditor.guides.directory import Nature, directory
from edieditor.guides.model import Field, GroupSpec
from edieditor.i18n import _, counted, figure, printable
from edieditor.rules.context import Subject
from edieditor.values import dates
from edieditor.values.numbers import number

_TELLING = 6
"""So many of its first segments tell what a group is about."""


def name(analysis: Analysis, index: int) -> str:
    """The guide's name for a segment. Without a guide, its qualifier names it if it can."""
    subject = analysis.subject(index)
    return (
        segment_name(subject)
        if subject.spec.is_open
        else (analysis.entry(index) or subject.spec).name
    )


def segment_name(subject: Subject) -> str:
    borrowed = subject.borrowed.name if subject.borrowed else ""
    return borrowed or _named_by_qualifier(subject) or subject.spec.name


def _named_by_qualifier(subject: Subject) -> str:
    first = subject.spec.field_at(1, 1) if subject.spec.is_open else None
    return meaning_of(subject, first) if first and subject.has(Nature.QUALIFIER, first) else ""


def _group_name(opener: Subject) -> str:
    return (opener.borrowed.group_name if opener.borrowed else "") or _named_by_qualifier(opener)


def level(analysis: Analysis, node: Node) -> int | None:
    if node.kind in (NodeKind.GROUP, NodeKind.SEGMENT, NodeKind.GHOST) and node.entry:
        return node.entry.level
    return analysis.subject(node.start).spec.level if node.kind is NodeKind.SEGMENT else None


def title(analysis: Analysis, node: Node) -> str:
    first, last = node.ordinals
    match node.kind:
        case NodeKind.INTERCHANGE:
            return _("Interchange")
        case NodeKind.MESSAGE:
            message = analysis.message_at(node.start)
            if message and not message.extent.is_message:
                return _("Outside any message")
            return _("Message {number}").format(number=first)
        case NodeKind.RANGE:
            span = f"{counted(first)} – {counted(last)}"
            if isinstance(node.entry, GroupSpec):
                # The numbers come first, since a long name is cut off.
                return f"{node.entry.tag} [{span}] {node.entry.name}"
            text = _("Messages {span}") if node.depth < 0 else _("Segments {span}")
            return text.format(span=span)
        case NodeKind.TEXT:
            return _("Other text")
        case NodeKind.SEGMENT:
            tag = printable(analysis.source.tag(node.start), 12)
            return f"{tag} {name(analysis, node.start)}".strip()
        case NodeKind.GROUP if node.entry and (named := _group_name(analysis.subject(node.start))):
            return f"{node.entry.tag} {named}"
    return f"{node.entry.tag} {node.entry.name}" if node.entry else ""


def content(analysis: Analysis, node: Node) -> str:
    match node.kind:
        case NodeKind.GHOST:
            return _("missing – click to add")
        case NodeKind.TEXT:
            return printable(" ".join(analysis.source.pieces[node.start][:300].split()), 120)
        case NodeKind.INTERCHANGE:
            interchange = analysis.interchange_at(node.start)
            header = interchange.header if interchange else None
            return "" if header is None else _parties(analysis.subject(header))
        case NodeKind.MESSAGE:
            message = analysis.message_at(node.start)
            words = (message.type, message.version, *message.use_case()) if message else ()
            return printable(" ".join(filter(None, words)), 120)
        case NodeKind.RANGE:
            return "" if node.depth < 0 else f"{of_segment(analysis.subject(node.start))} …"
    if node.kind is not NodeKind.GROUP:
        return of_segment(analysis.subject(node.start))
    # A group's first segment may hold only a qualifier or a number, so the next ones help.
    opener, *others = (analysis.subject(i) for i in range(node.start, node.stop)[:_TELLING])
    said = list(_words(opener))
    # Amounts matter most, and what kind of amount it is least.
    others.sort(key=lambda subject: not subject.fields_with(Nature.AMOUNT))
    at = 1 if opener.fields_with(Nature.AMOUNT) else len(said)
    said[at:at] = filter(None, map(of_segment, others))
    return printable(" · ".join(dict.fromkeys(said)), 160)


def main_value(subject: Subject, place: tuple[int, int] | None = None) -> str:
    """What a clerk would copy of a segment: the chosen field, or else the first that is no code."""
    filled = [field for field in subject.spec.fields if subject.segment.value(*field.place)]
    free = [f for f in filled if not (f.codes or subject.has(Nature.QUALIFIER, f))]
    chosen = [f for f in filled if f.place == place] or free or filled[-1:]
    if not chosen:
        return ""
    value, code = subject.segment.value(*chosen[0].place), subject.kind(chosen[0]).partition(":")[2]
    return dates.readable(value, code, is_utc=subject.is_utc) or value


def _parties(subject: Subject) -> str:
    return " → ".join(partners.label(subject.segment.value(at)) for at in (2, 3))


def of_segment(subject: Subject) -> str:
    segment = subject.segment
    if segment.tag == "UNA":
        return "".join(components[0] for components in segment.elements)
    if segment.tag == "UNB":
        stamp = (f"20{segment.value(4, 1)}{segment.value(4, 2)}", "203")
        return printable(
            " · ".join(filter(None, (segment.value(5), dates.readable(*stamp, is_utc=True))))
        )
    if headline := subject.fields_with(Nature.HEADLINE):
        return printable(" ".join(segment.value(*field.place) for field in headline))
    return printable(" · ".join(_words(subject)), 160)


def _words(subject: Subject) -> Iterator[str]:
    """One text for each element. What kind of amount it is follows the amount."""
    texts, late = list[str](), list[str]()
    has_amount = bool(subject.fields_with(Nature.AMOUNT))
    for e, components in enumerate(subject.segment.elements[:20], 1):
        words: list[str] = []
        for c, value in enumerate(components[:20], 1):
            field = subject.spec.field_at(e, c)
            is_late = has_amount and field is not None and subject.has(Nature.QUALIFIER, field)
            if value and (word := _word(subject, field, value)):
                (late if is_late else words).append(word)
        texts += [" ".join(words)] if words else []
    if not texts + late:
        # A segment of nothing but fixed codes still says something by them.
        fixed = (meaning_of(subject, field) for field in subject.spec.fields)
        texts = [text for text in fixed if text and text != segment_name(subject)][-1:]
    yield from texts + late


def _word(subject: Subject, field: Field | None, value: str) -> str:
    if field is None:
        return value
    kind, _colon, code = subject.kind(field).partition(":")
    if kind == "date":
        return dates.readable(value, code, is_utc=subject.is_utc) or value
    if subject.has(Nature.AMOUNT, field) and (amount := number(value)) is not None:
        return figure(amount, grouped=False)
    if kind in directory().lists:
        return value
    meaning = meaning_of(subject, field)
    listed = field.codes or (subject.borrowed.entry_codes(field) if subject.borrowed else {})
    is_fixed = list(listed) == [value] and not subject.has(Nature.UNIT, field)
    is_fixed = is_fixed and not subject.has(Nature.USE_CASE, field)
    if is_fixed or (field.place == (1, 1) and meaning and meaning == segment_name(subject)):
        return ""
    if subject.has(Nature.TECHNICAL, field) and (meaning or not field.codes):
        return ""
    if not meaning:
        return value
    is_answer = field in (answer_fields(subject.spec) or ())[:1] and not (field.codes or listed)
    is_known_by_code = is_answer or subject.has(Nature.SHOWN_WITH_NAME, field)
    return f"{value} {meaning}" if is_known_by_code else meaning


def meaning_of(subject: Subject, field: Field) -> str:
    """The name of the code or the market partner in a field, if it has one."""
    value = subject.segment.value(*field.place)
    if subject.use_case_name and subject.has(Nature.USE_CASE, field):
        return subject.use_case_name(value)
    known = partners.names() if subject.has(Nature.PARTY, field) else subject.choices(field)
    if field.codes or value in known:
        return known.get(value, "")
    return subject.listed_name(field) or directory().common_meaning(
        subject.segment.tag, field, value
    )
