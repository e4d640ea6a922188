"""A relay on loopback between a browser and the live server, whose signal a test can spoil.

A browser's own offline switch does not reliably reach its service worker.
"""

import threading
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Relay(BaseHTTPRequestHandler):
    def relay(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        fault = self.server.fault
        if fault == "no signal":
            return
        if fault == "server error" and self.command == "POST":
            return self.send_error(500)
        if is_update := self.path == "/service-worker.js" and self.server.worker_update:
            del self.headers["Accept-Encoding"]
        with closing(HTTPConnection(*self.server.target)) as upstream:
            upstream.request(self.command, self.path, body, dict(self.headers))
            reply = upstream.getresponse()
            content = reply.read()
        if is_update:
            content += self.server.worker_update
        self.server.carried.append((self.path, len(content)))
        if fault == "lost reply" and self.command == "POST":
            return
        self.send_response_only(reply.status)
        for name, value in reply.getheaders():
            self.send_header(name, len(content) if name == "Content-Length" else value)
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = relay  # noqa: N815

    def log_message(self, *args):
        pass


@contextmanager
def relay_to(live_server):
    """Set `fault` to "no signal", "server error", "lost reply" or None. `carried` lists paths and bytes.

    `worker_update` is added to the service worker's script, which makes it a new version.
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), Relay) as server:
        server.target = (live_server.thread.host, live_server.thread.port)
        # Under the same name, so that the live server's cookies come here too.
        server.url = f"http://{live_server.thread.host}:{server.server_port}"
        server.fault, server.carried, server.worker_update = None, [], b""
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield server
        server.shutdown()
