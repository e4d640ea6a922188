"""The night's work by `serve` alone, through real processes. test_faults.py does it by Celery."""

import json
import os
import signal
import socket
import sqlite3
import urllib.request
from pathlib import Path
from uuid import uuid4

from tests.support.processes import free_port, wait_until

A_LAKE_WITH_100_TAGS = """
from datetime import date
from reporting.accounts.tokens import issue_token
from reporting.core.mail import queue_mail
from reporting.fishery.models import *
from tagging.models import Release, Study
from tagging.services import add_tag_records
from tests.support.people import member

lake = {"fishery": Fishery.objects.create(slug="lake", name_en="Lake")}
june = {"starts_on": date(2024, 6, 1), "ends_on": date(2024, 6, 30)}
Season.objects.create(year=2024, **lake, **june)
charr = Species.objects.create(slug="charr", name_en="Charr", **lake)
study = Study.objects.create(name_en="Study", species=charr, **lake, **june)
red = {"study": study, "date": june["starts_on"], "colour": "red", **lake}
tags = [Release(number=str(n + 1), **red) for n in range(100)]
add_tag_records(records=tags, actor=None)
queue_mail(to="someone@example.org", subject="A waiting mail", body="")
print(issue_token(user=member(lake["fishery"], Role.STAFF)))
"""
NEW_NIGHT = "UPDATE runs_run SET night = NULL"
FINISHED = "SELECT count(*) FROM runs_run WHERE state = 'done'"


def report_a_tag_among_50_fish(url, token, number):
    tagged = {"species": "charr", "released": 1, "tag_colour": "red", "tag_number": str(number)}
    sheet = {
        "date": f"2024-06-1{number}",
        "anglers": 1,
        "catches": [tagged, {"species": "charr", "released": 49}],
    }
    request = urllib.request.Request(
        f"{url}/api/v1/fisheries/lake/sheets/{uuid4()}/",
        json.dumps(sheet).encode(),
        {"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
        method="PUT",
    )
    with urllib.request.urlopen(request, timeout=60) as response:
        assert response.status == 201


def population(site):
    results = json.loads(site.run("results", "--fishery", "lake", "--json").stdout)
    return next(each for each in results if each["method"] == "schnabel")["estimates"]["population"]["value"]


def family(process):
    """The living members of a process's group, each with the files that it has mapped."""
    members = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            state, _parent, group = (folder / "stat").read_text().rpartition(")")[2].split()[:3]
            if int(group) == process.pid and state != "Z":
                members[int(folder.name)] = (folder / "maps").read_text()
        except OSError:
            continue
    return members


def test_serve_alone_sets_up_sends_mail_runs_the_night_and_leaves_nothing_behind(install):
    site = install()
    server, url = site.serve("--workers", 1)
    assert f"{url}/setup/" in site.log.read_text()
    token = site.python(A_LAKE_WITH_100_TAGS)
    database = sqlite3.connect(site.folder / "data" / "creelbook.sqlite3", isolation_level=None, timeout=60)
    wait_until(lambda: database.execute(FINISHED).fetchone() == (1,), "the first night")
    wait_until(lambda: "Subject: A waiting mail" in site.log.read_text(), "the mail")

    # Only the process that fits has the numerical libraries. Killed, it is started again.
    [fitter] = [pid for pid, libraries in family(server).items() if "scipy" in libraries]
    os.kill(fitter, signal.SIGKILL)
    report_a_tag_among_50_fish(url, token, 1)
    database.execute(NEW_NIGHT)
    wait_until(lambda: database.execute(FINISHED).fetchone() == (2,), "the second night")
    database.close()
    assert population(site) == 50 * 100 / 2

    server.terminate()
    assert server.wait(60) == 0
    wait_until(lambda: not family(server), "the children to end")

    server, _url = site.serve("--workers", 1, "--no-migrate")
    assert len(family(server)) > 1
    server.kill()
    wait_until(lambda: not family(server), "the children of a killed server to end")


def test_serve_refuses_to_skip_migrations_that_are_needed(install):
    done = install().run("serve", "--no-migrate", "--port", free_port(), check=False)
    assert (done.returncode, "Run `creelbook migrate`" in done.stderr) == (1, True)


def test_serve_refuses_a_port_that_is_taken(install):
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as taken:
        done = install().run("serve", "--port", taken.getsockname()[1], check=False)
    assert done.returncode == 1
    assert "Try another --port" in done.stderr
