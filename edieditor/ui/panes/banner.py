"""A bar for what the user should know before reading on, with the action that helps."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from edieditor.document.checking.findings import Finding
from edieditor.document.checking.message import SMALL
from edieditor.document.editing.fixing import fix_label
from edieditor.guides.store import ENDINGS
from edieditor.i18n import _
from edieditor.importers.mako import wheel
from edieditor.rules.no_guide import NO_GUIDE
from edieditor.syntax.placeholders import PLACEHOLDER
from edieditor.ui.panes.header import current_message, is_bdew
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.widgets import theme
from edieditor.ui.widgets.labels import Notice, menu_text
from edieditor.ui.widgets.layouts import grow, hbox


class Banner(QWidget):
    fix_chosen = Signal(object)
    download_chosen = Signal()
    import_chosen = Signal()
    fill_chosen = Signal()

    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self._finding: Finding | None = None
        self.notice, self.fix = Notice(), QPushButton()
        self.download = QPushButton(_("Download from BDEW"))
        self.download.setToolTip(_("Only the guide is fetched. Nothing of the message is sent."))
        self.import_guide = QPushButton()
        self.fill = QPushButton(_("Fill placeholders"))
        self.fill.clicked.connect(self.fill_chosen)
        self.fix.clicked.connect(lambda: self.fix_chosen.emit(self._finding))
        self.download.clicked.connect(self.download_chosen)
        self.import_guide.clicked.connect(self.import_chosen)
        buttons = self.fill, self.fix, self.download, self.import_guide
        row = hbox(grow(self.notice), *buttons, margins=(8, 3, 4, 3))
        row.setAlignment(self.notice, Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(row)
        presenter.changed.connect(self.refresh)
        presenter.selected.connect(self.refresh)

    def _pressing(self) -> Finding | None:
        analysis, message = self._presenter.analysis, current_message(self._presenter)
        if not analysis.interchanges:
            return analysis.findings()[0]
        is_unchecked = message and message.extent.has_header and message.checked == "syntax"
        found = analysis.findings_at(message.start) if message and is_unchecked else []
        return next((finding for finding in found if finding.fault.rule is NO_GUIDE), None)

    def refresh(self) -> None:
        finding = self._finding = self._pressing()
        head = "".join(
            piece[:1000] for piece in self._presenter.document.source.pieces[: SMALL // 10]
        )
        is_template = bool(self._presenter.analysis.interchanges and PLACEHOLDER.search(head))
        self.setHidden(finding is None and not is_template)
        self.fill.setHidden(not is_template)
        if finding is None or is_template:
            self.notice.show_text("info", _("This file has placeholders in double braces."))
            for button in (self.fix, self.download, self.import_guide):
                button.hide()
            return
        document = self._presenter.document
        lacks_guide = finding.fault.rule is NO_GUIDE and is_bdew(current_message(self._presenter))
        ending = document.path.suffix.lower() if document.path else ""
        may_be_guide = ending in (*ENDINGS, wheel.ENDING) and not document.source.segment_count
        self.notice.show_text(finding.severity, finding.fault.message)
        self.fix.setText(menu_text(fix_label(finding)))
        self.fix.setHidden(not fix_label(finding))
        self.download.setHidden(not (lacks_guide and document.analysis.lacking_guides()))
        self.import_guide.setText(_("Import…") if lacks_guide else _("Import it as a guide"))
        self.import_guide.setHidden(not (lacks_guide or may_be_guide))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour(self.notice.severity or "info", 28))
