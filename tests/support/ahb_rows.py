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
    return {(b.type, "".join(own["id"].split())): own for b in books for own in b.files.values()}


def rows(use_case):
    """Each group, segment, element and code with its expression, without spaces."""
    found = Counter()
    for segment in use_case["segments"]:
        lines = [("group", "", segment["group_rule"]), ("", "", segment["rule"])]
        for element in segment["elements"]:
            lines.append((element["id"], "", element["rule"]))
            lines += [(element["id"], code, own[1]) for code, own in element["codes"].items()]
        place = segment["group"], segment["tag"]
        found.update((*place, *own, "".join(rule.split())) for *own, rule in lines if rule)
    return found


def agreement(wanted, read):
    """How many rows both have, and how many the longer of the two has."""
    pairs = [
        [rows(own[key]) if key in own else Counter() for own in (wanted, read)]
        for key in {*wanted, *read}
    ]
    return sum((a & b).total() for a, b in pairs), sum(max(a.total(), b.total()) for a, b in pairs)
