"""`check`: validates files, or folders of them."""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from edieditor.ahb.known_requests import NO_REQUESTS, RequestKey, Requests
from edieditor.clearing.find_requests import WantedRequests, all_in
from edieditor.clearing.folder_files import FolderFile
from edieditor.cli.output import FAILED, FOUND, OK, complain, nothing_found, print_json
from edieditor.cli.parsing import Commands, parsed_day
from edieditor.cli.paths import Arrived, files_in
from edieditor.containers import opening
from edieditor.document.checking.requests import needed_by
from edieditor.document.document import Document
from edieditor.document.files import enclosed, open_plain
from edieditor.document.parallel import Item, Result, Workers
from edieditor.document.views import json_data, request_notes
from edieditor.document.views.wording import depth_name, document_names, severity_name, totals
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, printable
from edieditor.library.library import Library
from edieditor.rules.not_edifact import NOT_EDIFACT

# In a folder, a file with another ending is reported only if it turns out to be EDIFACT.
_MESSAGE_ENDINGS = (".edi", ".edifact", ".txt", ".gz")
_FILE_COST, _WORTH_WORKERS = 20_000, 12_000_000
"""In bytes of a long file, which take as long to check."""
_PORTIONS = 32


class _Report(NamedTuple):
    data: dict[str, Any]
    """For `--json`."""
    lines: list[str]
    needs: list[RequestKey]
    """The requests on which its rules depend."""


class _File(NamedTuple):
    path: Path
    is_named: bool
    requests: Requests = NO_REQUESTS


class _Result(NamedTuple):
    reports: list[_Report]
    refusal: str
    """Why there is no report."""
    problems: list[str]
    """What was found wrong with stored guides."""

    @property
    def needs(self) -> list[RequestKey]:
        return [key for report in self.reports for key in report.needs]


def register(commands: Commands) -> None:
    parser = commands.add_parser("check", help=_("validate files, or folders of them"))
    parser.add_paths()
    text = _("apply the rules of this day, and not those of the message's date")
    parser.add_argument("--day", metavar="DATE", type=parsed_day, help=text)
    parser.add_json_flag()
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    library, status = arguments.library, OK
    files, skipped = [], []
    results = _results([_File(*file) for file in files_in(arguments.paths)], arguments.day, library)
    for path, (reports, refusal, problems) in results:
        arguments.problems_of_workers += problems
        if refusal:
            complain(refusal)
            status = FAILED
            continue
        if not reports:
            skipped.append(str(path))
        for report in reports:
            files.append(report.data if arguments.json else {})
            if not arguments.json:
                print(*report.lines, sep="\n")
            status = max(status, FOUND if report.data["counts"]["error"] else OK)
    if not files and status == OK:
        raise nothing_found(arguments.paths[0])
    if arguments.json and files:
        print_json({"files": files, "skipped": skipped})
    elif skipped:
        print(_("Skipped as no EDIFACT: {count}").format(count=counted(len(skipped))))
    return status


def _results(
    files: list[_File], day: date | None, library: Library
) -> Iterator[tuple[Path, _Result]]:
    """In order. From the first file that needs a request on, they wait until all are checked."""
    waiting: list[tuple[_File, _Result]] = []
    for file, result in _on_all(partial(_result, day), files, [f.path for f in files], library):
        if waiting or result.needs:
            waiting.append((file, result))
        else:
            yield file.path, result
    known = _requests({key for _file, result in waiting for key in result.needs}, files, library)
    answers = [file._replace(requests=known.only(result.needs)) for file, result in waiting]
    answers = [file for file in answers if file.requests.by_key and file.path.is_file()]
    checked = _on_all(partial(_result, day), answers, [file.path for file in answers], library)
    again = {(file.path, file.is_named): result for file, result in checked}
    for file, result in waiting:
        new = again.get((file.path, file.is_named), result)
        yield file.path, new._replace(problems=[*result.problems, *new.problems])


def _requests(keys: set[RequestKey], files: list[_File], library: Library) -> Requests:
    """Those with these keys, from all files. A pipe cannot be read a second time."""
    paths = [file.path for file in files if keys and file.path.is_file()]
    entries = [(FolderFile(path.parent, path.name, ""), str(path)) for path in paths]
    # Each portion is sent with all the keys, so their number must not grow with the files.
    size = len(entries) // _PORTIONS + 1
    portions = [entries[at : at + size] for at in range(0, len(entries), size)]
    found = _on_all(partial(all_in, WantedRequests(keys)), portions, paths, library)
    return Requests(request for _portion, requests in found for request in requests)


def _on_all(
    work: Callable[[Item, Library], Result], items: list[Item], paths: list[Path], library: Library
) -> Iterator[tuple[Item, Result]]:
    """In order. Starting processes pays only if the files to read are a good deal of work."""
    size = sum(path.stat().st_size + _FILE_COST for path in paths if path.is_file())
    if len(items) < 2 or size < _WORTH_WORKERS or not all(path.is_file() for path in paths):
        yield from ((item, work(item, library)) for item in items)
        return
    with Workers(work, items) as workers:
        yield from (pair for batch in workers.results(None) for pair in batch)


def _result(day: date | None, file: _File, library: Library) -> _Result:
    try:
        return _Result(list(_reports(file, day, library)), "", library.problems())
    except EdiEditorError as error:
        return _Result([], str(error), library.problems())


def _reports(file: _File, day: date | None, library: Library) -> Iterator[_Report]:
    path, is_named, requests = file
    parts = enclosed(path)
    if parts is None:
        document = open_plain(path, library)
        if is_named or document.source.segment_count or path.suffix.lower() in _MESSAGE_ENDINGS:
            yield _report(Arrived(path, None, document), day, requests)
        return
    for part in parts:
        if is_named or not opening.is_nothing(part):
            document = Document.unchecked(part.data, library)
            yield _report(Arrived(path, part, document), day, requests)


def _report(arrived: Arrived, day: date | None, requests: Requests) -> _Report:
    document, part = arrived.document, arrived.part
    document.assumptions.requests = requests
    if day:
        document.choose_day(day)
    analysis = document.analysis
    analysis.finish()
    findings, counts = analysis.findings(), json_data.counts(analysis)
    if part and part.problem:  # It says why the document is empty.
        findings = [replace(findings[0], fault=NOT_EDIFACT.fault(part.problem))]
    messages = json_data.messages(analysis)
    kinds = dict.fromkeys(
        printable(f"{m['type']} {m['version']} ({depth_name(m['checked'])})") for m in messages
    )
    if undecided := sum(message["undecided"] for message in messages):
        kinds[_("undecided rules: {count}").format(count=undecided)] = None
    lines = [f"{arrived.label}: " + " · ".join([*kinds, totals(analysis.total)])]
    applied = dict.fromkeys(used for message in analysis.messages for used in message.provenances)
    if applied:
        lines.append("  " + _("Rules: {document}").format(document=document_names(applied)))
    needs = needed_by(analysis.messages)
    lines += [f"  {line}" for line in request_notes.lines(needs, requests)]
    lines += [f"  {severity_name(f.severity)}: {f} [{f.fault.rule.name}]" for f in findings]
    if omitted := sum(counts.values()) - len(findings):
        lines.append(
            "  " + _("{count} more findings are not listed.").format(count=counted(omitted))
        )
    data = arrived.as_json() | {
        "messages": messages,
        "findings": [finding.as_json() for finding in findings],
        "counts": counts,
        "requests": [request_notes.as_json(key, requests) for key in needs],
    }
    return _Report(data, lines, needs)
