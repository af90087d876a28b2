"""A report as PDF. It needs no display, so the command line can use it too."""

import sys

from PySide6.QtCore import QBuffer, QCoreApplication, QMarginsF
from PySide6.QtGui import (
    QFont,
    QFontDatabase,
    QGuiApplication,
    QPageLayout,
    QPageSize,
    QPdfWriter,
    QTextDocument,
)

from edieditor.errors import EdiEditorError
from edieditor.i18n import _


def from_html(html: str) -> bytes:
    # Only on Linux does the offscreen platform find the system's fonts.
    platform = ["-platform", {"win32": "windows", "darwin": "cocoa"}.get(sys.platform, "offscreen")]
    application = QCoreApplication.instance() or QGuiApplication(["edieditor", *platform])
    if not QFontDatabase.families():
        raise EdiEditorError(_("Qt finds no font on this system, so the PDF would have no text."))
    buffer = QBuffer(application)
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("edieditor")
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(), QPageLayout.Unit.Millimeter)
    document = QTextDocument()
    document.setDefaultFont(QFont(QGuiApplication.font().family(), 9))
    document.setHtml(html)
    document.print_(writer)
    data = bytes(buffer.data().data())
    del writer
    buffer.setParent(None)
    return data
