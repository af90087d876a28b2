"""Assesses one text with others at hand."""

import tempfile
from functools import cache
from pathlib import Path

from edieditor.assessing.assess import assess, requests_in
from edieditor.assessing.at_hand import FilesAtHand
from edieditor.clearing.archive.lookup import Archive
from edieditor.document.document import Document
from edieditor.library.library import Library
from tests.support import billing

library = cache(Library)


def assessed(text, *others, given=None):
    with tempfile.TemporaryDirectory() as folder:
        billing.write(Path(folder), {f"{n}.edi": other for n, other in enumerate(others)})
        files = FilesAtHand(Archive.of([Path(folder)], library()))
        [request] = requests_in(Document.unchecked(text.encode("latin-1"), library()), files)
        return assess(request, given)


def codes(text, *others):
    return [objection.code for objection in assessed(text, *others).objections]


def result_of(step, text, *others):
    """That of the last position, if the step is asked for each."""
    return [r for r in assessed(text, *others).results if r.step.number == str(step)][-1]
