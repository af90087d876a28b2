"""`edieditor --self-test`: whether an installation is whole. It leaves the user's data alone."""

import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib import import_module

from PySide6.QtGui import QPixmap
from PySide6.QtNetwork import QSslSocket
from PySide6.QtWidgets import QApplication

from edieditor.clearing import report
from edieditor.document.document import Document
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.locations import resource
from edieditor.meaning import exporting
from edieditor.settings import Settings
from edieditor.ui.guides.manager import GuideManager
from edieditor.ui.panes.chart import Chart
from edieditor.ui.widgets import pdf, theme
from edieditor.ui.window import make_window

_PATIENCE_SECONDS = 120


def _wait(is_done: Callable[[], object]) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not is_done() and time.monotonic() < deadline:
        QApplication.processEvents()
        time.sleep(0.01)


def _steps() -> Iterator[tuple[str, bool]]:
    window = make_window(Settings(language="de"))
    window.show()
    yield "translation", _("Quick start") == "Schnellstart"
    tabs, example = window.tabs, resource("examples", "ORDERS-1.1j-every-segment.edi")
    tabs.open_bytes(example.read_bytes().replace(b"UN:1.1j", b"UN:0.1"), example.name, None)
    _wait(lambda: tabs.editors)
    [editor] = tabs.editors
    yield "example", editor.document.analysis.messages[0].checked == "syntax"
    current = Document.open(
        resource("examples", "current", "UTILMD-S2.2-Anmeldung.edi"), tabs.library
    )
    yield "current guides", current.analysis.messages[0].checked == "ahb"
    manager = GuideManager(tabs)
    manager.import_paths([resource("self-test")])
    _wait(lambda: not manager.runner.is_running and not editor.document.analysis.is_pending)
    analysis = editor.document.analysis
    yield "guide import", analysis.messages[0].checked == "ahb" and not analysis.findings()
    yield "Excel", exporting.exported(analysis, "xlsx").startswith(b"PK")
    printed = pdf.from_html(report.as_html(report.sections(analysis, example.name)))
    yield "PDF", len(import_module("pypdfium2").PdfDocument(printed)) > 0
    yield "chart", not Chart().grab().isNull()
    yield "icons", not theme.icon("edieditor").pixmap(16).isNull()
    yield "manual", not QPixmap(str(next(resource("manual", "bilder").iterdir()))).isNull()
    yield "Outlook mails", bool(import_module("olefile"))
    yield "TLS", sys.platform == "linux" or QSslSocket.supportsSsl()  # Linux supplies it.
    for module in ("ahb.xml_reader", "mig.xml_reader"):
        yield module, bool(import_module(f"edieditor.importers.{module}"))
    window.hide()


def run() -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EDIEDITOR_HOME"] = folder
        try:
            for name, is_passed in _steps():
                print(f"{name}: {'ok' if is_passed else 'FAILED'}", flush=True)
                if not is_passed:
                    return 1
        except (EdiEditorError, ImportError, OSError) as error:
            print(f"FAILED: {error}")
            return 1
    return 0
