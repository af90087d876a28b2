"""Renews the pictures of the manual, from the project's own examples. It needs a display."""

import os
import sys
import tempfile
from collections.abc import Callable
from datetime import UTC, date, datetime
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QLabel, QLineEdit, QWidget

from edieditor import api, partners
from edieditor.clearing.work_list import clerk
from edieditor.clearing.work_list.marks import NOTE
from edieditor.crafting import new
from edieditor.i18n import _
from edieditor.locations import resource
from edieditor.settings import Settings
from edieditor.ui.app import make_application
from edieditor.ui.background.run import BackgroundRun
from edieditor.ui.clearing.folder_page import FolderPage
from edieditor.ui.clearing.history.page import METER_VALUES, LocationPage
from edieditor.ui.crafting.migrating import MigrationActions, MoveReport
from edieditor.ui.crafting.new_dialog import NewDialog
from edieditor.ui.crafting.scenario_dialog import ScenarioDialog
from edieditor.ui.editor.editor import Editor
from edieditor.ui.window import MainWindow, make_window
from edieditor.values.identifiers import bdew_check_digit

PICTURES = resource("manual", "bilder")
NAMES = {
    "9900000000003": "Muster Energie",
    "9900000000011": "Netz Musterstadt",
    "9900000000029": "Netz Musterstadt Messwesen",
    "9900000000037": "Stromfuchs",
    "9900000000045": "Mess Muster",
}
NOW = datetime(2026, 12, 18, 9, tzinfo=UTC)
SIZE = 1280, 720

_PAUSE_MILLISECONDS, _MOST_PAUSES = 1500, 60


def example(name: str) -> str:
    return next(resource("examples", "current").glob(f"*{name}*")).read_text("latin-1")


class Studio:
    def __init__(self, window: MainWindow, folder: Path) -> None:
        self.window, self.folder = window, folder

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_bytes(text.encode("latin-1"))
        return self.folder / name

    def open(self, path: Path) -> Editor:
        for page in self.window.tabs.pages:
            if isinstance(page, Editor):
                page.document.history.mark_saved()
            self.window.tabs.close_tab(page)
        self.window.tabs.open(path)
        self.settle()
        assert self.window.tabs.editor is not None
        return self.window.tabs.editor

    def settle(self) -> None:
        """Waits until the window has nothing left to do, however busy the machine is."""
        QTest.qWait(_PAUSE_MILLISECONDS)
        for _pause in range(_MOST_PAUSES):
            if not self._is_busy():
                return
            QTest.qWait(_PAUSE_MILLISECONDS)
        raise TimeoutError("The window is still busy.")

    def _is_busy(self) -> bool:
        labels = {label.text() for label in self.window.findChildren(QLabel) if label.isVisible()}
        editor = self.window.tabs.editor
        if isinstance(page := self.window.tabs.currentWidget(), LocationPage):
            return page.is_reading
        if page and editor is None and not isinstance(page, FolderPage):
            return True
        is_reading = editor and (editor.overview.is_reading or editor.document.analysis.is_pending)
        return bool(is_reading) or _("Checking against the files at hand…") in labels

    def take(self, name: str, widget: QWidget | None = None, above: QWidget | None = None) -> None:
        self.settle()
        picture = (widget or self.window).grab()
        if above:
            with QPainter(picture) as painter:
                frame = above.geometry().translated(-self.window.geometry().topLeft())
                painter.drawPixmap(frame, above.grab())
                painter.drawRect(frame)
        picture.save(str(PICTURES / f"{name}.png"), "PNG", 0)

    def answering(self, answer: Callable[[QDialog], object]) -> None:
        """For the next dialog."""

        def run() -> None:
            dialog = QApplication.activeModalWidget()
            assert isinstance(dialog, QDialog)
            answer(dialog)

        QTimer.singleShot(_PAUSE_MILLISECONDS, run)


def reading(studio: Studio) -> None:
    confirmation = api.new("55043", seed=1, now=NOW).to_bytes().decode("latin-1")
    studio.open(studio.write("Bestätigung.txt", confirmation))
    studio.take("uebersicht")
    (studio.folder / "Bestätigung.txt").unlink()
    studio.open(studio.write("Rechnung.txt", example("INVOIC")))
    studio.window.action["enlarge"].trigger()
    studio.take("rechnung")
    (studio.folder / "Rechnung.txt").unlink()


def inspecting(studio: Studio) -> None:
    action, request = studio.window.action, example("Anmeldung")
    studio.write("Anmeldung.txt", request)
    begin = request.index("DTM+92:") + len("DTM+92:2027")
    studio.open(studio.write("Entwurf.txt", f"{request[:begin]}0231{request[begin + 4 :]}"))
    action["next-finding"].trigger()
    studio.take("formular")
    (studio.folder / "Entwurf.txt").unlink()
    studio.open(studio.write("Lastgang.txt", example("Lastgang")))
    action["table"].trigger()
    studio.take("lastgang")


def asking(studio: Studio) -> None:
    library = studio.window.tabs.library
    guide = library.guide("INSRPT", library.in_force("INSRPT")[0])
    assert guide is not None
    report = new.make(library, new.Request(guide, "23008"))
    editor = studio.open(path := studio.write("Störung.txt", report.source.text()))
    editor.header.use_case.click()
    assert editor.findings.model.questions
    editor.findings.view.setCurrentIndex(editor.findings.model.index(0, 0))
    studio.take("frage")
    path.unlink()


