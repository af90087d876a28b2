"""Numbers as a message spells them."""

import re
from decimal import Decimal

_NUMBER = re.compile(r"-?[0-9]{1,35}(?:[.,][0-9]{1,35})?")


def number(text: str) -> Decimal | None:
    """With either decimal mark. None if it is no number."""
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
