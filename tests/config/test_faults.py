"""Real processes are killed while sheets and sales stream in. Nothing acknowledged is lost or doubled.

The faults follow one another in one installation, since starting it costs more than breaking it.
"""

import json
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from uuid import uuid4

import psycopg
import pytest

from reporting.sheets.limits import SENDINGS_AN_HOUR
from tests.support.processes import free_port, kill, wait_until
from tests.support.traffic import Traffic, call, post_form, report_a_blank_day

pytestmark = pytest.mark.services

A_LAKE = """
import time
from reporting.accounts.tokens import issue_token
from reporting.core.mail import queue_mail
from reporting.licences.models import Product
from tests.support.importing import import_file
from tests.support.lakes import lake_with_a_study

_angler, staff = lake_with_a_study()
# It is about noon there, so no day or night begins during the test.
Fishery.objects.update(takes_voluntary_reports=True, time_zone=f"Etc/GMT{time.gmtime().tm_hour - 12:+}")
lake = Fishery.objects.get()
Product.objects.create(fishery=lake, slug="day", name_en="Day", price_minor=1000)
for name in ("postgres", "worker", "redis"):
    rows = f"date,reference,anglers,species,kept\\n{lake.today()},{name},1,charr,2\\n"
    upload = import_file(lake, "sheets", rows, dry_run=True)
    upload.file_name = name
    upload.save()
queue_mail(to="waiting@example.org", subject="A waiting mail", body="")
print(issue_token(user=staff), lake.today())
"""
# Each stalls a transaction that has already written something, for as long as the test holds a lock.
STALLS = {
    "sheet": ("sheets_sheet", "NEW.channel = 'api'"),
    "sale": ("licences_payment", "true"),
    "fit": ("runs_fit", "NEW.method = 'deaths'"),
    "import": ("sheets_sheet", "NEW.channel = 'import'"),
}
STALL = """CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS
    'BEGIN PERFORM pg_advisory_xact_lock_shared(hashtext(TG_NAME)); RETURN NULL; END'"""


class Stack:
    """The web server, two schedulers and a worker, on PostgreSQL and Redis."""

    def __init__(self, site):
        self.site, self.port, self.database = site, free_port(), site.env["DATABASE_URL"]
        self.start_web()
        self.traffic = Traffic(self.port, *site.python(A_LAKE).split())
        self.sql(STALL)
        for name, (table, condition) in STALLS.items():
            when = f"AFTER INSERT ON {table} FOR EACH ROW WHEN ({condition})"
            self.sql(f'CREATE TRIGGER "{name}" {when} EXECUTE FUNCTION stall()')
        for _scheduler in range(2):
            site.start("--app", "config", "beat", module="celery")
        self.start_worker()

    def start_web(self):
        self.web, _url = self.site.serve("--workers", 1, port=self.port)

    def start_worker(self):
        self.worker = self.site.start("--app", "config", "worker", "--concurrency", 2, module="celery")

    def sql(self, query, *values):
        with psycopg.connect(self.database, autocommit=True) as connection:
            cursor = connection.execute(query, values or None)
            return cursor.fetchall() if cursor.description else None

    def wait_for(self, query, what):
        wait_until(lambda: self.sql(query)[0][0], what, seconds=180, pause=0.5)

    def queue_import(self, name):
        """As the page leaves a large file."""
        self.sql("UPDATE imports_import SET state = 'storing' WHERE file_name = %s", name)

    def ask_for_a_run(self):
        status, body = self.traffic.api("POST", "runs/")
        assert status == 202
        return json.loads(body)["id"]

    @contextmanager
    def stalling(self, *names):
        """Yields a function that waits until each is stalled."""

        def wait():
            waiting = "SELECT objid FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
            stalled = " AND ".join(f"hashtext('{name}')::oid IN ({waiting})" for name in names)
            self.wait_for(f"SELECT {stalled}", f"{names} to stall")

        connection = psycopg.connect(self.database, autocommit=True)
        try:
            for name in names:
                connection.execute("SELECT pg_advisory_lock(hashtext(%s))", [name])
            yield wait
        finally:
            connection.close()

    def catch_up(self):
        runs = "SELECT FROM runs_run WHERE state IN ('queued', 'running')"
        imports = "SELECT FROM imports_import WHERE state = 'storing'"
        self.wait_for(f"SELECT NOT EXISTS ({runs}) AND NOT EXISTS ({imports})", "the missed work")


def start_with_the_mail_server_down(stack, mail_server):
    wait_until(lambda: "was not sent" in stack.site.log.read_text(), "a try at the mail")
    mail_server.is_up = True
    stack.wait_for("SELECT count(*) FROM runs_run WHERE state = 'done'", "the first night")


def restart_postgres(stack, postgres):
    with stack.traffic.flowing(), stack.stalling("fit", "import", "sale") as until_stalled:
        run = stack.ask_for_a_run()
        stack.queue_import("postgres")
        until_stalled()
        postgres.stop()
        try:
            assert call(stack.port, "GET", "/healthz")[0] == 503
        finally:
            postgres.start()
    assert call(stack.port, "GET", "/healthz")[0] == 200
    return run


def kill_the_web_server(stack):
    with stack.traffic.flowing():
        with stack.stalling("sheet", "sale") as until_stalled:
            until_stalled()
            kill(stack.web)
        stack.start_web()


def kill_the_worker(stack):
    with stack.traffic.flowing(), stack.stalling("fit", "import") as until_stalled:
        before = stack.traffic.results("")
        run = stack.ask_for_a_run()
        stack.queue_import("worker")
        until_stalled()
        kill(stack.worker)
        assert stack.sql("SELECT max(fitted_at) > max(started_at) FROM runs_fit, runs_run") == [(True,)]
        assert stack.traffic.results("") == before
        assert stack.traffic.api("GET", f"results/?run={run}")[0] == 404
    stack.start_worker()
    return run


