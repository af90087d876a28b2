"""Every second transaction is rejected, in one long message or in many."""

import re
import sys

import pytest

from edieditor.clearing import locating, report, resending
from edieditor.meaning import answers
from tests.support import rejections
from tests.support.samples import opened


def pair(kind, count, is_long):
    sent, answer = map(opened, kind(count, is_long))
    return sent, answers.read(answer.analysis)


@pytest.mark.parametrize("kind", rejections.KINDS)
@pytest.mark.parametrize("is_long", [True, False])
def test_the_copy_has_just_what_was_rejected(kind, is_long):
    """A CONTRL rejects the whole file, and an APERAK only what it names (APERAK AHB 1.1, 1.2).

    Without a transaction it names the message, and an invoice is never split.
    """
    sent, answer = pair(kind, 2, is_long)
    pattern = (
        r"LOC\+Z16\+\d+|BGM\+380\+[^+]+|LIN\+\d+" if is_long else r"LOC\+Z16\+\d+|BGM\+380\+\w+"
    )
    before = re.findall(pattern, sent.source.text())
    choice = resending.choice(sent.analysis, locating.locate(answer, sent.analysis))
    resending.make_copy(sent, choice.accepted)
    is_whole = kind is rejections.by_contrl or (
        is_long and kind in (rejections.by_aperak_without_transaction, rejections.by_remadv)
    )
    assert re.findall(pattern, sent.source.text()) == (before if is_whole else before[::2])
    assert choice.accepted_count == (0 if is_whole else 2)
    assert not [f for f in sent.analysis.findings() if f.tag in ("UNT", "UNZ")]


@pytest.mark.parametrize(
    ("kind", "start"),
    [
        (rejections.by_aperak, "DTM+92:20270101"),
        (rejections.by_aperak_without_transaction, "DTM+92:20270101"),
        (rejections.by_contrl, "DTM+92:20261231"),
    ],
)
def test_in_a_long_message_each_error_has_its_own_place(kind, start):
    sent, answer = pair(kind, 14, True)
    found = [error["segment"] for error in report.explanation(answer, sent.analysis)["errors"]]
    assert found == [8 + 2 * rejections.SEGMENTS * n for n in range(14)]
    assert all(sent.source.pieces[index].startswith(start) for index in found)


def calls(work):
    """Counted, since a time would depend on the machine."""
    count = 0

    def on_event(*_event):
        nonlocal count
        count += 1

    sys.setprofile(on_event)
    try:
        work()
    finally:
        sys.setprofile(None)
    return count


@pytest.mark.parametrize(
    ("kind", "is_long"),
    [
        (rejections.by_aperak_without_place, True),
        (rejections.by_aperak_without_transaction, True),
        (rejections.by_contrl, False),
        (rejections.by_contrl, True),
        (rejections.by_remadv, True),
    ],
)
def test_twice_the_rejections_take_twice_the_work(kind, is_long):
    """`python -m benchmarks.rejections` has the times."""

    def work(count):
        sent, answer = pair(kind, count, is_long)
        analysis = sent.analysis
        return calls(
            lambda: (
                report.explanation(answer, analysis),
                resending.choice(analysis, locating.locate(answer, analysis)),
            )
        )

    assert work(28) < 2.1 * work(14)
