"""Import times of BDEW's documents, and start-up with many guides beside start-up with none."""

import io
import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from time import perf_counter

import pdfplumber

from edieditor.guides.store import Store
from edieditor.importers.formats import pdf
from edieditor.importers.importing import import_document
from edieditor.locations import resource

CORPUS = Path(os.environ.get("EDIEDITOR_CORPUS", "../shared"), "bdew")
START = """
import sys
from pathlib import Path
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window
application = make_application()
window = make_window(Settings.load())
window.show()
window.tabs.open(Path(sys.argv[1]))
application.processEvents()
"""


def timed(action, *arguments):
    start = perf_counter()
    result = action(*arguments)
    return perf_counter() - start, result


def quiet(_share):
    pass


def words_by_pdfplumber(data):
    with pdfplumber.open(io.BytesIO(data)) as document:
        for page in document.pages:
            page.extract_words(extra_attrs=["fontname"])
            page.close()


def start_up(home):
    command = [sys.executable, "-c", START, resource("examples", "ORDERS-1.1j-every-segment.edi")]
    environment = {**os.environ, "EDIEDITOR_HOME": str(home)}
    return timed(lambda: subprocess.run(command, env=environment, check=True))[0]


def main():
    with tempfile.TemporaryDirectory() as empty, tempfile.TemporaryDirectory() as full:
        store = Store(Path(full, "guides"))
        for path in sorted(CORPUS.glob("[am][hi][bg]/*")):
            seconds = timed(import_document, path.read_bytes(), path.name, store, quiet)[0]
            print(f"import {path.parent.name}/{path.name:<48}{seconds:6.1f} s")

        data = (CORPUS / "mig" / "UTILMD-G1.0a.pdf").read_bytes()
        ours, theirs = (
            timed(lambda: list(pdf.pages(data, quiet)))[0],
            timed(words_by_pdfplumber, data)[0],
        )
        print(f"words of that PDF: pypdfium2 {ours:.1f} s, pdfplumber {theirs:.1f} s")

        model = store.editions("MIG", "UTILMD", "G1.0a")[0]
        for number in range(50 - len(store.editions("MIG"))):
            copy = store.add(replace(model.about, version=f"9.{number}"), data, {})
            (copy.folder / "guide.json").write_bytes((model.folder / "guide.json").read_bytes())
        pairs = [(start_up(empty), start_up(full)) for _ in range(9)]
        none, fifty = (statistics.median(times) for times in zip(*pairs, strict=True))
        print(
            f"start-up: no guides {none:.2f} s, 50 guides {fifty:.2f} s, ratio {fifty / none:.2f}"
        )


if __name__ == "__main__":
    main()
