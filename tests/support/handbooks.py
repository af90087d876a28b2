"""Writes AHBs in the nested Word layout, and makes small use cases for the built-in ORDERS."""

from itertools import groupby

from edieditor.guides.model import REQUIRED, GroupSpec
from edieditor.importers.importing import import_document
from edieditor.library.library import Library
from tests.support.documents import document_xml, docx, paragraph, row, table

DIRECTION = "LF an NB"


def line(kind, section, group, tag="", element="", code="", expression="", conditions=""):
    """In the shape of the second reading's JSON."""
    keys = "line_type section_name segment_group_key segment_code data_element value_pool_entry"
    made = dict(zip(keys.split(), (kind, section, group, tag, element, code), strict=True))
    return {**made, "ahb_expression": expression, "conditions": conditions, "name": "Name"}


def _inner(rows, widths):
    return table([row(*cells) for cells in rows], widths) + paragraph("")


def _rows(lines, columns, at, spacers):
    def statuses(expression):
        cells = [expression if column == at else "" for column in range(columns)]
        return [text for cell in cells for text in ((cell, "") if spacers else (cell,))]

    widths = [60, 700, 1800, *([900, 30] if spacers else [900]) * columns]
    number = iter(range(len(lines)))

    def place(x):
        return next(number) if x["line_type"] != "code" else x["data_element"]

    section = None
    for _place, same in groupby(lines, place):
        same = list(same)
        first = same[0]
        if not first["data_element"] and first["section_name"] != section:
            section = first["section_name"]
            yield row(section, "", "")
        group, tag = first["segment_group_key"], first["segment_code"]
        structure = _inner([["", group, tag, first["data_element"], ""]], ()) if tag else group
        middle = [
            [
                "",
                x["value_pool_entry"],
                x["name"] * bool(x["data_element"]),
                *statuses(x["ahb_expression"]),
            ]
            for x in same
        ]
        texts = [text for x in same for text in x["conditions"].splitlines() if "P] " not in text]
        yield row(structure, _inner(middle, widths), "".join(map(paragraph, texts)))


def nested_xml(title, use_cases, packages=(), *, columns=1, spacers=False):
    """`use_cases` maps each Prüfidentifikator to its lines. Its column is the last."""
    blocks = [paragraph(f"{title} Anwendungshandbuch"), paragraph("Version:→9.9")]
    blocks += [paragraph("Stand:→01.04.2030"), paragraph(f"Übersicht der Pakete in der {title}")]
    blocks += [
        table([row("Paket", "Paketvoraussetzung(en)", "Bedingungen"), *(row(*p) for p in packages)])
    ]
    for identifier, lines in use_cases.items():
        others = [str(90000 + column) for column in range(columns - 1)]
        head = [
            ["Beschreibung", *others, "Ein langer", "Bedingung"],
            ["", *[""] * len(others), "Name", ""],
            ["Kommunikation von", *others, DIRECTION, ""],
            ["Prüfidentifikator", *others, identifier, ""],
        ]
        header = row("EDIFACT Struktur", _inner(head, [2500, *[900] * columns, 2000]))
        blocks += [
            table([header]),
            table(_rows(lines, columns, columns - 1, spacers)),
            paragraph("Ende"),
        ]
    return document_xml(*blocks)


def nested_ahb(*arguments, **options):
    return docx(nested_xml(*arguments, **options))


def orders_lines(rules, conditions):
    """All that ORDERS 1.1j allows. `rules` changes `SG 25`, `4`, `4 2380` or `2 1001 Z10`."""

    def made(key, usual, *place):
        expression = rules.get(key, usual)
        texts = (f"[{n}] {text}" for n, text in conditions.items() if f"[{n}]" in expression)
        return [line(*place, expression, "\n".join(texts))] if expression else []

    lines, left_out = [], []
    for entry in Library().guide("ORDERS", "1.1j").root.walk():
        is_group, nr = isinstance(entry, GroupSpec), entry.first.nr
        key, usual = (
            f"SG {nr}" if is_group else str(nr),
            "Muss" if entry.status in REQUIRED else "Kann",
        )
        left_out += [entry] if rules.get(key) == "" else []
        if any(step in left_out for step in entry.path):
            continue
        group = entry.tag if is_group else entry.parent.tag if len(entry.path) > 1 else ""
        lines += made(
            key, usual, "segment", entry.name, group, "" if is_group else entry.tag, "", ""
        )
        used = [] if is_group else [f for f in entry.fields if f.status != "N"]
        for field in used:
            if not field.codes and field is not entry.find(field.id, field):
                continue  # An AHB lists the lines of a text once.
            usual, place = (
                "X" if entry.is_required(field) or field.id == "0057" else "K",
                ("", group, entry.tag, field.id),
            )
            lines += (
                [] if field.codes else made(f"{nr} {field.id}", usual, "dataelement", *place, "")
            )
            for code in field.codes:
                lines += made(f"{nr} {field.id} {code}", usual, "code", *place, code)
    return lines


def install(rules, conditions=None, packages=(), extra=()):
    """Imports use case 17001 for ORDERS 1.1j into the test's own library."""
    lines = orders_lines(rules, conditions or {})
    trailer = next(at for at, x in enumerate(lines) if x["segment_code"] == "UNT")
    lines[trailer:trailer] = extra
    data = nested_ahb("ORDERS", {"17001": lines}, [("[1P]", "--", ""), *packages])
    return import_document(data, "ahb.docx", Library().user_store, lambda _share: None)
