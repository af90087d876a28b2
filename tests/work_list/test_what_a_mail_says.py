"""The draft of a mail to a partner.

The rules are those of docs/work-list.md.
"""

import email
import email.policy
from datetime import UTC, datetime

import pytest

from edieditor.clearing.work_list import mail_draft
from edieditor.errors import EdiEditorError
from edieditor.i18n import set_language
from tests.processes.support import NB, text_of
from tests.processes.test_progress import contrl, reply
from tests.processes.test_which_case_a_message_joins import resent
from tests.work_list.files import (
    GRID,
    INVOICE,
    REFUSAL,
    REGISTRATION,
    SUPPLIER,
    case_of,
    read,
    sheet,
    written,
)

NOW = datetime(2026, 12, 17, 12, tzinfo=UTC).timestamp()
COPY = resent("261221:0900", REGISTRATION, ("V-4711", "V-9"))
THIRD = "9900000000045"


@pytest.fixture
def drafted(tmp_path):
    def run(*texts, own_id=SUPPLIER, name="{}"):
        named = {name.format(number): text for number, text in enumerate(texts)}
        folder = read(written(tmp_path / "post", **named))
        [case] = [case for case in folder.joined.cases if case.first.type != "PARTIN"]
        to = mail_draft.addressee(case, {own_id}, NOW)
        data = mail_draft.draft(case, folder, to, "Anna", NOW, with_file=True)
        assert b"\n" not in data.replace(b"\r\n", b"") and data.isascii()
        return email.message_from_bytes(data, policy=email.policy.default)

    return run


def lines(mail):
    return mail.get_body().get_content().splitlines()


def attached(mail):
    return [file.get_filename() for file in mail.iter_attachments()]


def test_a_reminder_has_the_references_the_deadline_and_the_history(drafted):
    assert lines(drafted(REGISTRATION.replace("RFF+Z13", "LOC+Z16+41373559241'RFF+Z13"))) == [
        *("Dear Sir or Madam,", ""),
        *("we have not yet received an answer to the following message.", ""),
        "Process: UTILMD 55001 Anmeldung verb. MaLo",
        "Number: V-4711",
        "Document number: ANM-2026-4711",
        "Interchange reference: LF26121701",
        "Date: 17.12.2026 10:00 CET",
        f"Sender: {SUPPLIER}",
        f"Recipient: {GRID}",
        "Location: 51238696781, 41373559241",
        "Deadline: 18.12.2026 11:00 CET",
        "",
        "History of the case:",
        "- 17.12.2026 10:00 CET · UTILMD 55001 Anmeldung verb. MaLo · LF26121701",
        *("", "Kind regards", "Anna"),
    ]


def test_who_owes_the_answer_does_not_ask_for_it(drafted):
    found = lines(drafted(REGISTRATION, own_id=GRID))
    assert found[2] == "we have a question about the following case."


def test_the_subject_has_one_location_and_the_attachment_a_plain_name(drafted):
    text = REGISTRATION.replace("RFF+Z13", "LOC+Z16+41373559241'RFF+Z13")
    mail = drafted(text, name="a;b{}")
    assert mail["Subject"] == "Anmeldung verb. MaLo · V-4711 · 51238696781"
    assert attached(mail) == ["a_b0.edi"]


def test_a_rejected_copy_is_what_the_mail_is_about(drafted):
    refusal = resent("261221:1000", REFUSAL, ("V-4711", "V-9"), ("V-4712", "V-10"))
    mail = drafted(REGISTRATION, REFUSAL, COPY, refusal)
    assert (attached(mail), "Number: V-9" in lines(mail)) == (["2.edi"], True)


def test_a_rejection_alone_is_named_by_the_number_of_its_request(drafted):
    mail = drafted(REFUSAL)
    assert (attached(mail), "Number: V-4711" in lines(mail)) == (["0.edi"], True)


def test_a_confirmed_case_is_neither_called_rejected_nor_unanswered(drafted):
    found = lines(drafted(REGISTRATION, reply("261217:1000", REGISTRATION, "55002")))
    assert found[2] == "we have a question about the following case."
    assert not any(line.startswith(("Reason", "Deadline")) for line in found)


def test_a_document_number_is_not_told_twice(drafted):
    found = lines(drafted(REGISTRATION.replace("ANM-2026-4711", "V-4711")))
    assert not any(line.startswith("Document number") for line in found)


