"""Writes a scenario for few locations and for ten times as many, and compares the CPU time.

`python -m benchmarks.scenarios [NAME [FEW]]`. All is done in this process, after the guides are
loaded, so that no fixed cost flatters the ratio.
"""

import sys
import tempfile
import time
from pathlib import Path

from edieditor.crafting.scenarios import planning, writing
from edieditor.library.library import Library

TARGET = 12


def written(name, count, library):
    """The CPU time, and the number of files."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        plan = planning.plan(planning.Order(name, count=count, seed=1))
        writer = writing.FolderWriter(plan, Path(folder))
        list(writer.write(writing.played_here(plan.tasks, library)))
        assert not writer.has_errors
        return time.process_time() - start, writer.written


def main(name="lieferende", few=100):
    library, seconds = Library(), []
    written(name, 2, library)
    for count in (int(few), 10 * int(few)):
        taken, files = written(name, count, library)
        print(f"{name}: {count} locations, {files} files, {taken:.1f} s")
        seconds.append(taken)
    print(f"ratio {seconds[1] / seconds[0]:.1f} (target: at most {TARGET})")


if __name__ == "__main__":
    main(*sys.argv[1:])
