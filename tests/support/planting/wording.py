"""The sweep's own reading of conditions. It knows only the plainest sentences."""

import re
from decimal import Decimal
from functools import cache
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

METERING_POINTS = ["DE0001231234500000000000000004711", "DE0001231234500000000000000004712"]
_COUNTS = {"ein": 1, "zwei": 2, "drei": 3, "vier": 4, "fünf": 5}
_TIMES = rf"({'|'.join(_COUNTS)}) ?[mM]al"
_CODES = r"[A-Z0-9][A-Z0-9_]*(?:/[A-Z0-9_]+)*"
_SEGMENT = r"(?:SG\d+ )?([A-Z]{3})(\+[\w+:/]*)?(?![\w-])"
_SAME = r"(?:in|im|innerhalb) (?:diese[rm]|de[rms] ?selben|selben|gleichen)"
_FILLERS = r"(?:vorhanden|enthalten|angegeben|ist|das|de[rm]|die|eine?|i[mn]|mit|Code|Wert|=)\b|="


@cache
def without_labels(text):
    text = re.sub('["„“”]', "", text)
    while (shorter := re.sub(r"\([^()]*\)", " ", text)) != text:
        text = shorter
    text = re.sub(r" ?/ ?", "/", " ".join(text.replace(",", " ").split()))
    return re.sub(r"\+ (?!SG|DE|[A-Z]{3}\+)(?=[A-Z0-9]{2})", "+", text).rstrip(" .")


class Step(NamedTuple):
    """A segment that a sentence names."""

    tag: str
    codes: dict[tuple[int, int], list[str]]


def step(tag, pattern):
    codes = {
        (element, component): value.split("/")
        for element, text in enumerate((pattern or "").split("+")[1:], 1)
        for component, value in enumerate(text.split(":"), 1)
        if value.strip("xX")
    }
    return Step(tag, codes)


class Presence(NamedTuple):
    """The sentence "If this segment, with that code in that element, is there"."""

    steps: tuple[Step, ...] = ()
    scope: str = ""
    """A group such as SG8, "segment", "message", or empty."""
    element: str = ""
    codes: tuple[str, ...] = ()
    is_negated: bool = False
    least: int = 1


@cache
def presence(text):
    """None unless every word is known."""
    start = re.match("[Ww]enn ", text)
    rest, found = without_labels(text[5:]) + " ", Presence()
    while start and rest.strip():
        if match := re.match(rf"{_SAME} (SG\d+)", rest):
            found = found._replace(scope=match[1])
        elif match := re.match(rf"{_SAME} (?:Segment|(?=[A-Z]{{3}}\b))", rest):
            found = found._replace(scope="segment")
        elif match := re.match(rf"(?:{_SAME}|in der) Nachricht", rest):
            found = found._replace(scope="message")
        elif not found.element and (match := re.match(r"DE ?(\d{4})", rest)):
            found = found._replace(element=match[1])
        elif match := re.match(r"(?:nicht|keine?)\b", rest):
            found = found._replace(is_negated=not found.is_negated)
        elif match := re.match(rf"mehr als {_TIMES}", rest):
            found = found._replace(least=_COUNTS[match[1]] + 1)
        elif match := re.match(rf"in einem SG\d+ IDE|{_FILLERS}|(?:{_SAME}|im) Vorgang", rest):
            pass
        elif not found.codes and (match := re.match(_SEGMENT, rest)):
            found = found._replace(steps=(*found.steps, step(*match.groups())))
        elif found.element and not found.codes and (match := re.match(rf"{_CODES}(?= )", rest)):
            found = found._replace(codes=tuple(match[0].split("/")))
        else:
            return None
        rest = rest[match.end() :].lstrip(" ")
    return found if found.steps or (found.element and found.scope == "segment") else None


def is_demand(text):
    """It says what a value must be like, and not whether it is needed."""
    words = r"(?i)\b(muss|müssen|darf|dürfen|nur|erlaubt|zulässig|möglich)\b"
    return bool(re.search(words, without_labels(text)))


def is_outside_knowledge(text):
    """It speaks of nothing in the message."""
    return not re.search(r"\b(?:[A-Z]{3}\+|SG ?\d|DE ?\d|Segment|SG\b|Code)", text)


