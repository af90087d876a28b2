"""Which replies a request can get, and with which answer codes."""

from collections.abc import Mapping
from datetime import date
from difflib import SequenceMatcher
from typing import NamedTuple

from edieditor.crafting import new
from edieditor.crafting.drafting import allowed_codes
from edieditor.document.checking.message import Message
from edieditor.errors import EdiEditorError
from edieditor.guides import built_in, families
from edieditor.guides.decision_trees import (
    OWN_ANSWER,
    THIRD_PARTYS_ANSWER,
    TREE_NAME,
    AnswerCode,
    answer_fields,
    consents,
    consents_by_name,
)
from edieditor.guides.model import Field, Guide, SegmentSpec
from edieditor.i18n import _, quoted
from edieditor.library.versions import track
from edieditor.meaning import answer_trees
from edieditor.meaning.processes import replies
from edieditor.meaning.transactions import Transaction
from edieditor.partners import ELECTRICITY, GAS
from edieditor.rules.fault import listing


class ReplyOffer(NamedTuple):
    guide: Guide
    use_case: str
    name: str
    is_cancellation: bool = False

    @property
    def title(self) -> str:
        return f"{self.use_case} {self.name}".strip() or self.guide.title

    @property
    def accepts(self) -> bool | None:
        """None if its name does not tell, and the answer code has to."""
        return consents_by_name(self.name)


class CodeChoice(NamedTuple):
    """Where a reply has its answer code, and what it may be."""

    code_field: Field
    tree_field: Field | None
    trees: list[str]
    codes: dict[tuple[str, str], AnswerCode]
    """By tree and code. Those that fit the reply, as far as they are known."""
    other_trees: list[str]
    """The use case allows these too, but for other requests or later steps."""


def guides(message: Message, kind: str) -> list[Guide]:
    """First the guides that are in force together with the message's, then the nearest in age."""
    library = message.library
    found = list(filter(None, (library.guide(kind, v) for v in library.versions(kind))))
    if not found:
        text = _("The reply is a {type}. Please import its guide first.")
        raise EdiEditorError(text.format(type=kind))

    def day(guide: Guide | None) -> date:
        try:
            return date.fromisoformat(guide.edition if guide else "")
        except ValueError:
            return date.today()

    if kind == message.type and message.guide and message.has_guide:
        return sorted(found, key=lambda guide: guide is not message.guide)
    shared_day = library.day_in_force(message.type, message.version, message.day)
    due = library.in_force(kind, shared_day) if shared_day else []
    published = day(message.guide) if message.has_guide else message.day or date.today()
    if built_in.guide(message.type, message.version):
        due = [guide.version for guide in found if built_in.guide(kind, guide.version)]
    if kind == message.type:
        due = [version for version in due if track(version) == track(message.version)] or due
    return sorted(found, key=lambda guide: (guide.version not in due, abs(day(guide) - published)))


def _by_likeness(message: Message, guide: Guide) -> dict[str, str]:
    """The likeliest first: the same kind of document, a similar name, and a confirmation."""
    kind, name = message.value("BGM", None, 1), message.use_case()[1]
    message.finish()
    name = message.verdict.use_cases[0].name if message.verdict.use_cases else name

    def rank(item: tuple[str, str]) -> tuple[bool, float]:
        use_case = message.library.use_case(guide, item[0])
        rules = [r for e, r in use_case.rules.items() if e.tag == "BGM"] if use_case else []
        is_same = any(kind in listed.codes for rule in rules for listed in rule.fields.values())
        bonus = 0.15 if "Bestätigung" in item[1] else 0
        return not is_same, -SequenceMatcher(None, name, item[1]).ratio() - bonus

    return dict(sorted(new.use_cases(message.library, guide).items(), key=rank))


def offers(request: Transaction, version: str = "") -> list[ReplyOffer]:
    """The confirmation first, then the rejections, and a cancellation last."""
    message, library = request.message, request.message.library
    usual, cancelling = request.family.reply_type, replies.cancellation(request)
    found = []

    def guide_of(kind: str, use_case: str = "") -> Guide:
        chosen = library.guide(kind, version) if version else None
        if version and not chosen and kind == usual:
            text = _("There is no guide for {name}. “guides list” shows those that there are.")
            raise EdiEditorError(text.format(name=f"{kind} {version}"))
        if chosen:
            return chosen
        likeliest, *others = guides(message, kind)
        if use_case and kind != message.type and use_case not in new.use_cases(library, likeliest):
            # Gas and electricity may have a guide each.
            siblings = (one for one in others if track(one.version) != track(likeliest.version))
            return next(siblings, likeliest)
        return likeliest

    answers = replies.answers(request)
    for identifier in filter(None, (*answers, cancelling)):
        guide = guide_of(families.type_of_use_case(identifier), identifier)
        if name := new.use_cases(library, guide).get(identifier):
            found.append(ReplyOffer(guide, identifier, name, identifier == cancelling))
    if request.family.ordering:
        # Old versions have other use cases, so every one of the reply's type is offered.
        guide = guide_of(usual)
        alike = [ReplyOffer(guide, *named) for named in _by_likeness(message, guide).items()]
        found += [offer for offer in alike or [ReplyOffer(guide, "", "")] if offer not in found]
    return sorted(found, key=lambda offer: offer.is_cancellation)


