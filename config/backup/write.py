import json
import os
import tempfile
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from config.backup import FORMAT, BackupError
from config.backup.tables import models_at, stored_fields


def write_backup(path: Path) -> int:
    """Return the number of rows. An older backup at `path` is replaced only by a whole new one."""
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        draft.touch(mode=0o600)
        with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=3, strict_timestamps=False) as archive:
            manifest = _write_database(archive)
            archive.writestr("secret-key", settings.SECRET_KEY)
            archive.writestr("manifest.json", json.dumps(manifest, indent=1))
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    return sum(table["rows"] for table in manifest["tables"].values())


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every table as of one moment, without holding up those who write."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield
            return
        # Not atomic(), which would take SQLite's write lock.
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write_database(archive: ZipFile) -> dict[str, Any]:
    with _snapshot():
        loader = MigrationLoader(connection)
        applied = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
        if not applied:
            raise BackupError("This database is empty. Check CREELBOOK_DATA_DIR and DATABASE_URL.")
        tables = {
            label: _write_table(archive, label, model) for label, model in models_at(loader, applied).items()
        }
    return {"format": FORMAT, "version": version("creelbook"), "migrations": applied, "tables": tables}


def _write_table(archive: ZipFile, label: str, model: type[Model]) -> dict[str, Any]:
    columns, rows = list(stored_fields(model)), 0
    encoder = json.JSONEncoder(default=_as_text)
    with archive.open(f"tables/{label}.jsonl", "w", force_zip64=True) as out:
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator(chunk_size=500):
            out.write(f"{encoder.encode(row)}\n".encode())
            rows += 1
    return {"columns": columns, "rows": rows}


def _as_text(value: object) -> str:
    """The form that each field's `to_python` reads back exactly."""
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)
