"""The short cuts change no finding, and the reach that each condition declares is true."""

import os
import random
import re
import subprocess
import sys
from dataclasses import replace
from functools import cache

import pytest

from edieditor.ahb import compiled
from edieditor.ahb.conditions import Reach, condition
from edieditor.ahb.message_view import MessageView, Site
from edieditor.crafting import new
from edieditor.document.document import Document
from edieditor.document.short_cuts.choosing import SHORT_FILE
from edieditor.document.views import tree
from edieditor.guides.use_cases import file_name
from edieditor.library.library import Library
from edieditor.settings import Settings
from edieditor.syntax.segment import Segment
from tests.support import market
from tests.support.samples import all_nodes, findings, recounted

EVERY = 1 if os.environ.get("EDIEDITOR_EVERY") else 16
PARTS = 4
LENGTH = SHORT_FILE * 2
VALUES = ("", "0", "2", "19", "-1.2345", "Z01", "202801010000?+00", "202501012300?+00")


@pytest.fixture(scope="module")
def library():
    return Library(Settings())


@pytest.fixture
def both_ways(library, monkeypatch):
    def check(text):
        results = []
        for switch in "01":
            monkeypatch.setenv("EDIEDITOR_SHORT_CUTS", switch)
            document = Document.from_text(text, library)
            assert len(document.source) > SHORT_FILE
            open_rules = [message.verdict.open_rules for message in document.analysis.messages]
            results.append((findings(document), open_rules))
        return results

    return check


def spoilt(pieces, chance):
    """With another value in one segment, or without that segment."""
    at = chance.randrange(len(pieces))
    parts = re.split(r"(?<!\?)([+:'])", pieces[at])
    parts[chance.randrange(2, len(parts) - 1, 2) if len(parts) > 3 else -1] = chance.choice(VALUES)
    other = "".join(parts) if chance.random() < 0.8 and len(parts) > 3 else ""
    return [*pieces[:at], other, *pieces[at + 1 :]]


