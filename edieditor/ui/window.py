"""The main window: it joins the tabs, the welcome view and the declared actions."""

from functools import partial
from itertools import chain
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QMenu,
    QStackedWidget,
    QToolBar,
    QToolButton,
)

from edieditor import error_log
from edieditor.errors import EdiEditorError
from edieditor.guides import families
from edieditor.i18n import _, counted
from edieditor.library.library import Library
from edieditor.settings import Settings
from edieditor.ui import language
from edieditor.ui.autosave import Autosave
from edieditor.ui.clearing.actions import ClearingActions
from edieditor.ui.crafting.actions import CraftingActions
from edieditor.ui.edit_actions import EditActions
from edieditor.ui.editor.editor import Editor
from edieditor.ui.editor.search_bar import SearchBar
from edieditor.ui.editor.tabs import Tabs
from edieditor.ui.file_actions import DRAGGED_ATTACHMENT, FileActions
from edieditor.ui.guides.actions import GuideActions
from edieditor.ui.message_actions import MessageActions
from edieditor.ui.palette import Palette
from edieditor.ui.view_actions import ViewActions
from edieditor.ui.welcome import Welcome
from edieditor.ui.widgets import dialogs, theme
from edieditor.ui.widgets.actions import MENUS, TOOL_BAR, TREE_MENU, WELCOME, Action
from edieditor.ui.widgets.labels import Label
from edieditor.ui.widgets.tab_page import TabPage

_NOTE_MILLISECONDS = 8000
_ON_TYPED_TEXT = ("cut", "copy", "paste")


