"""Fetches from BDEW's server. This is the program's only use of the network."""

import time
import urllib.parse

from edieditor import limits
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.storage import too_large

CONNECTIONS = 3
ATTEMPTS = 4
PAUSE_SECONDS = 1.0

_PROXY_LOGIN, _TOO_MANY_REQUESTS = 407, 429


class Unreachable(EdiEditorError):
    """Other files of the same server would fail the same way."""


class Server:
    def __init__(self, address: str) -> None:
        self._address = address.strip().rstrip("/")
        try:
            parts = urllib.parse.urlsplit(self._address)
        except ValueError:
            parts = urllib.parse.urlsplit("")
        if parts.scheme not in ("http", "https") or not parts.hostname:
            text = _("{address} is no web address: it has to begin with https://.")
            raise EdiEditorError(text.format(address=address))
        self._host = parts.hostname
        try:
            from edieditor.importers.bdew import transfer  # All else works where Qt cannot load.
        except ImportError as error:
            text = _("The download needs Qt, which could not be loaded: {reason}")
            raise EdiEditorError(text.format(reason=error)) from error
        self._get, self.connected = transfer.get, transfer.network

    def catalogue(self) -> bytes:
        return self._fetch(f"{self._address}/api/documents")

    def address_of(self, file_id: int) -> str:
        return f"{self._address}/api/downloadFile/{file_id}"

    def file(self, file_id: int) -> bytes:
        return self._fetch(self.address_of(file_id))

    def _fetch(self, address: str) -> bytes:
        text = ""
        for attempt in range(ATTEMPTS):
            time.sleep(attempt * PAUSE_SECONDS)
            data, status, problem, has_broken_off = self._get(address, limits.GUIDE_BYTES)
            if len(data) > limits.GUIDE_BYTES:
                raise too_large(_("The download"), limits.GUIDE_BYTES)
            if not problem:
                return data
            if has_broken_off:
                text = _("{host} broke off the transfer {count} times.")
                text = text.format(host=self._host, count=attempt + 1)
            elif status >= 400 and status != _PROXY_LOGIN:
                text = _("{host} answered with status {status}.")
                text = text.format(host=self._host, status=status)
                if status < 500 and status != _TOO_MANY_REQUESTS:
                    break
            else:
                text = _(
                    "{host} cannot be reached ({cause}). Please check the connection and the proxy."
                )
                raise Unreachable(text.format(host=self._host, cause=problem))
        raise EdiEditorError(text)
