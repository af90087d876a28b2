"""The repetition conditions, from 2000 on, as far as they count within a surrounding group."""

import re
from typing import NamedTuple

from edieditor.ahb.message_view import Group, MessageView, Site
from edieditor.ahb.sentences import NUMBERS, without_labels

_SCOPE = r"(Nachricht|UNH|SG\d+(?: [A-Z]{3}(?:\+[\w+/]+)?)?|[A-Z]{3}(?:\+[\w+/]+)?)"
_WHAT = (
    r"(?:[Dd]ie |[Dd]iese |[Dd]as )?"
    r"(?:Segment bzw\. Segmentgruppe|Segmentgruppe|Segment|SG\d+(?: [A-Z]{3}[\w+]*)?)"
)
_COUNT = (
    rf"(genau|nur|max\.|maximal|bis zu|mindestens|mind\.) ({'|'.join(NUMBERS)}|\d{{1,6}}) ?[mM]al"
)
_FORMS = (
    re.compile(rf"(?:{_WHAT} ist|Ist) {_COUNT}(?: (?:je|pro) {_SCOPE})? anzugeben"),
    re.compile(rf"(?:Pro|Je) {_SCOPE} ist (?:{_WHAT} )?{_COUNT}(?: {_WHAT})? anzugeben"),
)


class Repetition(NamedTuple):
    least: int
    most: int | None
    scope: str

    def group(self, site: Site) -> Group | None:
        """The group in which to count, if the scope names one around the site."""
        around = [g for g in site.group.outwards() if g.entry is not site.entry]
        if self.scope in ("Nachricht", "UNH"):
            return around[-1]
        label, tag, codes = re.findall(r"(SG\d+)? ?([A-Z]{3})?\+*(.*)", self.scope)[0]
        for group in around:
            first = group.entry.first
            known = {code for field in first.fields for code in field.codes}
            is_named = label in ("", group.entry.tag) and tag in ("", first.tag)
            if is_named and (not codes or not known.isdisjoint(codes.split("/"))):
                return group
        return None

    def occurrences(self, view: MessageView, site: Site) -> list[int] | None:
        group = self.group(site)
        return list(view.find((site.entry.first,), group.start, group.stop)) if group else None


def repetition(text: str) -> Repetition | None:
    text = without_labels(text)
    if match := _FORMS[0].fullmatch(text):
        how, word, scope = match.groups()
    elif match := _FORMS[1].fullmatch(text):
        scope, how, word = match.groups()
    else:
        return None
    count, is_least = NUMBERS.get(word) or int(word), how.startswith("mind")
    return Repetition(
        count if is_least or how == "genau" else 0, None if is_least else count, scope or ""
    )
