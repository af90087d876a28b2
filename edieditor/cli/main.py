"""The entry point of `edieditor-cli`."""

import argparse
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from edieditor import __version__, error_log, partners
from edieditor.cli import streams
from edieditor.cli.output import FAILED, complain, note
from edieditor.cli.parsing import Parser, expand_wildcards
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, set_language
from edieditor.library.library import Library
from edieditor.settings import Settings

_MODULES = (
    "check summary show rewrite guides clearing cases search assess history series crafting"
    " scenario migrate export"
)


def parser(wanted: str = "") -> argparse.ArgumentParser:
    """With the commands up to the `wanted` one. Loading all would add a third to a small check."""
    root = Parser(prog="edieditor-cli", description=_("Checks and rewrites EDI@Energy messages."))
    root.add_argument(
        "--version",
        action="version",
        version=f"edieditor {__version__}",
        help=_("show the version"),
    )
    commands = root.add_subparsers(required=True, metavar="COMMAND")
    for name in _MODULES.split():
        if wanted not in commands.choices:
            import_module(f"edieditor.cli.{name}").register(commands)
    return root


def _run(argv: Sequence[str] | None) -> int:
    settings = Settings.load()
    set_language(settings.language)
    for text in filter(None, (settings.note(), partners.note())):
        note(text)
    words = sys.argv[1:] if argv is None else argv
    arguments = parser(*words[:1]).parse_args(words)
    expand_wildcards(arguments)
    arguments.library, arguments.problems_of_workers = Library(settings), []
    try:
        status: int = arguments.run(arguments)
        return status
    finally:
        for text in dict.fromkeys([*arguments.library.problems(), *arguments.problems_of_workers]):
            note(text)


def main(argv: Sequence[str] | None = None) -> int:
    try:
        with streams.guarded():
            return _run(argv)
    except streams.ReaderLeft:
        return FAILED
    except EdiEditorError as error:
        text = str(error)
    except KeyboardInterrupt:
        text = _("Cancelled.")
    except MemoryError:
        text = _("There is not enough memory for this file.")
    except Exception as error:
        error_log.record(error)
        text = _("An internal error occurred ({kind}). Please report it.")
        text = text.format(kind=type(error).__name__)
    with suppress(EdiEditorError, streams.ReaderLeft), streams.guarded():
        complain(text)
    return FAILED
