"""`summary`: what each transaction means."""

import argparse
from itertools import groupby
from textwrap import indent

from edieditor.cli.output import FAILED, OK, Commands, add_json_flag, add_paths, note, print_json
from edieditor.cli.paths import Arrived, arrived
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.meaning import listing, summary


def register(commands: Commands) -> None:
    parser = commands.add_parser("summary", help=_("say what each transaction means"))
    add_paths(parser)
    add_json_flag(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    files, problems = [], list[str]()
    for source in arrived(arguments.paths, arguments.library, problems):
        if arguments.json:
            files.append(source.as_json() | summary.file_as_json(source.document.analysis))
        else:
            files.append({})
            _print(source)
    for problem in problems:
        note(f"edieditor-cli: {problem}")
    if not files and not problems:
        raise EdiEditorError(
            _("There are no EDIFACT files in {path}.").format(path=arguments.paths[0])
        )
    if arguments.json and files:
        print_json({"files": files})
    return FAILED if problems else OK


def _print(source: Arrived) -> None:
    """The totals come first. A message's head follows its transactions."""
    rows, texts = [], []
    found = summary.overviews(source.document.analysis)
    for _message, same in groupby(found, lambda overview: overview.transaction.message):
        for overview in same:
            rows.append(listing.row_of(overview))
            title, *rest = summary.lines(overview)
            texts += [title, indent("\n".join(rest), "  ")]
        texts += summary.head_lines(overview)
    print(f"{source.label}:" + (f" {listing.totals(rows)}" if len(rows) != 1 else ""))
    for text in texts:
        print(indent(text, "  "))
