"""The part of a code list that the use case allows in a field, to choose from."""

import re
from dataclasses import replace

from edieditor.ahb.forms.listed import Choices, cited_choices
from edieditor.ahb.judge import Judge
from edieditor.ahb.lookup import Lookup
from edieditor.ahb.message_view import Site
from edieditor.ahb.verdict import Need
from edieditor.guides.code_lists import ARTICLES
from edieditor.guides.use_cases import EntryRule, Expression

_ARTICLE_NUMBER, _ARTICLE_ID = "Z01", "Z09"
_BILLED_CHAPTERS = {"31009": "3.5.1", "31011": "3.2"}
"""Of the list of articles: for meter operation, and for disconnections. No check rests on this."""


def offered(judge: Judge, site: Site) -> Choices:
    """Empty if the use case does not narrow a list down here."""
    rule = judge.use_case.rules.get(site.entry)
    field_rule = rule.fields.get(site.field.place) if rule and site.field else None
    if not (rule and field_rule and field_rule.expression):
        return {}
    number_type = _number_type(judge, rule, site)
    chapter = _BILLED_CHAPTERS.get(judge.use_case.id) if number_type == _ARTICLE_ID else None
    if chapter and (articles := judge.view.lists.get(ARTICLES)):
        return {row.code: row.name for row in articles.rows if row.chapter == chapter}
    choices = _cited(judge, field_rule.expression, site)
    if number_type in (_ARTICLE_NUMBER, _ARTICLE_ID):
        is_number = number_type == _ARTICLE_NUMBER
        return {code: name for code, name in choices.items() if code.isdigit() == is_number}
    return choices


def _cited(judge: Judge, expression: Expression, site: Site) -> Choices:
    """An expression may cite several parts of a list, of which the message allows only some."""

    def may_fit(choices: Choices) -> bool:
        tried = replace(site, value=next(iter(choices)))
        return judge.is_met(expression, tried) is not False

    keys, look = dict.fromkeys(re.findall(r"\[(\d+)\]", expression.text)), Lookup(judge, site)
    texts = (judge.use_case.conditions.get(key, "") for key in keys)
    sets = [choices for text in texts for choices in cited_choices(look, text) if choices]
    fitting = list(filter(may_fit, sets)) or sets
    return {code: name for choices in fitting for code, name in choices.items()}


def _number_type(judge: Judge, rule: EntryRule, site: Site) -> str:
    """What data element 7143 says of the number before it, or will say once it is filled."""
    is_number = site.field is not None and site.field.id == "7140"
    field = site.entry.first.find("7143", site.field) if is_number else None
    if field is None or field.place not in rule.fields:
        return ""
    there = site.at_field(field)
    needs = {code: judge.need(text, there) for code, text in rule.fields[field.place].codes.items()}
    allowed = [code for code, need in needs.items() if need is not Need.EXCLUDED]
    return there.value or min(allowed, key=lambda code: needs[code] is Need.UNDECIDED, default="")
