"""A location's master data as of a day, with the message that each value came from."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import NamedTuple

from edieditor.clearing.archive.lookup import Filed, FiledField
from edieditor.clearing.history import rules
from edieditor.clearing.history.assignments import Lane
from edieditor.clearing.history.notices import AssignmentNotice, StatedDay, day_in, stated_day
from edieditor.clearing.history.papers import NamedLocations, Paper, Papers
from edieditor.document.checking.meter_values import local
from edieditor.guides.families import LOCATION, Selector
from edieditor.i18n import _
from edieditor.meaning.facts import Fact
from edieditor.meaning.master_data.groups import Kind, Quality
from edieditor.meaning.master_data.reading import DataSet
from edieditor.meaning.outcomes import REJECTED
from edieditor.meaning.transactions import Transaction
from edieditor.meaning.views.utilmd import sections_of
from edieditor.meaning.views.utilmd.sections import KIND_NAMES, ObjectSection

_METER_OPERATOR = Selector.parse("CAV+Z91")
_METERED = (Kind.MARKET_LOCATION, Kind.METERING_LOCATION)


class DataStatement(NamedTuple):
    """What one transaction says of the locations for one stretch of time."""

    filed: Filed
    start: StatedDay | None
    """None while it depends on an assignment that is not known to have begun."""
    end: StatedDay | None
    is_for_period: bool
    """Whether it has a period of use, for which it gives all the data of its use case."""
    sections: dict[str, ObjectSection]
    """By location."""
    meter_operators: dict[str, str]
    has_data: bool = True
    supplied: str = ""
    """The Tranche or the Marktlokation that the transaction is about."""
    first_segment: int = 0
    """The number of the transaction's first segment, as findings count it."""

    def number_of(self, piece: int) -> int:
        return self.first_segment + piece - self.filed.record.piece

    def holds_on(self, day: date) -> bool:
        has_begun = self.start is not None and self.start.day <= day
        return has_begun and (self.end is None or day < self.end.day)

    @property
    def subject(self) -> tuple[str, ...]:
        """Each recipient gets the periods that concern him."""
        record = self.filed.record
        return record.use_case, record.sender, record.recipient, record.locations


class DatedFact(NamedTuple):
    fact: Fact
    statement: DataStatement

    @property
    def source(self) -> FiledField:
        filed, fact = self.statement.filed, self.fact
        return FiledField(
            filed, filed.record.piece if fact.piece is None else fact.piece, fact.place
        )


@dataclass(eq=False, repr=False)
class DataNode:
    """A location, a device, a register or an article, as all the messages together have it."""

    heading: DatedFact
    values: dict[str, list[DatedFact]] = field(default_factory=dict)
    """By label."""
    inside: dict[tuple[str, str, int], "DataNode"] = field(default_factory=dict)

    def take(self, section: ObjectSection, statement: DataStatement) -> None:
        given: dict[str, list[DatedFact]] = defaultdict(list)
        for fact in section.leaves:
            given[fact.label].append(DatedFact(fact, statement))
        for label, values in given.items():
            if label not in self.values or _replaces(statement, self.values[label][0].statement):
                self.values[label] = values
        self._take_inside([s for s in section.inside if s.heading.role != LOCATION], statement)

    def _take_inside(self, sections: list[ObjectSection], statement: DataStatement) -> None:
        """Whoever lists the meters of a location lists them all, so the others are gone."""
        keyed: dict[tuple[str, str, int], ObjectSection] = {}
        seen: Counter[tuple[str, str]] = Counter()
        for section in sections:
            name = section.heading.label, section.heading.value
            keyed[*name, seen[name]] = section
            seen[name] += 1
        labels = {label for label, _name, _count in keyed}
        outdated: set[str] = set()
        for key, node in list(self.inside.items()):
            earlier = node.heading.statement
            if key[0] not in labels or key in keyed:
                continue
            if not _replaces(statement, earlier):
                outdated.add(key[0])
            # With periods of use, two use cases each give their own part of the list.
            elif not (statement.is_for_period and earlier.is_for_period):
                del self.inside[key]
        for key, section in keyed.items():
            if key in self.inside or key[0] not in outdated:
                made = DataNode(DatedFact(section.heading, statement))
                self.inside.setdefault(key, made).take(section, statement)


def _replaces(later: DataStatement, earlier: DataStatement) -> bool:
    """A change from one day on does not undo one that was sent before it for a later day."""
    if later.is_for_period or later.start is None or earlier.start is None:
        return True
    return earlier.start.day <= later.start.day


def as_of(
    statements: Sequence[DataStatement], day: date, locations: Sequence[str]
) -> list[DataNode]:
    """In the order of `locations`. `statements` are in the order in which they were sent."""
    holding = [statement for statement in statements if statement.holds_on(day)]
    latest = {one.subject: one.filed for one in holding if one.is_for_period}
    nodes: dict[str, DataNode] = {}
    for statement in holding:
        if not statement.is_for_period or latest[statement.subject] == statement.filed:
            for location, section in statement.sections.items():
                node = nodes.setdefault(location, DataNode(DatedFact(section.heading, statement)))
                node.take(section, statement)
    return [nodes[location] for location in locations if location in nodes]


