"""Conditions that speak of the request which a message answers, or of the invoice that it cancels.

They are undecided unless just one request has the number and the partners that the message names.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from edieditor.ahb.citations import ANY_LIST, cited, list_at
from edieditor.ahb.forms.counts import Count
from edieditor.ahb.forms.table import DEMAND, PREREQUISITE, REPETITION, form, matching
from edieditor.ahb.known_requests import KnownRequest, RequestKey, RequestPart
from edieditor.ahb.lookup import Lookup, Undecidable, given, number
from edieditor.ahb.message_view import Group, MessageView, Truth
from edieditor.ahb.queries import agreed
from edieditor.ahb.rewording import plain
from edieditor.guides import families
from edieditor.guides.families import Selector
from edieditor.guides.model import Entry, Guide, SegmentSpec
from edieditor.guides.use_cases import UseCase
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import Segment, split

MAY_SPEAK_OF_REQUEST = re.compile(
    "[Aa]nfrage|angefragt|[Uu]rspr|stornier|Änderungsmeldung|Antwort auf"
)
"""Each form below has one of these words. It saves reading all other conditions of a use case."""
_PERIODS = (
    r"DE1156 (?:der|aus einem passenden) SG6 (?P<periods>RFF\+[\w/]+) aus der Anfragen?nachricht"
)
PERIOD_IN_REQUEST, PERIOD_IN_STATUS = (1, 3), "9012"
_DOCUMENT, _PRODUCT = Selector.parse("BGM@2"), Selector.parse("PIA+5@2")


# Which request is meant


@lru_cache(maxsize=1024)
def depends_on_request(use_case: UseCase) -> bool:
    """Whether one of its conditions has a form of this module."""
    found = (
        matching(plain(text), is_repetition=False)
        for key, text in use_case.conditions.items()
        if MAY_SPEAK_OF_REQUEST.search(text) and key.isdigit() and not 500 <= int(key) < 1000
    )
    return any(match and match[0].decide.__module__ == __name__ for match in found)


@lru_cache(maxsize=1024)
def _entries(guide: Guide, tag: str, qualifiers: Sequence[str]) -> tuple[SegmentSpec, ...]:
    specs = (spec for spec in guide.by_tag.get(tag, ()) if spec.fields)
    return tuple(s for s in specs if not qualifiers or set(qualifiers) & set(s.fields[0].codes))


def _values(view: MessageView, selector: Selector, within: Group) -> Iterator[str]:
    specs = _entries(view.guide, selector.tag, selector.qualifiers)
    segments = map(view.segment, view.find(specs, within.start, within.stop))
    return (segment.value(*selector.place) for segment in segments if selector.fits(segment))


def _partners(view: MessageView) -> tuple[str, str]:
    """The sender and the recipient, as in NAD or else as in UNB."""

    def read() -> tuple[str, str]:
        header = view.envelope or Segment("UNB", [])
        sender = next(_values(view, Selector("NAD", ("MS",)), view.root), header.value(2))
        recipient = next(_values(view, Selector("NAD", ("MR",)), view.root), header.value(3))
        return sender, recipient

    return view.remembered(_partners, read)


def key_of(view: MessageView, transaction: Group) -> RequestKey:
    """By which an answer names this transaction."""
    heads = families.of(view.guide.type).transactions if transaction.parent else ()
    numbering = next((head for head in heads if head.tag == transaction.entry.first.tag), _DOCUMENT)
    identifier = next(_values(view, numbering, transaction), "")
    return RequestKey(view.guide.type, identifier, *_partners(view))


def named_request(view: MessageView, transaction: Group, use_case: UseCase) -> RequestKey | None:
    """The request that a transaction refers to. Only a cancelled one has the same sender."""
    if view.transactions and not transaction.parent:
        return None
    family, (sender, recipient) = families.of(view.guide.type), _partners(view)
    for link in (*family.answers, *family.cancels, *family.follows):
        is_meant = not link.only_in or use_case.id in link.only_in
        if is_meant and (numbers := set(_values(view, link.select, transaction))):
            partners = (sender, recipient) if link in family.cancels else (recipient, sender)
            key = RequestKey(link.types[0], min(numbers), *partners)
            is_clear = len(numbers) == len(link.types) == 1 and all(key)
            return key if is_clear and key != key_of(view, transaction) else None
    return None


def _found_request(look: Lookup) -> KnownRequest | None:
    view, transaction = look.view, look.transaction
    if not view.requests.by_key:
        return None
    key = look.view.remembered(
        (named_request, transaction.start),
        lambda: named_request(view, transaction, look.asker.use_case),
    )
    return view.requests.certain(key) if key else None


def _request(look: Lookup) -> KnownRequest:
    return given(_found_request(look))


# What the request has


def _is_like(segment: Segment, entry: Entry) -> bool:
    """By the qualifier, since the request may be of another version or type."""
    spec = entry.first
    coded = [field for field in spec.fields if field.codes]
    qualifiers = [field for field in coded if spec.is_required(field)] or coded
    return segment.tag == spec.tag and all(
        segment.value(*field.place) in field.codes for field in qualifiers[:1]
    )


def _like(parts: Iterable[RequestPart], entry: Entry) -> list[RequestPart]:
    tag = entry.first.tag
    return [part for part in parts if part.text.startswith(tag) and _is_like(part.segment, entry)]


def _has(parts: Iterable[RequestPart], path: Sequence[Entry]) -> Truth:
    """Undecided if a group around it repeats, and only some of the repeats have it."""
    alike = _like(parts, path[0])
    if not alike or len(path) == 1:
        return bool(alike)
    return agreed(_has(part.inner, path[1:]) for part in alike)


@form(
    PREREQUISITE,
    r"Wenn in (?:der )?Anfrage(?: zum Angebot einer Konfiguration)? vorhanden",
    r"Wenn in (?:zu stornierender Rechnung|Ursprungsrechnung) (?:gefüllt|vorhanden)",
)
def _is_in_request(look: Lookup) -> Truth:
    """Whether the request has this segment or group. At a single field it is undecided."""
    if look.site.field:
        return None
    return _has(_request(look).parts, look.site.entry.first.unit.path[look.transaction.depth :])


@form(PREREQUISITE, r"Wenn in Änderungsmeldung gefüllt")
def _is_in_change_notice(look: Lookup) -> Truth:
    """Like `_is_in_request`, but false only if the request is an Änderungsmeldung."""
    truth = _is_in_request(look)
    return truth if truth or "Änderungsmeldung" in _request(look).use_case_name else None


@form(
    PREREQUISITE,
    r"Wenn (?P<pattern>[A-Z]{3}\+[\w+]+) in Anfrage(?: \([A-Z]+\))? vorhanden war",
    r"nur, wenn in ursprünglicher Nachricht (?P<pattern>[A-Z]{3}\+[\w+]+) vorhanden war",
)
def _request_has_segment(look: Lookup, pattern: str) -> bool:
    wanted = split(pattern + DEFAULT.terminator, DEFAULT)
    codes = [(at, element[0]) for at, element in enumerate(wanted.elements, 1) if element[0]]
    segments = (part.segment for part in _request(look).parts if part.text.startswith(wanted.tag))
    return any(all(segment.value(at) == code for at, code in codes) for segment in segments)


@form(PREREQUISITE, r"Wenn das Angebot per (?P<kind>[A-Z]{6}) angefragt wurde")
def _was_asked_for(look: Lookup, kind: str) -> Truth:
    return _request(look).key.type == kind or None


_KINDS = ("Aktivierung", "Deaktivierung", "Zuordnung", "Beendigung")


@form(
    PREREQUISITE,
    rf"Wenn Antwort auf (?P<kind>{'|'.join(_KINDS)})(?: der Zuordnung)? übermittelt wird",
)
def _request_is_of_kind(look: Lookup, kind: str) -> Truth:
    """The name of its use case begins with that word, as "Deaktivierung von ZP" does."""
    word = _request(look).use_case_name.partition(" ")[0]
    return word == kind if word in _KINDS else None


# Periods


def _periods(request: KnownRequest, periods: str) -> set[str]:
    """A request without any, or with one that has no number, is itself at fault."""
    selector = Selector.parse(periods)
    segments = (part.segment for part in request.parts if part.text.startswith(selector.tag))
    found = {str(number(s.value(*PERIOD_IN_REQUEST))) for s in segments if selector.fits(s)}
    if not found:
        raise Undecidable
    return found


@form(DEMAND, rf"Es ist die Zeitraum-ID vom {_PERIODS} .* einzutragen")
def _names_period_of_request(look: Lookup, periods: str) -> bool:
    return str(number(look.this_value)) in _periods(_request(look), periods)


@form(
    REPETITION,
    rf"Segmentgruppe ist (?P<how>genau|mindestens) einmal für jede Zeitraum-ID aus dem {_PERIODS} "
    r".* anzugeben",
)
def _per_period_of_request(look: Lookup, how: str, periods: str) -> Count:
    count = Count(1, None, look.occurrences(), look.transaction)
    if not count.indices:
        return count  # Every request has a period, so this is too few whichever it is.
    wanted, answered, doubled = _periods(_request(look), periods), set(), []
    # A status that names no period of the request has its own finding, and may be meant for any.
    strays = 0
    for index in count.indices:
        period = look.value(index, PERIOD_IN_STATUS).lstrip("0")
        if period not in wanted:
            strays += 1
        elif period in answered and how == "genau":
            doubled.append(index)
        answered.add(period)
    return count._replace(
        lacks_item=len(wanted - answered) > strays, doubled=min(doubled, default=None)
    )


# Products


def _products(positions: Iterable[RequestPart]) -> set[str]:
    segments = (part.segment for position in positions for part in position.inner)
    found = (s.value(*_PRODUCT.place) for s in segments if s.tag == "PIA" and _PRODUCT.fits(s))
    return set(filter(None, found))


@form(
    REPETITION,
    r"Pro Nachricht ist diese SG\d+ so oft zu wiederholen, bis für jedes angefragte Produkt "
    r"derselben SG\d+ aus der Anfrage eine Angebotsposition angegeben wurde",
)
def _per_product_of_request(look: Lookup) -> Count:
    products = _products(_like(_request(look).parts, look.site.entry))
    if not products:
        raise Undecidable
    return Count(len(products), None, look.occurrences(), look.transaction)


@form(
    PREREQUISITE,
    r"Wenn in der Anfrage nach Werten ein Messprodukt enthalten war, das "
    rf"(?P<text>.*{ANY_LIST}.*) enthalten ist",
    r"Wenn es sich um die Antwort auf eine Bestellung handelt in der ein Messprodukt "
    rf"(?P<text>.*{ANY_LIST}.*) bestellt wurde",
)
def _request_has_listed_product(look: Lookup, text: str) -> Truth:
    citation = cited(text.replace("SMWG", "SMGW"))  # The QUOTES AHB misspells the chapter's title.
    products = _products(_request(look).parts)
    if any(citation.has(look, product) for product in sorted(products)):
        return True
    # Nothing follows from a code that the list lacks.
    return False if products and all(map(list_at(look, citation.kind).rows_of, products)) else None
