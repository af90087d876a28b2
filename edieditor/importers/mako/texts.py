"""Mends the texts of an extraction from PDF: broken words, and names that run into remarks."""

import re
from collections.abc import Iterable

_WORD = re.compile(r"[^\W\d_]+")
_RUN_OF_WORDS = re.compile(r"[^\W\d_]+(?: [^\W\d_]+)+")
_ENDING = re.compile("[egmnrst]|e[mn]|ng|ung(?:en)?|k?eit|gig|ion(?:en)?")
"""What is no word, but ends many."""
_AFTER_HYPHEN = re.compile(r"(?<=[\w.])- (?!(?:und|oder|bzw|sowie|als|noch|bis|u)\b)(?=(\w))")
_BEFORE_HYPHEN = re.compile(r"(?<=[^\W\d_])(?<!\bund)(?<!\boder) -(?=[a-zäöü])")
_BROKEN_NUMBER = re.compile(r"\b(999\d{3,9}) (\d{1,7})\b")
_BROKEN_LIST_NAME = re.compile(r"(?<=[EGS]_)(?:\d \d{3}|\d\d \d\d|\d{3} \d)\b")
"""Decision trees and lists of answer codes have four digits, as in E_0548."""

# In the middle of a text, these words have a capital only where a sentence begins.
_OPENERS = (
    "Anzuwenden Verstreicht "
    "Ab Alle Als An Auf Aufgrund Aus Bei Beim Da Dabei Damit Darf Darunter Das Dem Den Der Die "
    "Dient Dies Diese Diesem Dieser Dieses Durch Ein Eine Einem Einer Es Falls Für Gilt Hier "
    "Hierbei Hiermit Hierunter Hierzu Im In Ist Kann Mit Muss Nach Nur Sofern Soll Über Um Unter "
    "Vom Von Während Wenn Werden Wird Zu Zum Zur"
)
_REMARK = re.compile(
    r"(?<![/:,&–-])(?<!\bund)(?<!\boder) (?="
    rf"(?:{'|'.join(_OPENERS.split())}) "
    r"|(?:Strom ?/ ?Gas|Gas ?/ ?Strom|Strom|Gas|Hinweis|Beispiel|Erläuterung|Anmerkung):"
    r"|(?:- )?[A-ZÄÖÜ]\w+ (?:bezieht|bleibt|entziehen|gibt|verlässt|wird|wurde|zieht) "
    r"|Nicht alle |Veräußerungsform |Vertrag zwischen Absender"
    r"|\(Hinweis|Mitteilung,|Beispiele?\b|§ \d+ \w+, Abs)"
)
_UNFINISHED = re.compile(r"(?i)\b(?:de[mnrs]|die|das|k?ein(?:e[mnrs]?)?|es|für|von|mit)$")


def split_remark(text: str) -> tuple[str, str]:
    """A code's name, and the remark that follows it."""
    for match in _REMARK.finditer(text):
        name = text[: match.start()]
        if name.count("(") == name.count(")") and not _UNFINISHED.search(name):
            return name, text[match.end() :]
    return text, ""


def without_breaks(text: str) -> str:
    """Closes the gaps that line breaks have left at hyphens."""
    text = _AFTER_HYPHEN.sub(lambda match: "\0" if match[1].islower() else "-", text)
    # Between lower-case letters the hyphen was only the line's. After `OBIS` or a digit it stays.
    text = re.sub(r"(?<=[a-zäöüß])\0", "", text).replace("\0", "-")
    return _BEFORE_HYPHEN.sub("", text)


class Vocabulary:
    """Knows whole words, and so can tell where a narrow column has cut one without a hyphen."""

    def __init__(self, whole: Iterable[str], narrow: Iterable[str], column: int) -> None:
        """`whole` texts had room for every word. The `narrow` ones had `column` letters or more."""
        self._column = column
        self._words = set(_WORD.findall(" ".join(whole).casefold()))
        # What follows a word too short to fill the column is no remainder, but a word itself.
        for text in narrow:
            tokens = text.split()
            for before, token in zip(["", *tokens], tokens, strict=False):
                if len(before) < column and len(token) < column:
                    self._words.update(_WORD.findall(token.casefold()))

    def mended(self, text: str) -> str:
        text = _BROKEN_NUMBER.sub(
            lambda match: match[1] + match[2] if len(match[0]) == 14 else match[0], text
        )
        text = _BROKEN_LIST_NAME.sub(lambda match: match[0].replace(" ", ""), text)
        return _RUN_OF_WORDS.sub(lambda match: self._joined(match[0]), without_breaks(text))

    def _joined(self, run: str) -> str:
        words = run.split(" ")
        joined = words[:1]
        for word in words[1:]:
            if self._is_remainder(joined[-1], word):
                joined[-1] += word
            else:
                joined.append(word)
        return " ".join(joined)

    def _is_remainder(self, start: str, rest: str) -> bool:
        is_start_known, is_rest_known = (part.casefold() in self._words for part in (start, rest))
        is_rest_known = is_rest_known and len(rest) > 1
        if (start + rest).casefold() in self._words:
            is_alike = rest.islower() or (start + rest).isupper()
            return is_alike and not (is_start_known and is_rest_known and len(start) > 1)
        return len(start) >= self._column and bool(_ENDING.fullmatch(rest))
