"""The guides at hand: built in, imported and shared. Each is read when a message needs it."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from edieditor.errors import EdiEditorError
from edieditor.guides import schema, use_cases
from edieditor.guides.joining import join
from edieditor.guides.model import Guide
from edieditor.guides.store import AHB, MIG, Edition, Store
from edieditor.guides.use_cases import UseCase
from edieditor.i18n import _
from edieditor.locations import home, resource
from edieditor.settings import Settings

BUILT_IN, IMPORTED, SHARED = "built-in", "imported", "shared"


class Listed(NamedTuple):
    """One version of one type, as the edition in use describes it."""

    type: str
    version: str
    name: str
    edition: str
    source: str
    editions: tuple[Edition, ...] = ()
    """The stored ones: MIGs before AHBs, and the latest first."""
    has_guide: bool = True
    """False while only an AHB is there."""

    @property
    def title(self) -> str:
        return f"{self.type} {self.version}"


def source_name(source: str) -> str:
    return {BUILT_IN: _("built in"), IMPORTED: _("imported"), SHARED: _("shared")}[source]


class Library:
    """A snapshot: after an import or a removal, make a new one."""

    def __init__(self, settings: Settings | None = None) -> None:
        shared = (settings or Settings.load()).shared_guides
        self.own = Store(home() / "guides")
        self._stores = [self.own, *([Store(Path(shared), is_shared=True)] if shared else [])]
        self._loaded: dict[tuple[str, str], Guide | None] = {}
        self._use_case_editions: dict[tuple[str, str], dict[str, Edition]] = {}
        self._use_cases: dict[tuple[Guide, str], UseCase | None] = {}
        self._newer: list[str] = []

    def problems(self) -> list[str]:
        """What was found wrong with stored guides so far."""
        return [
            *self._newer,
            *(text for store in self._stores for text in store.problems.values()),
        ]

    def editions(self, kind: str, message_type: str, version: str) -> list[Edition]:
        """The latest first."""
        found = (e for store in self._stores for e in store.editions(kind, message_type, version))
        return sorted(found, key=lambda edition: edition.rank, reverse=True)

    def listing(self) -> list[Listed]:
        stored: dict[tuple[str, str], list[Edition]] = {key: [] for key in _built_in()}
        for edition in self.editions(MIG, "*", "*") + self.editions(AHB, "*", "*"):
            stored.setdefault((edition.about.type, edition.about.version), []).append(edition)
        return [_listed(*key, editions) for key, editions in sorted(stored.items())]

    def guide(self, message_type: str, version: str) -> Guide | None:
        if "*" in (message_type, version):
            return None
        if (message_type, version) not in self._loaded:
            self._loaded[message_type, version] = self._load(message_type, version)
        return self._loaded[message_type, version]

    def _load(self, message_type: str, version: str) -> Guide | None:
        path = _built_in().get((message_type, version))
        for edition in self.editions(MIG, message_type, version):
            if path and _shipped(path).edition >= edition.about.edition:
                break
            try:
                return schema.load(edition.folder / "guide.json")
            except schema.DamagedGuide:
                self._stores[edition.is_shared].set_aside(edition.folder)
            except EdiEditorError as error:
                self._newer.append(str(error))
        return _shipped(path) if path else None

    def use_case_editions(self, message_type: str, version: str) -> dict[str, Edition]:
        """For each use case, its AHB. Only an AHB's latest edition counts: it may drop some."""
        key = (message_type, version)
        if key not in self._use_case_editions:
            books = self._use_case_editions[key] = {}
            for edition in [] if "*" in key else self.editions(AHB, *key):
                # Titles are unreliable. Editions of one AHB are known by sharing use cases.
                if books.keys().isdisjoint(edition.about.use_cases):
                    books.update(dict.fromkeys(edition.about.use_cases, edition))
        return self._use_case_editions[key]

    def use_case(self, guide: Guide, identifier: str) -> UseCase | None:
        """Only this one is read and joined."""
        edition = self.use_case_editions(guide.type, guide.version).get(identifier)
        if edition and (guide, identifier) not in self._use_cases:
            about, use_case = edition.about, None
            try:
                data = json.loads((edition.folder / use_cases.file_name(identifier)).read_bytes())
                if data["format"] <= use_cases.FORMAT:
                    use_case = join(
                        guide, data, f"{about.name} AHB {about.own_version} ({about.edition})"
                    )
            except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
                self._stores[edition.is_shared].set_aside(edition.folder)
                del self._use_case_editions[guide.type, guide.version]
            self._use_cases[guide, identifier] = use_case
        return self._use_cases.get((guide, identifier))

    def outline(self, message_type: str) -> Guide | None:
        """The UN's structure of a type, for a message whose guide is not at hand."""
        path = outlines().get(message_type)
        return _shipped(path) if path else None


def _listed(message_type: str, version: str, editions: list[Edition]) -> Listed:
    path = _built_in().get((message_type, version))
    first = editions[0].about if editions else None
    # On a tie the built-in guide wins, since it also has the rules from the remarks.
    if path and (not first or first.kind != MIG or _shipped(path).edition >= first.edition):
        guide = _shipped(path)
        return Listed(message_type, version, guide.name, guide.edition, BUILT_IN, tuple(editions))
    assert first is not None
    source = SHARED if editions[0].is_shared else IMPORTED
    return Listed(
        message_type, version, first.name, first.edition, source, tuple(editions), first.kind == MIG
    )


@cache
def _built_in() -> dict[tuple[str, str], Path]:
    paths = sorted(resource("guides").glob("*.json"))
    return {(path.stem.partition("-")[0], path.stem.partition("-")[2]): path for path in paths}


@cache
def outlines() -> dict[str, Path]:
    return {path.stem: path for path in sorted(resource("outlines").glob("*.json"))}


@cache
def _shipped(path: Path) -> Guide:
    return schema.load(path)
