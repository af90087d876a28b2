"""Which sections of an overview the user has opened or folded. That outlasts an edit."""

from edieditor.ui.overview.writer import SectionKey

SHOWN_AT_ONCE = 120
"""Of the facts in one section. A link shows as many again."""


class Folds:
    def __init__(self) -> None:
        self._chosen: dict[SectionKey, bool] = {}
        self._all: bool | None = None
        self._shown: dict[SectionKey, int] = {}

    def choose(self, section: SectionKey | None, is_open: bool) -> None:
        """None means all sections."""
        if section is None:
            self._chosen, self._all = {}, is_open
        else:
            self._chosen[section] = is_open

    def is_open(self, section: SectionKey, *, usually: bool) -> bool:
        return self._chosen.get(section, usually if self._all is None else self._all)

    def shown_in(self, section: SectionKey) -> int:
        return self._shown.get(section, SHOWN_AT_ONCE)

    def show_more(self, section: SectionKey) -> None:
        self._shown[section] = self.shown_in(section) + SHOWN_AT_ONCE
