"""The base of every tab that is no editor."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from edieditor.library.library import Library


class TabPage(QWidget):
    add_again: Callable[[], None] | None = None
    listed_folder: Path | None = None
    """The folder whose files it lists. Originals and requests are looked for there."""
    is_whole = False
    """Whether that folder has been read to its end."""

    @property
    def is_reading(self) -> bool:
        return False

    def use_library(self, library: Library) -> None:
        """Is called after the guides have changed."""

    def stop(self) -> None:
        """Ends its work, before it is closed."""
