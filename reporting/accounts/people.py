from datetime import timedelta

from allauth.account.models import EmailAddress
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation

from reporting.accounts.models import User


def unclaimed() -> QuerySet[User]:
    """Accounts made for a mailed code that nobody has typed in."""
    return User.objects.filter(last_login=None, password__startswith="!", memberships=None)


@transaction.atomic
def open_account(
    *, email: str, name: str = "", password: str | None = None, verified: bool = False, operator: bool = False
) -> User:
    """`verified` says that the person has shown that they read this address."""
    unclaimed().filter(email=email.lower()).delete()
    language = (translation.get_language() or "")[:2]
    user = User.objects.create_user(email, password, name=name, language=language, is_operator=operator)
    EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=verified)
    return user


def forget_unclaimed_accounts() -> None:
    unclaimed().filter(date_joined__lt=timezone.now() - timedelta(days=1)).delete()
