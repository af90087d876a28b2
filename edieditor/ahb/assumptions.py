"""What the user has told the check of one file."""

from dataclasses import dataclass, field
from datetime import date


@dataclass
class Assumptions:
    """What the user has told the check of one file."""

    answers: dict[str, bool] = field(default_factory=dict)
    """On conditions that the message leaves open, by their text."""
    day: date | None = None
    """Whose rules apply, if not those of each message's own date."""
    use_case: str = ""
    """For a message that names none, if it is not to be the one that fits best."""
