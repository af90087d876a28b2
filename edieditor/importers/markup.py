"""Guards for XML that comes from outside."""

import contextlib
from typing import IO
from xml.parsers import expat

from edieditor.i18n import _
from edieditor.importers.draft import Refusal


class _RootReached(Exception):
    pass


def root_tag(stream: IO[bytes]) -> str:
    """The first element's tag. Refuses a DOCTYPE, whose entities could expand without end."""
    found = [""]

    def refuse(*_declaration: object) -> None:
        raise Refusal(_("its XML declares a DOCTYPE, which BDEW's documents never do"))

    def stop(tag: str, _attributes: object) -> None:
        found[0] = tag
        raise _RootReached

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
    try:
        with contextlib.suppress(_RootReached):
            parser.ParseFile(stream)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise Refusal(_("its XML is damaged ({cause})").format(cause=error)) from error
    return found[0]