def repeated(pieces, chance, length):
    """The first copies are right, so that the faulty ones meet a precedent."""
    copies = range(length // len(pieces) + 4)
    return [p for n in copies for p in (spoilt(pieces, chance) if n > 3 and n % 2 else pieces)]


def long_files(made, chance):
    """One with the message repeated, and one for each of two groups that can repeat."""
    pieces, extent = made.source.pieces, made.analysis.messages[0].extent
    head, body, tail = (
        pieces[: extent.start],
        pieces[extent.start : extent.stop],
        pieces[extent.stop :],
    )
    yield "".join(head + repeated(body, chance, LENGTH) + tail)
    groups = [n for n in all_nodes(made) if n.kind is tree.NodeKind.GROUP and n.entry.max > 9]
    for node in chance.sample(groups, min(len(groups), 2)):
        copies = repeated(pieces[node.start : node.stop], chance, LENGTH)
        yield recounted("".join(pieces[: node.start] + copies + pieces[node.stop :]))


@pytest.mark.parametrize("part", range(PARTS))
def test_each_use_case_with_repeats_and_planted_faults(library, both_ways, part):
    for kind, version, identifier in market.todays_use_cases(library)[
        part * EVERY :: PARTS * EVERY
    ]:
        made = new.make(library, new.Request(library.guide(kind, version), identifier))
        for text in long_files(made, random.Random(identifier)):
            plain, quick = both_ways(text)
            assert quick == plain, identifier


@pytest.mark.parametrize("seed", range(10))
def test_a_load_profile_with_a_fault_in_its_times(both_ways, seed):
    """A time is moved or left out, or two neighbours are exchanged."""
    chance, lines = random.Random(seed), market.load_profile(days=1).splitlines(keepends=True)
    at = chance.choice([at for at, line in enumerate(lines) if line.startswith("DTM+16")])
    moved = re.sub(r"\d\d\?\+00", "07?+00", lines[at])
    lines[at : at + 2] = [[moved, lines[at + 1]], [lines[at + 1]], lines[at : at + 2][::-1]][
        seed % 3
    ]
    plain, quick = both_ways(recounted("".join(lines)))
    assert quick == plain
    assert plain[0] or seed % 3 == 2


def late(text, old, new):
    before, _old, after = text.rpartition(old)
    assert before
    return before + new + after


def one_invoice_of_many_positions():
    text = market.invoices(1)
    first, end = text.index("LIN+1+"), text.index("UNS+")
    position = text[first:end].split("LIN+2+")[0]
    positions = "".join(position.replace("LIN+1+", f"LIN+{n}+") for n in range(1, 90))
    return recounted(text[:first] + positions + text[end:])


def with_early_message_date():
    """Of four like load profiles, the last is dated some hours before its last values."""
    text = market.load_profile(days=2)
    first, end = text.index("UNH+"), text.index("UNZ+")
    times = ["2255"] * 3 + ["0800"]
    dated = (re.sub(r"137:\d+", f"137:20261025{time}", text[first:end]) for time in times)
    return text[:first] + "".join(dated) + text[end:]


# A condition, a reach that is too narrow for it, and a file in which that hides a fault.
TOO_NARROW = [
    ("911", Reach.SEGMENT, lambda: late(one_invoice_of_many_positions(), "LIN+80+", "LIN+8+")),
    ("495", Reach.SEGMENT, with_early_message_date),
]


@pytest.mark.parametrize(("key", "reach", "make"), TOO_NARROW)
def test_the_comparison_fails_if_a_reach_is_too_narrow(both_ways, monkeypatch, key, reach, make):
    plain, quick = both_ways(make())
    assert quick == plain

    def narrowed(number, text):
        found = condition(number, text)
        return replace(found, reach=reach) if number == key else found

    monkeypatch.setattr(compiled, "condition", narrowed)
    monkeypatch.setattr("edieditor.ahb.judge.compiled", cache(compiled.CompiledUseCase))
    plain, quick = both_ways(make())
    assert quick != plain


class OnlyTimes:
    """In place of the message, which a condition with the reach of a segment must not read."""

    moment = MessageView.moment


def shipped_conditions(library):
    texts = {(key, "") for key in ("UB1", "UB2", "UB3")}
    for kind, version, identifier in market.todays_use_cases(library):
        book = library.use_case_editions(kind, version)[identifier]
        texts.update(book.read(file_name(identifier))["conditions"].items())
    return [condition(*pair) for pair in sorted(texts)]


def test_no_shipped_condition_reads_more_than_it_declares(library):
    guide, conditions = library.guide("MSCONS", "2.5"), shipped_conditions(library)

    def outcome(found, tag, value):
        spec, segment = guide.by_tag[tag][0], Segment(tag, [["220", value, "303"]])
        site = Site(None, spec, 5, segment).at_field(spec.field_at(1, 2))
        return found.test(OnlyTimes(), site)

    narrow = [c for c in conditions if c.reach in (Reach.SEGMENT, Reach.NUMBER_SHAPE)]
    numbers = ("0", "1", "2", "9", "20", "-7", "0.25", "3.0000", "97", "100", "1234567890123")
    assert len(narrow) > 50
    for found in narrow:
        assert outcome(found, "DTM", "202612312300+00") in (True, False, None)
        for number in (*numbers, "4" * 11) if found.reach is Reach.NUMBER_SHAPE else ("1", "2"):
            alike = re.sub("[2-9]", "1", number) if found.reach is Reach.NUMBER_SHAPE else number
            assert outcome(found, "QTY", number) == outcome(found, "QTY", alike)
    # These two reaches cannot be tried on one segment, so each use of them is named here.
    assert {c.count.func.__name__ for c in conditions if c.reach is Reach.STRUCTURE} == {"fixed"}
    by_time_order = [c for c in conditions if c.reach is Reach.TIME_ORDER]
    assert {c.test and c.test.__qualname__ for c in by_time_order} == {
        "_is_not_after_creation",
        "time_test.<locals>.test",
    }
    compares = "Der Zeitpunkt muss ≤ dem Wert im DE2380 des DTM+{} sein"
    assert [condition("1", compares.format(dtm)).reach for dtm in ("137", "164")] == [
        Reach.TIME_ORDER,
        Reach.MESSAGE,
    ]


def test_the_plain_check_imports_no_short_cut():
    code = "import sys, edieditor.document.checking.analysis; print(*sys.modules)"
    assert "short_cuts" not in subprocess.check_output([sys.executable, "-c", code], text=True)
