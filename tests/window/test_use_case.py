"""The use case in the header, the forms, the menus and the side view."""

import pytest
from PySide6.QtCore import QPoint

from edieditor import partners
from edieditor.library.library import Library
from tests.support.handbooks import install
from tests.support.samples import ORDERS, without

ROLE = "Wenn MP-ID in SG2 NAD+MR (<b>Empfänger</b>) in der Rolle NB"


@pytest.fixture
def editor(clerk, monkeypatch):
    monkeypatch.setattr("tests.support.handbooks.DIRECTION", "LF an NB / MSB")
    rules = {"4": "Muss [3] ∧ [1]", "5": "", "2 1001 7": "", "18 3124": "X [1]", "SG 24": "Muss"}
    install(rules, {1: "Wenn BGM+Z10 vorhanden", 3: ROLE})
    clerk.window.tabs.use_library(Library())
    clerk.open(without(ORDERS, "DTM+203", "DTM+Z02", "CUX"))
    return clerk.editor


def test_the_header_names_the_use_case_and_what_is_undecided(editor):
    assert "17001 Bestellung Geräteübernahme" in editor.header.identity.text()
    assert editor.header.use_case.text() == "Use case: 1 open rule may mean an error"
    assert "AHB" in editor.header.checked.text()


def test_the_codes_of_the_use_case_come_first(clerk, editor):
    clerk.select("BGM")
    choices = editor.form.forms[0].rows[1, 1].box.codes.choices
    assert [(code, is_apart) for code, _name, is_apart in choices][-1] == ("7", True)
    assert not any(is_apart for _code, _name, is_apart in choices[:-1])


def test_a_ghost_of_the_use_case_is_filled_by_a_click(clerk, editor):
    assert clerk.findings()[0].endswith("(APERAK Z29)")
    [ghost] = clerk.ghosts()
    clerk.click_row(editor.tree, ghost)
    assert "CUX+2::9'" in clerk.text
    clerk.fill("Währung", "EUR")
    assert clerk.findings() == []


def test_what_the_use_case_lacks_is_set_apart_in_the_insert_menu(clerk, editor):
    clerk.select("DTM+137")
    clerk.choose("Message", "Insert segment", "Not in this use case", "DTM+Z02")
    assert "DTM+Z02" in clerk.text


def test_a_field_says_why_it_is_required(clerk, editor):
    clerk.select("NAD+DP")
    row = editor.form.forms[0].rows[3, 1]
    assert row.label.text().endswith("*")
    clerk.click(row.why)
    assert editor.use_case.isVisible()
    assert editor.use_case.reason.texts[1:] == ["X [1]", "✔ true", "[1] Wenn BGM+Z10 vorhanden"]


def test_a_role_is_answered_once_and_kept_in_the_partner_list(clerk, editor):
    clerk.press("F7")
    pane = editor.use_case
    clerk.click(pane.only_risky, QPoint(8, pane.only_risky.height() // 2))
    [item] = [item for item in pane.items.values() if not item.isHidden()]
    clerk.click_row(pane.table, pane.table.indexFromItem(item))
    assert f"[3] {ROLE}" in pane.reason.texts
    assert list(pane.reason.buttons) == [("3", True), ("3", False)]
    clerk.click(pane.reason.buttons["3", True])
    assert (len(clerk.findings()), editor.header.use_case.text()) == (
        2,
        "Use case: all decided",
    )
    assert partners.partner("9900123000005").role == "NB"
    clerk.click(pane.reason.buttons["3", True])
    assert (len(clerk.findings()), partners.known()) == (1, {})


def test_without_an_ahb_the_side_view_offers_to_get_one(clerk):
    clerk.open(ORDERS)
    clerk.click(clerk.editor.header.use_case)
    assert "No AHB" in clerk.editor.use_case.note.text()
    assert clerk.editor.use_case.import_ahb.isVisible()


def test_no_guide_is_offered_for_a_message_of_the_dvgw(clerk):
    clerk.open("UNH+1+ORDRSP:D:08A:UN:DVGW17'BGM+14G::332+IMBNOT1001'UNT+3+1'")
    clerk.press("F7")
    banner, pane = clerk.editor.banner, clerk.editor.use_case
    buttons = (banner.download, banner.import_guide, pane.download, pane.import_ahb)
    assert pane.isVisible() and not any(button.isVisible() for button in buttons)
