"""Edits of a whole large file in the window: how long each takes, and its longest stall."""

import tempfile
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMenu, QProgressDialog

from benchmarks.inputs import prepare
from benchmarks.stalls import verdict, watched
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.widgets import dialogs
from edieditor.ui.window import make_window

MUTANT_SECONDS = 5


def measure(window, path, target):
    tabs = window.tabs

    def is_checked():
        return tabs.editor and not tabs.editor.document.analysis.is_pending

    def step(name, action):
        ended = []
        seconds, stall = watched(lambda: (action(), ended.append(True)), lambda: ended)
        stall = max(stall, watched(lambda: None, is_checked)[1])
        print(
            f"  {name}: {seconds:.1f} s, longest stall {stall * 1000:.0f} ms{verdict(stall * 1000)}"
        )

    def lay_out():
        menu = QMenu(window)
        next(action for action in window._declared if action.id == "layout").fill(menu)
        menu.actions()[0].trigger()

    def write_mutants():
        def cancel():
            if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
                dialog.reject()

        QTimer.singleShot(MUTANT_SECONDS * 1000, cancel)
        window.action["mutate"].trigger()

    print(path.name)
    watched(lambda: tabs.open(path), is_checked)
    dialogs.choose_folder = lambda *_arguments: target
    step("write mutants, then cancel", write_mutants)
    window.search.needle.setText(":303")
    window.search.replacement.setText(":304")
    step("replace all", window.search.replace_all.click)
    window.search.needle.clear()
    step("undo", window.action["undo"].trigger)
    step("one segment per line", lay_out)
    step("undo", window.action["undo"].trigger)
    step("redo", window.action["redo"].trigger)
    step("save a corrected copy", window.action["save-corrected"].trigger)
    assert tabs.editor.document.path != path
    tabs.close_tab(tabs.editor)
    watched(lambda: None, lambda: not tabs._sweep.isActive())


def main():
    application = make_application()
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as target:
        files = prepare(Path(folder))
        window = make_window(Settings(language="en"))
        window.show()
        for name in ("MSCONS large", "UTILMD large"):
            measure(window, files[name], Path(target))
    application.quit()


if __name__ == "__main__":
    main()
