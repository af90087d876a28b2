"""A diagram such as a Lokationsbündel: boxes in bands, with lines where the message joins them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

from edieditor.meaning.facts import Display, Fact, nested
from edieditor.ui.overview.boxes import CELL_PADDING
from edieditor.ui.overview.values import ValueWriter
from edieditor.ui.overview.writer import CAPTION, CELL, Backdrop, Style, cell_format

MOST_BOXES = 60

_NARROWEST_BOX = "0" * 17
_SMALL = Style(scale=CAPTION.scale)


@dataclass(eq=False, repr=False)
class _Node:
    fact: Fact
    upper: "_Node | None" = None
    lower: list["_Node"] = field(default_factory=list)
    row: int = 0
    column: int = 0
    span: int = 1
    box: Backdrop | None = None

    @property
    def lines(self) -> list[Fact]:
        return [fact for fact in self.fact.facts if not is_drawn(fact)]

    @property
    def named(self) -> set[str]:
        """The IDs of the other boxes that its lines name."""
        return {line.copied for line in self.lines} - {"", self.fact.copied}

    @property
    def width(self) -> int:
        """In columns: one for each box at the end of its lines."""
        return sum(node.width for node in self.lower) or 1

    def hang_under(self, upper: "_Node") -> None:
        self.upper = upper
        upper.lower.append(self)


_Band = tuple[str, list[_Node]]


def is_drawn(fact: Fact) -> bool:
    """Whether it is a box or a band of boxes."""
    return fact.display is Display.DIAGRAM or _is_band(fact)


def _is_band(fact: Fact) -> bool:
    return not fact.text and any(inner.display is Display.DIAGRAM for inner in fact.facts)


def _bands(diagram: Fact) -> list[_Band]:
    """A band has several rows if its boxes hang under each other. The first has its name."""
    groups = [(fact.label, fact.facts) for fact in diagram.facts if _is_band(fact)]
    groups.append(("", tuple(f for f in diagram.facts if is_drawn(f) and not _is_band(f))))
    bands: list[_Band] = []
    above: dict[str, _Node] = {}
    for label, facts in groups:
        waiting = [_Node(fact) for fact in facts]
        while waiting:
            ids = {node.fact.copied for node in waiting}
            # Boxes that name each other in a circle stay side by side.
            row = [node for node in waiting if ids.isdisjoint(node.named)] or waiting
            waiting = [node for node in waiting if node not in row]
            for node in row:
                node.row = len(bands)
                uppers = [above[name] for name in node.named if name in above]
                if node.upper is None and len(uppers) == 1:
                    node.hang_under(uppers[0])
                for fact in filter(is_drawn, node.fact.facts):
                    waiting.append(_Node(fact))
                    waiting[-1].hang_under(node)
            above |= {node.fact.copied: node for node in row}
            bands.append(("" if any(name == label for name, _row in bands) else label, row))
    return bands


def _place(bands: list[_Band]) -> int:
    """Puts each box below its upper one, so that no lines cross. Returns the number of columns."""
    taken: set[tuple[int, int]] = set()

    def cells(node: _Node, column: int) -> Iterator[tuple[int, int]]:
        """The cells of the box, of the line that leads to it, and of the boxes under it."""
        node.column, node.span = column, node.width
        rows = range(node.upper.row + 1 if node.upper else node.row, node.row + 1)
        yield from product(rows, range(column, column + node.span))
        for lower in node.lower:
            yield from cells(lower, column)
            column += lower.width

    for node in (node for _label, nodes in bands for node in nodes if node.upper is None):
        column = 0
        while not taken.isdisjoint(wanted := set(cells(node, column))):
            column += 1
        taken |= wanted
    return 1 + max(column for _row, column in taken)


def _wrapped(bands: list[_Band], columns: int) -> list[_Band]:
    """For a diagram that is too wide. Its boxes then name their upper one in place of a line."""
    rows: list[_Band] = []
    for label, nodes in bands:
        for number, node in enumerate(nodes):
            node.column, node.span = number % columns, 1
        for start in range(0, len(nodes), columns):
            rows.append(("" if start else label, nodes[start : start + columns]))
    return rows


def write(values: ValueWriter, diagram: Fact) -> Iterator[None]:
    writer, bands = values.writer, _bands(diagram)
    if not bands:
        return
    band_width = max(writer.width_of(label, CAPTION) + 12 if label else 1 for label, _ in bands)
    band_width = min(band_width, writer.room // 5)
    most = max((writer.room - band_width) // writer.width_of(_NARROWEST_BOX), 1)
    columns = _place(bands)
    has_lines = columns <= most
    rows, columns = (bands, columns) if has_lines else (_wrapped(bands, most), most)
    band_share = max(band_width, 1) / writer.room
    box_share = (1 - band_share) / max(columns, min(2, most))
    rest = max(1 - band_share - columns * box_share, 0.001)
    padding = cell_format(13, CELL_PADDING + 4, 12, CELL_PADDING + 4)
    with writer.table(len(rows), [band_share, *[box_share] * columns, rest]) as grid:
        for row, (label, nodes) in enumerate(rows):
            writer.enter(grid, row, 0, cell_format(13, 0, 0, 0))
            writer.text(label, CAPTION)
            ends: list[int] = []
            for node in sorted(nodes, key=lambda node: node.column):
                grid.mergeCells(row, 1 + node.column, 1, node.span)
                writer.enter(grid, row, 1 + node.column, padding)
                node.box = Backdrop(
                    _write_box(values, node, has_lines=has_lines), ends, CELL, "info"
                )
                ends.append(writer.position)
                writer.page.boxes.append(node.box)
                if has_lines and node.upper and node.upper.box:
                    writer.page.lines.append((node.upper.box, node.box))
                yield None


def _write_box(values: ValueWriter, node: _Node, *, has_lines: bool) -> int:
    """Returns where it begins."""
    writer = values.writer
    start = writer.paragraph()
    writer.text(node.fact.label, Style("info", is_bold=True, scale=CAPTION.scale))
    writer.paragraph()
    values.value(node.fact, _SMALL if len(node.fact.text) > len(_NARROWEST_BOX) else Style())
    for line in nested(node.lines):
        writer.paragraph()
        values.labelled(line, _SMALL)
    upper = node.upper
    if upper and not has_lines and upper.fact.copied not in node.named:
        writer.paragraph()
        writer.text(f"↑ {upper.fact.label} {upper.fact.text}", CAPTION)
    return start
