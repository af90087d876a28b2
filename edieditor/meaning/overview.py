"""What a transaction means: its process, its parties, its outcome and its facts."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from edieditor import partners
from edieditor.ahb.directions import possible_roles
from edieditor.guides import families
from edieditor.guides.families import Selector, Wanted
from edieditor.guides.model import in_language
from edieditor.i18n import _, counted, printable
from edieditor.meaning import answers, outcomes
from edieditor.meaning.content import arranging, key_facts
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.coverage import Coverage
from edieditor.meaning.content.wording import LONGEST_TEXT, Worded, filled
from edieditor.meaning.facts import Fact, Spot, nested
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.series_figures import Figures, figures_of
from edieditor.meaning.transactions import USE_CASE, Transaction
from edieditor.values.numbers import number

_KIND = Wanted(Selector.parse("BGM@1"), {})
_DATE = Wanted(Selector.parse("DTM+137"), {})
_NAME = Wanted(Selector("NAD"), {}, show="name")
_MOST_ALIKE = 8
_PLAIN_REMARKS = ("AAO", "AAP", "ABO", "ACB")


class Ground(NamedTuple):
    """One reason of an answer."""

    name: str
    code: str
    tree: str
    details: list[str]
    piece: int
    is_explained: bool = True
    note: str = ""
    """Says that the name is this program's summary, and of what."""
    covers: tuple[Spot, ...] = ()
    """The fields that it says all of."""

    @property
    def code_in_words(self) -> str:
        return _code_in_words(self.code, self.tree)

    @property
    def text(self) -> str:
        return f"{self.name} ({self.code_in_words})".strip()


@dataclass(eq=False, repr=False)
class Overview:
    """One transaction in a clerk's terms."""

    transaction: Transaction
    process: str
    outcome: str | None
    grounds: list[Ground]
    key_facts: list[Fact]
    """Those that the family's file names, and a list shows."""
    series: list[Figures] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    """The top: a few facts that hold no others. A brief overview has none of what follows."""
    details: list[Fact] = field(default_factory=list)
    head: Fact | None = None
    """What all transactions of the message share."""
    stated: list[Fact] = field(default_factory=list)
    """What the title and the grounds say, as facts."""

    def with_role(self, role: str) -> list[Fact]:
        return [fact for fact in self.key_facts if fact.role == role]

    def amount(self, role: str = families.AMOUNT) -> Decimal | None:
        return next((number(fact.value) for fact in self.with_role(role)), None)

    @property
    def title(self) -> str:
        identifier = printable(self.transaction.use_case, 10)
        return " · ".join(filter(None, (self.process, identifier)))

    @property
    def verdict(self) -> str:
        """Empty for what is no answer."""
        said = {ACCEPTED: _("Accepted"), REJECTED: _("Rejected"), None: _("Answered")}[self.outcome]
        return said if self.outcome or self.grounds else ""


def brief(transaction: Transaction, *, with_all_key_facts: bool = False) -> Overview:
    """Without details and series. Unless all are asked for, it has only the facts of a list."""
    wanted = [line for line in transaction.family.facts if line.role or with_all_key_facts]
    found = [fact for line in wanted for fact in key_facts.facts_of(transaction, line)]
    found = [*_passed_on(transaction), *_references(transaction), *found]
    outcome, grounds = _answer(transaction)
    return Overview(transaction, _process(transaction, outcome), outcome, grounds, found)


def reading(transaction: Transaction, *, is_brief: bool = False) -> Generator[None, None, Overview]:
    """Yields now and then."""
    for _step in transaction.message.placing():
        yield None
    made = brief(transaction, with_all_key_facts=not is_brief)
    if transaction.is_whole_message:
        made.series = yield from figures_of(transaction.message)
    if not is_brief:
        stated = list(_stated(made))
        content = Content(transaction, _top(made, Coverage(stated)), made.series)
        elsewhere = [arranging.head_of(content), *stated]
        made.details = yield from arranging.arranged(content, elsewhere)
        made.facts, made.head, made.stated = content.top, elsewhere[0], elsewhere[1:]
    return made


