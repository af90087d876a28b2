"""Parts of regular expressions that match values as they are spelt in one notation."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby

from edieditor.syntax.notation import Notation

NOTHING = "(?!)"


@lru_cache(maxsize=32)
def character_class(characters: frozenset[str]) -> str:
    """With ranges, which compile much faster than a long list."""
    numbered = enumerate(sorted(characters))
    runs = ([c for _at, c in run] for _key, run in groupby(numbered, lambda p: ord(p[1]) - p[0]))
    return f"[{''.join(f'{re.escape(run[0])}-{re.escape(run[-1])}' for run in runs)}]"


class Patterns:
    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.end = f"[{re.escape(notation.separators)}]"
        """The separator or terminator after a value."""

    def literal(self, text: str) -> str:
        return re.escape(self.notation.serializer.escape(text))

    def any_of(self, patterns: Iterable[str]) -> str:
        return f"(?:{'|'.join(patterns) or NOTHING})"

    def text(self, repeats: str, alphabet: frozenset[str] | None = None) -> str:
        """Characters of the alphabet, or any. A released one counts once towards `repeats`."""
        special = self.notation.separators + self.notation.release
        if alphabet is None:
            plain = f"[^{re.escape(special)}]"
        else:
            plain = character_class(alphabet - set(special))
        if not self.notation.release:
            return plain + repeats
        released = f"{re.escape(self.notation.release)}[{re.escape(special)}]"
        if repeats == "+":
            return f"(?:{plain}++|{released})++"
        return f"(?:{plain}{repeats}|(?:{plain}|{released}){repeats})"

    def number(self) -> str:
        return f"(?:{self.literal('-')})?[0-9]+(?:{self.literal(self.notation.decimal)}[0-9]+)?"
