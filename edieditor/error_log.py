"""A log of unexpected exceptions, without their texts, which may quote a message."""

import contextlib
import sys
import traceback
from datetime import UTC, datetime
from pathlib import Path

from edieditor import __version__
from edieditor.locations import home

_KEPT_CHARACTERS = 200_000


def record(error: BaseException) -> Path:
    path = home() / "errors.log"
    stamp = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S}"
    lines = [f"{stamp} edieditor {__version__} on {sys.platform}: {type(error).__name__}"]
    for frame, line in traceback.walk_tb(error.__traceback__):
        lines.append(f"  {frame.f_globals.get('__name__')}:{line} in {frame.f_code.co_name}")
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        earlier = path.read_text("utf-8", "replace")[-_KEPT_CHARACTERS:] if path.exists() else ""
        path.write_text(earlier + "\n".join(lines[:200]) + "\n", "utf-8")
    return path
