"""Files as they arrive: in mails, archives, base64 and quoted text."""

import base64
import gzip
import html
import json
import textwrap

import pytest

from edieditor.clearing.folder import REJECTED, Folder
from edieditor.library.library import Library
from tests.support.answers import UCI, contrl
from tests.support.mails import eml, msg, outlook_tree, winmail, zipped
from tests.support.samples import ORDERS, changed, large_orders

DATA = ORDERS.encode("latin-1")
FAULTY = changed(ORDERS, "203:20200101", "203:20200231").encode("latin-1")
CMS = bytes.fromhex("3082010006092a864886f70d010703a0") + bytes(40)
ATTACHED_MAIL = b"Content-Type: message/rfc822\nMIME-Version: 1.0\n\n"

WRAPPERS = {
    "base64.eml": lambda data: eml(("a.txt", data)),
    "printable.eml": lambda data: eml(("ä.txt", data), encoding="quoted-printable"),
    "gzip.eml": lambda data: eml(("a.txt.gz", gzip.compress(data)), ("logo.png", b"\x89PNG")),
    "zip.eml": lambda data: eml(("a.zip", zipped(("x/a.txt", data), ("b.pdf", b"%PDF")))),
    "forwarded.eml": lambda data: ATTACHED_MAIL + eml(("a.txt", data)),
    "remark.eml": lambda data: eml(("a.txt", data), body="Siehe UNH+1+ORDERS:D:09B'"),
    "body.eml": lambda data: eml(body=f"Hallo,\n\n{data.decode('latin-1')}\nViele Grüße"),
    "html.eml": lambda data: eml(
        body="<p>Hallo</p>" + html.escape(data.decode("latin-1")).replace("\n", "<br>\n"),
        subtype="html",
    ),
    "mail-without-ending": lambda data: eml(("a.txt", data)),
    "mail.eml.gz": lambda data: gzip.compress(eml(("a.txt", data))),
    "a.msg": lambda data: msg(("a.txt", data)),
    "zip.msg": lambda data: msg(("a.zip", zipped(("a.txt.gz", gzip.compress(data))))),
    "forwarded.msg": lambda data: msg(("WG", outlook_tree(("a.txt", data)))),
    "signed.msg": lambda data: msg(("smime.p7m", eml(("a.txt", data)))),
    "body.msg": lambda data: msg(body=data.decode("latin-1")),
    "winmail.dat": lambda data: winmail(("logo.png", b"\x89PNG"), ("ä.txt", data)),
    "winmail.eml": lambda data: eml(("winmail.dat", winmail(("a.txt.gz", gzip.compress(data))))),
    "winmail.msg": lambda data: msg(("winmail.dat", winmail(("WG", winmail(("a.txt", data)))))),
    "winmail.zip": lambda data: zipped(
        ("ATT1.dat", winmail(("a.txt.gz", gzip.compress(data)), in_properties=True))
    ),
    "a.zip": lambda data: zipped(("a.txt", data)),
    "twice.gz": lambda data: gzip.compress(gzip.compress(data)),
    "base64.txt": base64.encodebytes,
    "one-line.txt": lambda data: base64.b64encode(gzip.compress(data)).rstrip(b"="),
    "quoted.txt": lambda data: (
        "Am Montag schrieb jemand:\n" + textwrap.indent(data.decode("latin-1"), "> > ") + "Gruß"
    ).encode(),
}


def reports(cli, *paths):
    status, out, _err = cli("check", "--json", *paths)
    return status, json.loads(out)["files"]


@pytest.mark.parametrize("name", WRAPPERS)
def test_the_message_inside_is_checked_like_a_file_of_its_own(cli, tmp_path, name):
    (tmp_path / "plain").write_bytes(FAULTY)
    (tmp_path / name).write_bytes(WRAPPERS[name](FAULTY))
    status, (plain, inner) = reports(cli, tmp_path / "plain", tmp_path / name)
    assert (status, inner["path"]) == (1, str(tmp_path / name))
    assert (inner["findings"], inner["messages"]) == (plain["findings"], plain["messages"])
    assert cli("fix", tmp_path / name, "-o", "-")[1].strip() == FAULTY.strip()


