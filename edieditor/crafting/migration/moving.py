"""Moves the messages of a file to another version. The original is only read."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from edieditor.crafting.completing import Completer
from edieditor.crafting.marking import has_one_code
from edieditor.crafting.migration import notes, successors
from edieditor.crafting.migration.notes import DECIDE, Note
from edieditor.crafting.migration.rearranging import rearranged
from edieditor.crafting.migration.refilling import Refiller
from edieditor.document.checking.findings import Finding, count
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.invented_values import Place
from edieditor.errors import EdiEditorError
from edieditor.guides.directory import Nature
from edieditor.guides.model import Guide, letters
from edieditor.i18n import _
from edieditor.rules import periods, sums, time_series, use_case
from edieditor.rules.fault import ERROR, INFO
from edieditor.syntax.layout import usual_gap
from edieditor.syntax.segment import Segment, written
from edieditor.syntax.source import Change, Source
from edieditor.values import dates

_ON_CONTENT = (
    periods.BACKWARDS,
    time_series.GAP,
    time_series.OVERLAP,
    time_series.DUPLICATE,
    sums.WRONG_SUM,
)
"""These find the original's own times and amounts wrong, which only a person can put right."""


@dataclass
class Moved:
    data: bytes
    titles: list[str]
    """Such as `ORDERS 1.4b → 1.4c`. There are none if nothing had to be moved."""
    changes: list[Note] = field(default_factory=list)
    decisions: list[Note] = field(default_factory=list)
    invented: list[tuple[int, Place]] = field(default_factory=list)
    errors: int = 0


def moved(wanted: str, original: Document) -> Moved:
    """`wanted` is a version, or `current`."""
    analysis = original.analysis
    analysis.finish()
    if not analysis.messages:
        raise EdiEditorError(_("The file has no message."))
    targets = {m: successors.target_version(m, wanted) for m in analysis.messages}
    guides = {
        message: guide
        for message, version in targets.items()
        if version != message.version and (guide := analysis.library.guide(message.type, version))
    }
    if not guides:
        return Moved(original.to_bytes(packed=False), [], errors=count(analysis.total, ERROR))
    move = _Move(original, guides)
    move.complete()
    made = move.document
    guessed = dict.fromkeys(f"{m.type} {m.version}" for m in guides if not m.has_guide)
    text = _("There is no guide for {name}, so its codes were taken to mean the same as now.")
    return Moved(
        made.to_bytes(),
        list(dict.fromkeys(f"{m.type} {m.version} → {g.version}" for m, g in guides.items())),
        list(notes.changes(original, made, move.origins)),
        [*(Note(DECIDE, text.format(name=name)) for name in guessed), *notes.decisions(made)],
        made.invented.within(range(len(made.source))),
        count(made.analysis.total, ERROR),
    )


