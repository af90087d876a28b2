"""Opens a folder of mixed files in the window, searches it, and opens it again.

`python -m benchmarks.folder [FILES]`. Each figure is held against the first reading of this run.
"""

import os
import resource as usage
import subprocess
import sys
import tempfile
from itertools import count as counting
from itertools import islice
from pathlib import Path
from time import perf_counter

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from benchmarks.stalls import verdict, watched
from edieditor import garbage
from edieditor.clearing.work_list import clerk
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window
from tests.support.market import numbered_location
from tests.support.replies import replied
from tests.support.samples import opened as document_of
from tests.work_list.files import (
    GRID,
    INVOICE,
    LOAD_PROFILE,
    REFUSAL,
    REGISTRATION,
    SUPPLIER,
    sheet,
)

FILES, MEGABYTES = 200_000, 1000
SEARCH_PERCENT, AGAIN_PERCENT = 2, 10

RECEIPT = (
    f"UNB+UNOC:3+{SUPPLIER}:500+{GRID}:500+261116:1100+LF2612C'UNH+1+CONTRL:D:3:UN:2.0b'"
    f"UCI+NB26111601+{GRID}:500+{SUPPLIER}:500+7'UNT+3+1'UNZ+1+LF2612C'"
)


def texts():
    """For each customer: a registration, an invoice and a load profile, and some answers."""
    payment = replied(document_of(INVOICE), "33001").source.text()
    payment_reference = document_of(payment).source.segment(1).value(5)
    for number in counting():
        partner = f"99{number % 300:04}0000011"
        kinds = [REGISTRATION, INVOICE, LOAD_PROFILE, RECEIPT]
        kinds += [REFUSAL] if number % 3 == 0 else []
        kinds += [payment] if number % 4 else []
        kinds += [sheet()] if number < 300 else []
        for text in kinds:
            for old, new in (
                (payment_reference, f"P{number}"),
                ("V-471", f"V{number}-"),
                ("-2026-", f"-{number}-"),
                ("LF2612", f"L{number}-"),
                ("MSB26", f"M{number}-"),
                ("NB26", f"N{number}-"),
                ("51238696781", numbered_location(number)),
                ("Muster:Erika", f"Kunde{number}x:Erika"),
                (GRID, partner),
            ):
                text = text.replace(old, new)
            yield text


def fill(folder, count):
    for number, text in enumerate(islice(texts(), count)):
        if number % 5000 == 0:
            (day := folder / f"day-{number // 5000}").mkdir(parents=True)
        (day / f"{number}.txt").write_text(text, "latin-1")


def told(name, seconds, stall, first=None, percent=None):
    text = f"{name}: {seconds:.2f} s"
    if first:
        share = 100 * seconds / first
        text += f", {share:.2f}% of the first reading"
        text += f" (target {percent}%){verdict(share, percent)}" if percent else ""
    print(text + (f", longest stall {stall * 1000:.0f} ms" if stall else ""), flush=True)


def opened(tabs, folder):
    return watched(lambda: tabs.open(folder), lambda: not tabs.currentWidget().is_reading)


def use(page, first, customer):
    header = page.cases.view.horizontalHeader()
    for name, action, percent in (
        ("search for a customer", lambda: page.search.setText(customer), SEARCH_PERCENT),
        ("search that most cases fit", lambda: page.search.setText("Musterweg 12"), SEARCH_PERCENT),
        ("end of the search", page.search.clear, None),
        ("sort", lambda: header.setSortIndicator(1, Qt.SortOrder.AscendingOrder), None),
        ("filter", page.cases.filters["rejected"].click, None),
        ("reading again after a change", page.button.click, None),
    ):
        seconds, stall = watched(action, lambda: not page.is_reading)
        told(f"  {name}, {len(page.cases.model.shown)} cases", seconds, stall, first, percent)


def search_command(folder, customer):
    began = perf_counter()
    command = [sys.executable, "-m", "edieditor.cli", "search", customer, str(folder)]
    assert customer in subprocess.check_output(command, text=True)
    return perf_counter() - began


def main():
    count = int(sys.argv[1]) if len(sys.argv) > 1 else FILES
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as root:
        os.environ["EDIEDITOR_HOME"] = home
        clerk.save("Anna", [SUPPLIER])
        folder, customer = Path(root, "post"), f"Kunde{count // 10}x"
        fill(folder, count)
        application = make_application()
        window = make_window(Settings())
        window.show()
        garbage.suit_window()
        first, stall = opened(window.tabs, folder)
        told(f"first reading of {count} files", first, stall)
        print(f"  {dict(window.tabs.currentWidget().cases.model.counts)}")
        use(window.tabs.currentWidget(), first, customer)
        window.tabs.close_tab(window.tabs.currentWidget())
        QTest.qWait(1500)
        told("opening again", *opened(window.tabs, folder), first, AGAIN_PERCENT)
        told("the command `search`", search_command(folder, customer), 0, first, SEARCH_PERCENT)
        unit = 1e6 if sys.platform == "darwin" else 1e6 / 1024
        peak = usage.getrusage(usage.RUSAGE_SELF).ru_maxrss / unit
        print(f"the window's peak: {peak:.0f} MB (target {MEGABYTES}){verdict(peak, MEGABYTES)}")
        size = sum(path.stat().st_size for path in Path(home).glob("cache/*.sqlite"))
        print(f"the index: {size / 1e6:.0f} MB")
        application.quit()


if __name__ == "__main__":
    main()
