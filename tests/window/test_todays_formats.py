"""Today's formats in the window, with nothing imported."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from edieditor.library import packaged
from edieditor.library.library import Library
from tests.library.test_todays_formats import INVOICE, REGISTRATION
from tests.library.test_wheels import documents, wheel
from tests.support import market
from tests.support.samples import changed, index_of
from tests.window.test_crafting import agree


def test_the_very_first_opening_converts_the_guide_and_names_it(clerk, tmp_path, monkeypatch):
    monkeypatch.setattr(packaged, "cache_folder", lambda: tmp_path / "empty")
    clerk.window.tabs.use_library(Library())
    clerk.open(REGISTRATION)
    header = clerk.editor.header
    assert ("55001 Anmeldung" in header.identity.text(), header.test_flag.isVisible()) == (
        True,
        False,
    )
    assert header.rules.documents.text() == (
        "UTILMD MIG S2.2 of 06.08.2026, UTILMD AHB 2.2 of 29.06.2026 "
        "(built in, from makotest 0.23.0)"
    )


def test_the_user_chooses_the_rules_of_another_day(clerk):
    clerk.open(changed(INVOICE, "137:202611161000", "137:202605161000"))
    rules = clerk.editor.header.rules
    assert "AHB 1.0a" in rules.documents.text()
    rules.day.menu().popup(rules.day.mapToGlobal(rules.day.rect().bottomLeft()))
    clerk.choose("Today")
    clerk.wait_until_checked()
    assert ("AHB 1.0b" in rules.documents.text(), "(chosen)" in rules.day.text()) == (True, True)


def test_the_new_message_dialog_finds_todays_use_case_and_sets_the_test_flag(clerk):
    def typing(text, *, is_test=True):
        def answer(dialog):
            QTest.keyClicks(dialog.search, text)
            if not is_test:
                QTest.keyClick(dialog.is_test, Qt.Key.Key_Space)
            agree(dialog)

        return answer

    for text, is_test in (("55001", True), ("Anmeldung", False)):
        clerk.will(typing(text, is_test=is_test))
        clerk.press("Ctrl+N")
        assert ("UN:S2.2'" in clerk.text, "RFF+Z13:55001'" in clerk.text) == (True, True)
        assert clerk.editor.header.test_flag.isVisible() == ("++++++1'" in clerk.text) == is_test


def test_a_wheel_is_dropped_on_the_guide_manager(clerk):
    clerk.press("Ctrl+Shift+G")
    manager = clerk.window.guides.manager
    clerk.drop(manager, [clerk.write(wheel(documents()), "makotest-0.99.0.whl")])
    clerk.qtbot.waitUntil(lambda: not manager.runner.is_running, timeout=60_000)
    assert "Imported makotest 0.99.0" in manager.log.toPlainText()
    assert manager.list.chosen()[0].title == "ORDCHG 9.9"
    clerk.will("Remove")
    clerk.click(manager.buttons["remove"])
    assert "9.9" not in clerk.window.tabs.library.versions("ORDCHG")


def test_a_field_keeps_the_cursor_when_a_key_takes_its_list_of_codes(clerk):
    """This CCI has no use for its first field, which stays a dropdown from the segment before."""
    clerk.open(market.registrations(Library(), 1))
    editor = clerk.editor
    editor.presenter.select_piece(index_of(editor.document, "DTM+92"))
    clerk.click(clerk.field("Qualifier").edit)
    editor.presenter.select_piece(index_of(editor.document, "CCI+++Z15"), (1, 1))
    clerk.type("xyz")
    assert "CCI+xyz++Z15'" in clerk.text
    assert editor.form.forms[0].rows[1, 1].box is None