def _top(made: Overview, stated: Coverage) -> list[Fact]:
    """Without what is stated. Many facts of one kind are counted, and left to the details."""
    top = []
    for label, same in groupby(made.key_facts, lambda fact: fact.label):
        facts = [fact for fact in same if not (fact.spots and stated.has(fact))]
        count = _("{count}, see below").format(count=counted(len(facts)))
        top += facts if len(facts) <= _MOST_ALIKE else [Fact(label, count)]
    return [*top, *_transaction_number(made.transaction)]


def _stated(made: Overview) -> Iterator[Fact]:
    transaction, message = made.transaction, made.transaction.message
    for at, segment in transaction.body.find(USE_CASE)[:1]:
        yield Fact(_("Use case"), made.title, message.start + at, (1, 2), segment.value(1, 2))
    for ground in made.grounds:
        yield Fact(made.verdict, ground.text, ground.piece, value=ground.code, covers=ground.covers)


def _passed_on(transaction: Transaction) -> Iterator[Fact]:
    for reason in outcomes.third_party_reasons(transaction):
        code = _code_in_words(reason.code, reason.tree)
        text = f"{reason.known.meaning} ({code})" if reason.known else code
        note = reason.known.note if reason.known else ""
        piece = transaction.message.start + reason.at
        fact = Fact(_("Third party's reason"), text, piece, reason.place, reason.code, note=note)
        yield fact.showing(_spots_of(transaction, reason))


def _code_in_words(code: str, tree: str) -> str:
    code, tree = printable(code, 20), printable(tree, 20)
    return _("{code} of {tree}").format(code=code, tree=tree) if tree else code


def _process(transaction: Transaction, outcome: str | None) -> str:
    if transaction.message.type == answers.CONTRL:
        return _("Receipt") if outcome == ACCEPTED else _("Syntax error report")
    if title := in_language(transaction.family.title):
        return f"{transaction.family.name} {title}"
    if name := transaction.use_case_name:
        return name
    message = transaction.message
    outline = message.library.outline(message.type) or message.guide
    kinds = [fact.text for fact in key_facts.facts_of(transaction, _KIND) if not fact.copied]
    return next(iter(kinds), "") or (outline.name if outline else printable(message.type))


def _answer(transaction: Transaction) -> tuple[str | None, list[Ground]]:
    if transaction.message.type in (answers.CONTRL, answers.APERAK):
        answer = answers.of_transaction(transaction)
        grounds = list(_complaints(transaction, answer.complaints if answer else []))
        return (ACCEPTED if answer.is_accepted else REJECTED) if answer else None, grounds
    given = outcomes.reasons(transaction)
    return outcomes.outcome(transaction, given), [_ground(transaction, reason) for reason in given]


def _ground(transaction: Transaction, reason: outcomes.GivenCode) -> Ground:
    meaning = answers.explained(reason, transaction)
    name = meaning.name if reason.known else ""
    if reason.position:
        name = _("Position {number}").format(number=printable(reason.position)) + f": {name}"
    return Ground(
        name.rstrip(": "),
        reason.code,
        reason.tree,
        details=[meaning.cause, *_remarks(transaction, reason)],
        piece=transaction.message.start + reason.at,
        is_explained=reason.known is not None,
        note=meaning.note,
        covers=_spots_of(transaction, reason),
    )


def _complaints(transaction: Transaction, found: list[answers.Complaint]) -> Iterator[Ground]:
    """Those of a CONTRL or an APERAK. Each covers the values that its words repeat."""
    message = transaction.message
    edges = [*(complaint.index - message.start for complaint in found), len(message)]
    for complaint, (start, stop) in zip(found, pairwise(edges), strict=True):
        said = [*complaint.where(), *complaint.segment_named(), *complaint.said()]
        words = " ".join((complaint.code, *said))
        covers = [
            (message.start + index, place)
            for index in range(start, stop)
            if index == start or message.tag(index) in ("FTX", "RFF")
            for place, value in filled(message.segment(index))
            if value in words
        ]
        details = [complaint.meaning.cause, *said]
        ground = Ground(complaint.meaning.name, complaint.code, "", details, complaint.index)
        yield ground._replace(covers=tuple(covers))


