from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from reporting.accounts.management.person import person_with
from reporting.accounts.tokens import issue_token


class Command(BaseCommand):
    help = "Print a new API token, to be sent as 'Authorization: Bearer TOKEN'."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")
        parser.add_argument("--label", default="", help="what the token is for; shown on the account page")

    def handle(self, *args: Any, email: str, label: str, **options: Any) -> None:
        self.stdout.write(issue_token(user=person_with(email), label=label[:100]))
