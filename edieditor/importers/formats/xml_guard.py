"""Guards for XML that comes from outside."""

import contextlib
from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from edieditor.i18n import _
from edieditor.importers.common import Refusal


class _RootReached(Exception):
    """Ends the parsing, and carries the tag."""


def root_tag(stream: IO[bytes]) -> str:
    """The first element's tag. Refuses a DOCTYPE, whose entities could expand without end."""

    def refuse(*_declaration: object) -> None:
        raise Refusal(_("its XML declares a DOCTYPE, which BDEW's documents never do"))

    def stop(tag: str, _attributes: object) -> None:
        raise _RootReached(tag)

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
    try:
        parser.ParseFile(stream)
    except _RootReached as root:
        return str(root)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise Refusal(_("its XML is damaged ({cause})").format(cause=error)) from error
    return ""


@contextlib.contextmanager
def refusing_damage() -> Iterator[None]:
    """Around `fundamend`, which fails in many ways on XML that is not what it expects."""
    try:
        yield
    except (
        SyntaxError,
        ValueError,
        LookupError,
        AssertionError,
        RuntimeError,
        StopIteration,
        AttributeError,
        TypeError,
    ) as error:
        cause = f"{type(error).__name__}: {next(iter(str(error).splitlines()), '')[:100]}"
        raise Refusal(_("its XML is damaged ({cause})").format(cause=cause)) from error
