"""The entry point of `edieditor-cli`."""

import argparse
import sys
from collections.abc import Sequence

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
    show,
    streams,
    summary,
)
from edieditor.cli.output import FAILED, note
from edieditor.cli.parsing import Parser, expand_wildcards
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, set_language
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
        crafting,
        migrate,
        export,
    ):
        module.register(commands)
    return root


def main(argv: Sequence[str] | None = None) -> int:
    streams.prepare()
    try:
        settings = Settings.load()
        set_language(settings.language)
        for text in filter(None, (settings.note(), partners.note())):
            note(text)
        arguments = parser().parse_args(argv)
        expand_wildcards(arguments)
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except EdiEditorError as error:
        note(f"edieditor-cli: {error}")
    except KeyboardInterrupt:
        note("edieditor-cli: " + _("Cancelled."))
    except MemoryError:
        note("edieditor-cli: " + _("There is not enough memory for this file."))
    except Exception as error:
        if isinstance(error, OSError) and streams.is_closed_pipe(error):
            streams.give_up()
            return FAILED
        error_log.record(error)
        text = _("An internal error occurred ({kind}). Please report it.")
        note("edieditor-cli: " + text.format(kind=type(error).__name__))
    return FAILED
