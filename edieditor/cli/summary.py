"""`summary`: what each transaction means."""

import argparse
from itertools import groupby
from textwrap import indent

from edieditor.cli.output import FAILED, OK, complain, nothing_found, print_json
from edieditor.cli.parsing import Commands
from edieditor.cli.paths import Arrived, arrived
from edieditor.i18n import _
from edieditor.meaning import listing, summary


def register(commands: Commands) -> None:
    parser = commands.add_parser("summary", help=_("say what each transaction means"))
    parser.add_paths()
    parser.add_json_flag()
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    files, problems, has_files = [], list[str](), False
    for source in arrived(arguments.paths, arguments.library, problems):
        has_files = True
        if arguments.json:
            files.append(source.as_json() | summary.file_as_json(source.document.analysis))
        else:
            _print(source)
    complain(*problems)
    if not has_files and not problems:
        raise nothing_found(arguments.paths[0])
    if files:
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
