"""What a node of the tree is called, and its content in a few words."""

from collections.abc import Iterator

from edieditor import partners
from edieditor.document.analysis import Analysis
from edieditor.document.tree import Kind, Node
from edieditor.guides.directory import directory
from edieditor.guides.model import Field, GroupSpec
from edieditor.i18n import _, counted, printable
from edieditor.rules.context import Subject
from edieditor.values import dates

# They say how to read another value, and nothing of their own.
_TECHNICAL = frozenset({"1131", "3055", "2379", "3045", "7143", "0007", "0002", "6347", "6343"})
_QUALIFIERS = frozenset(
    {"1153", "1229", "2005", "3035", "3227", "4347", "4451", "5025", "6063", "7059", "7495", "9015"}
)
_PARTIES = ("3039", "0004", "0010")
_SERVICE_FIELDS = {"UNH": ("0065", "0057"), "UNT": ("0074",), "UNZ": ("0036",)}


def name(analysis: Analysis, index: int) -> str:
    """The guide's name for a segment. Without a guide, its qualifier names it if it can."""
    subject = analysis.subject(index)
    return _named_by_qualifier(subject) or (analysis.entry(index) or subject.spec).name


def _named_by_qualifier(subject: Subject) -> str:
    first = subject.spec.field_at(1, 1) if subject.spec.is_open else None
    return meaning_of(first, subject.segment.value(1)) if first and first.id in _QUALIFIERS else ""


def level(analysis: Analysis, node: Node) -> int | None:
    if node.kind in (Kind.GROUP, Kind.SEGMENT, Kind.GHOST) and node.entry:
        return node.entry.level
    return analysis.subject(node.start).spec.level if node.kind is Kind.SEGMENT else None


def title(analysis: Analysis, node: Node) -> str:
    first, last = node.ordinals
    match node.kind:
        case Kind.INTERCHANGE:
            return _("Interchange")
        case Kind.MESSAGE:
            message = analysis.message_at(node.start)
            if message and not message.extent.is_message:
                return _("Outside any message")
            return _("Message {number}").format(number=first)
        case Kind.RANGE:
            span = f"{counted(first)} – {counted(last)}"
            if isinstance(node.entry, GroupSpec):
                # The numbers come first, since a long name is cut off.
                return f"{node.entry.tag} [{span}] {node.entry.name}"
            text = _("Messages {span}") if node.depth < 0 else _("Segments {span}")
            return text.format(span=span)
        case Kind.TEXT:
            return _("Other text")
        case Kind.SEGMENT:
            tag = printable(analysis.source.tag(node.start), 12)
            return f"{tag} {name(analysis, node.start)}".strip()
        case Kind.GROUP if node.entry and (
            own := _named_by_qualifier(analysis.subject(node.start))
        ):
            return f"{node.entry.tag} {own}"
    return f"{node.entry.tag} {node.entry.name}" if node.entry else ""


def content(analysis: Analysis, node: Node) -> str:
    match node.kind:
        case Kind.GHOST:
            return _("missing – click to add")
        case Kind.TEXT:
            return printable(" ".join(analysis.source.pieces[node.start][:300].split()), 120)
        case Kind.INTERCHANGE:
            interchange = analysis.interchange_at(node.start)
            header = interchange.header if interchange else None
            return "" if header is None else _parties(analysis.subject(header))
        case Kind.MESSAGE:
            message = analysis.message_at(node.start)
            words = (message.type, message.version, *message.use_case()) if message else ()
            return printable(" ".join(filter(None, words)), 120)
        case Kind.RANGE:
            return "" if node.depth < 0 else f"{of_segment(analysis.subject(node.start))} …"
    if node.kind is not Kind.GROUP:
        return of_segment(analysis.subject(node.start))
    # A group's first segment may hold only a qualifier or a number, so the next ones help.
    said = (of_segment(analysis.subject(i)) for i in range(node.start, node.stop)[:3])
    first = next(said)
    return first if len(first) > 6 else printable(" · ".join(filter(None, (first, *said))), 120)


def _parties(subject: Subject) -> str:
    return " → ".join(partners.label(subject.segment.value(at)) for at in (2, 3))


def of_segment(subject: Subject) -> str:
    segment = subject.segment
    if segment.tag == "UNA":
        return "".join(components[0] for components in segment.elements)
    if segment.tag == "UNB":
        stamp = (segment.value(4, 1) + segment.value(4, 2), "201")
        return printable(" · ".join(filter(None, (segment.value(5), dates.readable(*stamp)))))
    if segment.tag in _SERVICE_FIELDS:
        fields = (subject.spec.find(identifier) for identifier in _SERVICE_FIELDS[segment.tag])
        return printable(" ".join(segment.value(*f.place) for f in fields if f))
    return printable(" · ".join(_words(subject)), 160)


def _words(subject: Subject) -> Iterator[str]:
    for e, components in enumerate(subject.segment.elements[:20], 1):
        said = (
            _word(subject, subject.spec.field_at(e, c), value)
            for c, value in enumerate(components[:20], 1)
            if value
        )
        if text := " ".join(filter(None, said)):
            yield text


def _word(subject: Subject, field: Field | None, value: str) -> str:
    if field is None:
        return value
    family, _colon, code = subject.kind(field).partition(":")
    if family == "date":
        return dates.readable(value, code) or value
    meaning = meaning_of(field, value)
    is_fixed = len(field.codes) == 1 and value in field.codes and field.id != "6411"
    if field.place == (1, 1) and _named_by_qualifier(subject):
        return ""
    if is_fixed or (field.id in _TECHNICAL and (meaning or not field.codes)):
        return ""
    if not meaning or family in directory().lists:
        return value
    return f"{value} {meaning}" if field.id in ("1154", "7140", *_PARTIES) else meaning


def meaning_of(field: Field, value: str) -> str:
    known = partners.names() if field.id in _PARTIES else field.codes or field.suggestions
    return known.get(value, "")
