"""How the window copes with a million segments, beside 55 in the same run."""

import statistics
import sys
import tempfile
from pathlib import Path
from time import perf_counter

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.inputs import prepare
from benchmarks.stalls import watched
from edieditor.settings import Settings
from edieditor.ui.app import make_window
from tests import profiles


def turn(action=lambda: None):
    """Milliseconds for an action and the one turn of the event loop that paints it."""
    start = perf_counter()
    action()
    QApplication.processEvents()
    return (perf_counter() - start) * 1000


def p95(times):
    return statistics.quantiles(times, n=20)[-1]


def typing(widget, rest):
    """Each key turns the field red or right again. A typist leaves time between keys."""
    widget.setFocus()
    turn()
    times = []
    for key in [Qt.Key.Key_X, Qt.Key.Key_Backspace] * 20:
        times.append(turn(lambda key=key: QTest.keyClick(widget, key)))
        QTest.qWait(30)
    rest()
    return p95(times)


def measure(window, path):
    tabs, results = window.tabs, {}

    def stall(name, action, is_done=lambda: True):
        results[f"longest stall: {name}"] = watched(action, is_done)[1] * 1000

    def is_checked():
        return not editor.document.analysis.is_pending

    stall("open", lambda: tabs.open(path), lambda: tabs.editor is not None)
    editor = tabs.editor
    stall("check", lambda: None, is_checked)
    pieces = editor.document.source.pieces
    middle = next(i for i in range(len(pieces) // 2, len(pieces)) if pieces[i].startswith("QTY"))
    window.search.needle.setText("nowhere")
    stall(
        "search", window.search.find_next, lambda: "nowhere" in window.statusBar().currentMessage()
    )
    window.statusBar().clearMessage()
    stall("expand", lambda: editor.presenter.select_piece(middle))
    rows = editor.form.forms[0].rows
    for name, widget in (
        ("value", rows[1, 2].edit),
        ("qualifier", rows[1, 1].edit),
        ("text", editor.text.edit),
    ):
        results[f"keystroke in the {name}, p95"] = typing(
            widget, lambda: watched(lambda: None, is_checked)
        )
    stall("save", lambda: tabs.save(editor))
    tabs.close_tab(editor)
    return results


def chart(window, path):
    path.write_text(profiles.months(12, location=1))
    tabs = window.tabs
    watched(
        lambda: tabs.open(path),
        lambda: tabs.editor and not tabs.editor.document.analysis.is_pending,
    )
    pane = tabs.editor.sheet
    watched(tabs.editor.header.table.click, lambda: not pane.stepper.is_running)
    view = pane.chart.plot.getViewBox()
    for name, step in (
        ("zoom", lambda: view.scaleBy(x=0.93)),
        ("pan", lambda: view.translateBy(x=86_400)),
    ):
        frames = [turn(step) + turn() for _frame in range(40)]
        print(f"a year of quarter hours, {name}: {p95(frames):.1f} ms for a frame, p95")


def main():
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        files = prepare(Path(folder))
        window = make_window(Settings(language="en"))
        window.show()
        QTest.qWaitForWindowActive(window)
        measure(window, files["tiny"])
        names = sys.argv[1:] or ["tiny", "MSCONS large", "ORDERS large"]
        columns = [measure(window, files[name]) for name in names]
        print(f"{'ms':<34}" + "".join(f"{name:>14}" for name in names))
        for row in columns[0]:
            print(f"{row:<34}" + "".join(f"{column[row]:>14.1f}" for column in columns))
        chart(window, Path(folder, "year"))
    application.quit()


if __name__ == "__main__":
    main()
