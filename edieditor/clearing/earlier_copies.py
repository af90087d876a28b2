"""Finds a corrected copy that was saved before, so that it is not sent twice."""

import heapq
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

from edieditor.clearing import resending
from edieditor.clearing.original import names_of
from edieditor.containers import opening
from edieditor.document.checking.analysis import Analysis
from edieditor.document.editing.renewing import mark_of
from edieditor.i18n import _, printable
from edieditor.meaning.transactions import Transaction, transactions_in
from edieditor.storage import reachable

_NEWEST_FILES, _FIRST_TRANSACTIONS = 300, 20


def note(sent: Analysis, dropped: Sequence[range], folders: Iterable[Path]) -> str:
    """Empty if the newest files of these folders have no copy of what is to be sent again."""
    is_dropped = resending.dropping(dropped)
    kept = (found for found in transactions_in(sent) if not is_dropped(found.pieces.start))
    transactions = list(islice(kept, _FIRST_TRANSACTIONS))
    traces = [trace for transaction in transactions for trace in _traces(transaction)]
    if not traces:
        return ""
    pattern, first = re.compile("|".join(traces)), transactions[0]
    envelope = first.message.envelope
    reference = f"+{envelope.value(5)}" if envelope else "\0"
    for path in (path for folder in dict.fromkeys(folders) for path in _newest(folder)):
        with suppress(OSError), reachable(path).open("rb") as file:
            text = opening.head_text(file.read(opening.HEAD_BYTES))
            has_parties = first.party("MS") in text and first.party("MR") in text
            is_original = re.search(f"UNB[^']*{re.escape(reference)}[+']", text)
            if has_parties and not is_original and pattern.search(text):
                said = _("A corrected copy was saved before, as {name}.")
                return said.format(name=printable(path.name, 200))
    return ""


def _traces(transaction: Transaction) -> Iterable[str]:
    """A copy has our mark in its number. That of an invoice may keep the number, or cancel it."""
    for name in names_of(transaction)[:1]:
        yield rf"\+{mark_of(name.reference)}"
        if transaction.family.is_invoice:
            number = re.escape(name.reference)
            yield rf"BGM\+\w+\+{number}[+']"
            for link in transaction.family.cancels:
                yield rf"Z13:(?:{'|'.join(link.only_in)})'\s*RFF\+\w+:{number}'"


def _newest(folder: Path) -> list[Path]:
    try:
        with os.scandir(reachable(folder)) as entries:
            files = ((entry.stat().st_mtime, entry.name) for entry in entries if entry.is_file())
            return [folder / name for _time, name in heapq.nlargest(_NEWEST_FILES, files)]
    except OSError:
        return []
