"""What the window shows while no file is open."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QLabel, QListWidget, QListWidgetItem, QWidget

from edieditor.i18n import _
from edieditor.locations import resource
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.controls import named, push_button
from edieditor.ui.widgets.labels import Label, tooltip
from edieditor.ui.widgets.layouts import grow, hbox


def examples() -> dict[str, Path]:
    """Today's formats first."""
    found = {}
    current = sorted(resource("examples", "current").glob("*.edi"), reverse=True)
    for path in [*current, *sorted(resource("examples").glob("*.edi"))]:
        kind, version, topic = path.stem.split("-", 2)
        if topic == "every-segment":
            topic = _("every segment")
        else:
            topic = topic.replace("ae", "ä").replace("_", " ")
        found[f"{kind} {version} – {topic}"] = path
    found["CONTRL 2.0b – " + _("a rejection to clear")] = resource("tour", "rejection.edi")
    return found


class Welcome(QWidget):
    example_chosen = Signal(Path)
    file_chosen = Signal(Path)

    def __init__(self, actions: list[QAction]) -> None:
        super().__init__()
        title, logo = Label("edieditor", bold=True), QLabel()
        font = title.font()
        font.setPointSizeF(font.pointSizeF() * 2.2)
        title.setFont(font)
        logo.setPixmap(theme.icon("edieditor").pixmap(48))
        buttons = [push_button(action.iconText(), action.trigger) for action in actions]
        for button in buttons:
            button.setMinimumHeight(34)
        self.examples, self.recent = self._list(_("Examples")), self._list(_("Recent files"))
        for text, path in examples().items():
            _add(self.examples, text, path)

        grid = QGridLayout(self)
        grid.setSpacing(10)
        grid.addLayout(hbox(logo, grow(title)), 1, 1, 1, 2)
        lead = _(
            "Read, check and edit EDI@Energy messages. "
            "Drop files here; nothing leaves this computer."
        )
        grid.addWidget(Label(lead, tone="muted", wrap=True), 2, 1, 1, 2)
        grid.addLayout(hbox(*buttons), 3, 1, 1, 2)
        for column, listing in enumerate((self.examples, self.recent), 1):
            grid.addWidget(Label(listing.accessibleName(), bold=True), 4, column)
            grid.addWidget(listing, 5, column)
            grid.setColumnStretch(column, 3)
        for edge in (0, 3):
            grid.setColumnStretch(edge, 2)
        grid.setRowStretch(0, 1)
        grid.setRowStretch(6, 2)

    def _list(self, name: str) -> QListWidget:
        listing = named(QListWidget(), name)
        listing.setSpacing(2)
        listing.setMinimumHeight(13 * self.fontMetrics().lineSpacing() + 20)
        listing.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        listing.setCursor(Qt.CursorShape.PointingHandCursor)
        listing.itemClicked.connect(self._choose)
        listing.itemActivated.connect(self._choose)
        return listing

    def _choose(self, item: QListWidgetItem) -> None:
        # Some desktops report a click as an activation too; by then the file has opened.
        if self.isVisible():
            signal = self.example_chosen if item.listWidget() is self.examples else self.file_chosen
            signal.emit(Path(item.data(Qt.ItemDataRole.UserRole)))

    def show_recent(self, names: list[str]) -> None:
        self.recent.clear()
        for name in names:
            _add(self.recent, Path(name).name, Path(name)).setToolTip(tooltip(name))


def _add(listing: QListWidget, text: str, path: Path) -> QListWidgetItem:
    item = QListWidgetItem(text, listing)
    item.setData(Qt.ItemDataRole.UserRole, str(path))
    return item
