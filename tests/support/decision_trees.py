"""A small document of decision trees, in BDEW's layout."""

from html import escape

from edieditor.importers.importing import import_document
from edieditor.library.library import Library
from tests.support.documents import docx

_STEPS = [
    ("Prüfende Rolle: NB",),
    ("Nr.", "Prüfschritt", "Prüfergebnis", "Code", "Hinweis"),
    (
        "10",
        "Kam die Anmeldung rechtzeitig?",
        "nein",
        "A07",
        "Cluster: Ablehnung\nZu spät gemeldet\nHinweis: Siehe Frist.",
    ),
    ("", "", "ja \uf0e0 20", "", ""),
    ("20", "Ist der Ort <bekannt>?", "nein", "A08", "Cluster: Ablehnung Unbekannter Ort"),
    ("", "", "ja à Ende", "A51", "Cluster: Zustimmung\nAlles in Ordnung"),
]
_CODES = [
    ("Code", "Nutzung", "Name"),
    ("E13", "O", "Ablehnung (Bilanz)"),
    ("E14", "X", "Ablehnung Sonstiges"),
]


def _paragraphs(text):
    runs = (escape(line).replace("\t", "</w:t><w:tab/><w:t>") for line in text.split("\n"))
    return "".join(f"<w:p><w:r><w:t>{run}</w:t></w:r></w:p>" for run in runs)


def _table(rows):
    cells = ("".join(f"<w:tc>{_paragraphs(cell)}</w:tc>" for cell in row) for row in rows)
    return "<w:tbl>" + "".join(f"<w:tr>{row}</w:tr>" for row in cells) + "</w:tbl>"


def xml(published="01.04.2026", has_trees=True):
    body = _paragraphs(
        "Entscheidungsbaum-Diagramme und Codelisten\nVersion: 9.1\nPublikationsdatum: "
        f"{published}\n"
        "6.1\tE_0622_Anmeldung prüfen\t28"
    )
    if has_trees:
        body += _paragraphs("E_0622_Anmeldung prüfen") + _table(_STEPS)
        body += _paragraphs("E_0001_Ebenso\nEs ist das EBD E_0622 zu nutzen.")
        body += _paragraphs("E_3005_Gas prüfen\nG_0011_Ablehnung") + _table(_CODES)
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    return f'<w:document xmlns:w="{space}"><w:body>{body}</w:body></w:document>'.encode()


def document(published="01.04.2026", has_trees=True):
    return docx(xml(published, has_trees))


def install(published="01.04.2026"):
    import_document(document(published), "trees.docx", Library().user_store, lambda _share: None)
