"""The guides of a `makotest` wheel that the user has imported, kept as one file in the library."""

import re
from pathlib import Path

from edieditor.importers.mako.location import PACKAGE, VERSION

FORMAT = 1

_NAME = re.compile(rf"{PACKAGE}-({VERSION.pattern})\.extract")


def stored(folder: Path) -> dict[str, Path]:
    """By the version of the package."""
    try:
        matches = {path: _NAME.fullmatch(path.name) for path in folder.glob(f"{PACKAGE}-*")}
    except OSError:
        return {}
    return {match[1]: path for path, match in matches.items() if match}
