"""The base of every tab that is no editor."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget


class TabPage(QWidget):
    """A tab that is no editor."""

    add_again: Callable[[], None] | None = None

    def stop(self) -> None:
        """Ends its work, before it is closed."""