# Repetitions


class Count(NamedTuple):
    least: int
    most: int | None
    each: Step | None
    """The segment for each of which the count holds."""


@cache
def count(text):
    """None for a count that depends on more than one other segment, or on another message."""
    text = without_labels(text)
    times = re.search(rf"(genau|nur|max\.|maximal|bis zu|mindestens?) {_TIMES}", text)
    is_plain = re.fullmatch(
        r"(?:Segment|Pro |Je |Für jede |Die SG).*(?:anzugeben|angegeben werden)", text
    )
    is_hard = re.search(
        r"Anfrage|[Ww]enn|welche|bei der|\. [A-Z]|mal und|Informativ|bis zu .*\.", text
    )
    if not times or not is_plain or is_hard:
        return None
    number, word = _COUNTS[times[2]], times[1]
    least = number if word == "genau" or word.startswith("mind") else 0
    named = re.search(rf"(?:[Jj]e|jede)\b.*?\b{_SEGMENT}", text.replace("Zeitraum-ID", ""))
    is_for_each = named and named[2] and named[1] not in ("IDE", "NAD")
    each = step(*named.groups()) if is_for_each else None
    if each and re.search("Messlokations-ID|33-stellige", text):
        each.codes[2, 1] = METERING_POINTS
    return Count(least, None if word.startswith("mind") else number, each)


# Formats

_IDS = {
    "Marktlokations-ID": r"[1-9]\d{10}",
    "Zählpunktbezeichnung": r"[A-Z]{2}\d{11}[A-Z\d]{20}",
    "Netzlokations-ID": r"E[A-Z\d]{9}\d",
    "SR-ID": r"C[A-Z\d]{9}\d",
    "TR-ID": r"D[A-Z\d]{9}\d",
    "Artikelnummer": r"\d{13}",
    "GerätenummernachDIN43863-5": r"\w[A-Z]{3}\w{10}",
    "ZZZ=+00": r"\d+\+00",
    "MMDDHHMM=12312300": r"\d{4}12312300.*",
    "DieZeichenkettemussdieZeichen@und.enthalten": r".*@.*\..*",
    "DieZeichenkettemussmitdemZeichen+beginnenunddanachdürfennurnochZiffernfolgen": r"\+\d+",
}
_SIGNS = {"<": lt, ">": gt, "≤": le, "<=": le, "≥": ge, "≠": ne, "": eq}
# The sweep's days are in winter, when a day begins at 23:00 UTC and a gas day at 05:00.
DAY_STARTS = {"Strom": "2300", "Gas": "0500", None: "2300|0500"}


def has_format(text, value):
    """None if the sweep does not know the format, or the value is no number where one is due."""
    text = "".join(text.split()).replace("Format:", "").rstrip(".")
    if all(name in _IDS for name in text.split("oder")):
        return any(re.fullmatch(_IDS[name], value) for name in text.split("oder"))
    if re.fullmatch(r"n\d+(-n\d+)*", text):
        return bool(re.fullmatch(re.sub(r"n(\d+)", r"\\d{\1}", text), value))
    if match := re.fullmatch(r"(max\.|genau)(\d+)Stellen", text):
        return (le if match[1] == "max." else eq)(len(value), int(match[2]))
    number = re.fullmatch(r"-?(\d+)(?:\.(\d+))?", value)
    if not number:
        return None
    if match := re.search(r"(keine|\d+)(Nach|Vor)kommastelle", text):
        digits = number[1] if match[2] == "Vor" else number[2] or ""
        return len(digits) <= (0 if match[1] == "keine" else int(match[1]))
    if match := re.match(r"MöglicheWerte:(\d)bis(n|\d+)(,je)?", text):
        if match[3]:
            return value == "1"  # The sweep plants this only at the first position.
        return value.isdigit() and int(match[1]) <= int(value) <= int(match[2].strip("n") or value)
    if match := re.fullmatch(r"MöglicherWert?:(.*)", text):
        bounds = re.findall(r"(<=|[<>≤≥≠]|)(-?\d+)", match[1])
        return any(_SIGNS[sign](Decimal(value), int(bound)) for sign, bound in bounds)
    return None
