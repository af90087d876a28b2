"""A mail about a case, as a draft for the user's mail program. Nothing is sent."""

import json
import re
from collections.abc import Collection, Iterator
from email.message import EmailMessage
from email.policy import SMTP
from functools import cache
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from edieditor import limits, partners
from edieditor.clearing.cases import telling
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.events import Event, locations_of
from edieditor.clearing.cases.progress import OPEN, OVERDUE
from edieditor.clearing.cases.records import RECEIPT
from edieditor.clearing.folder import Folder
from edieditor.document.file_names import safe_name
from edieditor.guides.model import in_language
from edieditor.i18n import _, printable
from edieditor.locations import home, resource
from edieditor.meaning.outcomes import REJECTED
from edieditor.meaning.processes.description import ANSWER
from edieditor.storage import free_name, too_large, write_atomically

_DATA_EXCHANGE = "Z10"
_MOST_EVENTS, _MOST_LOCATIONS = 20, 10


class Addressee(NamedTuple):
    own_id: str
    partner: str
    contact: partners.Contact
    topic: str = ""
    """What the contact is there for. Empty if the user has typed the address."""


@cache
def _topics() -> dict[str, dict[str, str]]:
    data: dict[str, dict[str, str]] = json.loads(resource("contact-topics.json").read_bytes())
    return data


def topic_name(code: str) -> str:
    """What the contact with this qualifier is there for. Empty if that is not known."""
    return in_language(_topics().get(code, {}))


def _topic_of(case: Case) -> str:
    """The qualifier of the contact. CONTRL, APERAK and all the rest are for data exchange."""
    if case.last_word and case.last_word.record.role == RECEIPT:
        return _DATA_EXCHANGE
    for code, topic in _topics().items():
        for span in topic["use_cases"].split():
            first, _dash, last = span.partition("-")
            if first <= case.first.use_case <= (last or first):
                return code
    return _DATA_EXCHANGE


def addressee(case: Case, own_ids: Collection[str], now: float) -> Addressee | None:
    """None if we are not one of the case's parties."""
    deciding = filter(None, (case.waiting, case.last_word, *case.events))
    pairs = ((event.record.sender, event.record.recipient) for event in deciding)
    pair = next((pair for pair in pairs if any(party in own_ids for party in pair)), None)
    if pair is None:
        return None
    own_id, partner = pair if pair[0] in own_ids else pair[::-1]
    if typed := partners.partner(partner).mail:
        return Addressee(own_id, partner, partners.Contact(mail=typed))
    sheet = partners.sheet_of(partner, now, own_id)
    contacts = sheet.contacts if sheet else {}
    for code in (_topic_of(case), _DATA_EXCHANGE):
        contact = partners.Contact(*contacts.get(code, ()))
        if partners.MAIL.fullmatch(contact.mail):
            return Addressee(own_id, partner, contact, topic_name(code))
    return Addressee(own_id, partner, partners.Contact())


def _shared_events(case: Case, to: Addressee) -> list[Event]:
    """A third party's messages are none of this partner's business."""
    pair = {to.own_id, to.partner}
    return [event for event in case.events if {event.record.sender, event.record.recipient} == pair]


def _in_question(case: Case, to: Addressee) -> Event:
    """What waits for an answer or was rejected, or else the first message."""
    shared = _shared_events(case, to)
    about = case.last_word.about if case.last_word else None
    wanted = [event.place for event in (case.waiting, about) if event]
    return next((e for place in wanted for e in shared if e.place == place), shared[0])


def _one_line(text: str) -> str:
    """A line break would begin a header, and `=?` would be decoded, perhaps to a line break."""
    return printable(text, 200).replace("=?", "= ?")


def _lines(case: Case, to: Addressee, sender: str, now: float) -> Iterator[str]:
    record, state = _in_question(case, to).record, case.state(now)
    shared = _shared_events(case, to)
    answer = case.last_word.record if case.last_word and case.last_word in shared else None
    rejected_by = answer.sender if answer and state == REJECTED else ""
    yield from (_("Dear Sir or Madam,"), "")
    if rejected_by == to.partner:
        yield _("you have rejected the following message, and we would like to clear this up.")
    elif rejected_by == to.own_id:
        yield _("we have rejected the following message.")
    elif state in (OPEN, OVERDUE) and case.waiting in shared and case.waits_for(now) == to.partner:
        yield _("we have not yet received an answer to the following message.")
    else:
        yield _("we have a question about the following case.")
    is_request = record.role not in (ANSWER, RECEIPT)
    facts = {
        _("Process"): f"{record.type} {record.use_case} {record.process}",
        _("Number"): record.id if is_request else case.id,
        _("Document number"): record.document if record.document != record.id else "",
        _("Interchange reference"): record.interchange_reference,
        _("Date"): telling.time_in_words(record.sent),
        _("Sender"): partners.label(record.sender),
        _("Recipient"): partners.label(record.recipient),
        _("Location"): ", ".join(locations_of(shared)[:_MOST_LOCATIONS]),
        _("Reason"): case.reason if answer else "",
        _("Deadline"): telling.time_in_words(case.next_due(now)),
    }
    yield ""
    yield from (f"{label}: {printable(text, 400)}" for label, text in facts.items() if text)
    yield from ("", _("History of the case") + ":")
    for event in shared[-_MOST_EVENTS:]:
        reference = printable(event.record.interchange_reference)
        told = telling.time_in_words(event.record.sent), telling.event_in_words(event), reference
        yield "- " + " · ".join(filter(None, told))
    yield from ("", _("Kind regards"), printable(sender))


def draft(
    case: Case, folder: Folder, to: Addressee, sender: str, now: float, *, with_file: bool
) -> bytes:
    mail, event = EmailMessage(SMTP), _in_question(case, to)
    if partners.MAIL.fullmatch(to.contact.mail):
        mail["To"] = to.contact.mail
    told = (event.record.process, case.id, *event.record.locations.splitlines()[:1])
    mail["Subject"] = _one_line(" · ".join(filter(None, told)))
    mail["X-Unsent"] = "1"  # Outlook and Thunderbird then open it for writing.
    mail.set_content("\n".join(_lines(case, to, sender, now)), cte="quoted-printable")
    if with_file:
        entry = folder.rows[event.row][0]
        data = entry.read(limits.MAIL_BYTES + 1)
        if len(data) > limits.MAIL_BYTES:
            raise too_large(entry.label, limits.MAIL_BYTES)
        name = PurePosixPath(entry.part_name or entry.name).name
        name = re.sub(r"[^\w.+ -]", "_", name)[-120:]
        mail.add_attachment(data, "application", "octet-stream", filename=name)
    return bytes(mail)


def save(case: Case, data: bytes) -> Path:
    """Not among the messages, where its attachment would be read as one more of them."""
    path = free_name(home() / "drafts" / f"Mail-{safe_name(case.id)}.eml")
    write_atomically(path, data, make_folder=True)
    return path
