"""Buyers who reach a loopback server over HTTP, for the tests of the cap and for its benchmark."""

import http.client
import json
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from urllib.parse import urlencode, urlsplit

from reporting.core.text import new_secret

OPEN_SHOP = """
from datetime import timedelta
from reporting.accounts.models import User
from reporting.accounts.tokens import issue_token
from reporting.fishery.models import Fishery, Membership, Season
from reporting.licences.models import Product, SellingRules
fishery = Fishery.objects.create(slug="lake", name_en="Lake")
day = fishery.today() + timedelta(days=2)
Season.objects.create(fishery=fishery, year=day.year, starts_on=day, ends_on=day)
Product.objects.create(fishery=fishery, slug="day", name_en="Day", price_minor=1200)
SellingRules.objects.create(fishery=fishery, daily_cap={cap})
staff = User.objects.create_user("staff@example.org")
Membership.objects.create(fishery=fishery, user=staff, role="staff")
print(issue_token(user=staff), day)
"""


@dataclass
class Buyers:
    """Each way to buy returns "sold", "full", or else what the server said."""

    url: str
    token: str
    day: str

    @classmethod
    def at(cls, installation, url, cap):
        return cls(url, *installation.python(OPEN_SHOP.format(cap=cap)).split())

    def _post(self, path, body, headers):
        connection = http.client.HTTPConnection("127.0.0.1", urlsplit(self.url).port, timeout=200)
        try:
            connection.request("POST", path, body, headers)
            response = connection.getresponse()
            text = response.read().decode()
        finally:
            connection.close()
        if response.status in (201, 302):
            return "sold"
        return (
            "full"
            if response.status == 409 and "This day is full." in text
            else f"{response.status} {text[:200]}"
        )

    def by_api(self, number, key=None):
        body = json.dumps({"product": "day", "date": self.day, "name": f"Angler {number}"})
        headers = {
            "Authorization": f"Bearer {self.token}",
            "Content-Type": "application/json",
            "Idempotency-Key": key or f"buyer-{number}",
        }
        return self._post("/api/v1/fisheries/lake/licences/", body, headers)

    def by_form(self, number):
        """The server must trust one proxy, so that each buyer seems to have an address of their own."""
        csrf = "a" * 32
        fields = {"name": f"Angler {number}", "email": f"angler{number}@example.org", "count_day": 1}
        headers = {
            "Content-Type": "application/x-www-form-urlencoded",
            "Cookie": f"csrftoken={csrf}",
            "X-CSRFToken": csrf,
            "X-Forwarded-For": f"2001:db8:{number:x}::1",
        }
        return self._post(f"/f/lake/book/{self.day}/", urlencode(fields | {"key": new_secret()}), headers)


def all_at_once(count, buy):
    start = threading.Barrier(count)

    def buyer(number):
        start.wait()
        return buy(number)

    with ThreadPoolExecutor(count) as pool:
        return Counter(pool.map(buyer, range(count)))