class _Move(Completer):
    """Settles the errors that the new version brings, and removes what it no longer uses.

    An error that the original had stays: a test message may have been made for it.
    """

    def __init__(self, original: Document, guides: Mapping[Message, Guide]) -> None:
        self._original = original
        self._successors: dict[tuple[Guide, str], str] = {}
        self.origins: list[int | None] = []
        """For each piece, its index in the original."""
        text = "".join(self._draft(guides))
        document = Document(Source(text), original.encoding, original.analysis.library)
        self._drafted = document.source.copy()
        self._original_pieces = set(self._drafted.pieces)
        self._old_findings = {
            _identity(original, finding)
            for finding in original.analysis.all_findings()
            if finding.severity != INFO
        }
        super().__init__(Refiller(document, original))

    def _draft(self, guides: Mapping[Message, Guide]) -> Iterator[str]:
        source, done = self._original.source, 0
        for message, guide in guides.items():
            yield from source.pieces[done : message.start]
            self.origins += range(done, message.start)
            parts = rearranged(message, guide, self._renumbered(message, guide))
            for part in parts:
                index, segment = message.start + part.index, part.segment
                if segment.tag == "UNT" and segment.value(1) == str(len(message)):
                    segment = segment.with_value(1, None, str(len(parts)))
                cut = source.cut(index)
                if cut.terminator and segment.elements == source.segment(index).elements:
                    yield source.pieces[index]
                else:
                    gap = cut.gap if cut.terminator else usual_gap(source, index)
                    yield written(segment, source.notation(index)) + gap
                self.origins.append(index)
            done = message.extent.stop
        yield from source.pieces[done:]
        self.origins += range(done, len(source))

    def _renumbered(self, message: Message, guide: Guide) -> dict[str, str]:
        known = message.library.use_case_editions(guide.type, guide.version, message.day)
        references = (i for i in range(len(message)) if message.tag(i) == "RFF")
        named = {
            subject.segment.value(*id_field.place)
            for subject in map(message.subject, references)
            for id_field in subject.fields_with(Nature.USE_CASE)
        }
        before = message.library.use_case_editions(message.type, message.version, message.day)
        lacking = named - known.keys() if known else ()
        # One that the old version lacked too is a fault of the original.
        gone = [key for key in lacking if key in before or not before]
        for key in gone:
            if (guide, key) not in self._successors:
                self._successors[guide, key] = successors.use_case(message, guide, key)
        return {key: self._successors[guide, key] for key in gone}

    def is_to_settle(self, finding: Finding) -> bool:
        if finding.fault.rule in _ON_CONTENT and finding.index is not None:
            return self.document.source.pieces[finding.index] not in self._original_pieces
        is_due = finding.severity == ERROR or finding.fault.rule is use_case.NOT_LISTED
        return is_due and _identity(self.document, finding) not in self._old_findings

    def settle(self, finding: Finding) -> bool:
        """A time with a zone keeps its moment: where UTC is demanded, it is converted."""
        index, value = finding.index or 0, finding.fault.value or ""
        if finding.tag == "DTM" and not finding.missing:
            code = self.document.source.segment(index).value(1, 3)
            moment = dates.moment(value, code)
            if moment and moment.utcoffset() and 1 < moment.year < 9999:
                self.document.set_value(index, 1, 2, dates.written_for_market(moment, code))
                self._original_pieces.add(self.document.source.pieces[index])
                return True
        return super().settle(finding)

    def complete(self) -> None:
        drafted: list[int | None] = list(range(len(self.origins)))

        def follow(changes: list[Change]) -> None:
            for change in changes:
                if change.growth:
                    replaced = slice(change.start, change.start + len(change.old))
                    drafted[replaced] = [None] * len(change.new)

        self.document.listeners.append(follow)
        with self.document.edit(""):
            super().complete()
        self.document.analysis.finish()
        self.origins = [None if at is None else self.origins[at] for at in drafted]
        for index, at in enumerate(drafted):
            self._mark(index, at)

    def _mark(self, index: int, drafted: int | None) -> None:
        """Marks the values that are neither from the original nor the only possible ones."""
        origin, analysis = self.origins[index], self.document.analysis
        old, new = self._original.source, self.document.source
        if origin is not None and old.pieces[origin] == new.pieces[index]:
            return
        subject = analysis.subject(index)
        if subject.segment.tag in ("UNH", "UNT", "UNZ"):
            return
        draft = None if drafted is None else self._drafted.segment(drafted)
        if draft and _is_same_time(draft, subject.segment):
            return
        for target in subject.spec.fields:
            value = subject.segment.value(*target.place)
            if subject.has(Nature.USE_CASE, target) and origin is not None:
                is_made_up = value != old.segment(origin).value(*target.place)
            else:
                before = draft.value(*target.place) if draft else ""
                is_only_choice = not before and has_one_code(analysis, index, target)
                is_made_up = value != before and not is_only_choice and target.rule != "sequence"
            if value and is_made_up:
                self.document.invented.add(index, target.place)


def _is_same_time(before: Segment, after: Segment) -> bool:
    one, other = (dates.moment(s.value(1, 2), s.value(1, 3)) for s in (before, after))
    return after.tag == "DTM" and one is not None and one == other


def _identity(document: Document, finding: Finding) -> tuple[str, str, object]:
    """What makes a finding the same one in both versions."""
    fault = finding.fault
    if finding.missing:
        return "missing", finding.missing.first.tag, letters(finding.missing.name)
    if finding.index is None or finding.tag in ("UNH", "UNT"):
        return fault.rule.name, finding.tag or "", fault.element
    return fault.rule.name, document.source.cut(finding.index).body, fault.element
