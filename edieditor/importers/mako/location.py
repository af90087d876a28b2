"""Where `makotest` keeps its guides. They are read as data: none of its code is run for them."""

import re
from importlib.util import find_spec
from pathlib import Path

PACKAGE = "makotest"
VERSION = re.compile(r"[0-9]{1,6}(?:\.[0-9]{1,6}){0,3}(?:[a-z.]{1,6}[0-9]{1,6})?")
DATA_FILE = re.compile(rf"{PACKAGE}/_native[\w.-]*\.(?:so|pyd)")
"""Its API does not return the guides, but they stand as JSON text in its native module."""


def installed_file() -> Path | None:
    spec = find_spec(PACKAGE)
    folders = (spec and spec.submodule_search_locations) or ()
    paths = (path for folder in folders for path in sorted(Path(folder).glob("*")))
    return next((path for path in paths if DATA_FILE.fullmatch(f"{PACKAGE}/{path.name}")), None)


def installed_version(file: Path) -> str:
    """From the name of the folder that an installer puts beside the package."""
    folders = file.parent.parent.glob(f"{PACKAGE}-*.dist-info")
    return max((folder.stem.partition("-")[2] for folder in folders), default="0")
