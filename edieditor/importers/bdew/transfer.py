"""One transfer over HTTP. Qt's network layer follows a proxy script, and logs in on Windows."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.request import getproxies_environment, proxy_bypass

import shiboken6
from PySide6.QtCore import QCoreApplication, QEventLoop, QUrl
from PySide6.QtNetwork import (
    QNetworkAccessManager,
    QNetworkProxy,
    QNetworkProxyFactory,
    QNetworkProxyQuery,
    QNetworkReply,
    QNetworkRequest,
)

from edieditor import __version__

_TIMEOUT_MILLISECONDS = 30_000
_Error = QNetworkReply.NetworkError
_BREAKS = (_Error.RemoteHostClosedError, _Error.TimeoutError, _Error.OperationCanceledError)


class Transfer(NamedTuple):
    data: bytes
    status: int
    """0 if no answer came."""
    problem: str
    has_broken_off: bool


@contextmanager
def network() -> Iterator[None]:
    """Qt needs an application. Enter this in the main thread, around all transfers."""
    application = None if QCoreApplication.instance() else QCoreApplication(["edieditor"])
    try:
        yield
    finally:
        if application:
            application.shutdown()


def _proxy(url: QUrl) -> QNetworkProxy:
    """The system's. Qt heeds the variables such as `https_proxy` only on Linux."""
    named = getproxies_environment()
    if sys.platform != "linux" and url.scheme() in named and not proxy_bypass(url.host()):
        proxy = QUrl.fromUserInput(named[url.scheme()])
        kind = QNetworkProxy.ProxyType.HttpProxy
        return QNetworkProxy(
            kind, proxy.host(), proxy.port(8080), proxy.userName(), proxy.password()
        )
    found = QNetworkProxyFactory.systemProxyForQuery(QNetworkProxyQuery(url))
    return found[0] if found else QNetworkProxy(QNetworkProxy.ProxyType.NoProxy)


def get(address: str, most: int) -> Transfer:
    """Waits for the end, in any thread. It stops once more than `most` bytes have come."""
    url, loop, manager = QUrl(address), QEventLoop(), QNetworkAccessManager()
    manager.setProxy(_proxy(url))
    request = QNetworkRequest(url)
    request.setHeader(QNetworkRequest.KnownHeaders.UserAgentHeader, f"edieditor/{__version__}")
    request.setTransferTimeout(_TIMEOUT_MILLISECONDS)
    reply, data = manager.get(request), bytearray()

    def take() -> None:
        data.extend(reply.readAll().data())
        if len(data) > most:
            reply.abort()

    reply.readyRead.connect(take)
    reply.finished.connect(loop.quit)
    loop.exec()
    status = reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute) or 0
    error, problem = reply.error(), reply.errorString()
    shiboken6.delete(manager)  # Here, and not whenever another thread collects garbage.
    has_broken_off = error in _BREAKS or (status == 200 and error != _Error.NoError)
    return Transfer(bytes(data), status, "" if error == _Error.NoError else problem, has_broken_off)
