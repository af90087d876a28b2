"""Where the columns of one table stand in a PDF, and which column a word belongs to."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise, takewhile

from edieditor.importers.ahb.draft import Column
from edieditor.importers.ahb.printed import LABELS, LAST_HEAD, PrintedLine, nearest
from edieditor.importers.formats.pdf import Line, Word, text_of

ID_LABEL = "Prüfidentifikator"

# In points.
_SLACK = 3
_WIDER_THAN_A_SPACE = 4
_PLAIN_STATUS = re.compile(r"Muss|Soll|Kann|X")
_WITHOUT_ELEMENT = re.compile(r"SG\d+|(?:SG\d+ )?[A-Z]{3}(?: \w{5})?")
_DEFINITION = re.compile(r"\[\d+\] (?:Wenn|Hinweis|Format)")


def middle_edge(header: Line) -> float:
    """Where the column of the structure ends."""
    return header[2].left - 2 * _SLACK


def _with_single_numbers(line: Line) -> Line:
    """In narrow columns, the Prüfidentifikatoren touch each other."""
    words = []
    for word in line:
        count = len(word.text) // 5 if re.fullmatch(r"(?:\d{5})+", word.text) else 1
        letters, width = len(word.text) // count, (word.right - word.left) / count
        for at in range(count):
            left, text = word.left + at * width, word.text[at * letters : (at + 1) * letters]
            words.append(replace(word, text=text, left=left, right=left + width))
    return words


def _usual(positions: Iterable[float]) -> float | None:
    return next((float(at) for at, _count in Counter(map(round, positions)).most_common(1)), None)


class Columns:
    """The body tells where they are, since it may be shifted against the head."""

    def __init__(self, head: list[Line], body: list[Line]) -> None:
        head = [_with_single_numbers(line) for line in head]
        self._edge = middle_edge(head[0])
        labelled = (line for line in head if line[0].text == ID_LABEL)
        of_numbers = [word.centre for line in labelled for word in line[1:] if word.text.isdigit()]
        last_head = [word.left for line in head for word in line if word.text == LAST_HEAD]
        opened = (
            word.left
            for line in body
            for word, after in pairwise(line)
            if word.left > self._edge and _DEFINITION.match(f"{word.text} {after.text}")
        )
        definitions = _usual(opened)
        self._conditions = (definitions or next(iter(last_head), float("inf"))) - _SLACK / 2
        self._centres = self._status_centres(body, of_numbers)
        centres = self._centres or [self._conditions]
        if len(centres) > 1:
            self._statuses = centres[0] - (centres[1] - centres[0]) / 2
        else:
            self._statuses = centres[0] - min(self._conditions - centres[0], 70)
        middles = (self._between(line, self._edge, self._statuses) for line in body)
        coded = [
            words
            for words in middles
            if len(words) > 1 and words[0].is_bold and not words[1].is_bold
        ]
        self._names = _usual(words[1].left for words in coded) or 0
        self.is_clipped = LAST_HEAD not in text_of(head[0]) and not definitions
        self.use_cases = self._use_cases(head, of_numbers or self._centres)

    @staticmethod
    def _between(line: Line, left: float, right: float) -> list[Word]:
        return [word for word in line if word.left >= left and word.centre < right]

    def _status_centres(self, body: list[Line], of_head: list[float]) -> list[float]:
        """From the lines that have one plain status in each column, such as that of UNH."""
        counts = Counter[tuple[int, ...]]()
        for line in body:
            middle = [word for word in line if self._edge <= word.left < self._conditions]
            last = list(takewhile(lambda word: _PLAIN_STATUS.fullmatch(word.text), middle[::-1]))
            if last and line[0].left < self._edge and "[" not in text_of(middle):
                counts[tuple(round(word.centre) for word in last[::-1])] += 1
        wanted = len(of_head) or max(map(len, counts), default=0)
        return next(
            (list(edges) for edges, _n in counts.most_common() if len(edges) == wanted), of_head
        )

    def _use_cases(self, head: list[Line], centres: list[float]) -> list[Column]:
        columns, label = [Column("", "") for _centre in centres], "name"
        for line in head if centres else ():
            words = [w for w in line if w.left >= self._edge and w.text != LAST_HEAD]
            if words and words[0].text in LABELS and words[0].left < self._edge + 4 * _SLACK:
                label = LABELS[words[0].text]
                words = words[2 if label == "direction" else 1 :]
            for at, column in enumerate(columns):
                text = text_of([word for word in words if nearest(centres, word.centre) == at])
                column.add_line(label, text)
        return columns

    def structure(self, line: Line) -> str:
        return text_of([word for word in line if word.left < self._edge])

    def conditions(self, line: Line) -> str:
        return text_of([word for word in line if word.left >= self._conditions])

    def middle(self, line: Line) -> PrintedLine:
        words = [word for word in line if self._edge <= word.left < self._conditions]
        names = self._between(words, self._edge, self._statuses)
        if _WITHOUT_ELEMENT.fullmatch(self.structure(line)):
            names = []  # A group or a segment has only statuses, however far left they stand.
        statuses = [
            text_of([w for w in words[len(names) :] if nearest(self._centres, w.centre) == column])
            for column in range(len(self._centres))
        ]
        if names and self._is_code(names):
            return PrintedLine(names[0].text, text_of(names[1:]), statuses)
        return PrintedLine("", text_of(names), statuses)

    def _is_code(self, names: list[Word]) -> bool:
        first, *rest = names
        if self._names and first.left > self._names - _SLACK:
            return False
        is_set_off = bool(rest) and rest[0].left - first.right > _WIDER_THAN_A_SPACE
        return first.is_bold or is_set_off
