"""Requests and their replies, joined into cases with their state and their deadline."""

import json
import os
import re
from collections import Counter

import pytest

from edieditor.clearing import aperak, contrl
from edieditor.clearing.cases.joining import Joining
from edieditor.clearing.cases.records import records_of
from edieditor.crafting import new
from edieditor.crafting.replies import offers, writing
from edieditor.library.library import Library
from edieditor.meaning.processes import description, replies
from edieditor.meaning.transactions import transactions_in
from tests.meaning.test_summary import CURRENT, INVOICE, REFUSAL, REGISTRATION
from tests.support import decision_trees, market
from tests.support.answers import explained
from tests.support.replies import replied
from tests.support.samples import findings, opened

# These name a location or the version of a series, so they are cases of their own.
NAME_NO_NUMBER = ("17211", "21000", "21001", "21002", "21005", "21039")
BEFORE, AFTER = "2026-12-18T10:59", "2026-12-18T10:01Z"


def errors(content):
    return [finding["message"] for finding in findings(content) if finding["severity"] == "error"]


def at(stamp, content):
    text = content if isinstance(content, str) else content.source.text()
    return re.sub(r"\+\d{6}:\d{4}\+", f"+{stamp}+", text, count=1)


@pytest.fixture
def cases(cli, tmp_path):
    def run(*contents, now=BEFORE):
        folder = tmp_path / f"{len(list(tmp_path.iterdir()))}"
        folder.mkdir()
        # In the reverse order, which must not matter.
        for name, content in zip("zyxwvut", contents, strict=False):
            text = content if isinstance(content, str) else content.source.text()
            (folder / name).write_text(text, "latin-1")
        status, out, _err = cli("cases", folder, "--json", "--now", now)
        assert status == 0
        found = json.loads(out)["cases"]
        return [case | {"files": "".join(name[-1] for name in case["files"])} for case in found]

    return run


def states(found):
    return sorted((case["state"], case["files"]) for case in found)


def test_a_request_is_open_then_overdue_then_rejected(cases):
    [case] = cases(REGISTRATION)
    assert (case["id"], case["use_case"], case["state"]) == ("V-4711", "55001", "open")
    assert [
        (deadline["answer"], deadline["due"], bool(deadline["source"]))
        for deadline in case["deadlines"]
    ] == [
        ("CONTRL", "2026-12-17T10:15:00+01:00", True),
        ("APERAK", "2026-12-17T10:45:00+01:00", True),
        ("reply", "2026-12-18T11:00:00+01:00", True),
    ]
    assert states(cases(REGISTRATION, now=AFTER)) == [("overdue", "z")]
    [case] = cases(REGISTRATION, REFUSAL, now=AFTER)
    assert (case["state"], case["files"], case["due"]) == (
        "rejected",
        "zy",
        "2026-12-18T11:00:00+01:00",
    )
    assert "Required notice" in case["reason"]


@pytest.mark.parametrize(
    ("stamp", "due"),
    [
        ("261223:0900", "2026-12-28T11:00:00+01:00"),
        ("270325:0900", "2027-03-30T11:00:00+02:00"),
        ("240102:0900", None),
    ],
)
def test_deadlines_skip_holidays_and_are_unknown_under_older_rules(cases, stamp, due):
    [case] = cases(at(stamp, REGISTRATION), now="2030-01-01")
    assert (case["due"], case["state"]) == (due, "overdue" if due else "open")


def test_an_answer_alone_and_one_between_other_partners(cases):
    other = REGISTRATION.replace("9900000000011", "9900000000029")
    found = cases(other, REFUSAL)
    assert states(found) == [("open", "z"), ("rejected", "y")]
    assert [case["id"] for case in found] == ["V-4711"] * 2


def test_receipts(cases):
    request, profile = opened(REGISTRATION), opened(CURRENT["Lastgang"])
    assert states(cases(request, aperak.write(request.analysis))) == [("open", "zy")]
    assert states(cases(profile)) == [("closed", "z")]
    assert states(cases(profile, aperak.write(profile.analysis))) == [("accepted", "zy")]
    faulty = opened(REGISTRATION.replace("DTM+92:202612", "DTM+92:202613"))
    assert states(cases(faulty, contrl.write(faulty.analysis))) == [("rejected", "zy")]


def test_each_transaction_is_a_case_and_gets_its_own_answer(cases, cli, tmp_path):
    body = REGISTRATION[REGISTRATION.index("IDE+") : REGISTRATION.index("UNT+")]
    text = REGISTRATION.replace(body, "".join(body.replace("V-4711", f"V{n}") for n in range(3)))
    (tmp_path / "a").write_text(text, "latin-1")
    chosen = "--transaction", "V0=A07", "--transaction", "V2"
    status, reply, _err = cli("reply", tmp_path / "a", *chosen, "-o", "-")
    assert (status, errors(reply), reply.count(b"UNH+")) == (0, [], 1)
    found = cases(text, reply.decode("latin-1"))
    assert [(case["id"], case["state"]) for case in found] == [
        ("V0", "rejected"),
        ("V1", "open"),
        ("V2", "accepted"),
    ]


