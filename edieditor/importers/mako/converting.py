"""Builds guides and use cases from an extraction, with the builders for BDEW's own documents."""

from collections.abc import Generator

from edieditor.guides.schema import Json
from edieditor.importers.ahb import builder as ahb_builder
from edieditor.importers.mako import mig_reader
from edieditor.importers.mako.ahb_reader import ExtractedAhb
from edieditor.importers.mako.extract import Pair
from edieditor.importers.mig import builder as mig_builder
from edieditor.importers.mig import self_check


def guide(mig: Json, pair: Pair) -> Generator[None, None, Json]:
    """In steps that are short enough for the window."""
    yield None
    draft = mig_reader.read(mig)
    yield None
    built = mig_builder.build(draft)
    yield from self_check.checking_examples(built)
    return {**built.guide, "edition": pair.mig.correction or pair.published}


def use_case(ahb: ExtractedAhb, identifier: str, pair: Pair) -> Json:
    return ahb_builder.single_use_case(ahb.draft(identifier), pair.type, pair.version)
