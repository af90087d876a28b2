"""Reads what a market partner says of itself: its name, its role and its contacts."""

from collections.abc import Iterator
from typing import Any

from edieditor import partners
from edieditor.clearing.cases.records import date_of
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.guides import families
from edieditor.i18n import printable
from edieditor.meaning.transactions import transactions_of

_USE_CASE_OF_SHEETS = "37000"
_ROLES = {
    "SU": "LF",
    "DDM": "NB",
    "DEB": "MSB",
    "Z31": "ÜNB",
    "Z34": "BIKO",
    "Z35": "BKV",
    "Z36": "ESA",
    "Z71": "MGV",
}
"""By the qualifier of the company's NAD (PARTIN MIG 1.1, SG4)."""
_INACTIVE = "11"
"""In BGM 1373: the sheet comes without content, and so is put out of use."""
_MOST_CONTACTS = 50


def sheets_in(analysis: Analysis) -> Iterator[dict[str, Any]]:
    """Each has the fields of a `partners.Sheet`."""
    kind = families.type_of_use_case(_USE_CASE_OF_SHEETS)
    for message in analysis.messages:
        if message.type == kind and message.extent.has_header:
            sheet = _sheet(message)
            if partners.MP_ID.fullmatch(sheet.sender):
                yield sheet._asdict()


def _sheet(message: Message) -> partners.Sheet:
    name = role = subject = ""
    contacts: dict[str, list[str]] = {}
    for segment in map(message.segment, message.indices_of("NAD", "CTA", "COM")):
        if segment.tag == "NAD":
            subject = segment.value(1)
            if subject in _ROLES and not role:
                lines = (segment.value(4, line) for line in range(1, 6))
                name, role = printable(" ".join(filter(None, lines)), 120), _ROLES[subject]
        elif subject and (subject in contacts or len(contacts) < _MOST_CONTACTS):
            person, mail, phone = contacts.get(subject, ("", "", ""))
            if segment.tag == "CTA":
                person = person or printable(segment.value(2, 2), 120)
            elif segment.value(1, 2) == "EM":
                mail = mail or printable(segment.value(1).strip(), 300)
            elif segment.value(1, 2) == "TE":
                phone = phone or printable(segment.value(1), 40)
            contacts[subject] = [person, mail, phone]
    whole, version = next(transactions_of(message)), message.value("RFF", "AGK", 1, 4)
    is_active = message.value("BGM", None, 5) != _INACTIVE
    return partners.Sheet(
        whole.party("MS"),
        whole.party("MR"),
        int(version) if version.isdecimal() and len(version) < 10 else 0,
        date_of(message, "157") or date_of(message, "137") or 0,
        name,
        role,
        contacts if is_active else {},
    )
