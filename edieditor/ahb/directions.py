"""Which market roles a party can have, by the direction of a use case and the partner list."""

import re
from functools import lru_cache

from edieditor import partners
from edieditor.partners import ROLES

SENDER, RECIPIENT = "MS", "MR"

# A direction also tells the old from the new partner (LFA, MSBN), which is no other role.
_IN_DIRECTION = re.compile(rf"(?:g|anf|A|V)?({'|'.join(ROLES)})[AN]?")
_LIST = r"\w+(?:/\w+)*"


@lru_cache(maxsize=1024)
def directed_roles(direction: str) -> dict[str, frozenset[str]]:
    """The roles of sender and recipient in a direction such as `NB an LF / MSB`.

    Empty if any of it is not understood, since the rest may name further roles.
    """
    text = re.sub(
        r" ?[/,] ?", "/", re.sub(r" ?(?:\([^()]*\)|\[[^]]*\])|weitere[rn] ", "", direction)
    )
    if not re.fullmatch(rf"{_LIST} an {_LIST}(?: {_LIST} an {_LIST})*", text):
        return {}
    sides = zip(*re.findall(rf"({_LIST}) an ({_LIST})", text), strict=True)
    found = {}
    for party, lists in zip((SENDER, RECIPIENT), sides, strict=True):
        matches = [_IN_DIRECTION.fullmatch(word) for word in "/".join(lists).split("/")]
        if all(matches):
            found[party] = frozenset(match[1] for match in matches if match)
    return found


def possible_roles(direction: str, party: str, identifier: str) -> frozenset[str]:
    """Where the partner list contradicts the direction, the direction counts."""
    listed = partners.partner(identifier).roles
    directed = directed_roles(direction).get(party, listed)
    return directed & listed or directed