def correcting(studio: Studio) -> None:
    """The registration that the example APERAK rejects begins at the wrong hour."""
    sent = example("Anmeldung").replace("4711", "4713").replace("LF26121701", "LF26121702")
    original = studio.write("Anmeldung 4713.txt", sent.replace("202612312300", "202701010000"))
    answer = studio.write("APERAK.txt", example("APERAK"))
    studio.open(answer)
    studio.window.action["find-original"].trigger()
    QTest.qWait(_PAUSE_MILLISECONDS)
    field = QApplication.focusWidget()
    assert isinstance(field, QLineEdit)
    field.selectAll()
    QTest.keyClicks(field, "01.01.2027")
    QTest.keyClick(field, Qt.Key.Key_Return)
    studio.take("geklaert")
    for path in (original, answer):
        path.unlink()


def clearing(studio: Studio) -> None:
    answer = studio.write("Ablehnung.txt", example("Ablehnung"))
    for name, path in (("contrl", resource("tour", "rejection.edi")), ("ablehnung", answer)):
        studio.open(path)
        studio.window.action["find-original"].trigger()
        QTest.qWait(_PAUSE_MILLISECONDS)
        while any(run.is_running for run in studio.window.findChildren(BackgroundRun)):
            QTest.qWait(_PAUSE_MILLISECONDS)
        studio.take(name)
    studio.write("Rechnung.txt", example("INVOIC"))
    for number in (2, 3, 4, 5, 6, 8):
        stem = f"5{number}23869678"
        location = stem + bdew_check_digit(stem)
        for name in ("Anmeldung", "Ablehnung")[: 1 + number % 2]:
            text = example(name).replace("V-471", f"V-4{number}1").replace("F2612", f"F{number}612")
            text = text.replace("51238696781", location)
            studio.write(
                f"{name} {number}.txt", text.replace("26121", "26120" if number < 5 else "26121")
            )
    clerk.save("Anna Berg", ["9900000000003"])
    studio.window.tabs.open(studio.folder)
    page = studio.window.tabs.currentWidget()
    assert isinstance(page, FolderPage)
    while page.is_reading:
        QTest.qWait(_PAUSE_MILLISECONDS)
    page.cases.view.selectRow([case.id for case in page.cases.model.shown].index("V-4711"))
    assert page.cases.current is not None
    note = "Kundin angerufen, neuer Termin 01.02."
    page.cases.model.marks.add([page.cases.current], NOTE, "Anna Berg", note)
    page.cases.refresh()
    studio.take("arbeitsliste")


def following_a_location(studio: Studio) -> None:
    """Its year of messages is made by the tests."""
    sys.path.append(str(Path(__file__).resolve().parents[1]))
    files = import_module("tests.history.files")
    with tempfile.TemporaryDirectory() as root:
        folder = files.folder_of(Path(root), *files.a_year()).rename(Path(root, studio.folder.name))
        studio.open(folder / "V-4711.edi")
        studio.window.action["history"].trigger()
        page = studio.window.tabs.currentWidget()
        assert isinstance(page, LocationPage)
        studio.settle()
        page.day.set_day(date(2026, 9, 15))
        studio.take("lokation")
        page.bar.setCurrentIndex(METER_VALUES)
        studio.take("zeitreihe")
        studio.window.tabs.close_tab(page)


def crafting(studio: Studio) -> None:
    window = studio.window
    dialog = NewDialog(window, window.tabs.library, window.settings)
    dialog.show()
    QTest.keyClicks(dialog.search, "Anmeldung")
    studio.take("neu", dialog)
    dialog.close()
    old = example("Anmeldung").replace("S2.2", "S2.1").replace("137:202612", "137:202608")
    old = old.replace("NAD+MR", "CTA+IC+:Erika Muster'\nCOM+erika@example.org:EM'\nNAD+MR")
    studio.open(studio.write("Anmeldung S2.1.txt", old))
    window.action["fix-all"].trigger()
    window.action["changes"].trigger()
    manager = window.guides.manager
    assert manager is not None
    manager.changes.table.view.selectRow(2)
    studio.take("aenderungen", manager)
    manager.hide()
    studio.answering(lambda dialog: QTest.keyClick(dialog, Qt.Key.Key_Return))
    MigrationActions(window.tabs).move_file()
    QTest.qWait(_PAUSE_MILLISECONDS)
    studio.take("umstellen", above=window.findChild(MoveReport))


def writing_a_scenario(studio: Studio) -> None:
    editor = studio.open(studio.write("Anfrage.txt", example("Anmeldung")))
    dialog = ScenarioDialog(studio.window, studio.window.settings, studio.folder)
    dialog.show()
    QTest.keyClicks(dialog.now, "01.12.2026 09:00")
    for _pause in range(_MOST_PAUSES):
        if not dialog.preview.files:
            QTest.qWait(_PAUSE_MILLISECONDS)
    studio.take("szenario", dialog)
    dialog.close()
    studio.window.tabs.close_tab(editor)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ["EDIEDITOR_HOME"] = home
        application = make_application()
        partners.save(
            {key: partners.partner(key)._replace(name=name) for key, name in NAMES.items()}
        )
        window = make_window(Settings(language="de", theme="light"))
        window.showNormal()
        window.setGeometry(0, 0, *SIZE)
        window.activateWindow()
        (folder := Path(home, "Marktkommunikation")).mkdir()
        for scene in (
            reading,
            inspecting,
            asking,
            correcting,
            clearing,
            following_a_location,
            writing_a_scenario,
            crafting,
        ):
            scene(Studio(window, folder))
        window.autosave.leave()
        application.quit()


if __name__ == "__main__":
    main()
