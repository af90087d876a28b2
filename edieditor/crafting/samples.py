"""Sample values for a field, the most plausible first. The check decides which one is taken."""

import random
import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import islice

from edieditor import partners
from edieditor.document.editing.blanks import new_reference
from edieditor.document.editing.composing import Party
from edieditor.guides.decision_trees import answer_fields
from edieditor.guides.directory import Nature, directory
from edieditor.guides.model import Field
from edieditor.rules.context import Subject
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import split
from edieditor.values import dates, generating

_LISTED = {
    "Z01": ("9990001000649",),
    "Z09": ("1-02-0-001", "9991000000721-01", "9991000002305-01"),
    "Z11": ("9991000002082",),  # Bilanzkreis, the product that every registration orders.
    "Z12": ("9991000000721",),
}
"""Real articles and products, by the kind of number that data element 7143 announces."""
_GAS_ENERGY, _GAS_VOLUME, _GAS_ALLOCATION = "7-0:33.86.0", "7-0:3.0.0", "7-1:9.98.0"
_LIKE_OBIS = "Z02"
USUAL_CODES = {"1225": "9"}
"""By data element, where a guide lists a rare code first: an original, and no duplicate."""
_ANY = ("1", "0", "-1", "test@example.org", "+4930123456", "1ABC0012345678", "A" * 16)


def _moments(subject: Subject, field: Field, code: str, now: datetime) -> Iterator[str]:
    if subject.has(Nature.MESSAGE_DATE, field):
        yield dates.written_for_market(now, code)
    today = now.astimezone(dates.german_zone()).date()
    past = today - timedelta(days=2 if subject.has(Nature.PERIOD_START, field) else 1)
    if "day" not in dates.parts_of(code) and "month" in dates.parts_of(code):
        past = today.replace(day=1) - timedelta(days=1)  # The last whole month.
    ahead = (today.replace(day=1) + timedelta(days=32)).replace(day=1)
    years = (date(today.year + 1, 1, 1), date(today.year, 1, 1))
    is_future = subject.has(Nature.FUTURE_DATE, field)
    usual = (ahead, past, *years) if is_future else (past, ahead, *reversed(years))
    for day in (*usual, today + timedelta(days=1), today + timedelta(days=28)):
        for hour in (0, 6):
            local = datetime.combine(day, time(hour), dates.german_zone())
            yield dates.written_for_market(local, code)


def _is_gas(subject: Subject) -> bool:
    parties = map(Party.of, (subject.surroundings.sender, subject.surroundings.recipient))
    return any(partners.sector(*party) == partners.GAS for party in parties)


def _from_conditions(texts: list[str]) -> Iterator[str]:
    for text in texts:
        for shape in re.findall(r"\bn\d\d?(?:-n\d\d?)+", text):
            yield re.sub(r"n(\d+)", lambda match: "1".zfill(int(match[1])), shape)
        yield from re.findall(r"Möglicher Wert: (-?\w+)", text)
        yield from re.findall(r"der Code \W?([A-Z0-9-]{3,})", text)


def _answer_codes(subject: Subject, field: Field) -> Iterator[str]:
    """One of each cluster first, since the use case may allow only one cluster."""
    code, tree = answer_fields(subject.spec) or (None, None)
    if subject.answer_codes and code and tree and code.place == field.place:
        known = subject.answer_codes(subject.segment.value(*tree.place)).values()
        usable = [a for a in known if a.code.isalnum() and a.fits_level(subject.spec)]
        usable.sort(key=lambda answer: answer.is_other_reason)
        firsts: dict[str, str] = {}
        for answer in usable:
            firsts.setdefault(answer.cluster, answer.code)
        yield from (*firsts.values(), *(answer.code for answer in usable))


def candidates(
    subject: Subject, field: Field, conditions: list[str], now: datetime, chance: random.Random
) -> Iterator[str]:
    """`conditions` are the texts of those that the use case has for the field."""
    segment, spec = subject.segment, subject.spec
    kind, qualifier = subject.kind(field), segment.value(1)
    family, _colon, code = kind.partition(":")
    if family == "date":
        if dates.parts_of(code):
            yield from _moments(subject, field, code, now)
        else:  # A duration, or a period of notice.
            yield from ("15" if code == "806" else "1", "01MM")
        return
    yield from _answer_codes(subject, field)
    if subject.has(Nature.OWN_REFERENCE, field):
        yield new_reference(chance)
    agency = spec.find("3055", field)
    sort = segment.value(*agency.place) if agency and spec.tag == "NAD" else qualifier
    yield from generating.valid(kind, sort, chance)
    if field.id == "1050":
        yield "1"  # The first period or package, whichever a guide's example has.
    if field.id == "3148":
        yield "test@example.org" if segment.value(1, 2) == "EM" else "+4930123456"
    names = f"{spec.name} {spec.unit.name} {field.name}"
    if kind == "obis" and _is_gas(subject):
        yield from (_GAS_VOLUME, _GAS_ENERGY) if "Zähl" in names else (_GAS_ENERGY, _GAS_VOLUME)
    elif field.id == "7140" and segment.value(2, 2) == _LIKE_OBIS and _is_gas(subject):
        yield _GAS_ALLOCATION
    if sample := directory().sample(field):
        yield sample
    if kind == "obis":
        yield "1-1:1.8.0"
    if field.id == "7140" and (number_type := spec.find("7143", field)):
        yield from _LISTED.get(segment.value(*number_type.place), ())
    if (spec.tag, qualifier) == ("CAV", "ZV4"):
        yield from generating.valid("eic", "237", chance)  # The value of the product Bilanzkreis.
    if not answer_fields(spec):
        yield from islice(subject.choices(field), 2)
    yield from _from_conditions(conditions)
    if family in ("number", "natural-number") or (field.format and field.format.characters == "n"):
        yield from ("1", "1".zfill(field.format.length if field.format else 1))
    if "MP-ID" in names:
        yield from generating.valid("mp-id", "", chance)
    for word, shape in (("Marktlokation", "market-location"), ("Messlokation", "metering-point")):
        if word in names and field.id == "1154":
            yield from generating.valid(shape, "", chance)
    for example in (split(text, DEFAULT) for text in spec.examples):
        if example.tag == spec.tag and (value := example.value(*field.place)):
            yield value
    if field.id == "7140":
        yield from _LISTED["Z01"]
    yield new_reference(chance)[: field.format.length if field.format else None]
    yield from generating.valid("location", "", chance)
    yield from generating.valid("eic", "", chance)
    yield from _ANY
    yield "A" * (field.format.length if field.format else 1)
