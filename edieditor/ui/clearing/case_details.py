"""Below the work list: what can be done with a case, its history and notes, and its process."""

from collections.abc import Sequence
from functools import partial
from time import time

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QCheckBox, QHeaderView, QTreeWidgetItem, QWidget

from edieditor import partners
from edieditor.clearing.cases import telling
from edieditor.clearing.cases.case import Case
from edieditor.clearing.folder import Folder
from edieditor.clearing.work_list import mail_draft, work_in_words
from edieditor.clearing.work_list.marks import DONE, GIVEN, NOTE, REOPENED, Mark
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, printable
from edieditor.meaning.outcomes import ACCEPTED, REJECTED
from edieditor.ui.clearing.case_model import CaseModel
from edieditor.ui.clearing.mark_dialogs import ColleagueDialog, NoteDialog
from edieditor.ui.clearing.process_diagram import ProcessDiagram
from edieditor.ui.widgets import dialogs, theme
from edieditor.ui.widgets.controls import digits_wide, push_button, tree_list
from edieditor.ui.widgets.labels import ElidedLabel, Label, Notice, tooltip
from edieditor.ui.widgets.layouts import grow, hbox, scrolled, split, vbox

_MOST_ROWS = 200
_ICONS = {ACCEPTED: "ok", REJECTED: "error", None: "blank"}


