"""Faults that are planted from an independent reading of the AHBs have to be errors.

With EDIEDITOR_EVERY=1 all use cases are swept, which takes four minutes.
"""

import os
import re
from collections import Counter

import pytest

from edieditor.library.library import Library
from tests.support import readings
from tests.support.planting.sweep import outcomes

SAMPLE = {
    "13025",
    "17009",
    "21011",
    "25001",
    "31004",
    "37000",
    "44139",
    "55001",
    "55010",
    "55109",
    "55639",
}

# Of each kind: how many are errors at their segment, and how many were planted.
EXPECTED = {
    "broken format": (1_488, 1_492),
    "code not listed": (1_706, 1_718),
    "code of a package lacking": (28, 28),
    "code of a package too often": (139, 139),
    "code whose condition is false": (307, 320),
    "missing element": (12_853, 12_857),
    "missing element under a condition": (241, 241),
    "missing group": (1_987, 2_025),
    "missing group under a condition": (331, 335),
    "missing segment": (2_004, 2_023),
    "missing segment under a condition": (190, 190),
    "missing, with two statuses": (210, 210),
    "repeated too often": (187, 187),
    "repeated too seldom": (162, 162),
}

ELSEWHERE = "an error, but at another segment"
EARLIER = "the reading is of an earlier edition, or has a slip"
SURPLUS = "no code is allowed there, so that the element is surplus: a warning"
NO_NUMBER = "without a Prüfidentifikator, the message fits another use case"

# The use cases, and a pattern for the kind and the place of the fault.
REASONS = [
    (EARLIER, "55043 55060 55168 55169", "QTY Arbeit / Leistung für tagesparameterabhängige"),
    (EARLIER, "13006", "LOC Identifikationsangabe 3225"),
    (EARLIER, "Syntaxfehlermeldung", "missing element UC[MS] .* 0085"),
    (SURPLUS, "130 21025 21027", "condition is false STS .* 9013"),
    (NO_NUMBER, "Fehlermeldung Empfangs Syntaxfehlermeldung", "code not listed (BGM|UCI)"),
]


def reason(identifier, fault, tags_with_errors):
    if tags_with_errors:
        return ELSEWHERE
    for text, identifiers, pattern in REASONS:
        is_listed = identifier.startswith(tuple(identifiers.split()))
        if is_listed and re.search(pattern, f"{fault.kind} {fault.place}"):
            return text
    return f"no reason: {identifier} {fault.kind} {fault.place} {fault.expression}"


def swept(corpus, identifiers=None):
    """By kind the numbers of faults that are errors and that were planted; and the others."""
    library, caught, planted, missed = Library(), Counter(), Counter(), Counter()
    for ahb, identifier, segments in readings.october_use_cases(corpus):
        if identifiers is None or identifier in identifiers:
            before = planted.total()
            for fault, tags in outcomes(library, corpus, ahb, segments):
                planted[fault.kind] += 1
                if fault.tag in tags:
                    caught[fault.kind] += 1
                else:
                    missed[reason(identifier, fault, tags)] += 1
            assert planted.total() > before, identifier
    return {kind: (caught[kind], planted[kind]) for kind in planted}, missed


def test_a_sample_has_every_kind_of_fault_and_no_miss_without_a_reason(corpus):
    by_kind, missed = swept(corpus, SAMPLE)
    assert by_kind.keys() == EXPECTED.keys()
    assert missed == {ELSEWHERE: 1, SURPLUS: 1}


@pytest.mark.skipif(not os.environ.get("EDIEDITOR_EVERY"), reason="set EDIEDITOR_EVERY=1")
def test_all_use_cases_give_the_figures_of_the_docs(corpus):
    by_kind, missed = swept(corpus)
    assert by_kind == EXPECTED
    assert missed == {ELSEWHERE: 59, EARLIER: 23, SURPLUS: 9, NO_NUMBER: 3}
