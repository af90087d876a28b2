"""`summary`: what each transaction means."""

import argparse
from itertools import groupby
from textwrap import indent

from edieditor.cli.output import FAILED, OK, Commands, add_json_flag, add_paths, note, print_json
from edieditor.cli.paths import Arrived, arrived
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.meaning import listing, summary
from edieditor.meaning.overview import Overview


def register(commands: Commands) -> None:
    parser = commands.add_parser("summary", help=_("say what each transaction means"))
    add_paths(parser)
    add_json_flag(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    files, problems = [], list[str]()
    for source in arrived(arguments.paths, arguments.library, problems):
        found = list(summary.overviews(source.document.analysis))
        files.append(
            source.as_json() | summary.file_as_json(found, source.document.analysis)
            if arguments.json
            else {}
        )
        if not arguments.json:
            _print(source, found)
    for problem in problems:
        note(f"edieditor-cli: {problem}")
    if not files and not problems:
        raise EdiEditorError(
            _("There are no EDIFACT files in {path}.").format(path=arguments.paths[0])
        )
    if arguments.json and files:
        print_json({"files": files})
    return FAILED if problems else OK


def _print(source: Arrived, found: list[Overview]) -> None:
    totals = f" {listing.totals(list(map(listing.row_of, found)))}" if len(found) != 1 else ""
    print(f"{source.label}:{totals}")
    for _message, same in groupby(found, lambda overview: overview.transaction.message):
        of_message = list(same)
        for overview in of_message:
            title, *rest = summary.lines(overview)
            print(f"  {title}", indent("\n".join(rest), "    "), sep="\n")
        print(indent("\n".join(summary.fact_lines(summary.heads(of_message[:1]))), "  "))
