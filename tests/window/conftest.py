import gc

import pytest
from PySide6.QtCore import Qt

from edieditor.settings import Settings
from edieditor.ui.window import make_window
from tests.window.clerk import Clerk


@pytest.fixture(scope="session")
def without_waiting(qapp):
    """Shortens what a person would wait for, and spares each closed tab a search of the modules."""
    qapp.setDoubleClickInterval(50)
    gc.freeze()


@pytest.fixture
def clerk(qtbot, tmp_path, without_waiting):
    window = make_window(Settings(language="en"))
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 740)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    user = Clerk(qtbot, window, tmp_path)
    yield user
    user.leave()
