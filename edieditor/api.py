"""The public Python API. Everything else in the package may change between releases."""

import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

import pydifact

from edieditor.assessing import results
from edieditor.assessing.assess import assess_file
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.clearing import aperak, contrl
from edieditor.clearing.archive.lookup import Archive
from edieditor.crafting import mutants
from edieditor.crafting import new as making
from edieditor.crafting.replies import writing as replying
from edieditor.crafting.scenarios import planning, playing
from edieditor.crafting.world.model import World
from edieditor.document.document import Document
from edieditor.document.editing import addressing, fixing
from edieditor.document.editing.addressing import Value
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, quoted
from edieditor.library.library import Library
from edieditor.locations import home
from edieditor.meaning import summary
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import from_pydifact, to_pydifact, written
from edieditor.tables.value_column import ValueColumn
from edieditor.values.numbers import number

__all__ = [
    *("Assessment", "EdiEditorError", "EdiFile", "Fact", "Finding", "Mutant", "Objection"),
    *("PlantedFault", "Scenario", "ScenarioFile", "Summary", "new", "scenario"),
]


@dataclass(frozen=True)
class Finding:
    """The fields of a finding in `edieditor-cli check --json`."""

    severity: str
    rule: str
    segment: int | None
    tag: str | None
    element: int | None
    component: int | None
    data_element: str | None
    value: str | None
    message: str
    aperak_code: str | None


@dataclass(frozen=True)
class Fact:
    """`value` is as in the file, and `text` as it is shown."""

    label: str
    value: str
    text: str
    segments: list[int]
    facts: list["Fact"]


@dataclass(frozen=True)
class Summary:
    """One transaction, as in `edieditor-cli summary --json`."""

    id: str
    type: str
    use_case: str | None
    sender: str
    recipient: str
    outcome: str | None
    codes: list[str]
    locations: list[str]
    amount: Decimal | None
    text: str
    facts: list[Fact]


@dataclass(frozen=True)
class Objection:
    code: str
    tree: str
    step: str
    position: str | None
    segment: int
    text: str


@dataclass(frozen=True)
class Assessment:
    """One transaction, as in `edieditor-cli assess --json`. An open step is no objection."""

    id: str
    objections: list[Objection]
    open_steps: list[str]


@dataclass(frozen=True)
class Mutant:
    """A copy with one fault. A recipient should answer it with `answer`, and in that `code`."""

    name: str
    file: "EdiFile"
    answer: str
    code: str


@dataclass(frozen=True)
class ScenarioFile:
    """`step` is a Prüfidentifikator, `CONTRL` or `APERAK`. Sender and recipient are roles."""

    name: str
    location: str
    step: str
    sender: str
    recipient: str
    file: "EdiFile"


@dataclass(frozen=True)
class PlantedFault:
    """The file with this name should be answered by `use_case`, with that `code`."""

    name: str
    location: str
    fault: str
    use_case: str
    code: str
    tree: str
    position: str | None


@dataclass(frozen=True)
class Scenario:
    files: list[ScenarioFile]
    faults: list[PlantedFault]
    notes: list[str]


