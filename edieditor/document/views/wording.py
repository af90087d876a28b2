"""Words for severities, totals and depths of checking, shared by window and command line."""

from edieditor.document.checking.findings import Tally, count
from edieditor.i18n import _, counted, ngettext
from edieditor.rules.fault import ERROR, INFO, SEVERITIES, WARNING


def severity_name(severity: str) -> str:
    return {ERROR: _("Error"), WARNING: _("Warning"), INFO: _("Note")}[severity]


def amount(total: Tally, severity: str) -> str:
    number = count(total, severity)
    return {
        ERROR: ngettext("{count} error", "{count} errors", number),
        WARNING: ngettext("{count} warning", "{count} warnings", number),
        INFO: ngettext("{count} note", "{count} notes", number),
    }[severity].format(count=counted(number))


def totals(total: Tally) -> str:
    return ", ".join(amount(total, s) for s in SEVERITIES if count(total, s)) or _("no findings")


def depth_name(checked: str) -> str:
    depth = _("syntax only") if checked == "syntax" else checked.upper()
    return _("checked: {depth}").format(depth=depth)
