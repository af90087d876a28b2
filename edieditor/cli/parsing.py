"""The parser of the command line: it speaks German too, and expands wildcards."""

import argparse
from pathlib import Path
from typing import Any, NoReturn

from edieditor.errors import EdiEditorError
from edieditor.i18n import N_, _, ngettext
from edieditor.storage import matching

_USUAL_HELP = {
    "FILE": N_("an EDIFACT file, or a mail or archive that holds one"),
    "PATH": N_("files or folders"),
    "TYPE": N_("the message type, such as UTILMD"),
    "VERSION": N_("the version of its guide, such as S2.2"),
    "ID": N_("the Prüfidentifikator"),
    "ORIGINAL": N_("the file that was sent"),
}
"""For arguments that mean the same in each command, by the name that the help gives them."""

# argparse's own words, so that the catalogue has them.
N_("usage: ")
N_("positional arguments")
N_("options")
N_("show this help message and exit")
N_("argument %(argument_name)s: %(message)s")
N_("unrecognized arguments: %s")
N_("not allowed with argument %s")
N_("ignored explicit argument %r")
N_("the following arguments are required: %s")
N_("one of the arguments %s is required")
N_("expected one argument")
N_("expected at least one argument")
N_("ambiguous option: %(option)s could match %(matches)s")
N_("invalid %(type)s value: %(value)r")
N_("invalid choice: %(value)r (choose from %(choices)s)")


class Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        # argparse asks gettext's global catalogue, which does not follow our setting.
        vars(argparse).update(_=_, ngettext=ngettext)
        super().__init__(*arguments, **options)

    def add_argument(self, *names: str, **options: Any) -> argparse.Action:
        if "help" not in options and options.get("metavar") in _USUAL_HELP:
            options["help"] = _(_USUAL_HELP[options["metavar"]])
        return super().add_argument(*names, **options)

    def error(self, message: str) -> NoReturn:
        raise EdiEditorError(f"{message} (→ {self.prog} --help)")


def expand_wildcards(arguments: argparse.Namespace) -> None:
    """The shells of Windows leave `*.edi` to the program."""
    for name, value in vars(arguments).items():
        if name == "paths":
            value[:] = [found for path in value for found in matching(path)]
        elif isinstance(value, Path):
            first, *others = matching(value)
            if others:
                text = _("{path} stands for {count} files, and this command takes one.")
                raise EdiEditorError(text.format(path=value, count=len(others) + 1))
            setattr(arguments, name, first)
