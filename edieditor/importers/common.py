"""What all readers share: progress, refusals, and the joining of wrapped lines."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from edieditor.errors import EdiEditorError
from edieditor.i18n import _

Progress = Callable[[float], None]
"""Told the share that is done."""


class Refusal(EdiEditorError):
    """A document cannot be imported. The text completes `NAME was not imported: `."""


@contextmanager
def refusing_nonsense() -> Iterator[None]:
    """A document that is not laid out as a reader expects makes it fail in many ways."""
    try:
        yield
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        reason = _("its tables make no sense ({cause})").format(cause=repr(error)[:100])
        raise Refusal(reason) from error


_CONJUNCTION = re.compile(r"(?:und|oder|bzw|sowie|als|noch|bis)\b")


def joined(before: str, line: str) -> str:
    """A wrapped text with its next line. Where the break fell inside a word, this is a guess."""
    before, line = before.rstrip(), " ".join(line.split())
    if not before or not line:
        return before or line
    if before.endswith("-") and before[-2:-1].isalnum() and not _CONJUNCTION.match(line):
        return (before[:-1] if line[0].islower() and before[-2].isalpha() else before) + line
    ends_in_word = before[-1].isalpha() and not re.search(r"\b(?:und|oder)$", before)
    if ends_in_word and re.match(r"-[a-z]", line):
        return before + line[1:]  # The hyphen itself did not fit on the line.
    is_after_slash = before.endswith("/") and not before.endswith(" /")
    # A word that is too long for its column is cut without a hyphen, leaving a letter or two.
    is_cut = len(before.split()[-1]) > 20 and re.match(r"(?:[a-z]|ng|en|ung)\b", line)
    return before + ("" if is_after_slash or is_cut else " ") + line


def with_line(text: str, line: str) -> str:
    """Prose with its next printed line. A line that ends a sentence keeps its break."""
    line = " ".join(line.split())
    is_new_sentence = text.endswith((".", ":")) and line[:1].isupper()
    return f"{text}\n{line}" if is_new_sentence else joined(text, line)
