"""`migrate`: moves messages to another version."""

import argparse
import sys
from pathlib import Path

from edieditor.cli.output import (
    FAILED,
    FOUND,
    OK,
    complain,
    is_folder,
    output_folder,
    print_json,
    write_message,
)
from edieditor.cli.parsing import Commands
from edieditor.crafting import batches
from edieditor.crafting.migration import files
from edieditor.crafting.migration.moving import Moved
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, printable
from edieditor.storage import is_among


def register(commands: Commands) -> None:
    parser = commands.add_parser("migrate", help=_("move messages to another version"))
    parser.add_paths()
    parser.add_argument(
        "--to",
        metavar="VERSION",
        required=True,
        help=_("a version, or “current” for the one in force today"),
    )
    parser.add_output(_("a file, or for several a folder"))
    parser.add_json_flag()
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    paths, target = arguments.paths, arguments.output
    if target == "-" and arguments.json:
        raise EdiEditorError(_("With --json, OUT has to be a file or a folder."))
    results, problems = files.moved_paths((paths, arguments.to), arguments.library)
    is_single = len(paths) == 1 and not paths[0].is_dir() and len(results) == 1
    if is_single and not (is_folder(target) or target.endswith(("/", "\\"))):
        if is_among(Path(target), paths):
            raise EdiEditorError(
                _("{path} is the original, which has to stay.").format(path=target)
            )
        write_message(arguments, next(iter(results.values())).data)
        written = [target]
    else:
        named = [(name, moved.data) for name, moved in results.items()]
        written = (
            list(map(str, batches.write_files(named, output_folder(arguments)))) if named else []
        )
    if arguments.json:
        print_json({"files": list(map(_as_json, results, written, results.values()))})
    else:
        for name, moved in results.items():
            lines = (" · ".join(filter(None, row)) for row in files.rows(moved))
            head = f"{printable(name, 300)}: {files.headline(moved)}"
            print(head, *lines, sep="\n  ", file=sys.stderr if target == "-" else sys.stdout)
    complain(*problems)
    return FAILED if problems else FOUND if any(moved.errors for moved in results.values()) else OK


def _as_json(name: str, output: str, result: Moved) -> dict[str, object]:
    return {
        "path": name,
        "output": output,
        "errors": result.errors,
        "changes": [change.as_json() for change in result.changes],
        "decisions": [decision.as_json() for decision in result.decisions],
    }
