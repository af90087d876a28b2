"""Our check against the files at hand, in the window."""

import pickle
import re
from datetime import date, timedelta

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support import billing
from tests.support.supply import OTHER_SUPPLIER, answer, request, write

LEFT = Qt.MouseButton.LeftButton
SENT = "2026-03-09 10:00"
LATE = request("55001", SENT, "2026-03-10")
WAITING = request("55001", "2026-03-09 08:00", "2026-05-01", number="W", sender=OTHER_SUPPLIER)


@pytest.fixture
def clerk(clerk, request, monkeypatch):
    """Starting a process takes a second, so only the tests that ask for it have a real one."""

    def in_this_process(work, item):
        yield True
        result = work(pickle.loads(pickle.dumps(item)), clerk.window.tabs.library)
        return pickle.loads(pickle.dumps(result))

    if "real_process" not in request.fixturenames:
        monkeypatch.setattr("edieditor.ui.assessing.desk.awaiting_child", in_this_process)
    return clerk


@pytest.fixture
def real_process():
    pass


def wait_for(clerk, run):
    clerk.qtbot.waitUntil(lambda: not run.is_running, timeout=60_000)
    clerk.settle()


def values(view):
    return [label.text() for label in view.values]


def selected_segment(clerk):
    return clerk.editor.document.source.pieces[clerk.editor.presenter.selection.index].strip()


def check_of_rejection(clerk, path):
    clerk.window.tabs.open(path)
    clerk.wait_until_checked()
    clerk.click(clerk.editor.answer_bar.find_original)
    clerk.qtbot.waitUntil(lambda: bool(clerk.editor.rejection), timeout=60_000)
    check = clerk.editor.rejection.check
    wait_for(clerk, check.run)
    return check


@pytest.mark.usefixtures("real_process")
def test_a_refused_price_leads_to_the_price_list(clerk):
    lines = (
        billing.Line(billing.BASE_PRICE, 1, "H87"),
        billing.Line(billing.ENERGY_PRICE, 1000, price="0.084"),
    )
    invoice = billing.Invoice(lines=lines)
    files = {"a.edi": invoice.text(), "b.edi": invoice.rejection("A35", 2)}
    folder = billing.write(clerk.folder / "in", {**files, "prices.edi": billing.price_list()})
    check = check_of_rejection(clerk, folder / "b.edi")
    assert check.notice.label.text() == "Our check: the partner is right."
    assert values(check)[:2] == ["0.084 €/kWh", "0.081 €/kWh"]
    document = clerk.editor.document
    document.splice(20, 20, "FTX+ACB+++Added since'\n")
    clerk.click(check.buttons[0])
    assert selected_segment(clerk) == "PRI+CAL:0.084'"
    clerk.click(check.buttons[1])
    clerk.wait_until_checked()
    assert (clerk.editor.name, selected_segment(clerk)) == ("prices.edi", "PRI+CAL:0.081'")
    assert QApplication.focusWidget().text() == "0.081"


def test_a_missed_lead_time_is_confirmed_and_mended_for_today(clerk):
    folder = write(clerk.folder / "in", a=LATE, b=answer("55003", SENT, "A07:E_0622"))
    check = check_of_rejection(clerk, folder / "b.edi")
    assert check.notice.label.text() == "Our check: the partner is right."
    assert values(check) == ["2026-03-10", "2026-03-11", "2026-03-09"]
    fix = check.buttons[-1]
    day = date.fromisoformat(fix.text().split()[4].rstrip(","))
    assert date.today() < day < date.today() + timedelta(10)
    clerk.click(fix)
    assert selected_segment(clerk).startswith(f"DTM+92:{day - timedelta(1):%Y%m%d}2")
    assert [button.text() for button in check.buttons] == ["Show", "Show"]
    clerk.click(clerk.editor.rejection.mail)
    assert "earliest: 2026-03-11" in QApplication.clipboard().text()


def test_a_request_is_checked_against_an_attachment_before_anyone_answers(clerk):
    clerk.window.tabs.open_bytes(WAITING.encode(), "attached.edi", None)
    clerk.open(request("55001", SENT, "2026-04-01"))
    clerk.choose("Message", "Check against the files")
    pane = clerk.editor.assessment
    wait_for(clerk, pane.run)
    assert pane.notice.label.text() == "Objections: 1. Open steps: 3."
    assert pane.steps.item(0).text().endswith("(A06)")
    assert "30 (A02), 50 (A04), 60 (A05)" in pane.evidence.earlier.text()
    clerk.click(pane.evidence.buttons[2])
    assert (clerk.editor.name, selected_segment(clerk)[:15]) == ("attached.edi", "DTM+92:20260430")


def test_the_fix_sets_the_earliest_day_and_checks_again(clerk):
    clerk.open(LATE)
    clerk.press("Ctrl+Shift+B")
    pane = clerk.editor.assessment
    wait_for(clerk, pane.run)
    [fix] = [b for b in pane.evidence.buttons if b.text() == "Set the start to 2026-03-11"]
    clerk.click(fix)
    wait_for(clerk, pane.run)
    assert clerk.text == LATE.replace("DTM+92:202603092300", "DTM+92:202603102300")
    assert (pane.notice.severity, pane.notice.label.text()[:12]) == ("info", "No objection")
    clerk.press("Ctrl+Z")
    assert pane.notice.label.text() == "The message has changed since it was checked."


