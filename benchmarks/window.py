"""How the window copes with a million segments, beside a small file in the same run.

Arguments name the files to measure. With `--cpu`, keys are timed in CPU time, for a busy machine.
"""

import statistics
import sys
import tempfile
import weakref
from functools import partial
from pathlib import Path
from time import perf_counter, thread_time

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.inputs import prepare
from benchmarks.stalls import STALL_MILLISECONDS, verdict, watched
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window
from tests.support import profiles

KEY_MILLISECONDS = 50
"""The target for the 95th percentile, until all views show the key."""
FILES = ["tiny", "MSCONS large", "UTILMD large", "faulty large"]

_TYPED_IN = ("QTY", "DTM+92")
_clock = thread_time if "--cpu" in sys.argv else perf_counter


def turn(action=lambda: None):
    """Milliseconds for an action and the one turn of the event loop that paints it."""
    start = _clock()
    action()
    QApplication.processEvents()
    return (_clock() - start) * 1000


def p95(times):
    return statistics.quantiles(times, n=20)[-1]


def typing(widget, presenter):
    """Each key turns the field red or right again."""
    widget.setFocus()
    turn()
    times = []
    for key in [Qt.Key.Key_X, Qt.Key.Key_Backspace] * 30:
        times.append(turn(partial(QTest.keyClick, widget, key)))
        QTest.qWait(30)
    watched(lambda: None, lambda: not presenter.analysis.is_pending)
    return p95(times)


def measure(window, path):
    tabs, results = window.tabs, {}

    def stall(name, action, is_done=lambda: True):
        results[f"longest stall: {name}"] = watched(action, is_done)[1] * 1000

    stall("open", lambda: tabs.open(path), lambda: tabs.editor is not None)
    editor = tabs.editor
    stall("check", lambda: None, lambda: not tabs.editor.document.analysis.is_pending)
    pieces = editor.document.source.pieces
    middle = next(
        i for i in range(len(pieces) // 3, len(pieces)) if pieces[i].startswith(_TYPED_IN)
    )
    for name, text in (("search in vain", "nowhere"), ("search a frequent name", "e")):
        window.search.needle.setText(text)
        stall(name, window.search.find_next, lambda: not window.search.is_searching)
    editor.presenter.select_unit(editor.document.analysis.messages[0].start)
    stall("unfold", lambda: tabs.editor.tree.fold_all(is_open=True))
    stall("fold", lambda: tabs.editor.tree.fold_all(is_open=False))
    stall("expand", lambda: tabs.editor.presenter.select_piece(middle))
    rows = editor.form.forms[0].rows
    for name, widget, place in (
        ("a value", rows[1, 2].edit, (1, 2)),
        ("a qualifier", rows[1, 1].edit, (1, 1)),
        ("the text of a value", editor.text.edit, (1, 2)),
        ("the text of a tag", editor.text.edit, None),
    ):
        editor.presenter.select_piece(middle, place)
        results[f"key in {name}, p95"] = typing(widget, editor.presenter)
    stall("save", lambda: tabs.save(tabs.editor))
    source = weakref.ref(editor.document.source)
    del editor, pieces, rows, widget
    stall("close", lambda: tabs.close_tab(tabs.editor), lambda: source() is None)
    return results


def table(window, files, names):
    columns = [measure(window, files[name]) for name in names]
    print(f"{'ms':<46}" + "".join(f"{name:>14}" for name in names))
    for row in columns[0]:
        figures = [column[row] for column in columns]
        target = KEY_MILLISECONDS if row.startswith("key") else STALL_MILLISECONDS
        cells = "".join(f"{figure:>14.0f}" for figure in figures)
        print(f"{row:<46}{cells}{verdict(max(figures), target)}")


def chart(window, path):
    path.write_text(profiles.months(12, location=1))
    tabs = window.tabs
    watched(
        lambda: tabs.open(path),
        lambda: tabs.editor and not tabs.editor.document.analysis.is_pending,
    )
    pane = tabs.editor.sheet
    watched(tabs.editor.header.table.click, lambda: not pane.stepper.is_running)
    view = pane.chart
    for name, step in (
        (
            "zoom",
            lambda: view.show_span(
                view.span[0], view.span[0] + 0.93 * (view.span[1] - view.span[0])
            ),
        ),
        ("pan", lambda: view.show_span(*(edge + 86_400 for edge in view.span))),
    ):
        frames = [turn(step) + turn() for _frame in range(40)]
        print(f"a year of quarter hours, {name}: {p95(frames):.1f} ms for a frame, p95")


def main():
    application = make_application()
    with tempfile.TemporaryDirectory() as folder:
        files = prepare(Path(folder))
        window = make_window(Settings(language="en"))
        window.show()
        window.activateWindow()
        assert QTest.qWaitForWindowActive(window)
        measure(window, files["tiny"])
        table(window, files, [name for name in sys.argv[1:] if name != "--cpu"] or FILES)
        chart(window, Path(folder, "year"))
    application.quit()


if __name__ == "__main__":
    main()
