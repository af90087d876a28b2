"""The message that answers another: partners swapped, references and positions carried over."""

from collections.abc import Mapping
from datetime import date
from difflib import SequenceMatcher

from edieditor.crafting import new
from edieditor.crafting.drafting import Carried
from edieditor.crafting.reply_types import FOLLOWERS
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.message import Message
from edieditor.document.document import Document
from edieditor.document.editing.composing import segment
from edieditor.errors import EdiEditorError
from edieditor.guides import built_in
from edieditor.guides.model import Field, Guide
from edieditor.i18n import _, quoted
from edieditor.library.library import Library
from edieditor.rules.fault import listing

_NOT_CARRIED = ("UNT", "CTA", "COM", "FTX")


def replied(analysis: Analysis, near: int = 0) -> Message:
    message = analysis.message_at(near) or next(iter(analysis.messages), None)
    if message is None or message.type not in FOLLOWERS:
        raise EdiEditorError(
            _("A reply can be made to these types only: {types}.").format(types=listing(FOLLOWERS))
        )
    return message


def guides(message: Message) -> list[Guide]:
    """The likeliest first: one in force with the message's own, or else published about then."""
    library, kind = message.library, FOLLOWERS[message.type][0]
    found = list(filter(None, (library.guide(kind, own) for own in library.versions(kind))))
    if not found:
        raise EdiEditorError(
            _("The reply is a {type}. Please import its guide first.").format(type=kind)
        )

    def day(guide: Guide | None) -> int:
        try:
            return date.fromisoformat(guide.edition if guide else "").toordinal()
        except ValueError:
            return date.today().toordinal()

    shared_day = library.day_in_force(message.type, message.version, message.day)
    due = library.in_force(kind, shared_day) if shared_day else []
    own = day(message.guide) if message.has_guide else (message.day or date.today()).toordinal()
    if built_in.guide(message.type, message.version):
        due = [guide.version for guide in found if built_in.guide(kind, guide.version)]
    return sorted(found, key=lambda guide: (guide.version not in due, abs(day(guide) - own)))


def use_cases(message: Message, guide: Guide) -> dict[str, str]:
    """The likeliest first: the same kind of document, a similar name, and a confirmation."""
    kind, name = message.value("BGM", None, 1), message.use_case()[1]
    message.finish()
    name = message.verdict.use_cases[0].name if message.verdict.use_cases else name

    def rank(item: tuple[str, str]) -> tuple[bool, float]:
        use_case = message.library.use_case(guide, item[0])
        rules = [r for e, r in use_case.rules.items() if e.tag == "BGM"] if use_case else []
        is_same = any(kind in own.codes for rule in rules for own in rule.fields.values())
        return not is_same, -SequenceMatcher(None, name, item[1]).ratio() - 0.15 * (
            "Bestätigung" in item[1]
        )

    return dict(sorted(new.use_cases(message.library, guide).items(), key=rank))


def _answer_field(library: Library, guide: Guide, identifier: str) -> Field | None:
    use_case = library.use_case(guide, identifier)
    specs = [
        spec for spec in guide.by_tag.get("AJT", ()) if use_case is None or spec in use_case.rules
    ]
    return specs[0].fields[0] if specs else None


def answer_codes(library: Library, guide: Guide, identifier: str) -> Mapping[str, str] | None:
    """None if the reply has no answer code. Empty if its codes are in a list outside the guide."""
    own = _answer_field(library, guide, identifier)
    if own is None:
        return None
    return dict(sorted(own.codes.items(), key=lambda item: "Zustimmung" not in item[1]))


def make(message: Message, guide: Guide, identifier: str = "", answer: str = "") -> Document:
    library = message.library
    identifier = identifier or next(iter(use_cases(message, guide)), "")
    own, codes = _answer_field(library, guide, identifier), answer_codes(library, guide, identifier)
    if answer and (codes is None or (codes and answer not in codes)):
        text = _("{value} is no answer code of this reply. It has: {known}.")
        raise EdiEditorError(
            text.format(value=quoted(answer), known=listing(codes or (), 40) or "–")
        )
    answer = answer or next(iter(codes or ()), "")
    sender, recipient = (message.value("NAD", qualifier, 2) for qualifier in ("MR", "MS"))
    is_test = message.is_test
    fixed = {own: answer} if own and answer else {}
    return new.make(
        library,
        new.Request(guide, identifier, sender, recipient, False, is_test, _carried(message), fixed),
    )


def _carried(message: Message) -> list[Carried]:
    message.finish_placing()
    _type, to_document, to_position = FOLLOWERS[message.type]
    top = Carried(message.header)
    open_groups = [top]
    for index in range(1, len(message)):
        own, spec = Carried(message.segment(index)), message.placement.anchored(index)
        del open_groups[message.placement.shared_depth[index] + 1 :]
        if own.segment.tag not in _NOT_CARRIED:
            open_groups[-1].members.append(own)
        if spec and len(spec.path) > len(open_groups):
            open_groups.append(own)
    carried = []
    for own in top.members:
        tag, qualifier = own.segment.tag, own.segment.value(1)
        if tag == "BGM":
            number, own.segment = own.segment.value(2), segment(tag, qualifier)
            stamp = [
                Carried(c.segment.with_value(1, 1, "171"))
                for c in top.members
                if c.segment[:1] == ("DTM",) and c.segment.value(1) == "137"
            ]
            carried.append(Carried(segment("RFF", (to_document, number)), stamp))
        elif tag == "NAD" and qualifier in ("MS", "MR"):
            own.segment = own.segment.with_value(1, None, "MS" if qualifier == "MR" else "MR")
        elif tag == "LIN":
            own.members.append(Carried(segment("RFF", (to_position, qualifier))))
        if tag != "RFF" and (tag, qualifier) != ("DTM", "137"):
            carried.append(own)
    return carried
