"""Checks the values of one segment against its use case."""

from collections.abc import Iterator
from contextlib import suppress

from edieditor.ahb.compiled import CompiledEntry, CompiledField
from edieditor.ahb.conditions import ConditionKind
from edieditor.ahb.judge import Judge
from edieditor.ahb.lookup import Lookup, Undecidable
from edieditor.ahb.message_view import Site
from edieditor.ahb.reasons import deciding, labelled
from edieditor.ahb.verdict import Need, Verdict
from edieditor.guides.directory import directory
from edieditor.guides.model import Field
from edieditor.guides.use_cases import Expression, FieldRule
from edieditor.rules import general
from edieditor.rules import use_case as rules
from edieditor.rules.fault import Fault

_PERIOD_BEGIN = "Z25"
_RULES = {
    ConditionKind.FORMAT: rules.WRONG_FORMAT,
    ConditionKind.TIME: rules.IMPLAUSIBLE_TIME,
    ConditionKind.REFERENCE: rules.WRONG_REFERENCE,
}


class FieldCheck:
    """The rules that it cannot decide are noted in `verdict`."""

    def __init__(self, judge: Judge, verdict: Verdict) -> None:
        self.judge, self.verdict, self.wording = judge, verdict, rules.Wording(judge.use_case)
        self.has_wrong_count = False
        """Something occurs too often or too seldom. That can depend on other groups."""

    def field_faults(self, row: CompiledEntry, site: Site) -> list[Fault]:
        group, entry, at, segment = site.group, site.entry, site.at, site.segment
        assert segment is not None
        faults = []
        if row.has_time_condition and (fault := self._time_in_row(row.rule.expression, site)):
            faults.append(fault)
        for field, listed in row.checked:
            value, fault = segment.value(field.element, field.component), None
            if not value:
                if listed and listed.may_be_needed:
                    fault = self._empty(listed, site.at_field(field))
            elif listed is None:
                fault = self._unused(site.at_field(field), field, None)
            elif not (listed.is_free or value in listed.free_codes):
                here = Site(group, entry, at, segment, field, value)
                expression = listed.codes.get(value) or listed.status
                if not (expression and self.judge.is_surely_right(expression, here)):
                    fault = self._filled(listed, here)
                if listed.has_general_rules and not fault:
                    fault = general.fault(entry.first, field, segment)
            if fault:
                faults.append(fault)
        return faults

    def _time_in_row(self, expression: Expression, site: Site) -> Fault | None:
        judge, field = self.judge, site.entry.first.find("2380")
        site = site.at_field(field)
        broken = judge.broken(expression, site) if field else []
        why = [labelled(judge, k) for k in broken if judge.condition(k).kind is ConditionKind.TIME]
        if not (field and why):
            return None
        return self.wording.broken(rules.IMPLAUSIBLE_TIME, field, site.value, why)

    def _unused(self, site: Site, field: Field, expression: Expression | None) -> Fault:
        label = directory().label(site.entry.first, field)
        why = deciding(self.judge, expression, site, False)
        fault = self.wording.unused(label, expression, why)
        return fault._replace(
            element=field.element,
            component=field.component,
            data_element=field.id,
            value=site.value,
        )

    def _allowed(self, rule: FieldRule, site: Site) -> list[str]:
        return [c for c, e in rule.codes.items() if self.judge.need(e, site) is not Need.EXCLUDED]

    def _empty(self, listed: CompiledField, site: Site) -> Fault | None:
        judge, rule, field = self.judge, listed.rule, listed.field
        need = judge.field_need(rule, site)
        if need is Need.UNDECIDED:
            expressions = filter(None, (rule.expression, *rule.codes.values()))
            is_risky = any(judge.may_bind(expression, site) for expression in expressions)
            self.verdict.leave_open(judge.use_case, site, is_risky=is_risky)
        if need is not Need.REQUIRED:
            return None
        label = directory().label(site.entry.first, field)
        why = deciding(judge, rule.expression, site, True)
        return self.wording.empty(field, label, self._allowed(rule, site), rule.expression, why)

    def _filled(self, listed: CompiledField, site: Site) -> Fault | None:
        judge, rule, field, value = self.judge, listed.rule, listed.field, site.value
        expression = rule.codes.get(value) or rule.expression
        need = judge.need(expression, site) if expression else None
        if expression is None or need is Need.EXCLUDED:
            if not (allowed := self._allowed(rule, site)):
                return self._unused(site, field, expression or next(iter(rule.codes.values())))
            why = deciding(judge, expression, site, False)
            return self.wording.wrong_code(field, value, allowed, expression, why)
        is_met = judge.is_met(expression, site)
        if need is Need.UNDECIDED or is_met is None:
            # A surplus value is ignored, but a code that is not allowed is an error.
            is_risky = value in rule.codes or (is_met is None and judge.may_break(expression, site))
            self.verdict.leave_open(judge.use_case, site, is_risky=is_risky)
        broken = judge.broken(expression, site) if is_met is False else []
        if broken := broken or judge.broken_in_packages(expression, site):
            broke = _RULES.get(judge.condition(broken[0]).kind, rules.WRONG_CODE)
            return self.wording.broken(broke, field, value, (labelled(judge, k) for k in broken))
        return None

    def _periods(self, site: Site) -> int:
        """A group that names a Zeitraum-ID is given again for each period, with the same code."""
        look = Lookup(self.judge, site)
        with suppress(Undecidable):
            if not (site.entry.is_trigger and look.period_of(site.group)):
                return 1
        dtms = look.view.guide.by_tag.get("DTM", ())
        begins = tuple(spec for spec in dtms if _PERIOD_BEGIN in spec.fields[0].codes)
        return len(list(look.view.find(begins, look.transaction.start, look.transaction.stop))) or 1

    def package_faults(self, row: CompiledEntry, sites: list[Site]) -> Iterator[tuple[int, Fault]]:
        """For all occurrences of a segment that are counted together."""
        for listed in (listed for listed in row.fields.values() if listed.packages):
            field, codes = listed.field, listed.rule.codes
            values = [site.segment.value(*field.place) if site.segment else "" for site in sites]
            for code, always_right in listed.packages.items():
                if values.count(code) in always_right:
                    continue
                expression = codes[code]
                uses = [site for site, value in zip(sites, values, strict=True) if value == code]
                site = (uses or sites)[0].at_field(field)
                bounds = self.judge.bounds(expression, site)
                if bounds is None or self.judge.need(expression, site) is not Need.REQUIRED:
                    continue
                self.has_wrong_count = True
                most = bounds.most and bounds.most * self._periods(site)
                if row.limits_codes and most is not None and len(uses) > most:
                    fault = self.wording.package(field, code, expression, is_short=False)
                    yield uses[most].at or 0, fault
                elif len(uses) < bounds.least and all(value in codes for value in values):
                    fault = self.wording.package(field, code, expression, is_short=True)
                    yield sites[-1].at or 0, fault
