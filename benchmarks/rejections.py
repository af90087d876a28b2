"""How the CPU time of `explain`, `resend` and the window grows with the rejected transactions.

    python -m benchmarks.rejections [COUNT [KIND…]]

It compares COUNT, by default 5,000, with a tenth of it. The ratios should be 12 or less.
"""

import contextlib
import gc
import os
import sys
import tempfile
from pathlib import Path
from time import process_time

from PySide6.QtCore import QEventLoop, QTimer

from edieditor.cli.main import main as command_line
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.window import make_window
from tests.support import rejections


def run(*arguments):
    with (
        Path(os.devnull).open("w") as nowhere,
        contextlib.redirect_stdout(nowhere),
        contextlib.redirect_stderr(nowhere),
    ):
        command_line(list(map(str, arguments)))


def explain(_tabs, sent, answer, _count):
    run("explain", answer, sent)


def resend(_tabs, sent, answer, _count):
    run("resend", sent, "--rejection", answer, "-o", sent.with_name("copy"))


def wait_until(is_done):
    loop = QEventLoop()
    while not is_done():
        QTimer.singleShot(50, loop.quit)
        loop.exec()


def window(tabs, sent, answer, count):
    """Opens both files, lists all errors beside the original, and changes a value in it."""
    for number, path in enumerate((sent, answer), 1):
        tabs.open(path)
        wait_until(lambda number=number: len(tabs.editors) == number)
    original, rejection = tabs.editors
    rejection.answer_bar.find_original.click()
    wait_until(lambda: original.rejection and original.rejection.errors.count() == count)
    document = original.document
    document.set_value(original.rejection.locations[0].within + 1, 1, 2, "1")
    wait_until(lambda: not document.analysis.is_pending)
    document.undo()
    for editor in (original, rejection):
        tabs.close_tab(editor)


def seconds(work, tabs, kind, count, is_long):
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "sent"), Path(folder, "answer")
        for path, text in zip(paths, kind(count, is_long), strict=True):
            path.write_text(text, "latin-1")
        gc.collect()
        start = process_time()
        work(tabs, *paths, count)
        return process_time() - start


def main(most="5000", *names):
    with tempfile.TemporaryDirectory() as home:
        os.environ["EDIEDITOR_HOME"] = home
        application, frame = make_application(), make_window(Settings())
        frame.show()
        for kind in (kind for kind in rejections.KINDS if kind.__name__ in names or not names):
            for is_long in (True, False):
                print(f"{kind.__name__}, {'one message' if is_long else 'many messages'}:")
                for work in (explain, resend, window):
                    # The first run loads the guides.
                    _first, small, large = (
                        seconds(work, frame.tabs, kind, count, is_long)
                        for count in (2, int(most) // 10, int(most))
                    )
                    print(
                        f"  {work.__name__}: {small:.2f} s, {large:.2f} s, "
                        f"{large / small:.1f} times as long",
                        flush=True,
                    )
        application.quit()


if __name__ == "__main__":
    main(*sys.argv[1:])
