"""A report of faults. Of several positions, each keeps its own status, times and location."""

from collections.abc import Iterator

from edieditor.meaning.content import tables
from edieditor.meaning.content.content import Content
from edieditor.meaning.facts import Fact


def arrange(content: Content) -> Iterator[Fact | None]:
    positions = content.find("LIN")
    if len(positions) == 1:
        content.technical += filter(None, [positions[0].field((1, 1))])
    return tables.each_whole(content, positions)
