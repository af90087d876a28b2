"""The guides at hand: built in, imported and shared. Each is read when a message needs it."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from edieditor.errors import EdiEditorError
from edieditor.guides import schema
from edieditor.guides.model import Guide, SegmentSpec
from edieditor.guides.shelf import MIG, Edition, Shelf
from edieditor.i18n import _
from edieditor.locations import home, resource
from edieditor.settings import Settings

BUILT_IN, IMPORTED, SHARED = "built-in", "imported", "shared"


@dataclass(frozen=True)
class Listed:
    """One version of one type, as the edition in use describes it."""

    type: str
    version: str
    name: str
    edition: str
    source: str
    editions: tuple[Edition, ...] = ()
    """The stored ones, the latest first."""

    @property
    def title(self) -> str:
        return f"{self.type} {self.version}"


def source_name(source: str) -> str:
    return {BUILT_IN: _("built in"), IMPORTED: _("imported"), SHARED: _("shared")}[source]


class Library:
    """A snapshot: after an import or a removal, make a new one."""

    def __init__(self, settings: Settings | None = None) -> None:
        shared = (settings or Settings.load()).shared_guides
        self.own = Shelf(home() / "guides")
        self._shelves = [self.own, *([Shelf(Path(shared), is_shared=True)] if shared else [])]
        self._loaded: dict[tuple[str, str], Guide | None] = {}
        self._newer: list[str] = []

    def problems(self) -> list[str]:
        """What was found wrong with stored guides so far."""
        return [
            *self._newer,
            *(text for shelf in self._shelves for text in shelf.problems.values()),
        ]

    def editions(self, kind: str, message_type: str, version: str) -> list[Edition]:
        """The latest first."""
        found = (e for shelf in self._shelves for e in shelf.editions(kind, message_type, version))
        return sorted(found, key=lambda edition: edition.rank, reverse=True)

    def listing(self) -> list[Listed]:
        stored: dict[tuple[str, str], list[Edition]] = {key: [] for key in _built_in()}
        for edition in self.editions(MIG, "*", "*"):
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
                self._shelves[edition.is_shared].set_aside(edition.folder)
            except EdiEditorError as error:
                self._newer.append(str(error))
        return _shipped(path) if path else None

    def outline(self, message_type: str) -> Guide | None:
        """The UN's structure of a type, for a message whose guide is not at hand."""
        path = outlines().get(message_type)
        return _shipped(path) if path else None


def _listed(message_type: str, version: str, editions: list[Edition]) -> Listed:
    path = _built_in().get((message_type, version))
    # On a tie the built-in guide wins, since it also has the rules from the remarks.
    if path and (not editions or _shipped(path).edition >= editions[0].about.edition):
        guide = _shipped(path)
        return Listed(message_type, version, guide.name, guide.edition, BUILT_IN, tuple(editions))
    about, source = editions[0].about, SHARED if editions[0].is_shared else IMPORTED
    return Listed(message_type, version, about.name, about.edition, source, tuple(editions))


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


def service_segment(tag: str) -> SegmentSpec:
    """UNA, UNB, UNG, UNE or UNZ; also UNH and UNT for a message without a guide."""
    return _shipped(resource("envelope.json")).by_tag[tag][0]


@cache
def interchange_header(guide: Guide | None) -> SegmentSpec:
    """UNB as it is for an interchange of this guide's messages."""
    header = service_segment("UNB")
    own = {element.id: element for element in guide.envelope} if guide else {}
    elements = tuple(
        replace(new, fields=tuple(replace(field, element=old.position) for field in new.fields))
        if (new := own.get(old.id))
        else old
        for old in header.elements
    )
    return replace(header, elements=elements) if own else header
