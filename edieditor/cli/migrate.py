"""`migrate`: moves messages to another version."""

import argparse
import sys
from pathlib import Path

from edieditor.cli.output import (
    FAILED,
    FOUND,
    OK,
    Commands,
    add_json_flag,
    is_packed_name,
    note,
    print_json,
    write_message,
)
from edieditor.crafting import batches
from edieditor.crafting.migration import files
from edieditor.crafting.migration.moving import Moved
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, printable
from edieditor.library.library import Library
from edieditor.syntax.encoding import pack


def register(commands: Commands) -> None:
    parser = commands.add_parser("migrate", help=_("move messages to another version"))
    parser.add_argument("paths", metavar="PATH", nargs="+", type=Path)
    parser.add_argument(
        "--to",
        metavar="VERSION",
        required=True,
        help=_("a version, or “current” for the one in force today"),
    )
    parser.add_argument(
        "-o", "--output", metavar="OUT", required=True, help=_("a file, or for several a folder")
    )
    add_json_flag(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    paths, target = arguments.paths, arguments.output
    if target == "-" and arguments.json:
        raise EdiEditorError(_("With --json, OUT has to be a file or a folder."))
    results, problems = files.moved_paths((paths, arguments.to), Library())
    is_single = len(paths) == 1 and not paths[0].is_dir() and len(results) == 1
    if is_single and not (Path(target).is_dir() or target.endswith(("/", "\\"))):
        written = [_write_one(next(iter(results.values())), paths[0], target)]
    elif target == "-" and results:
        raise EdiEditorError(_("For several files, OUT has to be a folder."))
    else:
        named = ((name, result.data) for name, result in results.items())
        written = [str(path) for path in batches.write_files(named, Path(target))]
    pairs = list(zip(results.items(), written, strict=True))
    if arguments.json:
        print_json({"files": [_as_json(name, output, own) for (name, own), output in pairs]})
    for (name, own), _output in () if arguments.json else pairs:
        lines = (" · ".join(filter(None, row)) for row in files.rows(own))
        head = f"{printable(name, 300)}: {files.headline(own)}"
        print(head, *lines, sep="\n  ", file=sys.stderr if target == "-" else sys.stdout)
    for problem in problems:
        note(f"edieditor-cli: {problem}")
    return FAILED if problems else FOUND if any(own.errors for own in results.values()) else OK


def _write_one(result: Moved, original: Path, target: str) -> str:
    if Path(target).exists() and Path(target).samefile(original):
        raise EdiEditorError(_("{path} is the original, which has to stay.").format(path=target))
    write_message(target, pack(result.data) if is_packed_name(target) else result.data)
    return target


def _as_json(name: str, output: str, result: Moved) -> dict[str, object]:
    return {
        "path": name,
        "output": output,
        "errors": result.errors,
        "changes": [own.as_json() for own in result.changes],
        "decisions": [own.as_json() for own in result.decisions],
    }
