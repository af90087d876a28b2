"""What another part of the window has to say about a transaction, such as our check of it."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

from edieditor.meaning.transactions import Transaction

Button = tuple[str, Callable[[], object]]
"""A link's text, and what it does."""


class RemarkLine(NamedTuple):
    label: str
    text: str
    source: str = ""
    """Where the text comes from."""
    buttons: Sequence[Button] = ()


class Remark(NamedTuple):
    """Stands on a card below the outcome."""

    title: str
    tone: str = "info"
    """A colour of the theme: ok, error, warning or info."""
    lines: Sequence[RemarkLine] = ()
    buttons: Sequence[Button] = ()


RemarkSource = Callable[[Transaction], Generator[None, None, Sequence[Remark]]]
"""Yields now and then. It runs only while the overview is in view."""
