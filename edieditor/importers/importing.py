"""Imports one document: tells its form by its content, reads it, checks it and stores it."""

import hashlib
import io
import tempfile
from collections.abc import Iterator
from pathlib import Path

from edieditor import limits
from edieditor.guides.shelf import ENDINGS, MIG, About, Edition, Shelf
from edieditor.i18n import _
from edieditor.importers import mig_builder, mig_word, self_check, word
from edieditor.importers.draft import Draft, Progress, Refusal
from edieditor.importers.markup import root_tag
from edieditor.storage import too_large

IMPORTER = 1
"""Raise this when the importers read documents better, so that stored ones are offered a redo."""


def documents(paths: list[Path]) -> Iterator[Path]:
    """The paths, with each folder replaced by the documents in it."""
    for path in paths:
        inside = sorted(path.rglob("*")) if path.is_dir() else []
        # `~$` begins the lock file of a document that is open in Word.
        found = [
            p for p in inside if p.suffix.lower() in ENDINGS and not p.name.startswith(("~$", "."))
        ]
        yield from found or [path]


def import_document(data: bytes, name: str, shelf: Shelf, progress: Progress) -> list[Edition]:
    """A refusal leaves the shelf as it was."""
    if len(data) > limits.GUIDE_BYTES:
        raise too_large(name, limits.GUIDE_BYTES)
    form = _form(data)
    try:
        built = mig_builder.build(_read(form, data, progress))
        self_check.check_examples(built)
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise Refusal(
            _("its tables make no sense ({cause})").format(cause=repr(error)[:100])
        ) from error
    guide = built.guide
    about = About(
        kind=MIG,
        **{key: guide[key] for key in ("type", "version", "name", "edition")},
        form=form,
        source_name=name,
        digest=hashlib.sha256(data).hexdigest(),
        importer=IMPORTER,
        segments=len(built.places),
        notes=built.notes,
    )
    return [shelf.add(about, data, {"guide.json": guide})]


def _form(data: bytes) -> str:
    if b"%PDF-" in data[:1024]:
        return "pdf"
    if data.startswith(b"PK"):
        return "docx"
    if data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
        return "xml"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Refusal(_("it is an old or encrypted Word file; please save it as .docx"))
    raise Refusal(_("it is no PDF, Word or XML document") if data else _("it is empty"))


def _read(form: str, data: bytes, progress: Progress) -> Draft:
    # The libraries for PDF and XML are slow to load, so each is loaded only for its form.
    if form == "docx":
        return mig_word.read(word.blocks(data, progress))
    if form == "pdf":
        from edieditor.importers import mig_pdf, pdf

        return mig_pdf.read(pdf.pages(data, progress))
    tag = root_tag(io.BytesIO(data))
    if not (tag.startswith("M_") or tag == "Uebertragungsdatei"):
        raise Refusal(_("it is no MIG: its XML begins with {tag}").format(tag=tag[:40]))
    from edieditor.importers import mig_xml

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "guide.xml")
        path.write_bytes(data)
        return mig_xml.read(path)
