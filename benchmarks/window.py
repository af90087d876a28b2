"""How the window copes with a long ORDERS, beside a short one in the same run."""

import argparse
import os
import statistics
import tempfile
from pathlib import Path
from time import perf_counter

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from edieditor.settings import Settings
from edieditor.ui.app import make_window
from tests.samples import index_of, large_orders


def turn(action=lambda: None):
    """Milliseconds for an action and the one turn of the event loop that paints it."""
    start = perf_counter()
    action()
    QApplication.processEvents()
    return (perf_counter() - start) * 1000


def p95(times):
    return statistics.quantiles(times, n=20)[-1]


def typing(widget, keys):
    widget.setFocus()
    turn()
    return p95([turn(lambda key=key: QTest.keyClick(widget, key)) for key in keys * 25])


def measure(window, path, positions):
    path.write_bytes(large_orders(positions).encode("latin-1"))
    tabs, start = window.tabs, perf_counter()
    stalls = [turn(lambda: tabs.open(path))]
    while tabs.editor is None:
        stalls.append(turn())
    usable, editor = perf_counter() - start, tabs.editor
    while editor.document.analysis.is_pending:
        stalls.append(turn())
    results = {
        "until usable": usable * 1000,
        "until checked": (perf_counter() - start) * 1000,
        "longest stall while opening": max(stalls),
    }
    middle = index_of(editor.document, f"MOA+203:{positions // 2}.")
    results["jump to the middle"] = turn(lambda: editor.presenter.select_piece(middle))
    rows, mistake = editor.form.forms[0].rows, [Qt.Key.Key_X, Qt.Key.Key_Backspace]
    results["keystroke in a value, p95"] = typing(rows[1, 2].edit, mistake)
    results["keystroke in a qualifier, p95"] = typing(rows[1, 1].edit, mistake)
    results["keystroke in the text, p95"] = typing(editor.text.edit, mistake)
    for name, bar in (("text", editor.text.bar), ("tree", editor.tree.verticalScrollBar())):
        values = [bar.maximum() * step // 40 for step in range(40)]
        results[f"scrolling the {name}, p95"] = p95(
            [turn(lambda v=v, b=bar: b.setValue(v)) for v in values]
        )
    results["save"] = turn(lambda: tabs.save(editor))
    tabs.close_tab(editor)
    return results


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--segments", type=int, default=100_000)
    segments = parser.parse_args().segments
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EDIEDITOR_HOME"] = folder
        window = make_window(Settings(language="en"))
        window.show()
        QTest.qWaitForWindowActive(window)
        measure(window, Path(folder, "warm.edi"), 6)
        short = measure(window, Path(folder, "short.edi"), 6)
        long = measure(window, Path(folder, "long.edi"), segments // 4)
    print(f"{'ms':<32}{'55':>8}{segments:>10,}   ratio")
    for name, time in short.items():
        print(f"{name:<32}{time:>8.1f}{long[name]:>10.1f}{long[name] / time:>8.1f}")
    application.quit()


if __name__ == "__main__":
    main()
