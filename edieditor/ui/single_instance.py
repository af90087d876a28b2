"""A second start hands its files to the window that is running, over a local socket of the user.

A lock says at once who is first, even while that one's window and socket are still being made.
"""

import ctypes
import json
import sys
import time
import zlib
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QSysInfo, Signal
from PySide6.QtNetwork import QLocalServer, QLocalSocket

from edieditor.locations import home

_PATIENCE_SECONDS = 10
_TAKEN = b"taken\n"


class Reception(QObject):
    received = Signal(list)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        # With the host, since a home on a share may be in use on another computer.
        place = QSysInfo.machineHostName().encode() + bytes(home().absolute())
        self._name = f"edieditor-{zlib.crc32(place):08x}"
        self._lock = QLockFile(str(home() / f"{self._name}.lock"))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        """Whether this is the first start."""
        with suppress(OSError):
            home().mkdir(parents=True, exist_ok=True)
        return self._lock.tryLock(0)

    def _is_another_first(self) -> bool:
        """A home that cannot be written has no lock, and so nobody to wait for."""
        return not self.claim() and self._lock.error() == QLockFile.LockError.LockFailedError

    def leave(self) -> None:
        self._lock.unlock()

    def hand_over(self, paths: list[Path]) -> bool:
        """False if no window is there, or if it does not answer."""
        socket, deadline = QLocalSocket(), time.monotonic() + _PATIENCE_SECONDS
        socket.connectToServer(self._name)
        while not socket.waitForConnected(500):
            if not self._is_another_first() or time.monotonic() > deadline:
                return False
            time.sleep(0.05)
            socket.connectToServer(self._name)
        if sys.platform == "win32":
            # Otherwise the window may only blink in the task bar. -1 stands for any process.
            ctypes.windll.user32.AllowSetForegroundWindow(-1)
        socket.write(json.dumps([str(path.absolute()) for path in paths]).encode() + b"\n")
        socket.waitForBytesWritten(_PATIENCE_SECONDS * 1000)
        return socket.waitForReadyRead(_PATIENCE_SECONDS * 1000) and socket.readAll() == _TAKEN

    def listen(self) -> None:
        server = QLocalServer(self)
        server.setSocketOptions(QLocalServer.SocketOption.UserAccessOption)
        QLocalServer.removeServer(self._name)  # A killed process leaves its socket behind.
        server.listen(self._name)
        server.newConnection.connect(lambda: self._accept(server))

    def _accept(self, server: QLocalServer) -> None:
        while socket := server.nextPendingConnection():
            socket.readyRead.connect(partial(self._read, socket))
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
