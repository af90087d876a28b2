"""The dialog that writes a scenario."""

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog

from edieditor.api import EdiFile
from tests.window.test_long_work import cancel, wait

PATIENCE = 120_000


def pick(clerk, box, text):
    clerk.click(box)
    # Qt ignores a release that comes right after the list has opened.
    clerk.qtbot.wait(QApplication.doubleClickInterval() + 50)
    clerk.click_row(box.view(), box.model().index(box.findText(text), 0))


def use(clerk, steps, *later_answers):
    """The steps run beside the clerk's watch for dialogs, which has to answer those they open."""

    def begin(dialog):
        wait(dialog)

        def run():
            try:
                steps(dialog)
            finally:
                dialog.reject()

        QTimer.singleShot(0, run)

    clerk.will(begin, *later_answers)
    clerk.choose("Message", "Write a scenario")


def test_a_table_is_previewed_and_written(clerk):
    table = clerk.write(b"MaLo;Ende;Farbe\n51238696004;1.2.27;rot\n51238696012;1.3.27;", "rows.csv")
    (target := clerk.folder / "out").mkdir()
    seen = []

    def steps(dialog):
        pick(clerk, dialog.scenario, "End of supply")
        pick(clerk, dialog.ending, "Fault: The request comes too late")
        QTest.keyClick(dialog.affected, Qt.Key.Key_Up)
        QTest.keyClicks(dialog.now, "01.12.2026 09:00")
        clerk.click(dialog.has_table, QPoint(8, dialog.has_table.height() // 2))
        preview = dialog.preview
        clerk.qtbot.waitUntil(lambda: bool(preview.files), timeout=PATIENCE)
        clerk.click_row(preview.table.view, preview.table.model.index(2, 0))
        seen.extend([preview.table.rows, preview.text.toPlainText(), dialog.notice.label.text()])
        clerk.click(dialog.ok)

    use(clerk, steps, table, wait, target, "OK")
    rows, text, notice = seen
    assert rows[2] == ["01.12.2026 09:10", "NB → LF", "55006", "Rejection"]
    name, _blank, content = text.partition("\n\n")
    assert (target / name).read_text("latin-1") == content
    assert "The column “Farbe” is not known" in notice
    [confirmation] = target.glob("51238696012_03_55005_*")
    assert EdiFile.open(confirmation).get("DTM+93", "2380") == "202702282300+00"
    assert "expected.csv" in clerk.told[-1]


def test_an_unfit_value_is_told_and_the_writing_can_be_cancelled(clerk):
    (target := clerk.folder / "out").mkdir()
    seen = []

    def cancel_after_the_first():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QProgressDialog) and any(target.glob("*.txt")):
            cancel(dialog)

    def steps(dialog):
        pick(clerk, dialog.scenario, "End of supply")
        QTest.keyClicks(dialog.now, "soon")
        clerk.click(dialog.ok)
        seen.append(dialog.notice.label.text())
        QTest.keyClick(dialog.now, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClick(dialog.now, Qt.Key.Key_Delete)
        dialog.count.selectAll()
        QTest.keyClicks(dialog.count, "200")
        timer = QTimer(dialog, interval=10)
        timer.timeout.connect(cancel_after_the_first)
        timer.start()
        clerk.click(dialog.ok)

    use(clerk, steps, wait, target, "OK")
    assert "“soon” does not fit" in seen[0]
    assert "It was cancelled." in clerk.told[-1]
    count = len(list(target.iterdir()))
    assert (0 < count < 800, count % 4) == (True, 0)
