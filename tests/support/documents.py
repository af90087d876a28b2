"""Writes small documents in BDEW's layouts, from the project's own guides."""

import io
import zipfile
from xml.sax.saxutils import escape

from edieditor.guides.model import SegmentSpec

_NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def paragraph(text, *, bold=False, indent=0, stops=()):
    """`→` is a tab."""
    style = "<w:rPr><w:b/></w:rPr>" if bold else ""
    runs = "<w:tab/>".join(f'<w:t xml:space="preserve">{escape(p)}</w:t>' for p in text.split("→"))
    tabs = "".join(f'<w:tab w:val="{kind}" w:pos="{at}"/>' for at, kind in stops)
    properties = f'<w:pPr><w:tabs>{tabs}</w:tabs><w:ind w:left="{indent}"/></w:pPr>'
    return f"<w:p>{properties}<w:r>{style}{runs}</w:r></w:p>"


def row(*cells):
    made = (cell if cell.startswith("<w:") else paragraph(cell) for cell in cells)
    return "<w:tr>" + "".join(f"<w:tc>{cell}</w:tc>" for cell in made) + "</w:tr>"


def table(rows, widths=()):
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return f"<w:tbl><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"


def document_xml(*blocks):
    return f"<w:document {_NAMESPACE}><w:body>{''.join(blocks)}</w:body></w:document>"


def docx(xml):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("word/document.xml"), xml, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _head(entry):
    number = f"{entry.nr}→" if isinstance(entry, SegmentSpec) else ""
    return f"→{entry.counter}→{number}{entry.tag}"


def _page(spec, version, examples):
    rows = [row("→Zähler→Nr→Bez→St→MaxWdh→St→MaxWdh→Ebene→Name")]
    rows += [row(_head(e), "", f"C→9→{e.status}→{e.max}→{e.level}", e.name) for e in spec.path]
    rows += [row("Bez", "Name", "St", "Format", "St", "Format", "Anwendung / Bemerkung")]
    for element in spec.elements:
        if element.is_composite:
            rows.append(
                row(
                    paragraph(element.id, indent=60),
                    element.name,
                    "C",
                    "",
                    f"→{element.status}",
                    "",
                    "",
                )
            )
        for field in element.fields:
            codes = {version: "Version"} if field.id == "0057" else field.codes
            usage = "".join(paragraph(f"→{code}→{name}", bold=True) for code, name in codes.items())
            number = paragraph(field.id, indent=145 if field.component else 78)
            rows.append(
                row(
                    number,
                    field.name,
                    "C",
                    "an..9",
                    f"→{field.status}",
                    str(field.format or ""),
                    usage,
                )
            )
    rows += [
        row("Bemerkung:"),
        row(f"Zu {spec.name}."),
        row("Beispiel:"),
        row(examples.get(spec.nr, "")),
    ]
    return table(rows)


def mig_xml(guide, version, edition="01.04.2030", examples=None):
    """The XML of a Word MIG that describes `guide` under another version."""
    structure = [
        row("", f"{_head(e)}→C→{e.status}→9→{e.max}→{e.level}→{e.name}") for e in guide.root.walk()
    ]
    return document_xml(
        paragraph(f"{guide.type} Nachrichtenbeschreibung"),
        paragraph(f"Version:→{version}"),
        paragraph(f"Stand:→{edition}"),
        table([row("→Zähler→Nr→Bez→Sta→BDEW→Sta→BDEW→Ebene→Inhalt"), *structure]),
        *(_page(spec, version, examples or {}) for spec in guide.segments),
    )
