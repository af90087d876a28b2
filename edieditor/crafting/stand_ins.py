"""The stand-ins of one anonymising run, also for what stands inside a longer value."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache

from edieditor.crafting.sensitivity import PUBLIC, is_location
from edieditor.crafting.substitutes import is_iban, substitute
from edieditor.values import dates, identifiers

WORD = re.compile(r"[^\W_]+")

_SHORTEST_SOUGHT = 4
"""A shorter name is replaced only where it is a whole word."""
_POSTCODE_LENGTH, _ID_LENGTH = 5, 11
_TELLING = re.compile(rf"{identifiers.METERING_POINT.shape.pattern}|[\w.-]{{1,64}}@[\w.-]{{3,}}")
"""A MeLo-ID or a mail address."""
_LIKE_AN_IBAN = re.compile("(?=([a-z]{2}[0-9]{2}[a-z]{0,4}[0-9]{10,30}))")
_THIRTEEN_DIGITS = re.compile("(?<![0-9])[0-9]{13}(?![0-9])")
LETTERS = re.compile(r"[^\W\d_]{3,}")
_LONG_NUMBER = re.compile("[1-9][0-9]{4,}")
_DIAERESIS = "\u0308"
_UNACCENTED = str.maketrans({"ø": f"o{_DIAERESIS}", "æ": f"a{_DIAERESIS}", "ł": "l", "đ": "d"})

Span = tuple[int, int]


class StandIns:
    def __init__(
        self, personal: Iterable[str], taken: set[str], parties: Collection[str] = ()
    ) -> None:
        """No stand-in is one of the values in `taken`. The MP-IDs in `parties` always stay."""
        self._taken, self._parties = taken, parties
        self._made: dict[str, str] = {}
        self._sought: set[str] = set()
        """The personal values, their words and their numbers, in their normal forms."""
        self._shared: dict[str, str] = {}
        """What they become, so that one keeps its stand-in inside another value."""
        values = dict.fromkeys(personal)
        for value in values:
            self._seek(value, self.of(value))
        for value in values:
            whole, made = letters(value), letters(self.of(value))
            for word in WORD.finditer(value):
                self._seek(word[0], self.of(value)[slice(*word.span())])
            for number in _LONG_NUMBER.finditer(whole):
                self._seek(number[0], made[slice(*number.span())])
            for part in WORD.findall(unicodedata.normalize("NFC", value)):
                self._seek(part)
                for digits in _LONG_NUMBER.findall(part):
                    self._seek(digits)
        lengths = {len(text) for text in self._sought if len(text) >= _SHORTEST_SOUGHT}
        self._lengths = sorted(lengths, reverse=True)

    def _seek(self, text: str, stand_in: str = "") -> None:
        if stand_in:
            self._shared.setdefault(letters(text).lower(), letters(stand_in))
        # Archives and mail programs drop an umlaut, or read it in a wrong encoding.
        data = text.encode("utf-8", "ignore")
        misread = (data.decode(codec, "ignore") for codec in ("ascii", "cp437", "latin-1"))
        for spelling in {text, *misread}:
            self._sought.update(form for form, _origins in _normal_forms(spelling))

    def of(self, value: str) -> str:
        if value not in self._made:
            self._made[value] = substitute(value, self._taken.__contains__)
            self._taken.add(self._made[value])
        return self._made[value]

    def within(self, text: str, *, with_words: bool = False) -> str:
        """With the personal values and the IDs that stand inside it replaced.

        `with_words` also replaces whatever reads like a word, since it may be a name.
        """
        if text in self._made and letters(text).lower() in self._shared:
            return self._made[text]
        replaced: dict[int, str] = {}
        for start, stop in self._found(text, with_words):
            part = text[start:stop]
            made = self._shared.get(letters(part).lower()) or letters(self.of(part))
            for at, character in enumerate(with_letters(part, made), start):
                in_its_case = character.upper() if text[at].isupper() else character.lower()
                replaced.setdefault(at, in_its_case[0])
        return "".join(replaced.get(at, character) for at, character in enumerate(text))

    def _found(self, text: str, with_words: bool) -> Iterator[Span]:
        """What has to be replaced. Where two overlap, the earlier has precedence."""
        for form, origins in _normal_forms(text):
            for start, stop in self._found_in_form(form):
                span = origins[start], origins[stop - 1] + 1
                if not self._is_in_mp_id(text, *span):
                    yield span
        yield from (match.span() for match in _TELLING.finditer(text))
        for word in (word for word in WORD.finditer(text) if not _is_public_number(word[0])):
            for at in range(word.start(), word.end() - _ID_LENGTH + 1):
                part = text[at : at + _ID_LENGTH]
                # Too many runs of letters and digits would pass for the ID of a resource.
                is_candidate = part.isdigit() or part == word[0]
                if is_candidate and is_location(part) and word[0] not in self._parties:
                    yield at, at + _ID_LENGTH
        for word in LETTERS.finditer(text):
            if word[0].casefold() in self._sought or (with_words and _reads_like_a_word(word)):
                yield word.span()

    def _found_in_form(self, form: str) -> Iterator[Span]:
        for length in self._lengths:
            starts = range(len(form) - length + 1)
            yield from (
                (at, at + length) for at in starts if form[at : at + length] in self._sought
            )
        for match in _LIKE_AN_IBAN.finditer(form):
            for length in range(15, len(match[1]) + 1):
                # A German one tells the account even if it is mistyped.
                if (match[1][:2], length) == ("de", 22) or is_iban(match[1][:length]):
                    yield match.start(), match.start() + length

    def _is_in_mp_id(self, text: str, start: int, stop: int) -> bool:
        """A number that only looks like an MP-ID may have a customer's number inside it."""
        for number in _THIRTEEN_DIGITS.finditer(text):
            if start < number.end() and number.start() < stop and text[start:stop].isdigit():
                kinds = (identifiers.CODE_NUMBER, identifiers.GLN)
                is_checked = not all(kind.expected_check(number[0]) for kind in kinds)
                is_alike = is_checked or bool(PUBLIC.fullmatch(number[0]))
                return number[0] in self._parties or (is_alike and stop - start <= _POSTCODE_LENGTH)
        return False


