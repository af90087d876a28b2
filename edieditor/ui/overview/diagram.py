"""A diagram such as a Lokationsbündel: boxes in bands, with lines where the message joins them."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from edieditor.meaning.facts import Display, Fact, nested
from edieditor.ui.overview.boxes import CELL_PADDING
from edieditor.ui.overview.values import ValueWriter
from edieditor.ui.overview.writer import CAPTION, CELL, Backdrop, Style, cell_format

MOST_BOXES = 60

_NARROWEST_BOX = "0" * 20
_SMALL = Style(scale=CAPTION.scale)


@dataclass(eq=False, repr=False)
class _Node:
    fact: Fact
    upper: "_Node | None" = None
    lower: list["_Node"] = field(default_factory=list)
    column: int = 0
    span: int = 1
    box: Backdrop | None = None

    @property
    def lines(self) -> list[Fact]:
        return [fact for fact in self.fact.facts if not is_drawn(fact)]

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
    groups = [(fact.label, fact.facts) for fact in diagram.facts if _is_band(fact)]
    groups.append(("", tuple(f for f in diagram.facts if is_drawn(f) and not _is_band(f))))
    bands: list[_Band] = []
    for label, facts in groups:
        nodes = [_Node(fact) for fact in facts]
        above = {node.fact.copied: node for node in bands[-1][1]} if bands else {}
        for node in nodes:
            named = [above[line.copied] for line in node.lines if line.copied in above]
            if len(named) == 1 and named[0].fact.copied:
                node.hang_under(named[0])
        while nodes:
            bands.append((label, nodes))
            label, uppers, nodes = "", nodes, []
            for upper in uppers:
                for fact in filter(is_drawn, upper.fact.facts):
                    nodes.append(_Node(fact))
                    nodes[-1].hang_under(upper)
    return bands


def _place(bands: list[_Band]) -> int:
    """Puts each box below its upper one, so that no lines cross. Returns the number of columns."""
    taken: set[tuple[int, int]] = set()

    def cells(node: _Node, row: int, column: int) -> Iterator[tuple[int, int]]:
        node.column, node.span = column, node.width
        yield from ((row, column + step) for step in range(node.span))
        for lower in node.lower:
            yield from cells(lower, row + 1, column)
            column += lower.width

    for row, (_label, nodes) in enumerate(bands):
        for node in (node for node in nodes if node.upper is None):
            column = 0
            while not taken.isdisjoint(wanted := set(cells(node, row, column))):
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
    band_share = max(band_width, 1) / max(writer.room, 1)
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
    if upper and not has_lines and all(line.copied != upper.fact.copied for line in node.lines):
        writer.paragraph()
        writer.text(f"↑ {upper.fact.label} {upper.fact.text}", CAPTION)
    return start
