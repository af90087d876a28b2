"""A rejection beside its original: each error leads to its field."""

from collections.abc import Callable, Iterator
from itertools import chain

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QWidget

from edieditor.clearing import places, report
from edieditor.clearing.correction import Correction
from edieditor.clearing.opinion import Stance, opinion, our_findings
from edieditor.clearing.original import Original
from edieditor.clearing.places import Certainty, Location, Spot
from edieditor.crafting.replies import reissuing
from edieditor.guides import families
from edieditor.i18n import _, printable
from edieditor.meaning.overview import Ground
from edieditor.syntax.source import Change
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import close_button
from edieditor.ui.widgets.labels import Label, Notice, tooltip
from edieditor.ui.widgets.layouts import STRETCH, grow, hbox, panel, scrolled, vbox

_CONTEXT = 3


class RejectionPane(QWidget):
    jumped = Signal()
    save_chosen = Signal()
    objection_chosen = Signal()
    mail_chosen = Signal()
    why_chosen = Signal(object)
    described = Signal(object)
    """Carries the location that is on show."""

    def __init__(
        self, presenter: Presenter, correction: Correction, equip: Callable[["RejectionPane"], None]
    ) -> None:
        """`equip` may give it a check of a business answer."""
        super().__init__()
        self._equip = equip
        self.check: QWidget | None = None
        self.presenter, self.correction = presenter, correction
        self.answer, self.source = correction.answer, correction.answer_source
        self.locations = correction.locations
        self._ticked: set[int] = set()
        self._spot: Spot | None = None
        self.errors, self.candidates = QListWidget(), QListWidget()
        self.cause, self.place = Label(wrap=True), Label(bold=True, wrap=True)
        self.certainty, self.opinion = Label(tone="muted", wrap=True), Notice()
        self.excerpt, self.hint = Label(tone="muted", wrap=True), Notice()
        self.note = Label(tone="muted", wrap=True)
        self.excerpt.setFont(theme.fixed_font())
        self.save = QPushButton(_("Save corrected copy"))
        self.mail = QPushButton(_("Copy for a mail"))
        self.save.setToolTip(_("With new references and dates. The original file stays as it is."))
        objection_type = families.of(self.answer.kind).reply_type
        self.objection = QPushButton(_("Object ({type})…").format(type=objection_type))
        self.objection.clicked.connect(self.objection_chosen)
        self._is_invoice = reissuing.is_needed(self.answer, presenter.analysis)
        if self._is_invoice:
            self.save.setText(_("Cancel and reissue…"))
        self.why = QPushButton(_("Why?"))
        self.why.clicked.connect(self._ask_why)
        self._lay_out()
        self.errors.currentRowChanged.connect(self._choose)
        self.errors.itemClicked.connect(lambda: self._go(is_wanted=True))
        self.errors.itemActivated.connect(lambda: self._go(is_wanted=True))
        self.candidates.itemClicked.connect(self._choose_candidate)
        self.candidates.itemActivated.connect(self._choose_candidate)
        self.save.clicked.connect(self.save_chosen)
        self.mail.clicked.connect(self.mail_chosen)
        presenter.changed.connect(self._on_change)
        self._stepper = Stepper(self)
        self._is_listing = False
        self.place.setText(_("checking…"))
        equip(self)
        presenter.resume()
        self._list_once_checked()

    def made_again(self, presenter: Presenter) -> "RejectionPane":
        """For the editor that takes this one's place when the language changes."""
        return RejectionPane(presenter, self.correction, self._equip)

    def show_check(self, check: QWidget) -> None:
        """It takes the place of the opinion that the file alone gives."""
        self.check = check
        self._details.insertWidget(self._details.indexOf(self.opinion) + 1, check)

    def _lay_out(self) -> None:
        close = close_button(_("Hide the rejection"))
        close.clicked.connect(self.hide)
        title = Label(f"{self.answer.kind}: {self.answer.headline()}", bold=True, wrap=True)
        top = hbox(grow(title), close)
        top.setAlignment(close, Qt.AlignmentFlag.AlignTop)
        line = self.fontMetrics().lineSpacing() + 5
        self.errors.setFixedHeight(line * min(len(self.answer.complaints), 6) + 8)
        self.candidates.setFixedHeight(line * 4)
        for listing, name in ((self.errors, _("Errors")), (self.candidates, _("Candidates"))):
            listing.setAccessibleName(name)
            listing.setIconSize(QSize(16, 16))
            listing.setUniformItemSizes(True)  # Or Qt measures all rows again for each new one.
            listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        where = self.place, self.certainty, self.candidates
        why = self.opinion, self.cause, self.note, self.why, self.excerpt
        self._details = vbox(*where, *why, STRETCH)
        details = grow(scrolled(panel(self._details)))
        if self._is_invoice:
            buttons = vbox(self.save, hbox(self.objection, self.mail))
        else:
            buttons = hbox(self.save, self.mail)
        self.setLayout(vbox(top, self.hint, self.errors, details, buttons, margins=(0, 0, 2, 0)))
        self.hint.show_text("warning", self.answer.hint)

    def _list_once_checked(self) -> None:
        """Our findings help to find the places."""
        if not (self._is_listing or self.presenter.analysis.is_pending):
            self._is_listing = True
            self._stepper.start(self._locate())

    def _locate(self) -> Iterator[None]:
        for number, location in enumerate(chain(list(self.locations), self.correction.locate()), 1):
            title = location.complaint.title
            item = QListWidgetItem(theme.icon("error"), f"{number}. {title}", self.errors)
            item.setToolTip(tooltip(title))
            if number == 1:
                self.errors.setCurrentRow(0)
                self._go(is_wanted=True)
            yield None

    @property
    def _location(self) -> Location | None:
        row = self.errors.currentRow()
        return self.locations[row] if row >= 0 else None

    def _ask_why(self) -> None:
        if location := self._location:
            complaint = location.complaint
            self.why_chosen.emit(
                Ground("", complaint.code, complaint.tree, [], location.within or 0)
            )

    def _choose(self) -> None:
        if location := self._location:
            self._spot = location.spot
            self._describe()
            self._go(is_wanted=False)

    def _choose_candidate(self) -> None:
        if location := self._location:
            self._spot = location.spots[self.candidates.currentRow()]
            self._describe()
            self._go(is_wanted=True)

    def _go(self, *, is_wanted: bool) -> None:
        presenter, spot, location = self.presenter, self._spot, self._location
        if spot is None:
            if location and location.within is not None:
                presenter.select_unit(location.within)
            return
        # Where the partner names only the segment, our own finding may know the field.
        ours = our_findings(presenter.analysis, spot)
        if ours and spot.element is None:
            presenter.select_finding(ours[0])
        else:
            presenter.select_piece(
                spot.index, (spot.element, spot.component or 1) if spot.element else None
            )
        if is_wanted:
            self.jumped.emit()

    def _on_change(self, changes: list[Change]) -> None:
        for change in changes:
            self.correction.follow(change)
            self._spot = self._spot and self._spot.moved(change)
        self._list_once_checked()
        mended = self.correction.mended()
        for row in mended ^ self._ticked:
            if item := self.errors.item(row):
                item.setIcon(theme.icon("ok" if row in mended else "error"))
        self._ticked = mended
        self._describe()

    def _describe(self) -> None:
        analysis, location, spot = self.presenter.analysis, self._location, self._spot
        if location is None or not len(analysis.source):
            return
        complaint = location.complaint
        place = places.described(analysis, spot) if spot else ""
        self.place.show_text(
            "\n".join(filter(None, (complaint.title if complaint.is_business else "", place)))
        )
        self.why.setVisible(bool(complaint.tree))
        is_silent = location.note and location.certainty is Certainty.UNKNOWN
        sureness = "" if is_silent else places.certainty_in_words(location.certainty)
        self.certainty.setText(f"{location.note} {sureness}".strip())
        texts = [places.described(analysis, candidate) for candidate in location.spots]
        if texts != [self.candidates.item(row).text() for row in range(self.candidates.count())]:
            self.candidates.clear()
            self.candidates.addItems(texts)
        self.candidates.setHidden(len(texts) < 2)
        stance, text = opinion(Original(analysis), location, spot)
        if self.errors.currentRow() in self._ticked:
            self.opinion.show_text(
                "ok", _("You have changed this place, and we find no error in it now.")
            )
        elif self.check:
            self.opinion.show_text("", "")
        else:
            self.opinion.show_text(
                {Stance.AGREE: "error", Stance.DISAGREE: "warning"}.get(stance, "info"), text
            )
        self.described.emit(location)
        # The partner counts segments from UNH. Beside our number for the place, that confuses.
        counted_there = complaint.segment_named() if spot else []
        details = report.details(Location(complaint), None)
        self.cause.setText("\n\n".join(line for line in details if line not in counted_there))
        self.note.show_text(complaint.meaning.note)
        shown = range(
            max(complaint.index - _CONTEXT, 0),
            min(complaint.index + _CONTEXT + 3, len(self.source)),
        )
        marked = (
            ("►\xa0" if i == complaint.index else "  ")
            + printable(self.source.pieces[i].strip(), 120)
            for i in shown
        )
        self.excerpt.setText("\n".join(marked))
