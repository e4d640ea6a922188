from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from reporting.accounts.management.person import person_with


class Command(BaseCommand):
    help = "Let a person add waters to this installation."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        user = person_with(email)
        user.is_operator = True
        user.save(update_fields=["is_operator"])
        self.stdout.write(f"{user.email} may now add waters.")
