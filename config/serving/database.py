from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from reporting.fishery.management.choosing import table_names


def migrate(*, allowed: bool = True) -> None:
    table_names()
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    if not allowed:
        raise CommandError("The database is not up to date. Run `creelbook migrate` first.")
    call_command("migrate", interactive=False, verbosity=0)
