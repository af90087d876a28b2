"""What all commands share: exit statuses, arguments, and writing results."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any, TypeAlias

from edieditor.i18n import _
from edieditor.storage import write_atomically

OK, FOUND, FAILED = 0, 1, 2

Commands: TypeAlias = "argparse._SubParsersAction[Any]"


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=_("print JSON"))


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path)


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="OUT", required=True, help=_("the file to write, or - for stdout")
    )


def is_packed_name(target: str) -> bool:
    return target.lower().endswith(".gz")


def write(target: str, data: bytes) -> None:
    if target == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        write_atomically(Path(target), data)


def print_json(data: object) -> None:
    """UTF-8 whatever the console's encoding. A file name that is no Unicode is escaped."""
    write("-", (json.dumps(data, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace"))


def note(text: str) -> None:
    print(text, file=sys.stderr)