def test_the_work_list_judges_a_rejected_case_and_lists_the_objections(clerk):
    in_time = request("55001", SENT, "2026-04-01")
    late = request("55004", SENT, "2026-03-10", "E01+ZW4", number="V-2")
    rejection = answer("55003", "2026-03-09 12:00", "A07:E_0622")
    clerk.window.tabs.open(write(clerk.folder / "in", a=in_time, b=rejection, c=late))
    page = clerk.window.tabs.currentWidget()
    clerk.qtbot.waitUntil(lambda: not page.is_reading, timeout=60_000)
    cases, check = page.cases, page.cases.details.check
    row = next(at for at, case in enumerate(cases.model.shown) if case.id == "V-1")
    clerk.click_row(cases.view, cases.model.index(row, 0))
    wait_for(clerk, check.run)
    assert check.view.notice.label.text().endswith("the partner is wrong.")
    clerk.click_row(cases.view, cases.model.index(1 - row, 0))
    assert not check.isVisible()

    clerk.click(page.assess)
    table = clerk.window.tabs.currentWidget()
    clerk.click(table.button)
    assert table.status.label.text().endswith("The check is incomplete.")
    clerk.click(table.button)
    wait_for(clerk, table.run)
    assert table.status.label.text().startswith("Requests checked: 2. Objections: 1.")
    clerk.will(clerk.folder / "objections.xlsx")
    clerk.click(table.export)
    rows = list(openpyxl.load_workbook(clerk.folder / "objections.xlsx").active.values)
    assert (len(rows), {"V-2", "c.edi"} <= set(rows[1])) == (2, True)
    clerk.click(table.evidence.buttons[0])
    clerk.wait_until_checked()
    assert (clerk.editor.name, selected_segment(clerk)[:6]) == ("c.edi", "DTM+93")


def test_the_objections_keep_the_chosen_order_when_more_come_in(clerk):
    late = [request("55004", SENT, "2026-03-10", "E01+ZW4", number=n) for n in ("V-2", "V-1")]
    clerk.window.tabs.open(write(clerk.folder / "in", a=late[0], b=late[1]))
    clerk.click(clerk.window.tabs.currentWidget().assess)
    table = clerk.window.tabs.currentWidget()
    header = table.view.horizontalHeader()
    clerk.click(header.viewport(), QPoint(20, 5))  # The check is still under way.
    wait_for(clerk, table.run)
    assert header.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder
    assert [table.model.index(row, 0).data() for row in range(2)] == ["V-1", "V-2"]


def replying(clerk, then):
    def use(dialog):
        dialog.setProperty("waited for", True)
        wait_for(clerk, dialog.steps.run)
        then(dialog)
        QTest.mouseClick(dialog.ok, LEFT)

    clerk.will(use)
    clerk.press("Ctrl+B")


def test_the_reply_proposes_the_code_that_was_found(clerk):
    clerk.write(WAITING, "waiting.edi")
    clerk.open(request("55001", SENT, "2026-04-01"))
    replying(clerk, lambda _dialog: None)
    assert "STS+E01++A06:E_0622'" in clerk.text
    assert "DTM+Z07:202604302200?+00:303'" in clerk.text


def test_each_transaction_gets_its_own_proposal(clerk):
    second = request("55001", SENT, "2026-04-01", number="V-2").replace(
        "51238696781", "50000000104"
    )
    added = second[second.index("IDE") : second.index("UNT")]
    clerk.open(LATE.replace("UNT+11", added + "UNT+16"))
    replying(clerk, lambda dialog: dialog.list.selectAll())
    written = "".join(editor.document.source.text() for editor in clerk.window.tabs.editors[1:])
    assert re.findall(r"STS\+E01\+\+(\w+)|RFF\+TN:([\w-]+)", written) == [
        *(("A07", ""), ("", "V-1")),
        *(("A51", ""), ("", "V-2")),
    ]


def test_the_reply_asks_only_the_open_steps(clerk):
    def answer_no(dialog):
        steps = dialog.steps.list
        items = [steps.topLevelItem(at) for at in range(steps.topLevelItemCount())]
        clerk.told += [dialog.answer.currentData(), *(item.text(0).split()[0] for item in items)]
        box = steps.visualRect(steps.indexFromItem(items[0], 2))
        QTest.mouseClick(steps.viewport(), LEFT, pos=QPoint(box.left() + 10, box.center().y()))
        wait_for(clerk, dialog.steps.run)

    clerk.open(request("55001", SENT, "2026-04-01"))
    replying(clerk, answer_no)
    assert clerk.told == ["A51:E_0623", "30", "50", "60", "70", "20", "60"]
    assert "STS+E01++A02:E_0622'" in clerk.text
