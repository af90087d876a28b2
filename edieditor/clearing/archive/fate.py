"""Whether a transaction was accepted, rejected or cancelled, told from the files that name it.

It follows `cases.joining` in what an answer means, but looks only at one transaction's answers.
"""

from collections import defaultdict
from typing import NamedTuple

from edieditor.clearing.archive import keys
from edieditor.clearing.archive.lookup import Archive, Filed
from edieditor.clearing.archive.recent import Recent
from edieditor.clearing.cases.joining import is_objection, may_react_to, names_given, references_of
from edieditor.clearing.cases.records import RECEIPT
from edieditor.clearing.folder_files import FolderFile
from edieditor.i18n import _, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.processes.description import ANSWER, CANCELLATION

CANCELLED = "cancelled"

_LONGEST_CHAIN = 4
"""A cancellation may have an answer, and that a CONTRL. Files may also form a circle."""
_KEPT_RECEIPTS = 50_000

_ByPiece = dict[int, list[Filed]]


class Fate(NamedTuple):
    """What has become of a transaction. Reactions that were undone themselves are left out."""

    rejection: Filed | None = None
    """A CONTRL or an APERAK that rejects it, or else the latest business answer if that does."""
    acceptance: Filed | None = None
    """The latest business answer, if that accepts it. For an invoice, this is its payment."""
    cancellation: Filed | None = None
    answers: tuple[Filed, ...] = ()
    """All business answers, the earliest first."""

    @property
    def counts(self) -> bool:
        return self.rejection is None and self.cancellation is None

    @property
    def left_out(self) -> str:
        """Why it does not count."""
        return CANCELLED if self.cancellation else REJECTED if self.rejection else ""

    @property
    def was_not_processed(self) -> bool:
        """What a CONTRL or an APERAK rejects counts as never received (APERAK AHB 1.1, 1.2)."""
        return self.rejection is not None and self.rejection.record.role == RECEIPT


def fate_in_words(fate: Fate) -> str:
    """Empty for what counts."""
    if fate.cancellation:
        return _("cancelled by {number}").format(number=printable(fate.cancellation.record.id))
    if fate.rejection:
        record = fate.rejection.record
        text = _("rejected by {type}").format(type=record.type)
        return ": ".join(filter(None, (text, record.reason)))
    return ""


class Fates:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._receipts = Recent[FolderFile, _ByPiece](_KEPT_RECEIPTS)

    def of(self, filed: Filed, depth: int = _LONGEST_CHAIN) -> Fate:
        """`depth` says how far reactions to reactions are followed."""
        if depth == 0:
            return Fate()
        answers, cancellation = [], None
        for reaction in self.reactions_to(filed, ANSWER, CANCELLATION):
            # An objection whose rejection is not at hand names the request, but does not answer it.
            if is_objection(reaction.record) and filed.record.role != ANSWER:
                continue
            its_fate = self.of(reaction, depth - 1)
            if reaction.record.role == CANCELLATION:
                if its_fate.counts:
                    cancellation = cancellation or reaction
            # An objection to an answer (COMDIS) does not undo it. Only a new answer does.
            elif not its_fate.was_not_processed and not its_fate.cancellation:
                answers.append(reaction)
        decided = [answer for answer in answers if answer.record.outcome]
        # Of two answers in one minute the order is not known, and the rejection is taken.
        last = max(decided, key=lambda a: (a.sent, a.record.outcome == REJECTED), default=None)
        outcome = last and last.record.outcome
        rejection = self._rejecting_receipt(filed, depth) or (last if outcome == REJECTED else None)
        acceptance = last if outcome == ACCEPTED and not rejection else None
        return Fate(rejection, acceptance, cancellation, tuple(answers))

    def _rejecting_receipt(self, filed: Filed, depth: int) -> Filed | None:
        for receipt in self.receipts_for(filed):
            if receipt.record.outcome == REJECTED and self.of(receipt, depth - 1).counts:
                return receipt
        return None

    def reactions_to(self, filed: Filed, *roles: str) -> list[Filed]:
        """What answers, cancels or follows it, in these roles or any. No CONTRL or APERAK."""
        names = set(filed.record.names.splitlines())
        found: dict[Filed, None] = {}
        for number in dict.fromkeys(keys.numbers(filed.record.names)):
            for other in self._archive.referring_to(number):
                is_named = not names.isdisjoint(references_of(other.record))
                is_wanted = not roles or other.record.role in roles
                if is_named and is_wanted and other not in found and self._is_meant(filed, other):
                    found[other] = None
        return sorted(found, key=lambda other: other.sent)

    def _is_meant(self, filed: Filed, reaction: Filed) -> bool:
        return any(meant.record == filed.record for meant in self.meant_by(reaction))

    def meant_by(self, reaction: Filed) -> list[Filed]:
        """What it answers, cancels or follows. Several, if it names a whole document."""
        for name in reaction.record.targets.splitlines():
            named = [
                other
                for other in self._archive.numbered(keys.numbers(name)[0])
                if name in other.record.names.splitlines() and other != reaction
                if may_react_to(reaction.record, other.record)
            ]
            # A transaction's own number has precedence over that of its document.
            itself = [other for other in named if other.record.names.partition("\n")[0] == name]
            if named:
                return _latest_before(reaction, itself or named)
        return []

    def receipts_for(self, filed: Filed) -> list[Filed]:
        """The CONTRL and APERAK about it, its message or its file."""
        return self._receipts.get(filed.file, self._receipts_in).get(filed.record.piece, [])

    def _receipts_in(self, file: FolderFile) -> tuple[_ByPiece, int]:
        by_piece: _ByPiece = defaultdict(list)
        by_interchange = defaultdict(list)
        for filed in self._archive.records_in(file):
            by_interchange[filed.record.interchange].append(filed)
        for interchange, members in by_interchange.items():
            if receipts := self._archive.with_key(keys.of_receipt_for(interchange)):
                self._share_out(receipts, members, by_piece)
        return by_piece, 1 + sum(map(len, by_piece.values()))

    def _share_out(self, receipts: list[Filed], members: list[Filed], by_piece: _ByPiece) -> None:
        """Gives each receipt to the narrowest part of the interchange that it names."""
        first = members[0]
        namesakes = self._archive.with_key(keys.of_interchange(first.record.interchange))
        pieces_by_name = defaultdict(set)
        for member in members:
            for name in names_given(member.record):
                pieces_by_name[name].add(member.record.piece)
        for receipt in receipts:
            if any(other.sent == first.sent for other in _latest_before(receipt, namesakes)):
                named = (pieces_by_name.get(name) for name in references_of(receipt.record))
                for piece in next(filter(None, named), ()):
                    by_piece[piece].append(receipt)


def _latest_before(reaction: Filed, named: list[Filed]) -> list[Filed]:
    """A number may have been used twice. `named` are in the order in which they were sent."""
    earlier = [other for other in named if other.sent <= reaction.sent]
    meant = earlier[-1:] or named[:1]
    return [other for other in named if other.sent == meant[0].sent]
