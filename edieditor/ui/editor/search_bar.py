"""Find and replace, in the window's tool bar."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPushButton, QWidget

from edieditor.document.editing.searching import Hit, Hits, Search
from edieditor.i18n import _, counted, ngettext, quoted
from edieditor.ui.background.stepper import Stepper
from edieditor.ui.background.waiting import in_steps, is_long
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.widgets.labels import Label, search_line
from edieditor.ui.widgets.layouts import STRETCH, hbox


class SearchBar(QWidget):
    said = Signal(str)
    replacing_changed = Signal(bool)

    def __init__(self, tabs: Tabs) -> None:
        super().__init__()
        self._tabs = tabs
        self._stepper = Stepper(self)
        self._searched: object = None
        self.needle = self._line(_("Search…"))
        self.count = Label(tone="muted")
        self._counter = Stepper(self)
        self._counted: object = None
        self._count_later = QTimer(self, singleShot=True, interval=250)
        self._count_later.timeout.connect(lambda: self._counter.start(self._count_hits()))
        self.replacement = self._line(_("Replace with"))
        self.match_case = QCheckBox(_("Match case"))
        self.replace_one = QPushButton(_("Replace"))
        self.replace_all = QPushButton(_("Replace all"))
        self._replacing = (self.replacement, self.match_case, self.replace_one, self.replace_all)
        parts = STRETCH, self.count, self.needle, *self._replacing
        self.setLayout(hbox(*parts, margins=(0, 0, 4, 0)))
        self._show_replacing(False)
        self.replace_one.clicked.connect(self._replace)
        self.replace_all.clicked.connect(self._replace_all)
        # A search that is under way must not outlive the text that it runs through.
        tabs.updated.connect(self._stepper.stop)
        for signal in (tabs.updated, self.needle.textChanged, self.match_case.toggled):
            signal.connect(self._follow)

    def _follow(self) -> None:
        """Counts anew after a pause, if the text or what is sought has changed."""
        editor, text = self._tabs.editor, self.needle.text()
        sought = text, self.match_case.isChecked()
        state = editor and (editor.presenter.revision, editor.presenter.edits, sought)
        if state != self._counted:
            self._counted = state
            self._counter.stop()
            for other in self._tabs.editors:
                other.presenter.show_hits(Hits())
            self._count_later.stop()
            if text:
                self._count_later.start()
        self._show_count()

    @property
    def is_counting(self) -> bool:
        return self._count_later.isActive() or self._counter.is_running

    def _count_hits(self) -> Iterator[None]:
        search, editor, hits = self._search(), self._tabs.editor, Hits()
        for hit in search.hits(0) if search else ():
            if hit:
                hits.add(hit)
            yield None
        if editor:
            editor.presenter.show_hits(hits)
        self._show_count()

    def _show_count(self) -> None:
        editor = self._tabs.editor
        if editor is None or not self.needle.text() or self.is_counting:
            self.count.setText("")
            return
        hits, selection = editor.presenter.hits, editor.presenter.selection
        number = hits.number_of(selection.index, selection.place)
        text = (
            _("{number} of {count}")
            if number
            else ngettext("{count} hit", "{count} hits", len(hits))
        )
        self.count.setText(text.format(number=counted(number or 0), count=counted(len(hits))))

    def _line(self, name: str) -> QLineEdit:
        line = search_line(name)
        line.setMinimumWidth(220)
        return line

    def _show_replacing(self, is_shown: bool) -> None:
        self.replacing_changed.emit(is_shown)
        for widget in self._replacing:
            widget.setVisible(is_shown)

    def begin(self, *, replacing: bool = False) -> None:
        self._show_replacing(replacing)
        self.needle.setFocus()
        self.needle.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._show_replacing(False)
            if self._tabs.editor:
                self._tabs.editor.setFocus()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.replacement.hasFocus():
            self._replace()
        else:
            self.find_next(backward=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))

    @property
    def is_searching(self) -> bool:
        return self._stepper.is_running

    def _search(self) -> Search | None:
        editor, text = self._tabs.editor, self.needle.text()
        if not (editor and text):
            return None
        return Search(editor.document, text, match_case=self.match_case.isChecked())

    def find_next(self, *, backward: bool = False) -> None:
        if search := self._search():
            self._stepper.start(self._find(search, backward))
            self._stepper.run_slice()
        else:
            self.begin()

    def _find(self, search: Search, backward: bool) -> Iterator[None]:
        editor = self._tabs.editor
        assert editor is not None
        selection = editor.presenter.selection
        is_again = self._searched == (self.needle.text(), selection)
        here, passed, found = selection.place or (0, 0), None, None
        for hit in search.hits(selection.index, backward=backward):
            if hit is None:
                yield None
                continue
            place = hit.place or (0, 0)
            is_behind = place >= here if backward else place <= here
            if is_again and hit.index == selection.index and is_behind:
                passed = passed or hit
            else:
                found = hit
                break
        if found := found or passed:
            editor.presenter.select_piece(found.index, found.place)
            self._searched = (self.needle.text(), editor.presenter.selection)
        self.said.emit(
            "" if found else _("{text} was not found.").format(text=quoted(self.needle.text()))
        )

    def _replace(self) -> None:
        search, editor = self._search(), self._tabs.editor
        if search and editor:
            selection = editor.presenter.selection
            if self._searched == (self.needle.text(), selection):
                search.replace([Hit(selection.index, selection.place)], self.replacement.text())
                self._searched = (self.needle.text(), editor.presenter.selection)
            self.find_next()

    def _replace_all(self) -> None:
        search, editor, text = self._search(), self._tabs.editor, self.replacement.text()
        if not (search and editor):
            return
        if not is_long([editor.document]):
            count = search.replace_all(text)
        elif done := in_steps(editor, _("Replacing…"), search.replacing_all(text)):
            new, count = done
            if count:
                editor.document.exchange(_("Replace"), new)
        else:
            return
        self.said.emit(_("Replaced: {count}").format(count=counted(count)))
