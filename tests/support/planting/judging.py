"""What the second reading's expressions say of a message. None is "not known"."""

import re

from tests.support.planting import wording
from tests.support.planting.rules import parsed

_NEUTRAL = "neutral"
_AGENCIES = {"293": "Strom", "332": "Gas"}


def _combined(tree, truth_of, *, is_exclusive=True):
    if tree is None:
        return _NEUTRAL
    if isinstance(tree, str):
        return truth_of(tree)
    operator, *operands = tree
    truths = [_combined(operand, truth_of, is_exclusive=is_exclusive) for operand in operands]
    if set(truths) == {_NEUTRAL}:
        return _NEUTRAL
    if operator == "∧":
        return False if False in truths else None if None in truths else True
    if set(truths) == {False}:
        return False
    is_one = truths.count(True) == 1 and set(truths) <= {True, False}
    return True if is_one or (True in truths and (operator == "∨" or not is_exclusive)) else None


def _matches(part, step):
    return part.tag == step.tag and all(
        part.values.get(place) in codes for place, codes in step.codes.items()
    )


def found(parts, steps):
    """The segments that the last step names. Each step is sought in the group of the one before."""
    matching = [part for part in parts if _matches(part, steps[0])]
    if len(steps) == 1:
        return matching
    groups = dict.fromkeys(part if part.group else part.parent for part in matching)
    return [last for group in groups for last in found(group.walk(), steps[1:])]


def _is_another_kind(group, step):
    qualifiers = group.rule.spec.fields[0].codes.keys()
    return step.tag == group.tag and qualifiers.isdisjoint(step.codes.get((1, 1), qualifiers))


def _sector(site, qualifier):
    parties = found(site.root.walk(), [wording.step("NAD", f"+{qualifier}")])
    return next(
        (_AGENCIES.get(code) for party in parties for code in party.values_of("3055")), None
    )


class Judge:
    def __init__(self, guide, texts, packages):
        self.guide, self.texts, self.packages = guide, texts, packages

    def is_required(self, expression, site):
        """Only if the message shows it beyond doubt."""
        return any(
            status in ("Muss", "X") and self._holds(tree, site, None) is True
            for status, tree in parsed(expression)
        )

    def is_allowed(self, expression, site, outside=None):
        """`outside` is the truth of conditions that speak of nothing in the message."""
        truths = {self._holds(tree, site, outside) for _status, tree in parsed(expression)}
        return True if True in truths else False if truths == {False} else None

    def is_wanted(self, part):
        """Whether a recipient has to look at it, and at the groups around it."""
        inner = (each for each in part.outwards() if each.parent)
        return all(self.is_allowed(each.rule.status, each, outside=True) for each in inner)

    def fits(self, expression, site, value):
        """Whether a value has the format. Formats overlap, so any alternative will do."""

        def truth_of(key):
            if key.startswith("UB"):
                sector = {"UB1": "Strom", "UB2": "Gas"}.get(key) or _sector(site, "MR")
                return bool(re.fullmatch(rf"\d{{8}}({wording.DAY_STARTS[sector]})(00)?\+00", value))
            if key.isdigit() and 900 < int(key) < 1000:
                return wording.has_format(self.texts.get(key, ""), value)
            return self._truth(key, site, None)

        trees = (tree for _status, tree in parsed(expression))
        truths = {_combined(tree, truth_of, is_exclusive=False) for tree in trees}
        return True if truths & {True, _NEUTRAL} else False if truths == {False} else None

    def _holds(self, tree, site, outside):
        truth = _combined(tree, lambda key: self._truth(key, site, outside))
        return True if truth == _NEUTRAL else truth

    def _truth(self, key, site, outside):
        if not key.isdigit():
            if key.startswith(("UB", "1P")):  # 1P is the package without a prerequisite.
                return _NEUTRAL
            prerequisite = self.packages.get(key.partition("P")[0] + "P")
            return prerequisite and self.is_allowed(prerequisite, site, outside)
        text, root = self.texts.get(key, ""), site.root
        if 500 <= int(key) < 1000:
            return _NEUTRAL
        if int(key) >= 2000:
            count = wording.count(text)
            if count and count.each:
                return bool(found(root.walk(), [count.each]))
            return _NEUTRAL if count else None
        if sought := wording.presence(text):
            return self._is_present(sought, site, root)
        plain = wording.without_labels(text)
        if sector := re.fullmatch(
            r"(?i)wenn MP-ID in (?:SG\d+ )?NAD\+(M.) aus Sparte (\w+)", plain
        ):
            known = _sector(site, sector[1])
            return known and known == sector[2]
        if re.match("Wenn der Code im DE3207 .* PLZ vorhanden ein X", plain):
            return site.values_of("3207") == ["DE"] or None
        if wording.is_demand(text):
            return _NEUTRAL
        return outside if text and wording.is_outside_knowledge(text) else None

    def _is_present(self, sought, site, root):
        steps = sought.steps or (wording.Step(site.tag, {}),)
        if not all(map(self._is_in_guide, steps)):
            return None
        around = [part for part in site.outwards() if part.group]
        if sought.scope == "segment":
            if steps[0].tag != site.tag:
                return None
            scopes = [[site]]
        elif sought.scope.startswith("SG"):
            scopes = [
                # "In this SG8 SEQ+Z01" also stands at other kinds of SG8.
                (root if _is_another_kind(group, steps[0]) else group).walk()
                for group in around
                if group.group == sought.scope
            ]
        else:
            # Without a scope, each group around the site that has such a segment must agree.
            holders = (g for g in around if steps[0].tag in {r.spec.tag for r in g.rule.walk()})
            scopes = [root.walk(), *(group.walk() for group in holders if not sought.scope)]
        truths = set()
        for parts in scopes:
            hits = found(parts, steps)
            if sought.element:
                values = (value for hit in hits for value in hit.values_of(sought.element))
                hits = [value for value in values if value in sought.codes or not sought.codes]
            truths.add((len(hits) >= sought.least) != sought.is_negated)
        return truths.pop() if len(truths) == 1 else None

    def _is_in_guide(self, step):
        """BDEW sometimes miscounts the separators, and then the sweep does not guess."""

        def has(spec, place, codes):
            field = spec.field_at(*place)
            return field and field.status != "N" and (not field.codes or field.codes.keys() & codes)

        specs = self.guide.by_tag.get(step.tag, ())
        return any(all(has(spec, *item) for item in step.codes.items()) for spec in specs)