def letters(text: str) -> str:
    return "".join(WORD.findall(text))


def with_letters(text: str, new: str) -> str:
    """All other characters stay where they are."""
    remaining = iter(new)
    return "".join(next(remaining, c) if c.isalnum() else c for c in text)


def _normal_forms(text: str) -> Iterator[tuple[str, list[int]]]:
    """Small letters and digits, with ss for ß, and once with ue and once with u for ü.

    Each comes with the positions in `text` from which its characters stem.
    """
    for dots in ("",) if text.isascii() else ("e", ""):
        spelled = [_spelled(character, dots) for character in text]
        yield "".join(spelled), [at for at, part in enumerate(spelled) for _letter in part]


@lru_cache(maxsize=1024)
def _spelled(character: str, dots: str) -> str:
    small = unicodedata.normalize("NFKD", character).upper().casefold()
    return letters(small.translate(_UNACCENTED).replace(_DIAERESIS, dots))


def _is_public_number(word: str) -> bool:
    is_time = word.startswith("20") and any(dates.moment(word, code) for code in ("203", "204"))
    return is_time or bool(PUBLIC.fullmatch(word))


def _reads_like_a_word(match: re.Match[str]) -> bool:
    """Capitals that touch digits are a reference's prefix, and a to f may be a UUID."""
    word, text = match[0], match.string
    if re.fullmatch("[a-f]+|[A-F]+", word):
        return False
    neighbours = text[: match.start()][-1:] + text[match.end() :][:1]
    return not word.isupper() or (len(word) > 3 and not any(map(str.isdigit, neighbours)))
