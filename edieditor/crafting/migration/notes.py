"""What a move has changed, and what a person has to decide."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from edieditor.document.document import Document
from edieditor.document.views import node_labels
from edieditor.guides.changes.difference import ADDED, CHANGED, REMOVED
from edieditor.guides.directory import Nature
from edieditor.i18n import _, printable, quoted
from edieditor.rules import validity
from edieditor.rules.fault import ERROR

DECIDE = "decide"


class Note(NamedTuple):
    kind: str
    """Added, removed, changed, or to decide."""
    text: str
    piece: int | None = None
    """Its index in the new file, unless it was removed."""
    segment: int | None = None
    """Its number: in the new file, or if it was removed, in the old one."""
    tag: str | None = None
    name: str = ""
    data_element: str | None = None

    @property
    def place(self) -> str:
        return " ".join(filter(None, (self.tag, printable(self.name), self.data_element)))

    def as_json(self) -> dict[str, object]:
        return {key: value for key, value in self._asdict().items() if key != "piece"}


def _at(document: Document, index: int, kind: str, text: str, element: str | None = None) -> Note:
    source, name = document.source, node_labels.name(document.analysis, index)
    kept = None if kind == REMOVED else index
    return Note(kind, text, kept, source.number(index), source.tag(index)[:8], name, element)


def _spelled(document: Document, index: int) -> str:
    return printable(document.source.cut(index).body, 200)


def changes(old: Document, new: Document, origins: Sequence[int | None]) -> Iterator[Note]:
    """`origins` has, for each piece of the new file, its index in the old one."""
    kept = set(origins)
    for index in range(len(old.source)):
        if index not in kept:
            yield _at(old, index, REMOVED, _spelled(old, index))
    latest = -1
    for index, origin in enumerate(origins):
        if origin is None:
            yield _at(new, index, ADDED, _spelled(new, index))
            continue
        if origin < latest:
            yield _at(new, index, CHANGED, _("It stands later in the new order of segments."))
        latest = max(latest, origin)
        if old.source.pieces[origin] != new.source.pieces[index]:
            yield from _of_values(old, origin, new, index)


def _of_values(old: Document, origin: int, new: Document, index: int) -> Iterator[Note]:
    before, after = old.source.segment(origin), new.source.segment(index)
    places = {
        (element, component)
        for segment in (before, after)
        for element, values in enumerate(segment.elements, 1)
        for component in range(1, len(values) + 1)
    }
    spec = new.analysis.subject(index).spec
    for place in sorted(places):
        was, now, field = before.value(*place), after.value(*place), spec.field_at(*place)
        if was != now:
            text = f"{quoted(was) if was else '–'} → {quoted(now) if now else '–'}"
            yield _at(new, index, CHANGED, text, field.id if field else None)


def decisions(new: Document) -> Iterator[Note]:
    for index, place in sorted(new.invented.within(range(len(new.source)))):
        subject = new.analysis.subject(index)
        field, value = subject.spec.field_at(*place), subject.segment.value(*place)
        if field and subject.has(Nature.USE_CASE, field):
            message = new.analysis.message_at(index)
            name = message.use_case_name(value) if message else ""
            text = _("The old use case is gone. {use_case} fits best; please confirm it.")
            yield _at(new, index, DECIDE, text.format(use_case=f"{value} {quoted(name)}"), field.id)
        elif field:
            text = _("{value} is a sample value.").format(value=quoted(value))
            yield _at(new, index, DECIDE, text, field.id)
    for finding in new.analysis.findings():
        fault, text = finding.fault, finding.fault.message
        if fault.rule is validity.NOT_IN_FORCE:
            text += " " + _("The dates were kept. A test copy can move them.")
        elif finding.severity != ERROR:
            continue
        yield Note(
            DECIDE, text, finding.index, finding.segment, finding.tag, "", fault.data_element
        )
