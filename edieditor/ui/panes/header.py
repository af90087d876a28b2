"""The line above a document that says what it is and how deep it was checked."""

from PySide6.QtWidgets import QProgressBar, QPushButton, QWidget

from edieditor import partners
from edieditor.document.checking.findings import count
from edieditor.document.checking.message import Message
from edieditor.document.checking.meter_values import quantities
from edieditor.document.views.wording import amount, depth_name
from edieditor.i18n import _, ngettext, printable
from edieditor.rules.fault import ERROR, WARNING
from edieditor.ui.panes.presenter import Presenter
from edieditor.ui.panes.request_line import RequestLine
from edieditor.ui.panes.rules_line import RulesLine
from edieditor.ui.widgets.labels import ElidedLabel, Label, Notice, tooltip
from edieditor.ui.widgets.layouts import grow, hbox, vbox


def current_message(presenter: Presenter) -> Message | None:
    analysis = presenter.analysis
    return analysis.message_at(presenter.selection.index) or next(iter(analysis.messages), None)


def is_bdew(message: Message | None) -> bool:
    """False for a message that only borrows its type, as the DVGW's do. BDEW has no guide."""
    return message is not None and message.type == message.header.value(2, 1)


class Header(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter = presenter
        self.identity, self.checked = ElidedLabel(bold=True), Label()
        self.counts = {name: Notice(wrap=False) for name in (ERROR, WARNING, "ok")}
        self.counts["ok"].setToolTip(_("This says nothing on whether the partner has accepted it."))
        self._progress = QProgressBar(maximum=1000, textVisible=False)
        self._progress.setFixedSize(120, 14)
        self._progress.setAccessibleName(_("Progress of the check"))
        self.use_case = QPushButton()
        self.use_case.setCheckable(True)
        self.use_case.setToolTip(_("Show the rules of the use case in place of the tree (F7)"))
        self.table = QPushButton()
        self.table.setCheckable(True)
        self.table.setToolTip(
            _("Show meter values, positions or transactions in place of the tree (F9)")
        )
        self.pause = QPushButton()
        self.pause.clicked.connect(self._toggle)
        self.test_flag = Label(_("TEST"), tone="warning", bold=True)
        self.test_flag.setToolTip(_("The test flag is set in UNB."))
        self.rules, self.request = RulesLine(presenter), RequestLine()
        state = *self.counts.values(), self.checked, self._progress, self.pause
        buttons = self.table, self.use_case
        row = hbox(self.test_flag, grow(self.identity), *state, *buttons, spacing=12)
        self.setLayout(vbox(row, self.rules, self.request, margins=(2, 2, 2, 0), spacing=0))
        presenter.changed.connect(self.refresh)
        presenter.selected.connect(self.refresh)

    def _toggle(self) -> None:
        if self._presenter.is_paused:
            self._presenter.resume()
        else:
            self._presenter.pause()

    def refresh(self) -> None:
        presenter = self._presenter
        message, total = current_message(presenter), presenter.analysis.total
        is_pending = presenter.analysis.is_pending
        self.identity.setText(self._identity(message) if message else "")
        self.test_flag.setHidden(not (message and message.is_test))
        self.rules.show_message(message)
        self.request.show_message(message, presenter.selection.index)
        for severity in (ERROR, WARNING):
            self.counts[severity].show_text(
                severity, amount(total, severity) if count(total, severity) else ""
            )
        # A green tick is for a file that was checked in depth, and to its end.
        is_deep = not is_pending and all(m.checked != "syntax" for m in presenter.analysis.messages)
        is_clean = is_deep and not count(total, ERROR) and not count(total, WARNING)
        if any(m.verdict.risky for m in presenter.analysis.messages if is_clean):
            self.counts["ok"].show_text("info", _("no error found, but rules are open"))
        else:
            self.counts["ok"].show_text("ok", _("formally right") if is_clean else "")
        checked = message.checked if message else "syntax"
        waiting = _("check stopped, incomplete") if presenter.is_paused else _("checking…")
        self.checked.setText(waiting if is_pending else depth_name(checked))
        self.checked.setToolTip(tooltip(_depth_in_words(checked)))
        self.table.setText(
            _("Meter values") if message and quantities(message.guide) else _("Table")
        )
        self.use_case.setText(_use_case_state(message))
        self._progress.setHidden(not is_pending)
        self.pause.setHidden(not is_pending)
        if is_pending:
            self._progress.setValue(round(presenter.progress() * 1000))
            self.pause.setText(_("Continue") if presenter.is_paused else _("Stop"))

    def _identity(self, message: Message) -> str:
        sender, recipient = message.surroundings.sender, message.surroundings.recipient
        use_case = message.verdict.use_case_at(self._presenter.selection.index - message.start)
        parts = [f"{message.type} {message.version}"]
        parts.append(use_case.title if use_case else " ".join(message.use_case()))
        if sender or recipient:
            parts.append(f"{partners.label(sender)} → {partners.label(recipient)}")
        return " · ".join(printable(part.strip(), 120) for part in parts if part.strip())


def _use_case_state(message: Message | None) -> str:
    if message is None or not message.verdict.use_cases:
        return _("Use case")
    undecided, risky = message.verdict.undecided, message.verdict.risky
    if risky:
        text = ngettext(
            "Use case: {count} open rule may mean an error",
            "Use case: {count} open rules may mean an error",
            risky,
        ).format(count=risky)
    else:
        text = _("Use case: open rules are harmless") if undecided else _("Use case: all decided")
    is_complete = all(use_case.is_complete for use_case in message.verdict.use_cases)
    return text + ("" if is_complete else ", " + _("incomplete"))


def _depth_in_words(checked: str) -> str:
    if checked == "ahb":
        return _("Checked against the guide (MIG) and the rules of the use case (AHB).")
    if checked == "syntax":
        return _("Syntax, envelope, dates and IDs were checked; structure and codes were not.")
    return _("Checked against the guide (MIG). The rules of the use case (AHB) were not checked.")
