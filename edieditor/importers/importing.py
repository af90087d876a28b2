"""Imports one document: tells its form by its content, reads it, checks it and stores it."""

import hashlib
import io
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path

from edieditor import limits
from edieditor.errors import EdiEditorError
from edieditor.guides import code_lists, decision_trees
from edieditor.guides.schema import Json
from edieditor.guides.store import AHB, EBD, ENDINGS, GUIDE_FILE, LIST, MIG, About, Edition, Store
from edieditor.i18n import _
from edieditor.importers import cover
from edieditor.importers import decision_trees as tree_reader
from edieditor.importers.ahb import builder as ahb_builder
from edieditor.importers.ahb import pdf_reader as ahb_pdf
from edieditor.importers.ahb import word_reader as ahb_word
from edieditor.importers.ahb.draft import AhbDraft
from edieditor.importers.code_lists import blocks as list_blocks
from edieditor.importers.code_lists import pdf_tables
from edieditor.importers.code_lists import reader as list_reader
from edieditor.importers.code_lists.reader import ListDraft
from edieditor.importers.common import Progress, Refusal, refusing_nonsense
from edieditor.importers.decision_trees import TreeDraft
from edieditor.importers.formats import pdf, word
from edieditor.importers.formats.xml_guard import root_tag
from edieditor.importers.mig import builder as mig_builder
from edieditor.importers.mig import pdf_reader as mig_pdf
from edieditor.importers.mig import self_check
from edieditor.importers.mig import word_reader as mig_word
from edieditor.importers.mig.draft import MigDraft
from edieditor.rules.fault import listing
from edieditor.steps import completed
from edieditor.storage import too_large
from edieditor.tables import reading

IMPORTER = 3
"""Raise this when the importers read documents better, so that stored ones are offered a redo."""


_TITLE_BLOCKS = 6


def documents(paths: list[Path]) -> Iterator[Path]:
    """The paths, with each folder replaced by the documents in it."""
    for path in paths:
        inside = sorted(path.rglob("*")) if path.is_dir() else []
        # `~$` begins the lock file of a document that is open in Word.
        visible = (file for file in inside if not file.name.startswith(("~$", ".")))
        yield from [file for file in visible if file.suffix.lower() in ENDINGS] or [path]


def import_document(
    data: bytes,
    name: str,
    store: Store,
    progress: Progress,
    vet: Callable[[About, Json], About] = lambda about, _files: about,
) -> list[Edition]:
    """A refusal leaves the store as it was. `vet` sees each result first, and may refuse it."""
    if len(data) > limits.GUIDE_BYTES:
        raise too_large(name, limits.GUIDE_BYTES)
    form = _form(data)
    with refusing_nonsense():
        draft = _read(form, data, lambda share: progress(share * 0.7))
        described = partial(
            About,
            edition=cover.edition(draft.cover),
            published="" if isinstance(draft, MigDraft) else cover.published(draft.cover),
            form=form,
            source_name=name,
            digest=hashlib.sha256(data).hexdigest(),
            importer=IMPORTER,
        )
        if isinstance(draft, AhbDraft):
            made = list(_ahb(draft, described, lambda share: progress(0.7 + share * 0.3)))
        elif isinstance(draft, TreeDraft):
            made = [_trees(draft, described)]
        elif isinstance(draft, ListDraft):
            made = [_code_list(draft, described)]
        else:
            made = [_mig(draft, described)]
        made = [(vet(about, files), files) for about, files in made]
    return [store.add(about, data, files) for about, files in made]


def _mig(draft: MigDraft, described: partial[About]) -> tuple[About, Json]:
    built = mig_builder.build(draft)
    completed(self_check.checking_examples(built))
    identity = (built.guide[key] for key in ("type", "version", "name"))
    about = described(MIG, *identity, segments=len(built.places), notes=built.notes)
    return about, {GUIDE_FILE: built.guide}


def _trees(draft: TreeDraft, described: partial[About]) -> tuple[About, Json]:
    trees, version = [tree.as_json() for tree in draft.trees.values()], _version(draft)
    about = described(EBD, EBD, version, tree_reader.TITLE, segments=len(trees), notes=draft.notes)
    return about, {decision_trees.FILE: {"format": decision_trees.FORMAT, "trees": trees}}


