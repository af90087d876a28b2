"""What may be sent together in one file, or in one message."""

from collections.abc import Iterator

from edieditor.guides import families
from edieditor.guides.families import Selector
from edieditor.guides.model import Field
from edieditor.i18n import N_, _, printable, quoted
from edieditor.rules.envelope import Located
from edieditor.rules.fault import WARNING, Fault, Rule
from edieditor.syntax.envelope import Extent, Interchange
from edieditor.syntax.source import Source

ONE_MESSAGE = Rule(
    "one-message", WARNING, N_("A file of this type has one message, with all its transactions.")
)
MIXED_KINDS = Rule(
    "mixed-kinds", WARNING, N_("The messages of a file have the same kind of document.")
)
DUPLICATE_TRANSACTION = Rule(
    "duplicate-transaction",
    WARNING,
    N_("An answer names a transaction by its number, so each in a message has its own."),
)

HEAD = 12
"""The codes by which files are sorted stand within so many segments of a message."""


def duplicate_transaction(field: Field, number: str) -> Fault:
    """UTILMD MIG S2.1, remarks on 7402 of IDE+24 and IDE+Z01: it is unique across both."""
    text = _("An earlier transaction has the number {value} too. An answer could mean either.")
    return DUPLICATE_TRANSACTION.at(field, number, text.format(value=quoted(number)))


def check(source: Source, interchange: Interchange) -> Iterator[Located]:
    extents = [extent for extent in interchange.extents if extent.has_header]
    if len(extents) < 2:
        return
    kind = _type(source, extents[0])
    family = families.of(kind)
    if family.one_message and _type(source, extents[1]) == kind:
        text = _("A file has only one {type}, and this one has {count} messages.")
        fault = ONE_MESSAGE.fault(text.format(type=printable(kind), count=len(extents)))
        yield Located(extents[1].start, fault)
    for key in family.one_kind:
        coded = filter(None, (_code(source, extent, key) for extent in extents))
        _index, first = next(coded, (0, ""))
        if other := next((later for later in coded if later[1] != first), None):
            text = _(
                "This message has {value}, and an earlier one {first}. Each needs its own file."
            )
            fault = MIXED_KINDS.fault(text.format(value=quoted(other[1]), first=quoted(first)))
            yield Located(other[0], fault)


def _type(source: Source, extent: Extent) -> str:
    second = min(extent.start + 1, extent.stop - 1)
    return families.type_of_message(source.segment(extent.start), source.segment(second))


def _code(source: Source, extent: Extent, key: Selector) -> tuple[int, str] | None:
    for index in range(extent.start, min(extent.start + HEAD, extent.stop)):
        if source.pieces[index].startswith(key.tag):
            segment = source.segment(index)
            if segment.value(*key.place) and key.fits(segment):
                return index, segment.value(*key.place)
    return None
