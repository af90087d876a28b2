"""`check`: validates files, or folders of them."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from edieditor.cli.output import (
    FAILED,
    FOUND,
    OK,
    Commands,
    add_day,
    add_json_flag,
    add_paths,
    note,
    print_json,
)
from edieditor.cli.paths import files_in
from edieditor.containers import opening
from edieditor.document.document import Document
from edieditor.document.files import enclosed, open_plain
from edieditor.document.parallel import Workers
from edieditor.document.views import json_data
from edieditor.document.views.wording import depth_name, document_names, severity_name, totals
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, printable
from edieditor.library.library import Library
from edieditor.rules.not_edifact import NOT_EDIFACT

# In a folder, a file with another ending is reported only if it turns out to be EDIFACT.
_MESSAGE_ENDINGS = (".edi", ".edifact", ".txt", ".gz")
_FILE_COST, _WORTH_WORKERS = 20_000, 12_000_000
"""In bytes of a long file, which take as long to check."""

_Report = dict[str, Any]
_Result = tuple[list[_Report], str, list[str]]
"""A file's reports, why there is none, and what was found wrong with stored guides."""


def register(commands: Commands) -> None:
    parser = commands.add_parser("check", help=_("validate files, or folders of them"))
    add_paths(parser)
    add_day(parser)
    add_json_flag(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    library, status = arguments.library, OK
    files, skipped = [], []
    results = _results(list(files_in(arguments.paths)), arguments.day, library)
    for path, (reports, refusal, problems) in results:
        arguments.problems_of_workers += problems
        if refusal:
            note(f"edieditor-cli: {refusal}")
            status = FAILED
            continue
        if not reports:
            skipped.append(str(path))
        for report in reports:
            lines = report.pop("lines")
            files.append(report if arguments.json else {})
            if not arguments.json:
                print(*lines, sep="\n")
            status = max(status, FOUND if report["counts"]["error"] else OK)
    if not files and status == OK:
        raise EdiEditorError(
            _("There are no EDIFACT files in {path}.").format(path=arguments.paths[0])
        )
    if arguments.json and files:
        print_json({"files": files, "skipped": skipped})
    elif skipped:
        print(_("Skipped as no EDIFACT: {count}").format(count=counted(len(skipped))))
    return status


def _results(
    files: list[tuple[Path, bool]], day: date | None, library: Library
) -> Iterator[tuple[Path, _Result]]:
    """In order. Starting processes pays only for a good deal of work."""
    size = sum(path.stat().st_size + _FILE_COST for path, _is_named in files if path.is_file())
    if (
        len(files) < 2
        or size < _WORTH_WORKERS
        or not all(path.is_file() for path, _is_named in files)
    ):
        yield from ((file[0], _result(day, file, library)) for file in files)
        return
    with Workers(partial(_result, day), files) as workers:
        yield from ((file[0], result) for batch in workers.results(None) for file, result in batch)


def _result(day: date | None, file: tuple[Path, bool], library: Library) -> _Result:
    try:
        return list(_reports(file[0], day, library, is_named=file[1])), "", library.problems()
    except EdiEditorError as error:
        return [], str(error), library.problems()


def _reports(
    path: Path, day: date | None, library: Library, *, is_named: bool
) -> Iterator[_Report]:
    parts = enclosed(path)
    if parts is None:
        document = open_plain(path, library)
        if is_named or document.source.segment_count or path.suffix.lower() in _MESSAGE_ENDINGS:
            yield {"path": str(path)} | _report(str(path), document, day)
        return
    for part in parts:
        if is_named or not opening.is_nothing(part):
            document = Document.from_bytes(part.data, library)
            report = _report(opening.label(str(path), part), document, day, part.problem)
            yield {"path": str(path), "part": part.name} | report


def _report(name: str, document: Document, day: date | None, problem: str = "") -> _Report:
    """`problem` says why a document is empty."""
    if day:
        document.choose_day(day)
    analysis = document.analysis
    analysis.finish()
    findings, counts = analysis.findings(), json_data.counts(analysis)
    if problem:
        findings = [replace(findings[0], fault=NOT_EDIFACT.fault(problem))]
    messages = json_data.messages(analysis)
    kinds = dict.fromkeys(
        printable(f"{m['type']} {m['version']} ({depth_name(m['checked'])})") for m in messages
    )
    if undecided := sum(message["undecided"] for message in messages):
        kinds[_("undecided rules: {count}").format(count=undecided)] = None
    lines = [f"{name}: " + " · ".join([*kinds, totals(analysis.total)])]
    applied = dict.fromkeys(used for message in analysis.messages for used in message.provenances)
    if applied:
        lines.append("  " + _("Rules: {document}").format(document=document_names(applied)))
    lines += [f"  {severity_name(f.severity)}: {f} [{f.fault.rule.name}]" for f in findings]
    if omitted := sum(counts.values()) - len(findings):
        lines.append(
            "  " + _("{count} more findings are not listed.").format(count=counted(omitted))
        )
    return {
        "messages": messages,
        "findings": [finding.as_json() for finding in findings],
        "counts": counts,
        "lines": lines,
    }
