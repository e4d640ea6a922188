"""Phones, a till and a reader of results, using one installation on loopback while a test breaks it."""

import json
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlencode
from uuid import uuid4

from tests.support.processes import wait_until

PAUSE_SECONDS = 0.5
MOST_ROUNDS = 500
CSRF = "c" * 32


def call(port, method, path, body=None, headers=None):
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


def post_form(port, path, fields, forwarded_for):
    """As the offline queue sends a form, and a proxy passes it on."""
    headers = {
        "Content-Type": "application/x-www-form-urlencoded",
        "Cookie": f"csrftoken={CSRF}",
        "X-CSRFToken": CSRF,
        "X-Creelbook-Queue": "1",
        "X-Forwarded-For": forwarded_for,
    }
    return call(port, "POST", path, urlencode(fields), headers)


def report_a_blank_day(port, day, uuid, forwarded_for):
    fields = {"uuid": uuid, "date": day, "anglers": 1, "lines-TOTAL_FORMS": 0, "lines-INITIAL_FORMS": 0}
    return post_form(port, "/f/lake/voluntary/", fields, forwarded_for)


class Traffic:
    """Each sender repeats a request, under the same key, until it is acknowledged."""

    def __init__(self, port, token, day):
        self.port, self.token, self.day = port, token, day
        # For each sender, the reply that it got to each key.
        self.replies = {send: {} for send in (self.phone_sheet, self.api_sheet, self.sale, self.results)}
        self.failures = 0

    def api(self, method, path, body=None, key=""):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        path = f"/api/v1/fisheries/lake/{path}"
        return call(self.port, method, path, body and json.dumps(body), headers | {"Idempotency-Key": key})

    def phone_sheet(self, key):
        return report_a_blank_day(self.port, self.day, key, f"2001:db8:{key[:4]}:{key[4:8]}::1")

    def api_sheet(self, key):
        sheet = {"date": self.day, "anglers": 1, "catches": [{"species": "charr", "kept": 1}]}
        return self.api("PUT", f"sheets/{key}/", sheet)

    def sale(self, key):
        sale = {"product": "day", "date": self.day, "name": key, "email": f"{key}@example.org"}
        return self.api("POST", "licences/", sale | {"paid_by": "cash"}, key)

    def results(self, _key):
        return self.api("GET", "results/")

    def acknowledged(self, send, key):
        def attempt():
            with suppress(OSError, HTTPException):
                status, body = send(key)
                if status < 500:
                    assert status in (200, 201), body
                    return json.loads(body)
            self.failures += 1
            time.sleep(PAUSE_SECONDS)
            return None

        return wait_until(attempt, f"a reply to {send.__name__}")

    @contextmanager
    def flowing(self):
        """Every sender is answered before the block, goes on during it, and is answered after it."""
        ending = threading.Event()

        def keep_sending(send):
            for _round in range(MOST_ROUNDS):
                is_last = ending.wait(PAUSE_SECONDS)
                self._send_one(send)
                if is_last:
                    return
            raise AssertionError("The fault outlasted the traffic.")

        for send in self.replies:
            self._send_one(send)
        with ThreadPoolExecutor(len(self.replies)) as pool:
            senders = [pool.submit(keep_sending, send) for send in self.replies]
            try:
                yield
            finally:
                ending.set()
        for sender in senders:
            sender.result()

    def _send_one(self, send):
        key = str(uuid4())
        self.replies[send][key] = self.acknowledged(send, key)
