"""Missing, surplus and misspelled parts of the envelope."""

from collections.abc import Iterator
from dataclasses import dataclass

from edieditor.guides.model import SegmentSpec
from edieditor.guides.service import service_segment
from edieditor.i18n import N_, _, ngettext, quoted
from edieditor.rules import structure, typography
from edieditor.rules.fault import ERROR, WARNING, Fault, Fix, Rule
from edieditor.syntax.envelope import Interchange
from edieditor.syntax.notation import DEFAULT, TYPOGRAPHIC, is_usable
from edieditor.syntax.scanner import Advice
from edieditor.syntax.source import Source

NO_ENVELOPE = Rule(
    "no-envelope", WARNING, N_("A message can be read without UNB and UNZ, but not be sent.")
)
INVALID_UNA = Rule(
    "invalid-una",
    ERROR,
    N_("UNA has six service characters, and the separators all differ."),
    contrl_code="20",
)
SEVERAL_INTERCHANGES = Rule(
    "several-interchanges", WARNING, N_("A file is sent with one interchange, from UNB to UNZ.")
)
FUNCTIONAL_GROUP = Rule(
    "functional-group",
    WARNING,
    N_("The German energy market does not use UNG and UNE."),
    contrl_code="16",
    is_rejected=True,
)
OUTSIDE_MESSAGE = Rule(
    "outside-message",
    ERROR,
    N_("Every segment but those of the envelope is between UNH and UNT."),
    contrl_code="16",
)
MIXED_TYPES = Rule(
    "mixed-types",
    WARNING,
    N_("BDEW allows only messages of one type in an interchange."),
    is_rejected=True,
)
DUPLICATE_REFERENCE = Rule(
    "duplicate-reference",
    WARNING,
    N_("A CONTRL names a message by its reference, so each in an interchange has its own."),
    contrl_code="26",
    is_rejected=True,
)


@dataclass(frozen=True, slots=True)
class Located:
    """A fault outside the messages, with its place."""

    index: int
    """The piece at fault, or the one after which a missing segment belongs."""
    fault: Fault
    missing: SegmentSpec | None = None


def check(source: Source, interchanges: list[Interchange]) -> Iterator[Located]:
    for number, interchange in enumerate(interchanges):
        if interchange.advice is not None:
            yield from _advice(source, interchange.advice)
        if number == 1 and interchange.header is not None:
            message = _("The file holds {count} interchanges, but only one is allowed.")
            fault = SEVERAL_INTERCHANGES.fault(message.format(count=len(interchanges)))
            yield Located(interchange.header, fault)
        yield from _interchange(interchange, is_first=number == 0)
        yield from _messages(source, interchange)


def _advice(source: Source, index: int) -> Iterator[Located]:
    piece = source.pieces[index]
    assert isinstance(piece, Advice)
    characters = piece.characters
    if characters[5:] and characters[5] in TYPOGRAPHIC:
        if fault := typography.check(piece, DEFAULT):
            yield Located(index, fault)
    elif not is_usable(characters):
        message = _("{value} are not six usable service characters. The default ones are used.")
        text = "UNA:+.? '" + piece[len(piece.rstrip("\r\n")) :]
        fix = Fix(_("Write the default"), lambda document, at: document.splice(at, at + 1, text))
        yield Located(index, INVALID_UNA.fault(message.format(value=quoted(characters)), fix))


def _missing(tag: str, after: int) -> Located:
    spec = service_segment(tag)
    return Located(after, structure.missing(spec), spec)


def _interchange(interchange: Interchange, *, is_first: bool) -> Iterator[Located]:
    content = interchange.start if interchange.advice is None else interchange.advice + 1
    is_loose = not is_first and not any(extent.is_message for extent in interchange.extents)
    if interchange.header is None and not (is_loose and interchange.extents):
        fault = NO_ENVELOPE.fault(_("The UNB is missing: the file cannot be sent like this."))
        yield Located(content - 1, fault, service_segment("UNB"))
    if not interchange.extents and (interchange.header is not None or is_first):
        yield _missing("UNH", content - 1 if interchange.header is None else content)
    for group in interchange.groups:
        if group.header is None:
            yield _missing("UNG", group.stop - 2)
            continue
        message = _("UNG and UNE are not used in the German energy market.")
        yield Located(group.header, FUNCTIONAL_GROUP.fault(message))
        if group.trailer is None:
            yield _missing("UNE", group.stop - 1)
    if interchange.header is not None and interchange.trailer is None:
        yield _missing("UNZ", interchange.stop - 1)


def _messages(source: Source, interchange: Interchange) -> Iterator[Located]:
    references: set[str] = set()
    types: list[str] = []
    for extent in interchange.extents:
        if not extent.is_message:
            message = ngettext(
                "This segment stands outside any message.",
                "This and the following segments, {count} in all, stand outside any message.",
                extent.stop - extent.start,
            ).format(count=extent.stop - extent.start)
            yield Located(extent.start, OUTSIDE_MESSAGE.fault(message))
            continue
        if not extent.has_header:
            yield _missing("UNH", extent.start - 1)
            continue
        if not extent.has_trailer:
            yield _missing("UNT", extent.stop - 1)
        header = source.segment(extent.start)
        reference, kind = header.value(1), header.value(2)
        if reference and reference in references:
            message = _("An earlier message has the reference {value} too.")
            fault = DUPLICATE_REFERENCE.at(
                service_segment("UNH").fields[0], reference, message.format(value=quoted(reference))
            )
            yield Located(extent.start, fault)
        references.add(reference)
        if kind and kind not in types and len(types) < 2:
            types.append(kind)
            if len(types) == 2:
                message = _("{value} follows {first}, but an interchange holds only one type.")
                message = message.format(value=quoted(kind), first=quoted(types[0]))
                fault = MIXED_TYPES.at(service_segment("UNH").fields[1], kind, message)
                yield Located(extent.start, fault)
