"""Parts of regular expressions that match values as they are spelt in one notation."""

import re
from collections.abc import Iterable

from edieditor.syntax.notation import Notation

NOTHING = "(?!)"


class Patterns:
    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.end = f"[{re.escape(notation.separators)}]"
        """The separator or terminator after a value."""

    def literal(self, text: str) -> str:
        return re.escape(self.notation.serializer.escape(text))

    def any_of(self, patterns: Iterable[str]) -> str:
        return f"(?:{'|'.join(patterns) or NOTHING})"

    def text(self, repeats: str, alphabet: Iterable[str] | None = None) -> str:
        """Characters of the alphabet, or any. A released one counts once towards `repeats`."""
        special = self.notation.separators + self.notation.release
        if alphabet is None:
            plain = f"[^{re.escape(special)}]"
        else:
            plain = f"[{re.escape(''.join(sorted(set(alphabet) - set(special))))}]"
        if not self.notation.release:
            return plain + repeats
        released = f"{re.escape(self.notation.release)}[{re.escape(special)}]"
        if repeats == "+":
            return f"(?:{plain}++|{released})++"
        return f"(?:{plain}{repeats}|(?:{plain}|{released}){repeats})"

    def number(self) -> str:
        return f"(?:{self.literal('-')})?[0-9]+(?:{self.literal(self.notation.decimal)}[0-9]+)?"
