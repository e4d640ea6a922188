from collections.abc import Sequence
from typing import Any

from django.db.backends.postgresql import base, operations
from psycopg import OperationalError


class PreparingCursor(base.ServerBindingCursor):  # type: ignore[name-defined]
    def execute(self, *args: Any, **kwargs: Any) -> Any:
        """Preparing is on only meanwhile, or the connection would keep count of every other query too."""
        self.connection.prepare_threshold = 0
        try:
            return super().execute(*args, **kwargs)
        finally:
            self.connection.prepare_threshold = None

    def release(self) -> None:
        """Free the rows, and stay open for the statement's next run."""
        if self.pgresult is not None:
            self.pgresult.clear()


class DatabaseOperations(operations.DatabaseOperations):
    def last_executed_query(self, cursor: Any, sql: Any, params: Any) -> Any:
        """For the query log: a cursor keeps no text of a prepared statement."""
        return super().last_executed_query(cursor, sql, params) or sql


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = DatabaseOperations

    def run_prepared(self, sql: str, params: Sequence[Any]) -> list[Any]:
        """The rows of a statement that the server plans once. Needs the pool: a pooler may not keep plans."""
        if self.connection is None:
            self.ensure_connection()
        # A cursor that is given the very same string again keeps its adapters, which are slow to look up.
        kept = vars(self.connection).setdefault("kept_cursors", {})
        with self.wrap_database_errors:
            if sql not in kept:
                kept[sql] = sql, PreparingCursor(self.connection)
            sql, cursor = kept[sql]
            self._prepare_cursor(cursor).execute(sql, params)  # type: ignore[attr-defined]
            rows: list[Any] = cursor.fetchall()
        cursor.release()
        return rows

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        """Replace all dead connections at once.

        The pool's own check waits twice as long after each that it finds, so a full pool outlasts a request.
        """
        connection = super().get_new_connection(conn_params)
        if pool := self.pool:  # type: ignore[attr-defined]
            try:
                pool.check_connection(connection)
            except OperationalError:
                pool.putconn(connection)
                pool.check()
                return super().get_new_connection(conn_params)
        return connection
