"""What is known of the requests that a file's messages answer, follow or cancel.

It is plain data, so that it can go to another process. It is never stored.
"""

from collections.abc import Iterable
from typing import NamedTuple

from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import Segment, split


class RequestKey(NamedTuple):
    """A number is unique only for its sender, so the partners belong to it."""

    type: str
    number: str
    sender: str
    """Of the request, as is the recipient."""
    recipient: str


class RequestPart(NamedTuple):
    """A segment. If it opens a group, `inner` has the rest of that group."""

    text: str
    """In the default notation."""
    inner: tuple["RequestPart", ...] = ()

    @property
    def segment(self) -> Segment:
        return split(self.text, DEFAULT)


class KnownRequest(NamedTuple):
    """A transaction, or a whole message of a type that has none."""

    key: RequestKey
    file: str
    """The name to show."""
    use_case_name: str
    parts: tuple[RequestPart, ...]
    is_readable: bool
    """Whether it is whole and each segment has its place in the guide. Else it proves nothing."""


class Requests:
    """It never changes, so the short cuts can tell one state of knowledge by its identity."""

    def __init__(self, found: Iterable[KnownRequest] = ()) -> None:
        self.by_key: dict[RequestKey, list[KnownRequest]] = {}
        """Of several copies of one request, only the first is kept."""
        seen = set()
        for request in found:
            if (request.key, request.parts) not in seen:
                seen.add((request.key, request.parts))
                self.by_key.setdefault(request.key, []).append(request)

    def certain(self, key: RequestKey) -> KnownRequest | None:
        """None if there is none, if it cannot be read, or if different ones have this key."""
        found = self.by_key.get(key, [])
        return found[0] if len(found) == 1 and found[0].is_readable else None

    def only(self, keys: Iterable[RequestKey]) -> "Requests":
        return Requests(request for key in keys for request in self.by_key.get(key, ()))

    def __deepcopy__(self, _memo: object) -> "Requests":
        return self


NO_REQUESTS = Requests()
