"""Just enough SMTP, on loopback, to note who was written to."""

import socketserver
import threading

import pytest


class Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        if not self.server.is_up:
            return
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"RCPT"):
                recipient = line.decode().partition("<")[2].partition(">")[0]
            elif line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                if not any(each == b".\r\n" for each in self.rfile):
                    return
                self.server.recipients.append(recipient)
            self.wfile.write(b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n")


@pytest.fixture
def mail_server():
    """It hangs up on every caller until `is_up` is set."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Conversation) as server:
        server.daemon_threads, server.is_up, server.recipients = True, False, []
        server.url = f"smtp://127.0.0.1:{server.server_address[1]}"
        threading.Thread(target=server.serve_forever).start()
        yield server
        server.shutdown()
