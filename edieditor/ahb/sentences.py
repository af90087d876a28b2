"""Reads a prerequisite, which is a German sentence. One word that is not understood voids it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache, lru_cache

from edieditor.ahb.rewording import plain
from edieditor.values import dates, identifiers

OWN, TRANSACTION, MESSAGE = "this segment", "transaction", "message"
_NUMBER_WORDS = "ein zwei drei vier fünf sechs sieben acht neun zehn elf zwölf"
NUMBERS = {word: number for number, word in enumerate(_NUMBER_WORDS.split(), 1)}
IDENTIFIERS = {
    "Marktlokation": identifiers.MARKET_LOCATION.shape.pattern,
    "Messlokation": identifiers.METERING_POINT.shape.pattern,
    "Zählpunkt": identifiers.METERING_POINT.shape.pattern,
    "Netzlokation": identifiers.RESOURCES["E"].shape.pattern,
    "Steuerbaren Ressource": identifiers.RESOURCES["C"].shape.pattern,
    "Technischen Ressource": identifiers.RESOURCES["D"].shape.pattern,
}

LONGEST = 1500
_ORDINALS = ("erster", "zweiter", "dritter", "vierter")
_NUMBER = "|".join(NUMBERS)
_VALUE = r"(?!SG\d|DE\d{4}|MP-ID)[A-Z0-9][A-Z0-9_.\-]*(?<![.\-])"
_VALUES = rf"(?P<values>{_VALUE}(?:(?:/|, | oder ){_VALUE})*)(?![\w+])"
_SEGMENT = r"(?P<tag>[A-Z]{3})(?P<pattern>\+[\w+:?./\-]*)?(?:-Segments?)?(?![\w\-])"
_SAME = (
    r"(?:in|im|innerhalb) "
    r"(?:diese[rms]|de[rm] ?selben|desselben|selben|de[rm] gleichen|gleichen)"
)
_COMPARISON = r"(?P<operator>[<>≤≥]) ?"


@dataclass(eq=False, repr=False)
class NamedSegment:
    """A segment that a sentence names. Each further step is looked for in the last one's group."""

    group: str = ""
    tag: str = ""
    pattern: dict[tuple[int, int], re.Pattern[str]] = field(default_factory=dict)
    element: str = ""
    value: re.Pattern[str] | None = None
    differs: bool = False
    limit: tuple[str, datetime] | None = None
    sector: str = ""


@dataclass(eq=False, repr=False)
class Query:
    """One part of a sentence: which segment it looks for, where, and how often."""

    steps: list[NamedSegment] = field(default_factory=list)
    scope: str = ""
    """A group such as `SG8`, `OWN`, `TRANSACTION`, `MESSAGE`, or empty if none is stated."""
    is_negated: bool = False
    least: int = 1
    most: int | None = None


@dataclass(eq=False, repr=False)
class Sentence:
    """Its parts are joined by “und” if it `needs_all`, and else by “oder”."""

    queries: list[Query]
    needs_all: bool = True


class _NotUnderstood(Exception):
    pass


@lru_cache(maxsize=4096)
def understood(text: str) -> Sentence | None:
    opening = re.fullmatch(r"[Ww]enn (.+)", plain(text[: LONGEST + 1]))
    if not opening or len(text) > LONGEST:
        return None
    body = re.sub(r"/(?=(?:SG\d+ )?[A-Z]{3}\+)", " oder ", opening[1])
    parts = re.split(r" (oder|und) (?=(?:das )?(?:SG\d+ )?[A-Z]{3}\+)", body)
    joints = set(parts[1::2])
    try:
        queries = [_SentenceReader(part).query for part in parts[0::2]]
    except _NotUnderstood:
        return None
    if not joints:
        return Sentence(queries)
    # It would be a guess whether a scope or a first segment also holds for the other parts.
    if len(joints) > 1 or any(query.scope or len(query.steps) > 1 for query in queries):
        return None
    for part, query in zip(parts[0::2], queries, strict=True):
        if "vorhanden" not in part and queries[-1].is_negated:
            if joints == {"oder"}:
                return None
            query.is_negated = True
    return Sentence(queries, joints == {"und"})


@lru_cache(maxsize=1024)
def alternatives(text: str, *, is_prefix: bool = False) -> re.Pattern[str]:
    values: list[str] = []
    for value in re.split("/|, | oder ", text):
        # In `1-08-1/2` the second stands for `1-08-2`.
        is_short = values and "-" in values[-1] and value.isdigit()
        values.append(f"{values[-1].rpartition('-')[0]}-{value}" if is_short else value)
    # In an OBIS code the letters b and e stand for any channel and any tariff.
    escaped = (re.sub(r"(?<=[-.])[be]\b", "[0-9]+", re.escape(value)) for value in values)
    pattern = "|".join(escaped)
    if re.search("[a-z]", pattern) or not all(values):
        raise _NotUnderstood
    return re.compile(f"(?:{pattern}).*" if is_prefix else f"(?:{pattern})")