def _remarks(transaction: Transaction, reason: outcomes.GivenCode) -> Iterator[str]:
    """A text that is no mere remark, such as a list of missing positions, has its label."""
    message = transaction.message
    for at, remark in zip(reason.remarks_at, reason.remarks, strict=True):
        if message.segment(at).value(1) in _PLAIN_REMARKS:
            yield _("The partner writes: {text}").format(text=printable(remark, LONGEST_TEXT))
        else:
            fact = Worded(message, at).fact()
            yield f"{fact.label}: {' · '.join(inner.text for inner in nested([fact]))}"


def _spots_of(transaction: Transaction, reason: outcomes.GivenCode) -> tuple[Spot, ...]:
    """Of its code, its tree, its position and its remarks."""
    message, said = transaction.message, (reason.code, reason.tree)
    spots = [
        (reason.at, place) for place, value in filled(message.segment(reason.at)) if value in said
    ]
    for at in reason.remarks_at:
        remark = message.segment(at)
        unsaid = (2, 3) if remark.value(1) in _PLAIN_REMARKS else ()
        spots += ((at, place) for place, _text in filled(remark) if place[0] not in unsaid)
    if reason.position:
        spots.append((reason.position_at, (2, 1)))
    return tuple((message.start + at, place) for at, place in spots)


def _references(transaction: Transaction) -> list[Fact]:
    start, found = transaction.message.start, []
    for role, label, reference in (
        (families.ANSWERS, _("Answer to"), transaction.answers),
        ("", _("Refers to"), transaction.follows),
        (families.CANCELS, _("Cancels"), transaction.cancels),
    ):
        if reference:
            value, types, at, place = reference
            text = printable(f"{types[0]} {value}" if len(types) == 1 else value)
            found.append(Fact(label, text, start + at, place, value, role, copied=value))
    return found


def _transaction_number(transaction: Transaction) -> list[Fact]:
    """None is shown for a whole message, or if it is a reference."""
    is_reference = transaction.answers and transaction.answers.at == transaction.span.start
    if transaction.is_whole_message or is_reference:
        return []
    place, text = transaction.numbering.place, transaction.id
    return [
        Fact(_("Transaction"), printable(text), transaction.pieces.start, place, text, copied=text)
    ]


def parties(transaction: Transaction) -> list[Fact]:
    """The sender and the recipient with their roles, and then the message's date."""
    message = transaction.message
    guide = message.lender or message.guide
    use_case = message.library.use_case(guide, transaction.use_case, message.day) if guide else None
    found = []
    for qualifier, label in (("MS", _("Sender")), ("MR", _("Recipient"))):
        identifier = transaction.party(qualifier)
        named = transaction.find(Selector("NAD", (qualifier,)))[:1]
        given_names = (fact.text for fact in key_facts.told(transaction, _NAME, named))
        name = partners.names().get(identifier) or next(given_names, "")
        roles = possible_roles(use_case.direction if use_case else "", qualifier, identifier)
        text = f"{name} {identifier}".strip()
        if len(roles) < 3:
            text += f" ({'/'.join(sorted(roles))})"
        piece = message.start + named[0].at if named else None
        found.append(
            Fact(label, printable(text, 120), piece, (2, 1), identifier, copied=identifier)
        )
    head = Transaction(message, range(min(len(message), 20)))
    day = Fact("", f"{message.stated_day:%d.%m.%Y}" if message.stated_day else "")
    return [*found, next(iter(key_facts.facts_of(head, _DATE)), day)]
