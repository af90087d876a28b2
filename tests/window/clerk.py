"""Uses the window as a person does: with the mouse and the keyboard."""

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QFileDialog,
    QLineEdit,
    QMenu,
    QMessageBox,
    QProgressDialog,
)

from edieditor.document.views.tree import NodeKind
from tests.support.samples import node_of

LEFT = Qt.MouseButton.LeftButton


def menu_of(action):
    """With PySide6 6.8, `action.menu()` makes the action its owner, which then deletes it."""
    menus = (widget for widget in QApplication.topLevelWidgets() if isinstance(widget, QMenu))
    return next((menu for menu in menus if menu.menuAction() == action), None)


class Clerk:
    def __init__(self, qtbot, window, folder):
        self.qtbot, self.window, self.folder = qtbot, window, folder
        self.told = []
        self.sees_progress = False
        self._expected = []
        self._watch = QTimer(interval=5)
        self._watch.timeout.connect(self._answer_dialog)
        self._watch.start()

    def leave(self):
        self._watch.stop()
        for editor in self.window.tabs.editors:
            editor.presenter.close()
        self.window.guides.discard_manager(is_leaving=True)
        self.window.autosave.leave()
        self.window.hide()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        assert self._expected == []

    @property
    def editor(self):
        return self.window.tabs.editor

    @property
    def text(self):
        return self.editor.document.source.text()

    @property
    def status(self):
        return self.window.statusBar().currentMessage()

    def write(self, content, name="a.edi"):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode("latin-1"))
        return path

    def open(self, content, name="a.edi"):
        path = self.write(content, name)
        self.window.tabs.open(path)
        self.wait_until_checked()
        return path

    def wait_until_checked(self):
        self.qtbot.waitUntil(
            lambda: bool(self.editor and not self.editor.document.analysis.is_pending),
            timeout=60_000,
        )
        self.settle()

    def settle(self):
        QApplication.processEvents()
        while any(editor.form.is_filling for editor in self.window.tabs.editors):
            QTest.qWait(1)
        if not QApplication.activePopupWidget() and self.window.isVisible():
            self.window.activateWindow()
        QApplication.processEvents()

    # Dialogs

    def will(self, *answers):
        """For the next dialogs: a button's text, a file's path, or a function of the dialog."""
        self._expected += answers

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog.property("waited for"):
            return
        if isinstance(dialog, QProgressDialog) and dialog.maximum() and not self.sees_progress:
            return  # It may be gone before the next look, so it takes no answer.
        answer = self._expected.pop(0) if self._expected else None
        if isinstance(dialog, QMessageBox):
            self.told.append(dialog.text())
        if answer is None:
            dialog.reject()
            self._expected.append(f"unexpected: {self.told[-1:]}")
        elif isinstance(dialog, QFileDialog):
            line = dialog.findChild(QLineEdit, "fileNameEdit")
            self.suggested = line.text()
            line.setText(str(answer))
            dialog.setProperty("waited for", True)
            # Posted, so that this returns before the dialog asks whether to replace a file.
            enter = QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_Return, Qt.KeyboardModifier(0))
            QApplication.postEvent(line, enter)
        elif callable(answer):
            answer(dialog)
        else:
            [button] = [b for b in dialog.buttons() if b.text().replace("&", "") == answer]
            QTest.mouseClick(button, LEFT)

    # Keys and clicks

    def _keyboard(self):
        return QApplication.activePopupWidget() or QApplication.focusWidget() or self.window

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            key = QKeySequence(shortcut)[0]
            QTest.keyClick(self._keyboard(), key.key(), key.keyboardModifiers())
            self.settle()

    def type(self, text):
        for character in text:
            if character.isascii():
                QTest.keyClicks(self._keyboard(), character)
            else:
                event = QKeyEvent(
                    QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, character
                )
                QApplication.sendEvent(self._keyboard(), event)
            self.settle()

    def click(self, widget, point=None):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT, pos=point or widget.rect().center())
        self.settle()

    def drop(self, widget, paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        state = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
        try:
            entering = QDragEnterEvent(QPointF(20, 20), *state)
        except TypeError:  # PySide6 6.8 takes only whole numbers, which later ones deprecate.
            entering = QDragEnterEvent(QPoint(20, 20), *state)
        for event in (entering, QDropEvent(QPointF(20, 20), *state)):
            QApplication.sendEvent(widget, event)

    def click_row(self, view, index, modifier=Qt.KeyboardModifier.NoModifier):
        assert index.isValid()
        view.scrollTo(index)
        point = view.visualRect(index).center()
        QTest.mouseMove(view.viewport(), point)
        QTest.mouseClick(view.viewport(), LEFT, modifier, point)
        self.settle()

    def select(self, start, up=0, modifier=Qt.KeyboardModifier.NoModifier):
        """Click the row of the segment that begins so, or of the group `up` levels above it."""
        tree = self.editor.tree
        self.click_row(tree, tree.nodes.find(node_of(self.editor.document, start, up)), modifier)

    def rows(self, parent=None):
        model = self.editor.tree.nodes
        for item in parent.children or [] if parent else model.item(model.parent()).children:
            yield model.index_of(item)
            yield from self.rows(item)

    def ghosts(self):
        return [
            i for i in self.rows() if self.editor.tree.nodes.item(i).node.kind is NodeKind.GHOST
        ]

    def field(self, label, form=0):
        rows = self.editor.form.forms[form].rows.values()
        return next(row for row in rows if row.state.label == label)

    def fill(self, label, text, form=0):
        self.click(self.field(label, form).edit)
        self.press("Ctrl+A")
        self.type(text) if text else self.press("Backspace")

    def pick(self, label, code):
        box = self.field(label).box
        self.click(box, QPoint(box.width() - 8, box.height() // 2))
        row = [choice[0] for choice in box.codes.choices].index(code)
        # Qt ignores a release that comes right after the list has opened.
        self.qtbot.wait(QApplication.doubleClickInterval() + 50)
        self.click_row(box.view(), box.codes.index(row))

    def choose(self, *texts):
        """Click through the menu that is open, or else through the menu bar."""
        for text in texts:
            popup = QApplication.activePopupWidget()
            menu = popup if isinstance(popup, QMenu) else self.window.menuBar()
            action = next(a for a in menu.actions() if text in a.text().replace("&", ""))
            submenu = menu_of(action)
            self.click(menu, menu.actionGeometry(action).center())
            if submenu:
                self.qtbot.waitUntil(submenu.isVisible)

    def findings(self):
        model = self.editor.findings.model
        return [model.index(row, 1).data() for row in range(len(model.keys))]

    def questions(self):
        return [question.text for question in self.editor.findings.model.questions]

    def answer(self, text, answer):
        """Click Yes (True), No (False) or Take back (None) beside the question with this text."""
        pane = self.editor.findings
        [row] = [at for at, question in enumerate(self.questions()) if text in question]
        index = pane.model.index(len(pane.model.keys) + row, 2)
        pane.view.scrollTo(index)
        self.click(pane.view.indexWidget(index).buttons[answer])
        self.wait_until_checked()
