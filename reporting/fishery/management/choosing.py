"""For commands: the database, and the fishery that `--fishery` names."""

from django.core.management import CommandError
from django.db import OperationalError, connection

from reporting.fishery.models import Fishery


def table_names() -> list[str]:
    try:
        return connection.introspection.table_names()
    except OperationalError as error:
        raise CommandError(f"Cannot reach the database. Check DATABASE_URL. {error}") from None


def chosen_fisheries(slug: str | None) -> list[Fishery]:
    """The one named, or all."""
    if Fishery._meta.db_table not in table_names():
        raise CommandError(
            "This database is empty. Start with `creelbook serve`, or set CREELBOOK_DATA_DIR to the "
            "folder that `creelbook demo` printed."
        )
    if slug is None:
        return list(Fishery.objects.all())
    if fishery := Fishery.objects.filter(slug=slug).first():
        return [fishery]
    known = ", ".join(Fishery.objects.values_list("slug", flat=True)[:20]) or "none"
    raise CommandError(f"There is no fishery '{slug}'. There are: {known}.")
