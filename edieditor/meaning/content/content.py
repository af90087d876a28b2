"""What a family's view gets to arrange."""

from functools import cached_property

from edieditor.meaning.content.parts import Holder, MessagePart, parts_in
from edieditor.meaning.content.wording import Worded
from edieditor.meaning.facts import Fact, currency_of
from edieditor.meaning.series_figures import Figures
from edieditor.meaning.transactions import Transaction


class Content(Holder):
    """The parts of one transaction, which follow the segment that opens it."""

    def __init__(self, transaction: Transaction, top: list[Fact], series: list[Figures]) -> None:
        self.transaction, self.message = transaction, transaction.message
        self.currency = currency_of(transaction)
        self.top = top
        """The few flat facts that come first. A view may add to them, or take some away."""
        self.series = series
        self.technical: list[Fact] = []
        """What a view declares to be only technical. Only the JSON has it."""
        self.shown_whole: set[int] = set()
        """The pieces of parts that the view vouches for. That saves wording a long table twice."""

    @cached_property
    def outermost(self) -> list[MessagePart]:
        return self.parts_in(self.transaction.span)

    @property
    def opener(self) -> MessagePart | None:
        """None for a whole message."""
        return None if self.transaction.is_whole_message else next(iter(self.outermost), None)

    @cached_property
    def parts(self) -> list[MessagePart]:  # type: ignore[override]
        return [*self.opener.parts, *self.outermost[1:]] if self.opener else self.outermost

    def parts_in(self, span: range, depth: int = 0) -> list[MessagePart]:
        """Of any stretch of the message. `depth` is the number of groups around them."""
        return list(parts_in(self.message, span, depth, self.currency))

    def worded(self, piece: int) -> Worded:
        return Worded(self.message, piece - self.message.start, self.currency)
