"""BDEW's catalogue of documents. Its flags are unreliable, so all is read from the titles."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from edieditor.errors import EdiEditorError
from edieditor.guides.code_lists import TITLES, list_named
from edieditor.guides.store import AHB, EBD, LIST, MIG
from edieditor.i18n import _
from edieditor.importers import cover

_TITLE = re.compile(r"(?P<types>[A-Z]{6}(?: ?/ ?[A-Z]{6})*) (?P<kind>MIG|AHB)\b(?P<rest>.*)")
_TREES = re.compile(r"Entscheidungsbaum-Diagramme und Codelisten(?P<rest>.*)")
_LIST = re.compile(rf"(?:{'|'.join(TITLES.values())})(?P<rest>.*)")
_VERSION = re.compile(r"(?<![\w.])([SG]?\d+\.\d+[a-z]?)(?![\w.])")
_NO_TOPIC = re.compile(r"informatorische.*|konsolidierte.*|außerordentliche.*|[SG]?\d+\.\d.*")
_FORMS = {"wordprocessingml": "docx", "spreadsheetml": "xlsx", "pdf": "pdf", "xml": "xml"}
_SECTORS = {"Strom": "S", "Gas": "G"}


@dataclass(frozen=True)
class Offer:
    title: str
    file_id: int
    form: str
    kind: str
    types: tuple[str, ...]
    topic: str
    """What sets an AHB apart from others of the same types, such as `MaBiS`."""
    version: str
    edition: str
    """The date in the title of a corrected edition, as ISO; empty for the original."""
    valid_from: str
    valid_to: str

    @property
    def document(self) -> tuple[str, tuple[str, ...], str, str]:
        return self.kind, self.types, self.topic, self.version

    @property
    def name(self) -> str:
        kind = self.kind if self.kind in (MIG, AHB) else ""
        return " ".join(filter(None, ("/".join(self.types), kind, self.topic, self.version)))

    @property
    def is_readable(self) -> bool:
        return self.kind != EBD or self.form == "docx"

    @property
    def was_ever_valid(self) -> bool:
        """A withdrawn document ends on the day on which it begins, or before."""
        return self.valid_from < self.valid_to

    def is_in_force(self, day: date) -> bool:
        return self.was_ever_valid and self.valid_from <= day.isoformat() <= self.valid_to


def parse(reply: bytes) -> list[Offer]:
    """The guides, decision trees and code lists that are free to download."""
    try:
        entries = json.loads(reply)["data"]
        return [offer for entry in entries if (offer := _offer(entry))]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        text = _("The server's reply is not BDEW's catalogue of documents.")
        raise EdiEditorError(text) from error


def _offer(entry: dict[str, object]) -> Offer | None:
    title, file_id = " ".join(str(entry.get("title")).split()), entry.get("fileId")
    match = _TITLE.match(title) or _TREES.match(title) or _LIST.match(title)
    form = next((f for sign, f in _FORMS.items() if sign in str(entry.get("fileType"))), "")
    if not (match and form and entry.get("isFree") is True and isinstance(file_id, int)):
        return None
    rest, _label, corrected = match["rest"].partition("Stand")
    found = _VERSION.search(rest)
    if not found or "konsultation" in title.lower():
        return None
    version, topic = found[1], ""
    if match.re is _TITLE:
        kind, types = match["kind"], tuple(re.findall("[A-Z]{6}", match["types"]))
        topic = _NO_TOPIC.sub("", rest).strip(" -")
    else:
        kind, types = EBD if match.re is _TREES else LIST, (list_named(title) or EBD,)
    if kind == MIG:
        version, topic = version if version[0].isalpha() else _SECTORS.get(topic, "") + version, ""
    edition = cover.edition(corrected)
    valid_from = str(entry.get("validFrom") or "")[:10]
    valid_to = str(entry.get("validTo") or "9999")[:10]
    return Offer(title, file_id, form, kind, types, topic, version, edition, valid_from, valid_to)


def best_first(offers: Iterable[Offer]) -> list[list[Offer]]:
    """For each document, its files in the order to try: the latest edition first, Word first."""
    by_document: dict[object, list[Offer]] = {}
    for offer in offers:
        by_document.setdefault(offer.document, []).append(offer)
    return [sorted(files, key=_rank, reverse=True) for files in by_document.values()]


def _rank(offer: Offer) -> tuple[str, bool, bool, int]:
    is_office_file = offer.form in ("docx", "xlsx")
    return offer.edition, "außerordentlich" in offer.title, is_office_file, offer.file_id


def _documents(offers: list[Offer], chosen: Iterable[Offer]) -> list[list[Offer]]:
    """With all their editions, since a correction may be listed under other dates."""
    wanted = {offer.document for offer in chosen}
    return best_first(offer for offer in offers if offer.document in wanted)


def in_force(offers: list[Offer], day: date) -> list[list[Offer]]:
    return _documents(offers, (offer for offer in offers if offer.is_in_force(day)))


def not_expired(offers: list[Offer], day: date) -> list[list[Offer]]:
    """Those in force, and those that have been published for the next change."""
    valid = (offer for offer in offers if offer.was_ever_valid)
    return _documents(offers, (offer for offer in valid if offer.valid_to >= day.isoformat()))


def for_version(
    offers: list[Offer], message_type: str, version: str, day: date
) -> list[list[Offer]]:
    """The MIG and its AHBs. No title links them, so they are known by being in force together."""
    if message_type in (EBD, *TITLES):
        of_type = [offer for offer in offers if offer.types == (message_type,)]
        if version:
            return best_first(offer for offer in of_type if offer.version == version)
        return in_force(of_type, day)
    guides = [offer for offer in offers if offer.document == (MIG, (message_type,), "", version)]
    valid = [offer for offer in guides if offer.was_ever_valid]
    if not valid:
        return best_first(guides)
    first, last = min(o.valid_from for o in valid), max(o.valid_to for o in valid)
    nearest = min(max(day.isoformat(), first), last)
    books = [
        offer
        for offer in offers
        if offer.kind == AHB and message_type in offer.types and offer.was_ever_valid
        if offer.valid_from <= nearest <= offer.valid_to and is_for_sector(offer, version)
    ]
    # If two versions of an AHB overlap, the one that has begun later.
    latest = {(o.types, o.topic): o for o in sorted(books, key=lambda offer: offer.valid_from)}
    return best_first(guides) + _documents(offers, latest.values())


def is_for_sector(book: Offer, version: str) -> bool:
    """Where gas has versions of its own, its AHB says so, and all others are for electricity."""
    return version[:1] not in _SECTORS.values() or ("Gas" in book.topic) == version.startswith("G")
