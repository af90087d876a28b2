"""What a reader finds in an AHB: tables with one column for each use case."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from edieditor.importers.common import joined


@dataclass
class AhbLine:
    """A code, or the description of a free value, with one expression for each column."""

    code: str
    name: str
    expressions: list[str]


@dataclass
class AhbRow:
    section: str
    group: str
    tag: str
    element: str
    nr: int | None
    lines: list[AhbLine] = field(default_factory=list)
    conditions: str = ""
    """The text of the last column."""


@dataclass
class Column:
    id: str
    """The Prüfidentifikator. Empty where the use case has only a name."""
    name: str
    direction: str = ""

    @property
    def key(self) -> str:
        return self.id or self.name

    def add_line(self, attribute: str, line: str) -> None:
        setattr(self, attribute, joined(getattr(self, attribute), line))


@dataclass
class Table:
    columns: list[Column]
    rows: list[AhbRow] = field(default_factory=list)

    def code(self, element: str) -> str:
        """The first code of this data element in UNH."""
        rows = (row for row in self.rows if (row.tag, row.element) == ("UNH", element))
        return next((line.code for row in rows for line in row.lines if line.code), "")


@dataclass
class AhbDraft:
    cover: str = ""
    tables: list[Table] = field(default_factory=list)
    conditions: dict[str, dict[str, Counter[str]]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(Counter))
    )
    """By message type and number: each copy of the text. The type "" stands for all."""
    packages: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    """By message type and name, such as `2P`: the prerequisite."""
