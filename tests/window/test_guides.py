"""The guide manager, and the banner that leads to it."""

from edieditor.library.library import Library
from tests.support.documents import docx, mig_xml
from tests.support.samples import ORDERS, REQOTE

MESSAGE = REQOTE.replace("UN:1.0", "UN:7.7").replace("DTM+76", "DTM+77")


def reqote():
    xml = mig_xml(Library().guide("REQOTE", "1.0"), "7.7", examples={2: "BGM+311+<b>1'"})
    return docx(xml.replace("Zu Beginn der Nachricht", "&lt;i&gt;Zu Beginn"))


def finished(clerk):
    manager = clerk.window.guides.manager
    clerk.qtbot.waitUntil(lambda: not manager.runner.is_running, timeout=60_000)
    return manager


def test_dropped_documents_are_imported_and_open_messages_checked_again(clerk):
    clerk.open(MESSAGE)
    clerk.press("Ctrl+Shift+G")
    paths = [clerk.write(reqote(), "a.docx"), clerk.write(b"x", "b.pdf")]
    clerk.drop(clerk.window.guides.manager, paths)
    manager = finished(clerk)
    assert (
        "Imported REQOTE 7.7" in manager.log.toPlainText()
        and "b.pdf was not" in manager.log.toPlainText()
    )
    assert clerk.editor.header.checked.text() == "checked: MIG" and clerk.editor.banner.isHidden()
    assert len(clerk.findings()) == 1 and "“77”" in clerk.findings()[0]

    clerk.click_row(manager.browser.tree, manager.browser.tree.model().index(1, 0))
    assert "<i>Zu Beginn" in manager.browser.page.toPlainText()
    clerk.select("BGM")
    assert "Example: BGM+311+<b>1'" in clerk.editor.form.forms[0].help.text()

    clerk.will("Remove")
    clerk.click(manager.buttons["remove"])
    assert clerk.editor.header.checked.text() == "checked: syntax only"


def test_one_click_on_the_banner_fetches_the_guide(clerk, server):
    clerk.window.settings.catalogue_address = server.address
    server.offer("REQOTE MIG 7.7", reqote())
    clerk.open(MESSAGE)
    assert "REQOTE 7.7" in clerk.editor.banner.notice.label.text() and server.requests == []
    clerk.click(clerk.editor.banner.download)
    finished(clerk)
    assert clerk.editor.header.checked.text() == "checked: MIG"


def test_a_download_is_cancelled_at_once(clerk, server):
    clerk.window.settings.catalogue_address = server.address
    server.offer("REQOTE MIG 7.7", reqote())
    server.delay = 20
    clerk.press("Ctrl+Shift+G")
    manager = clerk.window.guides.manager
    clerk.click(manager.buttons["download"])
    clerk.qtbot.waitUntil(lambda: len(server.requests) == 2, timeout=60_000)
    clerk.click(manager.cancel)
    assert not manager.runner.is_running and manager.log.toPlainText() == "Cancelled."
    assert Library().guide("REQOTE", "7.7") is None


def test_a_guide_opened_as_a_file_is_offered_for_import(clerk):
    clerk.open(reqote(), "a.docx")
    clerk.click(clerk.editor.banner.import_guide)
    assert "Imported REQOTE 7.7" in finished(clerk).log.toPlainText()


def test_f1_looks_up_the_segment_and_the_guide_is_searched(clerk):
    clerk.open(ORDERS)
    clerk.select("CAV+Z56")
    clerk.press("F1")
    browser = clerk.window.guides.manager.browser
    assert "Z57 Wärmepumpe" in browser.page.toPlainText()
    clerk.qtbot.keyClicks(browser.search, "regelzone")
    assert "231 Regelzone" in browser.page.toPlainText()
    top = browser.tree.invisibleRootItem()
    shown = [
        top.child(at).text(0) for at in range(top.childCount()) if not top.child(at).isHidden()
    ]
    assert shown == ["SG2 MP-ID Empfänger"]
