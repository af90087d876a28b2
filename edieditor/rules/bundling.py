"""What the Allgemeine Festlegungen allow to be sent together in one file."""

from collections.abc import Iterator

from edieditor.guides import type_rules
from edieditor.guides.type_rules import SortingKey
from edieditor.i18n import N_, _, printable, quoted
from edieditor.rules.envelope import Located
from edieditor.rules.fault import WARNING, Rule
from edieditor.syntax.envelope import Extent, Interchange
from edieditor.syntax.source import Source

ONE_MESSAGE = Rule(
    "one-message", WARNING, N_("A file of this type has one message, with all its transactions.")
)
MIXED_KINDS = Rule(
    "mixed-kinds", WARNING, N_("The messages of a file have the same kind of document.")
)

HEAD = 12
"""The codes by which files are sorted stand within so many segments of a message."""


def check(source: Source, interchange: Interchange) -> Iterator[Located]:
    extents = [extent for extent in interchange.extents if extent.has_header]
    if len(extents) < 2:
        return
    kind = source.segment(extents[0].start).value(2)
    rules = type_rules.of(kind)
    if rules.one_message and source.segment(extents[1].start).value(2) == kind:
        text = _("A file has only one {type}, and this one has {count} messages.")
        fault = ONE_MESSAGE.fault(text.format(type=printable(kind), count=len(extents)))
        yield Located(extents[1].start, fault)
    for key in rules.one_kind:
        coded = filter(None, (_code(source, extent, key) for extent in extents))
        _index, first = next(coded, (0, ""))
        if other := next((own for own in coded if own[1] != first), None):
            text = _(
                "This message has {value}, and an earlier one {first}. Each needs its own file."
            )
            fault = MIXED_KINDS.fault(text.format(value=quoted(other[1]), first=quoted(first)))
            yield Located(other[0], fault)


def _code(source: Source, extent: Extent, key: SortingKey) -> tuple[int, str] | None:
    for index in range(extent.start, min(extent.start + HEAD, extent.stop)):
        if source.pieces[index].startswith(key.tag):
            code = source.segment(index).value(key.element)
            if code and (code in key.among or not key.among):
                return index, code
    return None
