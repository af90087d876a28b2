"""When an answer is due, by BDEW's working days and German time.

Each counts from the file's own time, since the time of receipt is not in it.
"""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any, NamedTuple

from edieditor.guides import families
from edieditor.i18n import _
from edieditor.meaning import processes
from edieditor.partners import ELECTRICITY, GAS
from edieditor.values import makotest_api

_RULES_BEGIN = datetime(2025, 6, 5, 22, tzinfo=UTC).timestamp()
"""Before 6 June 2025 other deadlines held, which we do not know."""


class Deadline(NamedTuple):
    due: int | None = None
    """In seconds. None if it is not known."""
    source: str = ""


def _by_calendar(sent: int | None, source: str, compute: Callable[[Any, str], str]) -> Deadline:
    if sent is None or sent < _RULES_BEGIN or not (api := makotest_api.functions()):
        return Deadline()
    try:
        due = compute(api, datetime.fromtimestamp(sent, UTC).isoformat())
        return Deadline(int(datetime.fromisoformat(due).timestamp()), source)
    except (ValueError, OverflowError):
        return Deadline()


@lru_cache(maxsize=4096)
def of_business_answer(use_case: str, sent: int | None) -> Deadline:
    owed = processes.obligation(use_case)
    return _by_calendar(sent, owed.source, lambda _api, at: owed.due_at(at)) if owed else Deadline()


def of_contrl(message_type: str, sector: str, sent: int | None) -> Deadline:
    urgent = families.of(message_type).urgent
    if urgent and not sector:
        return Deadline()
    case = urgent.get(sector, "regelfall")
    source = "CONTRL AHB 1.0, 2.3.1, 2.4.1"
    return _by_calendar(sent, source, lambda api, at: api.contrl_due_at(at, case))


def of_aperak(message_type: str, sector: str, sent: int | None, *, is_answer: bool) -> Deadline:
    source = "APERAK AHB 1.1"
    if sector == GAS and not is_answer:
        note = _("for an initial process; a follow-up has until noon of the next working day")
        return _by_calendar(
            sent, f"{source}, {note}", lambda api, at: api.aperak_gas_initialprozess_due_at(at)
        )
    if sector == ELECTRICITY and sector in families.of(message_type).urgent:
        return _by_calendar(sent, source, lambda api, at: api.aperak_strom_due_at(at))
    if not sector:
        return Deadline()
    # Noon of the next working day, which makotest knows by its use in gas.
    return _by_calendar(sent, source, lambda api, at: api.aperak_gas_folgeprozess_due_at(at))
