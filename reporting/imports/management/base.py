"""What the import and export commands share."""

from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from reporting.fishery.management.choosing import chosen_fisheries
from reporting.fishery.models import Fishery
from reporting.imports.kind import Kind, all_kinds


class KindCommand(BaseCommand):
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("kind", metavar="KIND", choices=all_kinds(), help="one of: %(choices)s")
        parser.add_argument("--fishery", required=True, metavar="SLUG")


def fishery_and_kind(options: dict[str, Any]) -> tuple[Fishery, Kind]:
    return chosen_fisheries(options["fishery"])[0], all_kinds()[options["kind"]]
