from django.db import transaction
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Verb
from reporting.licences.models import CardKeys, Method, Payment, PaymentState
from reporting.licences.refusals import RefusedError


def takes_cards(fishery: Fishery) -> bool:
    return CardKeys.objects.filter(fishery=fishery).exists()


@transaction.atomic
def set_keys(*, fishery: Fishery, secret_key: str, webhook_secret: str, actor: User | None) -> None:
    values = {"secret_key": secret_key, "webhook_secret": webhook_secret}
    keys, is_new = CardKeys.objects.update_or_create(fishery=fishery, defaults=values)
    audit(fishery, actor, Verb.ADDED if is_new else Verb.CORRECTED, keys)


@transaction.atomic
def remove_keys(*, fishery: Fishery, actor: User | None) -> None:
    if Payment.objects.filter(fishery=fishery, method=Method.STRIPE, state=PaymentState.PENDING).exists():
        raise RefusedError(_("Card payments or refunds are under way. Try again when they are settled."))
    for keys in CardKeys.objects.filter(fishery=fishery):
        audit(fishery, actor, Verb.REMOVED, keys)
        keys.delete()
