"""What kind of thing each bracket of an expression is, and how it can be tested."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

from edieditor.ahb import roles, times
from edieditor.ahb.formats import Test, format_test
from edieditor.ahb.forms.counts import Count
from edieditor.ahb.forms.table import ConditionKind, Reach, matching
from edieditor.ahb.lookup import Lookup, Moot, Outcome
from edieditor.ahb.message_view import MessageView, Site, Truth
from edieditor.ahb.queries import sector_in
from edieditor.ahb.rewording import plain
from edieditor.ahb.sentences import LONGEST, Sentence, understood

__all__ = ["PACKAGE", "RESTRICTIONS", "Condition", "ConditionKind", "Reach", "condition"]

PACKAGE = re.compile(r"(\d+P)(?:(\d+)\.\.(\d+|n))?")
RESTRICTIONS = frozenset(ConditionKind) - {
    ConditionKind.HINT,
    ConditionKind.PREREQUISITE,
    ConditionKind.PACKAGE,
}
"""They do not say whether something belongs in the message, but what it must then be like."""

_DEMANDING = re.compile(
    r"\b(?:muss|müssen|darf|dürfen|erlaubt|möglich|einzutragen)\b", re.IGNORECASE
)
_SECTOR = re.compile(r"(?:Nur MP-ID|MP-ID nur) aus Sparte (Strom|Gas)")
_VALUES = re.compile(r"Möglicher Wert: ?([A-Z0-9]+(?: oder [A-Z0-9]+)*)")


@dataclass(frozen=True, slots=True)
class Condition:
    """At most one of the ways to decide it is set."""

    kind: ConditionKind
    test: Test | None = None
    sentence: Sentence | None = None
    ask: Callable[[Lookup], Outcome] | None = None
    count: Callable[[Lookup], Count | Moot] | None = None
    role: roles.RoleQuestion | None = None
    """Set beside `ask`, so that the user's answer can be kept in the list of partners."""
    reach: Reach = Reach.MESSAGE

    @property
    def is_understood(self) -> bool:
        return bool(self.test or self.sentence or self.ask or self.count)

    @property
    def may_be_moot(self) -> bool:
        return self.kind in RESTRICTIONS and bool(self.ask or self.count)


@lru_cache(maxsize=8192)
def condition(key: str, text: str) -> Condition:
    """The ranges of numbers are those of the Allgemeine Festlegungen."""
    if key in times.DAY_STARTS:
        reach = Reach.MESSAGE if key == times.BY_SECTOR else Reach.SEGMENT
        return Condition(ConditionKind.FORMAT, times.day_start(key), reach=reach)
    if not key.isdigit():
        return Condition(
            ConditionKind.PACKAGE if PACKAGE.fullmatch(key) else ConditionKind.PREREQUISITE
        )
    if 500 <= int(key) <= 900:
        return Condition(ConditionKind.HINT)
    if 900 < int(key) < 1000:
        return _format(text)
    text = plain(text) if len(text) <= LONGEST else ""
    if 2000 <= int(key) < 2500:
        return _of_form(text, is_repetition=True) or Condition(ConditionKind.REPETITION)
    return _prerequisite_or_demand(text)


def _format(text: str) -> Condition:
    test, reach = format_test(text) or (None, Reach.MESSAGE)
    return Condition(ConditionKind.FORMAT, test, reach=reach)


def _prerequisite_or_demand(text: str) -> Condition:
    if timed := times.time_test(text):
        return Condition(ConditionKind.TIME, timed[0], reach=timed[1])
    if test := _demand(text):
        return Condition(ConditionKind.DEMAND, test)
    if test := times.season_test(text):
        return Condition(ConditionKind.PREREQUISITE, test, reach=Reach.SEGMENT)
    if role := roles.question(text):
        return Condition(ConditionKind.PREREQUISITE, ask=role.truth, role=role)
    if sentence := understood(text):
        return Condition(ConditionKind.PREREQUISITE, sentence=sentence)
    return _of_form(text, is_repetition=False) or Condition(
        ConditionKind.DEMAND if _DEMANDING.search(text) else ConditionKind.PREREQUISITE
    )


def _of_form(text: str, *, is_repetition: bool) -> Condition | None:
    found = matching(text, is_repetition=is_repetition)
    if found is None:
        return None
    form, parts = found
    decide = partial(form.decide, **parts)
    if form.kind is ConditionKind.REPETITION:
        return Condition(form.kind, count=decide, reach=form.reach)
    return Condition(form.kind, ask=decide, reach=form.reach)


def _demand(text: str) -> Test | None:
    if allowed := _VALUES.fullmatch(text):
        return lambda _view, site: site.value in allowed[1].split(" oder ")
    sector = _SECTOR.fullmatch(text)
    if not sector:
        return None

    def test(_view: MessageView, site: Site) -> Truth:
        found = sector_in(site.entry.first, site.segment) if site.segment else ""
        return found == sector[1] if found else None

    return test
