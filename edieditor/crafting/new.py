"""A new message that passes its guide and its use case."""

import dataclasses
import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import product

from edieditor import partners
from edieditor.crafting import enriching, marking, parties
from edieditor.crafting.completing import Completer
from edieditor.crafting.drafting import Carried, Drafter
from edieditor.crafting.filling import Filler
from edieditor.crafting.world import companies, contents, days, names, profiles
from edieditor.crafting.world.model import World
from edieditor.crafting.world.situation import Situation
from edieditor.crafting.world.usual import UsualValues
from edieditor.document.document import Document
from edieditor.document.editing import composing
from edieditor.document.editing.composing import Party
from edieditor.errors import EdiEditorError
from edieditor.guides import families
from edieditor.guides.model import Field, Guide
from edieditor.guides.remark_rules import field_of
from edieditor.guides.service import interchange_header
from edieditor.guides.use_cases import naming_segments
from edieditor.i18n import _, quoted
from edieditor.library.library import Library
from edieditor.rules.fault import listing
from edieditor.tables.value_column import ValueColumn

_SHORTEST_ID = 10
_FIRST_CODES = 4
"""With how many of the codes of each list an attempt may begin."""


@dataclasses.dataclass
class Request:
    """What is asked for. Parties that are left empty are made up."""

    guide: Guide
    use_case: str = ""
    sender: str = ""
    recipient: str = ""
    is_full: bool = False
    is_test: bool = False
    carried: Sequence[Carried] = ()
    fixed: dict[Field, str] = dataclasses.field(default_factory=dict)
    values: Mapping[str, object] = dataclasses.field(default_factory=dict)
    """By business name. One that the message has no place for is refused."""
    world: World = dataclasses.field(default_factory=World)
    now: datetime | None = None
    taken_over: Mapping[str, names.Value] = dataclasses.field(default_factory=dict)
    """What the request of a reply says of the household and its days."""
    column: ValueColumn | None = None
    """The values of a load profile."""


def _naming_fields(guide: Guide) -> list[Field]:
    """The fields in which a message names its use case."""
    if guide.use_case_field:
        return list(filter(None, [field_of(guide, guide.use_case_field)[1]]))
    return list(filter(None, (spec.find("1154") for spec in naming_segments(guide))))


def use_cases(library: Library, guide: Guide) -> dict[str, str]:
    return use_cases_of(library, guide.type, guide.version)


def use_cases_of(library: Library, message_type: str, version: str) -> dict[str, str]:
    """By Prüfidentifikator, with their names. Those of an AHB come first."""
    ahbs = library.use_case_editions(message_type, version)
    named = {key: ahb.use_cases[key] for key, ahb in sorted(ahbs.items())}
    if any(ahb.provenance.extraction for ahb in ahbs.values()):
        return named  # An extraction has all the use cases of its version.
    guide = library.guide(message_type, version)
    fields = _naming_fields(guide) if guide else []
    return named | {
        code: name or named.get(code, "") for field in fields for code, name in field.codes.items()
    }


def party(identifier: str) -> Party:
    return Party.of(partners.checked(identifier))


def message(
    library: Library,
    use_case: str,
    values: Mapping[str, object],
    *,
    world: World,
    now: datetime | None = None,
    column: ValueColumn | None = None,
) -> Document:
    """The ordinary case of a use case, in the version that is in force at `now`."""
    guide = guide_for(library, use_case, now)
    request = Request(guide, use_case, values=values, world=world, now=now, column=column)
    return make(library, request)


def guide_for(library: Library, use_case: str, now: datetime | None = None) -> Guide:
    """The one in force, or else the newest that has the use case."""
    kind = families.type_of_use_case(use_case)
    if kind:
        day = days.in_german_time(now).date()
        for version in (*library.in_force(kind, day), *reversed(library.versions(kind))):
            is_there = use_case in use_cases_of(library, kind, version)
            if is_there and (guide := library.guide(kind, version)):
                return guide
    text = _("No guide has the use case {use_case}.")
    raise EdiEditorError(text.format(use_case=quoted(use_case)))


def make(library: Library, request: Request) -> Document:
    """The best of a few attempts. Its findings say what the user still has to fill in."""
    values = names.read(request.values)
    for name, mp_id in (("sender", request.sender), ("receiver", request.recipient)):
        if mp_id and values.get(name, mp_id) != mp_id:
            text = _("{name} is {value} already.")
            raise EdiEditorError(text.format(name=name, value=quoted(mp_id)))
    document, situation = _grown(library, request)
    if unused := [name for name in values if name not in situation.used]:
        text = (
            _("The reply has no place for {name}, or takes it from its request.")
            if request.carried
            else _("This message has no place for {name}.")
        ).format(name=quoted(unused[0]))
        known = (name for name in names.NAMES if name in situation.used)
        raise EdiEditorError(f"{text} {names.known_names(known)}")
    return document


def made_up_values(library: Library, request: Request) -> dict[str, names.Value]:
    """The values that the message would get, by their business names."""
    situation = _grown(library, request)[1]
    values = situation.values | situation.written
    return {name: values[name] for name in names.NAMES if name in situation.used}


