"""`explain`, `resend`, `contrl`, `aperak` and `diff`."""

import argparse
from pathlib import Path

from edieditor.clearing import aperak, contrl, diff, locating, report, resending
from edieditor.cli.output import (
    FOUND,
    OK,
    Commands,
    add_file,
    add_json_flag,
    add_output,
    inputs,
    note,
    opened,
    print_json,
    write_document,
)
from edieditor.document.document import Document
from edieditor.document.file_names import evidence_note
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.library.library import Library
from edieditor.meaning import answers
from edieditor.storage import is_among


def register(commands: Commands) -> None:
    parser = commands.add_parser("explain", help=_("locate what a rejection complains of"))
    parser.add_argument("rejection", metavar="REJECTION", type=Path, help=_("the partner's answer"))
    parser.add_argument("original", metavar="ORIGINAL", type=Path, nargs="?")
    add_json_flag(parser)
    parser.set_defaults(run=run_explain)

    parser = commands.add_parser("resend", help=_("write the copy that is sent again"))
    parser.add_argument("original", metavar="ORIGINAL", type=Path)
    parser.add_argument(
        "--rejection", metavar="FILE", type=Path, help=_("keep only what this rejects")
    )
    parser.add_argument("--all", action="store_true", help=_("keep what was accepted too"))
    add_output(parser)
    parser.set_defaults(run=run_resend)

    for name, writer, text in (
        ("contrl", contrl, _("write the CONTRL that a file earns")),
        ("aperak", aperak, _("write the APERAK that a file earns")),
    ):
        parser = commands.add_parser(name, help=text)
        add_file(parser)
        parser.add_argument(
            "--guide",
            metavar="VERSION",
            default="",
            help=_("another version than the one in force"),
        )
        add_output(parser)
        parser.set_defaults(run=run_answer, writer=writer)

    parser = commands.add_parser("diff", help=_("compare two files by their structure"))
    parser.add_argument(
        "files", metavar="FILE", type=Path, nargs=2, help=_("the two files to compare")
    )
    parser.add_argument("--ignore-references", action="store_true", help=_("Ignore references"))
    parser.add_argument("--ignore-dates", action="store_true", help=_("Ignore dates"))
    add_json_flag(parser)
    parser.set_defaults(run=run_diff)


def _answer(path: Path, library: Library) -> answers.Answer:
    answer = answers.read(opened(path, library).analysis)
    if answer is None:
        text = _("{name} is no CONTRL, APERAK or business answer that names another file.")
        raise EdiEditorError(text.format(name=path))
    return answer


def run_explain(arguments: argparse.Namespace) -> int:
    library = arguments.library
    answer = _answer(arguments.rejection, library)
    original = opened(arguments.original, library).analysis if arguments.original else None
    answer = locating.for_file(answer, original)
    explained = report.explanation(answer, original)
    if arguments.json:
        print_json(explained)
    else:
        print(report.as_text(report.rejection_sections(answer, original)), end="")
    return FOUND if explained["belongs"] is False or answer.is_accepted is False else OK


def run_resend(arguments: argparse.Namespace) -> int:
    library = arguments.library
    document, dropped = opened(arguments.original, library), list[range]()
    if is_among(Path(arguments.output), inputs(arguments)):
        raise EdiEditorError(evidence_note(Path(arguments.output)))
    if arguments.rejection:
        answer = _answer(arguments.rejection, library)
        if not locating.belongs(answer, document.analysis):
            raise EdiEditorError(_("The two files do not belong together."))
        if not arguments.all:
            dropped = _accepted(locating.for_file(answer, document.analysis), document)
    resending.make_copy(document, dropped)
    write_document(arguments, document)
    errors = resending.errors_left(document.analysis, ())
    for error in errors:
        note(_("The copy still has this error: {finding}").format(finding=error))
    return FOUND if errors else OK


def _accepted(answer: answers.Answer, original: Document) -> list[range]:
    if not answer.complaints:
        raise EdiEditorError(_("The answer rejects nothing. With --all, everything is sent again."))
    choice = resending.choice(original.analysis, locating.locate(answer, original.analysis))
    note(str(choice))
    return choice.accepted


def run_answer(arguments: argparse.Namespace) -> int:
    analysis = opened(arguments.file, arguments.library).analysis
    written = arguments.writer.write(analysis, arguments.guide)
    write_document(arguments, written)
    for remark in arguments.writer.remarks(analysis):
        note(remark)
    answer = answers.read(written.analysis)
    return OK if answer and answer.is_accepted else FOUND


def run_diff(arguments: argparse.Namespace) -> int:
    library = arguments.library
    left, right = (opened(path, library).analysis for path in arguments.files)
    options = diff.DiffOptions(arguments.ignore_references, arguments.ignore_dates)
    found = list(diff.differences(left, right, diff.compare(left, right, options)))
    if arguments.json:
        print_json({"equal": not found, "differences": found})
    else:
        print("\n".join(difference["text"] for difference in found) or _("No differences."))
    return FOUND if found else OK
