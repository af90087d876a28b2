"""How the window copes with a million segments, beside a small file in the same run."""

import statistics
import tempfile
import weakref
from pathlib import Path
from time import perf_counter

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.inputs import prepare
from benchmarks.stalls import watched
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window
from tests.support import profiles

_TYPED_IN = ("QTY", "DTM+92")


def turn(action=lambda: None):
    """Milliseconds for an action and the one turn of the event loop that paints it."""
    start = perf_counter()
    action()
    QApplication.processEvents()
    return (perf_counter() - start) * 1000


def p95(times):
    return statistics.quantiles(times, n=20)[-1]


def typing(widget, presenter):
    """Each key turns the field red or right again. Also times what the other views then do."""
    widget.setFocus()
    turn()
    colouring, following = [], []
    for key in [Qt.Key.Key_X, Qt.Key.Key_Backspace] * 50:
        colouring.append(turn(lambda key=key: QTest.keyClick(widget, key)))
        following.append(turn(presenter.catch_up))
        QTest.qWait(30)
    watched(lambda: None, lambda: not presenter.analysis.is_pending)
    return p95(colouring), p95(following)


def spoiling(editor, first):
    """The first wrong key in each of 20 qualifiers, for which the segment has to be placed anew."""
    times = []
    for index in range(first, first + 20):
        editor.presenter.select_piece(index, (1, 1))
        edit = editor.form.forms[0].rows[1, 1].edit
        edit.setFocus()
        QTest.qWait(100)
        times.append(turn(lambda edit=edit: QTest.keyClick(edit, Qt.Key.Key_X)))
        editor.presenter.undo()
        watched(lambda: None, lambda: not editor.document.analysis.is_pending)
    return statistics.median(times), max(times)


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
        own, others = typing(widget, editor.presenter)
        results[f"key in {name}, p95"] = own
        results[f"  then the other views ({name})"] = others
    usual, longest = spoiling(editor, middle + 1)
    results |= {"first wrong key in a qualifier, median": usual, "  longest": longest}
    stall("save", lambda: tabs.save(tabs.editor))
    source = weakref.ref(editor.document.source)
    del editor, pieces, rows, widget
    stall("close", lambda: tabs.close_tab(tabs.editor), lambda: source() is None)
    return results


def table(window, files, names):
    columns = [measure(window, files[name]) for name in names]
    print(f"{'ms':<46}" + "".join(f"{name:>14}" for name in names))
    for row in columns[0]:
        print(f"{row:<46}" + "".join(f"{column[row]:>14.1f}" for column in columns))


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
        table(window, files, ["tiny", "MSCONS large", "UTILMD large", "faulty large", "gzip large"])
        chart(window, Path(folder, "year"))
    application.quit()


if __name__ == "__main__":
    main()