def _grown(library: Library, request: Request) -> tuple[Document, Situation]:
    """Completes one draft after another until one has no finding, and enriches the best."""
    known = use_cases(library, request.guide)
    identifier = request.use_case or next(iter(known), "")
    if identifier and identifier not in known:
        text = _("{guide} has no use case {use_case}. It has: {known}.")
        title, listed = request.guide.title, listing(known, 40) or "–"
        raise EdiEditorError(text.format(guide=title, use_case=quoted(identifier), known=listed))
    attempts: list[tuple[Completer, UsualValues]] = []
    for completer, usual in _attempts(library, request, identifier, known.get(identifier, "")):
        completer.complete()
        if not (attempts or request.carried):
            enriching.resolve_circular_demands(completer)
        attempts.append((completer, usual))
        if completer.is_done():
            break
    best, usual = min(attempts, key=lambda attempt: attempt[0].score())
    if not request.carried:
        enriching.add_location_ids(best)
    enriching.add_required_of_unknown_count(best)
    if request.is_full:
        enriching.add_optional_parts(best)
    document = best.document
    given = {request.sender, request.recipient, *request.fixed.values()}
    marking.mark(document, usual, given, set(_carried_values(request.carried)))
    if document.assumptions.answers:
        document.assumptions.answers = {}
        document.analysis.answered()
        document.analysis.finish()
    if not request.carried:
        profiles.spread(document, usual.situation, request.column)
    _restore_faulty_location(document, usual.situation)
    document.assumptions.use_case = ""
    document.history.forget()
    return document, usual.situation


def _restore_faulty_location(document: Document, situation: Situation) -> None:
    """The message was grown with the right check digit. A test may be about a wrong one."""
    right, given = situation.values["location"], situation.household.location
    if right != given:
        pieces = enumerate(document.source.pieces)
        document.set_pieces(
            {i: piece.replace(right, given) for i, piece in pieces if right in piece}
        )


def _attempts(
    library: Library, request: Request, identifier: str, name: str
) -> Iterator[tuple[Completer, UsualValues]]:
    """A draft for each pair of partners, and then again with other first codes."""
    guide, use_case = request.guide, library.use_case(request.guide, identifier)
    naming = [f for f in _naming_fields(guide) if identifier in f.codes or not f.codes]
    specs = (spec for spec in guide.segments if use_case and spec in use_case.rules)
    listed = [field for spec in specs for field in spec.fields if field in naming]
    fixed = dict.fromkeys((listed or naming)[:1] if identifier else (), identifier)
    if use_case is None and not request.carried:
        fixed |= _kind_of_document(guide, name)
    fixed |= request.fixed
    values = names.read(request.world.values) | names.read(request.values)
    world, now = dataclasses.replace(request.world, values=values), request.now
    roles = companies.roles(identifier, use_case.direction if use_case else "")
    named = (
        request.sender or str(values.get("sender", world.partners.get(roles[0], ""))),
        request.recipient or str(values.get("receiver", world.partners.get(roles[1], ""))),
    )
    carried = (value for _tag, value in _carried_values(request.carried))
    given = {value for value in (*named, *carried) if len(value) >= _SHORTEST_ID}
    pairs = parties.pairs(guide, use_case, roles, named, companies.sector_of(identifier))
    for first_code, pair in product(range(_FIRST_CODES), pairs):
        sender, recipient = map(party, pair)
        sector = parties.sector(identifier, sender, recipient)
        situation = Situation(world, identifier, roles, sector, pair, now, request.taken_over)
        usual = UsualValues(situation, use_case)
        text = _draft(request, fixed, usual, sender, recipient)
        document = Document.from_text(text, library)
        if use_case:
            document.assumptions.answers = parties.answers_on_roles(use_case, situation)
            document.assumptions.use_case = "" if naming else identifier
            if document.assumptions.answers or not naming:
                document.analysis.answered()
        by_qualifier = {"MS": sender, "MR": recipient}
        yield Completer(Filler(document, by_qualifier, fixed, first_code, given, usual)), usual


def _draft(
    request: Request, fixed: dict[Field, str], usual: UsualValues, sender: Party, recipient: Party
) -> str:
    guide, situation = request.guide, usual.situation
    parts = contents.of(situation, request.carried)
    head, *content, _trailer = Drafter(guide, fixed, usual).segments(guide.root, parts)
    header = composing.header(
        sender, recipient, is_test=request.is_test, now=situation.now, chance=situation.chance
    )
    for field in interchange_header(guide).fields:
        if field in fixed:
            header = header.with_value(*field.place, fixed[field])
    draft = composing.message(head.elements[1], content, situation.reference())
    return composing.interchange(header, [draft])


def _kind_of_document(guide: Guide, name: str) -> dict[Field, str]:
    """Without an AHB, the code in BGM that shares a word with the use case's name, if any."""
    field = guide.by_tag["BGM"][0].find("1001") if "BGM" in guide.by_tag else None
    if field is None:
        return {}
    words = set(re.findall(r"\w{8,}", name))
    for code, text in field.codes.items():
        if words.intersection(re.findall(r"\w+", text)):
            return {field: code}
    return {}


def _carried_values(carried: Sequence[Carried]) -> Iterator[tuple[str, str]]:
    for item in carried:
        for components in item.segment.elements:
            yield from ((item.segment.tag, value) for value in components)
        yield from _carried_values(item.members)
