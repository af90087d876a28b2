"""The guides and outlines in `resources`."""

from functools import cache
from pathlib import Path

from edieditor.guides import schema
from edieditor.guides.model import BUILT_IN, Guide, Provenance
from edieditor.locations import resource


@cache
def guide_files() -> dict[tuple[str, str], Path]:
    """By type and version."""
    paths = sorted(resource("guides").glob("*.json"))
    return {(path.stem.partition("-")[0], path.stem.partition("-")[2]): path for path in paths}


@cache
def outline_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(resource("outlines").glob("*.json"))}


@cache
def _loaded(path: Path) -> Guide:
    loaded = schema.load(path)
    loaded.provenance = Provenance("MIG", loaded.type, loaded.version, loaded.edition, BUILT_IN)
    return loaded


def guide(message_type: str, version: str) -> Guide | None:
    path = guide_files().get((message_type, version))
    return _loaded(path) if path else None


def outline(message_type: str) -> Guide | None:
    """The UN's structure of a type, for a message whose guide is not at hand."""
    path = outline_files().get(message_type)
    return _loaded(path) if path else None
