"""Saves the corrected copy of a rejected file, after the questions that it raises."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from edieditor.clearing import earlier_copies, locating, resending
from edieditor.clearing.correction import Correction
from edieditor.crafting.replies import reissuing
from edieditor.document.checking.findings import count
from edieditor.document.document import Document
from edieditor.document.editing import rewriting
from edieditor.document.snapshots import Snapshot
from edieditor.errors import EdiEditorError
from edieditor.i18n import _, counted, printable
from edieditor.rules.fault import ERROR
from edieditor.steps import completed
from edieditor.ui.background.saving import save_patiently
from edieditor.ui.background.waiting import in_child, in_steps, is_long
from edieditor.ui.clearing.reissue_dialog import ReissueDialog
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets import dialogs

_ERRORS_AT_ONCE, _CANCELLATIONS_AT_ONCE = 300, 2

Saver = Callable[[Path], Path | None]
"""Saves into a folder. None if the user cancels."""


class CopySaving:
    def __init__(self, tabs: Tabs, editor: Editor) -> None:
        self._tabs, self._document = tabs, editor.document
        self._correction = editor.rejection.correction if editor.rejection else None
        self._warnings: list[str] = []
        """Those that the user has not seen yet. They go into the next question."""

    def run(self) -> None:
        document, correction = self._document, self._correction
        is_copy = correction is not None and self._is_copy_already(correction)
        if correction and reissuing.is_needed(correction.answer, document.analysis):
            self._reissue(correction, is_copy=is_copy)
            return
        dropped: list[range] | None = []
        if correction and is_copy:
            self._warnings.append(self._saved_note())
        elif correction:
            dropped = self._left_out(correction)
        elif note := resending.kept_number_note(document.analysis):
            self._warnings.append(note)
        if dropped is None or not self._may_have_errors(dropped):
            return
        if not self._warnings or self._ask(_("Save a copy?"), [_("Save it anyway")]) == 0:
            self._save(partial(self._save_copy, dropped))

    def _is_copy_already(self, correction: Correction) -> bool:
        if correction.copied is None:
            return False
        if not locating.belongs(correction.answer, self._document.analysis):
            return True
        correction.locate_again()  # The copy was undone.
        return False

    def _saved_note(self) -> str:
        name = printable(self._document.path.name, 200) if self._document.path else ""
        return _("A corrected copy was saved before, as {name}.").format(name=name)

    def _ask(self, question: str, answers: list[str]) -> int | None:
        text, self._warnings = "\n\n".join([question, *self._warnings]), []
        return dialogs.ask(self._tabs, text, answers)

    def _find_warnings(self, correction: Correction, dropped: list[range]) -> None:
        document = self._document
        folders = [document.path.parent] if document.path else []
        found = (
            resending.uncorrected_note() if correction.is_uncorrected() else "",
            earlier_copies.note(document.analysis, dropped, folders),
        )
        self._warnings += filter(None, found)

    def _left_out(self, correction: Correction) -> list[range] | None:
        """What the user leaves out of the copy. None if they cancel."""
        list(correction.locate())
        everything, question = _("Everything"), _("What shall the copy hold?")
        try:
            choice = resending.choice(self._document.analysis, correction.locations)
        except EdiEditorError as error:
            self._find_warnings(correction, [])
            return [] if self._ask(f"{error}\n\n{question}", [everything]) == 0 else None
        self._find_warnings(correction, choice.accepted)
        if not choice.accepted:
            return []
        twice = _("What the partner has accepted would arrive a second time, under a new number.")
        answers = [_("Only what was rejected"), everything]
        answer = self._ask(f"{choice}\n\n{twice} {question}", answers)
        if answer is None:
            return None
        return choice.accepted if answer == 0 else []

    def _errors(self, dropped: list[range]) -> str | None:
        """A text on the errors that the copy would have, if any. None if the user cancels."""
        analysis = self._document.analysis
        steps = resending.listing_errors(analysis, dropped)
        is_many = count(analysis.total, ERROR) > _ERRORS_AT_ONCE
        errors = in_steps(self._tabs, _("Making the copy…"), steps) if is_many else completed(steps)
        if errors is None:
            return None
        if not errors:
            return ""
        text = _("The copy would still have errors: {count}").format(count=counted(len(errors)))
        return "\n".join([text, "", *errors[:3]])

    def _may_have_errors(self, dropped: list[range]) -> bool:
        errors = self._errors(dropped)
        return errors is not None and (not errors or self._ask(errors, [_("Save it anyway")]) == 0)

    def _save_copy(self, dropped: list[range], folder: Path) -> Path | None:
        document, label, prepared = self._document, _("Making the copy…"), None
        if is_long([document]):
            job = Snapshot.of(document), dropped
            text = in_child(self._tabs, label, resending.text_of_copy, job)
            prepared = None if text is None else in_steps(self._tabs, label, rewriting.read(text))
            if prepared is None:
                return None
        return resending.save_copy(document, folder, dropped, save_patiently, prepared)

    def _reissue(self, correction: Correction, *, is_copy: bool) -> None:
        tabs, document = self._tabs, self._document
        if is_copy:
            advice = _("This is that file. Further changes go into it with Save.")
            dialogs.tell(tabs, f"{self._saved_note()} {advice}", is_problem=False)
            return
        list(correction.locate())
        with dialogs.waiting():
            dropped = resending.choice(document.analysis, correction.locations).accepted
            sent = correction.sent.opened(tabs.library).analysis
            refusal = Document.from_text(correction.answer_source.text(), tabs.library).analysis
            proposed = reissuing.planned(sent, document.analysis, dropped)
            self._find_warnings(correction, dropped)
        if (errors := self._errors(dropped)) is None:
            return
        warnings = [*self._warnings, *reissuing.altered(proposed, refusal)[:3], errors]
        plan = ReissueDialog(tabs, proposed, list(filter(None, warnings))).ask()
        if plan is None:
            return
        steps, is_many = reissuing.cancelling(plan), len(plan) > _CANCELLATIONS_AT_ONCE
        cancellations = (
            in_steps(tabs, _("Making the copy…"), steps) if is_many else completed(steps)
        )

        def save(folder: Path) -> Path:
            reissuing.reissue(document, dropped, plan, cancellations or [])
            return resending.save_beside(document, folder, save_patiently)

        if cancellations:
            self._save(save)

    def _save(self, save: Saver) -> None:
        """Beside the original, or in another folder if that fails."""
        tabs, correction, path = self._tabs, self._correction, self._document.path
        corrected = Snapshot.of(self._document)
        folder = path.parent if path else dialogs.choose_folder(tabs, tabs.folder())
        while folder:
            try:
                saved = save(folder)
            except EdiEditorError as error:
                question = f"{error} " + _("Your changes are still here.")
                is_retried = dialogs.confirm(tabs, question, _("Choose another folder…"))
                folder = dialogs.choose_folder(tabs, Path.home()) if is_retried else None
                if correction:
                    correction.locate_again()
                continue
            if saved:
                tabs.saved(saved)
                if correction:
                    correction.copied = corrected
            return
