"""`format` and `fix`: write a file again."""

import argparse

from edieditor.assessing.fixes import keep_lead_times
from edieditor.assessing.results import FAILED
from edieditor.cli.output import FOUND, OK, note, write, write_message
from edieditor.cli.parsing import Commands
from edieditor.document.checking.findings import count
from edieditor.document.editing.fixing import apply_safe_fixes, recalculate
from edieditor.document.files import open_one, open_plain
from edieditor.document.views.wording import totals
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, printable
from edieditor.rules.fault import ERROR
from edieditor.syntax.layout import laid_out


def register(commands: Commands) -> None:
    parser = commands.add_parser("format", help=_("write a file in the same or another layout"))
    parser.add_file()
    parser.add_argument(
        "--layout",
        choices=("keep", "lines", "compact"),
        default="keep",
        help=_("unchanged, one segment per line, or without line breaks"),
    )
    parser.add_output()
    parser.set_defaults(run=run_format)

    parser = commands.add_parser("fix", help=_("mend counters, trailer references and encoding"))
    parser.add_file()
    parser.add_argument(
        "--sums", action="store_true", help=_("also recalculate positions, taxes and totals")
    )
    parser.add_argument(
        "--lead-times",
        action="store_true",
        help=_("also move a start or an end to the earliest day that keeps its lead time"),
    )
    parser.add_argument(
        "--from-today", action="store_true", help=_("count lead times from today, not from UNB")
    )
    parser.add_output()
    parser.set_defaults(run=run_fix)


def run_format(arguments: argparse.Namespace) -> int:
    if arguments.layout == "keep":
        data = open_plain(arguments.file, arguments.library).to_bytes()
        write(arguments, data, gives_back_input=True)
        return OK
    document = open_one(arguments.file, arguments.library)
    if not document.analysis.interchanges:
        raise EdiEditorError(document.analysis.findings()[0].fault.message)
    source = document.source
    document.keep_counters = False
    document.splice(0, len(source), laid_out(source, lines=arguments.layout == "lines"))
    write_message(arguments, document, gives_back_input=True)
    return OK


def run_fix(arguments: argparse.Namespace) -> int:
    document = open_one(arguments.file, arguments.library)
    if not document.source.segment_count:
        raise EdiEditorError(document.analysis.findings()[0].fault.message)
    fixed, refusals = apply_safe_fixes(document)
    amounts = recalculate(document) if arguments.sums else []
    is_dated = arguments.lead_times or arguments.from_today
    days = keep_lead_times(document, from_today=arguments.from_today) if is_dated else []
    write_message(arguments, document, gives_back_input=True)
    for finding in fixed:
        note(_("Fixed: {finding}").format(finding=finding))
    for old, new in amounts:
        text = _("Recalculated: MOA+{qualifier} is {new}, and was {old}.")
        qualifier, before = printable(old.value(1)), printable(old.value(1, 2)) or "–"
        note(text.format(qualifier=qualifier, new=new.value(1, 2), old=before))
    for number, result in days:
        if result.fix and result.state == FAILED:
            note(f"{printable(number)}: {result.text} → {result.fix.label}")
        else:
            refusals.append(f"{printable(number)}: {result.text} {result.reason}".strip())
    for refusal in refusals:
        note(_("Not fixed: {reason}").format(reason=refusal))
    total = document.analysis.total
    note(_("Remaining: {totals}").format(totals=totals(total)))
    is_late = any(result.state == FAILED and not result.fix for _number, result in days)
    return FOUND if count(total, ERROR) or is_late else OK
