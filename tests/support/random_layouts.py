"""Writes a use case's table with the traits of BDEW's real files, varied at random."""

from itertools import pairwise

from PySide6.QtCore import QBuffer, QMarginsF, QPointF
from PySide6.QtGui import QColor, QFont, QPageSize, QPainter, QPdfWriter

from edieditor.guides.use_cases import file_name
from edieditor.library.library import Library
from tests.support.documents import document_xml, docx, paragraph, row, table

DIRECTION = "LF an NB"
_WHITE = '<w:color w:val="FFFFFF"/><w:sz w:val="8"/>'


def packaged(kind, version, identifiers):
    """Use cases that come with the program, as they are stored."""
    books = Library().use_case_editions(kind, version)
    return [books[key].read(file_name(key)) for key in identifiers]


def lines_of(use_case):
    """Section, structure, and code, name and status of each line, for every row of its table."""
    for segment in use_case["segments"]:
        group, tag = segment["group"], segment["tag"]
        yield segment["section"] or "Abschnitt", None, []
        if segment["group_rule"]:
            yield "", (group, "", ""), [("", "", segment["group_rule"])]
        yield "", (group, tag, ""), [("", "", segment["rule"] or "Muss")]
        for element in segment["elements"]:
            lines = [
                (code, "Ein Name", rule) for code, (_name, rule) in element["codes"].items() if rule
            ]
            if lines := lines or [("", "Freier Wert", element["rule"])] * bool(element["rule"]):
                yield "", (group, tag, element["id"]), lines


def wanted_rows(use_case):
    return [
        (*place, code, "".join(status.split()))
        for _section, place, lines in lines_of(use_case)
        for code, _name, status in lines
    ]


def _conditions(use_case, lines):
    used = " ".join(status for _code, _name, status in lines)
    return [f"[{n}] {text}" for n, text in use_case["conditions"].items() if f"[{n}]" in used]


class Nested:
    """Each use case stands in one of several columns, and the others say something else."""

    def __init__(self, chance):
        self.chance = chance

    def _blank(self):
        style = self.chance.choice([None, _WHITE, "<w:vanish/>"])
        run = f"<w:r><w:rPr>{style}</w:rPr><w:t>..</w:t></w:r>" if style else ""
        return f"<w:p>{run}</w:p>"

    def _inner(self, rows):
        """Each row has its own widths, on a grid that is common to all."""
        edges = sorted(
            {0} | {edge for cells in rows for _text, *bounds in cells for edge in bounds}
        )
        made = []
        for given in rows:
            cells = given[:1]
            for cell in given[1:]:
                cells += [("", cells[-1][2], cell[1])] * (cells[-1][2] < cell[1]) + [cell]
            before = f'<w:trPr><w:gridBefore w:val="{edges.index(cells[0][1])}"/></w:trPr>'
            spans = (
                f'<w:tc><w:tcPr><w:gridSpan w:val="{edges.index(right) - edges.index(left)}"/>'
                f"</w:tcPr>{paragraph(text) if text else self._blank()}</w:tc>"
                for text, left, right in cells
            )
            made.append(f"<w:tr>{before}{''.join(spans)}</w:tr>")
        return table(made, [b - a for a, b in pairwise(edges)]) + self._blank()

    def _line(self, code, name, statuses, columns):
        chance, first = self.chance, columns[0][0]
        padding, spacer = chance.choice([30, 60]), chance.choice([0, 40, 200])
        cells = [("", 0, padding)] * chance.randint(0, 1)
        cells += [(code, padding, 800)] * bool(code or chance.randint(0, 1))
        cells.append((name, max(cells[-1][2] if cells else 0, padding), first - spacer))
        for status, (left, right) in zip(statuses, columns, strict=True):
            if cells[-1][2] < left and chance.randint(0, 2):
                cells.append(("", cells[-1][2], left))
            cells.append((status, cells[-1][2], right - chance.choice([0, 0, 20])))
        return cells

    def _table(self, use_case):
        chance = self.chance
        count, width, gap = chance.randint(1, 6), chance.choice([700, 900]), chance.choice([0, 45])
        chosen, start = chance.randrange(count), chance.choice([2100, 2600])
        columns = [
            (start + n * (width + gap), start + n * (width + gap) + width) for n in range(count)
        ]
        names = [use_case["id"] if n == chosen else str(90000 + n) for n in range(count)]
        labelled = (
            ("Beschreibung", ["Ein langer"] * count),
            ("", ["Name"] * count),
            ("Kommunikation von", [DIRECTION] * count),
            ("Prüfidentifikator", names),
        )
        head = [
            [(label, 0, start), *((t, *c) for t, c in zip(texts, columns, strict=True))]
            for label, texts in labelled
        ]
        head[0].append(("Bedingung", columns[-1][1], columns[-1][1] + 1500))
        header = row("EDIFACT Struktur", self._inner(head))
        rows = [header]
        for section, place, lines in lines_of(use_case):
            rows += [header] * (chance.random() < 0.05)
            if section:
                rows.append(row(section, self._blank(), ""))
                continue
            number = (
                chance.choice(["", "00012", "A0012"]) if place[1] and not place[2] else place[2]
            )
            parts = zip(("", *place[:2], number), range(0, 2000, 500), strict=True)
            first = (
                self._inner([[(text, at, at + 500) for text, at in parts]])
                if place[1]
                else place[0]
            )
            inner = [
                self._line(
                    code,
                    name,
                    [
                        status if n == chosen else chance.choice(["", "X", "S [1]"])
                        for n in range(count)
                    ],
                    columns,
                )
                for code, name, status in lines
            ]
            cut = chance.randint(0, len(inner))
            middle = "".join(self._inner(part) for part in (inner[:cut], inner[cut:]) if part)
            if count == 1 and not place[2] and chance.randint(0, 1):
                middle = paragraph(f"→{lines[0][2]}")
            rows.append(row(first, middle, "".join(map(paragraph, _conditions(use_case, lines)))))
        return table(rows, [2100, columns[-1][1], 1500]) + paragraph("Ende")

    def document(self, kind, use_cases, version="9.9"):
        cover = (f"{kind} Anwendungshandbuch", f"Version:→{version}", "Stand:→01.04.2026")
        return docx(document_xml(*map(paragraph, cover), *map(self._table, use_cases)))


