"""The log for a fault report. Only the program's own words and numbers get into it.

The text of an exception may quote a message, and the name of a file a customer.
"""

import contextlib
import sys
import traceback
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from time import perf_counter
from typing import LiteralString

from edieditor import __version__
from edieditor.locations import home

MOST_BYTES = 200_000
_MOST_FRAMES = 200


def path() -> Path:
    return home() / "errors.log"


def text() -> str:
    try:
        return path().read_text("utf-8", "replace")
    except OSError:
        return ""


def _append(*lines: str) -> None:
    """At once, so that it is there after a crash. When it is full, the older half goes."""
    entry = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} " + "\n".join(lines) + "\n"
    with contextlib.suppress(OSError):
        home().mkdir(parents=True, exist_ok=True)
        with path().open("ab") as stream:
            stream.write(entry.encode())
            is_full = stream.tell() > MOST_BYTES
        if is_full:
            path().write_bytes(path().read_bytes()[-MOST_BYTES // 2 :].partition(b"\n")[2])


def note(name: LiteralString, **figures: int) -> None:
    _append(", ".join([name, *(f"{key} {figure:d}" for key, figure in figures.items())]))


def note_start() -> None:
    _append(f"start of edieditor {__version__}")


@contextlib.contextmanager
def step(name: str) -> Iterator[None]:
    """`name` is from the source code, such as an action's id. Also a decorator."""
    _append(name)
    start, ending = perf_counter(), "took"
    try:
        yield
    except Exception as error:
        ending = f"ended with {type(error).__name__} after"
        raise
    finally:
        _append(f"{name} {ending} {perf_counter() - start:.3f} s")


def record(error: BaseException) -> None:
    places = [
        f"  {frame.f_globals.get('__name__')}:{line} in {frame.f_code.co_name}"
        for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    head = f"edieditor {__version__} on {sys.platform}: {type(error).__name__}"
    _append(head, *places[-_MOST_FRAMES:])
