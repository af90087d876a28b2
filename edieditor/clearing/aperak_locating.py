"""Finds the place of an APERAK's complaint, by weighing whatever the partner has said of it."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

from edieditor.clearing.original import Original
from edieditor.clearing.places import Certainty, Spot
from edieditor.document.checking.findings import Finding
from edieditor.document.checking.message import Message
from edieditor.document.views import node_labels
from edieditor.guides.model import SegmentSpec
from edieditor.meaning.answers import Complaint

# What each kind of evidence weighs.
_QUOTE, _SIMILAR_QUOTE = 100, 35
_VALUE, _PART_OF_VALUE = 25, 8
_NAME, _PART_OF_NAME = 30, 20
_POSITION, _NR = 16, 15
_OUR_FINDING = 12

_MISSING = "Z29"
MOST_CANDIDATES = 12
_MOST_COMPARED, _MOST_RANKINGS = 2000, 200
_LONG = 500
"""Among more segments than this, only those are weighed that have what the partner quotes."""
_TAGGED = re.compile(
    r"(?:SG\d+[ /,.-]*)*?(?:(?P<group>SG\d+)[ /,.-]*)?(?<![A-Z])(?P<tag>[A-Z]{3})[ "
    r"+/_:-]+(?P<code>[A-Z0-9]{1,3})\b.*"
)


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", text[:2000]).casefold()


def _name_weight(said: str, names: list[str]) -> int:
    """A name may be cut off, or each of its words may be: `Beg. Messper.`."""
    wanted, words = _letters(said), re.findall(r"\w+", said.casefold())
    if wanted in map(_letters, names):
        return _NAME
    if len(wanted) < 3:
        return 0
    for name in names:
        known = iter(re.findall(r"\w+", name.casefold()))
        is_abbreviated = all(any(full.startswith(word) for full in known) for word in words)
        is_in_sentence = len(name) > 5 and _letters(name) in wanted
        if is_abbreviated or wanted in _letters(name) or is_in_sentence:
            return _PART_OF_NAME
    return 0


def _is_in(spec: SegmentSpec, place: re.Match[str]) -> bool:
    return spec.tag == place["tag"] and place["group"] in (None, *(e.tag for e in spec.path))


def _has_code(spec: SegmentSpec, place: re.Match[str]) -> bool:
    return _is_in(spec, place) and any(place["code"] in field.codes for field in spec.fields)


def _names(spec: SegmentSpec) -> list[str]:
    qualifiers = [f"{spec.tag} {code}" for field in spec.fields[:1] for code in field.codes]
    return [spec.name, spec.unit.name, f"{spec.tag} {spec.name}", *qualifiers]


class _Ranking(NamedTuple):
    best: list[Spot]
    """The fields that fit equally well, in the file's order."""
    free: deque[Spot]
    """The same, from the first that no earlier complaint has taken."""
    others: list[Spot]
    is_confirmed: bool
    """By our own check."""
    weight: int


