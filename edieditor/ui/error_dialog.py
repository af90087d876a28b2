"""What the user sees of an unexpected exception."""

from types import TracebackType

from PySide6.QtWidgets import QApplication

from edieditor import error_log
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.ui.widgets import dialogs


class ErrorDialog:
    """Stands in for the traceback. One at a time, since a fault in painting would repeat."""

    def __init__(self) -> None:
        self._is_showing = False

    def __call__(
        self, kind: type[BaseException], error: BaseException, _trace: TracebackType | None
    ) -> None:
        is_known = isinstance(error, EdiEditorError)
        if not is_known:
            error_log.record(error)
        if self._is_showing:
            return
        text = _(
            "An internal error occurred ({kind}). Your files are still open; please save them."
        )
        hint = _("Help → Log for a fault report says where it happened.")
        self._is_showing = True
        try:
            unknown = f"{text.format(kind=kind.__name__)}\n\n{hint}"
            dialogs.tell(QApplication.activeWindow(), str(error) if is_known else unknown)
        finally:
            self._is_showing = False
