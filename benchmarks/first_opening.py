"""The first and later openings of a UTILMD S2.2, from the start of the process until checked."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from edieditor.guides.store import AHB, GUIDE_FILE, MIG, About
from edieditor.guides.use_cases import file_name
from edieditor.library.library import Library
from edieditor.locations import resource

SCRIPT = """
import os, sys, time
from pathlib import Path
from benchmarks.stalls import watched
from edieditor.ui import app

def until_checked(application):
    [window] = [w for w in application.topLevelWidgets() if hasattr(w, "tabs")]
    while not window.windowHandle().isExposed():
        application.processEvents()
    application.processEvents()
    tabs, stall = window.tabs, 0
    for name in sys.argv[1:]:
        is_checked = lambda: tabs.editor and not tabs.editor.document.analysis.is_pending
        stall = watched(lambda: tabs.open(Path(name)), is_checked)[1]
        assert tabs.editor.document.analysis.messages[0].checked == "ahb"
    print(time.time(), stall, flush=True)
    os._exit(0)

app.QApplication.exec = until_checked
app.main([])
"""


def timed(home, *files):
    environment, start = {**os.environ, "EDIEDITOR_HOME": str(home)}, time.time()
    end, stall = subprocess.check_output(
        [sys.executable, "-c", SCRIPT, *files], env=environment
    ).split()
    return float(end) - start, float(stall)


def as_imported(home):
    """The same guide and AHB, stored as an import of BDEW's documents stores them."""
    os.environ["EDIEDITOR_HOME"] = str(home)
    library = Library()
    ahb = library.use_case_editions("UTILMD", "S2.2")["55001"]
    common = ("UTILMD", "S2.2", "UTILMD", "2026-12-01", "docx", "", "0", 1)
    library.own.add(About(MIG, *common), b"", {GUIDE_FILE: ahb.read(GUIDE_FILE)})
    files = {file_name(key): ahb.read(file_name(key)) for key in ahb.use_cases}
    library.own.add(About(AHB, *common, own_version="2.2", use_cases=ahb.use_cases), b"", files)


def main():
    message = resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder, "compiled"))
        fresh, imported = Path(folder, "fresh"), Path(folder, "imported")
        as_imported(imported)
        timed(imported, message)
        rounds = []
        for _round in range(15):
            shutil.rmtree(fresh, ignore_errors=True)
            rounds.append(
                {
                    "empty editor": timed(fresh),
                    "first opening": timed(fresh, message),
                    "later opening": timed(fresh, message),
                    "imported guide": timed(imported, message),
                }
            )
    for name in rounds[0]:
        seconds, stall = (statistics.median(own[name][at] for own in rounds) for at in (0, 1))
        ratio = statistics.median(own[name][0] / own["empty editor"][0] for own in rounds)
        print(f"{name:<16}{seconds:5.2f} s, {ratio:.2f} times empty, stall {stall * 1000:.0f} ms")


if __name__ == "__main__":
    main()