class EdiFile:
    """An EDIFACT file. Segments, elements and components count from 1, without UNA."""

    def __init__(self, data: bytes) -> None:
        self._document = Document.from_bytes(data, Library())

    @classmethod
    def open(cls, path: str | PathLike[str]) -> "EdiFile":
        opened = cls(b"")
        opened._document = Document.open(Path(path), Library())
        return opened

    @classmethod
    def from_pydifact(cls, segments: Iterable[pydifact.Segment]) -> "EdiFile":
        """With the default service characters, one segment per line."""
        lines = (written(from_pydifact(s), DEFAULT) for s in segments if s.tag != "UNA")
        made = cls(b"")
        made._document = Document.from_text("\n".join(["UNA:+.? '", *lines, ""]), Library())
        return made

    def to_pydifact(self) -> list[pydifact.Segment]:
        source = self._document.source
        return [to_pydifact(source.segment(i)) for i in range(len(source)) if source.is_segment(i)]

    def findings(self) -> list[Finding]:
        names = Finding.__dataclass_fields__
        rows = (finding.as_json() for finding in self._document.analysis.findings())
        return [Finding(**{name: row[name] for name in names}) for row in rows]

    def value(self, segment: int, element: int, component: int | None = None) -> str:
        index = self._index(segment, element, component)
        return self._document.source.segment(index).value(element, component)

    def set_value(self, segment: int, element: int, component: int | None, value: Value) -> None:
        """Trailers follow a changed reference."""
        self._write(self._index(segment, element, component), (element, component or 1), value)

    # Values by tag, qualifier and data element

    def get(self, segment: str, data_element: str, *, within: str = "", occurrence: int = 1) -> str:
        """Such as `get("DTM+92", "2380")`. `within` names a segment of the group to look in."""
        index = addressing.find(self._document, segment, within, occurrence)
        field = addressing.field_of(self._document, index, data_element)
        return self._document.source.segment(index).value(*field.place)

    def get_decimal(
        self, segment: str, data_element: str, *, within: str = "", occurrence: int = 1
    ) -> Decimal:
        text = self.get(segment, data_element, within=within, occurrence=occurrence)
        if (value := number(text)) is None:
            raise EdiEditorError(_("{value} is no number.").format(value=quoted(text)))
        return value

    def get_time(self, segment: str, *, within: str = "", occurrence: int = 1) -> datetime:
        """What a DTM says, in German time."""
        index = addressing.find(self._document, segment, within, occurrence)
        field = addressing.field_of(self._document, index, "2380")
        if (moment := addressing.moment_in(self._document, index, field)) is None:
            raise EdiEditorError(_("This field holds no single date."))
        return moment

    def set(
        self,
        segment: str,
        data_element: str,
        value: Value,
        *,
        within: str = "",
        occurrence: int = 1,
    ) -> None:
        """A segment that is missing is added where the guide has it."""
        with self._document.edit(""):
            index = addressing.find_or_add(self._document, segment, within, occurrence)
            field = addressing.field_of(self._document, index, data_element)
            self._write(index, field.place, value)

    def recalculate(self) -> None:
        """Puts positions, taxes and totals right."""
        fixing.recalculate(self._document)

    # Answers

    def reply(
        self, use_case: str = "", *, code: str = "", now: datetime | None = None, **values: Value
    ) -> "EdiFile":
        """The business reply to the first transaction. Without use case and code, it confirms."""
        return _holding(replying.reply(self._document, str(use_case), code, values, now=now))

    def contrl(self) -> "EdiFile":
        return _holding(contrl.write(self._document.analysis))

    def aperak(self) -> "EdiFile":
        return _holding(aperak.write(self._document.analysis))

    # What it means, and whether it is right

    def summary(self) -> list[Summary]:
        analysis = self._document.analysis
        return [_summary(summary.as_json(o, analysis.source)) for o in summary.overviews(analysis)]

    def assess(self, *others: "EdiFile | str | PathLike[str]") -> list[Assessment]:
        """`others` are the files and folders at hand. A transaction without a tree is left out."""
        with tempfile.TemporaryDirectory() as folder:
            paths = []
            for count, other in enumerate(others):
                if isinstance(other, EdiFile):
                    paths.append(Path(folder, f"{count}.edi"))
                    paths[-1].write_bytes(other.to_bytes())
                else:
                    paths.append(Path(other).absolute())
            archive = Archive.of(paths, self._document.analysis.library)
            with archive.kept_open():
                found = list(assess_file(self._document, FilesAtHand(archive)))
        return list(map(_assessment, found))

    def mutants(self) -> list[Mutant]:
        library = self._document.analysis.library
        return [
            Mutant(name, _holding(Document.from_bytes(data, library)), change.answer, change.code)
            for name, data, change in mutants.mutants(self._document)
        ]

    # The result

    def to_bytes(self) -> bytes:
        return self._document.to_bytes()

    def save(self, path: str | PathLike[str]) -> None:
        self._document.save(Path(path))

    def _write(self, index: int, place: tuple[int, int], value: Value) -> None:
        text = addressing.as_written(self._document, index, place, value)
        self._document.set_value(index, *place, text)

    def _index(self, segment: int, element: int, component: int | None) -> int:
        source = self._document.source
        if not 1 <= segment <= source.segment_count:
            raise EdiEditorError(_("There is no segment {number}.").format(number=segment))
        if element < 1 or (component is not None and component < 1):
            raise EdiEditorError(_("Elements and components count from 1."))
        return source.index(segment)


def new(
    use_case: str,
    *,
    seed: int | None = None,
    now: datetime | None = None,
    profile: Iterable[Decimal | float] | None = None,
    **values: Value,
) -> EdiFile:
    """The ordinary case of a Prüfidentifikator. `values` are given by their business names.

    `profile` has the values of a load profile.
    """
    column = None if profile is None else ValueColumn(list(map(_quantity, profile)))
    library, world = _library_in(home()), World(seed)
    document = making.message(library, str(use_case), values, world=world, now=now, column=column)
    document.keep_amounts = True
    return _holding(document)


def scenario(
    name: str,
    *,
    count: int = 1,
    table: str | PathLike[str] | None = None,
    only: str = "",
    seed: int | None = None,
    now: datetime | None = None,
    **values: Value,
) -> Scenario:
    """All messages of a process. `values` are named as the columns of a table, such as `fault`."""
    path, library = Path(table) if table else None, _library_in(home())
    plan = planning.plan(planning.Order(name, path, count, values, only=only, seed=seed, now=now))
    made = Scenario([], [], plan.notes)
    for played in (playing.play(task, library) for task in plan.tasks):
        for f in played.files:
            file = _holding(Document.from_bytes(f.data, library))
            made.files.append(
                ScenarioFile(f.name, f.location, f.use_case, f.sender, f.recipient, file)
            )
        made.faults.extend(
            PlantedFault(
                e.file, e.location, e.fault, e.use_case, e.code, e.tree, e.position or None
            )
            for e in played.expected
        )
        made.notes.extend(played.findings.values())
    return made


def _quantity(value: object) -> Decimal:
    found = number(f"{value:.9f}" if isinstance(value, float | Decimal) else str(value))
    if found is None:
        raise EdiEditorError(_("{value} is no number.").format(value=quoted(str(value))))
    return found


@lru_cache(maxsize=1)
def _library_in(_data_folder: Path) -> Library:
    """A test suite makes many messages, and each new library would compile its guides again."""
    return Library()


def _holding(document: Document) -> EdiFile:
    made = EdiFile.__new__(EdiFile)
    made._document = document
    return made


def _assessment(found: results.Assessment) -> Assessment:
    objections = [
        Objection(o.code, o.step.tree, o.step.number, o.position or None, o.place.segment, o.text)
        for o in found.objections
    ]
    return Assessment(found.id, objections, [result.step.number for result in found.open_steps])


def _summary(row: Mapping[str, Any]) -> Summary:
    same = ("id", "type", "use_case", "sender", "recipient", "outcome", "locations", "text")
    return Summary(
        **{key: row[key] for key in same},
        codes=[code["code"] for code in row["codes"]],
        amount=None if row["amount"] is None else Decimal(row["amount"]),
        facts=list(map(_fact, row["facts"])),
    )


def _fact(row: Mapping[str, Any]) -> Fact:
    inner = list(map(_fact, row["facts"]))
    return Fact(row["label"], row["value"], row["text"], row["segments"], inner)
