from django.db.models import CharField, F
from django.utils import timezone

from reporting.accounts.models import ApiToken, User
from reporting.core.compiled import Compiled, Slot
from reporting.core.text import digest, new_secret

HOLDER = Compiled(
    lambda: (
        User.objects.filter(is_active=True, tokens__digest=Slot("digest", CharField()))
        .annotate(token_used_on=F("tokens__last_used_on"))
        .order_by()
    )
)


def issue_token(*, user: User, label: str = "") -> str:
    """Make a token and return it. It cannot be read again."""
    token = f"cb_{new_secret()}"
    ApiToken.objects.create(user=user, label=label, digest=digest(token))
    return token


def token_holder(token: str) -> User | None:
    for holder in HOLDER.records(digest=digest(token)):
        today = timezone.now().date()
        if holder.token_used_on != today:
            ApiToken.objects.filter(digest=digest(token)).update(last_used_on=today)
        return holder
    return None
