"""A dropdown of codes that is searched by typing, and that takes any other value too."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractListModel, QEvent, QModelIndex, QObject, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QCompleter, QSizePolicy

from edieditor.i18n import _
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.field_edit import FieldEdit
from edieditor.ui.widgets.indices import TOP, Index
from edieditor.ui.widgets.labels import tooltip

Role = Qt.ItemDataRole
Choice = tuple[str, str, bool]
"""A code, its meaning, and whether it is set apart from those that belong in the field."""
_WIDEST_LIST = 700
_TAB_KEYS = Qt.Key.Key_Tab, Qt.Key.Key_Backtab


class CodeModel(QAbstractListModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.choices: list[Choice] = []

    def set_choices(self, choices: list[Choice]) -> None:
        self.beginResetModel()
        self.choices = choices
        self.endResetModel()

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.choices)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        code, meaning, is_apart = self.choices[index.row()]
        if role == Role.DisplayRole:
            return f"{code}  {meaning}" if code else meaning
        if role == Role.EditRole:
            return code
        if role == Role.ToolTipRole:
            return tooltip(meaning)
        return theme.colour("muted") if role == Role.ForegroundRole and is_apart else None


class CodeBox(QComboBox):
    chosen = Signal(str)

    def __init__(self, edit: FieldEdit) -> None:
        super().__init__()
        self._edit = edit
        self.codes = CodeModel(self)
        self.setModel(self.codes)
        self.setLineEdit(edit)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(16)
        # Qt's own completer would change a value's case when the focus merely passes through.
        self.setCompleter(None)  # type: ignore[arg-type]
        self.search: QCompleter | None = None
        self._matches = CodeModel(self)
        self.activated.connect(lambda row: self.chosen.emit(self.codes.choices[row][0]))
        edit.textEdited.connect(self._search)

    def offer(
        self, codes: Mapping[str, str], others: Mapping[str, str], value: str, *, is_optional: bool
    ) -> None:
        choices = [(code, name, False) for code, name in codes.items()]
        choices += [(code, name, True) for code, name in others.items() if code not in codes]
        choices += [("", _("(empty)"), True)] if is_optional else []
        row = next((at for at, choice in enumerate(choices) if choice[0] == value), -1)
        if choices == self.codes.choices and row == self.currentIndex():
            return
        # Qt rewrites the line whenever its list or its current row changes.
        text, position = self._edit.text(), self._edit.cursorPosition()
        if choices != self.codes.choices:
            self.codes.set_choices(choices)
        self.setCurrentIndex(row)
        self._edit.setText(text)
        self._edit.setCursorPosition(position)

    def _search(self, text: str) -> None:
        """Finds the choices that have all the typed words, in any order."""
        if self.search is None:
            self.search = QCompleter(self._matches, self)
            self.search.setWidget(self)
            self.search.setCompletionRole(Role.DisplayRole)
            self.search.setMaxVisibleItems(self.maxVisibleItems())
            self.search.activated[QModelIndex].connect(self._found)  # type: ignore[index]
            if shown := self.search.popup():
                shown.installEventFilter(self)
        words = text.casefold().split()
        matches = [
            (code, meaning, is_apart)
            for code, meaning, is_apart in self.codes.choices
            if all(word in f"{code} {meaning}".casefold() for word in words)
        ]
        self._matches.set_choices(matches)
        popup, codes = self.search.popup(), [choice[0] for choice in matches]
        assert popup is not None
        if not (words and matches) or codes == [text]:
            popup.hide()
            return
        self.search.complete(QRect(0, 0, self._width_for(popup), self.height()))
        # Enter takes the first match of a word, but leaves the start of a code as it is typed.
        is_word = not any(code.startswith(text) for code in codes)
        popup.setCurrentIndex(self.search.completionModel().index(0, 0) if is_word else TOP)

    def _width_for(self, view: QAbstractItemView) -> int:
        return max(min(view.sizeHintForColumn(0) + 24, _WIDEST_LIST), self.width())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Tab takes the highlighted code, as Enter does, and then moves on."""
        popup = self.search.popup() if self.search else None
        is_press = watched is popup and event.type() == QEvent.Type.KeyPress
        if popup and is_press and isinstance(event, QKeyEvent) and event.key() in _TAB_KEYS:
            index = popup.currentIndex()
            popup.hide()
            if index.isValid():
                self._found(index)
            self.focusNextPrevChild(event.key() == Qt.Key.Key_Tab)
            return True
        return super().eventFilter(watched, event)

    def _found(self, index: QModelIndex) -> None:
        self.chosen.emit(index.data(Role.EditRole))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self._width_for(self.view()))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling through a form must not change a code.
