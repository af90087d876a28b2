"""Beside a request: what we would object to, and which steps are open."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from edieditor.assessing import errands
from edieditor.assessing.errands import Assessed
from edieditor.assessing.evidence import Amendment
from edieditor.assessing.results import FAILED, Assessment, StepResult
from edieditor.assessing.verdicts import what_is_missing
from edieditor.i18n import _, counted, printable
from edieditor.syntax.source import Change
from edieditor.ui.assessing.desk import Desk, text_of
from edieditor.ui.assessing.evidence_view import EvidenceView, Statement, objection_title
from edieditor.ui.background.run import BackgroundRun
from edieditor.ui.editor.editor import Editor
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import close_button, named, narrow_box, push_button
from edieditor.ui.widgets.labels import Label, Notice, tooltip
from edieditor.ui.widgets.layouts import STRETCH, grow, hbox, panel, scrolled, vbox

_MOST_ROWS = 1000


def outcome_in_words(objections: int, open_steps: int) -> tuple[str, str]:
    """A severity and a text. With open steps, the request must not look accepted."""
    counts = {"objections": counted(objections), "open": counted(open_steps)}
    if objections:
        return "error", _("Objections: {objections}. Open steps: {open}.").format(**counts)
    text = _("No objection in what the files can tell. Open steps: {open}.")
    return "info" if open_steps else "ok", text.format(**counts)


class AssessmentPane(QWidget):
    def __init__(self, desk: Desk, editor: Editor, pieces: range) -> None:
        super().__init__()
        self._desk, self._editor, self._pieces = desk, editor, pieces
        self._assessed: list[Assessed] = []
        self._rows: list[StepResult] = []
        self._is_stale = False
        self.notice, self.notes = Notice(), Label(tone="muted", wrap=True)
        self.missing = Label(tone="muted", wrap=True)
        self.transactions = narrow_box(_("Transactions"))
        self.steps = named(QListWidget(), _("Objections and open steps"))
        self.evidence = EvidenceView(desk.name_of)
        self.again = push_button(_("Check again"), self.check)
        self.reply = push_button(_("Reply") + "…", editor.reply_wanted.emit)
        self._lay_out()
        self.run = BackgroundRun(self)
        self.run.finished.connect(self._take)
        self.run.failed.connect(lambda text: self.notice.show_text("warning", text))
        self.transactions.currentIndexChanged.connect(self._show_transaction)
        self.steps.currentRowChanged.connect(self._show_step)
        self.evidence.place_chosen.connect(lambda place: desk.show(place, editor))
        self.evidence.fix_chosen.connect(self._fix)
        editor.presenter.changed.connect(self._on_change)
        self.check()

    def _lay_out(self) -> None:
        close = close_button(_("Close"))
        close.clicked.connect(self._close)
        title = Label(_("Check against the files at hand"), bold=True, wrap=True)
        self.steps.setIconSize(QSize(16, 16))
        self.steps.setUniformItemSizes(True)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        details = scrolled(panel(vbox(self.evidence, STRETCH)))
        head = hbox(grow(title), close), self.transactions, self.notice, self.missing, self.notes
        body = grow(self.steps, 2), grow(details, 3), hbox(self.again, self.reply)
        self.setLayout(vbox(*head, *body, margins=(0, 0, 2, 0)))

    def _close(self) -> None:
        self.run.stop()
        self.hide()

    def check(self) -> None:
        self._editor.commit_input()
        self._take(([], []))
        self.notice.show_text("info", _("Checking against the files at hand…"))
        text = text_of(self._editor)
        self.run.start(self._desk.errand(errands.assess_pieces, text.path, text, self._pieces))

    def _on_change(self, changes: list[Change]) -> None:
        """The places of the evidence hold only for the text that was checked."""
        for change in changes:
            first, last = change.moved(self._pieces.start), change.moved(self._pieces.stop - 1)
            self._pieces = range(first, last + 1)
        if changes and not self._is_stale:
            self._set_stale(True)
            self.run.stop()
            self.notice.show_text("warning", _("The message has changed since it was checked."))

    def _set_stale(self, is_stale: bool) -> None:
        self._is_stale = is_stale
        for widget in (self.transactions, self.steps, self.evidence):
            widget.setEnabled(not is_stale)

    def _take(self, found: tuple[list[Assessed], list[str]]) -> None:
        assessed, notes = found
        self._assessed = sorted(assessed, key=lambda one: not one.assessment.objections)
        self._set_stale(False)
        self.notes.show_text("\n".join(notes))
        self.transactions.clear()
        for assessment, _fixes in self._assessed:
            icon = theme.icon("error" if assessment.objections else "question")
            self.transactions.addItem(icon, printable(assessment.id))
        self.transactions.setVisible(len(assessed) > 1)
        self._show_transaction()

    @property
    def _current(self) -> Assessed | None:
        row = self.transactions.currentIndex()
        return self._assessed[row] if 0 <= row < len(self._assessed) else None

    def _show_transaction(self) -> None:
        self.steps.clear()
        self.missing.hide()
        if self._current is None:
            text = _(
                "Our check has no rules for this message. It knows invoices, and Anmeldung, "
                "Abmeldung and Kündigung of electricity since 6 June 2025."
            )
            self.notice.show_text("info", text)
            return
        assessment = self._current.assessment
        objections, open_steps = assessment.objections, _doubtful_first(assessment)
        self.notice.show_text(*outcome_in_words(len(objections), len(open_steps)))
        self.missing.show_text("" if objections else what_is_missing(open_steps))
        self._rows = [*objections[:_MOST_ROWS], *open_steps]
        for result in self._rows:
            is_objection = result.state == FAILED
            text = objection_title(result) if is_objection else result.step.text
            icon = "error" if is_objection else "warning" if result.fix else "question"
            QListWidgetItem(theme.icon(icon), text, self.steps).setToolTip(tooltip(text))
        self.steps.setCurrentRow(0)

    def _show_step(self, row: int) -> None:
        if self._current is None or not 0 <= row < len(self._rows):
            self.evidence.show_statement(Statement())
            return
        (assessment, for_today), result = self._current, self._rows[row]
        earlier = assessment.open_before(result) if result.state == FAILED else []
        fixes = list(filter(None, (result.fix, for_today.get(result.step))))
        self.evidence.show_statement(Statement.of_result(result, earlier)._replace(fixes=fixes))

    def _fix(self, fix: Amendment) -> None:
        self._desk.apply(fix, self._editor)
        self.check()


def _doubtful_first(assessment: Assessment) -> list[StepResult]:
    """An open step with a fix has a date that is too early for some locations."""
    return sorted(assessment.open_steps, key=lambda result: result.fix is None)
