"""Words for severities, totals and depths of checking, shared by window and command line."""

from collections.abc import Iterable
from itertools import groupby

from edieditor.document.checking.findings import Tally, count
from edieditor.guides.model import BUILT_IN, IMPORTED, SHARED, Provenance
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


def source_name(source: str, extraction: str = "") -> str:
    name = {BUILT_IN: _("built in"), IMPORTED: _("imported"), SHARED: _("shared")}[source]
    if not extraction:
        return name
    return _("{source}, from {package}").format(source=name, package=extraction)


def document_names(provenances: Iterable[Provenance]) -> str:
    """As in `UTILMD MIG S2.2 of 06.08.2026, UTILMD AHB 2.2 of 29.06.2026 (imported)`."""
    by_source = groupby(provenances, lambda p: source_name(p.source, p.extraction))
    return "; ".join(f"{', '.join(map(_edition, same))} ({source})" for source, same in by_source)


def _edition(provenance: Provenance) -> str:
    name = f"{provenance.name} {provenance.kind} {provenance.version}".strip()
    day = ".".join(reversed(provenance.edition.split("-")))
    return _("{document} of {date}").format(document=name, date=day) if day else name
