"""The window's stalls during our check in a large folder: `python -m benchmarks.our_check`."""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication

from benchmarks.stalls import verdict, watched
from edieditor.settings import Settings
from edieditor.ui.window import make_window
from edieditor.values.identifiers import bdew_check_digit
from tests.support import billing


def _folder(root, locations):
    """Twelve invoices for each location, all dearer than the price list. The last is refused."""
    files = {"prices.edi": billing.price_list({**billing.PRICES, billing.POWER_PRICE: "0.04"})}
    for number in range(locations):
        stem = f"5{number:09}"
        for month in range(1, 13):
            invoice, note = billing.monthly(month, stem + bdew_check_digit(stem))
            files |= {f"{invoice.number}.edi": invoice.text(), f"{invoice.basis}.edi": note}
    files["refusal.edi"] = invoice.rejection("A35", 1)
    return billing.write(root / "invoices", files), f"{invoice.number}.edi"


def main(root, locations):
    os.environ["EDIEDITOR_HOME"] = str(root / "home")
    folder, refused = _folder(root, locations)
    application = QApplication([])
    window = make_window(Settings(language="en"))
    window.show()
    tabs, assess = window.tabs, window.action["assess"].trigger

    def show(name, action, is_done):
        seconds, stall = watched(action, is_done)
        print(f"{name:40} {seconds:6.1f} s, stall {stall * 1000:4.0f} ms{verdict(stall * 1000)}")

    def is_open():
        return tabs.editor and not tabs.editor.document.analysis.is_pending

    watched(lambda: tabs.open(folder / refused), is_open)
    show(
        "an invoice, folder not yet indexed",
        assess,
        lambda: not tabs.editor.assessment.run.is_running,
    )
    show("an invoice, folder indexed", assess, lambda: not tabs.editor.assessment.run.is_running)
    watched(lambda: tabs.open(folder / "refusal.edi"), is_open)
    show(
        "a rejection",
        window.action["find-original"].trigger,
        lambda: tabs.editor.rejection and not tabs.editor.rejection.check.run.is_running,
    )
    watched(lambda: tabs.open(folder), lambda: not tabs.currentWidget().is_reading)
    show(
        f"{12 * locations} invoices as a table",
        assess,
        lambda: not tabs.currentWidget().run.is_running,
    )
    print(tabs.currentWidget().status.label.text())
    window.close()
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        main(Path(temporary), int(sys.argv[1]) if len(sys.argv) > 1 else 170)
