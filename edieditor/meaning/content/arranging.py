"""A family's view arranges the facts, and whatever it leaves out follows them."""

import pkgutil
from collections.abc import Generator, Iterable, Iterator
from functools import cache
from importlib import import_module
from itertools import groupby

from edieditor.i18n import _, printable
from edieditor.meaning import views
from edieditor.meaning.content import tables
from edieditor.meaning.content.content import Content
from edieditor.meaning.content.coverage import Coverage
from edieditor.meaning.content.parts import MessagePart, each_fact
from edieditor.meaning.facts import Fact, nested

_PAUSE_EVERY = 200


@cache
def _families_with_a_view() -> set[str]:
    return {module.name for module in pkgutil.iter_modules(views.__path__)}


def arranged(content: Content, elsewhere: list[Fact]) -> Generator[None, None, list[Fact]]:
    """The details: all that neither the top nor the facts `elsewhere` show.

    The technical facts that nothing else shows are added to `elsewhere`.
    """
    name, coverage = content.transaction.family.name.lower(), Coverage((), content.worded)
    view = import_module(f"{views.__name__}.{name}") if name in _families_with_a_view() else None
    viewed: list[Fact] = []
    for fact in view.arrange(content) if view else tables.tables_and_totals(content):
        if fact:
            viewed.append(fact)
            for count, inner in enumerate(nested([fact]), 1):
                coverage.add(inner)
                if count % _PAUSE_EVERY == 0:
                    yield None
        yield None
    content.technical += _declared_technical(content)
    elsewhere += (fact for fact in content.technical if not coverage.has(fact))
    for fact in nested([*content.top, *elsewhere]):
        coverage.add(fact)
    opener = [coverage.rest_of(content.opener.segment_fact)] if content.opener else []
    rest = list(filter(None, opener)) + (yield from _rest_of(content, content.parts, coverage))
    if view and viewed and rest:
        details = [*viewed, Fact(_("Further details"), facts=tuple(rest), is_folded=True)]
    else:
        details = [*rest, *viewed]
    for facts in (content.top, elsewhere, details):
        for at, fact in enumerate(facts):
            facts[at] = coverage.completed(fact)
            yield None
    return details


def _declared_technical(content: Content) -> Iterator[Fact]:
    transaction = content.transaction
    for selector in transaction.family.technical:
        for at, _segment in transaction.body.find(selector):
            yield content.worded(content.message.start + at).fact()


def _rest_of(
    content: Content, parts: Iterable[MessagePart], coverage: Coverage
) -> Generator[None, None, list[Fact]]:
    """A long group is worded part by part, so that there are pauses in it."""

    def way_for(part: MessagePart) -> str:
        if part.piece in content.shown_whole:
            return "skip"
        if len(part.span) > _PAUSE_EVERY or not content.shown_whole.isdisjoint(part.pieces):
            return "part by part"
        return "at once"

    rest: list[Fact | None] = []
    for way, same in groupby(parts, way_for):
        if way == "at once":
            for fact in each_fact(same):
                rest.append(coverage.rest_of(fact))
                yield None
            continue
        for part in same:
            if way == "part by part":
                inside = yield from _rest_of(content, part.each_part(), coverage)
                rest.append(coverage.rest_of_group(part.segment_fact, inside, part.pieces))
            yield None
    return list(filter(None, rest))


def head_of(content: Content) -> Fact:
    """What a message says outside its transactions, or else of its sender and its recipient."""
    transaction, message = content.transaction, content.message
    if transaction.is_whole_message:
        parts = [part for selector in transaction.family.head for part in content.find(selector)]
    else:
        parts = content.parts_in(transaction.head_span) + content.parts_in(transaction.tail_span)
    reference = Fact(_("Message"), printable(message.reference), message.start, (1, 1))
    return reference._replace(value=message.reference, is_folded=True).holding(each_fact(parts))
