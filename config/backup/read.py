import json
import zlib
from collections.abc import Collection
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from config.backup import FORMAT, BackupError
from config.backup.tables import models_at, stored_fields


def restore_backup(path: Path) -> int:
    """Load a backup into an installation with no people or waters, and return the number of rows."""
    try:
        with ZipFile(path) as archive:
            if damaged := archive.testzip():
                raise BadZipFile(damaged)
            manifest = json.loads(archive.read("manifest.json"))
            _restore(archive, manifest)
    except (BadZipFile, KeyError, zlib.error, json.JSONDecodeError) as error:
        raise BackupError(f"{path} is not a whole Creelbook backup ({error}).") from error
    call_command("migrate", verbosity=0)
    return sum(table["rows"] for table in manifest["tables"].values())


def _restore(archive: ZipFile, manifest: dict[str, Any]) -> None:
    migrations = {(app, name) for app, name in manifest["migrations"]}
    loader = MigrationExecutor(connection).loader
    if manifest["format"] > FORMAT or not migrations <= loader.graph.nodes.keys():
        raise BackupError(
            f"This backup is from a later Creelbook ({manifest['version']}). Upgrade, then restore."
        )
    _refuse_unless_empty()
    _migrate_to(migrations)
    models = models_at(loader, migrations)
    with transaction.atomic():
        tables = [model._meta.db_table for model in models.values()]
        connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables))
        for label, table in manifest["tables"].items():
            _read_table(archive, label, models[label], table["columns"])
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
                cursor.execute(statement)
    (settings.DATA_DIR / "secret-key").touch(mode=0o600)
    (settings.DATA_DIR / "secret-key").write_bytes(archive.read("secret-key"))


def _refuse_unless_empty() -> None:
    with connection.cursor() as cursor:
        for table in {"accounts_user", "fishery_fishery"} & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                raise BackupError(
                    "This installation has records. Restore into an empty data folder or database."
                )


def _migrate_to(migrations: Collection[tuple[str, str]]) -> None:
    """Give the empty database the shape that it had when the backup was made."""
    executor = MigrationExecutor(connection)
    if ahead := {app for app, _name in executor.loader.applied_migrations.keys() - set(migrations)}:
        executor.migrate([(app, None) for app in ahead])
        executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    if steps := [step for step in plan if (step[0].app_label, step[0].name) in migrations]:
        executor.migrate(None, plan=steps)


def _read_table(archive: ZipFile, label: str, model: type[Model], columns: list[str]) -> None:
    # Plain SQL, so that no default or automatic timestamp replaces a stored value.
    fields, quote = [stored_fields(model)[column] for column in columns], connection.ops.quote_name
    names, marks = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    with archive.open(f"tables/{label}.jsonl") as lines, connection.cursor() as cursor:
        while batch := list(islice(lines, 500)):
            rows = [
                [
                    field.get_db_prep_save(field.to_python(value), cursor.db)
                    for field, value in zip(fields, json.loads(line), strict=True)
                ]
                for line in batch
            ]
            cursor.executemany(f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({marks})", rows)