def stop_redis(stack, redis):
    failures = stack.traffic.failures
    with stack.traffic.flowing():
        redis.stop()
    with stack.traffic.flowing():
        stack.queue_import("redis")
        # The night's run is due again, as it is at two in the morning.
        stack.sql("UPDATE runs_run SET night = night - 7")
        assert call(stack.port, "GET", "/healthz")[0] == 200
    assert stack.traffic.failures == failures
    redis.start()
    stack.wait_for("SELECT count(night) >= 2 FROM runs_run", "the second night")


def check_each_record_is_there_once(stack):
    traffic = stack.traffic
    phones, sheets, sales = (
        traffic.replies[send] for send in (traffic.phone_sheet, traffic.api_sheet, traffic.sale)
    )
    stored_sheets = """SELECT uuid::text, channel,
        (SELECT count(*) FROM sheets_sheetversion WHERE sheet_id = sheet.id),
        (SELECT count(*) FROM sheets_catchline WHERE sheet_id = sheet.id)
        FROM sheets_sheet sheet WHERE channel IN ('voluntary', 'api')"""
    stored_sales = """SELECT name, ticket.id,
        (SELECT count(*) FROM licences_payment WHERE ticket_id = ticket.id),
        (SELECT count(*) FROM licences_ticketday WHERE ticket_id = ticket.id) FROM licences_ticket ticket"""
    expected = [(key, "voluntary", 0, 0) for key in phones] + [(key, "api", 0, 1) for key in sheets]
    expected += [(key, reply["number"], 1, 1) for key, reply in sales.items()]
    assert Counter(stack.sql(stored_sheets) + stack.sql(stored_sales)) == Counter(expected)

    # Had its reply been lost, a sender would ask again, of another process than the one that stored it.
    for send in (traffic.phone_sheet, traffic.api_sheet, traffic.sale):
        key, reply = next(iter(traffic.replies[send].items()))
        assert traffic.acknowledged(send, key) == reply
    assert Counter(stack.sql(stored_sheets) + stack.sql(stored_sales)) == Counter(expected)


def check_only_whole_runs_were_shown(traffic):
    seen = traffic.replies[traffic.results].values()
    whole = {
        run: json.loads(traffic.api("GET", f"results/?run={run}")[1])
        for run in {each["run"] for each in seen}
    }
    assert len(whole) > 1
    assert all(each == whole[each["run"]] for each in seen)
    assert all({"schnabel", "deaths"} <= {fit["method"] for fit in run["results"]} for run in whole.values())


def test_nothing_is_lost_doubled_or_left_undone_whatever_stops(install, postgres, redis, mail_server):
    addresses = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
    stack = Stack(install(**addresses, EMAIL_URL=mail_server.url, CREELBOOK_PROXIES="1"))

    start_with_the_mail_server_down(stack, mail_server)
    cut_short = [restart_postgres(stack, postgres)]
    kill_the_web_server(stack)
    stack.catch_up()
    cut_short.append(kill_the_worker(stack))
    stack.catch_up()
    stop_redis(stack, redis)
    stack.catch_up()
    stack.wait_for("SELECT count(*) = 0 FROM core_outgoingmail", "the mail")

    check_each_record_is_there_once(stack)
    check_only_whole_runs_were_shown(stack.traffic)
    asked = "SELECT id, state, attempts > 1, problems FROM runs_run WHERE night IS NULL ORDER BY id"
    assert stack.sql(asked) == [(run, "done", True, []) for run in cut_short]
    nights = stack.sql("SELECT state FROM runs_run WHERE night IS NOT NULL")
    assert nights == [("done",), ("done",)]
    imported = stack.sql("SELECT reference FROM sheets_sheet WHERE channel = 'import' ORDER BY id")
    assert imported == [("postgres",), ("worker",), ("redis",)]
    # A mail that was being handed over as its worker stopped may come twice.
    buyers = {f"{key}@example.org" for key in stack.traffic.replies[stack.traffic.sale]}
    assert set(mail_server.recipients) == {"waiting@example.org", *buyers}


def test_rate_limits_hold_across_two_web_servers_behind_a_proxy(install, postgres, redis):
    site = install(DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url, CREELBOOK_PROXIES="1")
    ports = [int(site.serve("--workers", 1)[1].rpartition(":")[2]) for _server in range(2)]
    _token, day = site.python(A_LAKE).split()

    def report(number, address):
        # The visitor makes up the first address. The proxy adds the true one.
        return report_a_blank_day(ports[number % 2], day, uuid4(), f"198.51.100.{number}, {address}")[0]

    # An allowance starts afresh on the hour, so a flood that spans it is made again.
    for address in ("192.0.2.1", "192.0.2.2"):
        hour, many = time.time() // 3600, SENDINGS_AN_HOUR + 6
        with ThreadPoolExecutor(6) as pool:
            answers = Counter(pool.map(report, range(many), [address] * many))
        if time.time() // 3600 == hour:
            break
    assert answers == {200: SENDINGS_AN_HOUR, 429: 6}
    assert report(0, "192.0.2.3") == 200

    guess = {"login": "staff@lake.example.org", "password": "a wrong password"}
    pages = [post_form(ports[n % 2], "/accounts/login/", guess, f"192.0.2.{n}")[1] for n in range(6)]
    assert [b"Too many failed" in page for page in pages] == [False] * 5 + [True]
