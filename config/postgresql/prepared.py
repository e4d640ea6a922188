"""Statements that the server plans once, run through psycopg's low-level interface.

A cursor gives up the interpreter's lock several times for each statement, and in a threaded server that costs
more than a small statement does. This gives it up once.
"""

from collections.abc import Sequence
from itertools import count
from typing import Any

from psycopg import Connection, OperationalError, errors, pq
from psycopg.adapt import PyFormat, Transformer

SUCCEEDED = (pq.ExecStatus.COMMAND_OK, pq.ExecStatus.TUPLES_OK)
_numbers = count()


class Statement:
    """Belongs to one connection. The server works out each parameter's type from its place in the SQL."""

    def __init__(self, connection: Connection[Any], sql: str, parameters: int) -> None:
        self._connection = connection
        self._name = b"creelbook_%d" % next(_numbers)
        self._formats = [PyFormat.TEXT] * parameters
        self._adapter = Transformer(connection)
        self._has_run = False
        numbered = sql % tuple(f"${place + 1}" for place in range(parameters))
        self._checked(connection.pgconn.prepare(self._name, numbered.encode(connection.info.encoding)))

    def rows(self, params: Sequence[Any]) -> list[Any]:
        server = self._connection.pgconn
        values: Any = self._adapter.dump_sequence(params, self._formats)
        # psycopg begins a transaction only with its own first statement.
        if not self._connection.autocommit and server.transaction_status == pq.TransactionStatus.IDLE:
            self._checked(server.exec_(b"BEGIN"))
        result = self._checked(server.exec_prepared(self._name, values))
        self._adapter.set_pgresult(result, set_loaders=not self._has_run)
        self._has_run = True
        rows: list[Any] = self._adapter.load_rows(0, result.ntuples, tuple)
        # The adapter would hold a large result until the next run.
        result.clear()
        return rows

    def _checked(self, result: pq.abc.PGresult) -> pq.abc.PGresult:
        if result.status in SUCCEEDED:
            return result
        error = errors.error_from_result(result, self._connection.info.encoding)
        raise OperationalError(str(error)) if self._connection.broken else error
