"""The entry point of `edieditor-cli`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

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
    summary,
)
from edieditor.cli.output import FAILED, note
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, set_language
from edieditor.settings import Settings


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise EdiEditorError(f"{message} (→ {self.prog} --help)")


def parser() -> argparse.ArgumentParser:
    root = _Parser(prog="edieditor-cli", description=_("Checks and rewrites EDI@Energy messages."))
    root.add_argument("--version", action="version", version=f"edieditor {__version__}")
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
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        settings = Settings.load()
        set_language(settings.language)
        for text in filter(None, (settings.note(), partners.note())):
            note(text)
        arguments = parser().parse_args(argv)
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except EdiEditorError as error:
        note(f"edieditor-cli: {error}")
    except BrokenPipeError:
        # The reader has had enough. Without this, Python complains once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        note("edieditor-cli: " + _("Cancelled."))
    except MemoryError:
        note("edieditor-cli: " + _("There is not enough memory for this file."))
    except Exception as error:
        error_log.record(error)
        text = _("An internal error occurred ({kind}). Please report it.")
        note("edieditor-cli: " + text.format(kind=type(error).__name__))
    return FAILED
