"""What comes out of a container, and how much of it may."""

from typing import IO, NamedTuple

from edieditor import limits
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted
from edieditor.storage import too_large

_BLOCK = 1 << 20


class Enclosed(NamedTuple):
    name: str
    """As the container has it, so not fit for a path. Empty if it has none."""
    data: bytes = b""
    problem: str = ""
    """Why it cannot be read."""


class Body(NamedTuple):
    """The text of a mail, as opposed to its attachments."""

    text: str


class LimitReached(EdiEditorError):
    """Ends the reading of the whole container, while a damaged part ends only its own."""


def too_deep() -> LimitReached:
    text = _("Mails and archives are nested more than {count} levels deep.")
    return LimitReached(text.format(count=limits.CONTAINER_DEPTH))


def too_many() -> LimitReached:
    text = _("The mail or archive has more than {count} parts.")
    return LimitReached(text.format(count=counted(limits.CONTAINER_PARTS)))


def require_mail_size(data: bytes) -> None:
    if len(data) > limits.MAIL_BYTES:
        raise LimitReached(str(too_large(_("The mail"), limits.MAIL_BYTES)))


class Budget:
    """Shared by all levels of one container."""

    def __init__(self) -> None:
        self._parts = self._bytes = self.tnef_fields = 0

    def count_part(self) -> None:
        self._parts += 1
        if self._parts > limits.CONTAINER_PARTS:
            raise too_many()

    def spend(self, size: int) -> None:
        self._bytes += size
        if self._bytes > limits.UNPACKED_CONTAINER_BYTES:
            name = _("The content of the mail or archive")
            raise LimitReached(str(too_large(name, limits.UNPACKED_CONTAINER_BYTES)))

    def read(self, stream: IO[bytes]) -> bytes:
        """Measures first and keeps later, so that a bomb is refused without filling the memory."""
        while block := stream.read(_BLOCK):
            self.spend(len(block))
        stream.seek(0)
        return stream.read()
