"""Applying the fixes that findings offer."""

from edieditor.document import following_amounts
from edieditor.document.checking.findings import Finding
from edieditor.document.document import Document
from edieditor.document.editing import inserting, numbering
from edieditor.document.views import tree
from edieditor.document.views.tree import NodeKind
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Entry
from edieditor.i18n import _
from edieditor.rules.invoices import TAX_NOT_DUE
from edieditor.rules.sums import WRONG_SUM
from edieditor.syntax.segment import Segment, split
from edieditor.syntax.source import Change


def fix_label(finding: Finding) -> str:
    """What the fix would do, or nothing if there is none."""
    if finding.missing:
        return _("Insert")
    if finding.fault.wanted:
        return _("Add {code}").format(code=finding.fault.wanted)
    return finding.fault.fix.label if finding.fault.fix else ""


def apply_fix(document: Document, finding: Finding) -> None:
    index = finding.index or 0
    if finding.missing:
        inserting.insert(document, finding.missing, index + 1)
    elif finding.fault.wanted:
        add_with_code(document, finding)
    elif fix := finding.fault.fix:
        with document.edit(fix.label):
            before = document.source.pieces[index : index + 1]
            fix.apply(document, index)
            if finding.fault.rule in (WRONG_SUM, TAX_NOT_DUE):
                # Else each sum that the amount enters would be the next finding.
                change = Change(index, before, document.source.pieces[index : index + 1], False)
                following_amounts.follow(document, [change])


def recalculate(document: Document) -> list[tuple[Segment, Segment]]:
    """Puts positions, taxes and totals right. Returns each amount as it was and as it is."""
    count = len(document.history.done)
    with document.edit(_("Recalculate amounts")):
        following_amounts.recalculate_all(document)
    changes = [change for step in document.history.done[count:] for change in step.changes]
    notation = document.source.notation
    pairs = (
        (split(c.old[0], notation(c.start)), split(c.new[0], notation(c.start)))
        for c in changes
        if len(c.old) == len(c.new) == 1
    )
    return [(old, new) for old, new in pairs if old.tag == "MOA"]


def add_with_code(document: Document, finding: Finding) -> int:
    """Adds one more of the innermost segment or group that can repeat, with the missing code.

    Returns the piece that has the code.
    """
    index, fault = finding.index or 0, finding.fault
    spec = document.analysis.entry(index)
    outwards = reversed(tree.path_to(document.analysis, index))
    node = next((node for node in outwards if node.entry and node.entry.max > 1), None)
    if not (spec and fault.element and node and node.entry):
        raise EdiEditorError(_("The guide has no room for a further segment here."))
    with document.edit(fix_label(finding)):
        added = node.stop
        inserting.insert(document, node.entry, added)
        # Inside the new group, the way down to the segment may lead through optional entries.
        for entry in spec.path[len(node.entry.path) :]:
            added = _found_or_inserted(document, added, entry)
        document.set_value(added, fault.element, fault.component, fault.wanted)
    return added


def _found_or_inserted(document: Document, group_start: int, entry: Entry) -> int:
    """Where `entry` begins in a group. It is inserted if the group lacks it."""
    analysis = document.analysis
    if entry.is_trigger:
        return group_start
    group = next(n for n in tree.path_to(analysis, group_start) if n.entry is entry.parent)
    children = (n for n in tree.children(analysis, group) if n.kind is not NodeKind.GHOST)
    if present := next((child for child in children if child.entry is entry), None):
        return present.start
    place = next(place for place in inserting.places(document, group) if place.entry is entry)
    inserting.insert(document, entry, place.index)
    return place.index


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
                    refusals.append(str(error))
                    continue
                fixed.append(finding)
                if len(document.source) != count:
                    break
        fixed += _renumber_positions(document)
    return fixed, list(dict.fromkeys(refusals))


def _renumber_positions(document: Document) -> list[Finding]:
    """Only where the check objects to a number. Returns those findings."""
    analysis, changed, fixed = document.analysis, dict[int, Segment](), list[Finding]()
    analysis.finish()
    for message in analysis.messages:
        due = numbering.renumbered(message) if numbering.numbered_tags(message) else {}
        found = (finding for index in due for finding in analysis.findings_at(index))
        if objections := [f for f in found if f.fault.element == 1 and not f.missing]:
            changed |= due
            fixed += objections
    document.set_segments(changed)
    return fixed
