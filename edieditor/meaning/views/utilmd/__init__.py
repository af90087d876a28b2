"""A UTILMD transaction as objects inside each other, period by period."""

from collections.abc import Generator, Iterator

from edieditor.guides.families import LOCATION
from edieditor.i18n import _, counted
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.wording import Worded
from edieditor.meaning.facts import Fact, nested
from edieditor.meaning.master_data.groups import Quality
from edieditor.meaning.master_data.reading import DataSet, data_sets
from edieditor.meaning.transactions import Transaction
from edieditor.meaning.views import data_periods
from edieditor.meaning.views.utilmd import bundle
from edieditor.meaning.views.utilmd.comparison import TimeSlice, compared, time_slices
from edieditor.meaning.views.utilmd.leaves import Leaves
from edieditor.meaning.views.utilmd.sections import ObjectSection, Sections

_CHANGES, _CHANGE_DATE = "E03", "DTM+157"
_MOST_LOCATIONS, _MOST_NAMES = 5, 4
"""So many fit in the top."""
_LONGEST_GROUP = 200
"""In segments. A longer one is left to the further details, which are worded with pauses."""


def sections_of(
    transaction: Transaction,
) -> Generator[None, None, list[tuple[DataSet, ObjectSection]]]:
    """For a location's history: the objects of each period. The message has to be placed."""
    leaves, made = Leaves(transaction), []
    for data_set in (yield from data_sets(transaction)):
        made.append((data_set, (yield from Sections(leaves, data_set, has_diagram=False).all())))
    return made


def arrange(content: Content) -> Iterator[Fact | None]:
    sets = yield from data_sets(content.transaction)
    view = _View(content, sets)
    facts = yield from view.facts()
    view.complete_top(facts)
    _name_list(content)
    yield from facts
    yield from _other_groups(content, sets)
    yield from data_periods.answers(content)


def _name_list(content: Content) -> None:
    """The head of a list has the list's number, and each of its entries names that too."""
    transaction, message = content.transaction, content.message
    sign = transaction.family.list_head
    if sign and content.opener and sign.fits(content.opener.segment):
        opener = content.opener.piece
        content.top[:] = [f.named(_("List")) if f.piece == opener else f for f in content.top]
    elif transaction.list_head:
        content.top.append(Worded(message, transaction.list_head.start).field((2, 1), _("List")))


def _other_groups(content: Content, sets: list[DataSet]) -> Iterator[Fact]:
    """Those about no object, such as a MaBiS series, are content and not further details."""
    start = content.message.start
    understood = {start + data.group.opener.at for data_set in sets for data in data_set.groups}
    for part in content.parts:
        is_content = part.tag in ("SEQ", "NAD") and len(part.span) <= _LONGEST_GROUP
        if is_content and understood.isdisjoint(part.pieces):
            yield part.fact