def _pattern(text: str) -> dict[tuple[int, int], re.Pattern[str]]:
    return {
        (e, c): alternatives(value.replace("?", ""))
        for e, element in enumerate(re.split(r"(?<!\?)\+", text)[1:], 1)
        for c, value in enumerate(re.split(r"(?<!\?):", element), 1)
        if value.strip("x")
    }


class _SentenceReader:
    """Takes phrase after phrase. German allows them in nearly any order."""

    def __init__(self, text: str) -> None:
        self.query = Query()
        self._current: NamedSegment | None = None
        self._is_waiting = False
        """Whether the current step is an element whose segment is still to be named."""
        position = 0
        while position < len(text):
            for phrase, take in _phrases():
                if match := phrase.match(text, position):
                    take(self, match)
                    position = match.end()
                    break
            else:
                raise _NotUnderstood
        self._close()

    def _close(self) -> None:
        query = self.query
        if self._is_waiting and self._current:
            if query.steps or query.scope not in ("", OWN):
                raise _NotUnderstood
            query.steps, query.scope = [self._current], OWN
        if not query.scope and query.least > 1 and [step.tag for step in query.steps] == ["SEQ"]:
            # A SEQ opens its group, so several can only be sought in the transaction around it.
            query.scope = TRANSACTION
        tested = [s for s in query.steps if s.differs or s.limit or s.sector]
        is_mixed = tested and (query.is_negated or query.least > 1 or tested != query.steps[-1:])
        is_bare = any(step.value and not step.element for step in query.steps)
        if not query.steps or is_mixed or is_bare:
            raise _NotUnderstood

    def _step(self, match: re.Match[str]) -> NamedSegment:
        step = self._current if self._is_waiting and self._current else NamedSegment()
        step.group, step.tag = match["group"] or "", match["tag"] or ""
        step.pattern = _pattern(match["pattern"] or "")
        self._current, self._is_waiting = step, False
        return step

    def segment(self, match: re.Match[str]) -> None:
        self.query.steps.append(self._step(match))

    def scope(self, match: re.Match[str]) -> None:
        found = match.groupdict()
        if self.query.scope:
            raise _NotUnderstood
        wide = MESSAGE if found.get("message") else TRANSACTION if found.get("case") else OWN
        self.query.scope = found.get("group") or wide
        if found.get("tag"):
            self.query.steps.insert(0, self._step(match))

    def element(self, match: re.Match[str]) -> None:
        if self._current is None or match["of"]:
            self._current, self._is_waiting = NamedSegment(), True
        if self._current.element:
            raise _NotUnderstood
        self._current.element = match["element"]

    def _tested(self, element: str = "") -> NamedSegment:
        if self._current is None:
            self._current, self._is_waiting = NamedSegment(), True
        step = self._current
        if step.value or step.limit or step.sector:
            raise _NotUnderstood
        step.element = step.element or element
        return step

    def value(self, match: re.Match[str]) -> None:
        step = self._tested("7140" if "Artikel" in match[0] else "")
        is_stem = match[0].startswith("mit") and re.match(r"\d-", match["values"])
        if is_stem and not match["prefix"]:
            raise _NotUnderstood  # "mit 1-08-3-AGS" describes article IDs, and names none.
        step.value = alternatives(match["values"], is_prefix=bool(match["prefix"]))
        step.differs = match[0].startswith(("<>", "≠"))
        if match[0].startswith("keiner"):
            self.negation(match)

    def late_element(self, match: re.Match[str]) -> None:
        self._tested(match["element"]).value = alternatives(match["values"])

    def identifier(self, match: re.Match[str]) -> None:
        self._tested("3225").value = re.compile(IDENTIFIERS[match["kind"]])

    def length(self, match: re.Match[str]) -> None:
        self._tested().value = re.compile(f".{{{match['count']}}}")

    def character(self, match: re.Match[str]) -> None:
        letters = alternatives(match["values"]).pattern
        self._tested().value = re.compile(f".{{{_ORDINALS.index(match['place'])}}}{letters}.*")

    def utc_limit(self, match: re.Match[str]) -> None:
        self._limit(match, dates.moment(match["digits"] + "+00", "303"))

    def local_limit(self, match: re.Match[str]) -> None:
        day, month, year, hour, minute = (f"{int(n):02}" for n in match.groups()[1:6])
        local = dates.moment(year + month + day + hour + minute, "203")
        self._limit(match, local and local.replace(tzinfo=dates.german_zone()))

    def _limit(self, match: re.Match[str], moment: datetime | None) -> None:
        if moment is None:
            raise _NotUnderstood
        self._tested("2380").limit = match["operator"], moment

    def sector(self, match: re.Match[str]) -> None:
        self._tested("3055").sector = match["sector"]

    def negation(self, _match: re.Match[str]) -> None:
        if self.query.is_negated:
            raise _NotUnderstood
        self.query.is_negated = True

    def more_than(self, match: re.Match[str]) -> None:
        self.query.least = NUMBERS[match["count"]] + 1

    def times(self, match: re.Match[str]) -> None:
        self.query.least = NUMBERS[match["count"]]
        self.query.most = None if match["open"] else self.query.least

    def filler(self, _match: re.Match[str]) -> None:
        pass


