"""`export`: reports and tables."""

import argparse
from pathlib import Path

from edieditor.clearing import report
from edieditor.cli.output import OK, as_json, opened, write
from edieditor.cli.parsing import Commands
from edieditor.document.checking.analysis import Analysis
from edieditor.document.files import open_one
from edieditor.document.views import json_data
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.meaning import answers, exporting, summary


def register(commands: Commands) -> None:
    parser = commands.add_parser("export", help=_("write a report or a table"))
    parser.add_file()
    parser.add_argument(
        "--as",
        dest="form",
        required=True,
        choices=("html", "pdf", "json", "text", "csv", "xlsx"),
        help=_("what to write"),
    )
    parser.add_argument(
        "--original", metavar="FILE", type=Path, help=_("the file that a rejection refers to")
    )
    parser.add_output()
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    library, path = arguments.library, arguments.file
    analysis = open_one(path, library).analysis
    original = opened(arguments.original, library).analysis if arguments.original else None
    if arguments.form in ("csv", "xlsx"):
        data = _table(path, analysis, arguments.form)
    elif arguments.form == "json":
        data = as_json(_as_data(path, analysis, original))
    else:
        sections = report.sections(analysis, path.name, original)
        text = report.as_mail(sections) if arguments.form == "text" else report.as_html(sections)
        data = _pdf(text) if arguments.form == "pdf" else text.encode("utf-8", "replace")
    write(arguments, data)
    return OK


def _table(path: Path, analysis: Analysis, form: str) -> bytes:
    if not any(message.extent.has_header for message in analysis.messages):
        raise EdiEditorError(
            _("{name} has no meter values, positions or transactions.").format(name=path)
        )
    return exporting.exported(analysis, form)


def _as_data(path: Path, analysis: Analysis, original: Analysis | None) -> object:
    answer = answers.read(analysis)
    return {
        "path": str(path),
        "messages": json_data.messages(analysis),
        "findings": [finding.as_json() for finding in analysis.findings()],
        "counts": json_data.counts(analysis),
        "segments": list(json_data.segments(analysis)),
        **summary.file_as_json(analysis),
        "answer": answer and report.explanation(answer, original),
    }


def _pdf(html: str) -> bytes:
    try:
        from edieditor.ui.widgets import pdf  # All other commands work where Qt cannot load.
    except ImportError as error:
        raise EdiEditorError(
            _("A PDF needs Qt, which could not be loaded: {reason}").format(reason=error)
        ) from error
    return pdf.from_html(html)
