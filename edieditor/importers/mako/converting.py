"""Builds guides and use cases from an extraction, with the builders for BDEW's own documents."""

import json
from collections.abc import Callable, Generator

from edieditor.guides import use_cases
from edieditor.guides.schema import Json
from edieditor.importers.ahb import builder as ahb_builder
from edieditor.importers.mako import mig_reader
from edieditor.importers.mako.ahb_reader import ExtractedAhb
from edieditor.importers.mako.extract import Excerpt, Pair
from edieditor.importers.mig import builder as mig_builder
from edieditor.importers.mig import self_check


class Converter:
    """Its methods work in steps, each of which is short enough for the window."""

    def __init__(self, read: Callable[[Excerpt], bytes]) -> None:
        self._read = read
        self._extracted: dict[Pair, ExtractedAhb] = {}

    def guide(self, pair: Pair) -> Generator[None, None, Json]:
        mig = json.loads(self._read(pair.mig))
        yield None
        draft = mig_reader.read(mig)
        yield None
        built = mig_builder.build(draft)
        yield from self_check.checking_examples(built)
        return {**built.guide, "edition": pair.mig.correction or pair.published}

    def names_of_use_cases(self, pair: Pair) -> Generator[None, None, Json]:
        ahb = yield from self._ahb(pair)
        return {identifier: column.name for identifier, (column, _rows) in ahb.columns.items()}

    def use_case(self, pair: Pair, file_name: str) -> Generator[None, None, Json]:
        ahb = yield from self._ahb(pair)
        identifier = next(key for key in ahb.columns if use_cases.file_name(key) == file_name)
        return ahb_builder.single_use_case(ahb.draft(identifier), pair.type, pair.version)

    def _ahb(self, pair: Pair) -> Generator[None, None, ExtractedAhb]:
        if pair not in self._extracted:
            ahb = ExtractedAhb(json.loads(self._read(pair.mig)))
            yield from ahb.reading(self._read(pair.ahb))
            self._extracted[pair] = ahb
        return self._extracted[pair]
