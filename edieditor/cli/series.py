"""`series`: meter values merged over files."""

import argparse
from collections.abc import Iterator

from edieditor.clearing.archive.lookup import Archive
from edieditor.clearing.series import days, telling
from edieditor.clearing.series.billed import BilledPeriod
from edieditor.clearing.series.collecting import SeriesCollection
from edieditor.clearing.series.days import TimeSpan
from edieditor.clearing.series.merging import MergedSeries
from edieditor.cli.output import FAILED, OK, complain, nothing_found, print_json, write
from edieditor.cli.parsing import Commands, parsed_day, require_one_form
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, printable
from edieditor.steps import completed

_MOST_GAPS = 20


def register(commands: Commands) -> None:
    parser = commands.add_parser("series", help=_("merge meter values over files"))
    parser.add_paths()
    parser.add_argument(
        "--location", metavar="ID", action="append", help=_("only this location; can be repeated")
    )
    for name, dest, text in (
        ("--from", "first", _("the first day of the sum or the table")),
        ("--to", "last", _("the last day of the sum or the table")),
    ):
        parser.add_argument(name, dest=dest, metavar="DATE", type=parsed_day, help=text)
    text = _("give the sum of each day or month")
    parser.add_argument("--by", choices=(telling.DAY, telling.MONTH), help=text)
    parser.add_json_or_table(_("write a table"))
    parser.set_defaults(run=run)


def opened_archive(arguments: argparse.Namespace) -> Archive:
    archive = Archive.of(arguments.paths, arguments.library)
    if archive.is_empty:
        raise nothing_found(arguments.paths[0], archive.problems)
    return archive


def status_after_reading(archive: Archive) -> int:
    complain(*dict.fromkeys(archive.problems))
    return FAILED if archive.problems else OK


def _require_sense(arguments: argparse.Namespace) -> None:
    require_one_form(arguments)
    for day in filter(None, (arguments.first, arguments.last)):
        days.require_known_year(day)
    if arguments.first and arguments.last and arguments.last < arguments.first:
        raise EdiEditorError(_("The period ends before it begins."))


def run(arguments: argparse.Namespace) -> int:
    _require_sense(arguments)
    archive, collection = opened_archive(arguments), SeriesCollection()
    with archive.kept_open():
        completed(collection.read(archive, arguments.location))
    merged = (completed(collection.merging(key)) for key in collection.keys)
    found = ((one, telling.period_of(one, arguments.first, arguments.last)) for one in merged)
    nothing = _("These files have no meter values that count.")
    if arguments.form:
        if not collection.keys:
            raise EdiEditorError(nothing)
        write(arguments, telling.exported(found, arguments.by, arguments.form))
    elif arguments.json:
        told = (
            telling.as_json(series, period, collection.billed_periods(series), arguments.by)
            for series, period in found
        )
        print_json({"series": list(told)})
    else:
        for series, period in found:
            print(*lines_of(series, period, collection.billed_periods(series)), sep="\n")
            for name, _period, total in telling.calendar_sums(series, arguments.by, period):
                print(f"  {name}: {telling.sum_in_words(total, series.unit)}")
        if not collection.keys:
            print(nothing)
    return status_after_reading(archive)


def lines_of(series: MergedSeries, period: TimeSpan, rows: list[BilledPeriod]) -> Iterator[str]:
    key, is_gas = series.key, series.key.is_gas
    yield " · ".join(
        filter(None, (printable(key.location), key.name, telling.period_in_words(series, period)))
    )
    yield "  " + " · ".join(f"{name}: {text}" for name, text in telling.key_figures(series, period))
    yield from (f"  {text}" for text in series.notes())
    gaps = series.counts_in(period).gaps
    for gap in gaps[:_MOST_GAPS]:
        yield f"  {_('Gap')}: {days.in_words(gap, is_gas=is_gas)}"
    if (more := len(gaps) - _MOST_GAPS) > 0:
        yield "  " + _("Further gaps: {count}").format(count=counted(more))
    for version in series.versions:
        delivery = version.delivery
        if version.replaced or not delivery.fate.counts:
            span = days.in_words(delivery.span, is_gas=is_gas)
            yield f"  {span}: {telling.version_in_words(version)} · {delivery.filed.path}"
    unit = telling.billed_unit(series)
    for row in rows:
        said = [f"{_('Measured')} {telling.sum_in_words(row.measured, unit)}"]
        for name, stated in ((_("Lieferschein"), row.delivery_note), (_("Invoice"), row.invoice)):
            if stated:
                amount = telling.amount_in_words(stated.amount, unit)
                said.append(f"{name} {printable(stated.number)} {amount}")
        said.append(telling.verdict_in_words(row, unit))
        yield f"  {days.in_words(row.period, is_gas=is_gas)}: {' · '.join(said)}"
