"""The one exception that users see."""

from collections.abc import Iterator
from contextlib import contextmanager


class EdiEditorError(Exception):
    """Something could not be done. The text is one sentence for the user and names the cause."""


@contextmanager
def naming(name: object) -> Iterator[None]:
    """Says which file it was, where the work knows only its bytes."""
    try:
        yield
    except EdiEditorError as error:
        raise EdiEditorError(f"{name}: {error}") from error
