"""Writes replies: partners swapped, the request named, and its data carried over."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import product
from typing import NamedTuple

from edieditor import limits
from edieditor.crafting import new
from edieditor.crafting.drafting import allowed_codes
from edieditor.crafting.replies import carrying, offers, periods
from edieditor.crafting.replies.offers import CodeChoice, ReplyOffer
from edieditor.crafting.world import days
from edieditor.crafting.world.model import World
from edieditor.document.checking.findings import count
from edieditor.document.document import Document
from edieditor.document.editing.counting import set_counters
from edieditor.errors import EdiEditorError
from edieditor.guides import families
from edieditor.guides.decision_trees import LONGEST_CODE, consents
from edieditor.guides.families import Selector
from edieditor.guides.model import Field, SegmentSpec
from edieditor.i18n import _, counted, quoted
from edieditor.meaning.processes import matching
from edieditor.meaning.transactions import Transaction, transactions_in, transactions_of
from edieditor.rules.fault import ERROR, listing
from edieditor.rules.sums import WRONG_SUM

_MOST_TRIED_CODES = 4
_PASSED_ON = Selector("RFF", ("ACW",)), Selector("RFF", ("TN",))
_OBJECTION = Selector("RFF", ("ACW",))
_REMARK = Selector("FTX", ("ACB", "ABO", "AAP", "AAO"), 4)
_LOCATION, _POSITION = Selector("LOC"), Selector("DLI", element=2)


class Decision(NamedTuple):
    request: Transaction
    offer: ReplyOffer
    answer: str = ""
    """A code, perhaps with its tree as in `A07:E_0622`. Empty for any that fits."""
    position: str = ""
    """Of an invoice, if the code is about one."""
    remark: str = ""
    values: Mapping[str, object] = {}
    """By business name, for what the request does not say."""
    world: World = World()
    now: datetime | None = None


def reply(
    request: Document,
    use_case: str = "",
    answer: str = "",
    values: Mapping[str, object] | None = None,
    *,
    world: World | None = None,
    now: datetime | None = None,
) -> Document:
    """To the first transaction of a file. Without use case and answer code, it confirms."""
    asked = next(transactions_in(request.analysis), None)
    if asked is None:
        raise EdiEditorError(_("The file has no message."))
    offer = offers.chosen(asked, use_case, answer)
    decision = Decision(asked, offer, answer, values=values or {}, world=world or World(), now=now)
    return write_one(decision)


def write(decisions: Sequence[Decision]) -> list[Document]:
    return gathered(list(one_by_one(decisions)))


def one_by_one(decisions: Sequence[Decision]) -> Iterator[Document]:
    if len(decisions) > limits.REPLIES:
        text = _("At most {count} transactions can be answered at once.")
        raise EdiEditorError(text.format(count=counted(limits.REPLIES)))
    return map(write_one, decisions)


def gathered(replies: list[Document]) -> list[Document]:
    """One file, unless the replies are of several kinds or go to several partners."""
    by_file: dict[object, list[Document]] = {}
    for made in replies:
        first = _transaction(made)
        kind = first.message.value("BGM", None, 1), first.party("MS"), first.party("MR")
        # A use case in the message's head holds for all its transactions.
        shared = "" if first.body.find(Selector("RFF", ("Z13",))) else first.use_case
        by_file.setdefault((first.message.guide, shared, kind), []).append(made)
    return [_joined(*documents) for documents in by_file.values()]


def _transaction(reply: Document) -> Transaction:
    return next(transactions_of(reply.analysis.messages[0]))


def write_one(decision: Decision) -> Document:
    """The first attempt without an error, or else the best."""
    request, offer = decision.request, decision.offer
    choice = offers.code_choice(request, offer, decision.answer.partition(":")[2])
    sender, recipient = ("MS", "MR") if offer.is_cancellation else ("MR", "MS")
    attempts = []
    for (tree, code), is_lean in product(_codes(decision, choice), (False, True)):
        known = choice.codes.get((tree, code)) if choice else None
        is_accepted = bool(offer.accepts or (known and consents(known.cluster)))
        carried = carrying.carried(
            request,
            offer.guide.type,
            is_accepted=is_accepted,
            is_cancellation=offer.is_cancellation,
            is_lean=is_lean,
        )
        fixed = dict(_references(decision))
        if choice and code:
            fixed[choice.code_field] = code
        if choice and choice.tree_field and tree:
            fixed[choice.tree_field] = tree
        order = new.Request(
            offer.guide,
            offer.use_case,
            request.party(sender),
            request.party(recipient),
            is_test=request.message.is_test,
            carried=carried,
            fixed=fixed,
            values=decision.values,
            world=decision.world,
            now=carrying.not_before(request, days.in_german_time(decision.now)),
            taken_over=carrying.taken_over(request),
        )
        attempts.append(new.make(request.message.library, order))
        if not count(attempts[-1].analysis.total, ERROR):
            break
    best = min(attempts, key=lambda made: count(made.analysis.total, ERROR))
    return periods.for_each_period(best, request)


def _codes(decision: Decision, choice: CodeChoice | None) -> list[tuple[str, str]]:
    """The trees and codes to try."""
    code, _colon, tree = decision.answer.partition(":")
    if choice is None and not code:
        return [("", "")]
    known = list(choice.codes) if choice else []
    if choice and not code:
        # Last comes any tree that the use case allows here, with a code that is made up.
        firsts = {name: (name, listed) for name, listed in reversed(known)}
        tried = list(dict.fromkeys([*known[:2], *reversed(firsts.values())]))
        return [*tried[:_MOST_TRIED_CODES], ("", "")]
    if fitting := [(t, c) for t, c in known if c == code and tree in ("", t)]:
        return fitting[:_MOST_TRIED_CODES]
    # Only a tree that was imported is known in full.
    trees = decision.request.message.library.answer_codes
    unknown = [
        name
        for name in (choice.trees if choice else ())
        if tree in ("", name) and len(code) <= LONGEST_CODE and not trees.code(name, code)
        if not ((found := trees.tree(name)) and found[0].is_closed)
    ]
    if unknown or (choice and not known and not choice.trees):
        return [("".join(unknown[:1]), code)]
    text = _("{value} is no answer code of this reply. It has: {known}.")
    names = listing(dict.fromkeys(listed for _tree, listed in known), 40)
    raise EdiEditorError(text.format(value=quoted(decision.answer), known=names or "–"))


def _references(decision: Decision) -> Iterator[tuple[Field, str]]:
    """The fields that name the request, its location and its position, and the user's remark."""
    request, offer = decision.request, decision.offer
    family = families.of(offer.guide.type)
    links = family.cancels if offer.is_cancellation else [*family.answers, *family.follows]
    is_by_document = request.numbering.tag in ("CNI", "EQD")
    known = [request.value(selector) for selector in request.family.known_by]
    number = next(filter(None, known), request.document) if is_by_document else request.id
    # The answer to an objection names the request that the objection upholds.
    openings = (step.opening.use_cases[0] for step in matching.steps_of(request))
    types = {request.message.type, *map(families.type_of_use_case, openings)}
    direct = [link for link in links if request.message.type in link.types]
    wanted = [(link.select, number) for link in direct or links if types.intersection(link.types)]
    if wanted and not direct:
        wanted.append((_OBJECTION, request.document))
    if family.transactions and request.is_whole_message:
        wanted.append((_LOCATION, request.value(_LOCATION)))
    if request.family.ordering and not offer.is_cancellation:
        wanted[:0] = [(selector, request.value(selector)) for selector in _PASSED_ON]
    if request.cancels and not offer.is_cancellation:
        wanted += [(link.select, request.cancels.value) for link in request.family.cancels]
    wanted += [(_POSITION, decision.position or "1"), (_REMARK, decision.remark)]
    for selector, value in wanted:
        spec = next(_entries(decision, selector), None) if value else None
        if spec and (field := spec.field_at(*selector.place)):
            yield field, value


