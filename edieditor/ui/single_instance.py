"""A second start hands its files to the window that is running, over a local socket of the user."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtNetwork import QLocalServer, QLocalSocket

from edieditor.locations import home

_PATIENCE_MILLISECONDS = 5000
_TAKEN = b"taken\n"


def _name() -> str:
    return "edieditor-" + hashlib.sha256(bytes(home().absolute())).hexdigest()[:16]


def hand_over(paths: list[Path]) -> bool:
    """False if no window is there, or if it does not answer."""
    socket = QLocalSocket()
    socket.connectToServer(_name())
    if not socket.waitForConnected(500):
        return False
    socket.write(json.dumps([str(path.absolute()) for path in paths]).encode() + b"\n")
    socket.flush()
    return socket.waitForReadyRead(_PATIENCE_MILLISECONDS) and socket.readAll() == _TAKEN


class Reception(QObject):
    received = Signal(list)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._server = QLocalServer(self)
        self._server.setSocketOptions(QLocalServer.SocketOption.UserAccessOption)
        QLocalServer.removeServer(_name())  # A killed process leaves its socket behind.
        self._server.listen(_name())
        self._server.newConnection.connect(self._accept)

    def _accept(self) -> None:
        while socket := self._server.nextPendingConnection():
            socket.readyRead.connect(lambda own=socket: self._read(own))
            socket.disconnected.connect(socket.deleteLater)
            self._read(socket)

    def _read(self, socket: QLocalSocket) -> None:
        if not socket.canReadLine():
            return
        paths = None
        with suppress(ValueError, TypeError):
            paths = [Path(name) for name in json.loads(bytes(socket.readLine().data()))]
        if paths is not None:
            socket.write(_TAKEN)
            socket.flush()
            self.received.emit(paths)
