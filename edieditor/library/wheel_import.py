"""Takes the guides out of a `makotest` wheel, tries them out, and stores them."""

import json
from pathlib import Path

from edieditor.errors import EdiEditorError
from edieditor.guides import schema
from edieditor.guides.joining import join
from edieditor.guides.model import IMPORTED, Provenance
from edieditor.guides.store import AHB
from edieditor.i18n import _
from edieditor.importers.common import Progress, Refusal
from edieditor.importers.mako import ahb_reader, converting, wheel
from edieditor.importers.mako.ahb_reader import ExtractedAhb
from edieditor.importers.mako.extract import Pair, find_pairs
from edieditor.importers.mako.location import PACKAGE
from edieditor.library.wheels import FORMAT
from edieditor.steps import completed
from edieditor.storage import require_not_newer, write_atomically


def import_wheel(data: bytes, folder: Path, progress: Progress) -> tuple[str, list[Pair]]:
    """Gives its version and what it holds. Nothing is stored unless all of it can be converted."""
    version, content = wheel.read(data)
    try:
        pairs = find_pairs(content)
        documents = [content[e.start : e.stop] for pair in pairs for e in (pair.mig, pair.ahb)]
        for at, pair in enumerate(pairs):
            progress(at / len(pairs))
            mig, ahb = documents[2 * at : 2 * at + 2]
            _try_out(pair, json.loads(mig), completed(ahb_reader.reading(ahb)))
    except Refusal:
        raise
    except (
        EdiEditorError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        RecursionError,
    ) as error:
        reason = _("its tables make no sense ({cause})").format(cause=repr(error)[:100])
        raise Refusal(reason) from error
    if not pairs:
        raise Refusal(_("it holds no guides"))
    head = json.dumps({"format": FORMAT}).encode()
    path = folder / f"{PACKAGE}-{version}.extract"
    require_not_newer(path, FORMAT)
    write_atomically(path, b"\n".join((head, *documents)), make_folder=True)
    return version, pairs


def _try_out(pair: Pair, mig: schema.Json, ahb: schema.Json) -> None:
    guide, extracted = schema.parse(completed(converting.guide(mig, pair))), ExtractedAhb(mig, ahb)
    if (guide.type, guide.version) != (pair.type, pair.version):
        raise ValueError(guide.title)
    provenance = Provenance(AHB, pair.type, pair.ahb_version, "", IMPORTED, PACKAGE)
    for identifier in extracted.columns:
        join(guide, converting.use_case(extracted, identifier, pair), provenance)
