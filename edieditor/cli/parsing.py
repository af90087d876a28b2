"""The parser of the command line: it speaks German too, and has the shared arguments."""

import argparse
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import Any, NoReturn, TypeAlias

from edieditor.errors import EdiEditorError
from edieditor.i18n import N_, _, ngettext, quoted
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

    def add_file(self) -> None:
        self.add_argument("file", metavar="FILE", type=Path)

    def add_paths(self) -> None:
        self.add_argument("paths", metavar="PATH", nargs="+", type=Path)

    def add_other_files(self, text: str = "") -> None:
        self.add_argument(
            "--with",
            dest="others",
            metavar="PATH",
            nargs="+",
            action="extend",
            default=[],
            type=Path,
            help=text or _("the files or folders to look in, in place of the message's own folder"),
        )

    def add_json_flag(self) -> None:
        self.add_argument("--json", action="store_true", help=_("print JSON"))

    def add_output(self, text: str = "", metavar: str = "OUT", *, required: bool = True) -> None:
        text = text or _("the file to write, or - for stdout")
        self.add_argument("-o", "--output", metavar=metavar, required=required, help=text)

    def add_json_or_table(self, text: str) -> None:
        """The command calls `require_one_form` for these."""
        self.add_json_flag()
        self.add_argument("--as", dest="form", choices=("csv", "xlsx"), help=text)
        self.add_output(required=False)

    def add_seed_and_time(self, seed_text: str, time_text: str) -> None:
        self.add_argument("--seed", metavar="N", type=int, help=seed_text)
        self.add_argument("--now", metavar="TIME", help=time_text)


Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


def require_one_form(arguments: argparse.Namespace) -> None:
    if bool(arguments.form) != bool(arguments.output) or (arguments.form and arguments.json):
        raise EdiEditorError(_("“--as” and “-o” go together, and without “--json”."))


def parsed_day(text: str) -> date:
    for picture in ("%Y-%m-%d", "%d.%m.%Y"):
        with suppress(ValueError):
            return datetime.strptime(text, picture).date()
    message = _("{value} is no date such as 2026-10-01 or 01.10.2026.")
    raise EdiEditorError(message.format(value=quoted(text)))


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
