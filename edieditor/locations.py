"""Where the shipped resources and the user's data are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent


def resource(*parts: str) -> Path:
    """A shipped file: inside the package when installed, beside it in a checkout."""
    root = _PACKAGE / "resources"
    return (root if root.is_dir() else _PACKAGE.parent / "resources").joinpath(*parts)


def home() -> Path:
    """The folder for settings and everything else that the user stores. It may not exist yet."""
    override = os.environ.get("EDIEDITOR_HOME")
    return Path(override) if override else platformdirs.user_data_path("edieditor", False)
