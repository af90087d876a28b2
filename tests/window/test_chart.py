"""The chart, judged by its pixels."""

from types import SimpleNamespace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from edieditor.ui.panes.chart import Chart
from edieditor.ui.panes.chart_scales import amount_marks, time_marks
from edieditor.ui.widgets import theme
from tests.support import profiles
from tests.window.clerk import LEFT
from tests.window.test_crafting import table


def highest_point(chart):
    image, ink = chart.grab().toImage(), theme.colour("tag").rgb()
    rows = (
        y for y in range(image.height()) for x in range(image.width()) if image.pixel(x, y) == ink
    )
    y = next(rows)
    return next(x for x in range(image.width()) if image.pixel(x, y) == ink), y


def turn_wheel(chart, x, notches):
    at = QPointF(x, 40)
    state = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(
        chart, QWheelEvent(at, at, QPoint(), QPoint(0, 120 * notches), *state, False)
    )


def test_one_peak_in_a_month_is_seen_zoomed_to_and_clicked(clerk):
    text = profiles.interchange(
        profiles.message(profiles.midnight(2025, 1, 1), profiles.midnight(2025, 2, 1))
    )
    parts = text.split("QTY+220:")
    parts[2001] = "999" + parts[2001]
    pane = table(clerk, "QTY+220:".join(parts))
    chart = pane.chart
    whole, (x, _y) = chart.span, highest_point(chart)
    assert 0.6 < x / chart.width() < 0.75
    for _turn in range(4):
        turn_wheel(chart, highest_point(chart)[0] + 1, 5)
    x = highest_point(chart)[0]
    QTest.mousePress(chart, LEFT, pos=QPoint(200, 40))
    QTest.mouseMove(chart, QPoint(150, 40))
    QTest.mouseRelease(chart, LEFT, pos=QPoint(150, 40))
    assert abs(highest_point(chart)[0] - (x - 50)) <= 1
    clerk.click(chart, QPoint(x - 47, 40))
    assert pane.view.currentIndex().row() == 2000
    turn_wheel(chart, 100, -40)
    assert chart.span == pytest.approx(whole)


def test_days_are_marked_at_german_midnight_across_the_change_of_clocks():
    low, high = (profiles.midnight(2026, 10, day).timestamp() for day in (24, 27))
    marks = time_marks(low, high, 3.5)
    assert [text for _at, text in marks] == [f"{day}.10.2026" for day in (24, 25, 26, 27)]
    assert marks[2][0] - marks[1][0] == 25 * 3600


def test_amounts_are_marked_at_round_numbers():
    assert [text for _at, text in amount_marks(-0.03, 0.71, 4)] == ["0", "0.2", "0.4", "0.6"]


@pytest.mark.parametrize(
    ("count", "seconds", "value", "shown"),
    [
        (5000, 900, lambda _at: 0, None),
        (5000, 900, lambda at: at * 1e25, None),
        (5000, 900, lambda at: at * 1e-9, None),
        (40, 0, lambda at: at, (10**9 + 10**7, 10**9 + 10**7 + 900)),
    ],
    ids=["level", "huge", "tiny", "between two readings"],
)
def test_the_line_runs_across_the_chart(qtbot, count, seconds, value, shown):
    chart, starts = Chart(), [10**9 + at * (seconds or 3 * 10**7) for at in range(count)]
    qtbot.addWidget(chart)
    chart.resize(600, 200)
    spans = [(start, start + seconds) for start in starts]
    sheet = SimpleNamespace(spans=spans, numbers=list(map(value, range(count))))
    chart.show_sheet(sheet, keeps_zoom=False)
    chart.show_span(*(shown or chart.span))
    image, ink = chart.grab().toImage(), theme.colour("tag").rgb()
    inked = [x for x in range(400, 550) if any(image.pixel(x, y) == ink for y in range(200))]
    assert len(inked) == 150