class Scope:
    """The segments of a message, or of a part of it, among which a place is sought."""

    def __init__(self, original: Original, message: Message, spans: list[range]) -> None:
        self._original, self._analysis = original, original.analysis
        self._message, self._spans = message, spans
        self._indices = [index for span in spans for index in span]
        self._taken: set[tuple[str, Spot]] = set()
        self._rankings: dict[str, _Ranking | None] = {}

    @cached_property
    def _texts(self) -> dict[int, str]:
        pieces = self._analysis.source.pieces
        return {index: _letters(pieces[index]) for index in self._indices}

    @cached_property
    def _by_entry(self) -> dict[SegmentSpec | str, list[int]]:
        """Without a guide, segments go by the name that their qualifier gives them."""
        found: dict[SegmentSpec | str, list[int]] = {}
        for index in self._indices:
            entry = self._analysis.entry(index) if self._message.has_guide else None
            found.setdefault(entry or node_labels.name(self._analysis, index), []).append(index)
        return found

    @cached_property
    def _by_content(self) -> dict[str, list[int]]:
        """By the letters of a whole segment, and of each of its values."""
        found = defaultdict(list)
        for index, text in self._texts.items():
            elements = self._analysis.source.segment(index).elements
            for letters in {text, *(_letters(v) for element in elements for v in element)} - {""}:
                found[letters].append(index)
        return found

    @cached_property
    def _findings(self) -> list[Finding]:
        return [finding for span in self._spans for finding in self._original.findings_in(span)]

    def locate(self, complaint: Complaint) -> tuple[Certainty, tuple[Spot, ...]]:
        code, name, quote = complaint.code, complaint.segment_name, complaint.quote
        evidence = repr((code, name, quote, complaint.values, complaint.remarks))
        if evidence not in self._rankings:
            if len(self._rankings) >= _MOST_RANKINGS:  # Each may list all segments of the scope.
                self._rankings.clear()
            self._rankings[evidence] = self._narrowed(complaint)._rank(complaint)
        ranking = self._rankings[evidence]
        if ranking is None:
            return Certainty.UNKNOWN, ()
        # The same complaint twice means two places, in their order.
        while ranking.free and (code, ranking.free[0]) in self._taken:
            ranking.free.popleft()
        untaken = (spot for spot in ranking.free if (code, spot) not in self._taken)
        free = list(islice(untaken, MOST_CANDIDATES)) or ranking.best[:MOST_CANDIDATES]
        if len(free) > 1 and not ranking.is_confirmed:
            return Certainty.AMBIGUOUS, tuple(free)
        self._taken.add((code, free[0]))
        spots = (*free, *ranking.others)[:MOST_CANDIDATES]
        is_exact = len(spots) == 1 and ranking.weight >= _NAME
        return Certainty.EXACT if is_exact else Certainty.LIKELY, spots

    def _narrowed(self, complaint: Complaint) -> "Scope":
        if len(self._indices) > _LONG:
            for text in (*_quotes(complaint), *map(_letters, complaint.values[:1])):
                if indices := self._by_content.get(text):
                    return Scope(self._original, self._message, [range(i, i + 1) for i in indices])
        return self

    def _rank(self, complaint: Complaint) -> _Ranking | None:
        weights: Counter[Spot] = Counter()
        evidence = self._by_name(complaint), self._by_quote(complaint), self._by_value(complaint)
        for spot, weight in chain(*evidence):
            weights[spot] += weight
        ours: dict[Spot, list[Finding]] = {}
        remarks = _letters(" ".join(complaint.remarks))
        for finding in self._findings:
            if finding.fault.aperak_code == complaint.code:
                ours.setdefault(_spot_of(finding), []).append(finding)
                if remarks and _letters(finding.fault.message)[:200] in remarks:
                    weights[_spot_of(finding)] += _NAME
        is_told = bool(weights)
        for spot in ours:
            if spot in weights or not is_told:
                weights[spot] += _OUR_FINDING
        if not weights:
            return None
        most = max(weights.values())
        ranked = sorted(
            (spot for spot in weights if weights[spot] > most - _PART_OF_VALUE),
            key=lambda spot: (-weights[spot], spot.index),
        )
        fields = {spot: self._fields(spot, complaint, ours.get(spot, [])) for spot in ranked}
        best = [field for spot in ranked if weights[spot] == most for field in fields[spot]]
        others = [fields[spot][0] for spot in ranked if weights[spot] < most][:MOST_CANDIDATES]
        return _Ranking(best, deque(best), others, ranked[0] in ours and is_told, most)

    def _by_name(self, complaint: Complaint) -> Iterator[tuple[Spot, int]]:
        # For some codes the APERAK has no segment for the place, and partners use the free text.
        in_remarks = filter(None, (_TAGGED.search(remark) for remark in complaint.remarks))
        said = complaint.segment_name.strip() or next((match[0] for match in in_remarks), "")
        number = int(said) if re.fullmatch("[0-9]{1,7}", said) else None
        place = _TAGGED.fullmatch(said)

        def weight(key: SegmentSpec | str) -> int:
            if place and isinstance(key, SegmentSpec) and _has_code(key, place):
                return _NAME
            if number is None:
                return _name_weight(said, _names(key) if isinstance(key, SegmentSpec) else [key])
            if not (isinstance(key, SegmentSpec) and key.nr == number):
                return 0
            # A guide prints its Nr with leading zeros, which puts it ahead of the position.
            return _POSITION + 1 if said.startswith("0") else _NR

        if not said:
            return
        if place and (tagged := list(self._tagged(place))):
            yield from ((Spot(index), _NAME) for index in tagged)
            return
        if number and self._message.start + number - 1 in self._texts:
            yield Spot(self._message.start + number - 1), _POSITION
        for key, indices in self._by_entry.items():
            if found := weight(key):
                yield from ((Spot(index), found) for index in indices)
        if complaint.code == _MISSING and self._message.guide and self._message.has_guide:
            gaps: dict[SegmentSpec, list[Spot]] = {}
            for finding in self._findings:
                if finding.missing:
                    gaps.setdefault(finding.missing.first, []).append(_spot_of(finding))
            for spec in self._message.guide.segments:
                if found := weight(spec):
                    yield from ((spot, found) for spot in gaps.get(spec) or self._gap(spec))

    def _tagged(self, place: re.Match[str]) -> Iterator[int]:
        """The segments that are named as in `SG29 DTM 164`."""
        for index in self._indices:
            if self._analysis.source.tag(index) != place["tag"]:
                continue
            entry, segment = self._analysis.entry(index), self._analysis.source.segment(index)
            qualifiers = [element[0] for element in segment.elements[:3]]
            if place["code"] in qualifiers and (not entry or _is_in(entry, place)):
                yield index

    def _gap(self, spec: SegmentSpec) -> list[Spot]:
        """Where a segment that is nowhere in the scope would stand."""
        parent = spec.unit.parent
        if spec in self._by_entry or parent is None or parent.first not in self._by_entry:
            return []
        placement, start = self._message.placement, self._message.start
        first, stop = placement.group_range(
            self._by_entry[parent.first][0] - start, len(parent.path)
        )
        before = (
            i for i in range(first, stop) if (e := placement.anchored(i)) and e.index < spec.index
        )
        return [Spot(start + max(before, default=first), is_gap=True, missing=spec.unit)]

    def _by_quote(self, complaint: Complaint) -> Iterator[tuple[Spot, int]]:
        quotes = _quotes(complaint)
        if equal := [index for index, text in self._texts.items() if text in quotes]:
            yield from ((Spot(index), _QUOTE) for index in equal)
            return
        for quote in quotes:
            with_its_tag = (item for item in self._texts.items() if item[1][:3] == quote[:3])
            for index, text in islice(with_its_tag, _MOST_COMPARED):
                if text.startswith(quote):
                    yield Spot(index), _SIMILAR_QUOTE
                elif (share := SequenceMatcher(None, text[:200], quote[:200]).ratio()) >= 0.8:
                    yield Spot(index), round(_SIMILAR_QUOTE * share)

    def _by_value(self, complaint: Complaint) -> Iterator[tuple[Spot, int]]:
        for at, value in enumerate(complaint.values[:5]):
            letters = _letters(value)
            for index in (i for i, text in self._texts.items() if letters and letters in text):
                # Of "ID:time", the first is what is objected to.
                if self._places(index, value):
                    yield Spot(index), _PART_OF_VALUE if at else _VALUE
                elif len(letters) > 5:
                    yield Spot(index), _PART_OF_VALUE

    def _places(self, index: int, value: str) -> list[tuple[int, int | None]]:
        subject, wanted = self._analysis.subject(index), _letters(value)
        return [
            (e, field.component if (field := subject.spec.field_at(e, c)) else c)
            for e, components in enumerate(subject.segment.elements, 1)
            for c, text in enumerate(components, 1)
            if text and (text == value or _letters(text) == wanted != "")
        ]

    def _fields(self, spot: Spot, complaint: Complaint, findings: list[Finding]) -> list[Spot]:
        """The fields of a segment that may be meant: by the quoted value, or by our own check."""
        ours = [(f.fault.element, f.fault.component) for f in findings]
        has_value = complaint.values and not spot.is_gap
        quoted = self._places(spot.index, complaint.values[0]) if has_value else []
        places = [place for place in ours if place in quoted] or quoted[:1] or ours
        if has_value and not places:
            places = self._only_free_value(spot.index)
        return [Spot(spot.index, *place, spot.is_gap, spot.missing) for place in places] or [spot]

    def _only_free_value(self, index: int) -> list[tuple[int | None, int | None]]:
        """In `LOC+172+…` there is but one value that can be wrong."""
        subject = self._analysis.subject(index)
        filled = [f for f in subject.spec.fields if subject.segment.value(*f.place)]
        free = [field for field in filled if not (field.codes or field.suggestions)]
        return [(free[0].element, free[0].component)] if len(free) == 1 else []


def _quotes(complaint: Complaint) -> list[str]:
    """The letters of all that may be a quoted segment."""
    said = complaint.quote, "".join(complaint.values), complaint.segment_name + complaint.quote
    return [letters for letters in dict.fromkeys(map(_letters, said)) if len(letters) > 3]


def _spot_of(finding: Finding) -> Spot:
    return Spot(finding.index or 0, is_gap=bool(finding.missing), missing=finding.missing)
