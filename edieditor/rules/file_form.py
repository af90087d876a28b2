"""How the file as a whole is stored: its encoding, its layout, and text around the EDIFACT."""

import re
from collections.abc import Iterator

from edieditor.i18n import N_, _, quoted
from edieditor.rules.fault import WARNING, Editable, Fault, Fix, Rule
from edieditor.rules.spelling import LOST_TERMINATOR
from edieditor.syntax.encoding import LATIN_1, UTF_8, Encoding
from edieditor.syntax.layout import laid_out
from edieditor.syntax.notation import GAP
from edieditor.syntax.scanner import Foreign
from edieditor.syntax.source import Source, Trait

_STRAY = ("16", "20", "21")
_TAG = r"[A-Z]{3}[^\w\s]"
_TAGGED_LINE = re.compile(rf"[\r\n][ \t]*({_TAG}[^\r\n]*)")

ENCODING = Rule(
    "encoding",
    WARNING,
    N_("UNOC means ISO 8859-1 with no byte-order mark. A recipient reads other bytes wrongly."),
    partner_codes=("20", "21"),
)
WRAPPED_LINES = Rule(
    "wrapped-lines",
    WARNING,
    N_("A line break inside a segment is not part of the syntax."),
    partner_codes=_STRAY,
)
INDENTATION = Rule(
    "indentation",
    WARNING,
    N_("Spaces and tabs between segments are not part of the syntax."),
    partner_codes=_STRAY,
)
PADDING = Rule(
    "padding",
    WARNING,
    N_("NUL and Ctrl-Z characters are left over from a transfer."),
    partner_codes=_STRAY,
)
FOREIGN_TEXT = Rule(
    "foreign-text",
    WARNING,
    N_("A file that is sent holds nothing before UNA or after UNZ."),
    partner_codes=_STRAY,
)

_LAYOUT = {
    Trait.WRAPPED: (WRAPPED_LINES, N_("Lines are broken inside segments. The breaks are ignored.")),
    Trait.INDENTED: (INDENTATION, N_("There are spaces or tabs between the segments.")),
    Trait.PADDED: (PADDING, N_("The file is padded with NUL or Ctrl-Z characters.")),
}


def check(source: Source, encoding: Encoding, *, is_unicode: bool) -> Iterator[Fault]:
    if message := _encoding_problem(source, encoding, is_unicode):
        target = Encoding(UTF_8 if is_unicode else LATIN_1)
        fix = Fix(
            _("Convert to {encoding}").format(encoding=target.name),
            lambda document, _index: document.set_encoding(target),
            is_safe=True,
        )
        yield ENCODING.fault(message.format(encoding=encoding.name), fix)
    for trait, (rule, text) in _LAYOUT.items():
        if source.traits[trait]:
            yield rule.fault(_(text), Fix(_("One segment per line"), _lay_out))


def _encoding_problem(source: Source, encoding: Encoding, is_unicode: bool) -> str:
    if encoding.is_wide:
        return _("The file is stored as {encoding}, which a recipient will not read.")
    if encoding.name == UTF_8 and source.traits[Trait.NON_ASCII] and not is_unicode:
        return _("The file is stored as UTF-8, but UNOC means ISO 8859-1: umlauts arrive garbled.")
    if encoding.mark:
        return _("The file begins with a byte-order mark, which a recipient may stumble over.")
    return ""


def _lay_out(document: Editable, _index: int) -> None:
    document.splice(0, len(document.source), laid_out(document.source, lines=True))


def unterminated(source: Source) -> Fault | None:
    """The one finding of a file that has a segment in each line, and no terminators."""
    first = source.index(1)
    if not _TAGGED_LINE.search(source.pieces[first][:10_000]):
        return None
    terminator = source.notation(first).terminator
    # Some programs end the last line at least.
    lines = _TAGGED_LINE.findall("".join(source.pieces[first:]))[:-1]
    if len(lines) <= source.segment_count or any(x.rstrip().endswith(terminator) for x in lines):
        return None
    message = _("No line ends in the terminator “{terminator}”, so all segments run together.")
    fix = Fix(_("Add the terminators"), _terminate, is_safe=True)
    return LOST_TERMINATOR.fault(message.format(terminator=terminator), fix)


def _terminate(document: Editable, index: int) -> None:
    source = document.source
    end = source.notation(index).terminator
    # A segment goes on in the next line, unless a tag begins that line. UNZ ends the file.
    segment = rf"UNZ\W[^\r\n]*|{_TAG}(?s:.*?)(?=[\r\n][ \t]*{_TAG}|\Z)"

    def terminated(match: re.Match[str]) -> str:
        body = match[0].rstrip(GAP)
        gap = match[0][len(body) :]
        if body.startswith("UNA") and len(body) < len("UNA:+.? '"):
            # Its fifth sign is a space, which may be lost as well.
            body, gap = body.ljust(len("UNA:+.? ")), gap.lstrip(" ")
        return body + gap if body.endswith(end) else body + end + gap

    start = index - 1 if index and source.tag(index - 1) == "UNA" else index
    text = "".join(source.pieces[start:])
    document.splice(start, len(source), re.sub(rf"\b(?:{segment})", terminated, text))


def foreign_text(piece: Foreign) -> Fault | None:
    if piece.is_blank:
        return None
    message = _("Text outside the interchange: {text}.").format(
        text=quoted(" ".join(piece[:400].split())[:50])
    )
    fix = Fix(_("Remove"), lambda document, index: document.splice(index, index + 1, ""))
    return FOREIGN_TEXT.fault(message, fix)