def statements_in(papers: Papers) -> Generator[object, None, list[DataStatement]]:
    """Those of a request or a confirmation have no dates yet. `with_dates` adds them."""
    found: list[DataStatement] = []
    for paper in papers.in_order:
        is_valid = papers.counts(paper) and paper.record.outcome != REJECTED
        if not (paper.has_master_data and is_valid):
            continue
        if (transaction := (yield from papers.archive.opening(paper.filed))) is None:
            continue
        yield from transaction.message.placing()
        market = yield from _market_location(papers, paper, transaction)
        supplied = next(iter(NamedLocations.of(transaction).tranches), market)
        first = papers.archive.document(paper.filed.file).source.number(paper.record.piece)
        for data_set, section in (yield from sections_of(transaction)):
            if statement := _statement(paper.filed, transaction, data_set):
                statement = statement._replace(supplied=supplied, first_segment=first)
                found.append(statement._replace(sections=_by_location(section, market)))
    return found


def _market_location(
    papers: Papers, paper: Paper, transaction: Transaction
) -> Generator[object, None, str]:
    """The one that data without a location are about. An answer may leave it to its request."""
    named = NamedLocations.of(transaction)
    if (
        not any(named)
        and paper.about
        and (request := (yield from papers.archive.opening(paper.about)))
    ):
        named = NamedLocations.of(request)
    return named.market[0] if len(named.market) == 1 else ""


def _statement(filed: Filed, transaction: Transaction, data_set: DataSet) -> DataStatement | None:
    """What a partner only expects, or has in his system, is no master data."""
    period, use_case = data_set.period, filed.record.use_case
    if data_set.quality not in (Quality.VALID, Quality.INFORMATIVE):
        return None
    operators = dict(_meter_operators(data_set))
    if period:
        start, end = (day_in(filed, transaction, edge) for edge in (period.start, period.end))
        is_sound = start and (end or not period.end)
        made = DataStatement(filed, start, end, True, {}, operators, period.has_data)
        return made if is_sound else None
    if data_set.period_id:
        return None
    selector = rules.valid_from().get(use_case)
    start = stated_day(filed, transaction, selector) if selector else None
    return DataStatement(filed, start, None, False, {}, operators)


def _meter_operators(data_set: DataSet) -> Iterator[tuple[str, str]]:
    for thing in data_set.walk():
        if thing.kind in _METERED and thing.id:
            named = (data.group.value(_METER_OPERATOR) for data in thing.groups)
            if operator := next(filter(None, named), ""):
                yield thing.id.upper(), operator


def _by_location(whole: ObjectSection, market: str) -> dict[str, ObjectSection]:
    """What is about no location by name goes to the Marktlokation, if that is known."""
    found: dict[str, ObjectSection] = {}

    def collect(section: ObjectSection) -> None:
        if section.heading.role == LOCATION:
            found[section.heading.value.upper()] = section
        for inner in section.inside:
            collect(inner)

    collect(whole)
    label = _(KIND_NAMES[Kind.MARKET_LOCATION])
    others = [section for section in whole.inside if section.heading.role != LOCATION]
    nameless = [section for section in others if section.heading.label == label]
    leaves = [fact for section in (*nameless, whole) for fact in section.leaves]
    inside = [section for section in others if section not in nameless]
    inside += (inner for section in nameless for inner in section.inside)
    if market and (leaves or inside):
        named = found.get(market) or ObjectSection(Fact(label, market, value=market))
        found[market] = ObjectSection(named.heading, named.leaves + leaves, named.inside + inside)
    return found


def with_dates(statements: Iterable[DataStatement], lanes: Sequence[Lane]) -> list[DataStatement]:
    """The master data of a request and its confirmation hold for the time of their assignment.

    What a supplier has sent or got holds no longer than his assignment, since he hears no more.
    """
    by_record = {f.record: one for lane in lanes for one in lane.in_force for f in one.basis}
    supplies = [one for lane in lanes if lane.role == rules.SUPPLIER for one in lane.in_force]
    dated = []
    for statement in statements:
        record = statement.filed.record
        if statement.start:
            theirs = [one for one in supplies if one.party in (record.sender, record.recipient)]
            # It may have been sent for a day that his assignment no longer reaches.
            days = statement.start.day, local(statement.filed.sent).date()
            supply_end = next(
                (one.end for day in days for one in theirs if one.holds_on(day)), None
            )
            ends = filter(None, (statement.end, supply_end))
            dated.append(statement._replace(end=min(ends, key=lambda end: end.day, default=None)))
        elif (assignment := by_record.get(record)) and assignment.start:
            dated.append(statement._replace(start=assignment.start, end=assignment.end))
    return [one for one in dated if one.start and one.holds_on(one.start.day)]


def partners_named(statements: Iterable[DataStatement]) -> Iterator[AssignmentNotice]:
    """A supplier learns of the meter operator only from master data (WiM Teil 1, 2.3.2, Nr. 9).

    Billing data tell that he is assigned, also where his registration is older than the files.
    """
    for statement in statements:
        filed, is_for_period = statement.filed, statement.is_for_period
        end = statement.end if is_for_period else None
        notice = partial(AssignmentNotice, start=statement.start, end=end, filed=filed)
        for location, party in statement.meter_operators.items():
            yield notice(
                rules.METER_OPERATOR, location, rules.EXISTS, party, is_correction=is_for_period
            )
        if is_for_period and rules.is_billing_data(filed.record.use_case) and statement.supplied:
            effect = rules.EXISTS if statement.has_data else rules.UNSAYS
            yield notice(rules.SUPPLIER, statement.supplied, effect, filed.record.recipient)
