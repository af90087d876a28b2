"""From the start of the process to the painted window, beside a bare PySide6 window."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.inputs import prepare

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


def timed(*arguments):
    start = time.time()
    return float(subprocess.check_output([sys.executable, "-c", *arguments])) - start


def main():
    with tempfile.TemporaryDirectory() as folder:
        files = prepare(Path(folder))
        runs = {"bare": [BARE], "empty": [OURS]}
        runs |= {name: [OURS, files[name]] for name in ("tiny", "MSCONS large", "ORDERS large")}
        rounds = [{name: timed(*run) for name, run in runs.items()} for _round in range(15)]
    times = {name: statistics.median(own[name] for own in rounds) for name in runs}
    for name, seconds in times.items():
        base = "empty" if "large" in name else "bare"
        print(f"{name:<14}{seconds:5.2f} s, {seconds / times[base]:.1f} times {base}")


if __name__ == "__main__":
    main()
