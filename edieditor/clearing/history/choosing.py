"""Which location is meant at a place in a file."""

from edieditor.clearing.history.papers import NamedLocations
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.meter_values import location_id
from edieditor.meaning.transactions import transactions_in
from edieditor.values import identifiers

_VALUE_OF_REFERENCE = (1, 2)


def location_at(analysis: Analysis, piece: int, place: tuple[int, int] | None) -> str:
    """That of the segment itself, or else of its transaction. Empty if there is none."""
    source = analysis.source
    if piece < len(source) and source.is_segment(piece):
        segment = source.segment(piece)
        if segment.tag == "LOC":
            return location_id(segment)
        value = segment.value(*(place or _VALUE_OF_REFERENCE))
        if segment.tag == "RFF" and identifiers.is_location(value):
            return value
    transaction = next(transactions_in(analysis, range(piece, len(source))), None)
    if transaction is None:
        return ""
    if transaction.is_whole_message:
        # In a list of meter values, the location stands before its positions.
        message = transaction.message
        if before := list(message.indices_of("LOC", stop=max(piece - message.start, 0))):
            return location_id(message.segment(before[-1]))
    return next((name for names in NamedLocations.of(transaction) for name in names), "")
