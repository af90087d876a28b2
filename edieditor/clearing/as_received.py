"""The findings for which a recipient has to reject a file's syntax.

The editor reads a file in whatever encoding it has. A recipient goes by what UNB declares.
"""

import re
from collections.abc import Iterator

from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.i18n import _, quoted
from edieditor.rules import file_form
from edieditor.rules.fault import ERROR, Fault
from edieditor.rules.values.characters import INVALID_CHARACTER
from edieditor.syntax.encoding import UTF_8

_OUTSIDE_UNOC = re.compile(rb"[\x80-\x9f]")


def syntax_errors(analysis: Analysis) -> list[Finding]:
    """In file order."""
    listed = analysis.findings()
    found = [
        f
        for f in listed
        if f.fault.rule.is_rejected or (f.severity == ERROR and not f.fault.aperak_code)
    ]
    if misread := next((f for f in listed if f.fault.rule is file_form.ENCODING), None):
        if analysis.encoding.mark or analysis.encoding.is_wide:
            return [Finding(misread.fault._replace(own_contrl_code="21")), *found]
        taken = {(f.index, f.fault.element, f.fault.component) for f in found}
        for index in range(len(analysis.source)):
            bad = garbled(analysis, index)
            found += [f for f in bad if (index, f.fault.element, f.fault.component) not in taken]
    return sorted(found, key=lambda finding: -1 if finding.index is None else finding.index)


def garbled(analysis: Analysis, index: int) -> Iterator[Finding]:
    """In UTF-8, the bytes of ß or Ö are no characters of UNOC. Those of ä merely read as Ã¤."""
    source = analysis.source
    if (
        analysis.encoding.name != UTF_8
        or source.pieces[index].isascii()
        or not source.is_segment(index)
    ):
        return
    subject = analysis.subject(index)
    for field in () if subject.surroundings.is_unicode else subject.spec.fields:
        value = subject.segment.value(*field.place)
        if character := next((c for c in value if _OUTSIDE_UNOC.search(c.encode())), ""):
            text = _("The file is stored as UTF-8, in which {character} has a byte outside UNOC.")
            fault: Fault = INVALID_CHARACTER.at(
                field, value, text.format(character=quoted(character))
            )
            yield Finding(fault, index, source.number(index), source.tag(index))
