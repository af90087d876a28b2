"""How a segment is spelled: its tag, terminator, separators and release characters."""

import re
from collections.abc import Iterator
from functools import lru_cache

from edieditor.guides.directory import directory
from edieditor.i18n import N_, _, counted, quoted
from edieditor.limits import SEGMENT_CHARACTERS
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, WARNING, Editable, Fault, Fix, Rule
from edieditor.rules.patterns import character_class
from edieditor.syntax.notation import Notation
from edieditor.syntax.segment import TAG, Cut, written
from edieditor.syntax.source import ENVELOPE_TAGS

_PRINTABLE = frozenset(map(chr, range(0x20, 0x7F)))

INVALID_TAG = Rule(
    "invalid-tag",
    ERROR,
    N_("A segment begins with three capitals."),
    contrl_code="15",
)
SEGMENT_TOO_LONG = Rule(
    "segment-too-long",
    ERROR,
    N_("No real segment is over 1 MB: terminators must be missing."),
    contrl_code="16",
)
LOST_TERMINATOR = Rule(
    "lost-terminator",
    ERROR,
    N_("Two segments have run together, because the first has no end."),
    contrl_code="16",
)
NO_LAST_TERMINATOR = Rule(
    "no-last-terminator", WARNING, N_("The last segment needs its terminator too.")
)
NEEDLESS_RELEASE = Rule(
    "needless-release",
    WARNING,
    N_("The release character belongs before service characters only. It is read as nothing."),
)
TRAILING_SEPARATOR = Rule(
    "trailing-separator",
    WARNING,
    N_("Empty values at the end of a segment or composite are left out with their separators."),
)


@lru_cache(maxsize=32)
def well_spelled(notation: Notation) -> re.Pattern[str]:
    """Matches a segment of printable ASCII to which no rule of this file objects."""
    colon, plus, end = map(re.escape, (notation.component, notation.element, notation.terminator))
    release = re.escape(notation.release)
    character = character_class(_PRINTABLE - {notation.terminator, notation.release})
    text = rf"(?:{character}++|{release}[{colon}{plus}])++" if release else f"{character}++"
    no_left_over = rf"(?!.*(?:{colon}{plus}|[{colon}{plus}]{end}))"
    return re.compile(rf"(?!.{{1000}})[A-Z]{{3}}{no_left_over}{plus}{text}{end}[\r\n]*")


def unreadable(tag: str, piece: Cut) -> Fault | None:
    """A fault after which the segment's values mean nothing."""
    if len(piece.body) > SEGMENT_CHARACTERS:
        message = _("The segment has {length} characters; the limit is {limit}. It is shown cut.")
        return SEGMENT_TOO_LONG.fault(
            message.format(length=counted(len(piece.body)), limit=counted(SEGMENT_CHARACTERS))
        )
    if not piece.body.strip():
        fix = Fix(_("Remove"), _remove_empty)
        return INVALID_TAG.fault(_("The segment is empty: a terminator is doubled."), fix)
    if not TAG.match(tag):
        message = _("{value} is not a segment tag, which has three capitals, such as DTM.")
        return INVALID_TAG.fault(message.format(value=quoted(tag)))._replace(value=tag[:80])
    return None


def _remove_empty(document: Editable, index: int) -> None:
    source = document.source
    if index and not source.cut(index - 1).gap:
        document.splice(index - 1, index + 1, source.pieces[index - 1] + source.cut(index).gap)
    else:
        document.splice(index, index + 1, "")


def lost_terminator(piece: Cut, notation: Notation) -> Fault | None:
    """The likely cause of other faults in a segment that has a tag at the start of a line."""
    match = notation.tag_after_break.search(piece.body)
    if not match or not (match[1] in directory().tags or match[1] in ENVELOPE_TAGS):
        return None

    def terminate(document: Editable, index: int) -> None:
        text = document.source.pieces[index]
        at = match.start()
        document.splice(index, index + 1, text[:at] + notation.terminator + text[at:])

    message = _("The terminator “{terminator}” is missing before {tag}.")
    return LOST_TERMINATOR.fault(
        message.format(terminator=notation.terminator, tag=match[1]),
        Fix(_("Add the terminator"), terminate),
    )


def check(subject: Subject, piece: Cut) -> Iterator[Fault]:
    segment, notation = subject.segment, subject.surroundings.notation
    if not piece.terminator:
        message = _("The last segment lacks its terminator “{terminator}”.")
        yield NO_LAST_TERMINATOR.fault(
            message.format(terminator=notation.terminator), Fix(_("Add the terminator"), _rewrite)
        )
    for element, component in segment.needless_releases[:1]:
        message = _("“{release}” releases nothing here. As a character of the text it is doubled.")
        yield _at(subject, NEEDLESS_RELEASE, message, element, component)
    last = len(segment.elements)
    for element, values in enumerate(segment.elements, 1):
        if not values[-1] and (len(values) > 1 or element == last):
            message = _("A separator is left over here, with no value after it.")
            yield _at(subject, TRAILING_SEPARATOR, message, element, len(values))
            break


def _at(subject: Subject, rule: Rule, message: str, element: int, component: int) -> Fault:
    field = subject.spec.field_at(element, component)
    return Fault(
        rule,
        rule.severity,
        message.format(release=subject.surroundings.notation.release),
        element,
        field.component if field else component,
        field.id if field else None,
        subject.segment.value(element, component),
        Fix(_("Remove"), _rewrite),
    )


def _rewrite(document: Editable, index: int) -> None:
    source = document.source
    text = written(source.segment(index), source.notation(index))
    document.splice(index, index + 1, text + source.cut(index).gap)
