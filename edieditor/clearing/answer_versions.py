"""In which version a CONTRL or an APERAK is written."""

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, quoted
from edieditor.library import versions
from edieditor.library.library import Library
from edieditor.rules.fault import listing


def choices(library: Library, kind: str) -> list[str]:
    """The one in force today first, and then from new to old."""
    known = sorted(library.versions(kind), key=lambda v: versions.number(v) or 0, reverse=True)
    return list(dict.fromkeys([*library.in_force(kind), *known]))


def identifier(library: Library, kind: str, version: str) -> list[str]:
    """What UNH says of such a message. Without a version, of the one in force."""
    known = choices(library, kind)
    guide = library.guide(kind, version or known[0])
    if guide is None:
        text = _("There is no guide for {type} {version}. These are at hand: {known}.")
        raise EdiEditorError(text.format(type=kind, version=quoted(version), known=listing(known)))
    named = guide.segments[0].elements[1].fields[:4]
    return [*(next(iter(field.codes), "") for field in named), guide.version]
