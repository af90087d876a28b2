"""A status report. Of several statuses, each keeps its own references, times and quantities."""

from collections.abc import Iterator

from edieditor.meaning.content import tables
from edieditor.meaning.content.content import Content
from edieditor.meaning.facts import Fact


def arrange(content: Content) -> Iterator[Fact | None]:
    return tables.each_whole(content, content.find("STS"))
