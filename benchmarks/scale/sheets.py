"""Sheets a second through the API, against a bare view on the same server."""

import asyncio
import json
import time
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import count, islice
from urllib.parse import urlsplit
from uuid import uuid4

from benchmarks.scale.bench import FISHERIES, Bench, Row, say

LEAST_SHARE = 0.25
AT_ONCE, ROUNDS, SHEETS_A_ROUND, ROWS_A_ROUND = 8, 5, 600, 2400
ISSUE_TOKEN = """
from reporting.accounts.models import User
from reporting.accounts.tokens import issue_token
print(issue_token(user=User.objects.get(email="manager@example.org")))
"""
CATCHES = [
    {"species": "charr", "zone": "zone-1", "length_mm": 280, "released": 2},
    {"species": "charr", "zone": "zone-2", "length_mm": 310, "kept": 1},
    {"species": "trout", "zone": "zone-2", "released": 1},
]


def _request(path: str, body: str = "", token: str = "") -> bytes:
    head = f"PUT {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: {len(body)}\r\n"
    if token:
        head += f"Authorization: Bearer {token}\r\nContent-Type: application/json\r\n"
    return f"{head}\r\n{body}".encode()


def _sheets(token: str, fisheries: int) -> Iterator[bytes]:
    """Numbered sheets from the last fortnight, for each fishery in turn."""
    today = datetime.now(UTC).date()
    for number in count():
        day = str(today - timedelta(number // fisheries % 14))
        sheet = {"date": day, "anglers": 2, "hours": 6, "reference": f"P{number}", "catches": CATCHES}
        path = f"/api/v1/fisheries/water-{number % fisheries}/sheets/{uuid4()}/"
        yield _request(path, json.dumps(sheet), token)


async def _sender(port: int, requests: Iterator[bytes]) -> None:
    """Plain sockets: a heavier client would share the cores, and slow the bare view most."""
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    for request in requests:
        writer.write(request)
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        body = await reader.readexactly(int(head.split(b"content-length:")[1].split()[0]))
        if not head.startswith(b"http/1.1 201"):
            raise SystemExit(f"Not accepted: {head[:40]!r} {body[:300]!r}")
    writer.close()


async def _seconds(port: int, requests: list[bytes]) -> float:
    waiting, started = iter(requests), time.perf_counter()
    await asyncio.gather(*(_sender(port, waiting) for _sender_number in range(AT_ONCE)))
    return time.perf_counter() - started


def sheets(bench: Bench, size: str) -> Row:
    with bench.site(size) as site:
        site.sql("CREATE TABLE bare_row (id bigserial PRIMARY KEY, number integer NOT NULL)")
        stream = _sheets(site.python(ISSUE_TOKEN), FISHERIES[size])
        port = urlsplit(site.serve("--no-migrate")[1]).port
        rounds = []
        for _round in range(1 + ROUNDS):
            bare = asyncio.run(_seconds(port, [_request("/bare/")] * ROWS_A_ROUND))
            real = asyncio.run(_seconds(port, list(islice(stream, SHEETS_A_ROUND))))
            say(f"{ROWS_A_ROUND / bare:.0f} bare rows a second, {SHEETS_A_ROUND / real:.0f} sheets")
            rounds.append((bare, real))
        [(stored,)] = site.sql("SELECT count(*) FROM sheets_sheet WHERE channel = 'api' AND NOT is_duplicate")
    if stored != len(rounds) * SHEETS_A_ROUND:
        raise SystemExit(f"Only {stored} sheets were stored.")
    # The first round warms the server.
    bare, real = map(sum, zip(*rounds[1:], strict=True))
    rows, accepted = ROUNDS * ROWS_A_ROUND / bare, ROUNDS * SHEETS_A_ROUND / real
    return Row(
        "sheets accepted a second",
        f"at least {LEAST_SHARE} of a bare view that inserts one row",
        f"{accepted:.0f} against {rows:.0f}, which is {accepted / rows:.2f}",
        accepted / rows >= LEAST_SHARE,
    )
