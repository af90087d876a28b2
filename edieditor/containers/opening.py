"""Tells a container by its first bytes, and takes the EDIFACT files out of it."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from edieditor import limits
from edieditor.containers import archives, mail, outlook, texts, tnef
from edieditor.containers.parts import Body, Budget, Enclosed, require_mail_size, too_deep
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, printable
from edieditor.storage import read_head
from edieditor.syntax import encoding

HEAD_BYTES = 65_536

_Reader: TypeAlias = Callable[[bytes, Budget], Iterable[Enclosed | Body]]


def head_text(head: bytes) -> str:
    """The first bytes of a file, or of the content of a gzip file, as text."""
    head = archives.gzip_head(head, HEAD_BYTES) if encoding.is_packed(head) else head
    return "" if archives.is_zip(head) or head.startswith(b"%PDF") else encoding.decode(head)[0]


def is_edifact(head: bytes) -> bool:
    return bool(texts.START.search(head_text(head[:HEAD_BYTES])))


def is_container(head: bytes, name: str = "") -> bool:
    """An EDIFACT file in gzip is none: it is edited and saved like any other."""
    return _reader(head[:HEAD_BYTES], name) is not None


def _reader(head: bytes, name: str, depth: int = 0) -> _Reader | None:
    if archives.is_zip(head):
        return archives.members
    if outlook.is_outlook(head):
        return outlook.parts
    if head.startswith(tnef.SIGNATURE):
        return tnef.attachments
    if mail.is_encrypted(head):
        return lambda _data, _budget: [mail.encrypted()]
    if encoding.is_packed(head):
        inner = archives.gzip_head(head, HEAD_BYTES)
        is_nested = encoding.is_packed(inner) or _reader(inner, name.removesuffix(".gz"), depth + 1)
        return archives.gzip_content if is_nested else None
    if mail.is_mail(head, name):
        return lambda data, _budget: mail.parts(data)
    if inner := texts.from_base64(head):
        is_known = depth > limits.CONTAINER_DEPTH or is_edifact(inner)
        return _base64 if is_known or _reader(inner, "", depth + 1) else None
    return _quoted if texts.is_quoted(encoding.decode(head)[0]) else None


def _base64(data: bytes, _budget: Budget) -> list[Enclosed]:
    require_mail_size(data)
    decoded = texts.from_base64(data)
    return [Enclosed("", decoded, "" if decoded else _("The base64 text is damaged."))]


def _quoted(data: bytes, _budget: Budget) -> list[Body]:
    require_mail_size(data)
    return [Body(encoding.decode(data)[0])]


def contents(data: bytes, name: str = "") -> list[Enclosed] | None:
    """The EDIFACT files, unpacked, and the parts that cannot be read. None for no container."""
    reader = _reader(data[:HEAD_BYTES], name)
    if reader is None:
        return None
    found = list(_opened(reader, data, Budget(), 1))
    if any(part.data for part in found):
        return found
    # What only looked like a container is read as what it is, such as a Word file.
    if (outlook.is_outlook(data) or reader is _quoted) and is_edifact(data):
        return None
    return found or (None if reader is archives.members else [_nothing()])


def _nothing() -> Enclosed:
    text = _("This is no EDIFACT: it is a mail or an Office file with none in it.")
    return Enclosed("", problem=text)


def is_nothing(part: Enclosed) -> bool:
    """Whether it only says that its container holds no EDIFACT."""
    return part == _nothing()


def _opened(reader: _Reader, data: bytes, budget: Budget, depth: int) -> Iterator[Enclosed]:
    if depth > limits.CONTAINER_DEPTH:
        raise too_deep()
    bodies, has_attached = [], False
    for part in reader(data, budget):
        budget.count_part()
        if isinstance(part, Body):
            bodies.append(part.text)
            continue
        for inner in _unwrapped(part, budget, depth):
            has_attached = True
            yield inner
    for text in bodies:
        # Beside an attachment, a few segments in the text are only a remark on it.
        if mail.is_encrypted(text[:100].encode("ascii", "replace")):
            yield mail.encrypted()
        elif (found := texts.edifact_in(text)) and (b"UNB" in found or not has_attached):
            yield Enclosed("", found)
        elif inner_data := texts.from_base64(text.encode("ascii", "replace")):
            yield from _unwrapped(Enclosed("", inner_data), budget, depth)


def _unwrapped(part: Enclosed, budget: Budget, depth: int) -> Iterator[Enclosed]:
    head = part.data[:HEAD_BYTES]
    reader = archives.gzip_content if encoding.is_packed(head) else _reader(head, part.name)
    if part.problem or (reader is None and is_edifact(head)):
        yield part
    elif reader:
        outer = part.name.removesuffix(".gz")
        for inner in _opened(reader, part.data, budget, depth + 1):
            yield inner._replace(name="/".join(filter(None, (outer, inner.name))))


def label(container: str, part: Enclosed) -> str:
    """For messages and lists."""
    return f"{container} › {printable(part.name, 200)}" if part.name else container


def short_name(container: str, part: Enclosed) -> str:
    """For a tab."""
    return printable(re.split(r"[/\\]", part.name)[-1], 200) or container


def only_part(name: str, parts: list[Enclosed]) -> bytes:
    """For work that takes one file."""
    readable = [part for part in parts if not part.problem]
    if not readable:
        raise EdiEditorError(f"{label(name, parts[0])}: {parts[0].problem}")
    if len(readable) > 1:
        text = _("{name} holds {count} EDIFACT files. Please save the one that you mean first.")
        raise EdiEditorError(text.format(name=name, count=len(readable)))
    return readable[0].data


def require_no_container(path: Path) -> None:
    """Before EDIFACT is written to `path`: the mail or archive there would be lost."""
    try:
        head = read_head(path, HEAD_BYTES) if path.is_file() else b""
    except (OSError, EdiEditorError):
        return  # The write reports it, if it matters.
    if is_container(head, path.name):
        text = _("{name} is a mail or an archive, and is never overwritten. Choose another name.")
        raise EdiEditorError(text.format(name=path.name))
