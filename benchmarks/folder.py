"""Joins folders of 5,000 and 50,000 files into cases in the window, and opens the larger again."""

import os
import tempfile
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from benchmarks.stalls import watched
from edieditor.locations import resource
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window
from tests.support.market import numbered_location


def fill(folder, count):
    """Of five files, three are registrations and two reject one."""
    request, refusal = (
        resource("examples", "current", f"UTILMD-S2.2-{name}.edi").read_text("latin-1")
        for name in ("Anmeldung", "Ablehnung")
    )
    folder.mkdir()
    for number in range(count * 3 // 5):
        texts = {"request": request, "answer": refusal} if number % 3 else {"request": request}
        for name, text in texts.items():
            own = text.replace("V-471", f"V{number}-").replace(
                "261217", f"2612{number % 17 + 1:02}"
            )
            own = own.replace("51238696781", numbered_location(number)).replace(
                "F2612", f"{number}"
            )
            (folder / f"{number}-{name}.txt").write_text(own, "latin-1")


def opened(tabs, folder, name):
    seconds, stall = watched(lambda: tabs.open(folder), lambda: not tabs.currentWidget().is_reading)
    page = tabs.currentWidget()
    print(
        f"{name}: {seconds:.1f} s, longest stall {stall * 1000:.0f} ms, "
        f"{dict(page.cases.model.counts)}"
    )
    for what, action in (
        (
            "sort",
            lambda: page.cases.view.horizontalHeader().setSortIndicator(
                1, Qt.SortOrder.AscendingOrder
            ),
        ),
        ("filter", page.cases.filters["rejected"].click),
        ("search", lambda: page.search.setText("50000")),
        ("reasons", lambda: page.bar.setCurrentIndex(1)),
    ):
        print(
            f"  {what}: longest stall "
            f"{watched(action, lambda: not page.is_reading)[1] * 1000:.0f} ms"
        )
    tabs.close_tab(page)
    QTest.qWait(1500)
    return seconds


def main():
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as root:
        os.environ["EDIEDITOR_HOME"] = home
        application = make_application()
        window = make_window(Settings())
        window.show()
        times = []
        for count in (5, 5000, 50_000):
            fill(Path(root, str(count)), count)
            times.append(opened(window.tabs, Path(root, str(count)), f"{count} files"))
        again = opened(window.tabs, Path(root, "50000"), "50000 files again")
        print(f"ten times the files take {times[2] / times[1]:.1f} times as long")
        print(f"the second opening is {times[2] / again:.0f} times as fast")
        application.quit()


if __name__ == "__main__":
    main()
