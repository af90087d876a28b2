"""Gives the series of a new message a value for each quarter hour, or hour, of its period."""

from decimal import Decimal

from edieditor.crafting.world.situation import Situation
from edieditor.document.checking import meter_values
from edieditor.document.checking.meter_values import Series
from edieditor.document.document import Document
from edieditor.document.editing import load_curve, load_profile
from edieditor.errors import EdiEditorError
from edieditor.guides import families
from edieditor.i18n import _
from edieditor.tables.value_column import ValueColumn

_NO_ENERGY = ("13007", "13021")
"""A calorific value and the weather are the same in each step, and do not add up."""


def spread(document: Document, situation: Situation, column: ValueColumn | None) -> None:
    """The message was grown with one value for the whole period."""
    series = _profile_in(document, situation.use_case)
    if series is None:
        if column:
            raise EdiEditorError(_("This message has no load profile to put the values into."))
        return
    times = load_profile.edges(series, situation.values["start"], situation.values["end"])
    if situation.use_case in _NO_ENERGY:
        pieces, _start, _end = next(iter(series.values()))
        values = [Decimal(series.message.segment(pieces.start).value(1, 2))] * (len(times) - 1)
    else:
        total, seed = situation.values["quantity"], situation.household.location
        values = load_curve.plausible(times, total, seed)
    load_profile.put(document, series, times, values)
    if column:
        _put_column(document, situation, column, times)


def _put_column(
    document: Document, situation: Situation, column: ValueColumn, usual: list[int]
) -> None:
    """It may bring its own period, unless that contradicts the one that was given."""
    series, given = _profile_in(document, situation.use_case), situation.given
    assert series is not None
    times = load_profile.edges_for(series, column, given.get("month"))
    if ("start" in given and times[0] != usual[0]) or ("end" in given and times[-1] != usual[-1]):
        raise EdiEditorError(_("The column covers another period than the one that was given."))
    load_profile.put(document, series, times, column.values)
    situation.used -= {"quantity", "consumption"}


def _profile_in(document: Document, use_case: str) -> Series | None:
    message = document.analysis.messages[0]
    if use_case not in families.of(message.type).complete_series:
        return None
    return next((s for s in meter_values.series(message) if load_profile.present_edges(s)), None)
