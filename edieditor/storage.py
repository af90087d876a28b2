"""Reading and writing files, with errors that a user can act on."""

import contextlib
import errno
import glob
import itertools
import json
import os
import stat
import sys
import time
from collections.abc import Iterable
from pathlib import Path

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted

if sys.platform == "win32":
    import _winapi

_ON_WINDOWS = sys.platform == "win32"
_LONGEST_PLAIN_PATH = 200
"""Windows takes 260 characters, and a draft or a file in a folder needs some of them."""
_SHARING_VIOLATION = 32
_RENAME_PAUSES = (0.05, 0.1, 0.2)


def reachable(path: Path) -> Path:
    """On Windows, a long path needs a prefix that lifts the limit."""
    full = os.path.abspath(path) if _ON_WINDOWS else ""  # noqa: PTH100
    if len(full) <= _LONGEST_PLAIN_PATH or full.startswith(("\\\\?\\", "\\\\.\\")):
        return path
    return Path("\\\\?\\UNC" + full[1:] if full.startswith("\\\\") else "\\\\?\\" + full)


def resolved(path: Path) -> Path:
    """Without links and `..`, where the drive can tell."""
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return path.absolute()


def matching(path: Path) -> list[Path]:
    """The files that `*` and `?` stand for. Without any, the path as it is."""
    if not {"*", "?"} & set(str(path).removeprefix("\\\\?\\")) or os.path.lexists(path):
        return [path]
    return sorted(map(Path, glob.glob(str(path).replace("[", "[[]")))) or [path]  # noqa: PTH207


def _is_held_open(path: Path) -> bool:
    """Windows says "access is denied" for this too, so the file is asked for once more."""
    if sys.platform == "win32":
        try:
            access = _winapi.GENERIC_READ
            _winapi.CloseHandle(
                _winapi.CreateFile(str(path), access, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
            )
        except OSError as error:
            return error.winerror == _SHARING_VIOLATION
    return False


def cause(error: OSError, path: Path | None = None) -> str:
    """Why a file operation failed, in the user's language."""
    if path and isinstance(error, PermissionError) and _ON_WINDOWS:
        if os.path.isdir(reachable(path)) and error.filename == str(reachable(path)):  # noqa: PTH112
            return _("it is a folder")
        if _is_held_open(reachable(path)):
            return _("another program has it open")
    if _ON_WINDOWS and error.errno == errno.EINVAL:
        return _("no such file or folder")  # Its name has a character that Windows forbids.
    known = {
        errno.ENOENT: _("no such file or folder"),
        errno.ENOTDIR: _("no such file or folder"),
        errno.EISDIR: _("it is a folder"),
        errno.EACCES: _("access is denied"),
        errno.EPERM: _("access is denied"),
        errno.EROFS: _("the drive is read-only"),
        errno.ENOSPC: _("the disk is full"),
        errno.EDQUOT: _("the disk is full"),
        errno.EFBIG: _("the file would be larger than the system allows"),
        errno.EEXIST: _("a file has the name of its folder"),
    }
    return known.get(error.errno or 0) or error.strerror or str(error)


def too_large(name: str, limit: int) -> EdiEditorError:
    return EdiEditorError(
        _("{name} is larger than the limit of {size} MB.").format(
            name=name, size=counted(limit // 1_000_000)
        )
    )


def unwritable(path: Path, error: OSError) -> EdiEditorError:
    return EdiEditorError(
        _("Cannot write {path}: {cause}.").format(path=path, cause=cause(error, path))
    )


def stamp_of(path: Path) -> str:
    """Changes when another program writes or replaces the file. Empty if it is not there."""
    try:
        status = reachable(path).stat()
    except OSError:
        return ""
    return f"{status.st_size}-{status.st_mtime_ns}"


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with reachable(path).open("rb", buffering=0) as stream:
            size = os.fstat(stream.fileno()).st_size
            if size > limit:
                raise too_large(path.name, limit)
            blocks = [stream.read(size)]
            size = len(blocks[0])
            # Pipes and growing files have more than their size says.
            while block := stream.read(1 << 16):
                blocks.append(block)
                size += len(block)
                if size > limit:
                    raise too_large(path.name, limit)
            return b"".join(blocks)
    except OSError as error:
        raise _unreadable(path, error) from error


def read_head(path: Path, size: int) -> bytes:
    try:
        with reachable(path).open("rb") as stream:
            return stream.read(size)
    except OSError as error:
        raise _unreadable(path, error) from error


def _unreadable(path: Path, error: OSError) -> EdiEditorError:
    return EdiEditorError(
        _("Cannot read {path}: {cause}.").format(path=path, cause=cause(error, path))
    )


def write_atomically(
    path: Path, data: bytes, *, make_folder: bool = False, keep_as: Path | None = None
) -> None:
    """Replace the file whole or not at all. Its permissions and a link to it are kept.

    With `keep_as`, the old file stays under that name.
    """
    named = reachable(path)
    target = reachable(resolved(named))
    draft = target.parent / f".edieditor-{os.urandom(6).hex()}.tmp"
    try:
        if make_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        mode = named.stat().st_mode if named.exists() else None
        if mode is not None and not stat.S_ISREG(mode):
            # Renaming over a device or a pipe would destroy it.
            named.write_bytes(data)
            return
        if mode is not None and not mode & 0o222:
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if mode is not None:
            with contextlib.suppress(OSError):  # Some network shares have no modes.
                draft.chmod(stat.S_IMODE(mode))
        if keep_as:
            rename(target, reachable(keep_as))
        rename(draft, target)
    except OSError as error:
        raise unwritable(path, error) from error
    finally:
        with contextlib.suppress(OSError):
            if keep_as and not target.exists():
                rename(reachable(keep_as), target)
        with contextlib.suppress(OSError):
            draft.unlink()


def free_name(path: Path) -> Path:
    """The path, with a number if its name is taken."""
    numbered = (path.with_stem(f"{path.stem}-{n}") if n > 1 else path for n in itertools.count(1))
    return next(candidate for candidate in numbered if not os.path.lexists(reachable(candidate)))


def is_among(path: Path, files: Iterable[Path]) -> bool:
    """Whether it is one of these files, by whichever link or spelling."""
    for file in files:
        with contextlib.suppress(OSError):
            if reachable(path).is_file() and reachable(path).samefile(reachable(file)):
                return True
    return False


def rename(old: Path, new: Path) -> None:
    """On Windows, a virus scanner or the search index may hold a new file open for a moment."""
    for pause in _RENAME_PAUSES if _ON_WINDOWS else ():
        with contextlib.suppress(PermissionError):
            old.replace(new)
            return
        time.sleep(pause)
    old.replace(new)


def set_aside(path: Path) -> Path | None:
    """Rename a damaged file so that it is kept but no longer read."""
    target, number = path.with_name(path.name + ".damaged"), 1
    while target.exists():
        number += 1
        target = path.with_name(f"{path.name}.damaged{number}")
    try:
        return path.rename(target)
    except OSError:
        return None


def newer_note(path: Path, known_format: int) -> str:
    """Empty unless a later release has stored the file, which is JSON or begins with a line of it.

    Ask before such a file is read or replaced.
    """
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        with path.open("rb") as stream:
            head = stream.readline()
            stored = json.loads(head if head.rstrip().endswith(b"}") else head + stream.read())
        if stored["format"] > known_format:
            text = _("{path} was stored by a newer release of edieditor, and is left as it is.")
            return text.format(path=path)
    return ""


def require_not_newer(path: Path, known_format: int) -> None:
    if note := newer_note(path, known_format):
        raise EdiEditorError(note)


def remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from error
