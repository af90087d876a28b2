"""Makes messages that follow the second reading, as far as the sweep understands it."""

import re
from itertools import combinations

from tests.support.planting import wording
from tests.support.planting.parts import Part
from tests.support.planting.rules import keys

_DATES = {
    "303": ("202611302300+00", "202612010500+00", "202612010000+01", "202612312300+00"),
    "304": ("20261231230000+00", "20270101000000+01"),
    "102": ("20261231",),
    "203": ("202612312300",),
    "602": ("2026",),
    "610": ("202612",),
    "401": ("0600",),
    "106": ("1231",),
    "104": ("12011231",),
}
_ENDS = ("93", "156", "159", "164", "Z26", "472")
"""The qualifiers of dates that end a period."""
_VALUES = [
    *("1", "0", "-1", "2", "1.5", "1000", "1234567", "1.2345678901234", "1.2345678"),
    *(wording.METERING_POINTS[0], "51238696781", "1MUS0000000001"),
    *("E1688117482", "C1688117484", "D1688117483", "1234567890123456"),
    *("9990001000053", "9991000003030-01", "1-01-1-001", "1-02-0", "1-08-1-05315000"),
    *("1-08-2-05315000-01", "1-08-3-05315000-01-1", "+49301234", "mail@example.org"),
]
_USUAL = {"0062": "1", "3207": "DE", "6345": "EUR", "3251": "12345", "3039": "9900000000003"}


def candidates(part, field):
    """Values that the MIG allows, among which a format has to choose."""
    if field.id == "2380":
        dates = _DATES.get("".join(part.values_of("2379")), ("1",))
        if part.values_of("2005") == ["137"]:
            return ["202611300900+00", *dates]
        if set(part.values_of("2005")) & set(_ENDS):
            return [
                re.sub("^20261130", "20261231", d).replace("20261201", "20270101") for d in dates
            ]
        return dates
    if field.id == "3039" and part.values_of("3035") == ["MR"]:
        return ["9900000000011"]
    form = field.format

    def is_allowed(value):
        is_numeric = form.characters == "n"
        if is_numeric and not re.fullmatch(r"-?\d+(\.\d+)?", value):
            return False
        length = sum(map(str.isdigit, value)) if is_numeric else len(value)
        return length == form.length if form.is_fixed else length <= form.length

    values = [*filter(None, [_USUAL.get(field.id)]), *field.codes]
    values += [] if field.codes else _VALUES
    return [value for value in values if not form or is_allowed(value)] or ["1" * form.length]


def package_bounds(expression):
    """The fewest and the most, if the code has one package and no alternative to it."""
    packages = re.findall(r"\[(\d+)P(\d+)\.\.(\d+|n)\]", expression)
    if len(packages) != 1 or re.search("[∨⊻]", expression):
        return 0, None
    [(name, least, most)] = packages
    return int(least) if name == "1" else 0, None if most == "n" else int(most)


def counts(judge, expression):
    """The repetition conditions that hold whichever way the expression is true."""
    status = re.sub(r"\([^()]*\)", "", expression)
    if re.search("[∨⊻(]|.Soll|.Kann", status):
        return []
    numbers = (key for key in keys(status) if re.fullmatch(r"2\d{3}", key))
    return [found for key in numbers if (found := wording.count(judge.texts.get(key, "")))]


def build(judge, rules, preferred=frozenset()):
    """With all that may be there.

    `preferred` codes are taken wherever they are allowed. "no 3124" among them leaves out that
    element, and "no RFF Z14" that segment, wherever it is not required.
    """
    root = Part(rules, None)
    _add_members(judge, root, preferred)
    # A condition can speak of what comes later, so the choices are made twice.
    for _round in range(2):
        for part in list(root.walk()):
            if _is_left_out(judge, part, preferred):
                part.parent.members.remove(part)
            else:
                _fill(judge, part, preferred)
                _empty_unwanted(judge, part, preferred)
    return root


def _is_left_out(judge, part, preferred):
    status = part.rule.status
    is_unwanted = any(f"no {part.tag} {value}" in preferred for value in part.values.values())
    if is_unwanted and not re.fullmatch(r"Muss(\[\d{3,4}\]∧?)*", status):
        return True
    return judge.is_allowed(status, part) is False


