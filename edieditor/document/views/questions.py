"""The questions whose answers decide the open rules that could be errors."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from edieditor import partners
from edieditor.ahb import roles
from edieditor.ahb.assumptions import answer_key
from edieditor.ahb.conditions import ConditionKind
from edieditor.ahb.judge import Judge
from edieditor.ahb.message_view import Site
from edieditor.ahb.reasons import condition_keys
from edieditor.ahb.rewording import plain
from edieditor.ahb.sentences import LONGEST
from edieditor.ahb.verdict import Need
from edieditor.document.checking import use_case_check
from edieditor.document.checking.message import Message
from edieditor.guides.directory import directory
from edieditor.guides.model import Field, SegmentSpec
from edieditor.guides.use_cases import Expression
from edieditor.i18n import _, printable
from edieditor.rules import plain_conditions
from edieditor.rules.plain_conditions import PlainQuestion

_MOST_COMBINED = 6
"""Of one rule's open conditions. All combinations of their answers are tried."""


class OpenQuestion(NamedTuple):
    text: str
    condition: str
    """As the AHB words it."""
    truths: dict[str, bool]
    """What Yes says of each condition that it decides, by the key under which that is kept."""
    answer: bool | None = None
    """True for Yes."""
    piece: int | None = None
    """Where its rule stands, while it is open."""
    place: tuple[int, int] | None = None

    def truths_for(self, answer: bool | None) -> dict[str, bool | None]:
        """None takes the answer back."""
        return {key: None if answer is None else answer == yes for key, yes in self.truths.items()}


def questions(message: Message) -> list[OpenQuestion]:
    """Those that are open or answered. An answer does not change their order."""
    answers = message.answered.answers
    if not (message.guide and (answers or message.verdict.first_risky)):
        return []
    view = use_case_check.view(message)
    found = [
        _open_question(message, condition, site)
        for use_case, site in message.verdict.first_risky.values()
        for condition in _deciding(Judge(view, use_case, answers), site)
    ]
    found += [_answered(message, key, truth) for key, truth in answers.items()]
    # Several conditions can come to one question, such as "is an NB" and "is not an NB".
    by_text: dict[str, OpenQuestion] = {}
    for question in found:
        by_text.setdefault(question.text, question).truths.update(question.truths)
    return [by_text[text] for text in sorted(by_text)]


def key_for(message: Message, condition: str, site: Site) -> str:
    """The key under which the answer to this condition is kept, or will be."""
    [key] = _open_question(message, condition, site).truths
    return condition if condition in message.answered.answers else key


# Which conditions are worth a question


def _deciding(judge: Judge, site: Site) -> list[str]:
    """The open conditions of a rule on whose answer it depends whether the message is wrong."""
    expressions = _expressions(judge, site)
    conditions = list(dict.fromkeys(_answerable(judge, expressions, site)))[:_MOST_COMBINED]
    results = {}
    for truths in product((True, False), repeat=len(conditions)):
        answers = {**judge.answers, **dict(zip(conditions, truths, strict=True))}
        results[truths] = _result(Judge(judge.view, judge.use_case, answers), expressions, site)
    return [
        condition
        for at, condition in enumerate(conditions)
        if any(results[t] != results[*t[:at], not t[at], *t[at + 1 :]] for t in results)
    ]


def _expressions(judge: Judge, site: Site) -> list[Expression]:
    rule = judge.use_case.rules[site.entry]
    if site.field is None:
        return [rule.expression]
    field_rule = rule.fields[site.field.place]
    if site.value in field_rule.codes:
        return [field_rule.codes[site.value]]
    return [field_rule.expression] if field_rule.expression else list(field_rule.codes.values())


def _answerable(judge: Judge, expressions: list[Expression], site: Site) -> Iterator[str]:
    """Not those that the message decides once its faults are mended, or its request is known."""
    for key in (key for expression in expressions for key in condition_keys(judge, expression)):
        condition, text = judge.condition(key), judge.text(key)
        is_about_value = condition.kind is ConditionKind.DEMAND and site.value
        if not (text and (condition.kind is ConditionKind.PREREQUISITE or is_about_value)):
            continue
        needs_user = condition.role or not condition.is_understood
        if (needs_user or plain_conditions.question(text, "")) and judge.truth(key, site) is None:
            yield text


def _result(judge: Judge, expressions: list[Expression], site: Site) -> list[object]:
    """All that bears on an error. That something is merely allowed or not does not."""
    is_present = site.value if site.field else site.at is not None
    if not is_present:
        return [
            (judge.need(expression, site) is Need.REQUIRED, judge.may_bind(expression, site))
            for expression in expressions
        ]
    [expression, *_others] = expressions
    need = judge.need(expression, site) if site.field and site.field.codes else None
    return [need is Need.EXCLUDED, need is Need.UNDECIDED, judge.is_met(expression, site)]


# Their words


def _open_question(message: Message, condition: str, site: Site) -> OpenQuestion:
    name = _name(message, site.entry.first, site.field, site.value)
    text, is_reversed, is_about_one_row = _worded(message, condition, name)
    key = answer_key(condition, site) if is_about_one_row else condition
    piece = message.start + (site.group.start if site.at is None else site.at)
    place = site.field.place if site.field else None
    return OpenQuestion(text, condition, {key: not is_reversed}, None, piece, place)


def _answered(message: Message, key: str, truth: bool) -> OpenQuestion:
    """The key is all that is left of the question. See `answer_key` for its parts."""
    assert message.guide is not None
    condition, name = key.split("\t")[0], "…"
    try:
        _condition, index, place, code = key.split("\t")
        spec = message.guide.segments[int(index)]
        field = spec.field_at(*map(int, place.split("."))) if place else None
        name = _name(message, spec, field, code)
    except (ValueError, IndexError, TypeError):
        pass  # It holds for the whole message, or the guide has changed.
    text, is_reversed, _is_about_one_row = _worded(message, condition, name)
    return OpenQuestion(text, condition, {key: not is_reversed}, truth != is_reversed)


def _name(message: Message, spec: SegmentSpec, field: Field | None, value: str) -> str:
    """With the name of the group around it, if the guide has several segments of this name."""
    assert message.guide is not None
    has_namesake = sum(other.name == spec.name for other in message.guide.segments) > 1
    around = spec.unit.path[-2:-1] if has_namesake else ()
    names = [*(group.name for group in around), spec.name]
    if field:
        names.append(field.codes.get(value) or directory().label(spec, field))
    return _("“{name}”").format(name=" › ".join(dict.fromkeys(names)))


def _worded(message: Message, condition: str, name: str) -> PlainQuestion:
    if role := roles.question(plain(condition[:LONGEST])):
        return _about_role(message, role, name)
    if listed := plain_conditions.question(condition, name):
        return listed
    text = _("Is this true for {name}? “{condition}”")
    shown = printable(condition.removesuffix("."), 400)
    return PlainQuestion(text.format(name=name, condition=shown), False, True)


def _about_role(message: Message, role: roles.RoleQuestion, name: str) -> PlainQuestion:
    around = message.surroundings
    party = {
        "MS": _("the sender {name}").format(name=partners.label(around.sender)),
        "MR": _("the recipient {name}").format(name=partners.label(around.recipient)),
        "": name,
    }.get(role.party, f"NAD+{role.party}")
    *others, last = map(plain_conditions.role_name, sorted(role.roles))
    names = ", ".join(others) + _(" or ") + last if others else last
    text = _("Is {party} {role}?").format(
        party=party.strip(), role=f"{names} ({role.sector})" if role.sector else names
    )
    return PlainQuestion(text, role.is_negated, not role.party)
