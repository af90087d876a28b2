"""What one new message is about: every value that it may need, by name."""

import random
import re
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from edieditor.crafting.world import billing, companies, days, names
from edieditor.crafting.world.model import PRICES, World
from edieditor.document.editing.blanks import new_reference
from edieditor.document.editing.composing import Party
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.partners import GAS
from edieditor.rules.sums import cents
from edieditor.values import dates, generating, identifiers

_REFUNDS = ("31004", "31006", "31008")
_COMPANY = re.compile(r"\b(?:GmbH|mbH|AG|KG|OHG|GbR|SE|UG|eG|e\. ?[VK]\.|Stadtwerke)(?!\w)")
_HOUSE_NUMBER = re.compile(r"(.+?) +([0-9]+(?: ?[a-zA-Z]| ?[-/] ?[0-9]+)?)")
_PARTS_OF = {
    "customer": ("last_name", "first_name", "name_kind"),
    "street": ("street_name", "house_number"),
    "start": ("valid_from",),
    "end": ("period_end", "year_later"),
}
"""By business name, the other keys in `Situation.values` that follow from it."""


class Situation:
    def __init__(
        self,
        world: World,
        use_case: str,
        roles: tuple[str, str],
        sector: str,
        parties: tuple[str, str],
        now: datetime | None,
        taken_over: Mapping[str, names.Value],
    ) -> None:
        """`taken_over` has what a request says. The values of the world count for more."""
        self.use_case, self.sector = use_case, sector
        self.roles = [_role(world, *party) for party in zip(parties, roles, strict=True)]
        self.now = days.in_german_time(now)
        self.period = days.past_period(use_case)
        self.given: dict[str, Any] = names.read(world.values)
        chosen = {name: value for name, value in taken_over.items() if name in names.NAMES}
        self._chosen: dict[str, Any] = chosen | self.given
        self.household = World(world.seed, world.number, self._chosen).household(sector)
        said = sorted((name, str(value)) for name, value in {**taken_over, **self.given}.items())
        origin = world.seed, world.number, use_case, parties, self.now.timestamp(), said
        self.chance = random.Random(None if world.seed is None else repr(origin))
        self.values: dict[str, Any] = {}
        self.used: set[str] = set()
        """The business names that the message has a place for."""
        self.computed: set[str] = set()
        """The quantities and prices of its positions, as they are written."""
        self.written: dict[str, names.Value] = {}
        """The days and the reason that the finished message has, by business name."""
        self.named_partners = set(world.partners.values())
        self._add_companies(parties, world.partners)
        self._add_household()
        self._add_days(is_time_given=now is not None)
        self._add_amounts()
        for name in ("document", "transaction", "request"):
            self.values[name] = self._chosen.get(name) or self.reference()
        self.values["reason"] = self._chosen.get("reason", "")
        self.values |= {
            part: value
            for part, value in taken_over.items()
            if part not in names.NAMES and self.name_of(part) not in self.given
        }

    def reference(self) -> str:
        return new_reference(self.chance)

    def beginning(self, day: date) -> datetime:
        return days.beginning(day, self.sector)

    @staticmethod
    def name_of(key: str) -> str:
        """The business name that a value belongs to. Empty if the user cannot set it."""
        whole = next((name for name, parts in _PARTS_OF.items() if key in parts), key)
        return whole if whole in names.NAMES else ""

    def _add_companies(self, parties: tuple[str, str], partners: Mapping[str, str]) -> None:
        known = companies.companies(self.sector)
        self.values |= {role: partners.get(role, company.id) for role, company in known.items()}
        for side, role, mp_id in zip(("sender", "receiver"), self.roles, parties, strict=True):
            self.values |= {f"{side}_{part}": text for part, text in known[role]._asdict().items()}
            self.values |= {side: mp_id, role: mp_id}
            self.values[f"{side}_qualifier"] = Party.of(mp_id).qualifier

    def _add_household(self) -> None:
        household, is_gas = self.household, self.sector == GAS
        self.values |= vars(household) | _name_parts(household.customer)
        # The check tells which ID a field takes, and would turn down a faulty one for that.
        self.values["location"] = _with_right_check_digit(household.location)
        street = _HOUSE_NUMBER.fullmatch(household.street)
        chance = random.Random(household.location)
        self.values |= {
            "street_name": street[1] if street else household.street,
            "house_number": street[2] if street else "",
            "reading_register": "7-0:3.0.0" if is_gas else "1-1:1.8.0",
            "energy_register": "7-0:33.86.0" if is_gas else "1-1:1.9.0",
            "profile_register": "7-20:99.33.17" if is_gas else "1-1:1.29.0",
            "grid_location": generating.resource("E", chance),
            "controllable_resource": generating.resource("C", chance),
            "technical_resource": generating.resource("D", chance),
            "tranche": _with_right_check_digit(f"6{household.location[1:]}"),
        }

    def _add_days(self, *, is_time_given: bool) -> None:
        chosen = self._chosen
        start, end = chosen.get("start"), chosen.get("end")
        if self.period:
            start, end = self._past_period()
        if not is_time_given:
            # What a message looks back on has to be over.
            for day in (end if self.period else None, chosen.get("reading_date")):
                if day and self.beginning(day) > self.now:
                    self.now = days.morning_of(day)
        start = start or end or days.first_in_time(self.use_case, self.now)
        today = self.now.date()
        last_month = dates.months_later(today.replace(day=1), -1)
        last_day_end = days.last_end(days.DAY, self.now, self.sector)
        self.values |= {
            "now": self.now,
            "today": today,
            "valid_from": chosen.get("start", today + timedelta(1)),
            "start": start,
            "end": end or start,
            "period_end": end or dates.months_later(start, 1),
            "year_later": end or dates.months_later(start, 12),
            "next_billing": dates.months_later(start, 12),
            "month": chosen.get("month", start if self.period == days.MONTH else last_month),
            "reading_date": chosen.get("reading_date", last_day_end),
            "request_date": chosen.get("request_date", today),
            "due": chosen.get("due") or days.due_date(today, is_refund=self.use_case in _REFUNDS),
        }

    def _past_period(self) -> tuple[date, date]:
        """The days of a request are passed over if they make no period."""
        if month := self.given.get("month"):
            return month, dates.months_later(month, 1)
        for known in (self._chosen, self.given):
            start, end = known.get("start"), known.get("end")
            end = end or (start and days.shifted(start, self.period, 1))
            end = end or days.last_end(self.period, self.now, self.sector)
            start = start or days.shifted(end, self.period, -1)
            if days.is_period(start, end):
                return start, end
        raise EdiEditorError(_(days.NO_PERIOD))

    def _add_amounts(self) -> None:
        """A message that only names an invoice has the amounts of last year's use of the grid."""
        chosen, household = self._chosen, self.household
        end = self.values["end"] if self.period else self.now.date().replace(day=1)
        start = self.values["start"] if self.period else dates.months_later(end, -12)
        first_article = next(iter(billing.articles(self.use_case, self.sector)))
        quantity = chosen.get("quantity", billing.quantity(self.use_case, household, start, end))
        price = chosen.get("price", PRICES[first_article])
        rate = chosen.get("tax_rate", billing.TAX_RATE)
        self.positions = billing.positions(self.use_case, household, start, end, quantity, price)
        net = sum((position.amount for position in self.positions), Decimal(0))
        net = -net if self.use_case == "31004" else net
        tax = cents(net * rate / 100)
        reading = household.reading(self.values["reading_date"])
        self.values |= {
            "quantity": quantity,
            "reading": chosen.get("reading", Decimal(reading)),
            "price": price,
            "tax_rate": rate,
            "net": net,
            "tax": tax,
            "gross": net + tax,
        }


def _role(world: World, mp_id: str, usual: str) -> str:
    if world.partners.get(usual) == mp_id:
        return usual
    named = (role for role, listed in world.partners.items() if listed == mp_id)
    return next(named, "") or companies.role_of(mp_id) or usual


def _with_right_check_digit(location: str) -> str:
    return location[:-1] + identifiers.bdew_check_digit(location[:-1])


def _name_parts(customer: str) -> dict[str, str]:
    """Of `Erika Muster`, `Muster, Erika` or `Muster GmbH`."""
    if _COMPANY.search(customer):
        return {"last_name": customer, "first_name": "", "name_kind": "Z02"}
    last, comma, first = customer.partition(",")
    if not comma:
        first, _space, last = customer.rpartition(" ")
    return {"last_name": last.strip(), "first_name": first.strip(), "name_kind": "Z01"}
