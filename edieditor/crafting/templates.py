"""Messages with placeholders such as `{{date}}`, kept as templates and filled from tables."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from pathlib import Path

from edieditor.document import following_amounts
from edieditor.document.checking.analysis import Analysis
from edieditor.document.document import Document
from edieditor.document.editing.blanks import new_reference
from edieditor.document.editing.renewing import now_as
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Field
from edieditor.i18n import _, quoted
from edieditor.locations import home
from edieditor.rules.context import Subject
from edieditor.storage import newer_note, set_aside, write_atomically
from edieditor.syntax.placeholders import PLACEHOLDER
from edieditor.syntax.segment import Segment
from edieditor.syntax.source import Change
from edieditor.values import dates, identifiers, typed

FORMAT = 1

_REFERENCE = re.compile(r"(?:reference|message|document|transaction)[0-9]*")
_OWN_REFERENCES = {
    "UNB": ("reference", 5),
    "UNZ": ("reference", 2),
    "UNH": ("message", 1),
    "UNT": ("message", 2),
    "BGM": ("document", 2),
    "IDE": ("transaction", 2),
}
"""By tag: the placeholder, and the element that it stands in."""
_TIMES = ("date", "time", "now")


def template_text(original: Document) -> str:
    """With placeholders for the time of writing and for the file's own references."""
    document = Document.from_text(original.source.text(), original.analysis.library)
    source, analysis = document.source, document.analysis
    changed, counts = dict[int, Segment](), Counter[str]()
    for index in filter(source.is_segment, range(len(source))):
        tag, segment = source.tag(index), source.segment(index)
        if tag == "UNB":
            segment = segment.with_value(4, 1, "{{date}}").with_value(4, 2, "{{time}}")
        if tag in _OWN_REFERENCES and not (tag in ("BGM", "IDE") and "{{" in segment.value(2)):
            word, element = _OWN_REFERENCES[tag]
            if tag not in ("UNT", "UNZ"):  # A trailer repeats the reference of its header.
                counts[word] += 1
            name = f"{word}{counts[word]}" if counts[word] > 1 else word
            changed[index] = segment.with_value(element, 1, "{{" + name + "}}")
        elif (tag, segment.value(1)) == ("DTM", "137") and analysis.subject(index).is_header_level:
            changed[index] = segment.with_value(1, 2, "{{now}}")
    document.keep_counters = False
    document.set_segments(changed)
    return source.text()


def with_new_references(template: Document) -> str:
    """The text, with a placeholder for each of its own references that is not yet one."""
    copy = Document.from_text(template.source.text(), template.analysis.library)
    source, changed = copy.source, dict[int, Segment]()
    names: dict[tuple[str, str], str] = {}
    for index in filter(source.is_segment, range(len(source))):
        if source.tag(index) in _OWN_REFERENCES:
            word, element = _OWN_REFERENCES[source.tag(index)]
            segment = source.segment(index)
            if (value := segment.value(element)) and "{{" not in value:
                # The numbers begin above those that a user gives placeholders.
                name = names.setdefault((word, value), f"{word}{1000 + len(names)}")
                changed[index] = segment.with_value(element, 1, "{{" + name + "}}")
    copy.keep_counters = False
    copy.set_segments(changed)
    return source.text()


# The user's templates


def stored() -> dict[str, tuple[Path, str]]:
    """File and text, by name. A damaged one is set aside."""
    found = {}
    for path in sorted((home() / "templates").glob("*.json")):
        try:
            data = json.loads(path.read_bytes())
            if data["format"] <= FORMAT:
                found[data["name"].strip()] = path, "" + data["text"]  # Fails if it is no text.
        except OSError:
            continue
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            set_aside(path)
    return dict(sorted(found.items()))


def damaged() -> list[Path]:
    """The files that `stored` has set aside."""
    return sorted((home() / "templates").glob("*.damaged*"))


def newer() -> list[str]:
    """A note for each that a later release has stored, and that `stored` leaves out."""
    paths = sorted((home() / "templates").glob("*.json"))
    return [note for path in paths if (note := newer_note(path, FORMAT))]


