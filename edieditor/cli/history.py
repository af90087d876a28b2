"""`history`: a location's assignments, master data, meter values, invoices and cases."""

import argparse
from collections.abc import Iterator
from datetime import date, datetime

from edieditor.clearing.cases import telling as case_telling
from edieditor.clearing.history import telling
from edieditor.clearing.history.location import LocationHistory
from edieditor.clearing.history.telling import DataRow
from edieditor.clearing.series import telling as series_telling
from edieditor.clearing.series.collecting import SeriesCollection
from edieditor.cli.output import print_json
from edieditor.cli.parsing import Commands, parsed_day
from edieditor.cli.series import lines_of, opened_archive, status_after_reading
from edieditor.i18n import _, printable
from edieditor.steps import completed
from edieditor.values import dates


def register(commands: Commands) -> None:
    parser = commands.add_parser("history", help=_("tell the history of a location"))
    parser.add_argument("location", metavar="LOCATION", help=_("the ID of the location"))
    parser.add_paths()
    text = _("give the master data as of this day, and not of today")
    parser.add_argument("--day", metavar="DATE", type=parsed_day, help=text)
    parser.add_json_flag()
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    history, now = LocationHistory(arguments.location), datetime.now(dates.german_zone())
    archive, day = opened_archive(arguments), arguments.day or now.date()
    collection = SeriesCollection()
    with archive.kept_open():
        completed(history.read(archive))
        completed(collection.read(archive, history.locations))
    merged = (completed(collection.merging(key)) for key in collection.keys)
    found = ((series, series.span, collection.billed_periods(series)) for series in merged)
    if arguments.json:
        told = [series_telling.as_json(*one) for one in found]
        print_json(telling.as_json(history, day, now) | {"series": told})
    elif history.paths:
        sections = _sections(history, day, now.timestamp())
        sections[_("Meter values")] = [line for one in found for line in lines_of(*one)]
        print(" · ".join(map(printable, history.locations)), *history.notes, sep="\n")
        for title, lines in sections.items():
            print(f"\n{title}", *(f"  {line}" for line in lines or [_("none")]), sep="\n")
    else:
        print(telling.nothing_in_words(history.location))
    return status_after_reading(archive)


def _sections(history: LocationHistory, day: date, now: float) -> dict[str, list[str]]:
    title = _("Master data as of {day}").format(day=telling.day_in_words(day))
    columns = case_telling.SENT, case_telling.PROCESS, case_telling.NUMBER, case_telling.STATE
    return {
        _("Assignments"): [
            _line(
                f"{telling.role_name(lane)} {printable(lane.location)}",
                *telling.assignment_in_words(assignment),
                assignment.source.filed.path,
            )
            for lane in history.lanes
            for assignment in (*lane.in_force, *lane.pending)
        ],
        title: list(_data_lines(telling.data_rows(history.master_data(day)), "")),
        _("Invoices"): [_line(*telling.invoice_in_words(one)) for one in history.invoices],
        _("Cases"): [
            _line(*(case_telling.text_of(case, at, now) for at in (*columns, case_telling.REASON)))
            for case in history.cases
        ],
    }


def _line(*texts: str) -> str:
    return " · ".join(filter(None, texts))


def _data_lines(rows: list[DataRow], indent: str) -> Iterator[str]:
    for row in rows:
        fact, statement = row.value
        said = printable(fact.line, 300)
        origin = "" if row.is_heading or fact.piece is None else statement.number_of(fact.piece)
        yield indent + said + (f"  [{statement.filed.path}:{origin}]" if origin else "")
        yield from _data_lines(row.rows, f"{indent}  ")
