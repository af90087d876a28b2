"""What the user has told the check of one file."""

from dataclasses import dataclass, field, replace
from datetime import date

from edieditor.ahb.known_requests import NO_REQUESTS, Requests
from edieditor.ahb.message_view import Site


@dataclass
class Assumptions:
    answers: dict[str, bool] = field(default_factory=dict)
    """On conditions that the message leaves open, by their text."""
    day: date | None = None
    """The day whose rules apply. None means each message's own date."""
    use_case: str = ""
    """The use case for a message without a Prüfidentifikator. Empty takes the best fit."""
    by_message: dict[str, dict[str, bool]] = field(default_factory=dict)
    """The answers for single messages, by their key. They take the place of `answers`."""
    requests: Requests = NO_REQUESTS
    """Those that its messages answer or cancel, as far as they were found."""

    def for_message(self, key: str) -> "Assumptions":
        return replace(self, answers=self.by_message[key]) if key in self.by_message else self


def answer_key(text: str, site: Site) -> str:
    """For an answer that holds at one row of the AHB only, as that to "Wenn vorhanden" does."""
    place = "{}.{}".format(*site.field.place) if site.field else ""
    code = site.value if site.field and site.field.codes else ""
    return "\t".join((text, str(site.entry.first.index), place, code))
