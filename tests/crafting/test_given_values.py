"""New messages and test copies keep the IDs that were given, and a series keeps its steps."""

import re
from datetime import datetime, timedelta
from itertools import pairwise

import pytest

from tests.support import profiles
from tests.support.samples import ORDERS, recounted

SENDER, RECIPIENT, LOCATION = "9900000000001", "9900000000002", "51238696780"
"""Each has a wrong check digit."""


@pytest.mark.parametrize(
    "what", ["ORDERS 1.1j", "UTILMD S2.2", "INVOIC 2.8e", "MSCONS 2.5 --use-case 13025"]
)
def test_new_keeps_the_given_ids_and_warns(cli, what):
    parties = "--sender", SENDER, "--recipient", RECIPIENT
    status, out, err = cli("new", *what.split(), *parties, "-o", "-")
    assert (status, out.count(SENDER.encode()), out.count(RECIPIENT.encode())) == (0, 2, 2)
    assert "check digit" in err


def test_a_reply_keeps_the_ids_of_its_request(cli, tmp_path):
    text = ORDERS.replace("9900259000002", SENDER).replace("9900123000005", RECIPIENT)
    (tmp_path / "a").write_text(text.replace("51238696781", LOCATION), "latin-1")
    out = cli("reply", tmp_path / "a", "-o", "-")[1].decode("latin-1")
    assert f"UNB+UNOC:3+{RECIPIENT}:500+{SENDER}:500+" in out and f"NAD+MR+{SENDER}:" in out
    assert set(re.findall(r"LOC\+172\+(\d{11})'", out)) <= {LOCATION}


def starts(out):
    found = re.findall(r"QTY.*\nDTM\+163:(\d+)", out.decode())
    return [datetime.strptime(stamp, "%Y%m%d%H%M") for stamp in found]


@pytest.mark.parametrize(
    ("first", "shift"),
    [((2026, 1, 29), "1m"), ((2026, 3, 28), "7d"), ((2026, 3, 21), "7d"), ((2026, 10, 24), "1y")],
)
def test_quarter_hours_stay_even(cli, tmp_path, first, shift):
    edges = [profiles.midnight(*first) + timedelta(days=n) for n in range(4)]
    messages = (profiles.message(a, b, n, 1) for n, (a, b) in enumerate(pairwise(edges), 1))
    (tmp_path / "a").write_text(profiles.interchange(*messages))
    _status, out, _err = cli("testcopy", tmp_path / "a", "--shift", shift, "-o", "-")
    assert {b - a for a, b in pairwise(starts(out))} == {profiles.QUARTER}
    assert starts(out)[0].hour in (22, 23)


def test_days_stay_days_across_the_clock_change(cli, tmp_path):
    edges = [profiles.midnight(2026, 1, day) for day in range(27, 32)]
    text = profiles.message(edges[0], edges[-1])
    values = "".join(
        f"QTY+220:1'\nDTM+163:{profiles.stamp(a)}'\nDTM+164:{profiles.stamp(b)}'\n"
        for a, b in pairwise(edges)
    )
    daily = recounted(text[: text.index("QTY")] + values + "UNT+0+1'\n")
    (tmp_path / "a").write_text(profiles.interchange(daily))
    out = cli("testcopy", tmp_path / "a", "--shift", "2m", "-o", "-")[1]
    assert [f"{t:%d %H}" for t in starts(out)] == ["26 23", "27 23", "28 23", "29 22"]


def test_a_finding_that_the_copy_gained_is_named(cli, tmp_path):
    (tmp_path / "a").write_text(ORDERS, "latin-1")
    assert cli("testcopy", tmp_path / "a", "-o", "-")[2] == ""
    err = cli("testcopy", tmp_path / "a", "--sender", SENDER, "-o", "-")[2]
    assert "New in the copy: " in err and "check digit" in err
