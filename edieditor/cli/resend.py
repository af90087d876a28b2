"""`resend`: the copy of a rejected file, or an invoice's cancellation and the new invoice."""

import argparse
from pathlib import Path

from edieditor.clearing import earlier_copies, locating, resending
from edieditor.cli.output import FOUND, OK, inputs, is_folder, note, opened, write_document
from edieditor.cli.parsing import Commands
from edieditor.crafting.replies import reissuing
from edieditor.document.checking.analysis import Analysis
from edieditor.document.document import Document
from edieditor.document.file_names import evidence_note
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, quoted
from edieditor.meaning import answers
from edieditor.steps import completed
from edieditor.storage import is_among


def register(commands: Commands) -> None:
    parser = commands.add_parser("resend", help=_("write the copy that is sent again"))
    parser.add_argument("original", metavar="ORIGINAL", type=Path)
    parser.add_argument(
        "--rejection", metavar="FILE", type=Path, help=_("keep only what this rejects")
    )
    parser.add_argument("--all", action="store_true", help=_("keep what was accepted too"))
    parser.add_argument(
        "--corrected", metavar="FILE", type=Path, help=_("ORIGINAL with your corrections")
    )
    parser.add_argument("--number", metavar="TEXT", help=_("the number of the new invoice"))
    parser.add_argument(
        "--cancellation-number", metavar="TEXT", help=_("the number of its cancellation")
    )
    parser.add_output()
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    library = arguments.library
    if is_among(Path(arguments.output), inputs(arguments)):
        raise EdiEditorError(evidence_note(Path(arguments.output)))
    sent = opened(arguments.original, library)
    document = opened(arguments.corrected, library) if arguments.corrected else sent
    rejection = opened(arguments.rejection, library).analysis if arguments.rejection else None
    answer = answer_in(arguments.rejection, rejection) if rejection else None
    if answer:
        if not locating.belongs(answer, document.analysis):
            raise EdiEditorError(_("The two files do not belong together."))
        answer = locating.for_file(answer, document.analysis)
    is_invoice = answer is not None and reissuing.is_needed(answer, document.analysis)
    if is_invoice and arguments.all:
        raise EdiEditorError(_("Invoices that were not refused must not be sent again."))
    if not is_invoice and (arguments.number or arguments.cancellation_number):
        raise EdiEditorError(_("Numbers can be given only for an invoice and its refusal."))
    dropped = _accepted(answer, document) if answer and not arguments.all else []
    is_same = document.source.text() == sent.source.text()
    notes = [
        _uncorrected_note(arguments) if is_same else "",
        "" if answer else resending.kept_number_note(document.analysis),
        earlier_copies.note(document.analysis, dropped, _folders(arguments)),
    ]
    if rejection and is_invoice:
        notes += _reissue(arguments, document, dropped, rejection)
    else:
        resending.make_copy(document, dropped)
    write_document(arguments, document)
    errors = resending.errors_left(document.analysis, ())
    notes += [_("The copy still has this error: {finding}").format(finding=e) for e in errors]
    for text in filter(None, notes):
        note(text)
    # Without --corrected, ORIGINAL may have been corrected in place, unless it has to be cancelled.
    is_uncorrected = is_same and (arguments.corrected or is_invoice)
    return FOUND if errors or is_uncorrected else OK


def answer_in(path: Path, analysis: Analysis) -> answers.Answer:
    answer = answers.read(analysis)
    if answer is None:
        text = _("{name} is no CONTRL, APERAK or business answer that names another file.")
        raise EdiEditorError(text.format(name=path))
    return answer


def _accepted(answer: answers.Answer, original: Document) -> list[range]:
    if not answer.complaints:
        raise EdiEditorError(_("The answer rejects nothing. With --all, everything is sent again."))
    choice = resending.choice(original.analysis, locating.locate(answer, original.analysis))
    note(str(choice))
    return choice.accepted


def _uncorrected_note(arguments: argparse.Namespace) -> str:
    if arguments.corrected:
        return resending.uncorrected_note()
    if not arguments.rejection:
        return ""
    return _(
        "Nothing was corrected, unless you have edited ORIGINAL itself. "
        "--corrected names a file with your corrections."
    )


def _folders(arguments: argparse.Namespace) -> list[Path]:
    """Where an earlier copy would be."""
    output = Path(arguments.output)
    beside = [] if arguments.output == "-" else [output.parent]
    return [*([output] if is_folder(arguments.output) else beside), arguments.original.parent]


def _reissue(
    arguments: argparse.Namespace, document: Document, dropped: list[range], rejection: Analysis
) -> list[str]:
    """Returns what the user should know."""
    sent = opened(arguments.original, arguments.library).analysis
    plan = reissuing.planned(sent, document.analysis, dropped)
    if arguments.number or arguments.cancellation_number:
        if len(plan) != 1:
            raise EdiEditorError(_("Numbers can be given only if one invoice was refused."))
        cancellation = arguments.cancellation_number or plan[0].cancellation_number
        plan[0] = plan[0]._replace(
            new_number=arguments.number or plan[0].new_number,
            cancellation_number=plan[0].cancellation_number and cancellation,
        )
    reissuing.check_numbers(plan)
    doubts = reissuing.altered(plan, rejection)
    if doubts and not arguments.corrected:
        advice = _(
            "Give the file as it was sent for ORIGINAL, and the changed one with --corrected."
        )
        raise EdiEditorError(f"{doubts[0]} {advice}")
    text = _("Invoice {old} is cancelled by {cancellation}, and replaced by {new}.")
    said = [
        text.format(
            old=quoted(item.invoice.id),
            cancellation=quoted(item.cancellation_number),
            new=quoted(item.new_number),
        )
        for item in plan
        if item.cancellation_number
    ]
    reissuing.reissue(document, dropped, plan, completed(reissuing.cancelling(plan)))
    return [*doubts, *said]
