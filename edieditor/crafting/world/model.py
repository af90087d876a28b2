"""A household with its location and meter, and the prices that it is billed."""

import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from edieditor.crafting.world import names
from edieditor.partners import ELECTRICITY, GAS
from edieditor.values import identifiers

_FIRST_NAMES = ("Erika", "Max", "Anna", "Jonas", "Leyla", "Paul", "Marta", "Jürgen")
_LAST_NAMES = ("Muster", "Beispiel", "Probst", "Tester", "Mustermann", "Vorlage", "Musterfeld")
_STREETS = ("Musterweg", "Beispielstraße", "Probeallee", "Am Testfeld", "Vorlagenring")
_METERS_SET = date(2020, 1, 1)
_KWH_IN_A_CUBIC_METRE = 11
_METER_LOCATION = "DE00000112345"
"""Country, grid operator and postcode. The ID of the market location follows."""

PRICES = {
    # Electricity, by the day: the standing charge, and a modern meter.
    "1-02-0-001": Decimal("0.2"),
    "4-02-0-011": Decimal("0.057558"),
    # By the kWh: energy, the concession fee, and three levies.
    "1-02-0-002": Decimal("0.081"),
    "1-08-4-001": Decimal("0.0132"),
    "1-10-1-001": Decimal("0.00446"),
    "1-10-2-001": Decimal("0.00941"),
    "1-10-4-001": Decimal("0.01559"),
    # For each order: disconnecting, reconnecting, a failed attempt, cancelling, overtime, delay.
    "2-01-7-001": Decimal(65),
    "2-01-7-002": Decimal(60),
    "2-01-7-003": Decimal(40),
    "2-01-7-004": Decimal(10),
    "2-01-7-005": Decimal(30),
    "2-01-7-006": Decimal(120),
    "2-02-0-001": Decimal(40),
    # Gas, by the year: the standing charge, operating the meter, and reading it.
    "9990001000087": Decimal(48),
    "9990001000798": Decimal("14.6"),
    "9990001000615": Decimal("3.65"),
    # By the kWh: energy and the concession fee.
    "9990001000269": Decimal("0.0175"),
    "9990001000417": Decimal("0.0022"),
    # Both sectors: an instalment, a meter, a kWh too many or too few, and capacity.
    "9990001000376": Decimal(38),
    "9990001000649": Decimal(35),
    "9990001000748": Decimal("0.09"),
    "9990001000756": Decimal("0.09"),
    "9990001000871": Decimal("0.005"),
}
"""In euros without tax, by article. They are made up, also where the law sets them."""


@dataclass(frozen=True)
class Household:
    """A customer in Musterstadt, with one market location and one single-rate meter."""

    sector: str
    location: str
    meter_location: str
    meter: str
    balancing_group: str
    customer: str
    street: str
    postcode: str
    city: str
    consumption: Decimal
    """In kWh a year."""

    def energy_until(self, day: date) -> int:
        """In kWh since the meter was set. Every quantity is a difference of two of these."""
        return round(self.consumption * (day - _METERS_SET).days / 365)

    def energy(self, start: date, end: date) -> int:
        """In kWh, from the beginning of one day to the beginning of the other."""
        return self.energy_until(end) - self.energy_until(start)

    def reading(self, day: date) -> int:
        """What the meter shows at the beginning of a day: kWh, or for gas m³."""
        energy = max(self.energy_until(day), 0)
        return energy // _KWH_IN_A_CUBIC_METRE if self.sector == GAS else energy


@dataclass(frozen=True)
class World:
    """Which household the messages are about."""

    seed: int | None = None
    """With one, references are repeatable too. Without one, they are new in each message."""
    number: int = 0
    """Each number is another household."""
    values: Mapping[str, object] = field(default_factory=dict)
    """By business name. Each is used wherever a message has a place for it."""
    partners: Mapping[str, str] = field(default_factory=dict)
    """MP-IDs by role (LF, NB, MSB, LFA, MSBN …), in place of those of the made-up companies."""

    def household(self, sector: str = ELECTRICITY) -> Household:
        """All that is not given follows from the location, whichever way that was chosen."""
        given: Mapping[str, Any] = names.read(self.values)
        location = given.get("location") or _location_in(given.get("meter_location", ""))
        location = location or self._location(sector)
        chance = random.Random(location)
        made_up = {
            "location": location,
            "meter_location": _METER_LOCATION + location.zfill(20),
            "meter": f"{7 if sector == GAS else 1}MUS00{location[-8:]}",
            "balancing_group": "THE0BFL000010000" if sector == GAS else "11XMUSTER-BK---S",
            "customer": f"{chance.choice(_FIRST_NAMES)} {chance.choice(_LAST_NAMES)}",
            "street": f"{chance.choice(_STREETS)} {chance.randint(1, 120)}",
            "postcode": "12345",
            "city": "Musterstadt",
            "consumption": Decimal(chance.randint(18, 48) * (500 if sector == GAS else 100)),
        }
        chosen = {name: given.get(name, value) for name, value in made_up.items()}
        return Household(sector, **chosen)

    def _location(self, sector: str) -> str:
        first = random.Random(f"{self.seed or 0} {sector}").randrange(10**9)
        stem = f"5{(first + self.number) % 10**9:09}"
        return stem + identifiers.bdew_check_digit(stem)


def _location_in(meter_location: str) -> str:
    """A made-up Messlokation tells its Marktlokation."""
    ending = meter_location.removeprefix(_METER_LOCATION).lstrip("0")
    return ending if identifiers.MARKET_LOCATION.shape.fullmatch(ending) else ""
