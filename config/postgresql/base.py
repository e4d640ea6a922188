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


class DatabaseOperations(operations.DatabaseOperations):
    def last_executed_query(self, cursor: Any, sql: Any, params: Any) -> Any:
        """For the query log: a cursor keeps no text of a prepared statement."""
        return super().last_executed_query(cursor, sql, params) or sql


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = DatabaseOperations

    def preparing_cursor(self) -> Any:
        """A cursor whose statements the server plans once. Not behind a pooler, which may not keep them."""
        if not self.pool:  # type: ignore[attr-defined]
            return self.cursor()
        self.ensure_connection()
        with self.wrap_database_errors:
            return self._prepare_cursor(PreparingCursor(self.connection))  # type: ignore[attr-defined]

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
