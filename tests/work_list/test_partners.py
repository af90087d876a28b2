"""Our own MP-IDs, what is learnt of partners, and the mail to them."""

import email
import email.policy
import json
from collections import Counter
from datetime import UTC, datetime

import pytest

from edieditor import partners
from edieditor.clearing.work_list import clerk, mail_draft
from edieditor.errors import EdiEditorError
from tests.work_list.files import (
    GRID,
    REFUSAL,
    REGISTRATION,
    SUPPLIER,
    case_of,
    read,
    sheet,
    written,
)


def moment(year):
    return datetime(year, 6, 1, tzinfo=UTC).timestamp()


def drafted(folder, own_id=SUPPLIER, with_file=False):
    [case] = [case for case in folder.joined.cases if case.first.type == "UTILMD"]
    to = mail_draft.addressee(case, {own_id}, moment(2026))
    data = mail_draft.draft(case, folder, to, "Anna", moment(2026), with_file=with_file)
    return email.message_from_bytes(data, policy=email.policy.default)


def test_our_ids_are_those_that_most_files_have():
    a, b, c, d, gas = (f"99000000000{n}0" for n in range(5))
    pairs = Counter({(a, b): 5, (b, a): 4, (a, c): 2, (gas, d): 1, (c, gas): 1, ("", ""): 99})
    assert clerk.proposed_ids(pairs) == [a, gas]
    assert clerk.proposed_ids(Counter({(a, b): 5, (b, a): 4})) == []


def test_the_clerk_is_stored_and_a_damaged_or_newer_file_is_kept(home):
    clerk.save("Anna", [SUPPLIER])
    assert clerk.load() == ("Anna", {SUPPLIER}, "")
    (home / "clerk.json").write_text("[")
    assert "damaged" in clerk.load().problem and (home / "clerk.json.damaged").exists()
    (home / "clerk.json").write_text('{"format": 99}')
    with pytest.raises(EdiEditorError, match="newer release"):
        clerk.save("Anna", [])


def test_the_sheet_that_is_valid_counts_and_what_was_typed_wins(tmp_path):
    read(
        written(
            tmp_path / "post",
            future=sheet("Netz Zukunft", 3, "209001010000"),
            present=sheet("Netz Heute", 2, "202501010000"),
            past=sheet("Netz Gestern", 1, "202301010000"),
            ended=sheet("", 4, "209501010000"),
        )
    )
    found = [partners.sheet_of(GRID, moment(year)) for year in (2022, 2024, 2026, 2091, 2096)]
    assert [s and (s.name, s.role, len(s.contacts)) for s in found] == [
        *(None, ("Netz Gestern", "NB", 3), ("Netz Heute", "NB", 3)),
        *(("Netz Zukunft", "NB", 3), ("", "", 0)),
    ]
    assert (partners.label(GRID), partners.known()) == (f"Netz Heute ({GRID})", {})
    partners.save({GRID: partners.Partner("Mein Netz", mail="chef@netz.example")})
    folder = read(written(tmp_path / "post", a=REGISTRATION))
    assert (partners.names()[GRID], drafted(folder)["To"]) == ("Mein Netz", "chef@netz.example")


def test_a_rejected_sheet_is_forgotten(tmp_path):
    read(written(tmp_path / "post", sheet=sheet()))
    assert GRID in partners.names()
    contrl = (
        f"UNB+UNOC:3+{SUPPLIER}:500+{GRID}:500+241201:1000+C'UNH+1+CONTRL:D:3:UN:2.0b'"
        f"UCI+P1+{GRID}:500+{SUPPLIER}:500+4+12'UNT+3+1'UNZ+1+C'"
    )
    read(written(tmp_path / "post", contrl=contrl))
    assert partners.names() == {}


def test_the_draft_goes_to_the_contact_for_its_subject(tmp_path):
    folder = read(written(tmp_path / "post", a=REGISTRATION, b=REFUSAL, c=sheet()))
    mail = drafted(folder, with_file=True)
    assert (mail["To"], mail["X-Unsent"]) == ("wechsel@netz.example", "1")
    assert mail["Subject"] == "Anmeldung verb. MaLo · V-4711 · 51238696781"
    text = mail.get_body().get_content()
    for words in ("you have rejected", "LF26121701", "NB26121801", "Required notice", "A07"):
        assert words in text
    [file] = mail.iter_attachments()
    assert (file.get_filename(), file.get_content()) == (
        "a.edi",
        (folder.root / "a.edi").read_bytes(),
    )
    other = drafted(folder, GRID)
    assert (other["To"], other.is_multipart()) == (None, False)
    assert "we have rejected" in other.get_content()
    assert mail_draft.addressee(case_of(folder), {"9900000000029"}, 0) is None
    (folder.root / "b.edi").unlink()
    folder = read(folder.root)
    assert "not yet received an answer" in drafted(folder).get_content()
    assert "a question about" in drafted(folder, GRID).get_content()


@pytest.mark.parametrize(
    "planted",
    [
        "X\r\nBcc?: x@evil.example",
        "X\x85Bcc?: x@evil.example",
        "=??utf-8??q??=0D=0ABcc=3A_x=40evil.example??=",
        "x@evil.example, y",
    ],
)
def test_text_from_a_message_adds_no_header_and_no_recipient(tmp_path, planted):
    texts = {
        "a": REGISTRATION.replace("V-4711", planted).replace("51238696781", planted),
        "c": sheet(mail=planted + "{}@netz.example"),
    }
    mail = drafted(read(written(tmp_path / "post", **texts)))
    assert sorted(mail) == [
        *("Content-Transfer-Encoding", "Content-Type", "MIME-Version", "Subject", "X-Unsent")
    ]
    assert mail["Subject"].isprintable() and "evil" in mail["Subject"]


def test_a_new_clerk_has_the_login_name_and_only_mp_ids_count(home, monkeypatch):
    monkeypatch.setattr("getpass.getuser", lambda: "amuster")
    assert clerk.load() == ("amuster", frozenset(), "")
    clerk.save(" ", [GRID])
    assert clerk.load() == ("amuster", {GRID}, "")
    assert json.loads((home / "clerk.json").read_text())["format"] == 1
    (home / "clerk.json").write_text('{"format": 99}')
    assert (clerk.load().name, "newer release" in clerk.load().problem) == ("amuster", True)
    pairs = Counter({(GRID, SUPPLIER): 2, (GRID, "x"): 3, (GRID, GRID): 1})
    assert clerk.files_by_party(pairs) == {GRID: 6, SUPPLIER: 2}
