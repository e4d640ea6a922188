from datetime import timedelta

import pytest

from reporting.core.ratelimit import allow, client_address

YEAR = timedelta(days=365)


def test_each_caller_has_their_own_allowance(db):
    assert [allow("report", "a", limit=2, per=YEAR) for _ in range(3)] == [True, True, False]
    assert allow("report", "b", limit=2, per=YEAR)


def test_a_refused_request_spends_nothing(db):
    assert not allow("hold", "a", limit=5, per=YEAR, cost=6)
    assert allow("hold", "a", limit=5, per=YEAR, cost=5)


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.9", "127.0.0.1"),
        (1, "198.51.100.1, 192.0.2.9", "192.0.2.9"),
        (2, "198.51.100.1, 192.0.2.9, 192.0.2.10", "192.0.2.9"),
        (1, "", "127.0.0.1"),
        (1, "2001:db8::1", "2001:db8::/64"),
    ],
)
def test_only_what_our_own_proxies_say_is_believed(rf, settings, proxies, forwarded, address):
    settings.TRUSTED_PROXIES = proxies
    assert client_address(rf.get("/", headers={"X-Forwarded-For": forwarded})) == address
