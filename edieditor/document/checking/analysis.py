"""Everything that is known about a file's text: its messages, its envelope, its findings."""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import chain, groupby, islice
from weakref import WeakSet

from edieditor import limits
from edieditor.ahb.assumptions import Assumptions
from edieditor.document.checking import use_case_check
from edieditor.document.checking.findings import Finding, Tally, tally, worst
from edieditor.document.checking.message import Message
from edieditor.document.checking.plain_way import PlainWay
from edieditor.guides import built_in, families
from edieditor.guides.directory import directory
from edieditor.guides.model import SegmentSpec
from edieditor.guides.service import interchange_header, service_segment
from edieditor.guides.store import MIG
from edieditor.library.library import Library
from edieditor.partners import MP_ID
from edieditor.rules import bundling, envelope, file_form, not_edifact, trailers, typography
from edieditor.rules.context import Subject, Surroundings
from edieditor.rules.envelope import Located
from edieditor.rules.fault import ERROR, Fault
from edieditor.rules.run_segment import field_fault
from edieditor.rules.use_case import with_value_of
from edieditor.syntax.encoding import UNICODE_SYNTAXES, Encoding
from edieditor.syntax.envelope import Extent, Interchange, interchanges
from edieditor.syntax.scanner import Foreign
from edieditor.syntax.segment import Segment
from edieditor.syntax.source import Change, Source

_NO_CHANGE = Change(0, [], [], reframed=False)


