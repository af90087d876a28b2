"""The copy that is sent again holds only what was rejected."""

import re

import pytest

from edieditor.clearing import locating, resending
from edieditor.clearing.original import transactions
from edieditor.crafting import new
from edieditor.document.snapshots import Snapshot
from edieditor.errors import EdiEditorError
from edieditor.library.library import Library
from edieditor.meaning import answers
from edieditor.syntax.source import Source
from tests.support import market, rejections
from tests.support.answers import UCI, aperak, contrl
from tests.support.samples import ORDERS, findings, opened, recounted

PARTIES = "9900259000002", "9900123000005"


def orders(*messages):
    """Message n has the document number Dn and the contact Name n."""
    head, rest = ORDERS.split("UNH+")
    body = "UNH+" + rest[: rest.index("UNZ+")]
    numbered = (
        re.sub(r"(UNH\+|UNT\+\d+\+)1", rf"\g<1>{n}", body)
        .replace("MKIDI5422", f"D{n}")
        .replace("Jörg Muster", f"Name {n}")
        for n in messages
    )
    return f"{head}{''.join(numbered)}UNZ+{len(messages)}+REF1'\n"


def rejected(message, transaction=""):
    named = [f"RFF+TN:{transaction}"] * bool(transaction)
    return "ERC+Z10", f"RFF+ACW:{message}", *named


def from_us(text):
    """With the partners and references that the hand-written rejections name."""
    old = re.search(r"UNB\+UNOC:3\+(\d+):\d+\+(\d+):\d+\+[\d:]+\+(\w+)", text).groups()
    for before, after in zip(old, (*PARTIES, "REF1"), strict=True):
        text = text.replace(before, after)
    return text.replace(re.search(r"UNH\+(\w+)", text)[1], "1")


@pytest.fixture
def resend(cli, tmp_path):
    def run(original, rejection, *flags):
        (tmp_path / "sent").write_text(original, "latin-1", newline="")
        (tmp_path / "answer").write_text(rejection, "latin-1", newline="")
        answer = ("--rejection", tmp_path / "answer") if rejection else ()
        status, out, err = cli("resend", tmp_path / "sent", *answer, *flags, "-o", "-")
        return status, out.decode("latin-1"), err

    return run


def names(text):
    return sorted(set(re.findall(r"Name (\d+)", text)), key=int)


@pytest.mark.parametrize(
    ("rejection", "flags", "kept"),
    [
        (aperak(*rejected(2)), (), ["2"]),
        (aperak(*rejected(3), *rejected(1), *rejected(3)), (), ["1", "3"]),
        (aperak(*rejected(2)), ("--all",), ["1", "2", "3"]),
        ("", (), ["1", "2", "3"]),
        (contrl(UCI + "4", "UCM+2+ORDERS:D:09B:UN:1.1j+4+12"), (), ["1", "2", "3"]),
        (contrl(UCI + "7", "UCM+2+ORDERS:D:09B:UN:1.1j+4+12"), (), ["2"]),
    ],
)
def test_messages(resend, rejection, flags, kept):
    status, text, _err = resend(orders(1, 2, 3), rejection, *flags)
    assert (status, names(text), findings(text)) == (0, kept, [])
    assert not re.search(r"REF1'|\+D\d['+]", text)


def test_transactions_among_many(resend):
    original = from_us(market.registrations(Library(), 130))
    wanted = range(1, 130, 2)
    rejection = aperak(*(s for n in wanted for s in rejected(1, f"V{n}")))
    status, text, err = resend(original, rejection)
    transactions = original[: original.index("UNT+")].split("IDE+24+")[1:]
    kept = text[: text.index("UNT+")].split("IDE+24+")[1:]
    assert [t.partition("'")[2] for t in kept] == [
        transactions[n].partition("'")[2] for n in wanted
    ]
    assert (status, "rejected: 65. Not rejected: 65." in err) == (0, True)


def test_numbered_transactions_count_from_one_again(resend):
    library = Library()
    one = from_us(
        new.make(library, new.Request(library.guide("IFTSTA", "2.1"), "21007")).source.text()
    )
    head, body, tail = re.fullmatch(r"(?s)(.*?)(CNI\+.*)(UNT\+.*)", one).groups()
    original = recounted(head + body + body.replace("CNI+1", "CNI+2") + tail)
    status, text, _err = resend(original, aperak(*rejected(1, "2")))
    assert (status, re.findall(r"CNI\+\d+", text)) == (0, ["CNI+1"])


