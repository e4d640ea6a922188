from collections.abc import Sequence
from typing import Any

from django.db.backends.postgresql import base
from psycopg import OperationalError

from config.postgresql.prepared import Statement


class DatabaseWrapper(base.DatabaseWrapper):
    @property
    def can_prepare(self) -> bool:
        """Not while queries are being logged or watched, which only Django's cursor does."""
        return bool(self.settings_dict.get("PREPARE")) and not (self.queries_logged or self.execute_wrappers)

    def run_prepared(self, sql: str, params: Sequence[Any]) -> list[Any]:
        """The rows of a statement that the server plans once for each connection."""
        if self.connection is None:
            self.ensure_connection()
        self.validate_no_broken_transaction()
        # They are kept on psycopg's connection, which outlives a request in the pool.
        statements = vars(self.connection).setdefault("statements", {})
        with self.wrap_database_errors:
            if sql not in statements:
                statements[sql] = Statement(self.connection, sql, len(params))
            return statements[sql].rows(params)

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
