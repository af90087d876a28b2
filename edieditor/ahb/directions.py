"""Which market roles a party can have, by the direction of a use case and the partner list."""

import re
from functools import lru_cache
from itertools import product

from edieditor import partners
from edieditor.partners import ROLES

SENDER, RECIPIENT = "MS", "MR"

# A direction also tells the old from the new partner (LFA, MSBN), which is no other role.
_IN_DIRECTION = re.compile(rf"(?:g|anf|A|V)?({'|'.join(ROLES)})[AN]?")
_LIST = r"\w+(?:/\w+)*"


def _roles(side: str) -> frozenset[str]:
    """Empty if one of them is not understood."""
    matches = [_IN_DIRECTION.fullmatch(word) for word in side.split("/")]
    return frozenset(match[1] for match in matches if match) if all(matches) else frozenset()


@lru_cache(maxsize=1024)
def _sides(direction: str) -> list[tuple[frozenset[str], frozenset[str]]]:
    """Empty if any of it is not understood, since the rest may name further roles."""
    text = re.sub(
        r" ?[/,] ?", "/", re.sub(r" ?(?:\([^()]*\)|\[[^]]*\])|weitere[rn] ", "", direction)
    )
    if not re.fullmatch(rf"{_LIST} an {_LIST}(?: {_LIST} an {_LIST})*", text):
        return []
    return [(_roles(a), _roles(b)) for a, b in re.findall(rf"({_LIST}) an ({_LIST})", text)]


@lru_cache(maxsize=1024)
def directed_roles(direction: str) -> dict[str, frozenset[str]]:
    """The roles of sender and recipient in a direction such as `NB an LF / MSB`."""
    sides = zip((SENDER, RECIPIENT), zip(*_sides(direction), strict=True), strict=False)
    return {party: frozenset[str]().union(*roles) for party, roles in sides if all(roles)}


@lru_cache(maxsize=1024)
def role_pairs(direction: str) -> list[dict[str, str]]:
    """Each pair of a sender's and a recipient's role that it allows. Empty if it is not known."""
    sides = _sides(direction) if len(directed_roles(direction)) == 2 else []
    pairs = {pair for senders, recipients in sides for pair in product(senders, recipients)}
    return [{SENDER: sender, RECIPIENT: recipient} for sender, recipient in sorted(pairs)]


def possible_roles(direction: str, party: str, identifier: str) -> frozenset[str]:
    """Where the partner list contradicts the direction, the direction counts."""
    listed = partners.partner(identifier).roles
    directed = directed_roles(direction).get(party, listed)
    return directed & listed or directed
