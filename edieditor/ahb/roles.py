"""Conditions on a market role. The direction of the use case and the partner list tell it."""

import re
from functools import lru_cache
from typing import NamedTuple

from edieditor import partners
from edieditor.ahb.directions import RECIPIENT, SENDER, directed_roles, possible_roles, role_pairs
from edieditor.ahb.lookup import Lookup, Undecidable, the
from edieditor.ahb.message_view import Truth
from edieditor.ahb.queries import agreed, all_of, sector_in
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.partners import ROLES

_ROLE = "|".join(ROLES)
_ROLES = rf"(?P<roles>(?:{_ROLE})(?:(?:/| oder |, )(?:{_ROLE}))*)"
_ABOUT_PARTY = re.compile(
    r"[Ww]enn (?:die )?MP-ID in (?:SG\d+ )?NAD\+(?P<party>\w+) (?P<before>nicht )?"
    rf"(?:in der Rolle|mit Rolle|der(?= RB HKN-R)) {_ROLES}(?: HKN-R)?"
    r"(?: in der Sparte (?P<sector>Strom|Gas))?(?P<after> nicht)?(?: vorhanden)?(?: ist)?"
)
_ABOUT_OWN = re.compile(rf"MP-ID mit Rolle {_ROLES}")


class RoleQuestion(NamedTuple):
    party: str
    """The qualifier of its NAD. Empty for the NAD that the condition stands at."""
    roles: frozenset[str]
    is_negated: bool = False
    sector: str = ""

    def segments(self, look: Lookup) -> list[int]:
        return look.find(f"NAD+{self.party}") if self.party else [look.index]

    def truth(self, look: Lookup) -> Truth:
        indices, asker = tuple(self.segments(look)), look.asker
        key = self, indices, asker.use_case, *asker.assumed_roles.values()
        holds = look.view.remembered(key, lambda: agreed(self._holds(look, i) for i in indices))
        return None if holds is None else holds != self.is_negated

    def _holds(self, look: Lookup, index: int) -> Truth:
        direction, party = _direction(look), look.value(index, "3035")
        assumed = look.asker.assumed_roles.get(party)
        roles = {assumed} if assumed else directed_roles(direction).get(party, frozenset())
        if len(roles) != 1:
            roles = possible_roles(direction, party, look.value(index, "3039"))
        has_role = True if roles <= self.roles else None if roles & self.roles else False
        if not self.sector:
            return has_role
        spec = look.view.spec(index)
        sector = sector_in(spec, look.view.segment(index)) or look.view.sectors.get(spec)
        return all_of((has_role, sector == self.sector if sector else None))

    def is_for_the_user(self, look: Lookup) -> bool:
        """Whether it asks about one MP-ID, and the direction of the use case leaves it open."""
        try:
            [index] = self.segments(look)
        except (Undecidable, ValueError):
            return False
        directed = directed_roles(_direction(look))
        roles = directed.get(look.value(index, "3035"), frozenset(ROLES))
        is_named = bool(partners.MP_ID.fullmatch(look.value(index, "3039")))
        return is_named and not self.sector and bool(roles & self.roles and roles - self.roles)

    def remember(self, look: Lookup, truth: bool | None) -> None:
        """Keeps the user's answer in the partner list. None forgets the role."""
        identifier = look.value(the(self.segments(look)), "3039")
        known, has_role = partners.partner(identifier), truth != self.is_negated
        answered = self.roles if has_role else frozenset(ROLES) - self.roles
        roles = frozenset(ROLES) if truth is None else known.roles & answered or answered
        partners.save({**partners.known(), identifier: known._replace(roles=roles)})


@lru_cache(maxsize=256)
def party_segments(guide: Guide) -> tuple[SegmentSpec, ...]:
    """The entries that name the sender and the recipient."""
    specs = (spec for spec in guide.by_tag.get("NAD", ()) if spec.fields)
    return tuple(spec for spec in specs if spec.fields[0].codes.keys() & {SENDER, RECIPIENT})


def possible_pairs(look: Lookup) -> list[dict[str, str]]:
    """The roles that sender and recipient may have, by the direction and the list of partners."""
    direction = _direction(look)
    if len(pairs := role_pairs(direction)) < 2:
        return []  # With one pair, each condition on a role is decided by itself.
    try:
        possible = {
            party: possible_roles(direction, party, the(look.values(f"NAD+{party}", "3039")))
            for party in (SENDER, RECIPIENT)
        }
    except Undecidable:
        return []
    return [p for p in pairs if all(p[party] in possible[party] for party in p)] or pairs


def _direction(look: Lookup) -> str:
    """The AHB's, or where that is not understood, that of the overview of Prüfidentifikatoren."""
    use_case = look.asker.use_case
    if len(directed_roles(use_case.direction)) == 2:
        return use_case.direction
    return look.view.lists.direction(use_case.id) or use_case.direction


def question(text: str) -> RoleQuestion | None:
    match = _ABOUT_PARTY.fullmatch(text) or _ABOUT_OWN.fullmatch(text)
    if match is None:
        return None
    said = match.groupdict()
    return RoleQuestion(
        said.get("party") or "",
        frozenset(re.findall(_ROLE, said["roles"])),
        bool(said.get("before")) != bool(said.get("after")),
        said.get("sector") or "",
    )
