"""`search` and `delete-index`: transactions by an ID, a number, a name or an address."""

import argparse
from pathlib import Path

from edieditor.clearing.folder import Folder
from edieditor.clearing.work_list import index, searching
from edieditor.clearing.work_list.search_words import wanted_words
from edieditor.cli.output import FAILED, OK, complain, note, nothing_found, print_json
from edieditor.cli.parsing import Commands
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, printable
from edieditor.steps import completed
from edieditor.storage import reachable, resolved


def register(commands: Commands) -> None:
    text = _("find transactions by an ID, a number, a name or an address")
    parser = commands.add_parser("search", help=text, epilog=_privacy_note())
    parser.add_argument("text", metavar="TEXT", help=_("the ID, number, name or address to find"))
    parser.add_paths()
    parser.add_json_flag()
    parser.set_defaults(run=run)
    text = _("delete the index of these folders, or of all")
    parser = commands.add_parser("delete-index", help=text, epilog=searching.privacy_note())
    parser.add_argument("paths", metavar="PATH", nargs="*", type=Path)
    parser.set_defaults(run=delete_index)


def _privacy_note() -> str:
    return f"{searching.privacy_note()} " + _("“delete-index” deletes it.")


def _hits(folder: Folder, text: str) -> list[searching.SearchHit]:
    completed(folder.update(None, all_rows=False))
    try:
        return list(searching.hits(folder.index, text))
    except index.IndexFailed as failure:
        folder.give_up_index(failure)
        completed(folder.update(None, all_rows=False))
        return list(searching.hits(folder.index, text))


def run(arguments: argparse.Namespace) -> int:
    if not wanted_words(arguments.text):
        raise EdiEditorError(_("There is nothing to search for."))
    status, has_files, has_new_index = OK, False, False
    found: list[tuple[str, searching.SearchHit]] = []
    # Paths may overlap. A file's hits count for the first that has it.
    origins: dict[tuple[Path, int | None], int] = {}
    for number, path in enumerate(arguments.paths):
        had_index, folder = index.path_for(path).exists(), Folder(path, arguments.library)
        hits, is_folder = _hits(folder, arguments.text), reachable(path).is_dir()
        has_files = has_files or folder.index.has_transactions()
        has_new_index = has_new_index or (folder.index.path is not None and not had_index)
        for entry, facts in folder.rows:
            if facts.problem:
                complain(f"{path / entry.name if is_folder else path}: {facts.problem}")
                status = FAILED
        for hit in sorted(hits, key=lambda hit: (hit.name, hit.part or 0, hit.segment)):
            if hit.name not in folder.files:
                continue  # Another process has added it meanwhile.
            entry = folder.files[hit.name]._replace(part_name=hit.part_name)
            if origins.setdefault((resolved(entry.root / hit.name), hit.part), number) == number:
                inner = entry.label if entry.is_zipped else hit.part_name
                file = str(path / hit.name if is_folder else path)
                found.append((file, hit._replace(part_name=inner)))
    if not has_files:
        raise nothing_found(arguments.paths[0])
    if has_new_index:
        note(_privacy_note())
    _print(found, as_json=arguments.json)
    return status


def _print(found: list[tuple[str, searching.SearchHit]], *, as_json: bool) -> None:
    if as_json:
        keys = ("message", "transaction", "segment", "text")
        hits = [
            {"path": path, "part": hit.part_name or None} | {key: getattr(hit, key) for key in keys}
            for path, hit in found
        ]
        print_json({"hits": hits})
        return
    for path, hit in found:
        place = f"{path} ({printable(hit.part_name, 200)})" if hit.part_name else path
        print(f"{place}:{hit.segment}: {printable(hit.transaction)} · {hit.text}")
    print(_("Hits: {count}").format(count=counted(len(found))))


def delete_index(arguments: argparse.Namespace) -> int:
    count = sum(map(index.delete, arguments.paths or [None]))
    print(_("Indexes deleted: {count}").format(count=counted(count)))
    return OK