class Analysis:
    """Indices are those of the source's pieces."""

    def __init__(
        self,
        source: Source,
        library: Library,
        encoding: Encoding,
        assumptions: Assumptions,
        way: PlainWay,
    ) -> None:
        self.assumptions = assumptions
        self.source, self.library, self.encoding = source, library, encoding
        self.interchanges: list[Interchange] = []
        self.messages: list[Message] = []
        self.located: list[Located] = []
        """The faults outside the messages, in order."""
        self.expectations: dict[int, trailers.Expectation] = {}
        """What each UNE and UNZ should say."""
        self._subjects: dict[int, Subject] = {}
        self._is_unicode = False
        self._is_garbled = False
        self._way = way
        self._rebuilds = 0
        self.unfolded: WeakSet[Message] = WeakSet()
        """The messages whose groups a view has asked for."""
        self._rebuild()

    # Keeping current

    def update(self, change: Change) -> None:
        message = self.message_at(change.start)
        is_inside = message and 0 < change.start - message.start <= len(message) - len(change.old)
        if message and is_inside and not (change.growth or change.reframed):
            at, count = change.start - message.start, len(change.old)
            # The first use case of an interchange has rules for its UNB.
            is_renamed = message.names_use_case(at, at + count)
            message.edited(message.extent, at, count, count)
            is_renamed = message.has_ahb and (is_renamed or message.names_use_case(at, at + count))
            sorted_by = tuple(key.tag for key in families.of(message.type).one_kind)
            is_sorting = any(piece.startswith(sorted_by) for piece in (*change.old, *change.new))
            is_renamed = is_renamed or (
                is_sorting and at < bundling.HEAD and len(self.messages) > 1
            )
            if not is_renamed and (message is not self.messages[0] or not self._garbled()):
                return
            change = _NO_CHANGE
        self._rebuild(change)

    def recode(self, encoding: Encoding) -> None:
        self.encoding = encoding
        self._rebuild()

    def answered(self) -> None:
        for message in self.messages:
            message.check_whole_again()
        self._rebuild()

    def _rebuild(self, change: Change = _NO_CHANGE) -> None:
        self._rebuilds += 1
        garbled = self._garbled()
        self._is_garbled = garbled is not None
        self.interchanges = [] if garbled else interchanges(self.source)
        old = {message.start: message for message in self.messages}
        self.messages, self.expectations, self._subjects = [], {}, {}
        self.located = [garbled] if garbled else []
        self._is_unicode = False
        for interchange in self.interchanges:
            header = None if interchange.header is None else self.source.segment(interchange.header)
            surroundings = self._surroundings(interchange, header)
            self._is_unicode |= surroundings.is_unicode
            first = len(self.messages)
            for extent in interchange.extents:
                if message := _reused(old, change, extent, surroundings):
                    message.moved(extent, surroundings, header)
                else:
                    rules = self.library, self.assumptions, self._way
                    message = Message(self.source, extent, surroundings, header, *rules)
                self.messages.append(message)
            self._check_envelope(interchange, surroundings, self.messages[first : first + 1])
            self.located += bundling.check(self.source, interchange)
        if self.interchanges:
            self.located += envelope.check(self.source, self.interchanges)
            for index in self.source.frame:
                piece = self.source.pieces[index]
                if isinstance(piece, Foreign) and (fault := file_form.foreign_text(piece)):
                    self.located.append(Located(index, fault))
        self.located.sort(key=lambda located: (located.index, located.missing is not None))

    def _garbled(self) -> Located | None:
        """The one finding of a file that has no terminators, or typographic ones."""
        if not self.source.segment_count:
            return None
        index = self.source.index(1)
        piece = self.source.pieces[index][:10_000]
        fault = typography.check(piece, self.source.notation(index))
        if not (fault and (self.source.segment_count == 1 or "UNH" in piece[3:])):
            fault = file_form.unterminated(self.source)
        return Located(index, fault) if fault else None

    def _surroundings(self, interchange: Interchange, header: Segment | None) -> Surroundings:
        notation = self.source.notation(interchange.start)
        if header is None:
            return Surroundings(notation, self.encoding)
        bare = Surroundings(notation, self.encoding, header.value(1) in UNICODE_SYNTAXES)
        sender, recipient = _party(header, 2, bare), _party(header, 3, bare)
        return Surroundings(notation, self.encoding, bare.is_unicode, sender, recipient)

    def _check_envelope(
        self, interchange: Interchange, surroundings: Surroundings, first: list[Message]
    ) -> None:
        pairs = [(interchange.header, interchange.trailer, interchange.count)]
        pairs += [(g.header, g.trailer, g.message_count) for g in interchange.groups]
        for header, trailer, count in pairs:
            for index in (i for i in (header, trailer) if i is not None):
                segment = self.source.segment(index)
                spec = service_segment(segment.tag)
                if segment.tag == "UNB":
                    spec = interchange_header(first[0].guide if first else None)
                subject = self._subjects[index] = Subject(spec, segment, surroundings)
                faults = self._way.envelope_faults(subject, self.source.pieces[index])
                if segment.tag == "UNB" and first and first[0].has_ahb:
                    faults = use_case_check.with_header_faults(first[0], segment, faults)
                if segment.tag == "UNB" and first and first[0].type != first[0].header.value(2, 1):
                    # The DVGW's messages borrow a type. BDEW's choice of UNOC does not bind them.
                    faults = [fault for fault in faults if fault.value not in ("UNOA", "UNOB")]
                if index == trailer:
                    due = self.expectations[index] = trailers.expectation(
                        self.source, header, count
                    )
                    faults = trailers.with_trailer_faults(faults, subject, due)
                self.located += [Located(index, fault) for fault in faults]

    @property
    def revision(self) -> tuple[int, int]:
        """While this stays the same, the tree keeps its shape."""
        return self._rebuilds, sum(message.revision for message in self.messages)

    @property
    def unfolded_revision(self) -> tuple[int, int]:
        """While this stays the same, no node that a view holds has gone."""
        return self._rebuilds, sum(message.revision for message in self.unfolded)

    @property
    def is_pending(self) -> bool:
        return any(message.job for message in self.messages)

    def steps(self) -> Iterator[int]:
        """The pending work, in short steps that yield how many segments they finished."""
        for message in self.messages:
            while message.job:
                yield next(message.job)

    def finish(self) -> None:
        for message in self.messages:
            message.finish()

    # Looking things up

    def message_at(self, index: int) -> Message | None:
        at = bisect_right(self.messages, index, key=lambda message: message.start) - 1
        return self.messages[at] if at >= 0 and index < self.messages[at].extent.stop else None

    def expectation(self, index: int) -> trailers.Expectation | None:
        """What the piece should say, if it is a trailer of any level."""
        message = self.message_at(index)
        if message and message.extent.has_trailer and index == message.extent.stop - 1:
            return message.expectation()
        return self.expectations.get(index)

    def interchange_at(self, index: int) -> Interchange | None:
        """The interchange around or before a piece, or else the first one."""
        at = bisect_right(self.interchanges, index, key=lambda interchange: interchange.start)
        return self.interchanges[max(at - 1, 0)] if self.interchanges else None

    def lacking_guides(self) -> list[tuple[str, str]]:
        """The types and versions of the messages that could not be checked against a guide."""
        lacking = (m for m in self.messages if m.checked == "syntax" and m.type and m.version)
        return list(dict.fromkeys((message.type, message.version) for message in lacking))

    def lacking_documents(self) -> list[tuple[str, str]]:
        """The versions that lack a guide or an AHB. For the old built-in guides no AHB exists."""
        names = dict.fromkeys((m.type, m.version) for m in self.messages if m.checked == "mig")
        old = [name for name in names if (guide := built_in.guide(*name)) and guide.edition]
        wanted = (name for name in names if name not in old or self.library.editions(MIG, *name))
        return [*self.lacking_guides(), *wanted]

    def subject(self, index: int) -> Subject:
        if message := self.message_at(index):
            return message.named_subject(index - message.start)
        if index in self._subjects:
            return self._subjects[index]
        segment = self.source.segment(index)
        is_advice = segment.tag == "UNA"
        spec = service_segment("UNA") if is_advice else directory().segment(segment.tag)
        return Subject(spec, segment, Surroundings(self.source.notation(index), self.encoding))

    def entry(self, index: int) -> SegmentSpec | None:
        """The segment's row in its guide, if it has one."""
        message = self.message_at(index)
        return message.placement.entry(index - message.start)[0] if message else None

    # Findings

    def file_faults(self) -> list[Fault]:
        if not self.interchanges:
            return [] if self._is_garbled else [not_edifact.describe("".join(self.source.pieces))]
        return list(file_form.check(self.source, self.encoding, is_unicode=self._is_unicode))

    def located_between(self, start: int, stop: int) -> list[Located]:
        low, high = (bisect_left(self.located, i, key=lambda f: f.index) for i in (start, stop))
        return self.located[low:high]

    @property
    def total(self) -> Tally:
        outside = tally(chain(self.file_faults(), (located.fault for located in self.located)))
        return outside + sum(message.total for message in self.messages)

    def tally_at(self, index: int) -> Tally:
        found = tally(located.fault for located in self.located_between(index, index + 1))
        message = self.message_at(index)
        return found + (message.tally_at(index - message.start) if message else 0)

    def worst(self, start: int, stop: int, depth: int | None) -> int:
        """The rank of the worst finding in a range. See `Breaches.worst` for `depth`."""
        rank = worst(
            tally(
                located.fault
                for located in self.located_between(start, stop)
                if not located.missing or (depth is not None and depth <= 0)
            )
        )
        first = max(bisect_right(self.messages, start, key=lambda m: m.start) - 1, 0)
        for message in islice(self.messages, first, None):
            if message.start >= stop:
                break
            if start <= message.start and message.extent.stop <= stop and depth is not None:
                rank = max(rank, worst(message.total))
            elif message.extent.stop > start:
                offset = message.start
                rank = max(rank, message.worst(max(start - offset, 0), stop - offset, depth))
        return rank

    def faulty(self) -> Iterator[int]:
        """The pieces that have findings, in order. -1 stands before the first piece."""
        merged = heapq.merge(
            (located.index for located in self.located),
            (m.start + index for m in self.messages if m.total for index in m.faulty()),
            (m.start + breach.index for m in self.messages for breach in m.breaches.reported),
        )
        return (index for index, _same in groupby(merged))

    def findings_at(self, index: int) -> list[Finding]:
        source = self.source
        number = source.number(index)
        faults: list[Fault] = []
        missing = []
        if message := self.message_at(index):
            at = index - message.start
            for breach in message.breaches.between(at, at + 1):
                fault = message.breaches.fault(breach)
                if breach.is_borrowed:
                    fault = with_value_of(fault, breach.entry.first, message.segment(at))
                if breach.is_missing:
                    missing.append(
                        Finding(fault, index, number, breach.entry.first.tag, breach.entry)
                    )
                else:
                    faults.append(fault)
            hidden = [(fault.rule, fault.element) for fault in message.superseded.get(at, ())]
            faults += [f for f in message.value_faults(at) if (f.rule, f.element) not in hidden]
        for located in self.located_between(index, index + 1):
            if spec := located.missing:
                missing.append(Finding(located.fault, index, number, spec.tag, spec))
            else:
                faults.append(located.fault)
        if not faults:
            return missing
        segment = number if source.is_segment(index) else None
        tag = source.tag(index)[:20] or None
        return [Finding(fault, index, segment, tag) for fault in faults] + missing

    def all_findings(self) -> Iterator[Finding]:
        """In file order."""
        yield from map(Finding, self.file_faults())
        for index in self.faulty():
            yield from self.findings_at(index)

    def findings(self) -> list[Finding]:
        """Those past the limit are left out, and counted in `total`."""
        return list(islice(self.all_findings(), limits.FINDINGS))


