"""The little of Stripe's API that Creelbook uses, on loopback, written from Stripe's documentation."""

import hashlib
import hmac
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

SECRET_KEY, WEBHOOK_SECRET = "sk_test_stub", "whsec_stub"


def signed(kind, subject, secret=WEBHOOK_SECRET, age=0):
    """A webhook's body and its signature header."""
    body = json.dumps({"id": "evt_1", "object": "event", "type": kind, "data": {"object": subject}})
    sent = int(time.time()) - age
    signature = hmac.new(secret.encode(), f"{sent}.{body}".encode(), hashlib.sha256).hexdigest()
    return body, f"t={sent},v1={signature}"


def refusal(status, message):
    kind = "api_error" if status >= 500 else "invalid_request_error"
    return status, {"error": {"type": kind, "message": message}}


class Handler(BaseHTTPRequestHandler):
    def answer(self):
        url = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        status, reply = self.server.answer(
            self.command, url.path, dict(parse_qsl(body or url.query)), self.headers
        )
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(reply).encode())

    def do_GET(self):
        self.answer()

    def do_POST(self):
        self.answer()

    def log_message(self, *args):
        pass


class StripeStub(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.reset()
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()

    def reset(self):
        self.sessions, self.refunds, self.replies = [], [], {}
        self.is_down = self.loses_replies = False
        self.refund_status = "succeeded"

    def answer(self, method, path, params, headers):
        if self.is_down:
            return refusal(503, "Down.")
        if headers["Authorization"] != f"Bearer {SECRET_KEY}":
            return refusal(401, "Invalid API Key provided.")
        if method == "GET":
            return self._read(path, params)
        key = headers["Idempotency-Key"]
        if key not in self.replies:
            create = {"/v1/checkout/sessions": self._open_session, "/v1/refunds": self.refund}[path]
            self.replies[key] = params, create(params)
        if self.replies[key][0] != params:
            return refusal(400, "This idempotency key was used with other parameters.")
        return refusal(504, "Timed out.") if self.loses_replies else self.replies[key][1]

    def _read(self, path, params):
        if path == "/v1/refunds":
            found = [each for each in self.refunds if each["payment_intent"] == params["payment_intent"]]
            return 200, {"object": "list", "data": found, "has_more": False}
        found = [each for each in self.sessions + self.refunds if path.endswith(f"/{each['id']}")]
        return (200, found[0]) if found else refusal(404, "No such object.")

    def _open_session(self, params):
        if int(params["expires_at"]) < time.time() + 30 * 60:
            return refusal(400, "expires_at must be at least 30 minutes from now.")
        name = f"cs_test_{len(self.sessions)}"
        session = {
            "id": name,
            "object": "checkout.session",
            "url": f"{self.url}/pay/{name}",
            "status": "open",
            "payment_status": "unpaid",
            "payment_intent": None,
            "currency": params["line_items[0][price_data][currency]"],
            "amount_total": int(params["line_items[0][price_data][unit_amount]"]),
            "success_url": params["success_url"],
        }
        self.sessions.append(session)
        return 200, session

    def pay(self, index=-1):
        session = self.sessions[index]
        session |= {"status": "complete", "payment_status": "paid", "payment_intent": f"pi_{session['id']}"}
        return session

    def refund(self, params):
        intent, amount = params["payment_intent"], int(params["amount"])
        [paid] = [each["amount_total"] for each in self.sessions if each["payment_intent"] == intent]
        if amount + sum(each["amount"] for each in self.refunds if each["payment_intent"] == intent) > paid:
            return refusal(400, "The refund is greater than the unrefunded amount.")
        refund = {
            "id": f"re_{len(self.refunds)}",
            "object": "refund",
            "payment_intent": intent,
            "amount": amount,
            "status": self.refund_status,
            "metadata": {name[9:-1]: value for name, value in params.items() if name.startswith("metadata[")},
        }
        self.refunds.append(refund)
        return 200, refund
