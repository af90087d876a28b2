"""Applying the fixes that findings offer."""

from edieditor.document.checking.findings import Finding
from edieditor.document.document import Document
from edieditor.document.editing import inserting
from edieditor.errors import EdiEditorError
from edieditor.i18n import _


def fix_label(finding: Finding) -> str:
    """What the fix would do, or nothing if there is none."""
    if finding.missing:
        return _("Insert")
    return finding.fault.fix.label if finding.fault.fix else ""


def apply_fix(document: Document, finding: Finding) -> None:
    index = finding.index or 0
    if finding.missing:
        inserting.insert(document, finding.missing, index + 1)
    elif fix := finding.fault.fix:
        with document.edit(fix.label):
            fix.apply(document, index)


def safe_findings(document: Document) -> list[Finding]:
    """Those with a safe fix, also past the limit on findings."""
    found = document.analysis.all_findings()
    return [finding for finding in found if finding.fault.fix and finding.fault.fix.is_safe]


def apply_safe_fixes(document: Document) -> tuple[list[Finding], list[str]]:
    """Returns the findings that were fixed, and why others could not be."""
    fixed: list[Finding] = []
    refusals: list[str] = []
    with document.edit(_("Apply safe fixes")):
        # A second round reaches what repaired apostrophes bring to light.
        for _round in range(2):
            document.analysis.finish()
            for finding in safe_findings(document):
                count = len(document.source)
                try:
                    apply_fix(document, finding)
                except EdiEditorError as error:
                    refusals += [] if str(error) in refusals else [str(error)]
                    continue
                fixed.append(finding)
                if len(document.source) != count:
                    break
    return fixed, refusals
