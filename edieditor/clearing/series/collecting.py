"""Collects the series of some locations, or of all, from an archive."""

from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence

from edieditor.clearing.archive.fate import Fates
from edieditor.clearing.archive.lookup import Archive, Filed, file_by_file
from edieditor.clearing.series import billed, deliveries
from edieditor.clearing.series.billed import BilledPeriod, StatedQuantity
from edieditor.clearing.series.deliveries import DELIVERY_NOTE, Delivery, SeriesKey
from edieditor.clearing.series.merging import MergedSeries
from edieditor.guides import families


class SeriesCollection:
    """It keeps the values packed. Only a series that is asked for is merged."""

    def __init__(self) -> None:
        self.keys: list[SeriesKey] = []
        self._deliveries: dict[SeriesKey, list[Delivery]] = defaultdict(list)
        self._delivery_notes: dict[str, list[Delivery]] = defaultdict(list)
        self._invoices: dict[str, list[StatedQuantity]] = defaultdict(list)

    def read(
        self, archive: Archive, locations: Sequence[str] | None
    ) -> Generator[object, None, None]:
        fates = Fates(archive)
        types = [name for name, family in families.known().items() if family.has_meter_values]
        wanted = None if locations is None else {name.strip().upper() for name in locations}
        found: list[Filed] = []
        if wanted is None:
            found = [filed for name in types for filed in archive.of_type(name)]
        for location in wanted or ():
            found += yield from archive.finding_at(location, *types)
        for delivery in (yield from deliveries.read(archive, fates, set(found), wanted)):
            if len(delivery):
                self._deliveries[delivery.key].append(delivery)
                if delivery.key.kind == DELIVERY_NOTE and delivery.fate.counts:
                    self._delivery_notes[delivery.key.location].append(delivery)
        self._choose_keys()
        yield from self._read_invoices(archive, fates)

    def _choose_keys(self) -> None:
        """A Lieferschein is a series of its own only where no meter values stand beside it."""
        by_location = defaultdict(list)
        for key, given in sorted(self._deliveries.items()):
            if any(delivery.fate.counts for delivery in given):
                by_location[key.location].append(key)
        self.keys = [
            key
            for keys in by_location.values()
            for key in keys
            if key.kind != DELIVERY_NOTE or not any(billed.is_about(key, other) for other in keys)
        ]

    def _read_invoices(self, archive: Archive, fates: Fates) -> Iterator[object]:
        gas = {key.location for key in self.keys if key.is_gas}
        invoice_type, location_of = families.type_of_use_case(billed.GRID_INVOICE), {}
        for location in {key.location for key in self.keys}:
            found = yield from archive.finding_at(location, invoice_type)
            # Two copies of a file have equal records.
            for filed in {filed.record: filed for filed in found}.values():
                if filed.record.use_case == billed.GRID_INVOICE and fates.of(filed).counts:
                    location_of[filed] = location
                yield None
        for filed in file_by_file(location_of):
            location = location_of[filed]
            if invoice := (yield from archive.opening(filed)):
                self._invoices[location] += billed.invoiced(filed, invoice, is_gas=location in gas)

    def merging(self, key: SeriesKey) -> Generator[None, None, MergedSeries]:
        series = MergedSeries(key, self._deliveries[key])
        yield from series.merge()
        return series

    def billed_periods(self, series: MergedSeries) -> list[BilledPeriod]:
        location = series.key.location
        return billed.beside(series, self._delivery_notes[location], self._invoices[location])
