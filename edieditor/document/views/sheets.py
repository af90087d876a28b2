"""Which tables a file has."""

from edieditor.document.checking import meter_values
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.meter_values import Series
from edieditor.document.views.group_sheet import GroupSheet
from edieditor.document.views.meter_sheet import MeterSheet, SumSheet
from edieditor.guides.model import GroupSpec
from edieditor.guides.transitions import mark_of

Sheet = MeterSheet | GroupSheet | SumSheet
"""Valid until segments come or go. Its rows are read from the present text."""


def sheets(analysis: Analysis) -> list[Sheet]:
    """Meter values, or else the groups that can repeat: positions and transactions first."""
    by_key: dict[tuple[str, str], list[Series]] = {}
    groups: dict[GroupSpec, None] = {}
    for message in analysis.messages:
        if not (message.guide and message.is_placed):
            continue
        for series in meter_values.series(message):
            by_key.setdefault((series.location, series.product), []).append(series)
        for group in message.guide.root.children:
            is_there = group.max > 1 and mark_of(group.first) in message.placement.entry_marks
            if is_there and isinstance(group, GroupSpec):
                groups[group] = None
    if by_key:
        return [MeterSheet(analysis, series) for series in by_key.values()]
    return [GroupSheet(analysis, group) for group in sorted(groups, key=lambda group: -group.max)]
