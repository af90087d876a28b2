"""BDEW's catalogue of documents. Its flags are unreliable, so all is read from the titles."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from edieditor.errors import EdiEditorError
from edieditor.guides.store import EBD, MIG
from edieditor.i18n import _
from edieditor.importers import cover

_TITLE = re.compile(r"(?P<types>[A-Z]{6}(?: ?/ ?[A-Z]{6})*) (?P<kind>MIG|AHB)\b(?P<rest>.*)")
_TREES = re.compile(r"Entscheidungsbaum-Diagramme und Codelisten(?P<rest>.*)")
_VERSION = re.compile(r"(?<![\w.])([SG]?\d+\.\d+[a-z]?)(?![\w.])")
_NO_TOPIC = re.compile(r"informatorische.*|konsolidierte.*|außerordentliche.*|[SG]?\d+\.\d.*")
_FORMS = {"wordprocessingml": "docx", "pdf": "pdf", "xml": "xml"}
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
        return " ".join(
            filter(
                None,
                ("/".join(self.types), self.kind * (self.kind != EBD), self.topic, self.version),
            )
        )

    @property
    def is_readable(self) -> bool:
        return self.kind == MIG or self.form != "pdf"

    def is_in_force(self, day: date) -> bool:
        return self.valid_from <= day.isoformat() <= self.valid_to


def parse(reply: bytes) -> list[Offer]:
    """The MIGs and AHBs that are free to download."""
    try:
        entries = json.loads(reply)["data"]
        return [offer for entry in entries if (offer := _offer(entry))]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise EdiEditorError(
            _("The server's reply is not BDEW's catalogue of documents.")
        ) from error


def _offer(entry: dict[str, object]) -> Offer | None:
    title, file_id = " ".join(str(entry.get("title")).split()), entry.get("fileId")
    match = _TITLE.match(title) or _TREES.match(title)
    form = next((f for sign, f in _FORMS.items() if sign in str(entry.get("fileType"))), "")
    if not (match and form and entry.get("isFree") is True and isinstance(file_id, int)):
        return None
    rest, _label, corrected = match["rest"].partition("Stand")
    found = _VERSION.search(rest)
    if not found or "konsultation" in title.lower():
        return None
    is_guide = match.re is _TITLE
    kind, version = match["kind"] if is_guide else EBD, found[1]
    topic = _NO_TOPIC.sub("", rest).strip(" -") if is_guide else ""
    if kind == MIG:
        version, topic = version if version[0].isalpha() else _SECTORS.get(topic, "") + version, ""
    valid_from = str(entry.get("validFrom") or "")[:10]
    edition = cover.edition(corrected)
    types = tuple(re.findall("[A-Z]{6}", match["types"])) if is_guide else (EBD,)
    valid_to = str(entry.get("validTo") or "9999")[:10]
    return Offer(title, file_id, form, kind, types, topic, version, edition, valid_from, valid_to)


def best_first(offers: Iterable[Offer]) -> list[list[Offer]]:
    """For each document, its files in the order to try: the latest edition first, Word first."""
    by_document: dict[object, list[Offer]] = {}
    for offer in offers:
        by_document.setdefault(offer.document, []).append(offer)
    return [
        sorted(
            files,
            key=lambda o: (o.edition, "außerordentlich" in o.title, o.form == "docx", o.file_id),
            reverse=True,
        )
        for files in by_document.values()
    ]


def in_force(offers: list[Offer], day: date) -> list[list[Offer]]:
    current = {offer.document for offer in offers if offer.is_in_force(day)}
    return best_first(o for o in offers if o.document in current and o.is_readable)


def for_version(
    offers: list[Offer], message_type: str, version: str, day: date
) -> list[list[Offer]]:
    """The MIG and its AHBs. No title links them, so they are known by being in force together."""
    if message_type == EBD:
        trees = [offer for offer in offers if offer.kind == EBD and offer.is_readable]
        return (
            best_first(o for o in trees if o.version == version)
            if version
            else in_force(trees, day)
        )
    guides = [offer for offer in offers if offer.document == (MIG, (message_type,), "", version)]
    other_sector = {"S": "Gas", "G": "Strom"}.get(version[:1], "\n")
    books = [
        o
        for o in offers
        if o.kind != MIG and message_type in o.types and other_sector not in o.topic
        if any(o.valid_from <= g.valid_to and g.valid_from <= o.valid_to for g in guides)
    ]
    # Of an AHB's versions, the latest that has come into force.
    books.sort(key=lambda offer: (offer.valid_from <= day.isoformat(), offer.valid_from))
    chosen = {(offer.types, offer.topic): offer.document for offer in books}.values()
    return best_first(guides + [o for o in offers if o.document in chosen and o.is_readable])
