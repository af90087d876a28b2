"""What the use case says about a place in a message: for forms, menus and the side view."""

from collections.abc import Iterator
from typing import NamedTuple

from edieditor.ahb.judge import Judge
from edieditor.ahb.lookup import Lookup
from edieditor.ahb.message_view import Group, Site
from edieditor.ahb.reasons import Reason, reason
from edieditor.ahb.verdict import Need
from edieditor.document.checking import use_case_check
from edieditor.document.checking.message import Message
from edieditor.document.views import listed_codes
from edieditor.guides.model import Entry, Field, GroupSpec
from edieditor.guides.use_cases import UseCase


class UseCaseLine(NamedTuple):
    """A row of the use case's table."""

    entry: Entry
    field: Field | None = None
    code: str = ""


def lines(use_case: UseCase, group: GroupSpec) -> Iterator[UseCaseLine]:
    for entry in group.walk():
        if rule := use_case.rules.get(entry):
            yield UseCaseLine(entry)
            for field in entry.first.fields:
                if (field_rule := rule.fields.get(field.place)) and not field_rule.continues:
                    yield UseCaseLine(entry, field)
                    yield from (UseCaseLine(entry, field, code) for code in field_rule.codes)


class Guidance:
    """What a use case says, as seen from one segment. It is valid until the next change."""

    def __init__(self, message: Message, use_case: UseCase, index: int) -> None:
        self.use_case, self._index, self._open_rules = use_case, index, message.verdict.open_rules
        self._view = use_case_check.view(message)
        self._judge = Judge(self._view, use_case, message.answered.answers)

    @classmethod
    def at(cls, message: Message | None, piece: int) -> "Guidance | None":
        if message is None or not message.is_placed:
            return None
        index = min(max(piece - message.start, 0), len(message) - 1)
        use_case = message.verdict.use_case_at(index)
        return cls(message, use_case, index) if use_case else None

    def site(self, entry: Entry, field: Field | None = None) -> Site:
        """The occurrence around the segment, or else the first one in the group that they share."""
        view, group = self._view, self._view.root
        near = view.placement.anchored(self._index)
        for depth, step in enumerate(entry.path, 1):
            is_near = near and step in near.path and group.start <= self._index < group.stop
            occurrences = view.find((step.first,), group.start, group.stop)
            at = self._index if is_near else next(occurrences, None)
            if at is None:
                break
            if isinstance(step, GroupSpec):
                group = Group(step, *view.placement.group_range(at, depth), group)
                at = group.start
            if step is entry:
                return Site(group, entry, at, view.segment(at)).at_field(field)
        return Site(group, entry, None, None, field)

    def listed_codes(self, entry: Entry, field: Field) -> dict[str, str]:
        """Those of a code list that the conditions on a field allow, with their names."""
        return listed_codes.offered(self._judge, self.site(entry, field))

    def need(self, line: UseCaseLine) -> Need:
        rule = self.use_case.rules.get(line.entry)
        field_rule = rule.fields.get(line.field.place) if rule and line.field else None
        if rule is None or (line.field and field_rule is None):
            is_sure = rule.is_whole if rule else self.use_case.is_complete
            return Need.EXCLUDED if is_sure else Need.UNDECIDED
        site = self.site(line.entry, line.field)
        if field_rule is None:
            return self._judge.need(rule.expression, site)
        if not line.code:
            return self._judge.field_need(field_rule, site)
        need = self._judge.need(field_rule.codes[line.code], site)
        return Need.ALLOWED if need is Need.REQUIRED else need

    def is_risky(self, line: UseCaseLine) -> bool | None:
        """Whether its undecided rule could make the message wrong. None if it has none."""
        place = line.field.place if line.field else None
        is_held = not line.code or self.site(line.entry, line.field).value == line.code
        return self._open_rules.get((line.entry, place)) if is_held else None

    def remember_role(self, line: UseCaseLine, key: str, truth: bool | None) -> None:
        if role := self._judge.condition(key).role:
            role.remember(Lookup(self._judge, self.site(line.entry, line.field)), truth)

    def codes(self, entry: Entry, field: Field) -> list[str]:
        """Those that the use case allows here, or may allow."""
        rule = self.use_case.rules.get(entry)
        field_rule = rule.fields.get(field.place) if rule else None
        site = self.site(entry, field)
        listed = field_rule.codes.items() if field_rule else ()
        return [code for code, e in listed if self._judge.need(e, site) is not Need.EXCLUDED]

    def reason(self, line: UseCaseLine) -> Reason | None:
        """For a field with codes, that of the code which it holds."""
        rule, site = self.use_case.rules.get(line.entry), self.site(line.entry, line.field)
        if rule is None or line.field is None:
            return reason(self._judge, rule.expression, site) if rule else None
        field_rule = rule.fields.get(line.field.place)
        if field_rule is None:
            return None
        code = line.code or (site.value if site.value in field_rule.codes else "")
        expression = field_rule.codes.get(code) or field_rule.expression
        return expression and reason(self._judge, expression, site, code)
