"""Fetches from BDEW's server. This is the program's only use of the network."""

import http.client
import ssl
import time
import urllib.error
import urllib.parse
import urllib.request

import truststore

from edieditor import __version__, limits
from edieditor.errors import EdiEditorError
from edieditor.i18n import _
from edieditor.storage import too_large

CONNECTIONS = 3
ATTEMPTS = 4
PAUSE_SECONDS = 1.0

_TIMEOUT_SECONDS = 30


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
        # The default handlers take the system's proxy; truststore takes its certificates.
        context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        self._opener = urllib.request.build_opener(urllib.request.HTTPSHandler(context=context))
        self._opener.addheaders = [("User-Agent", f"edieditor/{__version__}")]

    def catalogue(self) -> bytes:
        return self._fetch("/api/documents")

    def file(self, file_id: int) -> bytes:
        return self._fetch(f"/api/downloadFile/{file_id}")

    def _fetch(self, path: str) -> bytes:
        problem: EdiEditorError | None = None
        for attempt in range(ATTEMPTS):
            time.sleep(attempt * PAUSE_SECONDS)
            try:
                return self._fetch_once(path)
            except urllib.error.HTTPError as error:
                error.close()
                text = _("{host} answered with status {status}.")
                problem = EdiEditorError(text.format(host=self._host, status=error.code))
                if error.code < 500 and error.code != 429:
                    break
            except (urllib.error.URLError, http.client.InvalidURL, ValueError) as error:
                reason = getattr(error, "reason", error)
                text = _(
                    "{host} cannot be reached ({cause}). Please check the connection and the proxy."
                )
                problem = Unreachable(text.format(host=self._host, cause=reason))
                if not isinstance(reason, ConnectionResetError):
                    break
            except (http.client.HTTPException, OSError):
                text = _("{host} broke off the transfer {count} times.")
                problem = EdiEditorError(text.format(host=self._host, count=attempt + 1))
        assert problem is not None
        raise problem

    def _fetch_once(self, path: str) -> bytes:
        with self._opener.open(self._address + path, timeout=_TIMEOUT_SECONDS) as reply:
            data: bytes = reply.read(limits.GUIDE_BYTES + 1)
            if len(data) > limits.GUIDE_BYTES:
                raise too_large(_("The download"), limits.GUIDE_BYTES)
            # A read with a limit does not notice by itself that the body ended early.
            if reply.length:
                raise http.client.IncompleteRead(data, reply.length)
            return data
