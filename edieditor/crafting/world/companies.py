"""The market partners of the made-up world, and which two of them exchange a use case."""

import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from edieditor import partners
from edieditor.ahb.directions import RECIPIENT, SENDER, role_pairs
from edieditor.meaning.processes import description
from edieditor.partners import ELECTRICITY, GAS
from edieditor.values import identifiers

GLN = "GLN"
"""Stands in for a sector where a use case demands a number of GS1."""

_PREFIXES = {ELECTRICITY: "99", GAS: "98", GLN: "40"}
_NAMES = {
    "LF": "Muster Energie GmbH",
    "NB": "Netz Musterstadt GmbH",
    "MSB": "Mess Muster GmbH",
    "LFA": "Altmuster Versorgung GmbH",
    "MSBN": "Neumuster Messdienst GmbH",
    "NBN": "Netz Musterland GmbH",
    "ÜNB": "Muster Übertragungsnetz GmbH",
    "BKV": "Muster Handel GmbH",
    "BIKO": "Muster Bilanzkoordination GmbH",
    "MGV": "Muster Marktgebiet GmbH",
    "ESA": "Muster Energieservice GmbH",
    "BTR": "Muster Anlagenbetrieb GmbH",
    "KN": "Muster Kapazität GmbH",
    "RB": "Muster Register",
}
"""The most usual first. LFA is the supplier before LF; MSBN and NBN are a second MSB and NB."""

_SECOND = {"LF": "LFA", "MSB": "MSBN", "NB": "NBN"}
_SYNONYMS = {"LFN": "LF", "LFZ": "LFA", "wMSB": "MSBN", "Register": "RB", "Nachbar-NB": "NBN"}
_USUAL_ROLES = {
    "13017": ("MSB", "LF"),
    "13019": ("NB", "LF"),
    "13025": ("MSB", "LF"),
    "13002": ("NB", "LF"),
    "13008": ("NB", "LF"),
    "13009": ("NB", "LF"),
    "25004": ("NB", "LF"),
    "31004": ("NB", "LF"),
    "31009": ("MSB", "LF"),
    "33001": ("LF", "NB"),
    "33002": ("LF", "NB"),
}
"""Sender and recipient of use cases that many roles exchange, as a supplier meets them."""


class Company(NamedTuple):
    id: str
    name: str
    street: str
    house_number: str
    vat_number: str


@cache
def companies(sector: str) -> Mapping[str, Company]:
    """By role."""
    kind = identifiers.GLN if sector == GLN else identifiers.CODE_NUMBER
    assert kind.check_character is not None
    found = {}
    for number, (role, name) in enumerate(_NAMES.items()):
        stem = f"{_PREFIXES[sector]}{number:010}"
        mp_id = stem + kind.check_character(stem)
        found[role] = Company(mp_id, name, "Marktplatz", str(number + 1), f"DE9999999{number:02}")
    return found


def role_of(mp_id: str) -> str:
    """By the user's list of partners, or else that of a made-up company. Empty if unknown."""
    known = (pair for sector in _PREFIXES for pair in companies(sector).items())
    made_up = next((role for role, company in known if company.id == mp_id), "")
    listed = partners.partner(mp_id).role
    return listed if listed in _NAMES and listed != market_role(made_up) else made_up


def market_role(role: str) -> str:
    """An LFA is an LF."""
    return next((first for first, second in _SECOND.items() if second == role), role)


def _role(party: str) -> str:
    """Of a party as a process names it, such as `gMSB`. Empty if it may have any."""
    if party in _NAMES or party in _SYNONYMS:
        return _SYNONYMS.get(party, party)
    return max((role for role in _NAMES if role in party), key=len, default="")


def roles(use_case: str, direction: str) -> tuple[str, str]:
    """Those of sender and recipient: by the first process that has it, or else by its AHB."""
    steps = description.by_use_case().get(use_case, ())
    directed = [(_role(pair[SENDER]), _role(pair[RECIPIENT])) for pair in role_pairs(direction)]
    pairs = [
        *filter(None, [_USUAL_ROLES.get(use_case)]),
        *((_role(step.sender), _role(step.recipient)) for step in steps),
        *sorted(filter(all, directed), key=lambda pair: list(map(list(_NAMES).index, pair))),
    ]
    is_answer = any(step.kind == description.ANSWER for step in steps)
    sender, recipient = next(filter(all, pairs), ("NB", "LF") if is_answer else ("LF", "NB"))
    if sender != recipient:
        return sender, recipient
    second = _SECOND.get(sender, "NB")
    return (second, recipient) if re.match("weitere", direction) else (sender, second)


def sector_of(use_case: str) -> str:
    """Gas only if no process of electricity has the use case."""
    sectors = {step.process.sector for step in description.by_use_case().get(use_case, ())}
    return GAS if sectors == {GAS} else ELECTRICITY
