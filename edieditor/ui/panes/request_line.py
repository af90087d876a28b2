"""In the header: the request that the selected transaction was checked against."""

from edieditor.document.checking import requests
from edieditor.document.checking.message import Message
from edieditor.document.views import request_notes
from edieditor.i18n import _
from edieditor.ui.widgets.labels import ElidedLabel


class RequestLine(ElidedLabel):
    def __init__(self) -> None:
        super().__init__(tone="muted")
        self.hide()

    def show_message(self, message: Message | None, piece: int) -> None:
        key = requests.needed_at(message, piece - message.start) if message else None
        self.setHidden(key is None)
        if message and key:
            known = message.assumptions.requests
            advice = _("Open it to have them decided.") if key not in known.by_key else ""
            self.setText(f"{request_notes.note(key, known)} {advice}".strip())
