"""The headings of the periods for which a UTILMD or a UTILTS gives its data."""

from collections.abc import Iterator, Sequence

from edieditor.i18n import N_, _, counted, printable
from edieditor.meaning.content import periods
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.wording import Worded
from edieditor.meaning.facts import Fact
from edieditor.meaning.master_data.groups import Quality
from edieditor.meaning.master_data.periods import Period
from edieditor.meaning.transactions import Found

_WITH_DATA = {
    Quality.VALID: N_("Valid data"),
    Quality.EXPECTED: N_("Expected data"),
    Quality.IN_SYSTEM: N_("Data in the system"),
    Quality.INFORMATIVE: N_("Informative data"),
}
_WITHOUT_DATA = {
    Quality.VALID: N_("No data"),
    Quality.EXPECTED: N_("No data expected"),
    Quality.IN_SYSTEM: N_("No data in the system"),
}
_QUALIFIER, _DATE, _PERIOD_ID = (1, 1), (1, 2), (1, 3)
_ANSWER_CODE, _ANSWERED_PERIOD = (3, 1), (3, 4)
_MOST_ON_TOP = 4


def name_of(quality: Quality) -> str:
    return _(_WITH_DATA[quality])


def between(content: Content, start: Found | None, end: Found | None) -> Fact:
    """Either date may be a start or an end in its own period."""
    first, last = (_date(content, edge, is_end=edge is end) for edge in (start, end))
    if first and last:
        return periods.period(first, last)
    if first:
        return first._replace(text=_("from {day}").format(day=first.text))
    return last or Fact("")


def _date(content: Content, edge: Found | None, *, is_end: bool) -> Fact | None:
    if edge is None or not edge.segment.value(*_DATE):
        return None
    worded = Worded(content.message, edge.at)
    format_code = edge.segment.value(1, 3)
    return periods.dated(worded.field(_DATE), worded.subject, format_code, is_end=is_end)


def heading(content: Content, period: Period) -> Fact:
    label = _((_WITH_DATA if period.has_data else _WITHOUT_DATA)[period.quality])
    piece = content.message.start + period.group.opener.at
    covers = ((piece, _PERIOD_ID),) if period.id else ()
    named = Fact("", piece=piece, place=_QUALIFIER, covers=covers)
    dates = between(content, period.start, period.end)
    if dates.piece is None:
        return named.named(label)
    number = _("Period {number}").format(number=printable(period.id)) if period.id else ""
    hint = ": ".join(filter(None, (number, dates.hint)))
    return dates.covering(named)._replace(label=label, hint=hint)


def unknown(quality: Quality, period_id: str) -> Fact:
    """For data whose period the transaction does not have, or has more than once."""
    text = _("period {number}, whose dates are not clear").format(number=printable(period_id))
    return Fact(name_of(quality), text, value=period_id)


def answers(content: Content) -> Iterator[Fact]:
    """An answer has a code for each period of its request. For only one, the top says it all."""
    given = content.find("STS+E01")
    facts = []
    for part in given:
        if period := part.field(_ANSWERED_PERIOD):
            label = _("Period {number}").format(number=period.text)
            facts.append((part.field(_ANSWER_CODE) or period).covering(period).named(label))
    if [part.segment.value(*_ANSWERED_PERIOD) for part in given] == ["1"]:
        content.technical += facts
    elif facts:
        yield Fact(_("Answer for each period of the request"), facts=tuple(facts))


def add_to_top(content: Content, *facts: Fact) -> None:
    """Before the transaction's number, which comes last."""
    opener = content.transaction.pieces.start
    at = next((at for at, fact in enumerate(content.top) if fact.piece == opener), len(content.top))
    content.top[at:at] = facts


def put_on_top(content: Content, declared: Sequence[Period]) -> None:
    """In place of their single dates, which do not say whether a period has data."""
    start = content.message.start
    dates = {start + found.at for period in declared for found in period.group.segments}
    content.top[:] = [fact for fact in content.top if fact.piece not in dates]
    if len(declared) > _MOST_ON_TOP:
        add_to_top(content, Fact(_("Periods"), counted(len(declared))))
    else:
        add_to_top(content, *(heading(content, period) for period in declared))
