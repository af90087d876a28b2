"""A market partner as cards: the company, its bank, its taxes, its hours and each contact."""

import re
from collections.abc import Iterable, Iterator

from edieditor.i18n import N_, _
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.parts import MessagePart, each_fact
from edieditor.meaning.facts import Display, Fact, joined
from edieditor.meaning.views import documents

_PARTIES = ("MS", "MR")
_BANK, _TAXES, _HOURS, _BALANCE_GROUP = "FII", ("RFF+VA/FC", "FTX+Z15"), "CCI+Z40", "CCI+Z19"
_ACCOUNT, _CHANNEL = (2, 1), (1, 2)
_BANK_FIELDS = {(2, 2): N_("Account holder"), (3, 7): N_("Bank")}
_CHANNELS = {"EM": N_("E-mail"), "TE": N_("Telephone"), "FX": N_("Fax")}
_ACCOUNT_PURPOSES = {
    "Z27": N_("Bank account for grid use"),
    "Z28": N_("Bank account for excess and shortfall quantities"),
    "Z29": N_("Bank account for metering"),
    "Z30": N_("Bank account for disconnections"),
    "Z32": N_("Bank account for other payments"),
}
"""MIG PARTIN 1.0a, FII 3035."""
_BEFORE_TOPIC = re.compile(r"^(?:Name und Anschrift )?(?:Ansprechpartner )?(?=.)")


def arrange(content: Content) -> Iterator[Fact | None]:
    documents.mark_if_unavailable(content, _("the sender's data are no longer active"))
    seat: list[Fact] = []
    for party in content.find("NAD"):
        if party.segment.value(1) in _PARTIES:
            continue
        if party.first("CTA"):
            yield _contact(party, seat)
        else:
            seat = _name_and_address(party)
            yield from _company(party)


def _card(heading: Fact, facts: Iterable[Fact]) -> Fact:
    return heading._replace(facts=tuple(facts), display=Display.CARD)


def _name_and_address(party: MessagePart) -> list[Fact]:
    whole = party.segment_fact
    is_name = whole.place is not None and whole.place[0] == 4
    first = whole._replace(label=_("Company") if is_name else _("Address"), facts=())
    return [first, *whole.facts] if whole.text else []


def _company(party: MessagePart) -> Iterator[Fact]:
    banks, hours = party.find(_BANK), party.find(_HOURS)
    taxes = [part for selector in _TAXES for part in party.find(selector)]
    groups = party.find(_BALANCE_GROUP)
    on_other_cards = {*banks, *hours, *taxes, *groups}
    others = each_fact(part for part in party.parts if part not in on_other_cards)
    heading = Fact(party.worded.label, piece=party.piece)
    yield _card(heading, [*_name_and_address(party), *others])
    yield from map(_bank, banks)
    if taxes:
        yield _card(Fact(_("Taxes and register")), each_fact(taxes))
    for part in hours:
        days = [
            day.named(day.label.removeprefix("Verfügbarkeit ")) for day in each_fact(part.parts)
        ]
        yield _card(part.segment_fact, days)
    if groups:
        yield _card(Fact(_("Balance groups")), map(_balance_group, groups))


def _bank(part: MessagePart) -> Fact:
    """Older versions have an account for each purpose, which then is its heading."""
    whole = part.fact
    account = whole._replace(label="IBAN" if whole.place == _ACCOUNT else whole.label, facts=())
    purpose = _ACCOUNT_PURPOSES.get(part.segment.value(1))
    heading = Fact(_(purpose) if purpose else whole.label, piece=part.piece)
    details = (
        fact.named(_(_BANK_FIELDS[fact.place])) if fact.place in _BANK_FIELDS else fact
        for fact in whole.facts
    )
    return _card(heading, [account, *details])


def _balance_group(part: MessagePart) -> Fact:
    group = part.segment_fact
    return joined([group, *each_fact(part.parts)])._replace(copied=group.copied)


def _contact(party: MessagePart, seat: list[Fact]) -> Fact:
    """It has a name and an address only if they are not those of the company."""
    lines = []
    for part in party.parts:
        if part.tag == "CTA":
            lines += [part.segment_fact, *map(_channel, part.parts)]
        else:
            lines.append(part.fact)
    topic = _BEFORE_TOPIC.sub("", party.group_name or party.worded.label)
    heading = Fact(_("Contact: {topic}").format(topic=topic), piece=party.piece, place=(1, 1))
    place = _name_and_address(party)
    if [fact.text for fact in place] == [fact.text for fact in seat]:
        return _card(heading.covering(*place), lines)
    return _card(heading, [*lines, *place])


def _channel(part: MessagePart) -> Fact:
    kind = part.segment.value(*_CHANNEL)
    address = part.field((1, 1), _(_CHANNELS[kind])) if kind in _CHANNELS else None
    return address.covering(part.field(_CHANNEL)) if address and part.tag == "COM" else part.fact
