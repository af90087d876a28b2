"""From the start of the process to the painted window, beside a bare PySide6 window.

A file is on the screen by then, and a small one is checked against its AHB.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.stalls import verdict
from edieditor.locations import resource

TARGET = 4.5
ROUNDS = 9

BARE = """
import os, time
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.showMaximized()
while not window.windowHandle().isExposed():
    application.processEvents()
application.processEvents()
print(time.time(), time.process_time(), flush=True)
os._exit(0)
"""
EDITOR = """
import os, sys, time
from edieditor.__main__ import load_before_qt
load_before_qt()
from edieditor.ui import app

def until_usable(application):
    [window] = [w for w in application.topLevelWidgets() if hasattr(w, "tabs")]
    while not window.windowHandle().isExposed() or (sys.argv[1:] and not window.tabs.editor):
        application.processEvents()
    while window.tabs.editor and window.tabs.editor.document.analysis.is_pending:
        application.processEvents()
    application.processEvents()
    print(time.time(), time.process_time(), flush=True)
    os._exit(0)

app.QApplication.exec = until_usable
app.main(sys.argv[1:])
"""


def example(prefix):
    return max(resource("examples", "current").glob(f"{prefix}*"))


def timed(home, script, *files):
    """Seconds on the clock, and seconds of CPU time."""
    environment = {**os.environ, "EDIEDITOR_HOME": str(home)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installation has its modules compiled.
    start = time.time()
    printed = subprocess.check_output([sys.executable, "-c", script, *files], env=environment)
    end, cpu_seconds = map(float, printed.split())
    return end - start, cpu_seconds


def report(rounds, target=None):
    """Each round has the times by name. The first name is what the others are compared with."""
    base = next(iter(rounds[0]))
    for name in rounds[0]:
        seconds = statistics.median(times[name][0] for times in rounds)
        ratio, cpu_ratio = (
            statistics.median(times[name][clock] / times[base][clock] for times in rounds)
            for clock in (0, 1)
        )
        mark = verdict(ratio, target) if target else ""
        print(f"{name:<16}{seconds:5.2f} s, {ratio:.1f} times {base} (CPU {cpu_ratio:.1f}){mark}")


def main():
    runs = {"a bare window": [BARE], "no file": [EDITOR]}
    runs |= {name: [EDITOR, example(name)] for name in ("UTILMD", "MSCONS", "INVOIC")}
    with tempfile.TemporaryDirectory() as home:
        rounds = [
            {name: timed(Path(home), *run) for name, run in runs.items()}
            for _round in range(ROUNDS + 1)
        ]
    report(rounds[1:], TARGET)  # The first round has converted the guides.


if __name__ == "__main__":
    main()
