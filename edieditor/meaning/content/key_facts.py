"""The facts that a family's file names: those that come first, and that a list shows."""

from edieditor.document.checking.meter_values import location_id
from edieditor.guides.families import REASON, Wanted
from edieditor.guides.model import in_language
from edieditor.meaning.content import periods
from edieditor.meaning.content.wording import Worded
from edieditor.meaning.facts import Fact, currency_of, each_once, joined, nested
from edieditor.meaning.transactions import Found, Transaction

_NAME, _ADDRESS = (4,), (3, 5, 6, 8, 9)
"""The elements of NAD."""
_OF_PARTY = ("name", "address")
_MOST_FOUND = 200


def facts_of(transaction: Transaction, wanted: Wanted) -> list[Fact]:
    """They hold no others. Any further values of their segments are left to the details."""
    selector, message = wanted.select, transaction.message
    # A transaction's body has its positions, so only a whole message needs a wider search.
    if wanted.anywhere and transaction.is_whole_message:
        indices = message.indices_of(selector.tag, stop=transaction.span.stop)
        found = [Found(index, message.segment(index)) for index in indices]
        found = [one for one in found if selector.fits(one.segment)]
    elif wanted.not_in_head:
        found = transaction.body.find(selector)
    else:
        found = transaction.find(selector)
    if wanted.before and (limits := transaction.body.tagged(wanted.before)):
        found = [one for one in found if one.at < limits[0].at]
    facts = told(transaction, wanted, found[: None if wanted.anywhere else _MOST_FOUND])
    return [fact._replace(facts=()) for fact in facts]


def told(transaction: Transaction, wanted: Wanted, found: list[Found]) -> list[Fact]:
    """A fact that the message repeats is given only once, unless it is an amount."""
    facts = []
    for index, _segment in found:
        worded = Worded(transaction.message, index, currency_of(transaction))
        if (fact := _said(worded, wanted)) and fact.text:
            label = in_language(wanted.label) or fact.label
            facts.append(fact._replace(label=label, role=wanted.role))
    listed = each_once(facts, lambda f: (f.label, f.piece if f.is_figure or f.facts else f.text))
    if wanted.role == REASON and len({fact.label for fact in listed}) == 1:
        return [joined(listed)]
    is_pair = wanted.show == "span" and len(listed) == len(found) == 2
    if is_pair and periods.belong_together(transaction.message, found[0].segment, found[1].segment):
        period = periods.period(*listed)
        return [period.named(in_language(wanted.label) or period.label)]
    return listed


def is_whole(wanted: Wanted) -> bool:
    """Whether what is `told` of a segment has all its values."""
    return not (wanted.select.element or wanted.select.tag == "LOC" or wanted.show in _OF_PARTY)


def _said(worded: Worded, wanted: Wanted) -> Fact | None:
    segment = worded.subject.segment
    if wanted.select.element:
        return worded.field(wanted.select.place, worded.label)
    if segment.tag == "PRI" and not segment.value(1, 2):
        return None
    if segment.tag == "LOC":
        place = (2, 1) if segment.value(2) == location_id(segment) else (2, 4)
        return worded.field(place, worded.label)
    fact = worded.fact()
    if wanted.show in _OF_PARTY:
        elements = _NAME if wanted.show == "name" else _ADDRESS
        parts = (part for part in nested([fact]) if part.place and part.place[0] in elements)
        return next((part._replace(label=worded.label, facts=()) for part in parts), None)
    return fact