@pytest.mark.parametrize(
    ("rejection", "said"),
    [
        (aperak(kind="312"), "rejects nothing"),
        (aperak(*rejected(9)), "not clear what was rejected"),
        (aperak(*rejected(1), reference="OTHER"), "do not belong together"),
    ],
)
def test_nothing_is_sent_on_a_guess(resend, rejection, said):
    status, text, err = resend(orders(1, 2), rejection)
    assert (status, text, said in err) == (2, "", True)


def test_an_error_that_remains_is_named_and_the_original_stays(resend, cli, tmp_path):
    status, _text, err = resend(ORDERS.replace("203:20200101", "203:20200231"), "")
    assert (status, "still has this error" in err) == (1, True)
    assert cli("resend", tmp_path / "sent", "-o", tmp_path / "sent")[0] == 2
    assert b"REF1" in (tmp_path / "sent").read_bytes()


def test_a_list_stays_whole(resend):
    original = from_us(rejections.registrations(2, is_long=True)).replace("IDE+24", "IDE+Z01", 1)
    _status, text, err = resend(original, aperak(*rejected(1, "V3")))
    assert (text.count("IDE+"), "rejected: 1. Not rejected: 0." in err) == (4, True)


def test_an_interchange_that_is_not_rejected_is_left_out_whole(resend):
    other = orders(7, 8).replace("REF1", "REF2")
    status, text, err = resend(other + orders(1, 2), aperak(*rejected(2)))
    assert (status, names(text), text.count("UNB+"), findings(text)) == (0, ["2"], 1, [])
    assert "rejected: 1. Not rejected: 3." in err
    assert names(resend(orders(1, 2) + other, contrl(UCI + "4"))[1]) == ["1", "2"]


def choice(sent, rejection):
    located = locating.locate(answers.read(opened(rejection).analysis), sent.analysis)
    return resending.choice(sent.analysis, located)


def test_an_answer_may_be_about_other_files_too():
    sent, refusal = rejections.by_business_answer(2, is_long=True)
    found = choice(opened(sent), refusal.replace("TN:V1", "TN:OTHER"))
    assert (found.rejected_count, found.accepted_count) == (1, 3)


def test_an_unknown_transaction_is_named():
    with pytest.raises(EdiEditorError, match="has no transaction “V9”"):
        choice(opened(from_us(rejections.registrations(1, True))), aperak(*rejected(1, "V9")))


def test_a_remittance_stays_whole_since_it_has_a_sum():
    remittance = from_us(rejections.by_remadv(2, is_long=False)[1])
    assert choice(opened(remittance), aperak(*rejected(1, "RE3"))) == ([], 1, 0)


def test_a_message_that_is_accepted_goes_with_its_head(resend):
    original, rejection = rejections.by_aperak_without_place(1, is_long=False)
    _status, text, _err = resend(original, rejection)
    assert (text.count("UNH+"), "UNZ+1+" in text) == (1, True)


def test_only_errors_that_stay_in_the_copy_are_listed():
    text = rejections.registrations(3, True, rejections.WRONG_START)
    analysis = opened(text.replace("+ZW4'", "+ZW4+'", 2)).analysis
    parts = [pieces for _number, pieces in transactions(analysis.messages[0])]

    def left(*dropped):
        errors = resending.errors_left(analysis, [parts[at] for at in dropped])
        return [int(re.search(r"\d+", error)[0]) for error in errors if "2027" in error], len(
            errors
        )

    assert (left(1, 3), left(0, 3), left(1, 2, 3)) == (
        ([8, 50, 92], 3),
        ([50, 92], 2),
        ([8, 92], 2),
    )


def test_a_copy_that_another_process_has_made_is_saved_and_can_be_undone(tmp_path):
    text, rejection = rejections.by_aperak_without_place(2, is_long=True)
    sent = opened(text)
    dropped = choice(sent, rejection).accepted
    prepared = Source(resending.text_of_copy((Snapshot.of(sent), dropped), Library()))
    path = resending.save_copy(sent, tmp_path, dropped, prepared=prepared)
    assert (path.read_bytes().count(b"IDE+"), findings(path.read_bytes())) == (2, [])
    sent.undo()
    assert sent.source.text() == text
