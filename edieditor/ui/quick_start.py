"""The quick start, in a window that can stay open beside the work."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

from edieditor.i18n import _, language
from edieditor.locations import resource


class QuickStart(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Quick start"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.page = QTextBrowser()
        self.page.setAccessibleName(_("Quick start"))
        self.page.document().setDocumentMargin(14)
        self.page.setMarkdown(resource("help", f"quick-start.{language()}.md").read_text("utf-8"))
        QVBoxLayout(self).addWidget(self.page)
        self.resize(720, 620)
