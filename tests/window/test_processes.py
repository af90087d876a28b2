"""A refused invoice in the window, and the diagram of a case's process."""

from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from edieditor.ui.clearing.process_diagram import ProcessDiagram
from tests.processes.support import joined, text_of
from tests.support.samples import findings
from tests.window.test_clearing import show_place

INVOICE, REFUSAL = text_of("invoice-refused/invoice.edi"), text_of("invoice-refused/refusal.edi")


def agree(dialog):
    button = dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)
    QTest.mouseClick(button, Qt.MouseButton.LeftButton)


def refused(clerk):
    clerk.write(INVOICE, "invoice.edi")
    clerk.open(REFUSAL, "refusal.edi")
    return show_place(clerk)


def test_a_refused_invoice_is_cancelled_and_reissued_in_one_step(clerk):
    pane, seen = refused(clerk), []

    def give_numbers(dialog):
        seen.append(dialog.warning.label.text())
        for number in ("RE-1017", "RE-2"):
            dialog.rows[0][1].selectAll()
            QTest.keyClicks(dialog.rows[0][1], number)
            agree(dialog)
            seen.append(dialog.notice.label.text())

    clerk.will(give_numbers)
    clerk.click(pane.save)
    assert "Nothing was corrected" in seen[0] and "“RE-1017” is taken" in seen[1]
    [saved] = clerk.folder.glob("INVOIC_*")
    text = saved.read_text("latin-1")
    assert ("RFF+OI:RE-1017" in text, "BGM+380+RE-2+9" in text, findings(text)) == (True, True, [])
    clerk.will("OK")
    clerk.click(pane.save)
    assert f"saved before, as {saved.name}" in clerk.told[-1]
    clerk.press("Ctrl+Z")
    assert clerk.editor.document.source.text() == INVOICE.replace("\r\n", "\n")
    assert (clerk.folder / "invoice.edi").read_text("latin-1") == INVOICE


def test_an_error_does_not_squeeze_the_fields_of_its_dialog(clerk):
    pane, heights = refused(clerk), []

    def give_no_number(dialog):
        field = dialog.rows[0][1]
        heights.append(field.height())
        field.clear()
        agree(dialog)
        QApplication.sendPostedEvents()
        heights.append(field.height())
        dialog.reject()

    clerk.will(give_no_number)
    clerk.click(pane.save)
    assert heights[1] == heights[0]


def test_a_refused_invoice_is_upheld(clerk):
    pane = refused(clerk)
    clerk.will(agree)
    clerk.click(pane.objection)
    clerk.qtbot.waitUntil(lambda: "COMDIS" in clerk.editor.document.source.text(), timeout=60_000)
    assert "DOC+380+RE-1017" in clerk.editor.document.source.text()


def test_the_diagram_shows_what_is_done_what_is_awaited_and_its_source(qtbot):
    diagram, now = ProcessDiagram(), datetime.fromisoformat("2026-12-10T12:00+01:00").timestamp()
    qtbot.addWidget(diagram)
    diagram.show_case(
        *joined(INVOICE, REFUSAL, text_of("objection-alone/objection.edi").replace("1018", "1017")),
        now,
    )
    assert diagram.drawing.accessibleDescription().splitlines()[1:5] == [
        "2 Payment advice or refusal · LF → NB · ✖ 03.12.2026 rejected",
        "3 Invoice is upheld · NB → LF · ✔ 07.12.2026",
        "4 Second answer · LF → NB · awaited by 18.12.2026 23:59",
        "5 Cancellation · NB → LF",
    ]
    assert diagram.source.text() == "GPKE Teil 2, 3.3.2 Nr. 4 · Deadline: the due date"
    drawn = diagram.grab().toImage()
    diagram.show_case(None, now)
    assert (diagram.title.text(), diagram.grab().toImage() != drawn) == ("", True)