def store(name: str, text: str) -> None:
    """One of the same name is replaced."""
    known = stored().get(name.strip())
    path = known[0] if known else home() / "templates" / f"{new_reference()}.json"
    data = {"format": FORMAT, "name": name.strip(), "text": text}
    write_atomically(path, json.dumps(data).encode(), make_folder=True)


# Filling


def _indices(analysis: Analysis) -> Iterator[int]:
    source = analysis.source
    return (i for i, piece in enumerate(source.pieces) if "{{" in piece and source.is_segment(i))


def open_names(analysis: Analysis) -> list[str]:
    """The placeholders that need a value from the user."""
    names = (n for i in _indices(analysis) for n in PLACEHOLDER.findall(analysis.source.pieces[i]))
    return [name for name in dict.fromkeys(names) if not _is_automatic(name.lower())]


def _is_automatic(name: str) -> bool:
    return name in _TIMES or bool(_REFERENCE.fullmatch(name))


def _time(name: str, field: Field | None, code: str) -> str:
    now = datetime.now(UTC)
    if field and field.id == "0017":
        return dates.written(now, "101")
    if name == "now" and dates.parts_of(code):
        return now_as(code)
    if code and not (field and field.id == "0019") and "zone" not in dates.parts_of(code):
        now = now.astimezone(dates.german_zone())
    return dates.written(now, {"date": "102", "time": "401"}.get(name, "203"))


def _in_notation(text: str, kind: str, subject: Subject) -> str:
    """People write dates and numbers in their own way."""
    family, _colon, code = kind.partition(":")
    if family in ("number", "natural-number"):
        return typed.number(text, subject.surroundings.notation.decimal)
    if kind in identifiers.BY_KIND and (digits := typed.whole_number(text)):
        return digits
    if not (text and dates.is_single_date(code) and dates.problem(text, code)):
        return text
    value = typed.date(text, code)
    # Other figures are a faulty date in the field's own format, which a test may want.
    if value is None and not re.fullmatch("[0-9]{6,}(?:[+-][0-9]+)?", text):
        raise EdiEditorError(_("{value} is no date such as 31.10.2026.").format(value=quoted(text)))
    return value or text


class UnfitValue(EdiEditorError):
    """A value cannot go into the field of its placeholder."""

    def __init__(self, reason: object, name: str) -> None:
        super().__init__(str(reason))
        self.name = name


def key_of(name: str) -> str:
    """How the names of placeholders are compared."""
    return unicodedata.normalize("NFC", name).strip(" {}").lower()


def fill(document: Document, given: Mapping[str, str]) -> None:
    """A placeholder without a value stays. One name is one value throughout."""
    values = {key_of(name): " ".join(text.strip().splitlines()) for name, text in given.items()}
    changed = {}
    for index in _indices(document.analysis):
        subject = document.analysis.subject(index)
        segment = subject.segment
        for e, components in enumerate(segment.elements, 1):
            for c, text in enumerate(components, 1):
                field = subject.spec.field_at(e, c)
                segment = segment.with_value(e, c, _filled(text, subject, field, values))
        changed[index] = segment
    before = {index: document.source.pieces[index] for index in changed}
    # The two edits are one step. Only the second may count, since it may add a tax sum.
    with document.edit(_("Fill placeholders"), merge_key="fill", keep_counters=False):
        document.set_segments(changed)
    pieces = document.source.pieces
    filled = [Change(index, [old], [pieces[index]], False) for index, old in before.items()]
    with document.edit(_("Fill placeholders"), merge_key="fill"):
        following_amounts.follow(document, filled)
    document.history.seal()


def _filled(text: str, subject: Subject, field: Field | None, values: dict[str, str]) -> str:
    kind = subject.kind(field) if field else ""

    def value(match: re.Match[str]) -> str:
        name = key_of(match[1])
        if _REFERENCE.fullmatch(name) and not values.get(name):
            values[name] = new_reference()
        if name not in values:
            return _time(name, field, kind.partition(":")[2]) if name in _TIMES else match[0]
        try:
            filled = _in_notation(values[name], kind, subject) if match[0] == text else values[name]
            subject.surroundings.encoding.encode(filled)  # Refuses a character that would be lost.
            return filled
        except EdiEditorError as error:
            raise UnfitValue(error, match[1]) from error

    return PLACEHOLDER.sub(value, text)
