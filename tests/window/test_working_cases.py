"""Whose turn it is, marks, the mail and the search, with real clicks."""

import email
import email.policy
import re
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest

from edieditor import partners
from edieditor.clearing.cases import telling
from edieditor.clearing.work_list import clerk as stored_clerk
from edieditor.clearing.work_list.choosing import ALL, GIVEN_TO_ME, OUR_TURN, THEIR_TURN
from edieditor.clearing.work_list.marks import GIVEN, Marks
from edieditor.settings import Settings
from edieditor.ui.clearing.case_model import WORK
from edieditor.ui.clearing.partner_dialog import PartnerDialog
from tests.support.replies import replied
from tests.support.samples import opened
from tests.window.test_work_list import agree, column, wait_for_rejection
from tests.work_list.files import (
    GRID,
    INVOICE,
    LOAD_PROFILE,
    REFUSAL,
    REGISTRATION,
    SUPPLIER,
    read,
    sheet,
    written,
)

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def drafts(monkeypatch):
    """What the mail program is given."""
    found = []

    def open_url(url):
        data = Path(url.toLocalFile()).read_bytes()
        found.append(email.message_from_bytes(data, policy=email.policy.default))
        return True

    monkeypatch.setattr(QDesktopServices, "openUrl", open_url)
    return found


def open_folder(clerk, **texts):
    clerk.drop(clerk.window, [written(clerk.folder / "post", **texts)])
    page = clerk.window.tabs.currentWidget()
    clerk.qtbot.waitUntil(lambda: not page.is_reading, timeout=60_000)
    return page


def history(page):
    tree = page.cases.details.history
    return [tree.topLevelItem(row).text(1) for row in range(tree.topLevelItemCount())]


def test_from_a_folder_to_a_rejected_invoice_its_storno_a_note_and_a_mail(clerk, drafts):
    refusal = replied(opened(INVOICE), "33004").source.text()
    page = open_folder(
        clerk,
        invoice=INVOICE,
        refusal=re.sub(r"\+\d{6}:\d{4}\+", "+261120:0900+", refusal, count=1),
        sheet=sheet("Muster Energie", sender=SUPPLIER, recipient=GRID),
        another=sheet("Dritte AG", sender="9900000000029", recipient=GRID),
    )
    cases, details = page.cases, page.cases.details
    assert f"Do you work for {GRID}?" in cases.question.label.text()
    clerk.click(cases.agree)
    assert column(clerk, page, telling.NUMBER) == ["RE-2026-100234"]
    assert (cases.filters[OUR_TURN].isChecked(), cases.question.isVisible()) == (True, False)
    assert column(clerk, page, telling.PARTNER) == [f"to Muster Energie ({SUPPLIER})"]
    assert "rejected" in details.diagram.drawing.accessibleDescription()

    clerk.click(details.with_file)
    clerk.click(details.mail)
    [mail] = drafts
    assert (mail["To"], "RE-2026-100234" in mail["Subject"]) == ("abrechnung@netz.example", True)
    assert [file.get_filename() for file in mail.iter_attachments()] == ["invoice.edi"]

    clerk.will(lambda dialog: (QTest.keyClicks(dialog.text, "Preis <b>falsch"), agree(dialog)))
    clerk.click(details.note)
    assert column(clerk, page, WORK) == ["Notes: 1"]

    clerk.click(details.open)
    wait_for_rejection(clerk)

    def save(dialog):
        dialog.rows[0][1].selectAll()
        QTest.keyClicks(dialog.rows[0][1], "RE-NEU")
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    clerk.will(save)
    clerk.click(clerk.editor.rejection.save)
    [saved] = page.path.glob("INVOIC_*")
    text = saved.read_text("latin-1")
    assert ("RFF+Z13:31004" in text, "BGM+380+RE-NEU" in text) == (True, True)

    clerk.click(clerk.window.tabs.tabBar(), clerk.window.tabs.tabBar().tabRect(0).center())
    clerk.qtbot.waitUntil(lambda: cases.model.counts[OUR_TURN] == 0, timeout=60_000)
    clerk.click(cases.filters[THEIR_TURN])
    assert column(clerk, page, WORK) == ["Notes: 1"]
    assert history(page)[-1].endswith(": Preis <b>falsch")
    assert any("31004" in row for row in history(page))


def test_a_team_works_through_its_list(clerk, home, qtmodeltester):
    stored_clerk.save("Anna", [SUPPLIER])
    later = INVOICE.replace("100234", "100235").replace("DTM+265:2026", "DTM+265:2027")
    page = open_folder(clerk, a=REGISTRATION, b=REFUSAL, c=later, d=INVOICE, e=LOAD_PROFILE)
    cases, details = page.cases, page.cases.details
    qtmodeltester.check(cases.model)
    assert column(clerk, page, telling.NUMBER) == ["RE-2026-100234", "RE-2026-100235", "V-4711"]

    clerk.click(details.done)
    assert column(clerk, page, telling.NUMBER) == ["RE-2026-100235", "V-4711"]
    clerk.click_row(cases.view, cases.model.index(1, 0), Qt.KeyboardModifier.ControlModifier)
    clerk.will(lambda dialog: (QTest.keyClicks(dialog.name, "Ben"), agree(dialog)))
    clerk.click(details.give)
    assert column(clerk, page, WORK) == ["→ Ben", "→ Ben"]

    Marks(page.path).add([cases.model.shown[1]], GIVEN, "Ben", "anna")
    cases.poll()
    clerk.qtbot.waitUntil(cases.filters[GIVEN_TO_ME].isVisible, timeout=60_000)

    clerk.click(page.search)
    clerk.type("100234")
    assert (column(clerk, page, WORK), cases.filters[ALL].isChecked()) == (["done"], True)
    clerk.click(details.done)
    assert (column(clerk, page, WORK), history(page)[-1]) == ([""], "Anna opened it again")

    [index] = home.glob("cache/*.sqlite")
    index.write_bytes(b"damaged" * 99)
    page.search.setText("erika musterweg 12 rejected")
    assert column(clerk, page, telling.NUMBER) == ["V-4711"]

    clerk.will("Delete it for this folder")
    clerk.click(page.index_button)
    assert "customers' names" in clerk.told[-1] and not index.exists()
    page.search.setText("Erika Musterstadt V-4711")
    assert (column(clerk, page, telling.NUMBER), index.exists()) == (["V-4711"], False)
    clerk.click(page.bar, page.bar.tabRect(2).center())
    assert [page.model.folder.rows[row][0].name for row in page.model.shown] == ["a.edi"]


def test_the_partners_dialog_shows_a_sheet_and_takes_its_role(clerk):
    read(written(clerk.folder / "post", sheet=sheet()))
    dialog = PartnerDialog(clerk.window, Settings(), [])
    dialog.show()
    told = dialog.table.item(0, 5)
    assert told.text() == "Netz Musterstadt GmbH · NB · since 01.01.2025"
    assert "Billing: Team abrechnung, abrechnung@netz.example, +4930123456" in told.toolTip()
    QTest.mouseClick(dialog.take_roles, LEFT)
    agree(dialog)
    assert partners.known() == {GRID: partners.Partner(roles=frozenset(["NB"]))}
