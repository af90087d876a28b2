"""Lists and pairs a folder of 10,000 files in the window, twice."""

import os
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.stalls import watched
from edieditor.locations import resource
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window

FILES = 10_000


def fill(folder):
    order = resource("examples", "ORDERS-1.1j-every-segment.edi").read_bytes()
    rejection = resource("tour", "rejection.edi").read_bytes()
    acceptance = rejection[: rejection.index(b"+4'")] + b"+7'UNT+3+1'UNZ+1+C4711'"
    for number in range(FILES * 6 // 10):
        reference = b"R%d" % number
        (folder / f"{number}.txt").write_bytes(order.replace(b"REF1", reference))
        if number < FILES * 4 // 10:
            answer = acceptance if number % 4 else rejection
            (folder / f"{number}-answer.txt").write_bytes(answer.replace(b"A177", reference))


def main():
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as folder:
        os.environ["EDIEDITOR_HOME"] = home
        fill(Path(folder))
        application = make_application()
        window = make_window(Settings())
        window.show()
        application.processEvents()
        tabs, times = window.tabs, []
        for name in ("first", "second"):
            seconds, stall = watched(
                lambda: tabs.open(Path(folder)), lambda: not tabs.currentWidget().is_reading
            )
            page, listed = tabs.currentWidget(), tabs.currentWidget().model.folder
            states = Counter(map(listed.state, range(len(listed.rows))))
            print(f"{name} opening: {seconds:.2f} s, longest stall {stall * 1000:.0f} ms")
            print(f"  {dict(states)}")
            times.append(seconds)
            for what, action in (
                ("sort by state", lambda page=page: page.model.sort(0)),
                ("sort by sender", lambda page=page: page.model.sort(5)),
                ("search", lambda page=page: page.search.setText("rej")),
            ):
                print(f"  {what}: {watched(action)[1] * 1000:.0f} ms")
            tabs.close_tab(page)
        print(f"the second opening is {times[0] / times[1]:.0f} times as fast")


if __name__ == "__main__":
    main()
