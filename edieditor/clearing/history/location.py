"""All that the files tell of one location."""

from collections import defaultdict
from collections.abc import Generator, Iterator
from datetime import date

from edieditor.clearing.archive.lookup import Archive, Filed
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.events import Event
from edieditor.clearing.cases.joining import Joining
from edieditor.clearing.cases.progress import CLOSED
from edieditor.clearing.cases.records import RECEIPT
from edieditor.clearing.folder_files import FolderFile
from edieditor.clearing.history import master_data, rules
from edieditor.clearing.history.assignments import NAMED, Lane, lanes_of
from edieditor.clearing.history.invoices import InvoiceEntry, invoices_in
from edieditor.clearing.history.master_data import DataNode, DataStatement
from edieditor.clearing.history.notices import AssignmentNotice, notices_in
from edieditor.clearing.history.papers import Papers
from edieditor.errors import EdiEditorError
from edieditor.guides import families
from edieditor.i18n import _, counted, ngettext, printable
from edieditor.meaning.outcomes import ACCEPTED
from edieditor.values import identifiers


def location_id(typed: str) -> str:
    """An ID is often copied with spaces between its blocks."""
    found = "".join(typed.split()).upper()
    if not found:
        raise EdiEditorError(_("The ID of a location is needed."))
    return found


class LocationHistory:
    """Empty until `read` has run. Meter values take longer, and are left to `series`."""

    def __init__(self, location: str) -> None:
        self.location = location_id(location)
        self.related: list[str] = []
        self.lanes: list[Lane] = []
        self.invoices: list[InvoiceEntry] = []
        self.cases: list[Case] = []
        self.notes: list[str] = []
        self._statements: list[DataStatement] = []
        self._files: list[list[Filed]] = []
        """What the rows of the cases' events stand for."""

    @property
    def title(self) -> str:
        """With its kind, if master data tell it."""
        sections = (one.sections.get(self.location) for one in reversed(self._statements))
        kind = next((section.heading.label for section in sections if section), _("Location"))
        return f"{kind} {printable(self.location)}"

    @property
    def locations(self) -> list[str]:
        return [self.location, *self.related]

    def read(self, archive: Archive) -> Generator[object, None, None]:
        papers = Papers(archive, self.location)
        yield from papers.gather()
        self.related = papers.related
        notices = yield from notices_in(papers)
        statements = yield from master_data.statements_in(papers)
        self._settle(notices, statements)
        self.invoices = yield from invoices_in(papers)
        yield from self._join_cases(papers)
        self.notes = list(_notes(papers, self._statements))

    def _settle(self, notices: list[AssignmentNotice], statements: list[DataStatement]) -> None:
        """Master data take their time from an assignment, and may name one in turn."""
        notices = [notice for notice in notices if notice.location in self.locations]
        self._statements = master_data.with_dates(statements, lanes_of(notices))
        named = master_data.partners_named(self._statements)
        lanes = lanes_of([*notices, *(one for one in named if one.location in self.locations)])
        self.lanes = [lane for lane in lanes if not _is_told_by_metering_location(lane, lanes)]

    def _join_cases(self, papers: Papers) -> Iterator[None]:
        by_file: dict[FolderFile, list[Filed]] = defaultdict(list)
        for paper in papers.in_order:
            by_file[paper.filed.file].append(paper.filed)
        self._files = list(by_file.values())
        joined = Joining([[filed.record for filed in file] for file in self._files])
        yield from joined.steps()
        cases = (case for case in joined.cases if not _is_plain_delivery(case))
        self.cases = sorted(cases, key=lambda case: case.events[0].sent)

    @property
    def paths(self) -> list[str]:
        """By the rows of the cases' events."""
        return [file[0].path for file in self._files]

    def filed(self, event: Event) -> Filed:
        return next(f for f in self._files[event.row] if f.record.piece == event.record.piece)

    def master_data(self, day: date) -> list[DataNode]:
        return master_data.as_of(self._statements, day, self.locations)

    def days_of_change(self) -> list[date]:
        """Those on which master data or an assignment begin or end."""
        held = (assignment for lane in self.lanes for assignment in lane.in_force)
        edges = [edge for one in held for edge in (one.start, one.end)]
        edges += (edge for one in self._statements for edge in (one.start, one.end))
        return sorted({edge.day for edge in edges if edge})


def _is_told_by_metering_location(lane: Lane, lanes: list[Lane]) -> bool:
    """Master data name the meter operator of the Marktlokation too, which is mostly the same."""

    def is_market(one: Lane) -> bool:
        return bool(identifiers.MARKET_LOCATION.shape.fullmatch(one.location))

    if lane.role != rules.METER_OPERATOR or not is_market(lane) or lane.pending:
        return False
    others = [other for other in lanes if other.role == lane.role and not is_market(other)]
    return all(
        one.state == NAMED
        and one.start
        and any((found := other.on(one.start.day)) and found.party == one.party for other in others)
        for one in lane.in_force
    )


def _is_plain_delivery(case: Case) -> bool:
    """Daily meter values would bury the cases. They are listed with their series."""
    others = (event.record for event in case.events if event.record.role != RECEIPT)
    are_values = all(families.of(record.type).has_meter_values for record in others)
    return are_values and case.standing in (CLOSED, ACCEPTED)


def _notes(papers: Papers, statements: list[DataStatement]) -> Iterator[str]:
    used = {statement.filed.record for statement in statements}
    unknown = [
        paper.record.use_case or "?"
        for paper in papers.in_order
        if paper.has_master_data and papers.counts(paper)
        if paper.record not in used and not paper.record.steps()
    ]
    if unknown:
        text = ngettext(
            "{count} message is not evaluated, since its process is not known ({names}).",
            "{count} messages are not evaluated, since their processes are not known ({names}).",
            len(unknown),
        )
        yield text.format(count=counted(len(unknown)), names=", ".join(sorted(set(unknown))[:10]))
