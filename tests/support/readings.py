"""The shipped AHBs and other people's readings of them, in forms that can be compared."""

import json
import re
import zipfile
from collections import Counter, defaultdict
from datetime import date
from difflib import SequenceMatcher
from functools import cache
from itertools import takewhile
from pathlib import PurePath
from typing import NamedTuple

from edieditor.guides.use_cases import file_name

OCTOBER, APRIL = date(2026, 12, 15), date(2026, 5, 1)
"""A day on which each set of documents is in force."""
_FILES_OF_ANSWERS = {
    "APERAK_Anerkennungs_meldung": "Anerkennungsmeldung",
    "APERAK_Fehlermeldung": "Fehlermeldung",
    "CONTRL_Empfangs_best_tigung": "Empfangsbestätigung",
    "CONTRL_Syntaxfehler_meldung_in_der_Nachricht": "Syntaxfehlermeldung in der Nachricht",
    "CONTRL_Syntaxfehler_meldung_in_der__bertra_gung": (
        "Syntaxfehlermeldung in der Übertragungsdatei"
    ),
}


class Row(NamedTuple):
    """Of a group if it has no tag, and of a segment if it has no element."""

    group: str
    tag: str
    element: str
    code: str
    expression: str


class Reading(NamedTuple):
    """One use case."""

    ahb: str
    """The message type, and for UTILMD also the sector."""
    rows: list[Row]
    sections: list[str]
    """For each row, the name of its segment."""
    packages: dict[str, str]


def squeezed(expression):
    """Without blanks, and in one spelling."""
    usual = {"M": "Muss", "S": "Soll", "K": "Kann", "x": "X", "V": "∨"}
    return "".join(re.sub(r"\b[MSKxV]\b", lambda match: usual[match[0]], expression or "").split())


def letters(text):
    """Line breaks have left blanks and hyphens in other places in each reading."""
    return re.sub(r'[\s\-.,„“"]', "", text).casefold()


def _reading(ahb, lines, packages=()):
    lines = [(section, row) for section, *row in lines if row[-1]]
    rows = [Row(*(part or "" for part in row[:4]), squeezed(row[4])) for _section, row in lines]
    sections = [section or "" for section, _row in lines]
    return Reading(ahb, rows, sections, {name: squeezed(text) for name, text in packages})


# What is shipped


def shipped_use_cases(library, day):
    """The AHB's name, the identifier and the stored form of each use case in force."""
    for kind in sorted({pair.type for pair in library.pairs}):
        for version in library.in_force(kind, day):
            sector = {"S": "-Strom", "G": "-Gas"}.get(version[0], "")
            for identifier, book in library.use_case_editions(kind, version, day).items():
                yield kind + sector, identifier, book.read(file_name(identifier))


def guide_of(library, ahb, day):
    kind, _hyphen, sector = ahb.partition("-")
    [version] = [
        version for version in library.in_force(kind, day) if version.startswith(sector[:1])
    ]
    return library.guide(kind, version)


def _shipped_lines(stored):
    for segment in stored["segments"]:
        place = segment["section"], segment["group"]
        yield *place, "", "", "", segment["group_rule"]
        yield *place, segment["tag"], "", "", segment["rule"]
        for element in segment["elements"]:
            yield *place, segment["tag"], element["id"], "", element["rule"]
            for code, (_name, rule) in element["codes"].items():
                yield *place, segment["tag"], element["id"], code, rule


def shipped(library, day):
    return {
        identifier: _reading(ahb, _shipped_lines(stored), stored["packages"].items())
        for ahb, identifier, stored in shipped_use_cases(library, day)
    }


def shipped_conditions(library, day):
    """The texts that the use cases cite, by AHB and number."""
    return {
        (ahb, number): text
        for ahb, _identifier, stored in shipped_use_cases(library, day)
        for number, text in stored["conditions"].items()
    }


# The second reading of October 2026


@cache
def _october_files(corpus):
    with zipfile.ZipFile(corpus / "bdew/second-reading/ahb-FV2610.zip") as archive:
        names = (name for name in archive.namelist() if re.search("/(ahb|conditions)/.*json", name))
        return {PurePath(name): json.loads(archive.read(name)) for name in names}


