"""The stand-ins of one anonymising run, also for what stands inside a longer value."""

import re
from collections.abc import Iterable, Iterator

from edieditor.crafting.sensitivity import PUBLIC, is_location
from edieditor.crafting.substitutes import substitute
from edieditor.values import dates, identifiers

WORD = re.compile(r"[^\W_]+")

_SHORTEST_SOUGHT = 4
_ID_LENGTH = 11
_TELLING = re.compile(
    rf"{identifiers.METERING_POINT.shape.pattern}|DE[0-9]{{20}}|[\w.-]{{1,64}}@[\w.-]{{3,}}"
)
"""A MeLo-ID, a German IBAN or a mail address."""
_LETTERS = re.compile(r"[^\W\d_]{3,}")


class StandIns:
    def __init__(self, personal: Iterable[str], taken: set[str]) -> None:
        """No stand-in is one of the values in `taken`."""
        self._taken = taken
        self._made: dict[str, str] = {}
        self._sought: dict[str, str] = {}
        """The personal values and their words in lower case, for finding them inside others."""
        values = dict.fromkeys(personal)
        for value in values:
            self._sought.setdefault(_lowered(value), self.of(value))
        for value in values:
            for word in WORD.finditer(value):
                self._sought.setdefault(_lowered(word[0]), self.of(value)[slice(*word.span())])
        lengths = {len(text) for text in self._sought if len(text) >= _SHORTEST_SOUGHT}
        self._lengths = sorted(lengths, reverse=True)

    def of(self, value: str) -> str:
        if value not in self._made:
            self._made[value] = substitute(value, self._taken.__contains__)
            self._taken.add(self._made[value])
        return self._made[value]

    def within(self, text: str, *, with_words: bool = False) -> str:
        """With the personal values and the IDs that stand inside it replaced.

        `with_words` also replaces whatever reads like a word, since it may be a name.
        """
        if _lowered(text) in self._sought and text in self._made:
            return self._made[text]
        result, is_done = list(text), [False] * len(text)
        for start, made in self._found(text, with_words):
            span = range(start, start + len(made))
            for at in (at for at in span if not is_done[at]):
                result[at], is_done[at] = _in_case_of(text[at], made[at - start]), True
        return "".join(result)

    def _found(self, text: str, with_words: bool) -> Iterator[tuple[int, str]]:
        """Where a stand-in begins, and the stand-in. An earlier one has precedence."""
        lowered = _lowered(text)
        for length in self._lengths:
            for at in range(len(text) - length + 1):
                if made := self._sought.get(lowered[at : at + length]):
                    yield at, made
        yield from ((match.start(), self.of(match[0])) for match in _TELLING.finditer(text))
        for word in (word for word in WORD.finditer(text) if not _is_public_number(word[0])):
            for at in range(word.start(), word.end() - _ID_LENGTH + 1):
                part = text[at : at + _ID_LENGTH]
                # Too many runs of letters and digits would pass for the ID of a resource.
                if (part.isdigit() or part == word[0]) and is_location(part):
                    yield at, self.of(part)
        for letters in _LETTERS.finditer(text) if with_words else ():
            if _reads_like_a_word(letters):
                yield letters.start(), self.of(letters[0])


def _lowered(text: str) -> str:
    """Of the same length, which `str.lower` does not promise."""
    return text.lower() if text.isascii() else "".join(c.lower()[0] for c in text)


def _in_case_of(old: str, new: str) -> str:
    return (new.upper() if old.isupper() else new.lower())[0]


def _is_public_number(word: str) -> bool:
    is_time = word.startswith("20") and any(dates.moment(word, code) for code in ("203", "204"))
    return is_time or bool(PUBLIC.fullmatch(word))


def _reads_like_a_word(letters: re.Match[str]) -> bool:
    """Capitals that touch digits are a reference's prefix, and a to f may be a UUID."""
    word, text = letters[0], letters.string
    if re.fullmatch("[a-f]+|[A-F]+", word):
        return False
    neighbours = text[: letters.start()][-1:] + text[letters.end() :][:1]
    return not word.isupper() or (len(word) > 3 and not any(map(str.isdigit, neighbours)))
