"""Finds transactions in a folder's index."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from edieditor import partners
from edieditor.clearing.work_list.index import Index, IndexFailed, Match, Row, SearchWord
from edieditor.clearing.work_list.search_words import Findable, searchable, wanted_words
from edieditor.i18n import _, printable

MOST_WORDS = 20


class SearchHit(NamedTuple):
    name: str
    """Of the file, within its folder."""
    part: int | None
    part_name: str
    message: str
    transaction: str
    segment: int
    """The one that has most of the words. If none has any, the transaction's first."""
    text: str


def row_of(found: Findable, part: int | None, part_name: str, label: str) -> Row:
    """`label` names the file, which is found by it too."""
    details = [part_name, found.message, found.number, found.process, found.segment, found.values]
    parties = printable(found.sender), printable(found.recipient)
    return part, found.piece, *parties, found.words + searchable(label), json.dumps(details)


def wanted(typed: str) -> list[SearchWord]:
    """Names are looked up now, since the user may change them at any time."""
    words = wanted_words(typed)[:MOST_WORDS]
    names = {key: searchable(name) for key, name in partners.names().items()} if words else {}
    return [
        SearchWord(word, [key for key, name in names.items() if word in name]) for word in words
    ]


def hits(index: Index, typed: str) -> Iterator[SearchHit]:
    words = wanted(typed)
    for portion in index.matches(words):
        try:
            found = [_hit(match, words) for match in portion]
        except (ValueError, TypeError) as error:
            raise IndexFailed(is_damage=True) from error
        yield from found


def _hit(match: Match, words: list[SearchWord]) -> SearchHit:
    part_name, message, number, process, segment, values = json.loads(match.details)
    fitting: list[tuple[int, int, str]] = []
    for place, text in values:
        said = searchable(text)
        if count := sum(word in said or text in named for word, named in words):
            fitting.append((count, place, text))
    fitting.sort(key=lambda found: -found[0])
    texts = (partners.label(text) if text in partners.names() else text for *_rest, text in fitting)
    text = " · ".join(dict.fromkeys([process, *texts]))
    segment = fitting[0][1] if fitting else segment
    return SearchHit(
        match.name, match.part, part_name, message, number, segment, printable(text, 300)
    )


def privacy_note() -> str:
    return _(
        "For the search, edieditor keeps an index in your data folder. It holds customers' names "
        "and addresses, and the numbers of their locations and meters."
    )
