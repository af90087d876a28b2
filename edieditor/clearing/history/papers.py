"""Gathers the transactions about a location and those that belong to it, with their answers."""

from collections.abc import Generator, Iterable
from typing import NamedTuple

from edieditor.clearing.archive.fate import Fate, Fates
from edieditor.clearing.archive.lookup import Archive, Filed
from edieditor.clearing.cases.records import Record
from edieditor.errors import EdiEditorError
from edieditor.guides import families
from edieditor.i18n import _, counted, printable
from edieditor.meaning.transactions import Transaction
from edieditor.values import identifiers

MOST_TRANSACTIONS = 20_000
MOST_RELATED = 50

_TRANCHE = "Z21"


class Paper(NamedTuple):
    """A transaction, and what has become of it."""

    filed: Filed
    fate: Fate
    about: Filed | None
    """What it answers or cancels."""

    @property
    def record(self) -> Record:
        return self.filed.record

    @property
    def has_master_data(self) -> bool:
        return families.of(self.record.type).has_master_data


class NamedLocations(NamedTuple):
    """Those in the LOC of a transaction."""

    market: list[str]
    tranches: list[str]
    metering: list[str]
    others: list[str]

    @classmethod
    def of(cls, transaction: Transaction) -> "NamedLocations":
        found = cls([], [], [], [])
        for _index, segment in transaction.body.tagged("LOC"):
            name = segment.value(2).strip().upper()
            if segment.value(1) == _TRANCHE:
                found.tranches.append(name)
            elif identifiers.MARKET_LOCATION.shape.fullmatch(name):
                found.market.append(name)
            elif identifiers.METERING_POINT.shape.fullmatch(name):
                found.metering.append(name)
            elif name:
                found.others.append(name)
        return cls(*(list(dict.fromkeys(names)) for names in found))

    def belonging_to(self, location: str) -> list[str]:
        """Several Marktlokationen make a bundle, whose LOC do not say what belongs to which."""
        if len(self.market) != 1:
            return []
        is_market = location in self.market
        return [*self.tranches, *self.metering, *self.others] if is_market else self.market


class Papers:
    def __init__(self, archive: Archive, location: str) -> None:
        self.location, self.archive, self._fates = location, archive, Fates(archive)
        self.related: list[str] = []
        """The Messlokationen, Tranchen and resources of a Marktlokation, or the other way round."""
        self.by_record: dict[Record, Paper] = {}
        """Two copies of a file have equal records, and count once."""

    @property
    def in_order(self) -> list[Paper]:
        return sorted(self.by_record.values(), key=lambda paper: paper.filed.sent)

    def gather(self) -> Generator[object, None, None]:
        yield from self._follow((yield from self.archive.finding_at(self.location)))
        related: dict[str, None] = {}
        for paper in self.in_order:
            is_in_force = paper.has_master_data and self.counts(paper)
            if is_in_force and (transaction := (yield from self.archive.opening(paper.filed))):
                named = NamedLocations.of(transaction).belonging_to(self.location)
                related.update(dict.fromkeys(named))
            yield None
        self.related = [name for name in related if name != self.location][:MOST_RELATED]
        for name in self.related:
            yield from self._follow((yield from self.archive.finding_at(name)))

    def counts(self, paper: Paper) -> bool:
        """An answer does not count if its request was cancelled, or rejected by another answer."""
        request = self.by_record.get(paper.about.record) if paper.about else None
        if request is None:
            return paper.fate.counts
        rejection = None if request.fate.was_not_processed else request.fate.rejection
        is_overruled = rejection is not None and rejection.record != paper.record
        return paper.fate.counts and not request.fate.cancellation and not is_overruled

    def _follow(self, found: Iterable[Filed]) -> Generator[None, None, None]:
        """An answer often names no location, and the request for a new one cannot."""
        waiting = list(found)[::-1]
        while waiting:
            filed = waiting.pop()
            if filed.record in self.by_record:
                continue
            if len(self.by_record) == MOST_TRANSACTIONS:
                text = _("{location} is in more than {count} transactions. Choose fewer files.")
                count = counted(MOST_TRANSACTIONS)
                raise EdiEditorError(text.format(location=printable(self.location), count=count))
            meant = self._fates.meant_by(filed)
            # A reference to a whole document also means the transactions of other locations.
            about = meant[0] if len({other.record for other in meant}) == 1 else None
            self.by_record[filed.record] = Paper(filed, self._fates.of(filed), about)
            waiting += self._fates.receipts_for(filed)
            waiting += filter(_may_concern, self._fates.reactions_to(filed))
            if about and _may_concern(about):
                waiting.append(about)
            yield None


def _may_concern(filed: Filed) -> bool:
    """The many deliveries that follow one order may each be for another location.

    Those for this location are found by its ID.
    """
    return not filed.record.locations or families.of(filed.record.type).has_master_data
