"""Makes the files of the guide cache from the data of `makotest`."""

import json
from collections.abc import Generator
from pathlib import Path

from edieditor.guides import use_cases
from edieditor.guides.schema import Json
from edieditor.importers.mako import ahb_reader, converting
from edieditor.importers.mako.extract import Excerpt, Pair


class Converter:
    """What takes long comes in steps, each of which the window can afford at once."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._extracted: dict[Pair, ahb_reader.ExtractedAhb] = {}

    def guide(self, pair: Pair) -> Generator[None, None, Json]:
        return converting.guide(json.loads(self._read(pair.mig)), pair)

    def names_of_use_cases(self, pair: Pair) -> Generator[None, None, Json]:
        ahb = yield from self._ahb(pair)
        return {identifier: column.name for identifier, (column, _rows) in ahb.columns.items()}

    def use_case(self, pair: Pair, file_name: str) -> Generator[None, None, Json]:
        ahb = yield from self._ahb(pair)
        identifier = next(key for key in ahb.columns if use_cases.file_name(key) == file_name)
        return converting.use_case(ahb, identifier, pair)

    def _ahb(self, pair: Pair) -> Generator[None, None, ahb_reader.ExtractedAhb]:
        if pair not in self._extracted:
            mig = json.loads(self._read(pair.mig))
            yield None
            ahb = ahb_reader.ExtractedAhb(
                mig, (yield from ahb_reader.reading(self._read(pair.ahb)))
            )
            yield from ahb.preparing()
            self._extracted[pair] = ahb
        return self._extracted[pair]

    def _read(self, excerpt: Excerpt) -> bytes:
        with self._path.open("rb") as stream:
            stream.seek(excerpt.start)
            return stream.read(excerpt.stop - excerpt.start)
