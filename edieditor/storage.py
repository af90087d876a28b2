"""Reading and writing files, with errors that a user can act on."""

import contextlib
import errno
import os
import stat
from pathlib import Path

from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted


def cause(error: OSError) -> str:
    """Why a file operation failed, in the user's language."""
    known = {
        errno.ENOENT: _("no such file or folder"),
        errno.ENOTDIR: _("no such file or folder"),
        errno.EISDIR: _("it is a folder"),
        errno.EACCES: _("access is denied"),
        errno.EPERM: _("access is denied"),
        errno.EROFS: _("the drive is read-only"),
        errno.ENOSPC: _("the disk is full"),
    }
    return known.get(error.errno or 0) or error.strerror or str(error)


def too_large(name: str, limit: int) -> EdiEditorError:
    return EdiEditorError(
        _("{name} is larger than the limit of {size} MB.").format(
            name=name, size=counted(limit // 1_000_000)
        )
    )


def unwritable(path: Path, error: OSError) -> EdiEditorError:
    return EdiEditorError(_("Cannot write {path}: {cause}.").format(path=path, cause=cause(error)))


def stamp_of(path: Path) -> str:
    """Changes when another program writes or replaces the file. Empty if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_size}-{status.st_mtime_ns}"


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            if size > limit:
                raise too_large(path.name, limit)
            blocks = [stream.read(size)]
            # Pipes and growing files have more than their size says.
            while block := stream.read(1 << 20):
                blocks.append(block)
                size += len(block)
                if size > limit:
                    raise too_large(path.name, limit)
            return b"".join(blocks)
    except OSError as error:
        raise _unreadable(path, error) from error


def read_head(path: Path, size: int) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(size)
    except OSError as error:
        raise _unreadable(path, error) from error


def _unreadable(path: Path, error: OSError) -> EdiEditorError:
    return EdiEditorError(_("Cannot read {path}: {cause}.").format(path=path, cause=cause(error)))


def write_atomically(path: Path, data: bytes, *, make_folder: bool = False) -> None:
    """Replace the file whole or not at all. Its permissions and a link to it are kept."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".edieditor-{os.urandom(6).hex()}.tmp"
    try:
        if make_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        mode = path.stat().st_mode if path.exists() else None
        if mode is not None and not stat.S_ISREG(mode):
            # Renaming over a device or a pipe would destroy it.
            path.write_bytes(data)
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
        draft.replace(target)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise unwritable(path, error) from error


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


def remove(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from error
