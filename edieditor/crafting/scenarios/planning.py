"""Checks what the user asks for, and makes a task of it for each location."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from edieditor import limits, partners
from edieditor.crafting.batches import require_usable_rows
from edieditor.crafting.scenarios import catalogue, faults, rows
from edieditor.crafting.scenarios.catalogue import PERIOD, Scenario
from edieditor.crafting.scenarios.rows import FAULT, REJECT
from edieditor.crafting.world import companies, days, names
from edieditor.crafting.world.model import Household, World
from edieditor.crafting.world.names import UnfitBusinessValue
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, quoted
from edieditor.meaning.processes import timing
from edieditor.values import dates

_ARTICLE_IDS_BEGIN = date(2023, 1, 1)
"""E_0406, step 115."""
_BETWEEN_STEPS = timedelta(minutes=10)
_WHEN_THE_WORK_IS_DONE = timedelta(hours=6)


@dataclass(frozen=True)
class Order:
    """What the user asks for."""

    scenario: str
    table: Path | None = None
    count: int = 1
    """Of made-up locations, if there is no table."""
    values: Mapping[str, object] = field(default_factory=dict)
    """By the name of a column, for each location that has none of its own."""
    affected: int | None = None
    """How many locations get the fault or the rejection among `values`. All, if it is None."""
    only: str = ""
    """The role whose messages are kept."""
    seed: int | None = None
    now: datetime | None = None
    """The time of the first message."""
    is_test: bool = False


class Task(NamedTuple):
    """The messages of one location, or those that two partners send for all of theirs."""

    order: Order
    """Its time is set, and its scenario and role are given by their keys."""
    number: int
    label: str
    """How its files' names begin."""
    parties: Mapping[str, str]
    """MP-IDs by role."""
    values: Mapping[str, Any]
    fault: str = ""
    rejection: str = ""
    is_shared: bool = False


class ScenarioPlan(NamedTuple):
    tasks: list[Task]
    notes: list[str]


def plan(order: Order) -> ScenarioPlan:
    """All rows are checked. One refusal stops them all."""
    try:
        return _plan(order)
    except UnfitBusinessValue as error:
        raise EdiEditorError(f"{rows.title_of(error.name)}: {error.reason}") from error


def _plan(order: Order) -> ScenarioPlan:
    scenario = catalogue.named(order.scenario)
    now = days.in_german_time(order.now).replace(second=0, microsecond=0)
    only = scenario.role(order.only) if order.only else ""
    given = rows.given_for_all(order.values, scenario)
    affected = order.affected
    if affected is not None and not (affected > 0 and given.keys() & {FAULT, REJECT}):
        raise EdiEditorError(_("A number of affected locations needs a fault or a rejection."))
    table = rows.LocationTable(order.table, scenario) if order.table else None
    count = len(table.rows) if table else order.count
    if not 0 < count <= limits.SCENARIO_LOCATIONS:
        text = _("A scenario is written for 1 to {count} locations.")
        raise EdiEditorError(text.format(count=counted(limits.SCENARIO_LOCATIONS)))
    planner = _Planner(scenario, replace(order, scenario=scenario.key, only=only, now=now), now)
    sound = {name: value for name, value in given.items() if name not in (FAULT, REJECT)}
    refusals = []
    for number in range(count):
        common = given if affected is None or number < affected else sound
        if table is None:
            planner.add(number, common)
            continue
        try:
            with table.naming(table.rows[number]):
                planner.add(number, _overruled(common, table.values(table.rows[number])))
        except EdiEditorError as error:
            refusals.append(str(error))
    require_usable_rows(refusals)
    tasks = [*planner.shared.values(), *planner.tasks.values()]
    return ScenarioPlan(tasks, table.notes if table else [])


def _overruled(common: Mapping[str, object], of_row: Mapping[str, object]) -> dict[str, object]:
    """A row's fault or rejection also replaces the other of the two."""
    replaced = (FAULT, REJECT) if of_row.keys() & {FAULT, REJECT} else ()
    return {name: value for name, value in common.items() if name not in replaced} | dict(of_row)


def times(
    steps: Iterable[catalogue.ScenarioStep], now: datetime, values: Mapping[str, Any]
) -> list[int]:
    """When each is sent, in seconds."""
    found: list[int] = []
    for step in steps:
        moment = now.timestamp()
        if found:
            moment = found[-1] + (0 if step.is_simultaneous else _BETWEEN_STEPS.total_seconds())
        if step.wait:
            today = datetime.fromtimestamp(found[-1], now.tzinfo).date()
            moment = days.morning_of(days.working_days_later(today, step.wait)).timestamp()
        if step.on in values:
            done = days.morning_of(values[step.on]) + _WHEN_THE_WORK_IS_DONE
            moment = max(moment, done.timestamp())
        found.append(int(moment))
    return found


def _too_soon(name: str, day: date, earliest: date) -> UnfitBusinessValue:
    text = _("{day} is too soon to be accepted. The earliest day is {earliest}.")
    reason = text.format(day=f"{day:%d.%m.%Y}", earliest=f"{earliest:%d.%m.%Y}")
    return UnfitBusinessValue(name, reason)