def test_a_corrected_copy_goes_on_in_the_case(cases, cli, tmp_path):
    (tmp_path / "a").write_text(REGISTRATION.replace("51238696781", "41373559241"), "latin-1")
    ours = at("261218:0900", cli("resend", tmp_path / "a", "-o", "-")[1].decode("latin-1"))
    foreign = at("261218:0900", REGISTRATION.replace("V-4711", "V-9").replace("LF26121701", "X"))
    for copy in (ours, foreign):
        [case] = cases(REGISTRATION, REFUSAL, copy)
        assert (case["state"], case["files"], case["due"][:10]) == ("open", "zyx", "2026-12-21")
        assert states(cases(REGISTRATION, REFUSAL, copy, replied(opened(copy)))) == [
            ("accepted", "zyxw")
        ]
    # One that was sent before the rejection corrects nothing.
    assert len(cases(REGISTRATION, REFUSAL, at("261217:1000", foreign))) == 2


def test_a_cancellation(cases):
    cancellation = replied(opened(REGISTRATION), "55022")
    assert (errors(cancellation), "RFF+ACW:V-4711" in cancellation.source.text()) == ([], True)
    assert states(cases(REGISTRATION, cancellation)) == [("open", "zy")]
    assert states(cases(REGISTRATION, cancellation, replied(cancellation))) == [("closed", "zyx")]


def test_an_invoice_its_refusal_and_the_dispute(cases, cli, tmp_path):
    assert [(case["state"], case["due"]) for case in cases(INVOICE)] == [
        ("overdue", "2026-11-26T23:59:59+01:00")  # Four working days before 2 December.
    ]
    paid = replied(opened(INVOICE))
    assert paid.source.text().count("MOA+12:406.74'") == 2
    assert states(cases(INVOICE, paid)) == [("accepted", "zy")]
    (tmp_path / "a").write_text(INVOICE, "latin-1")
    options = "--use-case", "33004", "--answer", "A20:E_0406", "--position", "2"
    refusal = cli("reply", tmp_path / "a", *options, "-o", "-")[1].decode("latin-1")
    [error] = explained(refusal, INVOICE)["errors"]
    assert (error["code"], error["list"], errors(refusal)) == ("A20", "E_0406", [])
    assert INVOICE.splitlines()[error["segment"]].startswith("LIN+2")
    dispute = replied(opened(refusal))
    assert explained(dispute, refusal)["belongs"]
    assert states(cases(INVOICE, refusal, dispute)) == [("overdue", "zyx")]


def test_many_invoices_get_one_remittance(cli, tmp_path):
    (tmp_path / "a").write_text(market.invoices(4), "latin-1")
    status, out, _err = cli("reply", tmp_path / "a", "-o", "-")
    assert (status, out.count(b"DOC+380"), out.count(b"UNH+"), findings(out)) == (0, 4, 1, [])


def test_codes_of_an_imported_tree(cli, tmp_path):
    decision_trees.install()
    (tmp_path / "a").write_text(REGISTRATION, "latin-1")
    out = cli("reply", tmp_path / "a", "--answer", "A08", "-o", "-")[1]
    assert b"A08:E_0622" in out and b"Z13:55003" in out
    status, _out, err = cli(
        "reply", tmp_path / "a", "--use-case", "55003", "--answer", "A77:E_0622", "-o", "-"
    )
    assert (status, "It has: A07, A08" in err) == (2, True)
    said = explained(REFUSAL, REGISTRATION)
    assert (said["belongs"], said["accepted"], said["errors"][0]["text"][:16]) == (
        True,
        False,
        "Zu spät gemeldet",
    )


def test_files_that_name_each_other_in_a_circle(cases):
    other = (
        REFUSAL.replace("V-4712", "X")
        .replace("V-4711", "V-4712")
        .replace("IDE+24+X", "IDE+24+V-4711")
    )
    other = other.replace("0011", "XXXX").replace("0003", "0011").replace("XXXX", "0003")
    assert [case["state"] for case in cases(REFUSAL, other)] == ["rejected"]


def test_the_pairs_that_are_offered_pass_and_are_joined():
    """`EDIEDITOR_EVERY=1 pytest -s` tries them all."""
    library, results = Library(), Counter()
    for kind, version, identifier in market.todays_use_cases(library)[
        :: int(os.environ.get("EDIEDITOR_EVERY", "5"))
    ]:
        if not any(step.later for step in description.by_use_case().get(identifier, ())):
            continue
        made = new.make(library, new.Request(library.guide(kind, version), identifier))
        asked = next(transactions_in(made.analysis))
        for offer in (o for o in offers.offers(asked) if o.use_case in replies.answers(asked)):
            [reply] = writing.write([writing.Decision(asked, offer)])
            joined = Joining([list(records_of(document.analysis)) for document in (made, reply)])
            list(joined.steps())
            case = joined.cases[0]
            # A case goes on after some answers, and stays closed after a confirmed cancellation.
            said = case.events[-1].record.outcome
            is_understood = not case.is_unclear and (
                offer.accepts is None or said == ("accepted" if offer.accepts else "rejected")
            )
            is_joined = offer.use_case in NAME_NO_NUMBER or (
                len(case.events) == 2 and is_understood
            )
            results[is_joined and not errors(reply)] += 1
            if errors(reply) or not is_joined:
                print(identifier, offer.use_case, case.standing, errors(reply)[:1])
    print(f"{results[True]} of {results.total()} pairs")
    assert results[True] == results.total() > 30
