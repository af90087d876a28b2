"""Opens a location's page on a large folder, and uses it.

`python -m benchmarks.history [FILES]`. The location has a load profile for each day.
"""

import os
import sys
import tempfile
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from PySide6.QtTest import QTest

from benchmarks.folder import fill, opened, told
from benchmarks.stalls import watched
from edieditor import garbage
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.clearing.history.page import METER_VALUES
from edieditor.ui.window import make_window
from tests.history import files
from tests.support.market import numbered_location

FILES, YEARS, LONG_MESSAGE = 20_000, 3, 10_000


def profiles(years):
    """Each day once, and the last year again in one corrected message."""
    first = date(2026, 1, 1) - timedelta(days=365 * years)
    for day in (first + timedelta(days=count) for count in range(365 * years)):
        yield files.profile(f"T{day:%y%m%d}", f"{day}T23:00", str(day), [day.day] * 96)
    yield files.profile("YEAR", "2026-02-01", "2025-01-01", [n % 97 for n in range(365 * 96)])


def long_registration():
    """The location is one of many in it."""
    body = "IDE+24+L{0}'\nLOC+Z16+{1}'\nRFF+Z13:55001'\nNAD+Z09+++Kunde{0}:::::Z02'\n"
    others = (body.format(n, numbered_location(10**6 + n)) for n in range(LONG_MESSAGE))
    text = files.registration("LONG", "2026-12-20", "2027-06-01")
    return text.replace("UNT+", f"{''.join(others)}UNT+")


def main():
    count = int(sys.argv[1]) if len(sys.argv) > 1 else FILES
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as root:
        os.environ["EDIEDITOR_HOME"] = home
        folder = files.folder_of(Path(root), *files.a_year(), *profiles(YEARS), long_registration())
        fill(folder, count)
        application = make_application()
        window = make_window(Settings())
        window.show()
        garbage.suit_window()
        first, _stall = opened(window.tabs, folder)
        told("first reading of the folder", first, 0)
        window.action["history"].trigger()
        page = window.tabs.currentWidget()
        show = partial(page.show_location, files.LOCATION)
        told("the page", *watched(show, lambda: page.history is not None), first)
        for name, action in (
            ("the rest of its reading", lambda: None),
            ("another day", page.earlier.click),
            ("its meter values", partial(page.bar.setCurrentIndex, METER_VALUES)),
            ("two versions", page.values.compare.click),
        ):
            told(name, *watched(action, lambda: not page.is_reading), first)
        window.tabs.close_tab(window.tabs.widget(0))
        QTest.qWait(1500)
        told(
            "all again, without the work list",
            *watched(page.read, lambda: not page.is_reading),
            first,
        )
        print(f"{len(page.history.paths)} files, {len(page.values.series.values)} values")
        application.quit()


if __name__ == "__main__":
    main()