class _Planner:
    def __init__(self, scenario: Scenario, order: Order, now: datetime) -> None:
        self._scenario, self._order, self._now = scenario, order, now
        self.tasks: dict[str, Task] = {}
        self.shared: dict[str, Task] = {}
        self._sent = {
            step: datetime.fromtimestamp(moment, now.tzinfo).date()
            for step, moment in zip(scenario.steps, times(scenario.steps, now, {}), strict=True)
        }
        self._earliest = self._earliest_day()
        self._usual_day = days.first_in_time(scenario.steps[0].use_case, now)

    def _earliest_day(self) -> date:
        """It keeps the lead time of the request, and is after the steps that take days."""
        waits = (sent for step, sent in self._sent.items() if step.wait)
        day, now = max([self._now.date(), *waits]) + timedelta(1), self._now.timestamp()
        for limit in self._scenario.steps[0].described.due:
            while (timing.last_moment(limit, day) or now) < now:
                day += timedelta(1)
        return day

    def add(self, number: int, given: Mapping[str, object]) -> None:
        scenario = self._scenario
        fault, rejection = self._ending(given)
        values: dict[str, Any] = dict(scenario.usual)
        values |= names.read({name: text for name, text in given.items() if name in names.NAMES})
        household = World(self._order.seed, number, values).household(scenario.sector)
        label = getattr(household, scenario.location)
        if label in self.tasks:
            reason = _("The location {value} is there twice.").format(value=quoted(label))
            raise UnfitBusinessValue(scenario.location, reason)
        if scenario.day == PERIOD:
            values |= self._period(values, household)
        elif scenario.day:
            day = values.setdefault(scenario.day, self._usual_day)
            if day < self._earliest and not rejection:
                raise _too_soon(scenario.day, day, self._earliest)
            values["earliest"] = self._earliest
        task = Task(self._order, number, label, self._parties(given), values, fault, rejection)
        if any(step.is_shared for step in scenario.steps):
            self._share_price_list(task)
        self.tasks[label] = task

    def _ending(self, given: Mapping[str, object]) -> tuple[str, str]:
        """The fault that is planted, and the code of the rejection."""
        scenario = self._scenario
        if FAULT in given and REJECT in given:
            reason = _("A fault has its own code. Give either a fault or a code.")
            raise UnfitBusinessValue(REJECT, reason)
        if FAULT in given:
            with names.naming(FAULT):
                fault = faults.key_of(str(given[FAULT]), scenario)
            return fault, scenario.faults[fault].code
        with names.naming(REJECT):
            return "", scenario.rejection(str(given[REJECT])).code if REJECT in given else ""

    def _parties(self, given: Mapping[str, object]) -> dict[str, str]:
        found: dict[str, str] = {}
        for role in self._scenario.parties:
            made_up = companies.companies(self._scenario.sector)[role].id
            with names.naming(role):
                mp_id = partners.checked(str(given.get(role, made_up)).strip())
            if mp_id in found.values():
                reason = _("{value} has another role already.").format(value=quoted(mp_id))
                raise UnfitBusinessValue(role, reason)
            found[role] = mp_id
        return found

    def _period(self, values: Mapping[str, Any], household: Household) -> dict[str, Any]:
        """The days, the quantity and both readings. What is not given follows from the rest."""
        today, start, end = self._now.date(), values.get("start"), values.get("end")
        if month := values.get("month"):
            start, end = month, dates.months_later(month, 1)
        last_first = today.replace(day=1)
        end = end or (min(dates.months_later(start, 12), last_first) if start else last_first)
        start = start or dates.months_later(end, -12)
        if max(start, end) > today:
            name = next(name for name in ("month", "end", "start") if name in values)
            raise UnfitBusinessValue(name, _("The period has to be over when it is billed."))
        if not days.is_period(start, end):
            raise UnfitBusinessValue("start", _(days.NO_PERIOD))
        if start < _ARTICLE_IDS_BEGIN:
            raise UnfitBusinessValue("start", _("Times before 2023 are billed by other articles."))
        quantity = values.get("quantity", Decimal(household.energy(start, end)))
        last_reading = values.get("reading", household.reading(start) + quantity)
        if last_reading < quantity:
            reason = _("The last reading cannot be less than the quantity.")
            raise UnfitBusinessValue("reading", reason)
        billed = next(sent for step, sent in self._sent.items() if "due" in step.values)
        earliest = days.due_date(billed)
        if (due := values.get("due", earliest)) < earliest:
            raise _too_soon("due", due, earliest)
        readings = {"first_reading": last_reading - quantity, "reading": last_reading}
        return {"start": start, "end": end, "quantity": quantity, "due": due, **readings}

    def _share_price_list(self, task: Task) -> None:
        """Two partners share one price list, from the New Year before their earliest period."""
        label = f"0-{task.parties['NB']}-{task.parties['LF']}"
        values = {"price": task.values.get("price"), "prices_from": task.values["start"]}
        if known := self.shared.get(label):
            if known.values["price"] != values["price"]:
                text = _("An earlier row has another price, and their partners share a price list.")
                raise UnfitBusinessValue("price", text)
            values["prices_from"] = min(values["prices_from"], known.values["prices_from"])
        values["prices_from"] = values["prices_from"].replace(month=1, day=1)
        self.shared[label] = Task(self._order, 0, label, task.parties, values, is_shared=True)