def test_a_third_partys_rejection_is_not_passed_on(tmp_path):
    """The file went through a service provider, whose CONTRL rejects it."""
    sent = REGISTRATION.replace(f"+{SUPPLIER}:500", f"+{THIRD}:500")
    folder = read(written(tmp_path / "post", a=sent, b=contrl("261217:0910", sent, "4+12")))
    [case] = folder.joined.cases
    to = mail_draft.addressee(case, {SUPPLIER}, NOW)
    data = mail_draft.draft(case, folder, to, "Anna", NOW, with_file=False)
    found = lines(email.message_from_bytes(data, policy=email.policy.default))
    assert found[2] == "we have a question about the following case."
    assert case.reason and not any(case.reason in line for line in found)


@pytest.mark.parametrize(
    ("use_case", "box"),
    [("55001", "wechsel"), ("55024", "wechsel"), ("55220", "abrechnung"), ("55999", "edi")],
)
def test_the_contact_for_a_use_case(drafted, use_case, box):
    mail = drafted(REGISTRATION.replace("Z13:55001", f"Z13:{use_case}"), sheet())
    assert mail["To"] == f"{box}@netz.example"


@pytest.mark.parametrize(
    ("texts", "box"),
    [
        ([INVOICE, sheet()], "abrechnung"),
        ([REGISTRATION, sheet().replace("NAD+Z13", "NAD+Z99")], "edi"),
        ([REGISTRATION, contrl("261217:0910", REGISTRATION, "4+12"), sheet()], "edi"),
    ],
    ids=["an invoice", "no contact for the subject", "rejected by a CONTRL"],
)
def test_the_contact_for_a_case(tmp_path, texts, box):
    folder = read(written(tmp_path / "post", **dict(zip("abc", texts, strict=False))))
    [case] = [case for case in folder.joined.cases if case.first.type != "PARTIN"]
    to = mail_draft.addressee(case, {SUPPLIER}, NOW)
    assert tuple(to.contact) == (f"Team {box}", f"{box}@netz.example", "+4930123456")
    assert to.topic


def test_the_sheet_that_was_sent_to_us_gives_the_address(drafted):
    for_others = sheet(mail="{}@andere.example", recipient=THIRD)
    for_us = sheet().replace(f"+{SUPPLIER}:500", "+9900000000052:500")
    assert drafted(REGISTRATION, for_others, for_us)["To"] == "wechsel@netz.example"


def test_the_subject_of_a_contact_is_named_in_the_users_language():
    assert [mail_draft.topic_name(code) for code in ("Z17", "Z99")] == ["Billing", ""]
    set_language("de")
    assert mail_draft.topic_name("Z17") == "Abrechnung"


def test_a_deadline_that_silence_has_ended_is_not_told(drafted):
    found = lines(drafted(text_of("request-to-end-assignment/request.edi"), own_id=NB))
    assert not any(line.startswith("Deadline") for line in found)


def test_the_mail_about_a_rejection_has_its_whole_reason(drafted):
    found = lines(drafted(REGISTRATION, REFUSAL))
    assert [line[-12:] for line in found if line.startswith("Reason: ")] == ["(A07:E_0622)"]
    assert "(A07:E_0622)" in found[-4]


def test_each_draft_is_saved_outside_the_folder(post, home):
    case = case_of(read(post))
    paths = [mail_draft.save(case, data) for data in (b"one", b"two")]
    assert [path.read_bytes() for path in paths] == [b"one", b"two"]
    assert paths[0] == home / "drafts" / "Mail-V-4711.eml"


def test_a_file_that_is_too_large_for_a_mail_is_refused(drafted, tmp_path, monkeypatch):
    size = (written(tmp_path, a=REGISTRATION) / "a.edi").stat().st_size
    monkeypatch.setattr("edieditor.limits.MAIL_BYTES", size)
    [file] = drafted(REGISTRATION).iter_attachments()
    assert (len(file.get_content()), file.get_content_type()) == (size, "application/octet-stream")
    monkeypatch.setattr("edieditor.limits.MAIL_BYTES", size - 1)
    with pytest.raises(EdiEditorError, match=r"0\.edi"):
        drafted(REGISTRATION)


def test_a_long_subject_is_not_cut(drafted):
    number = "V" * 35
    location = "DE0001234567890123456789012345678"
    mail = drafted(REGISTRATION.replace("V-4711", number).replace("51238696781", location))
    assert mail["Subject"].endswith(f"{number} · {location}")


def test_the_mail_lists_several_long_locations_whole(drafted):
    locations = [f"DE{n:031}" for n in range(3)]
    text = REGISTRATION.replace(
        "LOC+Z16+51238696781'", "".join(f"LOC+Z17+{one}'" for one in locations)
    )
    assert f"Location: {', '.join(locations)}" in lines(drafted(text))
