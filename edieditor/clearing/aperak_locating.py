"""Finds the place of an APERAK's complaint, by weighing whatever the partner has said of it."""

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import cached_property
from itertools import islice

from edieditor import limits
from edieditor.clearing.places import Certainty, Spot
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.document.checking.message import Message
from edieditor.document.views import node_labels
from edieditor.guides.model import SegmentSpec
from edieditor.meaning.answers import Complaint

_QUOTE, _SIMILAR_QUOTE = 100, 35
_VALUE, _PART_OF_VALUE = 25, 8
_NAME, _PART_OF_NAME = 30, 20
_POSITION, _NR = 16, 15
_OWN_FINDING = 12
_MISSING = "Z29"
_MOST_CANDIDATES = 12
_MOST_COMPARED = 2000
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
    for name in names if len(wanted) >= 3 else ():
        known = iter(re.findall(r"\w+", name.casefold()))
        is_abbreviated = all(any(own.startswith(word) for own in known) for word in words)
        if (
            is_abbreviated
            or wanted in _letters(name)
            or (len(name) > 5 and _letters(name) in wanted)
        ):
            return _PART_OF_NAME
    return 0


def _is_in(spec: SegmentSpec, group: str | None, tag: str) -> bool:
    return spec.tag == tag and (not group or group in (entry.tag for entry in spec.path))


def _names(spec: SegmentSpec) -> list[str]:
    qualifiers = [f"{spec.tag} {code}" for field in spec.fields[:1] for code in field.codes]
    return [spec.name, spec.unit.name, f"{spec.tag} {spec.name}", *qualifiers]


