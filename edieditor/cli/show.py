"""`show`: prints the tree."""

import argparse
from collections.abc import Iterator

from edieditor.cli.output import FOUND, OK, note, print_json
from edieditor.cli.parsing import Commands
from edieditor.document.checking.analysis import Analysis
from edieditor.document.files import open_one
from edieditor.document.views import json_data, node_labels, tree
from edieditor.document.views.tree import Node, NodeKind
from edieditor.i18n import _


def register(commands: Commands) -> None:
    parser = commands.add_parser("show", help=_("print the tree"))
    parser.add_file()
    parser.add_json_flag()
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    analysis = open_one(arguments.file, arguments.library).analysis
    if arguments.json:
        print_json({"segments": list(json_data.segments(analysis))})
    elif analysis.interchanges:
        print(_("Level").rjust(12))
        for line in _lines(analysis, tree.root(analysis), 0):
            print(line)
    if analysis.interchanges:
        return OK
    note(analysis.findings()[0].fault.message)
    return FOUND


def _lines(analysis: Analysis, parent: Node, indent: int) -> Iterator[str]:
    source = analysis.source
    for node in tree.children(analysis, parent):
        if node.kind is NodeKind.RANGE:
            yield from _lines(analysis, node, indent)
            continue
        is_counted = node.kind is NodeKind.SEGMENT and source.is_segment(node.start)
        number = source.number(node.start) if is_counted else ""
        level = node_labels.level(analysis, node)
        title = "  " * indent + node_labels.title(analysis, node)
        is_missing = node.kind is NodeKind.GHOST
        content = _("missing") if is_missing else node_labels.content(analysis, node)
        yield f"{number:>6} {'' if level is None else level:>5}  {title:<52}  {content}".rstrip()
        yield from _lines(analysis, node, indent + 1)
