"""`guides`: the library of guides."""

import argparse
import sys
from functools import partial
from pathlib import Path
from typing import Any

from edieditor.cli import guide_changes
from edieditor.cli.output import FAILED, OK, complain, known_guide, print_json
from edieditor.cli.parsing import Commands
from edieditor.document.files import open_one
from edieditor.document.views.wording import source_name
from edieditor.errors import EdiEditorError
from edieditor.guides import built_in, own_lists
from edieditor.guides.code_lists import TITLES
from edieditor.guides.model import BUILT_IN, SegmentSpec
from edieditor.guides.remark_rules import field_of
from edieditor.guides.store import EBD
from edieditor.i18n import _, ngettext
from edieditor.importers.mako.location import PACKAGE
from edieditor.library import downloading, jobs, wheels
from edieditor.library.library import Library, Listed
from edieditor.settings import Settings
from edieditor.storage import remove


def register(commands: Commands) -> None:
    parser = commands.add_parser("guides", help=_("the library of guides"))
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    parser = actions.add_parser("list", help=_("list the guides"))
    parser.add_json_flag()
    parser.set_defaults(run=run_list)

    parser = actions.add_parser("show", help=_("print a guide"))
    parser.add_argument("type", metavar="TYPE")
    parser.add_argument("version", metavar="VERSION")
    parser.add_json_flag()
    parser.set_defaults(run=run_show)

    guide_changes.register(actions)

    parser = actions.add_parser(
        "import", help=_("import BDEW's PDF, Word, Excel or XML documents, or a wheel of makotest")
    )
    parser.add_argument(
        "paths", metavar="PATH", nargs="+", type=Path, help=_("documents, or folders of them")
    )
    parser.set_defaults(run=lambda arguments: _run(partial(jobs.import_paths, arguments.paths)))

    parser = actions.add_parser("remove", help=_("remove an imported guide with all its editions"))
    parser.add_argument("type", metavar="TYPE")
    parser.add_argument("version", metavar="VERSION")
    parser.set_defaults(run=run_remove)

    parser = actions.add_parser("download", help=_("download guides from BDEW"))
    parser.add_argument(
        "guide",
        metavar="TYPE VERSION",
        nargs="*",
        help=_("a guide, or one of EBD, ARTIKEL, KONFIG, OBIS and PRUEFID"),
    )
    parser.add_argument("--all", action="store_true", help=_("all guides that are in force today"))
    parser.add_argument(
        "--newer", action="store_true", help=_("all that are newer than those at hand")
    )
    parser.add_argument(
        "--for", dest="file", metavar="FILE", type=Path, help=_("what this file needs")
    )
    parser.add_argument(
        "--address", metavar="URL", help=_("another server than that of the settings")
    )
    parser.set_defaults(run=run_download)

    parser = actions.add_parser(
        "newer", help=_("list BDEW's documents that are newer than those at hand")
    )
    parser.set_defaults(run=lambda _arguments: _run(downloading.look_for_newer))

    parser = actions.add_parser("redo", help=_("read stored documents again with a newer importer"))
    parser.set_defaults(run=lambda _arguments: _run(jobs.redo))


def _run(job: jobs.Job, settings: Settings | None = None) -> int:
    status = OK

    def report(event: jobs.Working | jobs.Outcome) -> None:
        nonlocal status
        if isinstance(event, jobs.Working):
            if sys.stderr.isatty():
                print(f"{event.share:4.0%} {event.name[:70]:<70}", end="\r", file=sys.stderr)
        elif event.is_failure:
            complain(event.text)
            status = FAILED
        else:
            print(event.text, *event.notes, sep="\n  ", flush=True)

    job(settings or Settings.load(), report)
    return status


def run_download(arguments: argparse.Namespace) -> int:
    settings = Settings.load()
    settings.catalogue_address = arguments.address or settings.catalogue_address
    names, day = arguments.guide, None
    if names and all(name.upper() in (EBD, *TITLES) for name in names):
        names = [part for name in names for part in (name, "")]
    chosen = [way for way in (names, arguments.all, arguments.newer, arguments.file) if way]
    if len(names) % 2 or len(chosen) != 1:
        raise EdiEditorError(
            _("Please give either TYPE VERSION, or --all, or --newer, or --for FILE.")
        )
    wanted = [
        (kind.upper(), version) for kind, version in zip(names[::2], names[1::2], strict=True)
    ]
    if arguments.file:
        analysis = open_one(arguments.file, arguments.library).analysis
        wanted, day = analysis.lacking_documents(), next((m.day for m in analysis.messages), None)
        if not wanted:
            print(_("This file needs no further guide."))
            return OK
    if arguments.newer:
        return _run(downloading.download_newer, settings)
    return _run(partial(downloading.download, None if arguments.all else wanted, day=day), settings)


def run_remove(arguments: argparse.Namespace) -> int:
    library, name = arguments.library, (arguments.type.upper(), arguments.version)
    wheel = wheels.stored(library.user_store.root).get(arguments.version)
    if wheel and arguments.type.lower() == PACKAGE:
        remove(wheel)
        print(_("Removed {guide}").format(guide=f"{PACKAGE} {arguments.version}"))
        return OK
    editions = [] if "*" in name else library.user_store.editions("*", *name)
    if not editions:
        known_guide(library, *name)
        text = _("{name} is built in or shared, and cannot be removed.")
        raise EdiEditorError(text.format(name=" ".join(name)))
    for edition in editions:
        library.user_store.remove(edition)
        print(_("Removed {guide}").format(guide=jobs.described(edition.about)))
    return OK


def run_list(arguments: argparse.Namespace) -> int:
    library = arguments.library
    rows = [
        {
            "type": listed.type,
            "version": listed.version,
            "source": listed.source,
            "edition": listed.edition,
            "extraction": listed.extraction,
            "in_force": listed.version in library.in_force(listed.type),
            "has_mig": listed.has_guide,
            "use_cases": _use_cases(library, listed),
        }
        for listed in library.listing()
    ]
    if arguments.json:
        keys = ("kind", "type", "version", "edition")
        others = [{key: getattr(e.about, key) for key in keys} for e in library.other_documents()]
        lists = [{"title": title, "edition": edition} for title, edition in own_lists.editions()]
        print_json({"guides": rows, "documents": others, "code_lists": lists})
        return OK
    for row in rows:
        print(f"{row['type']:<7} {row['version']:<6} {row['edition']:<10} ", _state(row))
    for edition in library.other_documents():
        print(jobs.described(edition.about))
    for title, version in own_lists.editions():
        print(f"{title} {version}, {source_name(BUILT_IN, '')}")
    return OK


def _state(row: dict[str, Any]) -> str:
    count = len(row["use_cases"])
    cases = ngettext("{count} use case", "{count} use cases", count).format(count=count)
    parts = (
        source_name(row["source"], row["extraction"]),
        _("in force today") if row["in_force"] else "",
        cases if count else "",
        "" if row["has_mig"] else _("MIG missing"),
    )
    return ", ".join(filter(None, parts))


def _use_cases(library: Library, listed: Listed) -> list[str]:
    guide = built_in.guide(listed.type, listed.version) if listed.source == BUILT_IN else None
    field = field_of(guide, guide.use_case_field)[1] if guide and guide.use_case_field else None
    return sorted(
        {*(field.codes if field else ()), *library.use_case_editions(listed.type, listed.version)}
    )


def run_show(arguments: argparse.Namespace) -> int:
    guide = known_guide(arguments.library, arguments.type, arguments.version)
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
        "doubtful": spec.doubtful or any(f.doubtful for f in spec.fields),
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
