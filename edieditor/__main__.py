"""The command `edieditor`."""

from importlib import import_module

from edieditor import garbage
from edieditor.locations import home

_WITHOUT_QT = (
    "containers.opening",
    "document.parallel",
    "document.editing.fixing",
    "meaning.summary",
)
"""With what they import, these are most of the window's modules that need no Qt."""


def load_before_qt() -> None:
    """PySide6 reads the source of each module that is imported after it: 70 ms for these."""
    garbage.wait_for_window()
    # A running window holds a lock. A second start only hands it the files, and needs none of this.
    if not any(home().glob("*.lock")):
        for name in _WITHOUT_QT:
            import_module(f"edieditor.{name}")


def main() -> int:
    load_before_qt()
    from edieditor.ui import app  # It imports PySide6, which has to come after those modules.

    return app.main()


if __name__ == "__main__":
    raise SystemExit(main())
