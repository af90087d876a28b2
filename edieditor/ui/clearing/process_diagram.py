"""A case's process as a small sequence diagram: what is done, what is awaited, and by when."""

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from edieditor.clearing.cases import course, telling
from edieditor.clearing.cases.case import Case
from edieditor.clearing.cases.course import AWAITED, DONE, LAPSED, OTHER, POSSIBLE, Milestone
from edieditor.clearing.cases.progress import OVERDUE
from edieditor.clearing.cases.records import OBJECTS, UNCLEAR
from edieditor.guides.model import in_language
from edieditor.i18n import _
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.meaning.processes import description
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import bold_font
from edieditor.ui.widgets.labels import Label, at_most, tooltip
from edieditor.ui.widgets.layouts import STRETCH, vbox
from edieditor.ui.widgets.table_view import FLUSH_LEFT

_TONES = {AWAITED: "info", POSSIBLE: "info", OVERDUE: "warning", LAPSED: "muted", OTHER: "muted"}
_ARROW_HEAD, _MARGIN = 5, 4


class ProcessDiagram(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.source = Label(bold=True, wrap=True), Label(tone="muted", wrap=True)
        self.drawing = _Drawing()
        parts = self.title, self.source, self.drawing, STRETCH
        self.setLayout(vbox(*parts, margins=(6, 4, 6, 4), spacing=2))

    def show_case(self, case: Case | None, now: float) -> None:
        found = course.of(case, now) if case else course.Course()
        self.drawing.show_milestones(found.milestones)
        if found.process is None:
            self.title.setText("")
            self.source.setText(_("The process of this case is not known.") if case else "")
            return
        self.title.setText(in_language(found.process.name))
        lines = [_source_in_words(found.milestones) or found.process.source]
        if found.alternatives:
            names = dict.fromkeys(in_language(other.name) for other in found.alternatives)
            shown = ", ".join(at_most(2, list(names)))
            lines.append(_("The files would also fit: {names}").format(names=shown))
        self.source.setText("\n".join(lines))


def _source_in_words(milestones: tuple[Milestone, ...]) -> str:
    """The source of the steps that are due, and how their deadline is counted."""
    due = [milestone for milestone in milestones if milestone.status not in (DONE, OTHER)]
    if not due:
        return ""
    source = description.cited([m.step for m in due if m.rule == due[0].rule], for_deadline=True)
    rule = due[0].deadline.source if due[0].deadline.is_payment_day else due[0].rule
    return f"{source} · {_('Deadline')}: {rule or _('unknown')}"


def _caption(milestone: Milestone) -> str:
    step = milestone.step
    return f"{step.number} {in_language(step.name)}".strip()


def _outcome(milestone: Milestone) -> str:
    """An objection rejects a rejection, which the name of its step says better."""
    if milestone.event is None or milestone.step.only_if == description.IF_REJECTED:
        return ""
    return milestone.event.record.outcome or milestone.event.record.doubt


def _status_in_words(milestone: Milestone) -> str:
    """The status is also said in words, since colour must not stand alone."""
    if milestone.status == OTHER:
        return ""
    if milestone.event and milestone.status == DONE:
        day = telling.time_in_words(milestone.event.record.sent)[:10]
        sign, word = {
            ACCEPTED: ("✔", _("accepted")),
            REJECTED: ("✖", _("rejected")),
            UNCLEAR: ("?", _("unclear")),
            OBJECTS: ("!", _("disputed")),
        }.get(_outcome(milestone), ("✔", ""))
        return f"{sign} {day} {word}".strip()
    due = telling.time_in_words(milestone.deadline.due)[:16]
    if not due:
        return _("may follow") if milestone.status == POSSIBLE else _("awaited")
    texts = {
        AWAITED: _("awaited by {time}"),
        POSSIBLE: _("possible until {time}"),
        OVERDUE: _("overdue since {time}"),
        LAPSED: _("lapsed on {time}"),
    }
    return texts[milestone.status].format(time=due)


class _Drawing(QWidget):
    """A lane for each party, and a row for each step: its arrow, its name and its status."""

    def __init__(self) -> None:
        super().__init__()
        self.milestones: tuple[Milestone, ...] = ()
        self._lanes: list[str] = []
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAccessibleName(_("Steps of the process"))

    def show_milestones(self, milestones: tuple[Milestone, ...]) -> None:
        self.milestones = milestones
        steps = [milestone.step for milestone in milestones]
        self._lanes = list(
            dict.fromkeys(p for step in steps for p in (step.sender, step.recipient))
        )
        self.setAccessibleDescription("\n".join(map(self._row_in_words, milestones)))
        self.updateGeometry()
        self.update()

    def _row_in_words(self, milestone: Milestone) -> str:
        way = f"{_party(milestone.step.sender)} → {_party(milestone.step.recipient)}"
        return " · ".join(filter(None, (_caption(milestone), way, _status_in_words(milestone))))

    @property
    def _row_height(self) -> int:
        return self.fontMetrics().height() + 2

    @property
    def _lane_width(self) -> int:
        names = ["0000", *map(_party, self._lanes)]
        return max(map(self.fontMetrics().horizontalAdvance, names)) + 2 * _MARGIN

    def _text_widths(self) -> tuple[int, int]:
        metrics = QFontMetrics(bold_font(self.font()))
        captions, statuses = (
            max((metrics.horizontalAdvance(text(m)) for m in self.milestones), default=0)
            for text in (_caption, _status_in_words)
        )
        return captions + 3 * _MARGIN, statuses

    def sizeHint(self) -> QSize:
        rows = len(self.milestones) + 1 if self.milestones else 0
        width = self._lane_width * len(self._lanes) + sum(self._text_widths())
        return QSize(width, rows * self._row_height)

    def minimumSizeHint(self) -> QSize:
        """The names of the steps give way when room is short."""
        return self.sizeHint() - QSize(self._text_widths()[0] // 2, 0)

    def _centre_of(self, party: str) -> float:
        return (self._lanes.index(party) + 0.5) * self._lane_width

    def paintEvent(self, _event: QPaintEvent) -> None:
        painter, height, width = QPainter(self), self._row_height, self._lane_width
        for party in self._lanes:
            centre = self._centre_of(party)
            painter.setPen(theme.colour("line"))
            painter.drawLine(QPointF(centre, height), QPointF(centre, self.sizeHint().height()))
            painter.setPen(self.palette().windowText().color())
            head = QRectF(centre - width / 2, 0, width, height)
            painter.drawText(head, Qt.AlignmentFlag.AlignCenter, _party(party))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        left = width * len(self._lanes)
        captions, statuses = self._text_widths()
        captions = min(captions, self.width() - left - statuses)
        for row, milestone in enumerate(self.milestones, 1):
            top, colour = row * height, self._colour(milestone)
            is_due = milestone.status in (AWAITED, OVERDUE)
            if is_due:
                painter.fillRect(
                    0, top, self.width(), height, theme.colour(_TONES[milestone.status], 30)
                )
            self._draw_arrow(painter, milestone, top + height / 2, colour)
            painter.setPen(colour)
            painter.setFont(bold_font(self.font()) if is_due else self.font())
            caption = painter.fontMetrics().elidedText(
                _caption(milestone), Qt.TextElideMode.ElideRight, captions - _MARGIN
            )
            painter.drawText(QRectF(left, top, captions, height), FLUSH_LEFT, caption)
            place = QRectF(left + captions, top, statuses + _MARGIN, height)
            painter.drawText(place, FLUSH_LEFT, _status_in_words(milestone))

    def _colour(self, milestone: Milestone) -> QColor:
        if milestone.status != DONE:
            return theme.colour(_TONES[milestone.status])
        tone = {REJECTED: "error", UNCLEAR: "warning", OBJECTS: "warning"}.get(_outcome(milestone))
        return theme.colour(tone) if tone else self.palette().windowText().color()

    def _draw_arrow(
        self, painter: QPainter, milestone: Milestone, y: float, colour: QColor
    ) -> None:
        """Solid for a step that is done."""
        start, end = map(self._centre_of, (milestone.step.sender, milestone.step.recipient))
        is_done, back = milestone.status == DONE, -_ARROW_HEAD if end > start else _ARROW_HEAD
        style = Qt.PenStyle.SolidLine if is_done else Qt.PenStyle.DotLine
        thickness = 1.0 if milestone.status == OTHER else 1.6
        painter.setPen(QPen(colour, thickness, style))
        painter.drawLine(QPointF(start, y), QPointF(end, y))
        painter.setPen(QPen(colour, thickness))
        for side in (-3, 3):
            painter.drawLine(QPointF(end, y), QPointF(end + back, y + side))

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent) or event.type() != QEvent.Type.ToolTip:
            return super().event(event)
        row = event.pos().y() // self._row_height - 1
        if 0 <= row < len(self.milestones):
            QToolTip.showText(event.globalPos(), self._details(self.milestones[row]), self)
        else:
            QToolTip.hideText()
        return True

    def _details(self, milestone: Milestone) -> str:
        step, deadline = milestone.step, milestone.deadline
        due = telling.time_in_words(deadline.due)
        rule = " · ".join(filter(None, (due, milestone.rule))) or _("unknown")
        return tooltip(
            self._row_in_words(milestone),
            ", ".join(step.use_cases),
            f"{_('Deadline')}: {rule}",
            deadline.source,
        )


def _party(name: str) -> str:
    """Market roles are the same in both languages, but not the words for any party."""
    words = {"Absender": _("Sender"), "Empfänger": _("Recipient"), "Melder": _("Reporter")}
    return words.get(name, name)
