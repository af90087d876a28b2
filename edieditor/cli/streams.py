"""The standard streams, made fit for any text, a full disk and readers that leave early."""

import codecs
import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any, TextIO

from edieditor.storage import unwritable

_PLAIN = {
    "→": "->",
    "›": ">",
    "∧": "U",
    "∨": "O",
    "⊻": "X",
    "≥": ">=",
    "≤": "<=",
    "≠": "!=",
    "–": "-",
}
_PLAIN |= {"“": '"', "”": '"', "„": '"', "…": "...", "·": "|", "×": "x", "€": "EUR"}


def _plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = error.object[error.start : error.end]
    return "".join(_PLAIN.get(letter) or ascii(letter)[1:-1] for letter in letters), error.end


class ReaderLeft(Exception):
    """The reader of a pipe has had enough, which is nothing to complain of."""


class _Outlet(io.RawIOBase):
    """Reports the first write that fails, and drops all that follows it."""

    def __init__(self, stream: TextIO | None, name: str) -> None:
        buffer = getattr(stream, "buffer", None)
        # Below Python's buffer, which would keep what failed, and complain of it at the exit.
        self._raw, self._name = getattr(buffer, "raw", buffer), name
        self._has_failed = False

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return bool(self._raw and self._raw.isatty())

    def write(self, data: Any) -> int:
        if self._has_failed:
            return len(data)
        try:
            if self._raw is None:
                raise OSError(errno.EBADF, os.strerror(errno.EBADF))
            return self._raw.write(data) or 0
        except OSError as error:
            self._has_failed = True
            is_pipe_of_windows = sys.platform == "win32" and error.errno == errno.EINVAL
            if isinstance(error, BrokenPipeError) or is_pipe_of_windows:
                raise ReaderLeft from error
            raise unwritable(Path(self._name), error) from error


def _guarded(stream: TextIO | None, name: str) -> TextIO:
    """Redirected text is UTF-8, unless `PYTHONIOENCODING` asks for something else."""
    outlet, encoding, is_prompt = _Outlet(stream, name), "utf-8", True
    if isinstance(stream, io.TextIOWrapper):
        stream.flush()
        is_prompt = bool(stream.line_buffering or stream.write_through)
        if stream.isatty() or os.environ.get("PYTHONIOENCODING"):
            encoding = stream.encoding
    elif stream:
        return stream
    # The buffer repeats a write that got only partly through. Unbuffered Python does not.
    return io.TextIOWrapper(
        io.BufferedWriter(outlet), encoding, "plainly", line_buffering=is_prompt
    )


@contextmanager
def guarded() -> Iterator[None]:
    """Meanwhile, a failed write raises `EdiEditorError` or `ReaderLeft`. So may the end."""
    codecs.register_error("plainly", _plainly)
    out, err = _guarded(sys.stdout, "stdout"), _guarded(sys.stderr, "stderr")
    with redirect_stdout(out), redirect_stderr(err):
        try:
            yield
        finally:
            out.flush()
