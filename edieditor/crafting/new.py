"""A new message that passes its guide and its use case."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from itertools import product

from edieditor import partners
from edieditor.crafting import enriching
from edieditor.crafting.completing import Completer
from edieditor.crafting.drafting import Carried, Drafter
from edieditor.crafting.filling import Filler
from edieditor.document.document import Document
from edieditor.document.editing import composing
from edieditor.document.editing.blanks import new_reference
from edieditor.document.editing.composing import Party
from edieditor.document.history import History
from edieditor.document.views.use_case_hints import Guidance
from edieditor.errors import EdiEditorError
from edieditor.guides.directory import Nature
from edieditor.guides.model import Field, Guide
from edieditor.guides.remark_rules import field_of
from edieditor.guides.service import interchange_header
from edieditor.guides.use_cases import UseCase, naming_segments
from edieditor.i18n import _, quoted
from edieditor.library.library import Library
from edieditor.rules.fault import listing

# Made up, with right check digits: electricity first, then gas.
_SENDERS, _RECIPIENTS = ("9900000000003", "9800000000005"), ("9900000000011", "9800000000013")
_GLNS = ("4000000000006", "4000000000013")
_AGENCY = (2, 3)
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


def _naming_fields(guide: Guide) -> list[Field]:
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


def make(library: Library, request: Request) -> Document:
    """The best of a few attempts. Its findings say what the user still has to fill in."""
    known = use_cases(library, request.guide)
    identifier = request.use_case or next(iter(known), "")
    if identifier and identifier not in known:
        text = _("{guide} has no use case {use_case}. It has: {known}.")
        raise EdiEditorError(
            text.format(
                guide=request.guide.title,
                use_case=quoted(identifier),
                known=listing(known, 40) or "–",
            )
        )
    attempts: list[Completer] = []
    for completer in _attempts(library, request, identifier, known.get(identifier, "")):
        completer.complete()
        if not (attempts or request.carried):
            enriching.resolve_circular_demands(completer)
        attempts.append(completer)
        if completer.is_done():
            break
    best = min(attempts, key=Completer.score)
    if not request.carried:
        enriching.add_location_ids(best)
    enriching.add_required_of_unknown_count(best)
    if request.is_full:
        enriching.add_optional_parts(best)
    best.document.assumptions.use_case = ""
    best.document.history = History()
    best.document.history.mark_unsaved()
    _mark(best.document, request)
    return best.document


def _attempts(
    library: Library, request: Request, identifier: str, name: str
) -> Iterator[Completer]:
    guide, use_case = request.guide, library.use_case(request.guide, identifier)
    naming = [f for f in _naming_fields(guide) if identifier in f.codes or not f.codes]
    listed = [
        f
        for s in guide.segments
        if use_case and s in use_case.rules
        for f in s.fields
        if f in naming
    ]
    fixed = dict.fromkeys((listed or naming)[:1] if identifier else (), identifier)
    if use_case is None and not request.carried:
        fixed |= _kind_of_document(guide, name)
    fixed |= request.fixed
    pairs = [
        (request.sender or sender, request.recipient or recipient)
        for sender, recipient in _made_up_parties(guide, use_case)
    ]
    carried = (value for _tag, value in _carried_values(request.carried))
    given = {v for v in (request.sender, request.recipient, *carried) if len(v) >= _SHORTEST_ID}
    for first_code in range(_FIRST_CODES):
        for sender, recipient in ((party(a), party(b)) for a, b in dict.fromkeys(pairs)):
            head, *content, _trailer = Drafter(guide, use_case, fixed).segments(
                guide.root, request.carried
            )
            header = composing.header(sender, recipient, is_test=request.is_test)
            for field in (f for f in interchange_header(guide).fields if f in fixed):
                header = header.with_value(*field.place, fixed[field])
            message = composing.message(head.elements[1], content, new_reference())
            document = Document.from_text(composing.interchange(header, [message]), library)
            if use_case and not naming:
                document.assumptions.use_case = identifier
                document.analysis.answered()
            parties = {"MS": sender, "MR": recipient}
            yield Completer(Filler(document, parties, fixed, first_code, given))


def _made_up_parties(guide: Guide, use_case: UseCase | None) -> list[tuple[str, str]]:
    """Pairs of sender and recipient whose issuers the use case allows. One sector comes first."""

    def allowed(role: str, candidates: tuple[str, str], gln: str) -> list[str]:
        agencies = {
            code
            for spec in guide.by_tag.get("NAD", ())
            if use_case and spec in use_case.rules and role in spec.fields[0].codes
            if (rule := use_case.rules[spec].fields.get(_AGENCY))
            for code in rule.codes
        }
        fitting = [mp_id for mp_id in candidates if Party.of(mp_id).agency in agencies]
        return fitting or ([gln] if Party.of(gln).agency in agencies else list(candidates))

    pairs = product(allowed("MS", _SENDERS, _GLNS[0]), allowed("MR", _RECIPIENTS, _GLNS[1]))
    return sorted(pairs, key=lambda pair: pair[0][:2] != pair[1][:2])


def _kind_of_document(guide: Guide, name: str) -> dict[Field, str]:
    """Without an AHB, the code in BGM that shares a word with the use case's name, if any."""
    field = guide.by_tag["BGM"][0].find("1001") if "BGM" in guide.by_tag else None
    words = set(re.findall(r"\w{8,}", name))
    fitting = (
        code
        for code, text in (field.codes.items() if field else ())
        if words & set(re.findall(r"\w+", text))
    )
    code = next(fitting, "")
    return {field: code} if field and code else {}


def _carried_values(carried: Sequence[Carried]) -> Iterator[tuple[str, str]]:
    for item in carried:
        yield from (
            (item.segment.tag, value) for element in item.segment.elements for value in element
        )
        yield from _carried_values(item.members)


def _mark(document: Document, request: Request) -> None:
    given = {request.sender, request.recipient, *request.fixed.values()}
    carried = set(_carried_values(request.carried))
    for index in range(1, len(document.source)):
        subject = document.analysis.subject(index)
        tag = subject.segment.tag
        is_given = subject.fields_with(Nature.MESSAGE_DATE) or subject.fields_with(Nature.USE_CASE)
        if tag in ("UNH", "UNT", "UNZ") or is_given:
            continue
        guidance, entry = (
            Guidance.at(document.analysis.message_at(index), index),
            document.analysis.entry(index),
        )
        for field in subject.spec.fields:
            codes = (guidance.codes(entry, field) if guidance and entry else ()) or field.codes
            value = subject.segment.value(*field.place)
            is_natural = (
                subject.has(Nature.OWN_REFERENCE, field)
                or field.rule == "sequence"
                or field.id in ("3055", "2379")
            )
            is_natural = (
                is_natural
                or len(codes) == 1
                or (tag == "UNB" and not subject.has(Nature.PARTY, field))
            )
            if value and not is_natural and value not in given and (tag, value) not in carried:
                document.invented.add(index, field.place)
