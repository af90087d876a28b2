"""An open answer is checked against its request, as long as that is open or in a folder."""

from PySide6.QtWidgets import QTabBar

from tests.support.requests import answer, request


def wait_for(clerk, editor, words, errors):
    clerk.qtbot.waitUntil(lambda: words in editor.header.request.text(), timeout=30_000)
    found = [f for f in editor.document.analysis.findings() if f.severity == "error"]
    assert [f.fault.value for f in found] == errors


def close_by_its_cross(clerk, editor):
    bar = clerk.window.tabs.tabBar()
    at = clerk.window.tabs.indexOf(editor)
    clerk.click(next(filter(None, (bar.tabButton(at, side) for side in QTabBar.ButtonPosition))))


def test_the_answer_follows_its_request_as_that_is_opened_edited_and_closed(clerk):
    clerk.write(request(), "request.edi")
    clerk.open(answer(periods=[2]), "answer.edi")
    answering = clerk.editor
    assert answering.header.request.isVisible()
    wait_for(clerk, answering, "The request V1 was not found", [])

    clerk.click(answering.answer_bar.find_original)
    wait_for(clerk, answering, "The request V1 in request.edi was used", ["2"])
    asking = clerk.editor
    assert not asking.header.request.isVisible()

    clerk.select("RFF+Z49")
    clerk.fill("Zeilennummer", "2")
    clerk.qtbot.waitUntil(lambda: not answering.document.analysis.findings())
    clerk.will("Discard")
    close_by_its_cross(clerk, asking)
    wait_for(clerk, answering, "was not found", [])


def test_a_folder_that_is_searched_has_the_request_unless_its_tab_says_otherwise(clerk):
    (clerk.folder / "sent").mkdir()
    path = clerk.write(request(), "sent/request.edi")
    clerk.window.settings.search_folders = [str(clerk.folder / "away"), str(path.parent)]
    clerk.open(answer(periods=[7]), "answer.edi")
    answering = clerk.editor
    wait_for(clerk, answering, "in request.edi was used", ["7"])

    clerk.open(request(), "sent/request.edi")
    clerk.select("IDE+24")
    clerk.fill("Nummer", "V2")
    wait_for(clerk, answering, "was not found", [])
    clerk.will("Discard")
    close_by_its_cross(clerk, clerk.editor)
    wait_for(clerk, answering, "was used", ["7"])

    clerk.open(request(periods=2), "other.edi")
    wait_for(clerk, answering, "different contents (other.edi, request.edi)", [])
