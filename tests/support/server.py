"""A stand-in for BDEW's server, on loopback."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


class Catalogue(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.entries, self.files, self.requests = [], {}, []
        self.breaks = 0
        self.delay = 0.0
        self.open = self.most_open = 0
        self.lock = threading.Lock()

    def offer(self, title, data, **fields):
        number = len(self.entries) + 1
        self.files[f"/api/downloadFile/{number}"] = data
        entry = {"fileId": number, "title": title, "isFree": True, "fileType": WORD}
        self.entries.append(
            {**entry, "validFrom": "2020-01-01T00:00:00", "validTo": None, **fields}
        )

    def handle_error(self, request, client_address):
        """A client that hangs up is part of the tests."""


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        path = self.path[self.path.index("/api/") :]
        with server.lock:
            server.requests.append(self.path)
            server.open += 1
            server.most_open = max(server.most_open, server.open)
            is_broken = path in server.files and server.breaks > 0
            server.breaks -= is_broken
        time.sleep(server.delay if path in server.files else 0)
        with server.lock:
            server.open -= 1
        listing = json.dumps({"data": server.entries}).encode()
        body = server.files.get(path, listing if path == "/api/documents" else None)
        if body is None:
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if is_broken else body)

    def log_message(self, *_arguments):
        """Quiet."""
