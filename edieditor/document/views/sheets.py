"""Which tables a file has, and their export."""

from collections.abc import Iterator, Sequence

from edieditor.document.checking import meter_values
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.meter_values import Series
from edieditor.document.document import Document
from edieditor.document.views.group_sheet import GroupSheet
from edieditor.document.views.meter_sheet import MeterSheet, SumSheet
from edieditor.guides.model import GroupSpec
from edieditor.guides.transitions import mark_of
from edieditor.i18n import _
from edieditor.tables import writing
from edieditor.tables.writing import Cell

Sheet = MeterSheet | GroupSheet | SumSheet
"""Valid until segments come or go. Its rows are read from the present text."""


def sheets(analysis: Analysis) -> list[Sheet]:
    """Meter values, or else the groups that can repeat: positions and transactions first."""
    by_key: dict[tuple[str, str], list[Series]] = {}
    groups: dict[GroupSpec, None] = {}
    for message in (
        message for message in analysis.messages if message.guide and message.is_placed
    ):
        assert message.guide is not None
        for series in meter_values.series(message):
            by_key.setdefault((series.location, series.product), []).append(series)
        for group in message.guide.root.children:
            if (
                isinstance(group, GroupSpec)
                and group.max > 1
                and mark_of(group.first) in message.placement.entry_marks
            ):
                groups[group] = None
    if by_key:
        return [MeterSheet(analysis, series) for series in by_key.values()]
    return [GroupSheet(analysis, group) for group in sorted(groups, key=lambda group: -group.max)]


def _joined(found: Sequence[Sheet], form: str) -> Iterator[list[Cell]]:
    """As one table: all meter values, or else the first group."""
    for at, sheet in enumerate(found):
        if at == 0 or not isinstance(sheet, GroupSheet):
            rows = sheet.exported(form)
            head = next(rows)
            if at == 0:
                yield head
            yield from rows


def exported(found: Sequence[Sheet], form: str) -> bytes:
    if form == "csv":
        return writing.as_csv(_joined(found, form))
    if not isinstance(found[0], GroupSheet):
        return writing.as_xlsx([(_("Meter values"), _joined(found, form))])
    return writing.as_xlsx((sheet.title, sheet.exported(form)) for sheet in found)


def exported_from(chosen: int, is_monthly: bool | None, form: str, document: Document) -> bytes:
    """All meter values, their sums unless `is_monthly` is None, or the chosen one of `sheets`."""
    found = sheets(document.analysis)
    series = [sheet for sheet in found if isinstance(sheet, MeterSheet)]
    if series and is_monthly is not None:
        return exported([SumSheet(sheet, is_monthly=is_monthly) for sheet in series], form)
    return exported(series or [found[chosen]], form)
