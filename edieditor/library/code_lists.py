"""Which edition of each code list applies on a day: an imported one, or the project's table."""

from datetime import date
from pathlib import Path

from edieditor.guides import code_lists, own_lists
from edieditor.guides.code_lists import CodeList, ListsInUse
from edieditor.guides.model import SegmentSpec
from edieditor.guides.store import Edition
from edieditor.library import versions
from edieditor.library.editions import parsed


class CodeLists:
    def __init__(self, editions: list[Edition]) -> None:
        self.editions = sorted(editions, key=lambda e: (e.about.published, e.rank), reverse=True)
        self._read: dict[Path, CodeList | None] = {}
        self._asked_at: set[SegmentSpec] = set()
        """One set for all messages, since a short cut may answer for a condition unasked."""

    def _of(self, edition: Edition) -> CodeList | None:
        if edition.folder not in self._read:
            found = parsed(edition, code_lists.FILE, code_lists.FORMAT, CodeList.read)
            self._read[edition.folder] = found
        return self._read[edition.folder]

    def _chosen(self, day: date | None) -> dict[str, Edition]:
        """For each list: the latest edition that has begun, or else the earliest."""
        found: dict[str, Edition] = {}
        for edition in self.editions:
            later = found.get(edition.about.type)
            is_better_correction = (
                later is not None
                and later.about.published == edition.about.published
                and _holds(edition, day)
                and not _holds(later, day)
            )
            if later is None or is_better_correction or _begins_after(later, day):
                found[edition.about.type] = edition
        return found

    def on(self, day: date | None, *, is_strict: bool = False) -> ListsInUse:
        """If strict, only the imported lists that surely hold on that day.

        The project's own tables are never sure, since BDEW's lists may be newer than they are.
        """
        chosen = {
            kind: edition
            for kind, edition in self._chosen(day).items()
            if not is_strict or _holds(edition, day)
        }

        def imported(kind: str) -> CodeList | None:
            return self._of(chosen[kind]) if kind in chosen else None

        if is_strict:
            return ListsInUse(imported)
        return ListsInUse(imported, own_lists.get, self._asked_at)

    def of_other_days(self, day: date | None) -> list[Edition]:
        return [edition for edition in self._chosen(day).values() if not _holds(edition, day)]


def _holds(edition: Edition, day: date | None) -> bool:
    about = edition.about
    return versions.list_holds_on(about.type, about.published, about.edition, day)


def _begins_after(edition: Edition, day: date | None) -> bool:
    first = versions.sure_half_year(edition.about.published, "")
    return first is not None and day is not None and first > day