def _empty_unwanted(judge, part, preferred):
    for place, element in part.rule.elements.items():
        field = part.rule.spec.field_at(*place)
        status = element.codes.get(part.values[place], element.status)
        if f"no {field.id}" in preferred and not judge.is_required(status, part):
            part.values[place] = ""


def _add_members(judge, group, preferred):
    for rule in group.rule.members:
        demanded = [
            {place: code}
            for place, element in rule.elements.items()
            for code, expression in element.codes.items()
            if package_bounds(expression)[0]
        ]
        least = max((count.least for count in counts(judge, rule.status)), default=1)
        copies = demanded if rule.spec.unit.max > 1 else demanded[:1]
        for codes in [*copies, *[{}] * (max(least, 1) - len(copies))]:
            part = Part(rule, group, demanded_codes=codes)
            group.members.append(part)
            for place in rule.elements:
                part.values[place] = next(iter(_ranked(part, place, preferred)), "1")
            _add_members(judge, part, preferred)


def _ranked(part, place, preferred):
    if place in part.demanded_codes:
        return [part.demanded_codes[place]]
    # The reading has cut some codes, and has some that BDEW has since withdrawn.
    known = part.rule.spec.field_at(*place).codes
    codes = [code for code in part.rule.elements[place].codes if code in known or not known]

    def rank(code):
        """Electricity comes before gas, and both before a party of no known sector."""
        return code not in preferred, code != "293", code != "332", code.startswith("G_")

    return sorted(codes, key=rank)


def _best(choices, truth_of):
    truths = {choice: truth_of(choice) for choice in choices}
    return next((c for wanted in (True, None) for c in truths if truths[c] is wanted), "")


def _fill(judge, part, preferred):
    spec = part.rule.spec
    for place, element in part.rule.elements.items():
        if codes := _ranked(part, place, preferred):
            truths = {code: judge.is_allowed(element.codes[code], part, True) for code in codes}
            chosen = [code for code in codes if code in preferred and truths[code] is not False]
            part.values[place] = chosen[0] if chosen else _best(codes, truths.get)
    for place, element in part.rule.elements.items():
        if not _ranked(part, place, preferred):
            values = candidates(part, spec.field_at(*place))
            value = _best(values, lambda value, e=element: judge.fits(e.status, part, value))
            is_unwanted = judge.is_allowed(element.status, part) is False
            part.values[place] = "" if is_unwanted else value or values[0]
    for element in spec.elements:
        if element.status in "MR" or any(part.values.get(f.place) for f in element.fields):
            for field in element.fields:
                if field.status in "MR" and not part.values.get(field.place):
                    part.values[field.place] = candidates(part, field)[0]


def preferences(judge, rules):
    """Sets of codes that make the use case's conditions true or false, alone or together."""
    found = {frozenset(): None}
    for expression in (e for rule in rules.walk() for e in rule.expressions()):
        packages = (judge.packages.get(name, "") for name in re.findall(r"\d+P", expression))
        texts = [judge.texts.get(key, "") for key in keys(" ".join((expression, *packages)))]
        sentences = [sought for sought in map(wording.presence, texts) if sought]
        named = list(map(_codes_named, sentences))
        # The codes that a negated sentence names make it false.
        named += [_codes_named(s._replace(is_negated=False)) for s in sentences if s.is_negated]
        for sets in (*combinations(named, 1), *combinations(named, 2), named[: len(sentences)]):
            found[frozenset().union(*sets)] = None
        if "Sparte" in " ".join(texts):
            found[frozenset(["332"])] = None
    # A condition that the first code makes true is false with another.
    named_anywhere = frozenset().union(*found)
    for element in (e for rule in rules.walk() for e in rule.elements.values()):
        if named_anywhere & element.codes.keys():
            others = [code for code in element.codes if code not in named_anywhere]
            found[frozenset(others[:1])] = None
    return list(found)


def _codes_named(sought):
    """Those that make the sentence true."""
    if sought.is_negated and sought.element:
        return {f"no {sought.element}"}
    if sought.is_negated:
        last = sought.steps[-1]
        return {f"no {last.tag} {code}" for codes in [*last.codes.values()][-1:] for code in codes}
    lists = (*(codes for step in sought.steps for codes in step.codes.values()), sought.codes)
    return {codes[0] for codes in lists if codes}
