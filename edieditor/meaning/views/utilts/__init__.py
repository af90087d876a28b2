"""A UTILTS transaction: formulas by period, definitions with their registers, or their times."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from edieditor.i18n import N_, _, counted
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.parts import MessagePart, each_fact
from edieditor.meaning.facts import Fact, table
from edieditor.meaning.master_data import periods
from edieditor.meaning.master_data.groups import PlacedGroup, Quality
from edieditor.meaning.master_data.periods import Period
from edieditor.meaning.transactions import Found
from edieditor.meaning.views import data_periods
from edieditor.meaning.views.utilts.formula import Formula
from edieditor.values import dates

_RESULT, _COMPONENT, _STATUS, _PERIOD = "SEQ+Z36", "SEQ+Z37", "STS+Z23", "RFF+Z46"
_STATUS_CODE, _PERIOD_OF_STATUS, _CODE = (2, 1), (3, 1), (3, 1)
_DEFINITIONS = {
    "Z42": ("CCI+Z39", N_("Definition of counting times")),
    "Z69": ("CCI+Z52", N_("Definition of switching times")),
    "Z70": ("CCI+Z53", N_("Definition of a power curve")),
}
_TIMES = {"Z43": N_("Counting times"), "Z73": N_("Switching times"), "Z74": N_("Power curve")}
_REGISTER, _ITS_DEFINITION, _REGISTER_CODE = "SEQ+Z41", "RFF+Z27", "CCI+Z38"
_CHANGE = "DTM+Z33/Z44/Z45"


def arrange(content: Content) -> Iterator[Fact | None]:
    groups: dict[str, list[MessagePart]] = defaultdict(list)
    for part in content.parts:
        if part.tag == "SEQ":
            groups[part.segment.value(1)].append(part)
        yield None
    yield from _formulas(content)
    yield from _definitions(content, groups)
    for qualifier, label in _TIMES.items():
        if groups[qualifier]:
            yield from _times(content, _(label), groups[qualifier])
    yield from data_periods.answers(content)


def _declared_periods(content: Content) -> Iterator[Period]:
    for part in content.find("RFF"):
        group = PlacedGroup([Found(index, content.message.segment(index)) for index in part.span])
        yield from filter(None, [periods.period_of(group)])


def _formulas(content: Content) -> Iterator[Fact | None]:
    """Older versions have one formula, and no periods."""
    results, components, states = (defaultdict[str, list[MessagePart]](list) for _each in range(3))
    for selector, by_period in ((_RESULT, results), (_COMPONENT, components)):
        for part in content.find(selector):
            by_period[part.value(_PERIOD)].append(part)
            yield None
    for part in content.find(_STATUS):
        if period_id := part.segment.value(*_PERIOD_OF_STATUS):
            states[period_id].append(part)
    declared = list(_declared_periods(content))
    unique = {period.id: period for period in periods.by_id(declared).values()}
    sections: list[tuple[str, Fact]] = []
    for period in declared:
        period_id = period.id if unique.get(period.id) is period else ""
        sections.append((period_id, data_periods.heading(content, period)))
    for period_id in dict.fromkeys([*results, *components, *states]):
        if period_id and period_id not in unique:
            sections.append((period_id, data_periods.unknown(Quality.VALID, period_id)))
    data_periods.put_on_top(content, declared)
    has_several = sum(map(len, states.values())) > 1 or len(sections) > 1
    if has_several:
        pieces = {part.piece for parts in states.values() for part in parts}
        content.top[:] = [fact for fact in content.top if fact.piece not in pieces]
    yield from Formula(results.pop("", []), components.pop("", [])).facts()
    for period_id, heading in sections:
        inside = list(map(_status, states[period_id]))
        if not has_several:  # Then the top has it.
            content.technical += inside
            inside = []
        for fact in Formula(results[period_id], components[period_id]).facts():
            inside.append(fact)
            yield None
        yield heading.holding(inside)


def _status(part: MessagePart) -> Fact:
    """Without its Zeitraum-ID, since it stands beneath that period."""
    status = part.field(_STATUS_CODE, part.worded.label)
    return status.covering(part.field(_PERIOD_OF_STATUS)) if status else part.fact


def _definitions(content: Content, groups: dict[str, list[MessagePart]]) -> Iterator[Fact]:
    """Each with the registers that name it, and no other definition."""
    codes = Counter(_code_of(part, _DEFINITIONS["Z42"][0]) for part in groups["Z42"])
    registers: dict[str, list[MessagePart]] = defaultdict(list)
    for part in content.find(_REGISTER):
        references = part.find(_ITS_DEFINITION)
        code = part.value(_ITS_DEFINITION) if len(references) == 1 else ""
        registers[code if codes[code] == 1 else ""].append(part)
    for qualifier, (naming, label) in _DEFINITIONS.items():
        for part in groups[qualifier]:
            code = _code_of(part, naming)
            its_registers = registers[code] if code and qualifier == "Z42" else []
            inside = (_register(register, is_nested=True) for register in its_registers)
            yield _named(part, naming, _(label), part.parts).holding(inside)
    yield from (_register(part, is_nested=False) for part in registers[""])


def _code_of(part: MessagePart, naming: str) -> str:
    return next((found.segment.value(*_CODE) for found in part.find(naming)), "")


def _named(part: MessagePart, naming: str, label: str, members: list[MessagePart]) -> Fact:
    """A group with its code in the heading."""
    named = part.first(naming)
    heading = named.field(_CODE, label) if named else None
    if not (named and heading):
        return Fact(label, piece=part.piece).holding(each_fact(members))
    others = [member for member in members if member is not named]
    heading = heading._replace(covers=((part.piece, (1, 1)),))
    return heading.holding(each_fact([*named.parts, *others]))


def _register(part: MessagePart, *, is_nested: bool) -> Fact:
    references = part.find(_ITS_DEFINITION) if is_nested else []
    members = [member for member in part.parts if member not in references]
    register = _named(part, _REGISTER_CODE, _("Register"), members)
    return register.covering(*(reference.field((1, 2)) for reference in references))


def _times(content: Content, label: str, changes: list[MessagePart]) -> Iterator[Fact | None]:
    """A row for each change, in the order of time."""
    rows: list[tuple[str, Fact]] = []
    titles = {_("From the time"): None}
    for part in changes:
        time = part.first(_CHANGE)
        cells = list(each_fact(member for member in part.parts if member is not time))
        titles |= dict.fromkeys(cell.label for cell in cells)
        if time:
            since = time.fact
            cells.insert(0, since._replace(label=_("From the time"), text=since.hint or since.text))
        rows.append((_order(time), Fact("", piece=part.piece, place=(1, 1), facts=tuple(cells))))
        yield None
    if all(order for order, _row in rows):
        rows.sort(key=lambda row: row[0])
    data_periods.add_to_top(content, Fact(_("Times of change"), counted(len(rows))))
    yield table(label, titles, (row for _order, row in rows))


def _order(time: MessagePart | None) -> str:
    """Sorts as the times do. Empty for one that cannot be read."""
    value, code = (time.segment.value(1, 2), time.segment.value(1, 3)) if time else ("", "")
    if code == "401":
        return value if dates.readable(value, code) else ""
    moment = dates.moment(value, code)
    return f"{moment.timestamp():020.0f}" if moment and moment.tzinfo else ""