class MainWindow(QMainWindow):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings = settings
        self.tabs = Tabs(settings, Library(settings))
        self.guides = GuideActions(self.tabs)
        self._clearing = ClearingActions(self.tabs)
        self._crafting = CraftingActions(self.tabs)
        self.autosave = Autosave(self.tabs)
        self._files = FileActions(self.tabs)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.tabs)
        self._position = Label(tone="muted")
        self._declared: list[Action] = []
        self.action: dict[str, QAction] = {}
        self.setCentralWidget(self._stack)
        self.statusBar().addPermanentWidget(self._position)
        self.setWindowIcon(theme.icon("edieditor"))
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.tabs.updated.connect(self._update)
        self.tabs.editor_added.connect(self._adopt)
        self.tabs.said.connect(self._say)
        self._build()
        room = self.screen().availableSize()
        self.resize((room * 0.9).boundedTo(QSize(1500, 950)))
        stored = QByteArray.fromHex(settings.layout.get("window", "").encode())
        if not self.restoreGeometry(stored) and room.height() < 900:
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _build(self) -> None:
        """Makes menus, tool bars and the welcome view. Runs again when the language changes."""
        self.search = SearchBar(self.tabs)
        self.search.said.connect(self._say)
        self._declared = [
            *self._files.declare(),
            *self.guides.declare(),
            *self._crafting.declare(),
            *self._clearing.declare(),
            *EditActions(self.tabs, self.search).declare(),
            *MessageActions(self.tabs).declare(),
            *ViewActions(self.tabs, self._rebuild_later, lambda: self.action.values()).declare(),
            Action("palette", _("&Find an action…"), self._find_action, ("Ctrl+K", "Ctrl+Shift+P")),
        ]
        self._bar = QToolBar(_("Tools"), movable=False)
        self.action = {declared.id: self._made(declared) for declared in self._declared}
        # Elsewhere, Delete is for text.
        self.action["delete"].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(self.action["show-insert"])
        for title, groups in MENUS.items():
            self._fill(self.menuBar().addMenu(_(title)), groups)
        self._fill(self._bar, TOOL_BAR)
        self._bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._bar.setIconSize(QSize(1, 1) * self.fontMetrics().height())
        for button in self._bar.findChildren(QToolButton):
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.addToolBar(self._bar)
        self._search_bar = QToolBar(self.search.needle.accessibleName(), movable=False)
        self._search_bar.addWidget(self.search)
        self._restyle()
        self.addToolBar(self._search_bar)
        self.search.replacing_changed.connect(self._place_search)
        self.welcome = Welcome([self.action[name] for name in WELCOME])
        self.welcome.example_chosen.connect(self._files.open_example)
        self.welcome.file_chosen.connect(self.tabs.open)
        self._stack.addWidget(self.welcome)
        self._update()

    def _restyle(self) -> None:
        """Redraws the icons, which do not follow a change of colours by themselves."""
        for name in chain(*TOOL_BAR):
            self.action[name].setIcon(theme.line_icon(name))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self, self._restyle)

    def _place_search(self, is_replacing: bool) -> None:
        """Replacing gets a second row, since a tool bar hides what does not fit."""
        has_break = self.toolBarBreak(self._search_bar)
        if is_replacing and not has_break:
            self.insertToolBarBreak(self._search_bar)
        elif has_break and not is_replacing:
            self.removeToolBarBreak(self._search_bar)

    def _made(self, declared: Action) -> QAction:
        if declared.fill:
            menu = QMenu(declared.text, self._bar)
            menu.aboutToShow.connect(partial(self._refill, menu, declared))
            return menu.menuAction()
        action = QAction(declared.text, self._bar)
        action.setIconText(declared.text.replace("&", "").rstrip("…"))
        keys = (
            [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
            for key in declared.shortcuts
        )
        action.setShortcuts(list({k.toString(): k for bindings in keys for k in bindings}.values()))
        action.setCheckable(declared.is_checked is not None)
        action.triggered.connect(lambda: self._run(declared))
        return action

    def _refill(self, menu: QMenu, declared: Action) -> None:
        assert declared.fill is not None
        self._commit_input()
        for inner in menu.findChildren(QMenu):
            inner.deleteLater()
        menu.clear()
        with error_log.step(f"menu {declared.id}"):
            declared.fill(menu)

    def _fill(self, holder: QMenu | QToolBar, groups: list[list[str]]) -> None:
        for group in groups:
            if holder.actions():
                holder.addSeparator()
            holder.addActions([self.action[name] for name in group])

    def _run(self, declared: Action) -> None:
        assert declared.run is not None
        if declared.id not in _ON_TYPED_TEXT:
            self._commit_input()
        with error_log.step(declared.id):
            dialogs.guarded(self, declared.run)
        self._update()

    def _commit_input(self) -> None:
        for editor in self.tabs.editors:
            editor.commit_input()

    def _adopt(self, editor: Editor) -> None:
        editor.tree.addAction(self.action["delete"])
        editor.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        editor.tree.customContextMenuRequested.connect(self._tree_menu)

    def _tree_menu(self, point: QPoint) -> None:
        if editor := self.tabs.editor:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            self._fill(menu, TREE_MENU)
            menu.popup(editor.tree.viewport().mapToGlobal(point))

    def _say(self, text: str) -> None:
        self.statusBar().showMessage(text, _NOTE_MILLISECONDS)

    def _update(self) -> None:
        for declared in self._declared:
            self.action[declared.id].setEnabled(bool(declared.is_enabled()))
            if declared.is_checked:
                self.action[declared.id].setChecked(declared.is_checked())
        editor = self.tabs.editor
        self.search.setEnabled(editor is not None)
        if self.tabs.count():
            self._stack.setCurrentWidget(self.tabs)
        else:
            self._stack.setCurrentWidget(self.welcome)
            self.welcome.show_recent(self.settings.recent_files)
        if editor is None:
            self.setWindowTitle("edieditor")
            self._position.setText("")
            return
        document, source = editor.document, editor.document.source
        mark = " •" if document.history.is_modified else ""
        self.setWindowTitle(f"{editor.name.replace('[*]', '[*][*]')}{mark} – edieditor")
        position = _("Segment {number} of {count}").format(
            number=counted(source.number(editor.presenter.selection.index) if len(source) else 0),
            count=counted(source.segment_count),
        )
        counters = "" if self.settings.keep_counters else _("counters are not kept")
        message = document.analysis.message_at(editor.presenter.selection.index)
        has_sums = message and families.of(message.type).sums
        amounts = _("amounts follow") if document.keep_amounts and has_sums else ""
        self._position.setText(
            " · ".join(filter(None, (amounts, counters, position, document.encoding.name)))
        )

    def _find_action(self) -> None:
        Palette(self, [self.action["insert"], self.action["break"]]).run()

    def _rebuild_later(self) -> None:
        """After the language or the size of the font has changed."""
        # The menu that asked for this is about to be deleted, so let it finish first.
        QTimer.singleShot(0, self, self._rebuild)

    def _rebuild(self) -> None:
        language.apply(self.settings.language)
        self.guides.discard_manager(is_leaving=False)
        self.removeAction(self.action["show-insert"])
        self._place_search(is_replacing=False)
        self.removeToolBar(self._search_bar)
        self.removeToolBar(self._bar)
        self._stack.removeWidget(self.welcome)
        menus = self.menuBar().findChildren(QMenu)
        self.menuBar().clear()
        for old in (self.welcome, self._bar, self._search_bar, *menus):
            old.deleteLater()
        self._build()
        self.tabs.rebuild()

    def receive(self, paths: list[Path]) -> None:
        """Opens the files that a second start or the desktop hands over."""
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.raise_()
        self.activateWindow()
        self._open_when_free(paths)

    def _open_when_free(self, paths: list[Path]) -> None:
        """Waits until no dialog is open, since a dialog is about the current file."""
        if QApplication.activeModalWidget():
            QTimer.singleShot(200, self, partial(self._open_when_free, paths))
            return
        for path in paths:
            self.tabs.open(path)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        data = event.mimeData()
        is_known = data.hasUrls() or data.hasText() or data.hasFormat(DRAGGED_ATTACHMENT)
        if event.source() is None and is_known:
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        # Never a move: the program that the text came from would delete it.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(self._files.open_data(event.mimeData()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not all(self.tabs.may_lose(page) for page in self.tabs.pages):
            event.ignore()
            return
        self.guides.discard_manager(is_leaving=True)
        self.autosave.leave()
        for page in self.tabs.pages:
            if isinstance(page, TabPage):
                page.stop()
        self.settings.layout["window"] = self.saveGeometry().toHex().toStdString()
        if self.tabs.editor:
            self.settings.layout.update(self.tabs.editor.layout_state())
        try:
            self.settings.save()
        except EdiEditorError as error:
            dialogs.tell(self, str(error))
        event.accept()


def make_window(settings: Settings) -> MainWindow:
    language.apply(settings.language)
    theme.apply(settings.theme, settings.font_steps)
    return MainWindow(settings)
