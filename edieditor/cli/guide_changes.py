"""`guides diff`: what has changed between two versions or editions."""

import argparse
from itertools import groupby

from edieditor.cli.output import OK, print_json
from edieditor.cli.parsing import Commands
from edieditor.guides.changes.difference import ADDED, CHANGED, REMOVED
from edieditor.i18n import _, counted
from edieditor.library import comparing

_SIGNS = {ADDED: "+", REMOVED: "-", CHANGED: "~"}


def register(actions: Commands) -> None:
    parser = actions.add_parser("diff", help=_("show what has changed between two versions"))
    parser.add_argument("type", metavar="TYPE")
    for name in ("old", "new"):
        text = _("a version, or one of its editions as VERSION@YYYY-MM-DD")
        parser.add_argument(name, metavar=name.upper(), help=text)
    parser.add_argument(
        "--use-case", metavar="ID", default="", help=_("compare this use case of the AHBs")
    )
    parser.add_json_flag()
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    library, kind = arguments.library, arguments.type.upper()
    old, new = (comparing.named(library, kind, name) for name in (arguments.old, arguments.new))
    found = comparing.differences(old, new, arguments.use_case)
    use_cases = {ADDED: comparing.only_in(new, old), REMOVED: comparing.only_in(old, new)}
    if arguments.json:
        print_json(
            {"differences": [difference.as_json() for difference in found], "use_cases": use_cases}
        )
        return OK
    for _entry, same in groupby(found, lambda difference: difference.entry):
        together = list(same)
        print(together[0].place)
        for difference in together:
            text = difference.text.replace("\n", "\n      ")
            print(" ", *filter(None, (_SIGNS[difference.kind], difference.detail, text)))
    for how, names in use_cases.items() if not arguments.use_case else ():
        for identifier, name in names.items():
            print(_SIGNS[how], _("Use case"), identifier, name)
    print(_("Differences: {count}").format(count=counted(len(found))))
    return OK
