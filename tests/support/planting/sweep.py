"""Plants the faults of a use case, and asks the check about each."""

from collections import Counter
from functools import lru_cache

from edieditor.document.document import Document
from tests.support import readings
from tests.support.planting.faults import planted


@lru_cache(maxsize=18)
def _texts(corpus, ahb):
    """Of each condition the commonest copy, or a longer one that shows it to be cut."""
    return {
        number: max(
            (c for c in copies if readings.letters(c).startswith(readings.letters(copies[0]))),
            key=lambda copy: len(readings.letters(copy)),
        )
        for (name, number), copies in readings.october_conditions(corpus).items()
        if name == ahb
    }


@lru_cache(maxsize=18)
def _packages(corpus, ahb):
    """October's reading has no packages. April's count where their rows have not changed."""

    def rows_with(reading, name):
        return {row for row in reading.rows if f"[{name}" in row.expression}

    april = readings.april(corpus)
    return {
        name: prerequisite
        for identifier, today in readings.october(corpus).items()
        if today.ahb == ahb and identifier in april
        for name, prerequisite in april[identifier].packages.items()
        if rows_with(april[identifier], name) == rows_with(today, name)
    }


def _identity(finding):
    """An old error that now quotes another value is not new. One that misses another group is."""
    what = finding["message"] if finding["rule"].endswith("missing-segment") else finding["rule"]
    return finding["tag"], what, finding["element"], finding["component"]


def outcomes(library, corpus, ahb, segments):
    """Each fault, with the tags at which it has earned new errors."""

    @lru_cache(maxsize=2)
    def errors(text):
        analysis = Document.from_text(text, library).analysis
        found = (finding.as_json() for finding in analysis.findings())
        return Counter(_identity(finding) for finding in found if finding["severity"] == "error")

    guide = readings.guide_of(library, ahb, readings.OCTOBER)
    for fault in planted(guide, segments, _texts(corpus, ahb), _packages(corpus, ahb)):
        before = errors(fault.before)
        yield fault, {tag for tag, *_rest in errors(fault.after) - before}
