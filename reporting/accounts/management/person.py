from django.core.management.base import CommandError

from reporting.accounts.models import User


def person_with(email: str) -> User:
    try:
        return User.objects.get_by_natural_key(email)
    except User.DoesNotExist:
        raise CommandError(f"Nobody has the address {email}.") from None
