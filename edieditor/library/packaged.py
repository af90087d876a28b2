"""The guides of one release of `makotest`. Each is converted when first needed, and cached."""

import json
import mmap
import shutil
import zlib
from collections.abc import Generator, Iterator
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from edieditor import __version__
from edieditor.errors import EdiEditorError
from edieditor.guides.model import Provenance
from edieditor.guides.schema import Json
from edieditor.guides.store import AHB, GUIDE_FILE, MIG
from edieditor.i18n import _
from edieditor.importers.mako import corrections, location
from edieditor.importers.mako.extract import Excerpt, Pair, finding_pairs
from edieditor.library.editions import Rulebook
from edieditor.locations import home
from edieditor.steps import completed
from edieditor.storage import stamp_of, write_atomically

if TYPE_CHECKING:
    from edieditor.importers.mako.converting import Converter

FORMAT = 1
_READER = 5
"""Raise this when the conversion changes within a release, so that the cache is made anew."""

_NAMES = "use-cases.json"


class Package:
    def __init__(self, path: Path, stamp: str, source: str, version: str, cache: Path) -> None:
        self.path, self.source, self.version = path, source, version
        self.problem = ""
        self._pairs: list[Pair] | None = None
        self._books: dict[tuple[str, Pair], Rulebook] = {}
        self._unwritten: dict[Path, Any] = {}
        state = f"{stamp} {__version__} {FORMAT} {_READER} {corrections.checksum()}"
        checksums = (zlib.crc32(ascii(text).encode()) for text in (str(path), state))
        self.signature = "-".join(f"{checksum:08x}" for checksum in checksums)
        self._cache = cache / f"guides-{self.signature}"

    @property
    def title(self) -> str:
        return f"{location.PACKAGE} {self.version}"

    @property
    def pairs(self) -> list[Pair]:
        if self._pairs is None:
            self._pairs = completed(self._index())
        return self._pairs

    def indexing(self) -> Iterator[None]:
        """Finds the `pairs` in short steps."""
        if self._pairs is None:
            self._pairs = yield from self._index()

    def rulebooks(self, kind: str, message_type: str, version: str) -> list[Rulebook]:
        """The latest first."""
        pairs = [p for p in self.pairs if (p.type, p.version) == (message_type, version)]
        pairs.sort(key=lambda pair: pair.valid_from, reverse=True)
        for pair in pairs:
            if (kind, pair) not in self._books:
                self._books[kind, pair] = self._rulebook(kind, pair, pairs[-1].published)
        return [self._books[kind, pair] for pair in pairs]

    def _rulebook(self, kind: str, pair: Pair, first_published: str) -> Rulebook:
        if kind == MIG:
            version, correction, published = pair.version, pair.mig.correction, first_published
        else:
            version, correction, published = pair.ahb_version, pair.ahb.correction, pair.published
        return Rulebook(
            Provenance(kind, pair.type, version, correction or published, self.source, self.title),
            partial(self._file, pair),
            lambda: self._file(pair, _NAMES) if kind == AHB else {},
            partial(shutil.rmtree, self._folder(pair), ignore_errors=True),
            pair.valid_from,
            pair.valid_until,
            bool(correction),
        )

    def _index(self) -> Generator[None, None, list[Pair]]:
        path = self._cache / "index.json"
        with suppress(TypeError, LookupError):
            index = self._cached(path)
            cached = [
                Pair(**{**pair, "mig": Excerpt(**pair["mig"]), "ahb": Excerpt(**pair["ahb"])})
                for pair in index["pairs"]
            ]
            self.version = index["version"]
            return cached
        try:
            with (
                self.path.open("rb") as stream,
                mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data,
            ):
                found = yield from finding_pairs(data)
        except (EdiEditorError, OSError, ValueError, LookupError, TypeError):
            found = []
        self.version = self.version or location.installed_version(self.path)
        if not found:
            text = _("The guides in {path} cannot be read, and are not used.")
            self.problem = text.format(path=self.path)
            return []
        for outdated in self._cache.parent.glob(f"{self._cache.name.rpartition('-')[0]}-*"):
            if outdated != self._cache:
                shutil.rmtree(outdated, ignore_errors=True)
        self._keep(path, {"version": self.version, "pairs": list(map(_as_json, found))})
        return found

    # Converting. What takes long comes in steps, each of which the window can afford at once.

    def preparing(self, pair: Pair, kind: str) -> Iterator[None]:
        """Converts a MIG, or lists the use cases of an AHB, unless that is in the cache."""
        path = self._folder(pair) / (GUIDE_FILE if kind == MIG else _NAMES)
        if not (path in self._unwritten or path.exists()):
            yield None
            content = yield from self._converting(pair, path.name)
            yield None
            self._keep(path, content)

    @cached_property
    def _converter(self) -> "Converter":
        from edieditor.importers.mako.converting import Converter  # It adds 30 ms to a start.

        return Converter(self._read)

    def _read(self, excerpt: Excerpt) -> bytes:
        with self.path.open("rb") as stream:
            stream.seek(excerpt.start)
            return stream.read(excerpt.stop - excerpt.start)

    def _converting(self, pair: Pair, name: str) -> Generator[None, None, Json]:
        if name == GUIDE_FILE:
            return self._converter.guide(pair)
        if name == _NAMES:
            return self._converter.names_of_use_cases(pair)
        return self._converter.use_case(pair, name)

    # The cache

    def _folder(self, pair: Pair) -> Path:
        return self._cache / f"{pair.type}-{pair.version}-{pair.ahb_version}"

    def _file(self, pair: Pair, name: str) -> Json:
        path = self._folder(pair) / name
        content: Json | None = self._cached(path)
        if content is None:
            content = completed(self._converting(pair, name))
            self._keep(path, content)
        return content

    def _cached(self, path: Path) -> Any:
        """None if it is not there, or not as it was written."""
        try:
            checksum, _break, text = path.read_bytes().partition(b"\n")
            return json.loads(text) if int(checksum) == zlib.crc32(text) else None
        except (OSError, ValueError):
            return self._unwritten.get(path)

    def _keep(self, path: Path, content: Json) -> None:
        text = json.dumps(content).encode()
        try:
            write_atomically(path, b"%d\n%s" % (zlib.crc32(text), text), make_folder=True)
        except EdiEditorError:  # Without a cache, each start converts again.
            self._unwritten[path] = content


def _as_json(pair: Pair) -> Json:
    return {**pair._asdict(), "mig": pair.mig._asdict(), "ahb": pair.ahb._asdict()}


def cache_folder() -> Path:
    return home() / "cache"


_shared = lru_cache(maxsize=8)(Package)


def package_at(path: Path, source: str, version: str = "") -> Package:
    """Without a `version` it is the installed one. All libraries share what it has converted."""
    return _shared(path, stamp_of(path), source, version, cache_folder())
