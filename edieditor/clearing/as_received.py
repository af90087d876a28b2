"""The findings for which a recipient has to reject a file's syntax.

The editor reads a file in whatever encoding it has. A recipient goes by what UNB declares.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from edieditor import limits
from edieditor.document.checking.analysis import Analysis
from edieditor.document.checking.findings import Finding
from edieditor.i18n import _, quoted
from edieditor.rules import file_form
from edieditor.rules.envelope import NO_ENVELOPE
from edieditor.rules.fault import ERROR
from edieditor.rules.values.characters import INVALID_CHARACTER
from edieditor.syntax.encoding import UTF_8

_MISSING, _INVALID_CHARACTER = "13", "21"
"""Error codes of a CONTRL."""
_OUTSIDE_UNOC = re.compile(rb"[\x80-\x9f]")


def syntax_errors(analysis: Analysis) -> list[Finding]:
    """In file order."""
    found = list(islice(_rejected(analysis), limits.FINDINGS))
    if misread := next((f for f in analysis.file_faults() if f.rule is file_form.ENCODING), None):
        if analysis.encoding.mark or analysis.encoding.is_wide:
            return [Finding(misread._replace(special_contrl_code=_INVALID_CHARACTER)), *found]
        taken = {(f.index, f.fault.element, f.fault.component) for f in found}
        for index in range(len(analysis.source)):
            bad = garbled(analysis, index)
            found += [f for f in bad if (index, f.fault.element, f.fault.component) not in taken]
    return sorted(found, key=lambda finding: finding.index or 0)


def _rejected(analysis: Analysis) -> Iterator[Finding]:
    for finding in analysis.all_findings():
        fault = finding.fault
        if fault.rule is NO_ENVELOPE:
            # The editor only warns of it. A recipient cannot process what has no UNB.
            yield replace(finding, fault=fault._replace(special_contrl_code=_MISSING))
        elif fault.rule.is_rejected or (fault.severity == ERROR and not fault.aperak_code):
            yield finding


def garbled(analysis: Analysis, index: int) -> Iterator[Finding]:
    """In UTF-8, the bytes of ß or Ö are no characters of UNOC. Those of ä merely read as Ã¤."""
    source = analysis.source
    is_utf_8 = analysis.encoding.name == UTF_8 and not source.pieces[index].isascii()
    if not (is_utf_8 and source.is_segment(index)):
        return
    subject = analysis.subject(index)
    if subject.surroundings.is_unicode:
        return
    for field in subject.spec.fields:
        value = subject.segment.value(*field.place)
        if character := next((c for c in value if _OUTSIDE_UNOC.search(c.encode())), ""):
            text = _("The file is stored as UTF-8, in which {character} has a byte outside UNOC.")
            fault = INVALID_CHARACTER.at(field, value, text.format(character=quoted(character)))
            yield Finding(fault, index, source.number(index), source.tag(index))
