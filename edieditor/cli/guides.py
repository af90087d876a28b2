"""`guides`: the library of guides."""

import argparse
from typing import Any

from edieditor.cli.output import OK, Commands, add_json_flag, print_json
from edieditor.errors import EdiEditorError
from edieditor.guides.conditions import field_of
from edieditor.guides.library import Library
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.i18n import _


def register(commands: Commands) -> None:
    parser = commands.add_parser("guides", help=_("the library of guides"))
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    parser = actions.add_parser("list", help=_("list the guides"))
    add_json_flag(parser)
    parser.set_defaults(run=run_list)

    parser = actions.add_parser("show", help=_("print a guide"))
    parser.add_argument("type", metavar="TYPE")
    parser.add_argument("version", metavar="VERSION")
    add_json_flag(parser)
    parser.set_defaults(run=run_show)


def run_list(arguments: argparse.Namespace) -> int:
    rows = [
        {
            "type": guide.type,
            "version": guide.version,
            "source": "built-in",
            "edition": guide.edition,
            "use_cases": _use_cases(guide),
        }
        for guide in Library().guides()
    ]
    if arguments.json:
        print_json({"guides": rows})
        return OK
    for row in rows:
        print(f"{row['type']:<7} {row['version']:<6} {row['edition']:<10} ", _("built in"))
    return OK


def _use_cases(guide: Guide) -> list[str]:
    field = field_of(guide, guide.use_case_field)[1] if guide.use_case_field else None
    return list(field.codes) if field else []


def run_show(arguments: argparse.Namespace) -> int:
    guide = Library().guide(arguments.type.upper(), arguments.version)
    if guide is None:
        raise EdiEditorError(
            _("There is no guide for {name}. “guides list” shows those that there are.").format(
                name=f"{arguments.type} {arguments.version}"
            )
        )
    if arguments.json:
        segments = [_segment(spec) for spec in guide.segments]
        print_json({"type": guide.type, "version": guide.version, "segments": segments})
        return OK
    print(f"{guide.title} {guide.name} ({guide.directory}, {guide.edition})")
    for entry in guide.root.walk():
        indent = "  " * (len(entry.path) - 1)
        number = entry.nr if isinstance(entry, SegmentSpec) and entry.nr else ""
        facts = _("status {status}, at most {max}, level {level}").format(
            status=entry.status, max=entry.max, level=entry.level
        )
        print(f"{number:>5} {indent}{entry.tag} {entry.name} ({facts})")
        for field in entry.fields if isinstance(entry, SegmentSpec) else ():
            print(
                f"{'':9} {indent}{field.id} {field.status} {field.format or ''!s:<7} {field.name}"
            )
            for code, name in field.codes.items():
                print(f"{'':24} {indent}{code} {name}")
    return OK


def _segment(spec: SegmentSpec) -> dict[str, Any]:
    return {
        "nr": spec.nr,
        "tag": spec.tag,
        "level": spec.level,
        "status": spec.status,
        "max": spec.max,
        "name": spec.name,
        "groups": [
            {"tag": g.tag, "level": g.level, "status": g.status, "max": g.max, "name": g.name}
            for g in spec.path[:-1]
        ],
        "elements": [
            {
                "id": field.id,
                "name": field.name,
                "element": field.element,
                "component": field.component,
                "status": field.status,
                "format": str(field.format) if field.format else None,
                "codes": list(field.codes),
                "code_names": dict(field.codes),
            }
            for field in spec.fields
        ],
    }