class _View:
    def __init__(self, content: Content, sets: list[DataSet]) -> None:
        self._content, self._sets, self._leaves = content, sets, Leaves(content.transaction)
        self._comparisons: list[Fact] = []
        self._valid: list[ObjectSection] = []

    def facts(self) -> Generator[None, None, list[Fact]]:
        facts: list[Fact] = []
        timeless = {s.quality: s for s in self._sets if not (s.period or s.period_id)}
        timed = [data_set for data_set in self._sets if data_set.period]
        expected, in_system = (
            [data_set for data_set in timed if data_set.quality is quality]
            for quality in (Quality.EXPECTED, Quality.IN_SYSTEM)
        )
        shown: list[DataSet] = []
        if slices := time_slices(expected, in_system):
            shown += (*expected, *in_system)
            for time_slice in slices:
                facts.append((yield from self._of_slice(time_slice)))
        if Quality.EXPECTED in timeless and Quality.IN_SYSTEM in timeless:
            pair = timeless[Quality.EXPECTED], timeless[Quality.IN_SYSTEM]
            shown += pair
            facts.append((yield from self._comparison(Fact(_("Comparison")), *pair)))
        for data_set in self._sets:
            if data_set not in shown:
                facts += yield from self._of_set(data_set)
        return facts

    def _of_set(self, data_set: DataSet) -> Generator[None, None, list[Fact]]:
        inside = yield from self._inside(data_set)
        if data_set.period or data_set.period_id:
            return [self._heading(data_set).holding(inside)]
        if data_set.quality is Quality.VALID:
            return inside
        is_alone = not any(other.objects for other in self._sets if other is not data_set)
        if data_set.quality is Quality.INFORMATIVE and is_alone:
            return [*inside, Fact(_("Quality of the data"), _("informative"))]
        return [Fact(data_periods.name_of(data_set.quality)).holding(inside)]

    def _heading(self, data_set: DataSet) -> Fact:
        if data_set.period is None:
            return data_periods.unknown(data_set.quality, data_set.period_id)
        heading = data_periods.heading(self._content, data_set.period)
        if data_set.quality is data_set.period.quality:
            return heading
        return heading.named(data_periods.name_of(data_set.quality))

    def _inside(self, data_set: DataSet) -> Generator[None, None, list[Fact]]:
        sections, drawn = Sections(self._leaves, data_set, has_diagram=True), []
        for diagram in bundle.diagrams(data_set, self._leaves, sections):
            drawn += [diagram] if diagram else []
            yield None
        whole = yield from sections.all()
        if data_set.quality is Quality.VALID:
            self._valid.append(ObjectSection(Fact(""), [*drawn, *whole.leaves], whole.inside))
        return [*drawn, *whole.facts()]

    def _of_slice(self, time_slice: TimeSlice) -> Generator[None, None, Fact]:
        start, end, expected, in_system = time_slice
        sides = [data_set for data_set in (expected, in_system) if data_set]
        headings = [self._heading(data_set) for data_set in sides]
        heading = data_periods.between(self._content, start, end).covering(*headings)
        if expected and in_system:
            return (yield from self._comparison(heading.named(_("Comparison")), *sides))
        return heading.named(headings[0].label).holding((yield from self._inside(sides[0])))

    def _comparison(self, heading: Fact, *sides: DataSet) -> Generator[None, None, Fact]:
        sections = []
        has_data = [not side.period or side.period.has_data for side in sides]
        for side, is_filled in zip(sides, has_data, strict=True):
            section = yield from Sections(self._leaves, side, has_diagram=False).all()
            if not all(has_data):
                section.leaves.insert(0, Fact(_("Data"), _("given") if is_filled else _("No data")))
            section.heading = heading
            sections.append(section)
        made = yield from compared(*sections)
        self._comparisons.append(made)
        return made

    def complete_top(self, details: list[Fact]) -> None:
        """With the periods, and with what differs or is changed."""
        content = self._content
        declared = [s.period for s in self._sets if s.period and s.period.quality is s.quality]
        self._thin_out_top(details)
        # Only the references tell that a Meldepunkt is a Tranche.
        kinds = {fact.piece: fact.label for fact in nested(details) if fact.role == LOCATION}
        content.top[:] = [fact.named(kinds.get(fact.piece, fact.label)) for fact in content.top]
        data_periods.put_on_top(content, declared)
        if self._comparisons:
            labels = [fact.label for fact in nested(self._comparisons) if fact.differs]
            text = f"{counted(len(labels))} ({_listed(labels)})" if labels else _("none")
            data_periods.add_to_top(content, Fact(_("Differences"), text))
        is_change = content.message.value("BGM", None, 1) == _CHANGES
        # The guide's name for this date lists all that it can mean.
        dates = {part.piece for part in content.find(_CHANGE_DATE)}
        label = _("Changes on") if is_change else _("Valid from")
        content.top[:] = [f.named(label) if f.piece in dates else f for f in content.top]
        if is_change and (names := [name for part in self._valid for name in _topics(part)]):
            data_periods.add_to_top(content, Fact(_("Sends data on"), _listed(names)))

    def _thin_out_top(self, details: list[Fact]) -> None:
        """A name or an address that holds for only one of several periods would mislead there."""
        top, start = self._content.top, self._content.message.start
        is_current = (Quality.VALID, Quality.INFORMATIVE)
        has_several = sum(bool(data_set.period_id) for data_set in self._sets) > 1
        dependent = {
            start + data.group.opener.at
            for data_set in self._sets
            if data_set.quality not in is_current or (has_several and data_set.period_id)
            for data in data_set.groups
        }
        top[:] = [fact for fact in top if fact.piece not in dependent]
        locations = [fact for fact in top if fact.role == LOCATION]
        if len(locations) > _MOST_LOCATIONS:
            shown = {fact.piece for fact in nested(details)}
            if others := [fact for fact in locations if fact.piece not in shown]:
                details.append(Fact(_("Further locations"), facts=tuple(others)))
            count = Fact(_("Locations"), counted(len({fact.value for fact in locations})))
            at = top.index(locations[0])
            top[at:] = [count, *(fact for fact in top[at:] if fact.role != LOCATION)]


def _topics(section: ObjectSection) -> Iterator[str]:
    """The data of a location by their names, and the devices by their kinds."""
    yield from (fact.label for fact in section.leaves)
    for inner in section.inside:
        yield from _topics(inner) if inner.heading.role == LOCATION else [inner.heading.label]


def _listed(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:_MOST_NAMES]) + (" …" if len(distinct) > _MOST_NAMES else "")
