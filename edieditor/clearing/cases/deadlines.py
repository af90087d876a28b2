"""When an answer is due, by BDEW's working days and German time.

Each counts from the file's own time, since the time of receipt is not in it.
"""

from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

from edieditor.clearing.cases.records import PAYMENT_DAY, Record
from edieditor.document.checking.meter_values import local
from edieditor.guides import families
from edieditor.i18n import _
from edieditor.meaning.processes import timing
from edieditor.meaning.processes.description import REQUEST, Process, Step
from edieditor.meaning.processes.timing import TimeLimit
from edieditor.partners import ELECTRICITY, GAS
from edieditor.values import makotest_api

_RULES_BEGIN = datetime.fromisoformat("2025-06-06T00:00+02:00").timestamp()
"""Before that day other deadlines held, which we do not know."""


class Deadline(NamedTuple):
    due: int | None = None
    """In seconds. None if it is not known."""
    source: str = ""
    """Only of a CONTRL or an APERAK. That of a step is in the description."""
    earliest: int | None = None
    """An earlier one that may hold instead, where the files do not tell which does."""
    is_payment_day: bool = False
    """No ruling is at hand, so the due date of the invoice stands in."""


class Calendar:
    """The days from which the deadlines of one case count."""

    def __init__(self) -> None:
        self._sent: dict[tuple[Process, str], date] = {}
        self._dates: dict[str, date] = {}
        self._first_day: date | None = None
        self._has_known_rules = False

    def learn(self, record: Record, steps: Sequence[Step]) -> None:
        """A later message's date replaces an earlier one's, as the confirmed one does the wish."""
        for entry in record.dates.split():
            name, _equals, day = entry.partition("=")
            self._dates[name] = date.fromisoformat(day)
        if record.sent is None:
            return
        sent = local(record.sent).date()
        self._first_day = self._first_day or sent
        self._has_known_rules = record.sent >= _RULES_BEGIN
        for step in steps:
            self._sent[step.process, step.number] = sent

    def rules_of(self, step: Step) -> list[TimeLimit]:
        """Those that may hold in this case."""
        return [rule for rule in step.due if self._holds(rule)] if self._has_known_rules else []

    def _holds(self, rule: TimeLimit) -> bool:
        day = self._dates.get(rule.deciding_date)
        if day is None or self._first_day is None:
            return True
        return (day > self._first_day) == rule.must_be_ahead

    def moments(self, step: Step) -> list[int]:
        """One for each of its rules that can be counted."""
        found: list[int] = []
        for rule in self.rules_of(step):
            base = self._sent.get((step.process, rule.step_number)) or self._dates.get(rule.base)
            is_needed = not rule.is_fallback or not found
            if base and is_needed and (moment := timing.last_moment(rule, base)):
                found.append(moment)
        return found

    def deadline(self, steps: Sequence[Step], record: Record | None = None) -> Deadline:
        """Of whichever of the steps is due last. `record` is the message that they react to."""
        each = [self.moments(step) for step in steps]
        known = [moment for moments in each for moment in moments]
        due = max(known) if known and all(each) else None
        is_payment_day = False
        if due is None and record and record.role == REQUEST and PAYMENT_DAY in self._dates:
            due = timing.last_moment(TimeLimit(PAYMENT_DAY), self._dates[PAYMENT_DAY])
            is_payment_day = True
        first = min(known, default=None)
        earliest = None if first == due else first
        return Deadline(due, earliest=earliest, is_payment_day=is_payment_day)


def _by_calendar(sent: int | None, source: str, compute: Callable[[Any, str], str]) -> Deadline:
    if sent is None or sent < _RULES_BEGIN or not (api := makotest_api.functions()):
        return Deadline()
    try:
        due = compute(api, datetime.fromtimestamp(sent, UTC).isoformat())
        return Deadline(int(datetime.fromisoformat(due).timestamp()), source)
    except (ValueError, OverflowError):
        return Deadline()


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
