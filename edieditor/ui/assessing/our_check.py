"""Whether the partner is right: beside a rejected file, and below the work list."""

from PySide6.QtWidgets import QScrollArea

from edieditor.assessing import errands
from edieditor.assessing.errands import Judged, OpenText
from edieditor.assessing.evidence import Amendment, Place
from edieditor.clearing.correction import Correction
from edieditor.clearing.folder import Folder
from edieditor.clearing.folder_files import FolderFile
from edieditor.clearing.places import Location
from edieditor.i18n import _
from edieditor.ui.assessing.desk import Desk
from edieditor.ui.assessing.evidence_view import EvidenceView, Statement
from edieditor.ui.background.run import BackgroundRun
from edieditor.ui.editor.editor import Editor
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets.controls import narrow_box
from edieditor.ui.widgets.layouts import STRETCH, panel, vbox

_SETTLING_MILLISECONDS = 300
"""Passing over a case with the arrow keys starts no check."""
_NEAREST_FIRST = sorted(range(-10, 11), key=abs)


def checking() -> Statement:
    return Statement("info", _("Checking against the files at hand…"))


class CheckOfRejection(EvidenceView):
    """It judges what was sent, whatever has been corrected since."""

    def __init__(self, desk: Desk, presenter: Presenter, correction: Correction) -> None:
        super().__init__(desk.name_of)
        self._desk, self._presenter, self._correction = desk, presenter, correction
        self._judged: Judged | None = None
        self._location: Location | None = None
        self.run = BackgroundRun(self)
        self.run.finished.connect(self._take)
        self.run.failed.connect(lambda text: self.show_statement(Statement("warning", text)))
        self.place_chosen.connect(lambda place: desk.show(self._moved(place), self._editor))
        self.fix_chosen.connect(self._fix)
        self.show_statement(checking())
        path = correction.document.evidence
        sent = OpenText(correction.sent, path)
        self.run.start(desk.errand(errands.judge, path, sent, correction.answer))

    @property
    def _editor(self) -> Editor:
        return next(e for e in self._desk.tabs.editors if e.presenter is self._presenter)

    def _take(self, judged: Judged) -> None:
        self._judged = judged
        self._correction.opinions = {at: v.as_opinion() for at, v in judged.verdicts.items()}
        if self._location:
            self.show_location(self._location)

    def show_location(self, location: Location) -> None:
        self._location = location
        if self._judged is None:
            return
        verdict = self._judged.verdicts.get(location.complaint.index)
        if verdict is None:
            self.show_statement(Statement())
            return
        statement = Statement.of_verdict(verdict, self._judged.notes)
        fix = verdict.fix_for_today or verdict.fix  # The corrected copy is dated today.
        if fix and self._is_as_sent(fix.place, self._expected_piece(fix.place)):
            statement = statement._replace(fixes=[fix])
        self.show_statement(statement)

    def _expected_piece(self, place: Place) -> int:
        """Where the place is now, if nothing was added or removed within its request."""
        assert self._judged and self._location
        was = self._judged.anchors[self._location.complaint.index]
        return place.piece - was + (self._location.within or 0)

    def _is_as_sent(self, place: Place, piece: int) -> bool:
        assert self._judged
        pieces = self._presenter.document.source.pieces
        return 0 <= piece < len(pieces) and pieces[piece] == self._judged.pieces.get(place.piece)

    def _moved(self, place: Place) -> Place:
        if place.file:
            return place
        expected = self._expected_piece(place)
        around = (expected + distance for distance in _NEAREST_FIRST)
        piece = next((piece for piece in around if self._is_as_sent(place, piece)), expected)
        return place._replace(piece=piece)

    def _fix(self, fix: Amendment) -> None:
        self._desk.apply(fix._replace(place=self._moved(fix.place)), self._editor)


class CheckOfCase(QScrollArea):
    def __init__(self, desk: Desk) -> None:
        super().__init__(widgetResizable=True)
        self._desk = desk
        self._case: tuple[FolderFile, FolderFile, int] | None = None
        self._folder: Folder | None = None
        """Each reading of the folder may bring the file that was missing."""
        self._judged = errands.NOTHING_JUDGED
        self.codes, self.view = narrow_box(_("Answer code")), EvidenceView(desk.name_of)
        self.setWidget(panel(vbox(self.codes, self.view, STRETCH)))
        self.hide()
        self.run = BackgroundRun(self)
        self.run.finished.connect(self._take)
        self.run.failed.connect(lambda text: self.view.show_statement(Statement("warning", text)))
        self.codes.currentIndexChanged.connect(self._show_code)
        self.view.place_chosen.connect(self._show_place)

    def show_case(self, folder: Folder, case: tuple[FolderFile, FolderFile, int] | None) -> None:
        """`case` is the request's file, that of its rejection, and the piece where that begins."""
        if case == self._case and folder is self._folder:
            return
        self._case, self._folder = case, folder
        self.run.stop()
        self.codes.hide()
        self.setVisible(case is not None)
        if case:
            self.view.show_statement(checking())
            errand = self._desk.errand(errands.judge_filed, None, *case)
            self.run.start(errand, _SETTLING_MILLISECONDS)

    def _take(self, judged: Judged) -> None:
        self._judged = judged
        self.codes.clear()
        self.codes.addItems([complaint.title for complaint in judged.complaints])
        self.codes.setVisible(len(judged.complaints) > 1)
        self._show_code()

    def _show_code(self) -> None:
        row, judged = self.codes.currentIndex(), self._judged
        verdict = judged.verdicts.get(judged.complaints[row].index) if row >= 0 else None
        statement = Statement.of_verdict(verdict, judged.notes) if verdict else Statement()
        self.view.show_statement(statement)

    def _show_place(self, place: Place) -> None:
        if self._case:
            self._desk.show(place, self._case[0])
