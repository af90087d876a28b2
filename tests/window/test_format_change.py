"""What changes for a message, and moving it."""

from PySide6.QtCore import QPoint, Qt

from edieditor.ui.crafting.migrating import MoveReport
from tests.crafting.test_migration import REGISTRATION
from tests.support.samples import changed
from tests.window.test_guides import finished, reqote


def test_what_changes_for_this_message(clerk):
    clerk.open(REGISTRATION)
    clerk.choose("Message", "What changes")
    view = clerk.window.guides.manager.changes
    assert (view.old.currentText(), view.new.currentText()) == ("S2.1", "S2.2")
    assert view.isVisible() and view.use_case.currentText().startswith("55001")
    assert ["dropped", "SG3 CTA Kontaktinformationen"] in [row[:2] for row in view.table.rows]
    clerk.click_row(view.table.view, view.table.model.index(2, 0))
    assert "Wenn bekannt" in view.details.toPlainText()

    view.use_case.setFocus()
    clerk.qtbot.keyClick(view.use_case, Qt.Key.Key_Home)
    for_message = len(view.table.rows)
    clerk.click(view.only_own, QPoint(8, 8))
    assert for_message < 15 < len(view.table.rows)
    clerk.qtbot.keyClicks(view.search, "55693")
    assert view.table.model.rowCount() == 2


def test_a_moved_file_opens_beside_the_original_with_its_list(clerk):
    old = changed(REGISTRATION, "S2.1", "5.2e", "55001", "11001")
    path = clerk.open(old)
    clerk.will(lambda dialog: clerk.click(dialog.ok))
    clerk.choose("Message", "Move to another", "This file")
    clerk.wait_until_checked()
    assert "UN:S2.2" in clerk.text and len(clerk.window.tabs.editors) == 2
    assert path.read_text("latin-1") == old and len(clerk.editor.document.invented) == 1
    report = clerk.editor.findChild(MoveReport)
    clerk.click_row(report.table.view, report.table.model.index(1, 0))
    assert clerk.editor.document.source.pieces[clerk.editor.presenter.selection.index].startswith(
        "RFF+Z13:55001"
    )
    clerk.will(clerk.folder / "list.xlsx")
    clerk.click(report.save)
    assert (clerk.folder / "list.xlsx").read_bytes().startswith(b"PK")


def test_a_folder_is_moved_into_another(clerk):
    source, target = clerk.folder / "old", clerk.folder / "new"
    for folder in (source, target):
        folder.mkdir()
    clerk.write(REGISTRATION, "old/a.edi")
    clerk.will(
        source,
        lambda dialog: clerk.click(dialog.ok),
        target,
        lambda dialog: dialog.setProperty("waited for", True),
    )
    clerk.choose("Message", "Move to another", "A folder")
    assert b"UN:S2.2" in (target / "a.edi").read_bytes()
    assert "Changes: 4" in clerk.window.findChild(MoveReport).table.rows[0][-1]


def test_newer_documents_are_offered(clerk, server):
    clerk.window.settings.catalogue_address = server.address
    server.offer("REQOTE MIG 7.7", reqote(), validFrom="2999-04-01T00:00:00")
    clerk.press("Ctrl+Shift+G")
    assert server.requests == []
    clerk.will("Download")
    manager = clerk.window.guides.manager
    clerk.click(manager.buttons["newer"])
    clerk.qtbot.waitUntil(
        lambda: "Imported REQOTE 7.7" in manager.log.toPlainText(), timeout=60_000
    )
    finished(clerk)
