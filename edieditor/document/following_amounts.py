"""Recalculates positions, taxes and totals: all of them, or those that an edit bears on.

An amount that the edit itself has written is left alone, since a tester may want it wrong.
"""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from typing import Protocol

from edieditor.document.checking import amounts
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.guides import families
from edieditor.guides.families import Family, Taxes
from edieditor.rules import invoices, sums
from edieditor.syntax.segment import Segment, written
from edieditor.syntax.source import Change, Source


class OpenFile(Protocol):
    source: Source
    analysis: Analysis

    def splice(self, start: int, stop: int, text: str) -> None: ...

    def set_value(self, index: int, element: int, component: int | None, value: str) -> None: ...


def follow(document: OpenFile, changes: Sequence[Change]) -> None:
    """At the end of an edit that has made these changes."""
    written_pieces: set[int] = set()
    places: set[int] = set()
    for change in changes:
        written_pieces = {change.moved(index) for index in written_pieces}
        written_pieces.update(range(change.start, change.start + len(change.new)))
        places = {change.moved(index) for index in places} | {change.start}
    # Positions that come, go or change their tax rate bear on every sum.
    is_regrouped = any(
        (change.growth and piece.startswith("MOA")) or piece.startswith("TAX")
        for change in changes
        for piece in (*change.old, *change.new)
    )
    found = (document.analysis.message_at(index) for index in places | written_pieces)
    for start in sorted({message.start for message in found if message}, reverse=True):
        _recalculate(document, start, written_pieces, is_regrouped=is_regrouped)


def recalculate_all(document: OpenFile) -> None:
    for start in [message.start for message in reversed(document.analysis.messages)]:
        _recalculate(document, start, None, is_regrouped=True)


def _recalculate(
    document: OpenFile, start: int, written_pieces: Collection[int] | None, *, is_regrouped: bool
) -> None:
    """`start` is the message's. Without `written_pieces`, every amount is recalculated."""
    message = document.analysis.message_at(start)
    family = families.of(message.type) if message else None
    if not (message and family and family.sums):
        return
    message.finish_placing()
    given = None if written_pieces is None else {index - start for index in written_pieces}
    if family.taxes and is_regrouped:
        _match_tax_sums(document, message, family, given or ())
        message.finish_placing()
    groups = amounts.groups_of(message, is_empty_zero=True) or {}
    not_due = _taxes_not_due(family, groups) if is_regrouped else {}
    mark = message.surroundings.notation.decimal
    right = sums.recalculated(family.sums, groups, given, not_due, is_regrouped=is_regrouped)
    for amount, value in right:
        document.set_value(start + amount.at, *amount.field.place, sums.written(value, mark))


def _taxed_terms(family: Family) -> list[str]:
    """What a tax sum has besides its rate: the net amount that it adds up, and the tax on it."""
    assert family.taxes is not None
    return [*(rule.result for rule in family.sums if rule.same), family.taxes.tax]


def _taxes_not_due(family: Family, groups: sums.Groups) -> dict[int, Decimal]:
    """Zero for the tax of a sum that is not taxed, and for a sum that has no position left."""
    if (taxes := family.taxes) is None:
        return {}
    faults = invoices.taxes_not_due(taxes, groups, says_reverse_charge=False)
    indices = [index for index, _fault in faults]
    for total in _without_position(taxes, groups):
        indices += [a.at for term in _taxed_terms(family) for a in total.get(term, ())]
    return dict.fromkeys(indices, Decimal(0))


def _without_position(taxes: Taxes, groups: sums.Groups) -> Iterator[sums.Amounts]:
    positions = groups.get(taxes.position, ())
    billed = {(rate.value, rate.unit) for group in positions for rate in group.get(taxes.rate, ())}
    for total in groups.get(taxes.total, ()) if billed else ():
        if billed.isdisjoint((rate.value, rate.unit) for rate in total.get(taxes.rate, ())):
            yield total


def _match_tax_sums(
    document: OpenFile, message: Message, family: Family, given: Collection[int]
) -> None:
    """Gives each tax rate of a position its sum, and removes the sums that nothing enters."""
    groups, taxes = amounts.groups_of(message, is_empty_zero=True) or {}, family.taxes
    assert taxes is not None
    totals = [total for total in groups.get(taxes.total, ()) if taxes.rate in total]
    if not totals or any(total[taxes.rate][0].at in given for total in totals):
        return
    source, notation = document.source, message.surroundings.notation

    def pieces_of(total: sums.Amounts) -> tuple[int, int]:
        start, stop = message.placement.group_range(total[taxes.rate][0].at, 1)
        return message.start + start, message.start + stop

    plain_terms = {taxes.rate, *_taxed_terms(family)}
    # A sum that holds a prepayment is still needed.
    unused = [pieces_of(t) for t in _without_position(taxes, groups) if t.keys() <= plain_terms]
    end = pieces_of(totals[-1])[1]
    added = [
        segment
        for index, _fault in invoices.rates_without_sum(taxes, groups)
        for segment in (message.segment(index), *map(_zero, _taxed_terms(family)))
    ]
    gap = source.cut(end - 1).gap
    document.splice(end, end, "".join(written(segment, notation) + gap for segment in added))
    for start, stop in reversed(unused) if added or len(unused) < len(totals) else ():
        document.splice(start, stop, "")


def _zero(term: str) -> Segment:
    tag, _plus, qualifier = term.partition("+")
    return Segment(tag, [[qualifier, "0"]])
