"""Tries each of a document's example segments against its own page."""

from collections.abc import Generator

from edieditor.guides import schema
from edieditor.guides.model import SegmentSpec
from edieditor.guides.schema import Json
from edieditor.guides.variants import Variants
from edieditor.i18n import _, printable
from edieditor.importers.mig.builder import Built, segments
from edieditor.rules.context import Subject, Surroundings
from edieditor.rules.fault import ERROR, Fault
from edieditor.rules.run_segment import segment_faults
from edieditor.rules.values import dates
from edieditor.syntax.encoding import UTF_8, Encoding
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import split

_SURROUNDINGS = Surroundings(DEFAULT, Encoding(UTF_8), is_unicode=True)


def checking_examples(built: Built) -> Generator[None, None, None]:
    """Marks what an example contradicts as doubtful."""
    yield None
    guide = schema.parse(built.guide)
    variants = Variants(guide)
    for spec, entry in zip(guide.segments, segments(built.guide["structure"]), strict=True):
        yield None
        for example in spec.examples:
            faults = _faults(spec, example)
            if not faults:
                continue
            # An example that shows a neighbouring segment says nothing about this one.
            fits = variants.fits(variants.shape(split(example, DEFAULT)))
            is_borrowed = not fits[spec].matches_keys and any(f.matches_keys for f in fits.values())
            misread = [] if is_borrowed else [f for f in faults if _could_be_misread(f)]
            for fault in misread:
                _part(entry, fault)["doubtful"] = True
            text = _("The example {example} contradicts its page: {finding}")
            text = text.format(example=printable(example), finding=(misread or faults)[0].message)
            text += " " + _("This is not reported as an error in messages.") if misread else ""
            built.notes.append(f"{built.places[spec.nr or 0]}: {text}")


def _could_be_misread(fault: Fault) -> bool:
    """Whether a date exists does not depend on the page, and the version selects the guide."""
    return fault.rule is not dates.INVALID_DATE and fault.data_element != "0057"


def _faults(spec: SegmentSpec, example: str) -> list[Fault]:
    subject = Subject(spec, split(example, DEFAULT), _SURROUNDINGS)
    return [fault for fault in segment_faults(subject, example) if fault.severity == ERROR]


def _part(entry: Json, fault: Fault) -> Json:
    """The narrowest part of the entry that holds the fault."""
    elements = entry.get("elements", [])
    if fault.element is None or fault.element > len(elements):
        return entry
    element: Json = elements[fault.element - 1]
    components = element.get("components", [])
    if fault.component and fault.component <= len(components):
        element = components[fault.component - 1]
    return element
