"""What the import and export commands share."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from reporting.fishery.models import Fishery
from reporting.imports.kind import Kind, all_kinds


class KindCommand(BaseCommand):
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", metavar="KIND", choices=all_kinds(), help="one of: %(choices)s")
        parser.add_argument("--fishery", required=True, metavar="SLUG")


def fishery_and_kind(options: dict[str, Any]) -> tuple[Fishery, Kind]:
    try:
        fisheries = {fishery.slug: fishery for fishery in Fishery.objects.all()}
    except DatabaseError as error:
        raise CommandError(f"The database is not ready ({error}). Run `creelbook serve` first.") from None
    if options["fishery"] not in fisheries:
        known = ", ".join(fisheries) or "none yet"
        raise CommandError(f"There is no fishery “{options['fishery']}”. There are: {known}.")
    return fisheries[options["fishery"]], all_kinds()[options["kind"]]
