from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from reporting.accounts.models import User
from reporting.accounts.tokens import issue_token


class Command(BaseCommand):
    help = "Print a new API token, to be sent as 'Authorization: Bearer TOKEN'."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")
        parser.add_argument("--label", default="", help="what the token is for; shown on the account page")

    def handle(self, *args: Any, email: str, label: str, **options: Any) -> None:
        try:
            user = User.objects.get_by_natural_key(email)
        except User.DoesNotExist:
            raise CommandError(f"Nobody has the address {email}.") from None
        self.stdout.write(issue_token(user=user, label=label[:100]))