def _code_list(draft: ListDraft, described: partial[About]) -> tuple[About, Json]:
    text = _("These codes stand in no table that could be read: {codes}")
    notes = [text.format(codes=listing(sorted(draft.codes.unread)))] if draft.codes.unread else []
    title, count = code_lists.TITLES[draft.kind], len({row.code for row in draft.codes.rows})
    about = described(LIST, draft.kind, _version(draft), title, segments=count, notes=notes)
    return about, {code_lists.FILE: draft.codes.as_json()}


def _version(draft: TreeDraft | ListDraft) -> str:
    if version := cover.version(draft.cover):
        return version
    raise Refusal(_("its cover names no version"))


def _ahb(
    draft: AhbDraft, described: partial[About], progress: Progress
) -> Iterator[tuple[About, Json]]:
    for book in ahb_builder.build(draft, progress):
        about = described(
            kind=AHB,
            type=book.type,
            version=book.version,
            name=cover.topic(draft.cover) or book.type,
            notes=book.notes,
            own_version=cover.version(draft.cover),
            use_cases=book.names,
        )
        yield about, book.files


def _form(data: bytes) -> str:
    if b"%PDF-" in data[:1024]:
        return "pdf"
    if data.startswith(b"PK"):
        return "xlsx" if b"xl/workbook.xml" in data and b"word/document.xml" not in data else "docx"
    if data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
        return "xml"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        reason = _("it is an old or encrypted Word or Excel file; please save it as .docx or .xlsx")
        raise Refusal(reason)
    if not data:
        raise Refusal(_("it is empty"))
    raise Refusal(_("it is no PDF, Word or XML document, and no Excel file"))


Draft = MigDraft | AhbDraft | TreeDraft | ListDraft


def _read(form: str, data: bytes, progress: Progress) -> Draft:
    readers = {"docx": _read_word, "pdf": _read_pdf, "xlsx": _read_excel, "xml": _read_xml}
    return readers[form](data, progress)


def _read_word(data: bytes, progress: Progress) -> Draft:
    blocks = word.blocks(data, progress)
    head = list(islice((block for block in blocks if block.text), _TITLE_BLOCKS))
    title, whole = " ".join(block.text for block in head), chain(head, blocks)
    if tree_reader.TITLE in title:
        return tree_reader.read(whole)
    if "Anwendungshandbuch" in title:
        return ahb_word.read(whole)
    kind = code_lists.list_named(title)
    return list_reader.read(kind, list_blocks.of_word(whole)) if kind else mig_word.read(whole)


def _read_pdf(data: bytes, progress: Progress) -> Draft:
    first = next(pdf.pages(data, lambda _share: None), [])
    title = " ".join(map(pdf.text_of, first))
    if tree_reader.TITLE in title:
        raise Refusal(_("the decision trees can be read from their Word file only"))
    if "Anwendungshandbuch" in title:
        return ahb_pdf.read(list(pdf.pages(data, progress)))
    if kind := code_lists.list_named(title):
        return list_reader.read(kind, pdf_tables.blocks(data, progress))
    return mig_pdf.read(pdf.pages(data, progress))


def _read_excel(data: bytes, _progress: Progress) -> Draft:
    try:
        blocks = list(list_blocks.of_sheets(reading.read_data(data, Path())))
    except EdiEditorError as error:
        raise Refusal(_("the Excel file is damaged or too large")) from error
    title = " ".join(map(list_blocks.text_of, blocks[:_TITLE_BLOCKS]))
    if kind := code_lists.list_named(title):
        return list_reader.read(kind, blocks)
    raise Refusal(_("it is an Excel file, but none of BDEW's code lists"))


def _read_xml(data: bytes, _progress: Progress) -> Draft:
    tag = root_tag(io.BytesIO(data))
    if not (tag.startswith("M_") or tag in ("Uebertragungsdatei", "AHB")):
        raise Refusal(_("it is no MIG or AHB: its XML begins with {tag}").format(tag=tag[:40]))
    # fundamend takes 0.25 s to load, which would delay every start.
    from edieditor.importers.ahb import xml_reader as ahb_xml
    from edieditor.importers.mig import xml_reader as mig_xml

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "guide.xml")
        path.write_bytes(data)
        return ahb_xml.read(path) if tag == "AHB" else mig_xml.read(path)
