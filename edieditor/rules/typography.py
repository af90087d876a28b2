"""Apostrophes that a mail program or word processor has made typographic."""

import re

from edieditor.i18n import N_, _
from edieditor.rules.fault import ERROR, Editable, Fault, Fix, Rule
from edieditor.syntax.notation import TYPOGRAPHIC, Notation

TYPOGRAPHIC_APOSTROPHES = Rule(
    "typographic-apostrophes",
    ERROR,
    N_("Mail programs turn the straight apostrophe into a curly one, which ends no segment."),
    contrl_code="22",
)

_CURLY = f"[{TYPOGRAPHIC}]"
_AS_TERMINATOR = rf"{_CURLY}(?=\s*(?:[A-Z][\r\n]*){{3}}[+:{TYPOGRAPHIC}]|\s*\Z)"
_REPAIRED = rf"{_AS_TERMINATOR}|(?<=\?){_CURLY}|(?<=\w){_CURLY}(?=[ \t]*[\r\n])"


def _has_curly_terminator(piece: str) -> bool:
    return not piece.isascii() and re.search(_AS_TERMINATOR, piece) is not None


def check(piece: str, notation: Notation) -> Fault | None:
    if notation.terminator != "'" or not _has_curly_terminator(piece):
        return None
    message = _("Segments end in typographic apostrophes (’), as mail programs make them.")
    return TYPOGRAPHIC_APOSTROPHES.fault(message, Fix(_("Repair the apostrophes"), _repair, True))


def _repair(document: Editable, _index: int) -> None:
    source = document.source
    pieces = (re.sub(_REPAIRED, "'", p) if _has_curly_terminator(p) else p for p in source.pieces)
    document.splice(0, len(source), "".join(pieces))
