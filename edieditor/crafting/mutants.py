"""Breaks a valid file in one place. A mutant counts only if the check finds just that one fault."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from edieditor.clearing import contrl
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding, count
from edieditor.document.document import Document
from edieditor.document.editing.renewing import renew
from edieditor.document.views import tree
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Field
from edieditor.i18n import N_, _
from edieditor.rules.fault import ERROR, WARNING
from edieditor.syntax.source import Change
from edieditor.tables.writing import Cell
from edieditor.values import dates

# Each kind with its name, and the rules that may report it.
KINDS = {
    "missing": (
        N_("missing"),
        ("missing-element", "missing-segment", "ahb-missing-element", "ahb-missing-segment"),
    ),
    "too-long": (N_("too long"), ("too-long",)),
    "wrong-code": (N_("wrong code"), ("invalid-code",)),
    "foreign-code": (N_("code of another use case"), ("ahb-code",)),
    "bad-date": (N_("bad date"), ("invalid-date",)),
    "wrong-format": (N_("format condition broken"), ("ahb-format",)),
    "too-many-repeats": (
        N_("too many repeats"),
        ("too-many-repeats", "ahb-repeats", "ahb-package"),
    ),
    "wrong-order": (N_("wrong order"), ("wrong-order",)),
    "wrong-counter": (N_("wrong counter"), ("wrong-count", "wrong-reference")),
}
_MOST_REPEATS = 99
# Without these a file cannot be answered, or names no guide.
_UNTOUCHED = ("0004", "0010", "0020", "0062", "0065", "0057")

Edit = Callable[[Document], None]


@dataclass(frozen=True)
class Mutation:
    kind: str
    edit: Edit
    finding: Finding
    answer: str
    code: str

    @property
    def title(self) -> str:
        return f"{_(KINDS[self.kind][0])} → {self.answer} {self.code}"


class Mutant(NamedTuple):
    name: str
    data: bytes
    mutation: Mutation


class FaultyAlready(EdiEditorError):
    pass


class _Tried(Exception):
    """Raised inside an edit, which takes the edit back."""


def _set(index: int, field: Field, value: str, document: Document) -> None:
    document.set_value(index, *field.place, value)


def _bad_date(value: str, code: str) -> str:
    parts, at = dates.parts_of(code), 0
    for part in parts:
        if part == "month":
            wrong = "0231" if "day" in parts else "13"
            return value[:at] + wrong + value[at + len(wrong) :]
        at += 4 if part == "year" else 2
    return "25" + value[2:] if "hour" in parts else "X" * len(value)


def _field_values(document: Document, index: int, field: Field) -> Iterator[tuple[str, list[str]]]:
    subject = document.analysis.subject(index)
    value = subject.segment.value(*field.place)
    family, _colon, code = subject.kind(field).partition(":")
    if subject.spec.tag in ("UNT", "UNZ"):
        yield "wrong-counter", [str(int(value) + 1) if value.isdigit() else "0"]
        return
    if not value or field.id in _UNTOUCHED or field.format is None:
        return
    is_number = field.format.characters == "n"
    yield "missing", [""]
    if field.codes:
        length = min(field.format.length, max(len(value), 2))
        unknown = (letter * length for letter in ("98" if is_number else "QX"))
        yield "wrong-code", [other for other in unknown if other not in field.codes]
        yield "foreign-code", [other for other in field.codes if other != value][:5]
    elif family == "date":
        yield "bad-date", [_bad_date(value, code)]
        if "zone" in dates.parts_of(code):
            yield "wrong-format", [value[:-2] + "01"]
    else:
        digits = sum(map(str.isdigit, value)) if is_number else len(value)
        yield "too-long", [value + ("1" if is_number else "X") * (field.format.length + 1 - digits)]
        yield "wrong-format", ["-1", "0", f"1{subject.surroundings.notation.decimal}1234567", "x"]


def _segment_edits(document: Document, index: int) -> Iterator[tuple[str, list[Edit]]]:
    entry, pieces = document.analysis.entry(index), document.source.pieces
    if entry is None or entry.tag in ("UNH", "UNT"):
        return
    node = tree.path_to(document.analysis, index)[-2 if entry.is_trigger else -1]
    start, stop, text = node.start, node.stop, "".join(pieces[node.start : node.stop])
    yield "missing", [lambda edited: edited.splice(start, stop, "")]

    def repeat(times: int, edited: Document) -> None:
        edited.splice(stop, stop, text * times)

    most = entry.unit.max if entry.unit.max <= _MOST_REPEATS else 2
    yield "too-many-repeats", [partial(repeat, times) for times in sorted({1, most})]

    def move(by: int, edited: Document) -> None:
        edited.splice(start, stop + by, "".join(edited.source.pieces[stop : stop + by]) + text)

    message = document.analysis.message_at(index)
    room = message.extent.stop - 1 - stop if message else 0
    yield "wrong-order", [partial(move, by) for by in range(1, min(room, 4) + 1)]


def _tried(document: Document, kind: str, edit: Edit) -> Mutation | None:
    analysis, mutation = document.analysis, None
    before = analysis.total
    # A copy would take too long for a large file, so the edit is made and taken back.
    with suppress(_Tried), document.edit(""):
        edit(document)
        document.settle_counters()
        analysis.finish()
        gained = [count(analysis.total, s) - count(before, s) for s in (ERROR, WARNING)]
        errors = [f for f in analysis.findings() if f.severity == ERROR] if gained == [1, 0] else []
        if len(errors) == 1 and errors[0].fault.rule.name in KINDS[kind][1]:
            [error] = errors
            if code := error.fault.rule.aperak_code:
                mutation = Mutation(kind, edit, error, "APERAK", code)
            else:
                mutation = Mutation(kind, edit, error, "CONTRL", contrl.code_for(analysis, error))
        raise _Tried
    analysis.finish()
    return mutation


def copy_of(original: Document) -> Document:
    document = Document.from_bytes(original.to_bytes(packed=False), original.analysis.library)
    require_valid(document.analysis)
    return document


def require_valid(analysis: Analysis) -> None:
    if count(analysis.total, ERROR):
        first = next((f for f in analysis.all_findings() if f.severity == ERROR), "")
        text = _("Mutants are made from a valid file, and this one has an error. {finding}")
        raise FaultyAlready(text.format(finding=first))


def mutations(
    document: Document, index: int, place: tuple[int, int] | None = None
) -> Iterator[Mutation]:
    """Breaks a segment, and one field of it or all. The document has to come from `copy_of`."""
    fields = [f for f in document.analysis.subject(index).spec.fields if place in (None, f.place)]
    edits: list[tuple[str, list[Edit]]] = [
        (kind, [partial(_set, index, field, value) for value in values])
        for field in fields
        for kind, values in _field_values(document, index, field)
    ]
    for kind, choices in [*edits, *_segment_edits(document, index)]:
        if mutation := next(filter(None, (_tried(document, kind, edit) for edit in choices)), None):
            yield mutation


class Breakage(NamedTuple):
    """A mutation as plain data: its name, and the splices that make it, counters included."""

    title: str
    splices: list[tuple[int, int, str]]


def breakages(index: int, place: tuple[int, int] | None, original: Document) -> list[Breakage]:
    document, found = copy_of(original), []
    if not (index < len(document.source) and document.source.is_segment(index)):
        return []
    subject = document.analysis.subject(index)
    for mutation in list(mutations(document, index, place)):
        fault, changes = mutation.finding.fault, list[Change]()
        field = subject.spec.field_at(fault.element, fault.component) if fault.element else None
        document.listeners[:] = [changes.extend]
        with document.edit(""):
            mutation.edit(document)
        splices = [(c.start, c.start + len(c.old), "".join(c.new)) for c in changes]
        document.undo()
        name = subject.label(field) if field else _("Segment")
        found.append(Breakage(f"{name}: {mutation.title}", splices))
    return found


def mutants(original: Document) -> Iterator[Mutant]:
    """Breaks the first segment of each kind. Each file gets new references, to be no duplicate."""
    document = copy_of(original)
    firsts: dict[object, int] = {}
    for index in filter(document.source.is_segment, range(len(document.source))):
        entry, segment = document.analysis.entry(index), document.source.segment(index)
        qualifier = segment.value(1) if segment.tag in ("DTM", "RFF") else ""
        firsts.setdefault(entry if entry and not entry.is_open else (segment.tag, qualifier), index)
    number = 0
    for index in firsts.values():
        for mutation in mutations(document, index):
            number += 1
            with document.edit(""):
                renew(document, dated=False, keep_invoices=False)
            with document.edit(""):
                mutation.edit(document)
            data = document.to_bytes()
            document.undo()
            document.undo()
            tag = "".join(filter(str.isalnum, mutation.finding.tag or ""))
            parts = (f"{number:03}", tag, mutation.finding.fault.data_element, mutation.kind)
            yield Mutant("-".join(filter(None, parts)) + ".txt", data, mutation)


def table(made: list[Mutant]) -> list[list[Cell]]:
    keys = ("rule", "segment", "tag", "element", "component", "data_element", "message")
    rows: list[list[Cell]] = [["file", "kind", "answer", "code", *keys]]
    for name, _data, mutation in made:
        found = mutation.finding.as_json()
        cells = ("" if found[key] is None else str(found[key]) for key in keys)
        rows.append([name, mutation.kind, mutation.answer, mutation.code, *cells])
    return rows


def readable_table(made: list[Mutant]) -> list[list[Cell]]:
    """For people, in their language. Programs rely on the names in `table`."""
    rows: list[list[Cell]] = [
        [_("File"), _("Change"), _("Answer"), _("Code"), _("Place"), _("Finding")]
    ]
    for name, _data, mutation in made:
        kind, finding = _(KINDS[mutation.kind][0]), mutation.finding
        rows.append([name, kind, mutation.answer, mutation.code, finding.where, finding.fault.text])
    return rows
