"""Which version a message moves to, and which use case takes the place of one that is gone."""

from difflib import SequenceMatcher

from edieditor.document.checking.message import Message
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Guide, SegmentSpec, letters
from edieditor.guides.use_cases import UseCase
from edieditor.i18n import _
from edieditor.library import versions
from edieditor.rules.fault import listing
from edieditor.syntax.segment import Segment

CURRENT = "current"

_TRACKS = {"99": "S", "98": "G"}
"""By how an MP-ID begins: BDEW's are for electricity, the DVGW's for gas."""
_MOST_SEGMENTS = 300
_WEIGHTS = {"BGM": 4, "NAD": 3, "LOC": 3}
"""What kind of document it is, between whom and about what, counts more than its details."""


def target_version(message: Message, wanted: str) -> str:
    library = message.library
    if wanted != CURRENT:
        if library.guide(message.type, wanted):
            return wanted
        text = _("There is no guide for {name}. These are at hand: {known}.")
        known = listing(library.versions(message.type), 40) or "–"
        raise EdiEditorError(text.format(name=f"{message.type} {wanted}", known=known))
    due = library.in_force(message.type)
    if len(due) > 1:
        parties = [message.surroundings.sender, message.surroundings.recipient]
        parties += [s.value(2) for s in _head(message) if s.tag == "NAD"]
        by_party = next((_TRACKS[p[:2]] for p in parties if p[:2] in _TRACKS), "")
        track = versions.track(message.version) or by_party
        due = [version for version in due if versions.track(version) == track] or due
    if len(due) == 1:
        return due[0]
    text = (
        _("{type} is in force as {known}. Please name one of them.")
        if due
        else _("No version of {type} is known to be in force today.")
    )
    raise EdiEditorError(text.format(type=message.type, known=listing(due)))


def _head(message: Message) -> list[Segment]:
    return [message.segment(index) for index in range(1, min(len(message) - 1, _MOST_SEGMENTS))]


def use_case(message: Message, new: Guide, identifier: str) -> str:
    """Proposes a successor for a use case that the new version lacks. A person confirms it."""
    library = message.library
    known = library.use_case_editions(new.type, new.version, message.day)
    # When BDEW gives a whole range new numbers, as from 11001 to 55001, their ends stay.
    same_end = [key for key in known if key[2:] == identifier[2:]]
    if len(same_end) == 1 and not any(key[:2] == identifier[:2] for key in known):
        return same_end[0]
    name, segments = letters(message.use_case_name(identifier)), _head(message)
    candidates = filter(None, (library.use_case(new, key, message.day) for key in sorted(known)))

    def fitness(candidate: UseCase) -> float:
        likeness = SequenceMatcher(None, name, letters(candidate.name)).ratio()
        return _fit(candidate, segments) + 3 * likeness

    best = max(candidates, key=fitness, default=None)
    return best.id if best else identifier


def _fit(use_case: UseCase, segments: list[Segment]) -> float:
    """Segments that it has room for count for it. Those that it would add count against it."""
    listed = [entry for entry in use_case.rules if isinstance(entry, SegmentSpec)]
    held = [(s, spec) for s in segments for spec in listed if _holds(use_case, spec, s)]
    kept = {id(s): _WEIGHTS.get(s.tag, 1) for s, _spec in held}
    filled = {spec for _segment, spec in held}
    demanded = {entry for entry, rule in use_case.rules.items() if rule.expression.is_unconditional}
    lacking = [spec for spec in listed if spec not in filled and demanded.issuperset(spec.path)]
    return sum(kept.values()) - len(lacking)


def _holds(use_case: UseCase, spec: SegmentSpec, segment: Segment) -> bool:
    return spec.tag == segment.tag and all(
        segment.value(*place) in ("", *rule.codes)
        for place, rule in use_case.rules[spec].fields.items()
        if rule.codes
    )
