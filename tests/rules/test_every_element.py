"""Breaks each rule of each element of each built-in guide, and of the envelope."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from edieditor.document.short_cuts.fast_path import SegmentTest
from edieditor.rules.run_segment import segment_faults
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import Segment, split
from tests.support.samples import EXAMPLES, built_in_guides, opened, places


def _cases():
    """For each entry, an example that has it and the index of its piece there."""
    cases = {}
    for name, text in EXAMPLES.items():
        analysis = opened(text).analysis
        for index in range(1, len(analysis.source)):
            entry = analysis.entry(index)
            number = entry.index + 1 if entry else analysis.source.tag(index)
            cases.setdefault(f"{analysis.messages[0].guide.title} {number}", (name, index))
    return cases


CASES = _cases()
TRAILERS = {"0074": "wrong-count", "0036": "wrong-count"}


def test_the_cases_cover_every_entry():
    assert len(CASES) == sum(len(guide.segments) + 2 for guide in built_in_guides())


def _sample(field):
    form = field.format
    filler = "1" if form.characters == "n" else "A"
    return next(iter(field.codes), filler * (form.length if form.is_fixed else 1))


def _filled(spec, segment, field):
    """The segment with the field's composite in use and complete."""
    for other in spec.elements[field.element - 1].fields:
        is_due = other.status in "MR" or (other is field and field.status != "N")
        if is_due and not segment.value(*other.place):
            segment = segment.with_value(*other.place, _sample(other))
    return segment


def _breaks(spec, field, segment):
    """Each way to break the field, as the new value and the rule that has to object."""
    if field.status == "N":
        yield "X", "unused-element"
        return
    form = field.format
    others = [f for f in spec.elements[field.element - 1].fields if f is not field]
    stays_in_use = spec.is_required(field) or any(segment.value(*f.place) for f in others)
    if field.status in "MR" and stays_in_use:
        yield "", "missing-element"
    filler = "1" if form.characters == "n" else "Q"
    yield filler * (form.length + 1), "too-long"
    yield "\x7f", "invalid-character"
    if form.is_fixed and form.length > 1:
        yield filler * (form.length - 1), "too-short"
    if form.characters != "an":
        yield ("x", "invalid-number") if form.characters == "n" else ("1", "invalid-letters")
    if field.codes:
        yield ("8" if form.characters == "n" else "Q") * min(form.length, 5), "invalid-code"


def _found(name, index, segment):
    document = opened(EXAMPLES[name])
    document.set_segments({index: segment})
    return [place for place in places(document) if place[0] != "no-guide"]


@pytest.mark.parametrize("case", CASES)
def test_each_broken_rule_gives_its_one_finding_at_its_field(case):
    name, index = CASES[case]
    subject = opened(EXAMPLES[name]).analysis.subject(index)
    spec = subject.spec
    for field in spec.fields:
        whole = _filled(spec, subject.segment, field)
        for value, rule in _breaks(spec, field, whole):
            found = _found(name, index, whole.with_value(*field.place, value))
            if spec.tag in ("UNT", "UNZ"):
                rule = TRAILERS.get(field.id, "wrong-reference")
            if field.id == "0057" and not found:
                continue  # Another version is not wrong: it has no guide.
            if (field.id, rule) == ("0065", "invalid-code"):
                rule = "unknown-type"
            assert found == [(rule, index, spec.tag, field.element, field.component)], (
                field.id,
                value,
            )


@pytest.mark.parametrize("case", CASES)
def test_each_composite_and_segment_has_its_end_and_its_status(case):
    name, index = CASES[case]
    subject = opened(EXAMPLES[name]).analysis.subject(index)
    spec, segment = subject.spec, subject.segment
    beyond = len(spec.elements) + 1
    found = _found(name, index, segment.with_value(beyond, 1, "X"))
    assert found == [("too-many-elements", index, spec.tag, beyond, None)]
    for element in spec.elements:
        at, past = element.position, len(element.fields) + 1
        whole = _filled(spec, segment, element.fields[0])
        rule = "unused-element" if element.status == "N" else "too-many-components"
        assert _found(name, index, whole.with_value(at, past, "X")) == [
            (rule, index, spec.tag, at, past)
        ]
        if element.is_composite and element.status in "MR" and element.id != "S009":
            emptied = Segment(spec.tag, [*whole.elements[: at - 1], [""], *whole.elements[at:]])
            found = _found(name, index, emptied)
            assert [place[:4] for place in found] == [("missing-element", index, spec.tag, at)]


@pytest.mark.parametrize("case", CASES)
def test_each_listed_code_is_accepted_at_its_field(case):
    name, index = CASES[case]
    subject = opened(EXAMPLES[name]).analysis.subject(index)
    for field in subject.spec.fields:
        for code in field.codes:
            found = _found(name, index, subject.segment.with_value(*field.place, code))
            assert ("invalid-code", index, subject.spec.tag, *field.place) not in [
                (*place[:4], place[4] or 1) for place in found
            ]


@given(st.data())
def test_the_fast_path_never_accepts_what_a_rule_objects_to(data):
    name, index = CASES[data.draw(st.sampled_from(list(CASES)))]
    document = opened(EXAMPLES[name])
    subject, piece = document.analysis.subject(index), document.source.pieces[index]
    test = SegmentTest(subject.spec, DEFAULT)
    for _ in range(60):
        at = data.draw(st.integers(3, len(piece) - 2))
        new = data.draw(st.sampled_from(["", "", *"0139A:+?-.,\n€", "??", "?+", "9" * 20]))
        mutant = piece[:at] + new + piece[at + data.draw(st.integers(0, 2)) :]
        alone = subject._replace(segment=split(mutant, DEFAULT), predecessors=None)
        if test.fullmatch(mutant) and test.passes_further_checks(alone):
            assert segment_faults(alone, mutant) == []


def test_the_fast_path_takes_the_bulk_of_a_message():
    analysis = opened(EXAMPLES["ORDERS-1.1j-every-segment"]).analysis
    refused = {
        piece[:3]
        for index, piece in enumerate(analysis.source.pieces)
        if not SegmentTest(analysis.subject(index).spec, DEFAULT).fullmatch(piece)
    }
    assert refused == {"UNA"}
