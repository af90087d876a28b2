"""The kinds of fault. Each planter changes a message, yields, and undoes its change."""

import re
from contextlib import contextmanager
from typing import NamedTuple

from tests.support.planting import building, wording
from tests.support.planting.judging import Judge, found
from tests.support.planting.parts import written
from tests.support.planting.rules import keys, parsed, tree

_IDENTIFYING = ("3225", "1156", "1050", "9013")
_OTHER_IDS = {
    "51238696781": "50000000005",
    wording.METERING_POINTS[0]: wording.METERING_POINTS[1],
    "E1688117482": "E1688117490",
    "C1688117484": "C1688117492",
    "D1688117483": "D1688117491",
}


class Fault(NamedTuple):
    kind: str
    tag: str
    """The segment at which an error is due."""
    place: str
    expression: str
    before: str
    after: str


def planted(guide, segments, texts, packages):
    """For each kind, one fault at each tag, data element and expression that can have one."""
    judge, rules, seen = Judge(guide, texts, packages), tree(guide, segments), set()
    for preferred in building.preferences(judge, rules):
        root = building.build(judge, rules, preferred)
        before = written(root)
        for part in [part for part in root.walk() if judge.is_wanted(part)]:
            for planter in _PLANTERS:
                for kind, element, expression in planter(judge, part):
                    if (kind, part.tag, element, expression) not in seen:
                        seen.add((kind, part.tag, element, expression))
                        place = f"{part.tag} {part.rule.spec.name} {element}".strip()
                        yield Fault(kind, part.tag, place, expression, before, written(root))


@contextmanager
def _with_value(part, place, value):
    old, part.values[place] = part.values[place], value
    yield
    part.values[place] = old


@contextmanager
def _with_members(group, members):
    old, group.members = group.members, members
    yield
    group.members = old


def _with_added(part, added):
    members = part.parent.members
    at = members.index(part) + 1
    return _with_members(part.parent, [*members[:at], *added, *members[at:]])


def _like(part):
    return [member for member in part.parent.members if member.rule is part.rule]


def _missing(judge, what, expression):
    if len(parsed(expression)) > 1:
        return "missing, with two statuses"
    texts = (judge.texts[key] for key in keys(expression) if key.isdigit() and int(key) < 500)
    is_conditional = not all(map(wording.is_demand, texts))
    return f"missing {what}" + (" under a condition" if is_conditional else "")


def _without_part(judge, part):
    status = part.rule.status
    others = [member for member in part.parent.members if member.rule is not part.rule]
    with _with_members(part.parent, others):
        if part.tag not in ("UNH", "UNT") and judge.is_required(status, part):
            yield _missing(judge, "group" if part.group else "segment", status), "", status


def _elements(part):
    for place, element in part.rule.elements.items():
        if part.values[place] and part.tag != "UNT":
            yield place, part.rule.spec.field_at(*place), element


def _without_element(judge, part):
    for place, field, element in _elements(part):
        status = element.codes.get(part.values[place], element.status)
        is_optional_code = re.search(r"P0\.\.", status)
        with _with_value(part, place, ""):
            if not is_optional_code and judge.is_required(status, part):
                yield _missing(judge, "element", status), field.id, status


def _with_wrong_code(judge, part):
    for place, field, element in _elements(part):
        # Another version or Prüfidentifikator is no wrong code, but another kind of message.
        if part.tag == "UNH" or (part.tag, field.id) == ("RFF", "1154") or not element.codes:
            continue
        for code in [code for code in field.codes if code not in element.codes][:1]:
            with _with_value(part, place, code):
                if judge.is_wanted(part):
                    yield "code not listed", field.id, ""
        for code, expression in element.codes.items():
            with _with_value(part, place, code):
                if judge.is_allowed(expression, part) is False and judge.is_wanted(part):
                    yield "code whose condition is false", field.id, expression


def _with_broken_format(judge, part):
    for place, field, element in _elements(part):
        status = element.status
        if re.search(r"\[(9\d\d|UB\d)\]", status) and judge.is_allowed(status, part, True):
            values = building.candidates(part, field)
            for value in [v for v in values if judge.fits(status, part, v) is False][:1]:
                with _with_value(part, place, value):
                    yield "broken format", field.id, status


def _with_package_miscounted(judge, part):
    for place, field, element in _elements(part):
        code = part.values[place]
        expression = element.codes.get(code, "")
        least, most = building.package_bounds(expression)
        if most and part.rule.spec.unit.max > most:
            with _with_added(part, [part.copy(part.parent) for _ in range(most)]):
                yield "code of a package too often", field.id, expression
        elif most == 1 and part.group and (counted := _counted_by(judge, part.parent)):
            # A group that cannot repeat is counted over the repeats of the group around it.
            with (
                _with_added(counted, [_with_another_id(counted)]),
                _with_added(part.parent, [_with_another_id(part.parent)]),
            ):
                yield "code of a package too often", field.id, expression
        others = [member for member in part.parent.members if member is not part]
        if least and len(_like(part)) > 1 and judge.is_required(expression, part):
            with _with_members(part.parent, others):
                if all(member.values[place] != code for member in _like(part)):
                    yield "code of a package lacking", field.id, expression


def _counted_by(judge, group):
    """The segment for each of which the group is given, unless that is a period."""
    steps = [count.each for count in building.counts(judge, group.rule.status) if count.each]
    return next(
        (p for step in steps for p in found(group.root.walk(), [step]) if p.tag != "RFF"), None
    )


def _with_wrong_repeats(judge, part):
    status, like = part.rule.status, _like(part)
    for count in building.counts(judge, status):
        counted = found(part.root.walk(), [count.each]) if count.each else [part.root]
        if count.most and (lacking := count.most * len(counted) + 1 - len(like)) > 0:
            with _with_added(part, [part.copy(part.parent) for _ in range(lacking)]):
                if judge.is_wanted(part):
                    yield "repeated too often", "", status
        if count.least > 1 and judge.is_required(status, part):
            kept = [member for member in part.parent.members if member not in like[1:]]
            with _with_members(part.parent, kept):
                yield "repeated too seldom", "", status
        if count.least and count.each and counted[0] not in part.outwards():
            with _with_added(counted[0], [_with_another_id(counted[0])]):
                if judge.is_required(status, part):
                    yield "repeated too seldom", "", status


def _with_another_id(part):
    twin = part.copy(part.parent)
    fields = (part.rule.spec.find(element) for element in _IDENTIFYING)
    for field in [field for field in fields if field and twin.values.get(field.place)][:1]:
        twin.values[field.place] = _OTHER_IDS.get(twin.values[field.place], "2")
    return twin


_PLANTERS = (
    _without_part,
    _without_element,
    _with_wrong_code,
    _with_broken_format,
    _with_package_miscounted,
    _with_wrong_repeats,
)
