"""The code lists that were imported, and which edition of each applies on a day."""

import json
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from edieditor.guides import code_lists
from edieditor.guides.code_lists import CodeList, ListsInUse
from edieditor.guides.store import Edition, Store
from edieditor.library import versions


class CodeLists:
    def __init__(self, editions: list[Edition], stores: Sequence[Store]) -> None:
        self.editions = sorted(editions, key=lambda e: (e.about.published, e.rank), reverse=True)
        self._stores = stores
        self._read: dict[Path, CodeList | None] = {}

    def _of(self, edition: Edition) -> CodeList | None:
        if edition.folder not in self._read:
            self._read[edition.folder] = None
            try:
                data = json.loads((edition.folder / code_lists.FILE).read_bytes())
                if data["format"] <= code_lists.FORMAT:
                    self._read[edition.folder] = CodeList.read(data)
            except (OSError, ValueError, LookupError, TypeError, RecursionError):
                self._stores[edition.is_shared].set_aside(edition.folder)
        return self._read[edition.folder]

    def _chosen(self, day: date | None) -> dict[str, tuple[Edition, bool]]:
        """For each list: the latest edition that has begun, and whether it is that of the day."""
        found: dict[str, tuple[Edition, bool]] = {}
        wanted = versions.half_year_of(day) if day else date.max
        for edition in self.editions:
            about = edition.about
            own = versions.sure_half_year(about.published, about.edition)
            before = found.get(about.type)
            begins = before and versions.sure_half_year(before[0].about.published, "")
            if not before or (not before[1] and (own == wanted or (begins and begins > wanted))):
                found[about.type] = edition, own == wanted
        return found

    def on(self, day: date | None, *, is_strict: bool = False) -> ListsInUse:
        """If strict, only the lists that surely hold on that day."""
        chosen = {
            kind: own
            for kind, (own, is_sure) in self._chosen(day).items()
            if is_sure or not is_strict
        }
        return ListsInUse(lambda kind: self._of(chosen[kind]) if kind in chosen else None)

    def of_other_days(self, day: date | None) -> list[Edition]:
        return [edition for edition, is_sure in self._chosen(day).values() if not is_sure]
