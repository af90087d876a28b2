"""Which requests a checked message needs, and a message's transactions as such requests."""

from collections.abc import Container, Iterable, Iterator

from edieditor.ahb.forms.requests import depends_on_request, key_of, named_request
from edieditor.ahb.known_requests import KnownRequest, RequestKey, RequestPart
from edieditor.ahb.message_view import Group, MessageView
from edieditor.document.checking.message import Message
from edieditor.guides.transitions import PLACED
from edieditor.guides.use_cases import naming_segments
from edieditor.syntax.notation import DEFAULT
from edieditor.syntax.segment import written


def _view(message: Message) -> MessageView:
    """Enough to find segments. Unlike that of a check, it needs only the placement."""
    assert message.guide is not None
    notation = message.surroundings.notation
    return MessageView(
        message.guide,
        message.placement,
        message.segment,
        message.pieces,
        notation,
        message.envelope,
    )


def _transactions(view: MessageView) -> Iterator[Group]:
    if not view.transactions:
        yield view.root
    for start in view.find(tuple(group.first for group in view.transactions), 0, view.root.stop):
        yield view.transaction(view.group_of(start))


def _needs_requests(message: Message) -> bool:
    return message.is_placed and any(map(depends_on_request, message.verdict.use_cases))


def needed(message: Message) -> Iterator[RequestKey | None]:
    """For each transaction, the request that its use case has conditions on, if it names one."""
    if not _needs_requests(message):
        return
    view = _view(message)
    for transaction in _transactions(view):
        use_case = message.verdict.use_case_at(transaction.start)
        is_needed = use_case and depends_on_request(use_case)
        yield named_request(view, transaction, use_case) if use_case and is_needed else None


def needed_by(messages: Iterable[Message]) -> list[RequestKey]:
    return list(dict.fromkeys(key for message in messages for key in needed(message) if key))


def needed_at(message: Message, index: int) -> RequestKey | None:
    """That of the transaction around a segment, or else that of the first."""
    if not _needs_requests(message):
        return None
    view, is_inside = _view(message), 0 <= index < len(message)
    transaction = view.root
    if is_inside and message.placement.anchored(index):
        transaction = view.transaction(view.group_of(index))
    if transaction is view.root:
        transaction = next(_transactions(view), view.root)
    use_case = message.verdict.use_case_at(transaction.start)
    if not (use_case and depends_on_request(use_case)):
        return None
    return named_request(view, transaction, use_case)


def offered(
    message: Message, wanted: Container[RequestKey], file: str
) -> Iterator[KnownRequest | None]:
    """Yields once for each transaction of a placed message: None, unless it is wanted."""
    if not message.has_guide:
        return
    view = _view(message)
    for transaction in _transactions(view):
        key = key_of(view, transaction)
        yield _request(message, view, transaction, key, file) if key in wanted else None


def _request(
    message: Message, view: MessageView, transaction: Group, key: RequestKey, file: str
) -> KnownRequest:
    start, stop = transaction.start, transaction.stop
    is_readable = message.extent.has_trailer and all(
        _has_its_place(view, index) for index in range(start + 1, stop)
    )
    if is_readable:
        parts = _parts(view, start, stop, transaction.depth)
    else:
        parts = tuple(
            RequestPart(written(view.segment(i), DEFAULT)) for i in range(start + 1, stop)
        )
    # A copy that was sent again has another frame, and is still the same request.
    parts = tuple(part for part in parts if not part.text.startswith("UNT"))
    naming = next(view.find(naming_segments(view.guide), start, stop), None)
    use_case = message.use_case_id() if naming is None else view.segment(naming).value(1, 2)
    return KnownRequest(key, file, message.use_case_name(use_case), parts, is_readable)


def _has_its_place(view: MessageView, index: int) -> bool:
    """It is where the guide has it, and no group around it lacks its first segment."""
    spec, how = view.placement.entry(index)
    if spec is None or how != PLACED:
        return False
    return len(spec.unit.path) - 1 <= view.placement.shared_depth[index]


def _parts(view: MessageView, start: int, stop: int, depth: int) -> tuple[RequestPart, ...]:
    """What a group holds after its first segment."""
    _opener, *others = view.placement.child_spans(start, stop, depth)
    return tuple(
        RequestPart(written(view.segment(first), DEFAULT), _parts(view, first, end, depth + 1))
        for first, end in others
    )
