"""Diagrams and comparisons on the page, and that no fact is lost on its way there."""

import os

from PySide6.QtGui import QTextCursor

from edieditor.document.document import Document
from edieditor.library.library import Library
from edieditor.meaning import summary
from edieditor.meaning.facts import Display, nested
from edieditor.ui.overview.sections import MOST_ROWS
from edieditor.ui.overview.transaction_view import PageContent, TransactionView
from tests.meaning.test_master_data import DECEMBER, MALO, MELO, OTHER_MELO, place, utilmd
from tests.window.test_overview import click_text, shown
from tests.window.test_overview_page import page_text


def rectangle_of(clerk, text, after):
    browser = shown(clerk).browser
    found = browser.document().find(text, browser.document().find(after))
    found.setPosition(found.selectionStart())
    return browser.cursorRect(found)


def test_a_location_is_drawn_below_the_one_that_it_names_and_leads_to_its_field(clerk):
    body = f"""LOC+Z16+{MALO}'LOC+Z17+{MELO}'LOC+Z17+{OTHER_MELO}'RFF+Z13:55173
        SEQ+Z78'RFF+Z31:9992000000026'{place(f"Z18:{MALO}", "9992000001016")}
        {place(f"Z19:{OTHER_MELO}", "9992000001082", f"RFF+Z34:{MELO}")}
        {place(f"Z19:{MELO}", "9992000001032")}"""
    clerk.open(utilmd(body).data)
    upper, beside, lower = (rectangle_of(clerk, id, "Level 1") for id in (MELO, MALO, OTHER_MELO))
    assert upper.x() == lower.x() < beside.x() and upper.y() == beside.y() < lower.y()
    assert len(shown(clerk).browser.page.lines) == 1
    click_text(clerk, OTHER_MELO, after="Level 2")
    selected = clerk.editor.presenter.selection.index
    assert clerk.editor.document.source.pieces[selected].startswith(f"LOC+Z17+{OTHER_MELO}")


def test_a_difference_is_marked_by_a_sign_and_counted_while_folded(clerk):
    body = f"""LOC+Z16+{MALO}'RFF+Z13:55622'RFF+Z48::1'DTM+Z25:{DECEMBER}'RFF+Z47::1
        DTM+Z25:{DECEMBER}'SEQ+Z80+1'QTY+31:4000:KWH'CCI+++E03'CAV+E06
        SEQ+Z81+1'QTY+31:4000:KWH'CCI+++E03'CAV+E05"""
    clerk.open(utilmd(body).data)
    assert "\n≠ Spannungsebene\nNiederspannung\nMittelspannung\n" in page_text(clerk)
    assert "\nVeranschlagte Jahresmenge gesamt\n4,000 kWh\n4,000 kWh\n" in page_text(clerk)
    click_text(clerk, "Comparison")
    assert "≠ Spannungsebene" not in page_text(clerk) and "≠ 1 difference" in page_text(clerk)


def on_the_page(facts):
    """All but the rows of a long table, which stand below it."""
    for fact in facts:
        yield fact
        if fact.display is not Display.TABLE or len(fact.facts) <= MOST_ROWS:
            yield from on_the_page(fact.facts)


def test_each_value_of_the_shared_messages_is_a_link_on_a_page_that_fits(qtbot, corpus):
    """`EDIEDITOR_EVERY=1` takes all messages."""
    view, library = TransactionView(), Library()
    qtbot.addWidget(view)
    view.resize(690, 400)
    view.show()
    view.browser.folding_chosen.emit(None, True)
    paths = sorted(corpus.glob("*messages/**/*.edi"))
    for path in paths[:: 1 if os.environ.get("EDIEDITOR_EVERY") else 60]:
        for overview in summary.overviews(Document.from_bytes(path.read_bytes(), library).analysis):
            view.show_content(PageContent(overview))
            qtbot.waitUntil(lambda: not view.is_writing)
            page = view.browser.page
            cursor, linked = QTextCursor(page.document), []
            for number, span in enumerate(page.spans):
                cursor.setPosition(span.start)
                cursor.setPosition(span.stop, QTextCursor.MoveMode.KeepAnchor)
                assert cursor.charFormat().anchorHref() == str(number), path
                linked.append(cursor.selectedText())
            facts = on_the_page([*overview.facts, *overview.details, overview.head])
            values = {fact.text for fact in facts if fact.text and fact.piece is not None}
            links = "\n".join(linked)
            assert [text for text in values if text not in links] == [], path
            assert page.document.size().width() <= view.browser.viewport().width(), path
            text = view.browser.toPlainText()
            notes = {fact.note for fact in nested(overview.details)}
            assert [note for note in notes if note not in text] == [], path
