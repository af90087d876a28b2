"""The standard streams, made fit for any text and for readers that leave early."""

import codecs
import errno
import io
import os
import sys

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
    return "".join(_PLAIN.get(own) or ascii(own)[1:-1] for own in letters), error.end


def prepare() -> None:
    """Redirected text is UTF-8, unless `PYTHONIOENCODING` asks for something else."""
    codecs.register_error("plainly", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_ours = not stream.isatty() and not os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding="utf-8" if is_ours else None, errors="plainly")


def is_closed_pipe(error: OSError) -> bool:
    is_that_of_windows = sys.platform == "win32" and error.errno == errno.EINVAL
    return isinstance(error, BrokenPipeError) or (is_that_of_windows and not error.filename)


def give_up() -> None:
    """The reader has had enough. Without this, Python complains once more as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
