"""An open file. Every edit goes through `splice`, and belongs to one undoable step."""

import hashlib
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from edieditor import limits
from edieditor.ahb.assumptions import Assumptions
from edieditor.ahb.known_requests import Requests
from edieditor.document import following_amounts
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import SMALL, Message
from edieditor.document.counters import CounterWatch
from edieditor.document.history import EditStep, History
from edieditor.document.invented_values import InventedValues
from edieditor.document.short_cuts.choosing import way_for
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.steps import completed
from edieditor.storage import read_bytes, stamp_of, write_atomically
from edieditor.syntax import encoding as encodings
from edieditor.syntax.encoding import Encoding
from edieditor.syntax.segment import Segment, unwrapped, written
from edieditor.syntax.source import Change, Source, in_portions

Listener = Callable[[list[Change]], None]

_FEW = 20


class Document:
    def __init__(
        self,
        source: Source,
        encoding: Encoding,
        library: Library,
        assumptions: Assumptions | None = None,
    ) -> None:
        self.source, self.encoding = source, encoding
        self.assumptions = assumptions or Assumptions()
        self.analysis = Analysis(source, library, encoding, self.assumptions, way_for(source))
        self.history = History()
        self.invented = InventedValues(source)
        self.path: Path | None = None
        self.stamp = ""
        """Of the file at `path`, when it was last read or written."""
        self.evidence: Path | None = None
        """The file that a partner has rejected. It shows what was sent, so it has to stay."""
        self.keep_counters = True
        self.keep_amounts = False
        """Whether taxes and totals follow an edit. In a received file they do not."""
        self.defers_checks = False
        """Whether long checks are left to the caller, who runs `analysis.steps()`."""
        self.listeners: list[Listener] = []
        self._packed: tuple[bytes, bytes] | None = None
        """For a gzip file: the digest of its content, and its bytes."""
        self._step: EditStep | None = None
        self._watch: CounterWatch | None = None

    # Opening and saving

    @classmethod
    def loading(cls, data: bytes, library: Library) -> Generator[float | None, None, "Document"]:
        """Read step by step, yielding the share that is done. The result is not yet checked.

        None is yielded while a guide is made ready for its first use.
        """
        content = (yield from encodings.unpacking(data)) if encodings.is_packed(data) else None
        packed = None if content is None else (_digest(content), data)
        yield 0.0
        text, encoding = encodings.decode(data if content is None else content)
        del data, content
        yield 0.0
        source = Source()
        for done in source.read(text):
            yield done / len(text)
        headers = [source.segment(i) for i in source.frame if source.pieces[i].startswith("UNH")]
        for name in {(header.value(2, 1), header.value(2, 5)) for header in headers}:
            yield from library.preparing(*name)
        document = cls(source, encoding, library)
        document._packed = packed
        return document

    @classmethod
    def unchecked(cls, data: bytes, library: Library) -> "Document":
        return completed(cls.loading(data, library))

    @classmethod
    def from_bytes(cls, data: bytes, library: Library) -> "Document":
        steps = cls.loading(data, library)
        del data  # So that the bytes are freed once they are decoded.
        document = completed(steps)
        document.analysis.finish()
        return document

    @classmethod
    def open(cls, path: Path, library: Library) -> "Document":
        document = cls.from_bytes(read_bytes(path, limits.FILE_BYTES), library)
        document.path = path
        return document

    @classmethod
    def from_text(cls, text: str, library: Library) -> "Document":
        """A document with no file yet. It gets the encoding that its UNB asks for."""
        text = _without_surrogates(text).lstrip("\ufeff")
        document = cls(Source(text), encodings.declared_by(text), library)
        document.history.mark_unsaved()
        document.analysis.finish()
        return document

    def to_bytes(self, *, packed: bool | None = None) -> bytes:
        """The file's content, by default compressed if it came so."""
        content = self.encoding.encode_portions(in_portions(self.source.pieces))
        if not (self._packed is not None if packed is None else packed):
            return content
        if self._packed and self._packed[0] == _digest(content):
            return self._packed[1]
        return encodings.pack(content)

    @property
    def is_packed(self) -> bool:
        return self._packed is not None

    def mark_packed(self) -> None:
        self._packed = (b"", b"")

    def is_changed_on_disk(self) -> bool:
        return bool(self.path and self.stamp and stamp_of(self.path) not in ("", self.stamp))

    def save(self, path: Path) -> None:
        """Under a new name, the ending `.gz` decides whether the file is compressed."""
        packed = None if path == self.path else path.suffix.lower() == ".gz"
        data = self.to_bytes(packed=packed)
        write_atomically(path, data)
        if packed is not None:
            self._packed = (_digest(self.to_bytes(packed=False)), data) if packed else None
        self.path, self.stamp = path, stamp_of(path)
        self.history.mark_saved()

    def saved_text(self) -> str:
        """Without the edits that are not yet saved."""
        source = self.source.copy()
        for step in reversed(self.history.unsaved):
            source = source if step.other_text is None else step.other_text.copy()
            for change in reversed(step.changes):
                source.splice(change.start, change.start + len(change.new), "".join(change.old))
        return source.text()

    def check_again(self, library: Library) -> None:
        """After the guides or the language have changed."""
        self._analyse(library)
        self._announce([])

    def _analyse(self, library: Library) -> None:
        way = way_for(self.source)
        self.analysis = Analysis(self.source, library, self.encoding, self.assumptions, way)

    def answer(self, message: Message, condition: str, truth: bool | None) -> None:
        """It holds for this message only. None takes an answer back."""
        answers = self.assumptions.by_message.setdefault(
            message.key, dict(self.assumptions.answers)
        )
        answers.pop(condition, None)
        if truth is not None:
            answers[condition] = truth
        self.analysis.answered()
        self._announce([])

    def choose_day(self, day: date | None) -> None:
        """Applies the rules of that day. None goes back to each message's own date."""
        self.assumptions.day = day
        self.analysis.answered()
        self._announce([])

    def use_requests(self, requests: Requests) -> None:
        """Decides by them the conditions that speak of the request that a message answers."""
        if requests.by_key != self.assumptions.requests.by_key:
            self.assumptions.requests = requests
            self.analysis.answered()
            self._announce([])

    # Editing

    @contextmanager
    def edit(
        self, label: str, merge_key: Hashable = None, *, keep_counters: bool = True
    ) -> Iterator[None]:
        """Make all changes inside one step. If one fails, those before it are taken back."""
        if self._step:
            yield
            return
        step = self._step = EditStep(label, self.encoding, self.encoding, merge_key)
        self._watch = CounterWatch(self.analysis) if self.keep_counters and keep_counters else None
        try:
            yield
            if self.keep_amounts and keep_counters:
                following_amounts.follow(self, list(step.changes))
            self.settle_counters()
        except BaseException:
            self._revert(step)
            raise
        finally:
            self._step = self._watch = None
        step.encoding_after = self.encoding
        if not step.is_empty:
            self.history.add(step)
            self._announce(list(step.changes))

    def settle_counters(self) -> None:
        """Within an edit: make the counters follow now, rather than at its end."""
        watch, self._watch = self._watch, None
        for index, element, value in list(watch.corrections()) if watch else ():
            self.set_value(index, element, None, value)
        self._watch = watch and CounterWatch(self.analysis)

    def splice(self, start: int, stop: int, text: str) -> None:
        """Replace the pieces from `start` up to `stop` by text in the file's own notation."""
        with self.edit(_("Edit")):
            assert self._step is not None
            if self._watch:
                self._watch.before(start, stop)
            change = self._apply(start, stop, _without_surrogates(text))
            if change.old or change.new:
                self._step.changes.append(change)
                if self._watch:
                    self._watch.after(change)

    def set_value(self, index: int, element: int, component: int | None, value: str) -> None:
        segment, value = self.source.segment(index), unwrapped(value)
        if segment.value(element, component) != value:
            self.set_segments({index: segment.with_value(element, component, value)})

    def set_segments(self, segments: Mapping[int, Segment]) -> None:
        source = self.source
        self.set_pieces(
            {i: written(s, source.notation(i)) + source.cut(i).gap for i, s in segments.items()}
        )

    def set_pieces(self, pieces: Mapping[int, str]) -> None:
        with self.edit(_("Edit")):
            if len(pieces) <= _FEW:
                for index in sorted(pieces, reverse=True):
                    self.splice(index, index + 1, pieces[index])
                return
            start, stop = min(pieces), max(pieces) + 1
            old = self.source.pieces
            self.splice(start, stop, "".join(pieces.get(i, old[i]) for i in range(start, stop)))

    def exchange(self, label: str, text: Source, removed: Sequence[range] = ()) -> None:
        """One step that replaces the whole text. Neither it nor its undoing takes long.

        Naming the pieces that it has removed lets the views keep their places.
        """
        self.history.add(EditStep(label, self.encoding, self.encoding, other_text=text))
        whole = self._exchange(text)
        cuts = [Change(r.start, text.pieces[r.start : r.stop], [], True) for r in reversed(removed)]
        self._announce(cuts or whole)

    def _exchange(self, other: Source) -> list[Change]:
        self.source.exchange(other)
        self._analyse(self.analysis.library)
        change = Change(0, other.pieces, self.source.pieces, reframed=True)
        self.invented.follow(change)
        return [change]

    def set_encoding(self, encoding: Encoding) -> None:
        encoding.encode(self.source.text())  # Refuses if a character would be lost.
        with self.edit(_("Change encoding")):
            self._recode(encoding)

    def undo(self) -> list[Change]:
        step = self.history.undo()
        return self._announce(self._revert(step)) if step else []

    def redo(self) -> list[Change]:
        step = self.history.redo()
        if step is None:
            return []
        if step.other_text is not None:
            return self._announce(self._exchange(step.other_text))
        changes = [self._apply(c.start, c.start + len(c.old), "".join(c.new)) for c in step.changes]
        self._recode(step.encoding_after)
        return self._announce(changes)

    def _revert(self, step: EditStep) -> list[Change]:
        if step.other_text is not None:
            return self._exchange(step.other_text)
        self._recode(step.encoding_before)
        return [
            self._apply(c.start, c.start + len(c.new), "".join(c.old))
            for c in reversed(step.changes)
        ]

    def _recode(self, encoding: Encoding) -> None:
        if encoding != self.encoding:
            self.encoding = encoding
            self.analysis.recode(encoding)

    def _apply(self, start: int, stop: int, text: str) -> Change:
        change = self.source.splice(start, stop, text)
        if change.old or change.new:
            self.analysis.update(change)
            self.invented.follow(change)
        return change

    def _announce(self, changes: list[Change]) -> list[Change]:
        if self.defers_checks:
            self.check_some()
        else:
            self.analysis.finish()
        for listener in list(self.listeners):
            listener(changes)
        return changes

    def check_some(self) -> None:
        """Finish the pending checks that take no noticeable time."""
        budget = SMALL
        for message in self.analysis.messages:
            while message.job and message.effort <= budget:
                budget -= message.effort
                message.finish_stage()


def _digest(data: bytes) -> bytes:
    return hashlib.blake2b(data).digest()


def _without_surrogates(text: str) -> str:
    """A broken clipboard can deliver half a character, which no encoding could store."""
    return (
        text
        if text.isascii()
        else text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    )
