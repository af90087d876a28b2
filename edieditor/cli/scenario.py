"""`scenario`."""

import argparse
from contextlib import closing
from pathlib import Path

from edieditor.cli.crafting import given_values
from edieditor.cli.output import FOUND, OK, output_folder
from edieditor.cli.parsing import Commands
from edieditor.crafting.scenarios import catalogue, faults, planning, rows, writing
from edieditor.crafting.world import names
from edieditor.i18n import _

_WORTH_MORE_CORES = 30
"""Locations. Fewer are done before other processes have loaded the guides."""


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "scenario", help=_("write all messages of a process, for many locations")
    )
    parser.add_argument(
        "name",
        metavar="NAME",
        help=_("one of: {names}").format(names=", ".join(catalogue.scenarios())),
    )
    source = parser.add_mutually_exclusive_group()
    source.add_argument(
        "--table", metavar="TABLE", type=Path, help=_("a table with a row for each location")
    )
    source.add_argument(
        "--count", metavar="N", type=int, default=1, help=_("so many made-up locations")
    )
    parser.add_argument(
        "--set",
        metavar="NAME=VALUE",
        action="append",
        help=_("a value for all locations, such as start=01.04.2027 or NB=9900000000011"),
    )
    parser.add_argument(
        "--only",
        metavar="ROLE",
        default="",
        help=_("keep only what this role sends:") + " " + ", ".join(catalogue.ROLES),
    )
    ending = parser.add_mutually_exclusive_group()
    ending.add_argument("--reject", metavar="CODE", help=_("end in a rejection with this code"))
    ending.add_argument(
        "--fault",
        metavar="FAULT",
        help=_("plant a business fault:") + " " + ", ".join(faults.KINDS),
    )
    parser.add_argument(
        "--affected",
        metavar="N",
        type=int,
        help=_("only the first N locations get the fault or the rejection"),
    )
    parser.add_argument("--test", action="store_true", help=_("Set the test flag"))
    seed_text = _("other made-up locations; the same seed and time give the same bytes")
    parser.add_seed_and_time(seed_text, _("the time of the first message"))
    parser.add_output(_("the folder to write to"), "FOLDER")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    folder = output_folder(arguments)
    ending = {rows.FAULT: arguments.fault, rows.REJECT: arguments.reject}
    order = planning.Order(
        arguments.name,
        arguments.table,
        arguments.count,
        ending | given_values(arguments),
        arguments.affected,
        arguments.only,
        arguments.seed,
        names.moment(arguments.now),
        arguments.test,
    )
    plan = planning.plan(order)
    if len(plan.tasks) < _WORTH_MORE_CORES:
        results = writing.played_here(plan.tasks, arguments.library)
    else:
        results = writing.played_on_all_cores(plan.tasks)
    writer = writing.FolderWriter(plan, folder)
    with closing(results), closing(writer.write(results)) as steps:
        for _share in steps:
            pass
    print(writer.summary())
    return FOUND if writer.has_errors else OK
