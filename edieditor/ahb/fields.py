"""Checks the values of one segment against its use case."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from edieditor.ahb.conditions import ConditionKind
from edieditor.ahb.judge import Judge, keys
from edieditor.ahb.lookup import Lookup, Undecidable
from edieditor.ahb.message_view import Site
from edieditor.ahb.reasons import deciding, labelled
from edieditor.ahb.verdict import Need, Open, leave_open
from edieditor.guides.directory import directory
from edieditor.guides.model import Field, SegmentSpec
from edieditor.guides.use_cases import EntryRule, Expression, FieldRule, UseCase
from edieditor.rules import general
from edieditor.rules import use_case as rules
from edieditor.rules.fault import Fault

_PERIOD_BEGIN = "Z25"
_RULES = {
    ConditionKind.FORMAT: rules.WRONG_FORMAT,
    ConditionKind.TIME: rules.IMPLAUSIBLE_TIME,
    ConditionKind.REFERENCE: rules.WRONG_REFERENCE,
}


@lru_cache(maxsize=4096)
def general_rules_apply(
    use_case: UseCase, rule: FieldRule, spec: SegmentSpec, field: Field
) -> bool:
    """They do not where the AHB itself says how many decimals a number has."""
    parts = (rule.expression and rule.expression.parts) or ()
    texts = (use_case.conditions.get(key, "") for _word, tree in parts for key in keys(tree))
    has_decimals = any("Nachkomma" in "".join(text.split()) for text in texts)
    return general.is_concerned(spec, field) and not (rule.codes or has_decimals)


class FieldCheck:
    def __init__(self, judge: Judge, open_rules: Open) -> None:
        self._judge, self.open_rules = judge, open_rules
        self._wording = rules.Wording(judge.use_case)

    def faults(self, rule: EntryRule, site: Site) -> Iterator[Fault]:
        spec, segment = site.entry.first, site.segment
        assert segment is not None
        # Some tables have a condition on the time in the row of the DTM itself.
        if "[" in rule.expression.text and (time := spec.find("2380")):
            at = site._replace(field=time)
            broken = self._judge.broken(rule.expression, at)
            if why := [
                labelled(self._judge, k)
                for k in broken
                if self._judge.condition(k).kind is ConditionKind.TIME
            ]:
                yield self._wording.broken(rules.IMPLAUSIBLE_TIME, time, at.value, why)
        for field in spec.fields:
            own, value = rule.fields.get(field.place), segment.value(*field.place)
            if own:
                at = Site(site.group, site.entry, site.at, segment, field)
                if fault := self._filled(own, at, field) if value else self._empty(own, at, field):
                    yield fault
            elif value and rule.is_whole and rule.fields and not spec.is_required(field):
                yield self._unused(site._replace(field=field), field, None)

    def _unused(self, site: Site, field: Field, expression: Expression | None) -> Fault:
        label = directory().label(site.entry.first, field)
        fault = self._wording.unused(
            label, expression, deciding(self._judge, expression, site, False)
        )
        return fault.rule.at(field, site.value, fault.message)

    def _allowed(self, rule: FieldRule, site: Site) -> list[str]:
        return [c for c, e in rule.codes.items() if self._judge.need(e, site) is not Need.EXCLUDED]

    def _empty(self, rule: FieldRule, site: Site, field: Field) -> Fault | None:
        need = self._judge.field_need(rule, site)
        if need is Need.UNDECIDED:
            expressions = filter(None, (rule.expression, *rule.codes.values()))
            is_risky = any(self._judge.may_bind(own, site) for own in expressions)
            leave_open(self.open_rules, (site.entry, field.place), is_risky=is_risky)
        if need is not Need.REQUIRED:
            return None
        label, why = (
            directory().label(site.entry.first, field),
            deciding(self._judge, rule.expression, site, True),
        )
        return self._wording.empty(field, label, self._allowed(rule, site), rule.expression, why)

    def _filled(self, rule: FieldRule, site: Site, field: Field) -> Fault | None:
        judge, value = self._judge, site.value
        expression = rule.codes.get(value) or rule.expression
        need = judge.need(expression, site) if expression else Need.EXCLUDED
        if expression is None or need is Need.EXCLUDED:
            if not (allowed := self._allowed(rule, site)):
                return self._unused(site, field, expression or next(iter(rule.codes.values())))
            why = deciding(judge, expression, site, False)
            return self._wording.wrong_code(field, value, allowed, expression, why)
        is_met = judge.is_met(expression, site)
        if need is Need.UNDECIDED or is_met is None:
            # A surplus value is ignored, but a code that is not allowed is an error.
            is_risky = is_met is None or value in rule.codes
            leave_open(self.open_rules, (site.entry, field.place), is_risky=is_risky)
        if is_met is not False or not (broken := judge.broken(expression, site)):
            is_general = general_rules_apply(judge.use_case, rule, site.entry.first, field)
            return (
                general.fault(site.entry.first, field, site.segment)
                if site.segment and is_general
                else None
            )
        broke = _RULES.get(judge.condition(broken[0]).kind, rules.WRONG_CODE)
        return self._wording.broken(broke, field, value, (labelled(judge, key) for key in broken))

    def _periods(self, site: Site) -> int:
        """A group that names a Zeitraum-ID is given again for each period, with the same code."""
        look = Lookup(self._judge, site)
        with suppress(Undecidable):
            if not (site.entry.is_trigger and look.period_of(site.group)):
                return 1
        dtms = self._judge.view.guide.by_tag.get("DTM", ())
        begins = tuple(spec for spec in dtms if _PERIOD_BEGIN in spec.fields[0].codes)
        return max(
            len(list(look.view.find(begins, look.transaction.start, look.transaction.stop))), 1
        )

    def package_faults(self, rule: EntryRule, sites: list[Site]) -> Iterator[tuple[int, Fault]]:
        """For all occurrences of a segment that are counted together."""
        spec = sites[0].entry.first
        for place, own in rule.fields.items():
            field = spec.field_at(*place)
            assert field is not None
            filled = [site._replace(field=field) for site in sites]
            is_sound = all(site.value in own.codes for site in filled)
            for code, expression in own.codes.items():
                if "P" not in expression.text:
                    continue
                uses = [site for site in filled if site.value == code]
                site = (uses or filled)[0]
                bounds = self._judge.bounds(expression, site)
                need = self._judge.need(expression, site)
                if bounds is None or need is not Need.REQUIRED:
                    continue
                most = bounds.most and bounds.most * self._periods(site)
                if spec.unit.max > 1 and most is not None and len(uses) > most:
                    yield (
                        uses[most].at or 0,
                        self._wording.package(field, code, expression, is_short=False),
                    )
                elif len(uses) < bounds.least and is_sound:
                    yield (
                        filled[-1].at or 0,
                        self._wording.package(field, code, expression, is_short=True),
                    )
