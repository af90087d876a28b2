"""Short messages written by hand, and what `summary` makes of them."""

import json
from functools import cache

from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.meaning import summary
from edieditor.meaning.facts import nested

_DIRECTORIES = {"UTILMD": "11A", "UTILTS": "18A", "PARTIN": "20B", "PRICAT": "20B"}
SENT = "DTM+137:202612010800?+00:303"
PARTIES = "NAD+MS+9900000000003::293'NAD+MR+9900000000011::293"


@cache
def _library():
    return Library()


class Summed:
    """A message of `segments`, which stand between UNH and UNT, parted by `'` or by lines."""

    def __init__(self, title, segments):
        kind, version = title.split()
        self.segments = [s.strip() for s in segments.replace("\n", "'").split("'") if s.strip()]
        lines = [
            "UNB+UNOC:3+9900000000003:500+9900000000011:500+261201:0800+R1",
            f"UNH+1+{kind}:D:{_DIRECTORIES[kind]}:UN:{version}",
            *self.segments,
            f"UNT+{len(self.segments) + 2}+1",
            "UNZ+1+R1",
        ]
        self.data = "".join(f"{line}'\n" for line in lines).encode("latin-1")
        self.analysis = Document.from_bytes(self.data, _library()).analysis
        self.overviews = list(summary.overviews(self.analysis))
        self.top, self.details = self.overviews[0].facts, self.overviews[0].details
        self.json = summary.file_as_json(self.analysis)
        self.text = "\n".join(line for shown in self.overviews for line in summary.lines(shown))

    def on_top(self, label):
        return [fact.text for fact in self.top if fact.label == label]

    def all(self, label):
        return [fact for fact in nested(self.details) if fact.label == label]

    def at(self, *path):
        """The one fact that is reached by these labels, or by `label: start of the text`."""
        found = self.details
        for step in path:
            label, _colon, text = step.partition(": ")
            [fact] = [f for f in found if f.label == label and f.text.startswith(text)]
            found = fact.facts
        return fact

    def lost(self):
        """The segments that belong to no fact, and the values beyond a code's length in none."""
        numbers, source = set(), self.analysis.source
        waiting = [self.json, *self.json["transactions"]]
        while waiting:
            fact = waiting.pop()
            numbers.update(fact.get("segments", ()))
            waiting += fact["facts"]
        written, lost = json.dumps(self.json, ensure_ascii=False), []
        for piece, text in enumerate(self.segments, 2):
            if source.number(piece) not in numbers and not text.startswith("UNS"):
                lost.append(text)
            values = (value for element in source.segment(piece).elements for value in element)
            lost += [value for value in values if len(value) > 3 and value not in written]
        return lost


def said(fact):
    """The facts inside it, as pairs of a label and a text."""
    return [(inner.label, inner.text) for inner in fact.facts]
