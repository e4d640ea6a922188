"""Writing millions of rows without making a model instance for each."""

import json
from typing import Any

from django.core.management.color import no_style
from django.db import connection, models


class Table:
    """Gathers a model's rows, numbering them itself. Columns that are left out take their defaults."""

    def __init__(self, model: type[models.Model], **constant: Any) -> None:
        self.model, self.rows = model, []
        self.last_id = model._default_manager.aggregate(last=models.Max("pk", default=0))["last"]
        self.defaults = {field.attname: _default(field) for field in model._meta.fields} | constant

    def add(self, **values: Any) -> int:
        self.last_id += 1
        self.rows.append(tuple({**self.defaults, **values, "id": self.last_id}.values()))
        return self.last_id

    def write(self) -> None:
        fields = self.model._meta.fields
        columns = ", ".join(connection.ops.quote_name(field.column) for field in fields)
        target = f"{self.model._meta.db_table} ({columns})"
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                    for row in self.rows:
                        copy.write_row(row)
            else:
                cursor.executemany(
                    f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(fields))})", self.rows
                )
            for statement in connection.ops.sequence_reset_sql(no_style(), [self.model]):
                cursor.execute(statement)


def _default(field: models.Field) -> Any:
    return json.dumps(field.get_default()) if isinstance(field, models.JSONField) else field.get_default()
