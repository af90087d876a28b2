"""From the start of the process to the painted window, beside a bare PySide6 window."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

from benchmarks.inputs import prepare
from tests.support import market, profiles
from tests.support.samples import large_orders

BARE = """
import os, time
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.showMaximized()
while not window.windowHandle().isExposed():
    application.processEvents()
application.processEvents()
print(time.time(), flush=True)
os._exit(0)
"""
# What any program with an editor's kinds of widget pays for Qt's classes and fonts.
FURNISHED = BARE.replace(
    "window.showMaximized()",
    """
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QPlainTextEdit, QSplitter, QTreeView
window.menuBar().addMenu("File")
window.setCentralWidget(panes := QSplitter(Qt.Orientation.Horizontal))
for widget in (QTreeView(), QComboBox(), QPlainTextEdit("UNB")):
    panes.addWidget(widget)
window.showMaximized()
""",
)
OURS = """
import os, sys, time
from edieditor.ui import app

def until_usable(application):
    [window] = [w for w in application.topLevelWidgets() if hasattr(w, "tabs")]
    while not window.windowHandle().isExposed() or (sys.argv[1:] and not window.tabs.editor):
        application.processEvents()
    application.processEvents()
    print(time.time(), flush=True)
    os._exit(0)

app.QApplication.exec = until_usable
app.main(sys.argv[1:])
"""


def timed(home, *arguments):
    environment, start = {**os.environ, "EDIEDITOR_HOME": str(home)}, time.time()
    printed = subprocess.check_output([sys.executable, "-c", *arguments], env=environment)
    return float(printed) - start


def main():
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        files = prepare(home)
        runs = {"bare": [home, BARE], "furnished": [home, FURNISHED], "empty": [home, OURS]}
        (orders := home / "orders").write_text(large_orders(6), "latin-1")
        start = profiles.midnight(2026, 10, 1)
        hours = profiles.interchange(profiles.message(start, start + timedelta(hours=3)))
        (mscons := home / "mscons").write_text(market.in_todays_version(hours), "latin-1")
        runs |= {"tiny ORDERS": [home, OURS, orders], "tiny MSCONS": [home, OURS, mscons]}
        runs |= {"tiny UTILMD": [home, OURS, files["tiny"]]}
        runs |= {name: [home, OURS, files[name]] for name in ("MSCONS large", "UTILMD large")}
        rounds = [{name: timed(*run) for name, run in runs.items()} for _round in range(21)]
    for name in runs:
        base = "empty" if "large" in name else "bare"
        seconds = statistics.median(own[name] for own in rounds)
        ratio = statistics.median(own[name] / own[base] for own in rounds)
        print(f"{name:<14}{seconds:5.2f} s, {ratio:.1f} times {base}")


if __name__ == "__main__":
    main()
