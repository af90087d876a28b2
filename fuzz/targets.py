"""Each target takes any bytes, and may fail only with an error that is meant for the user."""

import base64
import gzip
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from edieditor.ahb.conditions import condition
from edieditor.clearing import contrl, diff, report
from edieditor.containers import opening
from edieditor.crafting import anonymising, copies, templates
from edieditor.crafting.series import FileSeries
from edieditor.crafting.shifting import Span
from edieditor.document.document import Document
from edieditor.document.views import form, node_labels
from edieditor.errors import EdiEditorError
from edieditor.importers.common import Refusal
from edieditor.importers.importing import import_document
from edieditor.library.library import Library
from edieditor.locations import resource
from edieditor.meaning import answers, exporting
from edieditor.settings import Settings
from edieditor.syntax import encoding
from edieditor.syntax.source import Source, Trait
from edieditor.tables import writing
from tests.support import answers as written
from tests.support import decision_trees, mails, profiles
from tests.support.documents import docx, mig_xml
from tests.support.handbooks import nested_xml, orders_lines
from tests.support.samples import EXAMPLES, ORDERS, all_nodes

NAMES = ("scanner", "placing", "tools", "importers", "conditions", "containers", "tables")

_TEMPLATE = "UNH+1+MSCONS:D:04B:UN:9'QTY+220:{{Wert}}'DTM+7:{{Tag}}:303'UNT+4+1'"


@cache
def _library():
    return Library(Settings())


def scanner(data):
    text, stored_as = encoding.decode(data)
    source = Source(text)
    assert stored_as.encode(source.text()) == data
    for index in range(len(source)):
        source.segment(index)
    if source.pieces:
        source.splice(len(source) // 2, len(source) // 2 + 1, text[:20])
        fresh = Source(source.text())
        assert (source.pieces, source.frame) == (fresh.pieces, fresh.frame)
        assert all(source.traits[trait] == fresh.traits[trait] for trait in Trait)


def placing(data):
    with suppress(EdiEditorError):
        document = Document.from_bytes(data, _library())
        document.analysis.findings()
        for node in all_nodes(document):
            node_labels.title(document.analysis, node)
            node_labels.content(document.analysis, node)
        for index in range(len(document.source))[:12]:
            form.field_states(document.analysis, index)


def tools(data):
    document, orders = (
        Document.from_bytes(content, _library()) for content in (data, ORDERS.encode("latin-1"))
    )
    analysis = document.analysis
    for work in (
        lambda: report.sections(analysis, "", orders.analysis),
        lambda: report.explanation(answers.read(contrl.write(analysis).analysis), analysis),
        lambda: list(
            diff.differences(
                analysis,
                orders.analysis,
                diff.compare(analysis, orders.analysis, diff.DiffOptions()),
            )
        ),
        lambda: list(anonymising.Run([document]).results()),
        lambda: copies.make(document, copies.CopyOptions("9900259000002", "", Span(1, 1))),
        lambda: exporting.exported(analysis, "csv"),
        lambda: templates.fill(
            Document.from_text(templates.template_text(document), _library()), {}
        ),
    ):
        with suppress(EdiEditorError):
            work()


def importers(data):
    """Word's XML is zipped after the mutation, or hardly any input would get past the checksum."""
    with tempfile.TemporaryDirectory() as folder, suppress(Refusal, EdiEditorError):
        library = Library(Settings(shared_guides=folder))
        store = type(library.user_store)(Path(folder))
        for edition in import_document(
            docx(data) if data.startswith(b"<w:") else data, "a", store, lambda _share: None
        ):
            guide = library.guide(edition.about.type, edition.about.version)
            for name in edition.about.use_cases if guide else ():
                library.use_case(guide, name)


def conditions(data):
    for key in ("1", "901", "2001"):
        condition(key, data.decode("latin-1"))


def containers(data):
    with suppress(EdiEditorError):
        opening.contents(data)
        opening.contents(data, "a.eml")


def tables(data):
    with tempfile.TemporaryDirectory() as folder, suppress(EdiEditorError):
        Path(folder, "t").write_bytes(data)
        list(FileSeries(_TEMPLATE, Path(folder, "t"), _library()).write(Path(folder)))


def seeds(target):
    if target == "containers":
        data = ORDERS.encode("latin-1")[:300]
        return [
            mails.eml(("a.gz", gzip.compress(data)), body="> " + ORDERS[:200]),
            mails.eml(("ä", data), body="<p>UNB+UNOC:3&apos;</p>", subtype="html"),
            mails.msg(("a", data), ("b", mails.outlook_tree(("c", data)))),
            mails.zipped(("a", data)),
            mails.winmail(("a", data), ("b", mails.winmail(("c", data), in_properties=True))),
            base64.encodebytes(data),
        ]
    if target == "tables":
        return [
            b"Titel;\nTag;Wert\n31.10.26 02:30 MEZ;1.234,5\n",
            b'sep=,\nTag,Wert\n2026-10-25T02:30Z,"=""1"""\n',
            writing.as_xlsx([("a", [["Tag", "Wert"], ["1.1.2026", "2"]])]),
        ]
    if target == "importers":
        lines = orders_lines({"4": "Muss [1] ∧ [2]"}, {1: "Wenn BGM+Z10 vorhanden"})[:40]
        texts = (
            mig_xml(_library().guide("REQOTE", "1.0"), "7.7"),
            nested_xml("ORDERS", {"17001": lines}),
        )
        return [text.encode() for text in texts] + [
            b'<?xml version="1.0"?><M_ORDERS Versionsnummer="1"><S_UNH/></M_ORDERS>',
            b"%PDF-1.4",
            decision_trees.xml(),
        ]
    if target == "conditions":
        return [
            b"Wenn in dieser SG8 SEQ+Z01/Z02 das SG10 CCI+++ZA6 (N) DE7037 = A/B nicht vorhanden",
            b"Format: max. 3 Stellen",
            b"Wenn DTM+137 < 1.1.2024 0:00 gesetzlicher deutscher Zeit",
            b"Pro SG29 LIN ist die SG34 genau 2 mal anzugeben",
        ]
    start = profiles.midnight(2025, 1, 1)
    texts = [
        *EXAMPLES.values(),
        profiles.interchange(profiles.message(start, start + 4 * profiles.QUARTER)),
    ]
    texts += [
        written.aperak(*written.error("Z29", "10:DTM?+1", "X")),
        written.contrl(written.UCI + "4", written.UCM, "UCS+4", "UCD+12+2:2"),
    ]
    return [text.encode("latin-1") for text in texts] + [
        resource("tour", "original.edi").read_bytes()
    ]
