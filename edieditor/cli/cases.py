"""`cases`: files joined into business cases."""

import argparse
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from edieditor.clearing.cases import telling
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.joining import Joining
from edieditor.clearing.cases.progress import OPEN, OVERDUE
from edieditor.clearing.cases.records import Record
from edieditor.clearing.folder import Folder
from edieditor.clearing.work_list import work_in_words
from edieditor.clearing.work_list.marks import NO_WORK, Marks, Work
from edieditor.cli.output import FAILED, OK, complain, note, nothing_found, print_json
from edieditor.cli.parsing import Commands
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, quoted
from edieditor.steps import completed
from edieditor.storage import reachable, resolved
from edieditor.values import dates, typed


def register(commands: Commands) -> None:
    parser = commands.add_parser("cases", help=_("join files into cases, with state and deadline"))
    parser.add_paths()
    parser.add_argument(
        "--now", metavar="TIME", type=_time, help=_("judge the deadlines at this time")
    )
    parser.add_json_flag()
    parser.set_defaults(run=run)


def _time(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
        return moment.replace(tzinfo=moment.tzinfo or dates.german_zone())
    except ValueError:
        if found := dates.moment(typed.date(text, "303") or "", "303"):
            return found
    message = _("{value} is no time such as 2026-12-18T11:00 or 18.12.2026 11:00.")
    raise EdiEditorError(message.format(value=quoted(text)))


def run(arguments: argparse.Namespace) -> int:
    library, now, status = arguments.library, arguments.now or datetime.now(UTC), OK
    names: list[str] = []
    records: list[Sequence[Record]] = []
    marks: dict[Path, Marks] = {}
    marks_by_row: list[Marks] = []
    seen = set()
    for path in arguments.paths:
        folder = Folder(path, library)
        completed(folder.read(None))
        is_folder = reachable(path).is_dir()
        for entry, facts in sorted(folder.rows, key=lambda row: (row[0].name, row[0].part or 0)):
            file = path / entry.name if is_folder else path
            if facts.problem:
                complain(f"{file}: {facts.problem}")
                status = FAILED
            elif (key := (resolved(entry.root / entry.name), entry.part)) not in seen:
                seen.add(key)
                names.append(str(file))
                records.append(facts.records)
                if entry.root not in marks:
                    marks[entry.root] = _marks_of(entry.root)
                marks_by_row.append(marks[entry.root])
    if not records:
        raise nothing_found(arguments.paths[0])
    joined = Joining(records)
    list(joined.steps())
    cases = {case: _work_on(case, marks_by_row) for case in joined.cases}
    if arguments.json:
        told = [
            telling.as_json(case, now, names) | work_in_words.as_json(work)
            for case, work in cases.items()
        ]
        print_json({"cases": told})
    else:
        _print(cases, now.timestamp(), names)
    return status


def _marks_of(root: Path) -> Marks:
    marks = Marks(root)
    marks.refresh()
    for problem in marks.problems:
        note(problem)
    return marks


def _work_on(case: Case, marks_by_row: list[Marks]) -> Work:
    """By the marks of the first of its folders that has any for it."""
    found = (marks_by_row[event.row].work_on(case) for event in case.events)
    return next((work for work in found if work.marks), NO_WORK)


def _print(cases: dict[Case, Work], now: float, names: list[str]) -> None:
    for case, work in cases.items():
        texts = (telling.text_of(case, column, now) for column in range(telling.DUE))
        print(" · ".join(filter(None, (*texts, work_in_words.summary(work)))))
        for event in case.events:
            sent = telling.time_in_words(event.record.sent)
            print(f"  {sent}  {telling.event_in_words(event)}  {names[event.row]}")
        for mark in work.marks:
            print(f"  {telling.time_in_words(mark.at)}  {work_in_words.of_mark(mark)}")
        is_open = case.state(now) in (OPEN, OVERDUE)
        for name, deadline in telling.deadlines_of(case) if is_open else ():
            print(f"  {_('Deadline')} {name}: {telling.deadline_in_words(deadline)}")
    states = Counter(case.state(now) for case in cases)
    print(" · ".join(f"{telling.state_name(state)}: {counted(n)}" for state, n in states.items()))
    print(telling.counting_note())