class CaseDetails(QWidget):
    event_chosen = Signal(object)
    marked = Signal()
    history_wanted = Signal(str)
    own_ids_wanted = Signal()
    case_shown = Signal(object, object)
    """Carries the folder, and the case or None."""

    def __init__(self, model: CaseModel, folder: Folder) -> None:
        super().__init__()
        self._model, self._folder = model, folder
        self._case: Case | None = None
        self._selected: Sequence[Case] = ()
        self._marks: Sequence[Mark] = ()
        self.location = push_button(_("Location history"), self._show_location)
        self.open = push_button(_("Open"), self.open_case)
        self.mail = push_button(_("Write to the partner"), self._write_mail)
        self.with_file = QCheckBox(_("with the file"))
        self.note = push_button(_("Add a note") + "…", self._add_note)
        self.give = push_button(_("Hand over…"), self._give)
        self.done = push_button("", self._mark_done)
        self._controls = self.open, self.mail, self.with_file, self.note, self.give, self.done
        self.turn, self.notice, self.diagram = ElidedLabel(bold=True), Notice(), ProcessDiagram()
        titles = [_("Date"), _("History of the case"), _("File")]
        self.history = tree_list(_("History of the case"), titles)
        self.check: QWidget | None = None
        self.deadlines = Label(tone="muted", wrap=True)
        self.reason_note = Label(tone="muted", wrap=True)
        self._lay_out()
        self.history.itemActivated.connect(self._open_row)
        self.show_cases(folder, None, ())

    def _lay_out(self) -> None:
        self.history.setRootIsDecorated(False)
        header = self.history.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(2, digits_wide(self, 18))
        top = hbox(grow(self.turn), self.location, *self._controls)
        self._splitter = split(self.history, scrolled(self.diagram), 57, can_hide=True)
        parts = top, self.notice, grow(self._splitter), self.reason_note, self.deadlines
        self.setLayout(vbox(*parts, margins=(0, 2, 0, 0)))

    def add_check(self, check: QWidget) -> None:
        """Puts our check to the left of the history."""
        self.check = check
        self._splitter.insertWidget(0, check)
        self._splitter.setSizes([4400, 5700, 4300])

    def show_cases(self, folder: Folder, case: Case | None, selected: Sequence[Case]) -> None:
        """`case` is the current one. Marks go on all that are selected."""
        if case is None or self._case is None or case.first != self._case.first:
            self.notice.show_text("", "")
        self._folder, self._case = folder, case
        self._selected = selected or ([case] if case else [])
        for control in self._controls:
            control.setEnabled(case is not None)
        self.location.setEnabled(bool(case and case.locations))
        self.done.setText(_("Open again") if self._are_done() else _("Mark as done"))
        self.turn.setText(self._turn_in_words(case) if case else "")
        self._show_history(case)
        notes = dict.fromkeys(event.record.reason_note for event in case.events) if case else {}
        origin = " · ".join(filter(None, notes))
        self.reason_note.show_text(f"{_('Reason')}: {origin}" if origin else "")
        self.diagram.show_case(case, self._model.now)
        self.case_shown.emit(folder, case)
        found = telling.deadlines_of(case) if case else []
        said = " · ".join(f"{name}: {telling.deadline_in_words(due)}" for name, due in found)
        self.deadlines.setText(f"{_('Deadline')} {said}\n{telling.counting_note()}" if said else "")
        to = mail_draft.addressee(case, self._model.clerk.own_ids, time()) if case else None
        hint = _("Makes a draft for your mail program. Nothing is sent.")
        self.mail.setToolTip(tooltip(hint, *((to.topic, *to.contact) if to else ())))

    def _are_done(self) -> bool:
        marks = self._model.marks
        return bool(self._selected) and all(marks.work_on(case).done for case in self._selected)

    def _about(self) -> str:
        if len(self._selected) > 1:
            return _("Cases selected: {count}").format(count=counted(len(self._selected)))
        return printable(f"{self._selected[0].first.process} {self._selected[0].id}", 120)

    def _turn_in_words(self, case: Case) -> str:
        turn, said = case.waits_for(self._model.now), ""
        if len(self._selected) > 1 or self._model.marks.work_on(case).done:
            return self._about()
        if turn in self._model.clerk.own_ids:
            said = _("We have to act")
        elif turn:
            said = _("Waiting for {partner}").format(partner=partners.label(turn))
        return " · ".join(filter(None, (self._about(), said)))

    def _show_history(self, case: Case | None) -> None:
        self.history.clear()
        for event in case.events[:_MOST_ROWS] if case else ():
            name = printable(self._folder.rows[event.row][0].label, 200)
            item = self._add_row(event.record.sent, telling.event_in_words(event), name)
            item.setIcon(0, theme.icon(_ICONS[event.record.outcome]))
        self._marks = self._model.marks.work_on(case).marks[-_MOST_ROWS:] if case else ()
        for mark in self._marks:
            item = self._add_row(mark.at, work_in_words.of_mark(mark), "")
            item.setIcon(0, theme.icon("info" if mark.kind == NOTE else "blank"))
        self.history.scrollToBottom()

    def _add_row(self, seconds: int | None, text: str, file: str) -> QTreeWidgetItem:
        item = QTreeWidgetItem(self.history, [telling.time_in_words(seconds), text[:400], file])
        item.setToolTip(1, tooltip(text[:2000]))
        item.setToolTip(2, tooltip(file))
        return item

    def open_case(self) -> None:
        if case := self._case:
            self.event_chosen.emit(case.last_word or case.waiting or case.events[0])

    def _show_location(self) -> None:
        if self._case:
            self.history_wanted.emit(self._case.locations[0])

    def _open_row(self, item: QTreeWidgetItem) -> None:
        rows = [*(self._case.events[:_MOST_ROWS] if self._case else ()), *self._marks]
        chosen = rows[self.history.indexOfTopLevelItem(item)]
        if not isinstance(chosen, Mark):
            self.event_chosen.emit(chosen)
        elif chosen.kind == NOTE:
            dialogs.tell(self, chosen.text, is_problem=False)

    # Marks. The list may change while a dialog is open, so each keeps the cases that it is about.

    def _mark(self, cases: Sequence[Case], kind: str, text: str = "") -> None:
        self._model.marks.add(cases, kind, self._model.clerk.name, text)
        self.marked.emit()

    def _mark_done(self) -> None:
        self._mark(self._selected, REOPENED if self._are_done() else DONE)

    def _add_note(self) -> None:
        NoteDialog(self, self._about(), partial(self._mark, self._selected, NOTE)).ask()

    def _give(self) -> None:
        marks = self._model.marks
        people = [marks.work_on(self._selected[0]).colleague, self._model.clerk.name, *marks.people]
        save = partial(self._mark, self._selected, GIVEN)
        ColleagueDialog(self, self._about(), people, save).ask()

    # The mail

    def _write_mail(self) -> None:
        case, folder, now = self._case, self._folder, time()
        if case and not mail_draft.addressee(case, self._model.clerk.own_ids, now):
            self.own_ids_wanted.emit()
        to = mail_draft.addressee(case, self._model.clerk.own_ids, now) if case else None
        if case is None or to is None:
            raise EdiEditorError(_("None of your MP-IDs takes part in this case."))
        name, with_file = self._model.clerk.name, self.with_file.isChecked()
        data = mail_draft.draft(case, folder, to, name, now, with_file=with_file)
        path = mail_draft.save(case, data)
        is_opened = QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
        if to.contact.mail:
            address = f"{to.contact.mail} ({to.topic})" if to.topic else to.contact.mail
            text = _("The draft to {address} is saved as {path}.")
            said = text.format(address=address, path=path)
        else:
            text = _("No address of {partner} is known. The draft is saved without one, as {path}.")
            said = text.format(partner=partners.label(to.partner), path=path)
        if not is_opened:
            said += " " + _("No mail program has opened it.")
        self.notice.show_text("ok" if to.contact.mail and is_opened else "warning", said)