_Take = Callable[[_SentenceReader, re.Match[str]], None]
_WORDS: tuple[tuple[str, _Take], ...] = (
    (rf"{_SAME} (?P<group>SG\d+)(?: {_SEGMENT})?", _SentenceReader.scope),
    (rf"{_SAME} (?P<group>){_SEGMENT}", _SentenceReader.scope),
    (rf"{_SAME} Segment|dieses Segments", _SentenceReader.scope),
    (rf"(?:{_SAME}|in der|innerhalb der) (?P<message>Nachricht)", _SentenceReader.scope),
    (rf"(?:{_SAME}|in dem|im) (?P<case>Vorgang)", _SentenceReader.scope),
    (r"DE(?P<element>\d{4})(?P<of> (?:des|von))?", _SentenceReader.element),
    (
        rf"(?:mit (?:dem )?|der )(?:Code|Wert) {_VALUES} i[mn] DE(?P<element>\d{{4}})",
        _SentenceReader.late_element,
    ),
    (
        r"die ID (?:einer|der) (?P<kind>{})".format("|".join(IDENTIFIERS)),
        _SentenceReader.identifier,
    ),
    (
        r"das Format der (?P<kind>Marktlokation|Zählpunkt)(?:s-ID|bezeichnung) hat",
        _SentenceReader.identifier,
    ),
    (r"genau (?P<count>\d{1,3}) Stellen", _SentenceReader.length),
    (
        rf"an (?P<place>{'|'.join(_ORDINALS)}) Stelle (?:ein )?{_VALUES} enthält",
        _SentenceReader.character,
    ),
    (rf"{_COMPARISON}(?P<digits>\d{{12}})\?\+00", _SentenceReader.utc_limit),
    (
        rf"{_COMPARISON}(\d\d?)\.(\d\d?)\.(\d{{4}}),? (\d\d?):(\d\d)(?: Uhr)? "
        "gesetzlicher deutscher Zeit",
        _SentenceReader.local_limit,
    ),
    (r"aus (?:der )?Sparte (?P<sector>Strom|Gas)", _SentenceReader.sector),
    (
        r"(?:= ?|<> ?|≠ ?|(?:mit (?:dem )?|der )(?:Code|Wert) |k?einer der Codes "
        rf"|die Artikel(?:nummer|-ID) |mit (?![A-Z]{{3}}\b)|(?<=DE\d{{4}} )(?![A-Z]{{3}}\b))"
        rf"{_VALUES}(?P<prefix> beginnt)?",
        _SentenceReader.value,
    ),
    (rf"(?:(?P<group>SG\d+) )?{_SEGMENT}", _SentenceReader.segment),
    (r"(?P<group>SG\d+)(?P<tag>)(?P<pattern>)", _SentenceReader.segment),
    (rf"mehr als (?P<count>{_NUMBER})(?:e| ?[mM]al)?", _SentenceReader.more_than),
    (rf"(?:genau |(?P<open>mindestens ))?(?P<count>{_NUMBER}) ?[mM]al", _SentenceReader.times),
    (r"nicht|kein(?:e[mr]?)?", _SentenceReader.negation),
    (
        r"(?:der )?(?:Wert|Zeitpunkt|Meldepunkt|Code|MP-ID)(?= i[mn] )|die Angabe|vorhanden"
        r"|angegeben|enthalten|ist|sind|das|de[rm]|die|ein(?:e[mr]?)?|i[mn]",
        _SentenceReader.filler,
    ),
)


@cache
def _phrases() -> list[tuple[re.Pattern[str], _Take]]:
    return [(re.compile(rf"(?:{words})(?:,? |$|(?=[=<>]))"), take) for words, take in _WORDS]
