from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from config.backup import BackupError
from config.backup.write import write_backup


class Command(BaseCommand):
    help = "Write every record, photo and upload to one file. It is safe while serving."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            rows = write_backup(file)
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from error
        except BackupError as error:
            raise CommandError(error) from error
        self.stdout.write(f"Wrote {rows:,} rows to {file}. It holds personal data and keys: keep it private.")
