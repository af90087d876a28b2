"""An imported AHB as comparable rows."""

from collections import Counter

from edieditor.importers.ahb import builder, pdf_reader, word_reader
from edieditor.importers.formats import pdf, word


def _quiet(_share):
    pass


def from_word(data):
    return _use_cases(word_reader.read(word.blocks(data, _quiet)))


def from_pdf(data):
    return _use_cases(pdf_reader.read(list(pdf.pages(data, _quiet))))


def _use_cases(draft):
    books = builder.build(draft, _quiet)
    return {
        (b.type, "".join(use_case["id"].split())): use_case
        for b in books
        for use_case in b.files.values()
    }


def rows(use_case):
    """Each group, segment, element and code with its expression, without spaces."""
    found = Counter()
    for segment in use_case["segments"]:
        lines = [("group", "", segment["group_rule"]), ("", "", segment["rule"])]
        for element in segment["elements"]:
            lines.append((element["id"], "", element["rule"]))
            lines += [(element["id"], code, listed[1]) for code, listed in element["codes"].items()]
        place = segment["group"], segment["tag"]
        found.update((*place, *item, "".join(rule.split())) for *item, rule in lines if rule)
    return found


def agreement(wanted, read):
    """How many rows both have, and how many the longer of the two has."""
    pairs = [
        [rows(side[key]) if key in side else Counter() for side in (wanted, read)]
        for key in {*wanted, *read}
    ]
    return sum((a & b).total() for a, b in pairs), sum(max(a.total(), b.total()) for a, b in pairs)
