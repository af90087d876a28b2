"""The findings of a use case and the questions on its open rules, in the list of findings."""

from concurrent.futures import wait

import pytest

from edieditor import partners
from edieditor.library.library import Library
from edieditor.ui.panes.findings_model import FIX, MESSAGE
from tests.support.handbooks import install
from tests.support.samples import ORDERS, changed, recounted, without

LIMITED = "Does the registration or change have an end date?"
UNDATED = without(ORDERS, "DTM+203", "DTM+Z02")


def use(clerk, text, rules, conditions=None):
    install(rules, conditions)
    clerk.window.tabs.use_library(Library())
    clerk.open(text)
    return clerk.editor


def click_finding(clerk, column):
    pane = clerk.editor.findings
    clerk.click_row(pane.view, pane.model.index(0, column))


@pytest.fixture
def editor(clerk):
    """Two messages, which need their DTM+203 only if the registration has an end."""
    message = UNDATED[UNDATED.index("UNH") : UNDATED.index("UNZ")]
    second = message.replace("UNH+1", "UNH+2")[:-3] + "2'\n"
    text = UNDATED.replace(message, message + second).replace("UNZ+1", "UNZ+2")
    return use(clerk, text, {"4": "Muss [1]", "5": ""}, {1: "Wenn Anmeldung/ Änderung befristet"})


def test_an_answer_decides_the_rule_and_can_be_taken_back(clerk, editor):
    assert (clerk.findings(), clerk.questions()) == ([], [LIMITED])
    clerk.answer(LIMITED, True)
    [finding] = clerk.findings()
    assert "DTM+203" in finding and editor.header.use_case.text() == "Use case: all decided"
    clerk.answer(LIMITED, False)
    assert (clerk.findings(), editor.header.use_case.text()) == ([], "Use case: all decided")
    clerk.answer(LIMITED, None)
    assert editor.header.use_case.text() == "Use case: 1 open rule may mean an error"
    assert not editor.document.history.is_modified


def test_the_tick_is_green_only_once_each_message_has_its_answer(clerk, editor):
    clerk.answer(LIMITED, False)
    assert editor.header.counts["ok"].severity == "info"
    clerk.click_row(editor.tree, editor.tree.nodes.find(second_message(editor)))
    assert [question.answer for question in editor.findings.model.questions] == [None]
    clerk.answer(LIMITED, False)
    assert editor.header.counts["ok"].severity == "ok"


def second_message(editor):
    return editor.presenter.node_at(editor.document.analysis.messages[1].start + 1)


def test_an_answer_stays_through_an_edit(clerk, editor):
    clerk.answer(LIMITED, True)
    clerk.select("BGM")
    clerk.fill("Dokumentennummer", "B")
    assert len(clerk.findings()) == 1
    assert [question.answer for question in editor.findings.model.questions] == [True]


def test_the_same_condition_is_asked_for_each_segment_that_it_is_about(clerk):
    use(clerk, UNDATED, {"4": "Muss [1]", "5": "Muss [1]"}, {1: "Wenn bekannt"})
    first, _second = clerk.questions()
    clerk.answer(first, True)
    assert len(clerk.findings()) == 1
    assert [question.answer for question in clerk.editor.findings.model.questions] == [True, None]


def test_a_role_that_is_answered_in_the_list_is_not_kept_for_other_files(clerk, monkeypatch):
    monkeypatch.setattr("tests.support.handbooks.DIRECTION", "LF an NB / MSB")
    role = "Wenn MP-ID in SG2 NAD+MR (Nachrichtenempfänger) {}in der Rolle NB"
    rules = {"4": "Muss [1]", "5": "Muss [2]"}
    use(clerk, UNDATED, rules, {1: role.format(""), 2: role.format("nicht ")})
    assert clerk.questions() == ["Is the recipient 9900123000005 a grid operator?"]
    clerk.answer("grid operator", False)
    [finding] = clerk.findings()
    assert "DTM+Z02" in finding and partners.known() == {}


def test_the_side_view_and_the_list_share_an_answer(clerk, editor):
    clerk.press("F7")
    pane = editor.use_case
    assert pane.isVisible() and not editor.tree.isVisible()
    [item] = [item for item in pane.items.values() if item.text(1) == "Muss [1]"]
    clerk.click_row(pane.table, pane.table.indexFromItem(item))
    clerk.click(pane.reason.buttons["1", False])
    assert [question.answer for question in editor.findings.model.questions] == [False]
    clerk.press("F9")
    assert editor.sheet.isVisible() and not editor.header.use_case.isChecked()
    clerk.press("F9")
    assert editor.tree.isVisible()


def test_a_missing_code_is_named_and_added_by_a_click(clerk):
    editor = use(clerk, ORDERS, {"15 3155 FX": "X [1P1..1]"})
    [finding] = clerk.findings()
    assert finding.startswith("An entry with the code “FX” (Telefax) is missing.")
    assert "[1P" not in finding
    click_finding(clerk, MESSAGE)
    assert editor.findings.remark.text() == "AHB: X [1P1..1]."
    assert editor.findings.model.index(0, FIX).data() == "Add FX"
    click_finding(clerk, FIX)
    clerk.type("123")
    assert clerk.text == recounted(changed(ORDERS, ":EM'\n", ":EM'\nCOM+123:FX'\n"))
    assert clerk.findings() == []
    clerk.press("Ctrl+Z", "Ctrl+Z")
    assert clerk.text == ORDERS


def test_a_missing_value_offers_its_field(clerk):
    text = changed(ORDERS, "NAD+DP++Hinterhaus:Keller", "NAD+DP++")
    editor = use(clerk, text, {"18 3124": "X"})
    assert editor.findings.model.index(0, FIX).data() == "Fill in…"
    click_finding(clerk, FIX)
    clerk.type("Hof")
    assert "NAD+DP++Hof+" in clerk.text


def test_an_answer_is_recovered_with_unsaved_work(clerk, editor, home):
    def kept():
        clerk.window.autosave.keep()
        wait(clerk.window.autosave._writing)  # Windows refuses a file while it is being replaced.
        return [path.read_bytes() for path in home.glob("recovery/*/*.unsaved")]

    clerk.select("BGM")
    clerk.fill("Dokumentennummer", "B")
    clerk.qtbot.waitUntil(lambda: bool(kept()))
    clerk.answer(LIMITED, True)
    clerk.qtbot.waitUntil(lambda: b"befristet" in b"".join(kept()))
    (home / "recovery/killed").mkdir()
    (home / "recovery/killed/1.unsaved").write_bytes(kept()[0])
    clerk.will("Discard", "OK")
    clerk.press("Ctrl+W")
    clerk.window.autosave.restore()
    clerk.wait_until_checked()
    assert clerk.editor is not editor and len(clerk.findings()) == 1
    assert [question.answer for question in clerk.editor.findings.model.questions] == [True]
