"""The longest stall of the window while it makes the overview of a long file."""

import tempfile
from functools import partial
from pathlib import Path
from time import perf_counter

from benchmarks.stalls import verdict, watched
from edieditor.library.library import Library
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window
from tests.support import market, profiles


def stalls_in_use(tabs, path):
    """The number of rows, the seconds until they are shown, and the stall of each action."""

    def is_shown():
        editor = tabs.editor
        return editor and not (editor.overview.is_reading or editor.document.analysis.is_pending)

    seconds, opening = watched(lambda: tabs.open(path), is_shown)
    pane = tabs.editor.overview
    table = pane.single.table or pane
    rows = table.model.rowCount()
    stalls = [
        opening,
        watched(lambda: table.search.setText("1"))[1],
        watched(lambda: table.search.setText(""))[1],
        max(watched(partial(table.model.sort, column))[1] for column in (1, 4)),
        watched(lambda: table.view.activated.emit(table.model.index(rows // 2, 0)), is_shown)[1],
    ]
    return rows, seconds, stalls


def measure(window, path):
    tabs = window.tabs
    rows, seconds, stalls = stalls_in_use(tabs, path)
    freed = perf_counter() + 2  # A closed tab's memory is freed half a second later.
    stalls.append(watched(lambda: tabs.close_tab(tabs.editor), lambda: perf_counter() > freed)[1])
    figures = "".join(f"{stall * 1000:>9.0f}" for stall in stalls)
    print(f"{path.name:<16}{rows:>8}{seconds:>10.1f}{figures}{verdict(max(stalls) * 1000)}")


def price_list(count):
    """Concession levies: two zones for each municipality."""
    prices = (
        f"LIN+{n + 1}++1-08-5-{3254005 + n // 2:08}-01-{n % 2 + 1}:Z09'PRI+CAL:0.01{n % 97:02}'"
        f"RNG+10+KWH:{'12000' if n % 2 else '0:12000'}'"
        for n in range(count)
    )
    return (
        "UNB+UNOC:3+9900000000011:500+9900000000003:500+261201:0800+R1'UNH+1+PRICAT:D:20B:UN:2.1'"
        "BGM+Z70+P1'DTM+137:202612010800?+00:303'DTM+157:202612312300?+00:303'RFF+Z13:27003'"
        "NAD+MR+9900000000003::293'NAD+MS+9900000000011::293'CUX+2:EUR:8'PGI+Z01'"
        f"{''.join(prices)}UNT+{3 * count + 10}+1'UNZ+1+R1'"
    )


def main():
    application, library = make_application(), Library()
    day = profiles.midnight(2026, 4, 1), profiles.midnight(2026, 4, 2)
    texts = {
        "5000 UTILMD": market.registrations(library, 5000),
        "1000 INVOIC": market.invoices(1000),
        "1000 MSCONS": profiles.interchange(*(profiles.message(*day, n) for n in range(1000))),
        "50000 prices": price_list(50_000),
    }
    window = make_window(Settings(language="en"))
    window.show()
    actions = "open, search, clear, sort, choose, close"
    print(f"{'':<16}{'rows':>8}{'all (s)':>10}  stall in ms: {actions}")
    with tempfile.TemporaryDirectory() as folder:
        for name, text in texts.items():
            Path(folder, name).write_text(text, "latin-1")
            measure(window, Path(folder, name))
    application.quit()


if __name__ == "__main__":
    main()