def october_use_cases(corpus):
    """The AHB's name, the identifier and the list of segments of each use case."""
    for path, content in _october_files(corpus).items():
        if "instanzen" in content:
            identifier = _FILES_OF_ANSWERS.get(path.stem, path.stem)
            yield path.parent.name, identifier, content["instanzen"]


def _october_lines(segments):
    for segment in segments:
        place = segment.get("section"), segment["sg"]
        yield *place, "", "", "", segment.get("sgExpr")
        yield *place, segment["seg"], "", "", segment.get("expr")
        for element in segment["des"]:
            for code, _name, rule in element["codes"] or [("", "", element.get("expr"))]:
                yield *place, segment["seg"], element["de"], code, rule


@cache
def october(corpus):
    return {
        identifier: _reading(ahb, _october_lines(segments))
        for ahb, identifier, segments in october_use_cases(corpus)
    }


@cache
def october_conditions(corpus):
    """All copies of each text, the commonest first. The reading's table of texts comes last."""
    copies = defaultdict(Counter)
    for ahb, _identifier, segments in october_use_cases(corpus):
        for segment in segments:
            parts = re.split(r"(?:^|\n)\[(\d+)\]\s(?=\[?[^\W\d])", segment.get("bedingungen", ""))
            for number, text in zip(parts[1::2], parts[2::2], strict=True):
                copies[ahb, number][" ".join(text.split())] += 1
    texts = {key: [text for text, _count in found.most_common()] for key, found in copies.items()}
    for path, content in _october_files(corpus).items():
        for number, entry in content.get("conditions", {}).items():
            texts.setdefault((path.stem, number), []).append(entry["text"])
    return texts


# The reading of April 2026


def _april_lines(lines):
    section = ""
    for line in lines:
        section = line["section_name"] or section
        keys = ("segment_group_key", "segment_code", "data_element", "value_pool_entry")
        yield section, *(line[key] for key in keys), line["ahb_expression"]


@cache
def april(corpus):
    readings = {}
    with zipfile.ZipFile(corpus / "bdew/second-reading/ahb-FV2604-all.zip") as archive:
        for name in archive.namelist():
            lines = json.loads(archive.read(name))["lines"]
            cited = "\n".join(line["conditions"] or "" for line in lines)
            packages = re.findall(r"\[(\d+P)\](.*)", cited)
            packages = [(package, f"X {text.strip(' -')}") for package, text in packages]
            readings[name[11:16]] = _reading("", _april_lines(lines), packages)
    return readings


def april_conditions(corpus):
    ahbs = json.loads((corpus / "bdew/second-reading/FV2604-conditions.json").read_bytes())
    return {
        # The definition of UB1, UB2 or UB3 is printed under the last condition of a table.
        (ahb, number): re.sub(r"\s\[UB\d\] \(.*", "", text, flags=re.DOTALL)
        for ahb, content in ahbs.items()
        for number, text in content["conditions"].items()
    }


# Comparing


class Difference(NamedTuple):
    """Successive rows that are not the same in the two readings."""

    section: str
    neighbours: list[Row]
    """Our other rows on the elements of that segment."""
    ours: list[Row]
    theirs: list[Row]


def differences(ours, theirs):
    """In order, so that a status at the wrong one of two like segments is a difference."""
    if ours.rows == theirs.rows:
        return
    matcher = SequenceMatcher(None, ours.rows, theirs.rows, autojunk=False)
    for kind, start, stop, their_start, their_stop in matcher.get_opcodes():
        if kind != "equal":
            section = ours.sections[start] if stop > start else theirs.sections[their_start]
            sides = (reversed(ours.rows[:start]), ours.rows[stop:])
            neighbours = [row for side in sides for row in takewhile(lambda r: r.element, side)]
            their_rows = theirs.rows[their_start:their_stop]
            yield Difference(section, neighbours, ours.rows[start:stop], their_rows)


def without_tags(reading, tags):
    kept = [at for at, row in enumerate(reading.rows) if row.tag not in tags]
    rows, sections = ([part[at] for at in kept] for part in (reading.rows, reading.sections))
    return reading._replace(rows=rows, sections=sections)