def code_choice(request: Transaction, offer: ReplyOffer, named: str = "") -> CodeChoice | None:
    """From the trees that are due, or from the one `named`. None if the reply has no code."""
    library, guide = request.message.library, offer.guide
    use_case = library.use_case(guide, offer.use_case)
    for spec in (*guide.by_tag.get("AJT", ()), *guide.by_tag.get("STS", ())):
        rule = use_case.rules.get(spec) if use_case else None
        if rule is None and (use_case or spec.tag != "AJT"):
            continue
        code, tree = answer_fields(spec) or (spec.find("9013") or spec.fields[0], None)
        listed = rule.fields.get(tree.place) if rule and tree else tree
        trees = [name for name in listed.codes if TREE_NAME.fullmatch(name)] if listed else []
        qualifiers = spec.fields[0].codes if spec.tag == "STS" else {}
        is_answer = spec.tag == "AJT" or OWN_ANSWER in qualifiers or trees
        if not is_answer or THIRD_PARTYS_ANSWER in qualifiers:
            continue
        due = [name for name in answer_trees.trees(request, offer.use_case) if name in trees]
        possible = list(dict.fromkeys((*due, *_of_sector(trees, request.sector))))
        trees = [named] if named in trees else due or possible
        if in_guide := allowed_codes(use_case, spec, code):
            names = {value: code.codes.get(value, "") for value in in_guide}
            codes = {("", value): AnswerCode(value, name, name) for value, name in names.items()}
        else:
            of_tree = library.answer_codes.codes
            codes = {(t, value): known for t in trees for value, known in of_tree(t).items()}
        fitting = _fitting(codes, offer, spec)
        others = [name for name in possible if due and name not in due]
        return CodeChoice(code, tree if trees else None, trees, fitting, others)
    return None


def _of_sector(trees: list[str], sector: str) -> list[str]:
    return [name for name in trees if not sector or _sector_of(name) in ("", sector)] or trees


def _sector_of(tree: str) -> str:
    """The decision trees of electricity are numbered below 1000."""
    if tree.startswith("GS"):
        return ""
    return ELECTRICITY if tree.startswith(("S_", "E_0")) else GAS


def _fitting(
    codes: Mapping[tuple[str, str], AnswerCode], offer: ReplyOffer, spec: SegmentSpec
) -> dict[tuple[str, str], AnswerCode]:
    """Consent first, and "other reasons", which need a text, last."""
    fitting = [
        (key, answer)
        for key, answer in codes.items()
        if answer.code.isalnum() and answer.fits_level(spec)
        if offer.accepts is None or consents(answer.cluster) in (None, offer.accepts)
    ]
    return dict(sorted(fitting, key=lambda item: _rank(item[1])))


def _rank(answer: AnswerCode) -> tuple[bool, bool]:
    return not consents(answer.cluster), answer.is_other_reason


def chosen(request: Transaction, use_case: str, answer: str, version: str = "") -> ReplyOffer:
    """Without a use case, the first that has the answer code."""
    found = offers(request, version)
    if use_case:
        fitting = [offer for offer in found if offer.use_case == use_case]
    else:
        fitting = [offer for offer in found if not offer.is_cancellation]
        code, _colon, tree = answer.partition(":")
        due = [offer for offer in fitting if answer_trees.trees(request, offer.use_case)]
        with_code = (
            offer
            for offer in (fitting if tree or not due else due)
            if answer and (choice := code_choice(request, offer, tree))
            if any(listed == code and tree in ("", name) for name, listed in choice.codes)
        )
        fitting = [next(with_code, fitting[0])] if fitting else []
    if fitting:
        return fitting[0]
    name = f"{request.message.type} {request.use_case}".strip()
    known = listing([offer.use_case for offer in found], 40) or "–"
    if not use_case:
        text = _("No reply to {name} is known. Other use cases that can follow it: {known}.")
        raise EdiEditorError(text.format(name=quoted(name), known=known))
    text = _("{use_case} is no reply to {name}. These are: {known}.")
    raise EdiEditorError(text.format(use_case=quoted(use_case), name=quoted(name), known=known))
