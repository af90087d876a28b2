"""The sender and the recipient of a new message, and what follows from their roles."""

from itertools import product

from edieditor import partners
from edieditor.ahb.conditions import condition
from edieditor.ahb.directions import RECIPIENT, SENDER
from edieditor.crafting.world import companies
from edieditor.crafting.world.situation import Situation
from edieditor.document.editing.composing import Party
from edieditor.guides.model import Guide
from edieditor.guides.use_cases import UseCase

_AGENCY = (2, 3)


def sector(use_case: str, sender: Party, recipient: Party) -> str:
    """The partners' sector. If they have none, or differ, it is that of the use case."""
    sectors = {partners.sector(*sender), partners.sector(*recipient)} - {""}
    return sectors.pop() if len(sectors) == 1 else companies.sector_of(use_case)


def pairs(
    guide: Guide,
    use_case: UseCase | None,
    roles: tuple[str, str],
    named: tuple[str, str],
    usual_sector: str,
) -> list[tuple[str, str]]:
    """Pairs of sender and recipient whose issuers the use case allows. One sector comes first."""
    sectors = sorted(partners.SECTORS, key=lambda name: name != usual_sector)

    def allowed(qualifier: str, role: str) -> list[str]:
        agencies = {
            code
            for spec in guide.by_tag.get("NAD", ())
            if use_case and spec in use_case.rules and qualifier in spec.fields[0].codes
            if (rule := use_case.rules[spec].fields.get(_AGENCY))
            for code in rule.codes
        }
        *usual, gln = (companies.companies(name)[role].id for name in (*sectors, companies.GLN))
        fitting = [mp_id for mp_id in usual if Party.of(mp_id).agency in agencies]
        return fitting or ([gln] if Party.of(gln).agency in agencies else usual)

    senders = [named[0]] if named[0] else allowed(SENDER, roles[0])
    recipients = [named[1]] if named[1] else allowed(RECIPIENT, roles[1])
    if senders[0] == recipients[0] and not all(named):
        # The user has given the made-up company of the other side.
        senders = senders if named[0] else allowed(SENDER, roles[1])
        recipients = recipients if named[1] else allowed(RECIPIENT, roles[0])
    return sorted(product(senders, recipients), key=lambda pair: pair[0][:2] != pair[1][:2])


def answers_on_roles(use_case: UseCase, situation: Situation) -> dict[str, bool]:
    """Answers the conditions on the role of sender or recipient. The keys are their texts.

    A check cannot know the roles, so without these a message would lack what its recipient needs.
    """
    roles = dict(zip((SENDER, RECIPIENT), map(companies.market_role, situation.roles), strict=True))
    answers = {}
    for key, text in use_case.conditions.items():
        asked = condition(key, text).role if "Rolle" in text else None
        if asked and asked.party in roles and not asked.sector:
            answers[text] = (roles[asked.party] in asked.roles) != asked.is_negated
    return answers
