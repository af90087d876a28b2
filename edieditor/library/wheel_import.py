"""Takes the guides out of a `makotest` wheel, tries them out, and stores them."""

import json
from pathlib import Path

from edieditor.guides import schema
from edieditor.guides.joining import join
from edieditor.guides.model import IMPORTED, Provenance
from edieditor.guides.store import AHB
from edieditor.guides.use_cases import file_name
from edieditor.i18n import _
from edieditor.importers.common import Progress, Refusal, refusing_nonsense
from edieditor.importers.mako import wheel
from edieditor.importers.mako.converting import Converter
from edieditor.importers.mako.extract import Pair, finding_pairs
from edieditor.importers.mako.location import PACKAGE
from edieditor.library.wheels import FORMAT
from edieditor.steps import completed
from edieditor.storage import require_not_newer, write_atomically


def import_wheel(data: bytes, folder: Path, progress: Progress) -> tuple[str, list[Pair]]:
    """Gives its version and what it holds. Nothing is stored unless all of it can be converted."""
    version, content = wheel.read(data)
    with refusing_nonsense():
        pairs = completed(finding_pairs(content))
        for at, pair in enumerate(pairs):
            progress(at / len(pairs))
            _try_out(pair, Converter(lambda excerpt: content[excerpt.start : excerpt.stop]))
    if not pairs:
        raise Refusal(_("it holds no guides"))
    documents = [content[e.start : e.stop] for pair in pairs for e in (pair.mig, pair.ahb)]
    head = json.dumps({"format": FORMAT}).encode()
    path = folder / f"{PACKAGE}-{version}.extract"
    require_not_newer(path, FORMAT)
    write_atomically(path, b"\n".join((head, *documents)), make_folder=True)
    return version, pairs


def _try_out(pair: Pair, converter: Converter) -> None:
    guide = schema.parse(completed(converter.guide(pair)))
    if (guide.type, guide.version) != (pair.type, pair.version):
        raise ValueError(guide.title)
    provenance = Provenance(AHB, pair.type, pair.ahb_version, "", IMPORTED, PACKAGE)
    for identifier in completed(converter.names_of_use_cases(pair)):
        join(guide, completed(converter.use_case(pair, file_name(identifier))), provenance)
