"""From the start of the process to the painted window, beside a bare PySide6 window."""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

from benchmarks.inputs import prepare

BARE = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.showMaximized()
while not window.windowHandle().isExposed():
    application.processEvents()
application.processEvents()
os._exit(0)
"""
OURS = """
import os, sys
from edieditor.ui import app

def until_usable(application):
    [window] = [w for w in application.topLevelWidgets() if hasattr(w, "tabs")]
    while not window.windowHandle().isExposed() or (sys.argv[1:] and not window.tabs.editor):
        application.processEvents()
    application.processEvents()
    os._exit(0)

app.QApplication.exec = until_usable
app.main(sys.argv[1:])
"""


def timed(*arguments):
    start = perf_counter()
    subprocess.run([sys.executable, "-c", *arguments], check=True)
    return perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as folder:
        files = prepare(Path(folder))
        # As after an install, the modules are compiled.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder, "compiled"))
        runs = {"bare": [BARE], "empty": [OURS]}
        runs |= {name: [OURS, files[name]] for name in ("tiny", "MSCONS large", "ORDERS large")}
        rounds = [{name: timed(*run) for name, run in runs.items()} for _round in range(7)]
    times = {name: statistics.median(own[name] for own in rounds) for name in runs}
    for name, seconds in times.items():
        base = "empty" if "large" in name else "bare"
        print(f"{name:<14}{seconds:5.2f} s, {seconds / times[base]:.1f} times {base}")


if __name__ == "__main__":
    main()