def has_position(decision: Decision) -> bool:
    return any(_entries(decision, _POSITION))


def has_remark(decision: Decision) -> bool:
    return any(_entries(decision, _REMARK))


def _entries(decision: Decision, selector: Selector) -> Iterator[SegmentSpec]:
    """The entries of the reply's use case that fit the selector."""
    guide, library = decision.offer.guide, decision.request.message.library
    use_case = library.use_case(guide, decision.offer.use_case)
    for spec in guide.by_tag.get(selector.tag, ()):
        if use_case and spec in use_case.rules:
            codes = allowed_codes(use_case, spec, spec.fields[0])
            if not selector.qualifiers or any(code in codes for code in selector.qualifiers):
                yield spec


def insert(reply: Document, at: int, parts: Sequence[tuple[Document, range]]) -> None:
    """Copies pieces of other replies into this one. Invented values stay marked as such."""
    texts = (other.source.pieces[index] for other, pieces in parts for index in pieces)
    reply.splice(at, at, "".join(texts))
    for other, pieces in parts:
        for index, place in other.invented.within(pieces):
            reply.invented.add(at + index - pieces.start, place)
        at += len(pieces)


def _joined(first: Document, *others: Document) -> Document:
    """The transactions, or else the messages, of the others go into the first."""
    if not others:
        return first
    first.keep_counters = False
    parts = [(other, _transaction(other).pieces) for other in others]
    insert(first, _transaction(first).pieces.stop, parts)
    set_counters(first)
    for finding in first.analysis.findings():
        if finding.fault.rule is WRONG_SUM and finding.fault.fix and finding.index is not None:
            finding.fault.fix.apply(first, finding.index)
    first.keep_counters = True
    first.history.forget()
    return first