class Scope:
    """A message, or one transaction of it together with the message's head."""

    def __init__(self, analysis: Analysis, message: Message, spans: list[range]) -> None:
        self._analysis, self._message = analysis, message
        self._indices = [index for span in spans for index in span]
        self._taken: set[tuple[str, Spot]] = set()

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
    def _findings(self) -> list[Finding]:
        faulty = islice(filter(self._texts.__contains__, self._analysis.faulty()), limits.FINDINGS)
        return [finding for index in faulty for finding in self._analysis.findings_at(index)]

    def locate(self, complaint: Complaint) -> tuple[Certainty, tuple[Spot, ...]]:
        weights: Counter[Spot] = Counter()
        for spot, weight in (*self._named(complaint), *self._quoted(complaint)):
            weights[spot] += weight
        own = [f for f in self._findings if f.fault.aperak_code == complaint.code]
        remarks = _letters(" ".join(complaint.remarks))
        for finding in own:
            if remarks and _letters(finding.fault.message)[:200] in remarks:
                weights[_spot_of(finding)] += _NAME
        is_told = bool(weights)
        for spot in dict.fromkeys(map(_spot_of, own)):
            if spot in weights or not is_told:
                weights[spot] += _OWN_FINDING
        if not weights:
            return Certainty.UNKNOWN, ()
        best = max(weights.values())
        ranked = sorted(
            (s for s in weights if weights[s] > best - _PART_OF_VALUE),
            key=lambda s: (-weights[s], s.index),
        )
        # The same complaint twice means two places, in their order.
        fields = [
            f
            for spot in ranked
            if weights[spot] == best
            for f in self._fields(spot, complaint, own)
        ]
        free = [spot for spot in fields if (complaint.code, spot) not in self._taken] or fields
        others = [self._fields(spot, complaint, own)[0] for spot in ranked if weights[spot] < best]
        is_confirmed = ranked[0] in map(_spot_of, own) and is_told
        if len(free) > 1 and not is_confirmed:
            return Certainty.AMBIGUOUS, tuple(free[:_MOST_CANDIDATES])
        self._taken.add((complaint.code, free[0]))
        spots = (*free, *others)[:_MOST_CANDIDATES]
        return Certainty.EXACT if len(spots) == 1 and best >= _NAME else Certainty.LIKELY, spots

    def _named(self, complaint: Complaint) -> Iterator[tuple[Spot, int]]:
        # For some codes the APERAK has no segment for the place, and partners use the free text.
        in_remarks = filter(None, (_TAGGED.search(remark) for remark in complaint.remarks))
        said = complaint.segment_name.strip() or next((match[0] for match in in_remarks), "")
        number = int(said) if re.fullmatch("[0-9]{1,7}", said) else None

        def weight(key: SegmentSpec | str) -> int:
            if place := _TAGGED.fullmatch(said):
                is_named = isinstance(key, SegmentSpec) and _is_in(
                    key, place["group"], place["tag"]
                )
                fields = key.fields if is_named and isinstance(key, SegmentSpec) else ()
                if any(place["code"] in field.codes for field in fields):
                    return _NAME
            if number is None:
                return _name_weight(said, _names(key) if isinstance(key, SegmentSpec) else [key])
            # A guide prints its Nr with leading zeros.
            return (_NR + 2 * said.startswith("0")) * (
                isinstance(key, SegmentSpec) and key.nr == number
            )

        if not said:
            return
        if tagged := list(self._tagged(said)):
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

    def _tagged(self, said: str) -> Iterator[int]:
        """The segments that are named as in `SG29 DTM 164`."""
        place = _TAGGED.fullmatch(said)
        for index in self._indices if place else ():
            assert place is not None
            if self._analysis.source.tag(index) != place["tag"]:
                continue
            entry, segment = self._analysis.entry(index), self._analysis.source.segment(index)
            qualifiers = [element[0] for element in segment.elements[:3]]
            if place["code"] in qualifiers and (
                not entry or _is_in(entry, place["group"], place["tag"])
            ):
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

    def _quoted(self, complaint: Complaint) -> Iterator[tuple[Spot, int]]:
        said = (
            complaint.quote,
            "".join(complaint.values),
            complaint.segment_name + complaint.quote,
        )
        quotes = {letters for text in said if len(letters := _letters(text)) > 3}
        equal = [index for index, text in self._texts.items() if text in quotes]
        yield from ((Spot(index), _QUOTE) for index in equal)
        for quote in () if equal else quotes:
            alike = islice(
                (i for i, text in self._texts.items() if text[:3] == quote[:3]), _MOST_COMPARED
            )
            for index in alike:
                text = self._texts[index]
                share = (
                    1
                    if text.startswith(quote)
                    else SequenceMatcher(None, text[:200], quote[:200]).ratio()
                )
                if share >= 0.8:
                    yield Spot(index), round(_SIMILAR_QUOTE * share)
        for at, value in enumerate(complaint.values[:5]):
            letters = _letters(value)
            for index in (
                [i for i, text in self._texts.items() if letters in text] if letters else ()
            ):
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
            for c, own in enumerate(components, 1)
            if own and (own == value or _letters(own) == wanted != "")
        ]

    def _fields(self, spot: Spot, complaint: Complaint, own: list[Finding]) -> list[Spot]:
        """The fields of a segment that may be meant: by the quoted value, or by our own check."""
        ours = [(f.fault.element, f.fault.component) for f in own if _spot_of(f) == spot]
        quoted = (
            self._places(spot.index, complaint.values[0])
            if complaint.values and not spot.is_gap
            else []
        )
        places = [place for place in ours if place in quoted] or quoted[:1] or ours
        if not places and not spot.is_gap and complaint.values:
            places = self._only_free_value(spot.index)
        return [Spot(spot.index, *place, spot.is_gap, spot.missing) for place in places] or [spot]

    def _only_free_value(self, index: int) -> list[tuple[int | None, int | None]]:
        """In `LOC+172+…` there is but one value that can be wrong."""
        subject = self._analysis.subject(index)
        filled = [f for f in subject.spec.fields if subject.segment.value(*f.place)]
        free = [field for field in filled if not (field.codes or field.suggestions)]
        return [(free[0].element, free[0].component)] if len(free) == 1 else []


def _spot_of(finding: Finding) -> Spot:
    return Spot(finding.index or 0, is_gap=bool(finding.missing), missing=finding.missing)
