"""Opens a location's page on a large folder, and uses it.

`python -m benchmarks.history [FILES]`. It gives the CPU time of the window's thread.
"""

import os
import sys
import tempfile
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from time import thread_time

from benchmarks.folder import fill, opened
from benchmarks.stalls import verdict, watched
from edieditor import garbage
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.clearing.history.page import METER_VALUES
from edieditor.ui.window import make_window
from tests.history import files
from tests.support.market import numbered_location
from tests.support.profiles import months

FILES, YEARS, LONG_MESSAGE, LONG_FILE = 5000, 3, 10_000, 100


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


def many_profiles():
    """A month for each of many locations, of which the first is ours."""
    text = months(LONG_FILE, 2021)
    return text.replace(text.partition("LOC+172+")[2][:11], files.LOCATION)


def measure(name, action, is_done):
    seconds, stall = watched(action, is_done, thread_time)
    print(f"{name}: {seconds:.2f} s, longest stall {stall * 1000:.0f} ms{verdict(stall * 1000)}")


def use(window):
    window.action["history"].trigger()
    page = window.tabs.currentWidget()
    measure("the page", partial(page.show_location, files.LOCATION), lambda: page.history)
    for name, action in (
        ("then its meter values", lambda: None),
        ("another day", page.earlier.click),
        ("the chart", partial(page.bar.setCurrentIndex, METER_VALUES)),
        ("two versions", page.values.compare.click),
    ):
        measure(name, action, lambda: not page.is_reading)
    print(f"{len(page.history.paths)} files, {len(page.values.series.values)} values")


def main():
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as root:
        os.environ["EDIEDITOR_HOME"] = home
        texts = *files.a_year(), *profiles(YEARS), long_registration(), many_profiles()
        folder = files.folder_of(Path(root), *texts)
        fill(folder, int(sys.argv[1]) if len(sys.argv) > 1 else FILES)
        application = make_application()
        window = make_window(Settings())
        window.show()
        garbage.suit_window()
        opened(window.tabs, folder)
        use(window)
        application.quit()


if __name__ == "__main__":
    main()
