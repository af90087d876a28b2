"""What a step answers, and the values that show it. All of it is plain data."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from edieditor.clearing.folder_files import FolderFile
from edieditor.i18n import _, figure, language, printable


class Place(NamedTuple):
    file: FolderFile | None
    """None for the file that is being assessed."""
    piece: int
    segment: int
    """Counted as `check` counts."""
    element: int | None = None
    component: int | None = None


class DaySpan(NamedTuple):
    """Whole days in German time. As in the messages, `end` is the first day after it."""

    begin: date
    end: date

    @property
    def days(self) -> int:
        return (self.end - self.begin).days

    def shared_days(self, other: "DaySpan") -> int:
        return max((min(self.end, other.end) - max(self.begin, other.begin)).days, 0)

    def contains(self, other: "DaySpan") -> bool:
        return self.begin <= other.begin and other.end <= self.end


Content = str | Decimal | date | DaySpan


def shown(content: Content) -> str:
    if isinstance(content, DaySpan):
        if content.end == date.max:
            return _("from {day}").format(day=shown(content.begin))
        last_day = content.end - timedelta(1) if content.days > 0 else content.end
        return f"{shown(content.begin)} – {shown(last_day)}"
    if isinstance(content, date):
        return f"{content:%d.%m.%Y}" if language() == "de" else content.isoformat()
    return figure(content) if isinstance(content, Decimal) else printable(content, 200)


class Value(NamedTuple):
    """One of the values that a step compares. It is worded only when it is shown."""

    name: str
    """Marked with `N_`, such as "billed"."""
    content: Content
    place: Place | None = None
    """None for a value that stands in no file, such as a legal rate."""
    unit: str = ""
    source_name: str = ""
    """Marked with `N_`, such as "Price list {number}"."""
    source_number: str = ""

    @property
    def label(self) -> str:
        return _(self.name)

    @property
    def text(self) -> str:
        if self.unit == "€" and isinstance(self.content, Decimal):
            return f"{figure(self.content, 2)} €"
        return f"{shown(self.content)} {_(self.unit)}" if self.unit else shown(self.content)

    @property
    def source(self) -> str:
        number = printable(self.source_number)
        return _(self.source_name).format(number=number) if self.source_name else ""


class Amendment(NamedTuple):
    """A value with which the step would be passed."""

    label: str
    place: Place
    value: str


class StepAnswer(NamedTuple):
    is_yes: bool | None
    """None if the files do not tell."""
    evidence: tuple[Value, ...] = ()
    """The first value in the assessed file is where an objection points."""
    reason: str = ""
    """Why it cannot be told. Marked with `N_`."""
    fix: Amendment | None = None
    is_given: bool = False
    """The user has answered it, not the files."""


YES, NO = StepAnswer(True), StepAnswer(False)


def cannot_tell(reason: str, *evidence: Value) -> StepAnswer:
    return StepAnswer(None, evidence, reason)


class CannotTell(Exception):
    """Raised wherever a step finds that something is missing. The step is then open."""

    def __init__(self, reason: str, *evidence: Value) -> None:
        super().__init__(reason)
        self.answer = cannot_tell(reason, *evidence)
