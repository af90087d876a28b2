"""The manual for clerks: its search, and whether it still names what the window has."""

import re

from babel.messages.pofile import read_po

from edieditor.locations import resource
from edieditor.ui.manual import Manual

PAGES = {path.name: path.read_text("utf-8") for path in resource("manual").glob("*.md")}


def test_it_is_searched_from_the_help_menu(clerk):
    clerk.choose("Help", "Manual")
    manual = clerk.window.findChild(Manual)
    assert manual.page.toPlainText().startswith("Einstieg")
    clerk.qtbot.keyClicks(manual.search, "remadv rechnung")
    assert manual.contents.currentItem().text() == "REMADV: eine abgelehnte Rechnung"
    assert manual.page.verticalScrollBar().value() > 0
    marked = {mark.cursor.selectedText().lower() for mark in manual.page.extraSelections()}
    assert marked == {"remadv", "rechnung"}
    clerk.qtbot.keyClicks(manual.search, "xyz")
    assert manual.contents.count() == 0 and manual.nothing.isVisible()


def test_every_section_opens_and_a_link_leads_to_its_chapter(clerk):
    clerk.press("Shift+F1")
    manual = clerk.window.findChild(Manual)
    link = manual.page.document().find("Glossar")
    link.setPosition(link.selectionStart() + 2)
    clerk.click(manual.page.viewport(), manual.page.cursorRect(link).center())
    assert manual.page.toPlainText().startswith("Glossar")
    for row in range(manual.contents.count()):
        clerk.click_row(manual.contents, manual.contents.model().index(row, 0))
        assert manual.contents.item(row).text().strip() in manual.page.toPlainText()


def test_what_it_prints_in_bold_is_in_the_window():
    with resource("translations", "de", "LC_MESSAGES", "edieditor.po").open("rb") as stream:
        texts = {
            entry.string.replace("&", "")
            for entry in read_po(stream)
            if isinstance(entry.string, str)
        }
    named = {
        part
        for text in PAGES.values()
        for bold in re.findall(r"\*\*(.+?)\*\*", " ".join(text.split()))
        for part in bold.split(" → ")
    }
    assert len(named) > 40 and named - texts == set()


def test_its_links_and_pictures_are_there_and_all_used():
    targets = {target for text in PAGES.values() for target in re.findall(r"\]\(([^)]+)", text)}
    pictures = {f"bilder/{path.name}" for path in resource("manual", "bilder").iterdir()}
    assert targets == pictures | PAGES.keys() - {"1-einstieg.md"}
