"""The longest stall of the window while it makes the overview of a long file."""

import tempfile
from pathlib import Path

from PySide6.QtTest import QTest

from benchmarks.stalls import verdict, watched
from edieditor.library.library import Library
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window
from tests.support import market, profiles


def measure(window, path):
    tabs = window.tabs

    def is_shown():
        editor = tabs.editor
        return editor and not (editor.overview.is_reading or editor.document.analysis.is_pending)

    seconds, opening = watched(lambda: tabs.open(path), is_shown)
    pane = tabs.editor.overview
    stalls = [
        opening,
        watched(lambda: pane.search.setText("1"))[1],
        watched(lambda: pane.search.setText(""))[1],
        watched(lambda: pane.model.sort(1))[1],
    ]
    rows = len(pane.model.rows)
    stalls.append(
        watched(lambda: pane.view.activated.emit(pane.model.index(rows // 2, 0)), is_shown)[1]
    )
    figures = "".join(f"{stall * 1000:>9.0f}" for stall in stalls)
    print(f"{path.name:<16}{rows:>8}{seconds:>10.1f}{figures}{verdict(max(stalls) * 1000)}")
    watched(lambda: tabs.close_tab(tabs.editor))
    QTest.qWait(1000)


def main():
    application, library = make_application(), Library()
    day = profiles.midnight(2026, 4, 1), profiles.midnight(2026, 4, 2)
    texts = {
        "5000 UTILMD": market.registrations(library, 5000),
        "1000 INVOIC": market.invoices(1000),
        "1000 MSCONS": profiles.interchange(*(profiles.message(*day, n) for n in range(1000))),
    }
    window = make_window(Settings(language="en"))
    window.show()
    print(f"{'':<16}{'rows':>8}{'all (s)':>10}  stall in ms: open, search, clear, sort, choose")
    with tempfile.TemporaryDirectory() as folder:
        for name, text in texts.items():
            Path(folder, name).write_text(text, "latin-1")
            measure(window, Path(folder, name))
    application.quit()


if __name__ == "__main__":
    main()
