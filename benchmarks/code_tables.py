"""What the program's own tables of codes add to opening a small file in the window.

Each run is a new process, so the tables have to be read. It is timed from the command to open
until the file is checked and painted, and beside it with tables that have only their titles.
"""

import statistics
import tempfile
from pathlib import Path

from benchmarks.stalls import verdict
from benchmarks.starting import example, timed
from edieditor.locations import resource

TARGET = 1.1
ROUNDS = 15

OPENING = """
import os, sys, time
from pathlib import Path
from edieditor import locations
shipped, stand_ins = locations.resource, Path(sys.argv[2])
def resource(*parts):
    return stand_ins / parts[-1] if (stand_ins / parts[-1]).is_file() else shipped(*parts)
locations.resource = resource

from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window
application = make_application()
window = make_window(Settings(language="de"))
window.show()
while not window.windowHandle().isExposed():
    application.processEvents()
application.processEvents()
start = time.process_time()
window.tabs.open(Path(sys.argv[1]))
while not window.tabs.editor or window.tabs.editor.document.analysis.is_pending:
    application.processEvents()
application.processEvents()
print(time.time(), time.process_time() - start, flush=True)
os._exit(0)
"""


def main():
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as empty_tables:
        for table in (
            *resource("answer-codes").glob("*.tsv"),
            *resource("code-lists").glob("*.tsv"),
        ):
            titles = table.read_text("utf-8").splitlines()[0]
            Path(empty_tables, table.name).write_text(titles + "\n", "utf-8")
        for name in ("UTILMD-S2.2-Anmeldung", "UTILMD-S2.2-Ablehnung", "MSCONS", "INVOIC"):
            rounds = [
                [timed(home, OPENING, example(name), tables)[1] for tables in (home, empty_tables)]
                for _round in range(ROUNDS + 1)
            ][1:]  # The first round has converted the guide.
            seconds = statistics.median(full for full, _empty in rounds)
            ratio = statistics.median(full / empty for full, empty in rounds)
            print(f"{name:<24}{seconds:5.2f} s, {ratio:.2f} times as long{verdict(ratio, TARGET)}")


if __name__ == "__main__":
    main()