@pytest.mark.parametrize("in_properties", [False, True])
def test_each_attachment_of_a_winmail_has_its_long_name(cli, tmp_path, in_properties):
    names = "Bestellung Müller.txt", "Bestellung Schulze.txt"
    data = winmail(*((name, DATA) for name in names), in_properties=in_properties)
    (tmp_path / "a").write_bytes(data + b"\r\n")
    status, out, _err = cli("check", tmp_path / "a")
    assert (status, [name in out.decode() for name in names]) == (0, [True, True])


@pytest.mark.parametrize(
    "damage", [lambda data: data[:300], lambda data: data.replace(b"BGM", b"BGN")]
)
def test_a_damaged_winmail_says_what_it_is_and_what_to_do(cli, tmp_path, damage):
    (tmp_path / "a").write_bytes(damage(winmail(("a.txt", DATA))))
    status, out, err = cli("check", tmp_path / "a")
    assert status and "(TNEF) is damaged. Ask the sender" in out.decode() + err


@pytest.mark.parametrize("name", WRAPPERS)
def test_a_container_is_never_written_to(cli, tmp_path, name):
    path, data = tmp_path / name, WRAPPERS[name](DATA)
    path.write_bytes(data)
    for command in ("fix", "testcopy", "anonymize", "contrl"):
        status, _out, err = cli(command, path, "-o", path)
        assert (status, "never overwritten" in err, path.read_bytes()) == (2, True, data)


def test_a_long_attachment_of_an_outlook_mail(cli, tmp_path):
    data = large_orders(500).encode("latin-1")
    (tmp_path / "a.msg").write_bytes(msg(("a.txt", data)))
    assert cli("fix", tmp_path / "a.msg", "-o", "-")[1] == data


def test_several_attachments(cli, tmp_path):
    (tmp_path / "a.eml").write_bytes(eml(("gut.txt", DATA), ("böse.txt", FAULTY)))
    _status, files = reports(cli, tmp_path)
    assert [(f["part"], f["counts"]["error"]) for f in files] == [("gut.txt", 0), ("böse.txt", 1)]
    status, _out, err = cli("contrl", tmp_path / "a.eml", "-o", "-")
    assert (status, "holds 2 EDIFACT files" in err) == (2, True)


@pytest.mark.parametrize(
    "data",
    [
        b"Received: x\n" * 500
        + b"Content-Type: application/pkcs7-mime; smime-type=enveloped-data\n\nAAAA",
        b'Content-Type: multipart/encrypted; boundary="b"\n\n--b\n\nVersion: 1\n--b--\n',
        eml(body="-----BEGIN PGP MESSAGE-----\nhQEM"),
        msg(("smime.p7m", CMS)),
        CMS,
    ],
)
def test_an_encrypted_mail_says_so(cli, tmp_path, data):
    (tmp_path / "a").write_bytes(data)
    status, out, _err = cli("check", tmp_path / "a")
    assert (status, b"The mail is encrypted" in out) == (1, True)
    assert "The mail is encrypted" in cli("contrl", tmp_path / "a", "-o", "-")[2]


def test_what_cannot_be_read_is_named(cli, tmp_path):
    locked = bytearray(zipped(("a.txt", DATA)))
    locked[locked.index(b"PK\1\2") + 8] |= 1
    cases = {
        "The zip is encrypted": bytes(locked),
        "a.zip: 1 error": eml(("a.zip", zipped(("a.txt", DATA))[:60])),
        "Office file is damaged": msg(("a.zip", zipped(("a.txt", DATA))))[:700],
        "with none in it": eml(("a.pdf", b"%PDF")),
    }
    for said, data in cases.items():
        (tmp_path / "a").write_bytes(data)
        status, out, _err = cli("check", tmp_path / "a")
        assert (status, said in out.decode()) == (1, True), said


def test_a_folder_pairs_the_files_in_its_mails(tmp_path):
    folder = tmp_path / "mails"
    folder.mkdir()
    (folder / "sent.msg").write_bytes(msg(("order.txt", DATA)))
    (folder / "got.zip").write_bytes(zipped(("m.eml", eml(("c.txt", contrl(UCI + "4").encode())))))
    (folder / "chat.eml").write_bytes(eml())
    for _time in ("read", "remembered"):
        read = Folder(folder, Library())
        list(read.read())
        row = next(at for at, (_file, facts) in enumerate(read.rows) if facts.type == "ORDERS")
        answer, original = read.pair(row)
        assert (read.state(row), read.skipped) == (REJECTED, 1)
        assert (answer.label, original.read(), original.path) == (
            "got.zip › m.eml/c.txt",
            DATA,
            None,
        )
