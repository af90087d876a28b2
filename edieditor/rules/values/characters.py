"""Characters that the character set or the file's encoding does not have."""

import re

from edieditor.guides.model import Field
from edieditor.i18n import N_, _, quoted
from edieditor.rules.context import Subject
from edieditor.rules.fault import ERROR, Rule, Stage, ValueCheck

_NOT_UNOC = re.compile(r"[^\x20-\x7e\xa0-\xff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
# Two accents of UNOC are left out, since they also serve as typographic apostrophes.
_HARMLESS = frozenset(chr(c) for c in range(0x100) if not _NOT_UNOC.match(chr(c))) - set("`´")


def _problem(subject: Subject, _field: Field, value: str) -> str | None:
    if value.isascii() and value.isprintable():
        return None
    surroundings = subject.surroundings
    found = (_CONTROL if surroundings.is_unicode else _NOT_UNOC).search(value)
    unwritable = "" if value.isascii() else surroundings.encoding.first_unwritable(value)
    if unwritable:
        text = _("The character {character} is not in UNOC and cannot be saved in {encoding}.")
    elif found:
        text = _("The character {character} is not allowed in the character set UNOC.")
    else:
        return None
    character = unwritable or (found.group() if found else "")
    return text.format(character=quoted(character), encoding=surroundings.encoding.name)


INVALID_CHARACTER = Rule(
    "invalid-character",
    ERROR,
    N_("UNOC has the printable characters of ISO 8859-1: umlauts, but no € or curly quotes."),
    contrl_code="21",
    checks=(
        ValueCheck(
            looks_at=lambda _spec, _field: True,
            problem=_problem,
            stage=Stage.CHARACTERS,
            surely_right=lambda _spec, _field, patterns: patterns.text("+", _HARMLESS),
        ),
    ),
)