def _party(header: Segment, element: int, surroundings: Surroundings) -> str:
    """The MP-ID in UNB that NAD is compared with. Empty if it has an error itself."""
    value = header.value(element)
    if MP_ID.fullmatch(value):
        return value
    fault = field_fault(Subject(service_segment("UNB"), header, surroundings), element, 1)
    return "" if fault and fault.severity == ERROR else value


def _reused(
    old: dict[int, Message], change: Change, extent: Extent, surroundings: Surroundings
) -> Message | None:
    """The message that has become this extent, brought up to date, if there is one."""
    start, removed, added = change.start, len(change.old), len(change.new)
    is_after = extent.start >= start + added
    was = extent.start - (added - removed) if is_after else extent.start
    message = old.get(was)
    if message is None or message.surroundings.notation is not surroundings.notation:
        return None
    before = message.extent
    if (before.has_header, before.has_trailer) != (extent.has_header, extent.has_trailer):
        return None
    length = extent.stop - extent.start
    if is_after or extent.stop <= start or not (removed or added):
        return old.pop(was) if len(message) == length else None
    at = start - extent.start
    is_within = at >= 0 and start + removed <= before.stop and start + added <= extent.stop
    if is_within and len(message) + added - removed == length and (at or removed == added == 1):
        message.edited(extent, at, removed, added)
        return old.pop(was)
    return None
