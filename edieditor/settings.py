"""The user's settings: one JSON file with a format version."""

import json
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from edieditor.i18n import _
from edieditor.locations import home
from edieditor.storage import newer_note, set_aside, write_atomically

FORMAT = 1
_RECENT_FILES = 12


@dataclass
class Settings:
    """What the user has chosen, and what the window remembers between starts."""

    language: str = ""
    theme: str = ""
    font_steps: int = 0
    """By how many points the font is larger than the system's."""
    keep_counters: bool = True
    catalogue_address: str = "https://www.bdew-mako.de"
    shared_guides: str = ""
    search_folders: list[str] = field(default_factory=list)
    """Where the originals of rejections are looked for."""
    recent_partners: list[str] = field(default_factory=list)
    recent_files: list[str] = field(default_factory=list)
    layout: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.path = home() / "settings.json"
        self.damaged_copy: Path | None = None
        # Keys of a later release survive a visit by this one.
        self._foreign: dict[str, Any] = {}

    @classmethod
    def load(cls) -> "Settings":
        """The stored settings. A damaged file is set aside and gives the defaults."""
        settings = cls()
        try:
            stored = json.loads(settings.path.read_text("utf-8-sig"))
        except OSError:
            return settings
        except (ValueError, RecursionError):
            stored = None
        if not isinstance(stored, dict):
            settings.damaged_copy = set_aside(settings.path)
            return settings
        for known in fields(cls):
            value = stored.pop(known.name, None)
            if type(value) is type(getattr(settings, known.name)) and _holds_text(value):
                setattr(settings, known.name, value)
        settings._foreign = stored
        return settings

    def save(self) -> None:
        """Those of a newer release are left alone, which `note` has said at the start."""
        if not newer_note(self.path, FORMAT):
            chosen = {known.name: getattr(self, known.name) for known in fields(self)}
            text = json.dumps({"format": FORMAT, **self._foreign, **chosen}, indent=2)
            write_atomically(self.path, text.encode(), make_folder=True)

    def note(self) -> str:
        """What the user should know about loading, if anything."""
        if newer := newer_note(self.path, FORMAT):
            return f"{newer} " + _("Changes to the settings are not saved.")
        if self.damaged_copy is None:
            return ""
        text = _("The settings were damaged and have been reset. The old file is {path}.")
        return text.format(path=self.damaged_copy)

    def remember_partners(self, *identifiers: str) -> None:
        known = dict.fromkeys(filter(None, (*identifiers, *self.recent_partners)))
        self.recent_partners = list(known)[:_RECENT_FILES]

    def remember(self, path: Path) -> None:
        name = str(path.absolute())
        others = [other for other in self.recent_files if other != name]
        self.recent_files = [name, *others][:_RECENT_FILES]


def _holds_text(value: object) -> bool:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    return all(isinstance(item, str) for item in items)
