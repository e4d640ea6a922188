"""The cluster, its two sets of data, and the installations that are measured."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import psycopg

from tests.support.processes import Installation, Postgres, Redis

FISHERIES = {"whole": 100, "tenth": 10}


class Row(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool


def say(text: str) -> None:
    """Details go to stderr, so that stdout is the table alone."""
    print(text, file=sys.stderr, flush=True)


class Site(Installation):
    """An installation on a database that may be written to."""

    def sql(self, statement: str) -> list[tuple[Any, ...]]:
        with psycopg.connect(self.env["DATABASE_URL"], autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def call(self, function: str, *args: Any) -> Any:
        """Call one of this package's functions inside the installation."""
        module, name = function.split(".")
        code = (
            f"import json; from benchmarks.scale.{module} import {name}; print(json.dumps({name}(*{args})))"
        )
        return json.loads(self.python(code))


class Bench:
    def __init__(self, cluster: Postgres, redis: Redis, scratch: Path) -> None:
        self.server = f"postgres://postgres@127.0.0.1:{cluster.port}"
        self.redis, self.scratch, self.copies = redis, scratch, {}
        self.admin = self._site("postgres")

    @contextmanager
    def site(self, size: str) -> Iterator[Site]:
        """On this run's copy of the data, so that what was generated stays as it was."""
        if size not in self.copies:
            self._generate(size)
            self.admin.sql(f"DROP DATABASE IF EXISTS {size}_copy")
            self.admin.sql(f"CREATE DATABASE {size}_copy TEMPLATE {size} STRATEGY FILE_COPY")
            self.copies[size] = self._site(f"{size}_copy")
            self.copies[size].run("migrate")
        try:
            yield self.copies[size]
        finally:
            self.copies[size].stop()

    def _site(self, database: str) -> Site:
        return Site(
            self.scratch / database,
            DATABASE_URL=f"{self.server}/{database}",
            REDIS_URL=self.redis.url,
            DJANGO_SETTINGS_MODULE="benchmarks.scale.settings",
        )

    def _generate(self, size: str) -> None:
        """Data from an earlier day is made again, because its seasons were laid around that day."""
        today = str(datetime.now(UTC).date())
        made = f"SELECT shobj_description(oid, 'pg_database') FROM pg_database WHERE datname = '{size}'"
        if self.admin.sql(made) == [(today,)]:
            return
        say(f"Generating {FISHERIES[size]} fisheries")
        self.admin.sql(f"DROP DATABASE IF EXISTS {size}")
        self.admin.sql(f"CREATE DATABASE {size}")
        site = self._site(size)
        site.run("migrate")
        for first in range(0, FISHERIES[size], 10):
            site.call("generate.add_ten", first)
        site.sql("VACUUM (ANALYZE, FREEZE)")
        self.admin.sql(f"COMMENT ON DATABASE {size} IS '{today}'")
