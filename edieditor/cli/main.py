"""The entry point of `edieditor-cli`."""

import argparse
from collections.abc import Sequence
from contextlib import suppress

from edieditor import __version__, error_log, partners
from edieditor.cli import (
    cases,
    check,
    clearing,
    crafting,
    export,
    guides,
    migrate,
    rewrite,
    search,
    show,
    streams,
    summary,
)
from edieditor.cli.output import FAILED, note
from edieditor.cli.parsing import Parser, expand_wildcards
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, set_language
from edieditor.library.library import Library
from edieditor.settings import Settings


def parser() -> argparse.ArgumentParser:
    root = Parser(prog="edieditor-cli", description=_("Checks and rewrites EDI@Energy messages."))
    root.add_argument(
        "--version",
        action="version",
        version=f"edieditor {__version__}",
        help=_("show the version"),
    )
    commands = root.add_subparsers(required=True, metavar="COMMAND")
    for module in (
        check,
        summary,
        show,
        rewrite,
        guides,
        clearing,
        cases,
        search,
        crafting,
        migrate,
        export,
    ):
        module.register(commands)
    return root


def _run(argv: Sequence[str] | None) -> int:
    settings = Settings.load()
    set_language(settings.language)
    for text in filter(None, (settings.note(), partners.note())):
        note(text)
    arguments = parser().parse_args(argv)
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
        note(f"edieditor-cli: {text}")
    return FAILED