class Printer:
    """Draws texts into a PDF, in points, and begins new pages with a head and a foot."""

    def __init__(self):
        self._buffer = QBuffer()
        self._buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        self._writer = QPdfWriter(self._buffer)
        self._writer.setResolution(720)
        self._writer.setPageSize(QPageSize(QPageSize.PageSizeId.A3))
        self._writer.setPageMargins(QMarginsF())
        self.painter, self.y, self._page = QPainter(self._writer), 80, 1

    def put(self, x, text, *, is_bold=False, is_centred=False, colour="black"):
        font = QFont(
            ["DejaVu Sans", "Arial"], 7, QFont.Weight.Bold if is_bold else QFont.Weight.Normal
        )
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))
        shift = self.painter.fontMetrics().horizontalAdvance(text) / 2 if is_centred else 0
        self.painter.drawText(QPointF(10 * x - shift, 10 * self.y), text)

    def down(self):
        """Whether a new page has begun."""
        self.y += 11
        if self.y > 1100:
            self.new_page()
        return self.y == 80

    def new_page(self):
        self.y = 1160
        self.put(400, f"Seite {self._page} von 99")
        self._writer.newPage()
        self.y, self._page = 40, self._page + 1
        self.put(60, "Kopfzeile des Handbuchs")
        self.y = 80

    def finished(self):
        self.new_page()
        self.painter.end()
        return bytes(self._buffer.data().data())


def _wrapped(text, words):
    parts = text.split()
    return [" ".join(parts[at : at + words]) for at in range(0, len(parts), words)]


def printed(kind, use_cases, version="9.9"):
    """As a PDF, each use case in the second of three columns."""
    page, centres = Printer(), (360, 450, 540)
    for text in (f"{kind} Anwendungshandbuch", f"Version: {version}", "Stand: 01.04.2026"):
        page.put(60, text)
        page.down()
    for use_case in use_cases:

        def head(identifier=use_case["id"]):
            page.put(60, "EDIFACT Struktur")
            page.put(600, "Bedingung")
            numbers = ("90000", identifier, "90002")
            for label, texts in (("Beschreibung", ["Name"] * 3), ("Prüfidentifikator", numbers)):
                page.put(190, label)
                for at, text in zip(centres, texts, strict=True):
                    page.put(at, text, is_centred=True)
                page.down()

        page.new_page()
        head()
        for section, place, lines in lines_of(use_case):
            for at, text in zip((60, 90, 120), place or [section[:22]], strict=False):
                page.put(at, text)
            middle = [
                (*((code, name) if not n else ("", "")), part, not n)
                for code, name, status in lines
                for n, part in enumerate(_wrapped(status, 2))
            ]
            texts = [part for text in _conditions(use_case, lines) for part in _wrapped(text, 4)]
            for n in range(max(len(middle), len(texts), 1)):
                for code, name, part, is_first in middle[n : n + 1]:
                    page.put(190, code or name, is_bold=bool(code))
                    page.put(260, name * bool(code))
                    page.put(centres[0], "X" * is_first, is_centred=True)
                    page.put(centres[1], part, is_centred=True)
                    page.put(
                        centres[2],
                        "X" if place[1] == "UNH" else "..",
                        is_centred=True,
                        colour="black" if place[1] == "UNH" else "white",
                    )
                page.put(600, "".join(texts[n : n + 1]))
                if page.down():
                    head()
    return page.finished()
