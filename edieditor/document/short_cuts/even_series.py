"""Skips the checks of a time series whose values follow each other in even steps."""

from collections.abc import Generator

from edieditor.document.checking.meter_values import END, START, qualified_time
from edieditor.document.checking.plain_way import CheckableSeries
from edieditor.guides.transitions import mark_of

_PAUSE_EVERY = 500


def fills_period_evenly(series: CheckableSeries) -> Generator[None, None, bool]:
    """Compares the texts of the times, and reads each time only once."""
    message, mark = series.message, mark_of(series.spec)
    marks, notation = message.placement.entry_marks, message.surroundings.notation
    first = marks.find(mark, series.start, series.stop)
    pieces = message.pieces(first, series.stop)
    heads = [f"DTM{notation.element}{qualifier}{notation.component}" for qualifier in (START, END)]
    starts, ends = ([piece for piece in pieces if piece.startswith(head)] for head in heads)
    if not len(starts) == len(ends) == marks.count(mark, first, series.stop):
        return False
    if "".join(starts[1:]).replace(heads[0], heads[1]) != "".join(ends[:-1]):
        return False
    edges, times = [], [*starts, ends[-1]]
    for at in range(0, len(times), _PAUSE_EVERY):
        edges += [qualified_time(piece, notation)[1] for piece in times[at : at + _PAUSE_EVERY]]
        yield None
    begin, second, end = edges[0], edges[1], edges[-1]
    if not (begin and second and end) or second <= begin:
        return False
    step, (due_begin, due_end) = second - begin, series.period
    is_even = edges == list(range(begin, begin + step * len(edges), step))
    return is_even and due_begin in (None, begin) and due_end in (None, end)
