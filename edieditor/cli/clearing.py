"""`explain`, `contrl`, `aperak` and `diff`."""

import argparse
from functools import partial
from pathlib import Path

from edieditor.assessing.verdicts import verdicts
from edieditor.clearing import aperak, contrl, diff, locating, report
from edieditor.cli import judging, resend
from edieditor.cli.output import FOUND, OK, note, opened, print_json, write_document
from edieditor.cli.parsing import Commands
from edieditor.i18n import _
from edieditor.meaning import answers


def register(commands: Commands) -> None:
    parser = commands.add_parser("explain", help=_("locate what a rejection complains of"))
    parser.add_argument("rejection", metavar="REJECTION", type=Path, help=_("the partner's answer"))
    parser.add_argument("original", metavar="ORIGINAL", type=Path, nargs="?")
    parser.add_other_files()
    parser.add_json_flag()
    parser.set_defaults(run=run_explain)

    resend.register(commands)

    for name, writer, text in (
        ("contrl", contrl, _("write the CONTRL that a file earns")),
        ("aperak", aperak, _("write the APERAK that a file earns")),
    ):
        parser = commands.add_parser(name, help=text)
        parser.add_file()
        parser.add_argument(
            "--guide",
            metavar="VERSION",
            default="",
            help=_("another version than the one in force"),
        )
        parser.add_output()
        parser.set_defaults(run=run_answer, writer=writer)

    parser = commands.add_parser("diff", help=_("compare two files by their structure"))
    parser.add_argument(
        "files", metavar="FILE", type=Path, nargs=2, help=_("the two files to compare")
    )
    parser.add_argument("--ignore-references", action="store_true", help=_("Ignore references"))
    parser.add_argument("--ignore-dates", action="store_true", help=_("Ignore dates"))
    parser.add_json_flag()
    parser.set_defaults(run=run_diff)


def run_explain(arguments: argparse.Namespace) -> int:
    library = arguments.library
    answer = resend.answer_in(arguments.rejection, opened(arguments.rejection, library).analysis)
    document = opened(arguments.original, library) if arguments.original else None
    original = document.analysis if document else None
    answer = locating.for_file(answer, original)
    explained = report.explanation(answer, original)
    files = partial(judging.files_at_hand, arguments, [arguments.original, arguments.rejection])
    found = verdicts(answer, document, files) if document else {}
    if arguments.json:
        for error, complaint in zip(explained["errors"], answer.complaints, strict=False):
            if verdict := found.get(complaint.index):
                error |= {
                    "our_check": verdict.stance.value,
                    "check": judging.verdict_as_json(verdict),
                }
        print_json(explained)
    else:
        opinions = {index: verdict.as_opinion() for index, verdict in found.items()}
        print(report.as_text(report.rejection_sections(answer, original, opinions)), end="")
    return FOUND if explained["belongs"] is False or answer.is_accepted is False else OK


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
