"""The keys under which the index lists a transaction."""

from collections.abc import Iterator, Mapping, Sequence

from edieditor.clearing.cases.records import RECEIPT, Record

FORMAT = 2
"""Raise it when a record gets other keys."""

SENDER = "S"


def of_location(location: str) -> str:
    return f"L{location.strip().upper()}"


def of_sender(sender: str, message_type: str) -> str:
    return f"{SENDER}{sender}\t{message_type}"


def of_number(number: str) -> str:
    """A transaction's own number, or that of its document."""
    return f"N{number.strip()}"


def of_reference(number: str) -> str:
    """The number of what a transaction answers, cancels or follows."""
    return f"R{number.strip()}"


def of_interchange(interchange: str) -> str:
    """Only the first transaction of an interchange has it."""
    return f"I{interchange}"


def of_receipt_for(interchange: str) -> str:
    return f"C{interchange}"


def of_records(
    records: Sequence[Record], locations: Mapping[int, Sequence[str]]
) -> Iterator[tuple[str, int]]:
    """Each key with the place of its record in the list.

    `locations` are by a transaction's first piece. A record itself has only its first few.
    """
    interchanges = {""}
    for place, record in enumerate(records):
        keys = {*_of_record(record), *map(of_location, locations.get(record.piece, ()))}
        if record.interchange not in interchanges:
            interchanges.add(record.interchange)
            keys.add(of_interchange(record.interchange))
        yield from ((key, place) for key in keys)


def _of_record(record: Record) -> Iterator[str]:
    if record.role == RECEIPT:
        yield from map(of_receipt_for, record.targets.splitlines())
        return
    yield of_sender(record.sender, record.type)
    yield from map(of_location, record.locations.splitlines())
    yield from map(of_number, filter(None, (record.id, record.document, *numbers(record.names))))
    yield from map(of_reference, filter(None, (record.reference, *numbers(record.targets))))


def numbers(names: str) -> list[str]:
    """Of a record's `names` or `targets`, where the partners and the type follow each."""
    return [name.partition("\t")[0] for name in names.splitlines()]
