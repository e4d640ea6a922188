"""Sending refunds that are due, and following them to their end."""

import stripe
from django.db import transaction

from reporting.fishery.models import Fishery
from reporting.licences import changes, money
from reporting.licences.cards.client import client_of, from_stripe, to_stripe
from reporting.licences.cards.keys import takes_cards
from reporting.licences.models import Method, Payment, PaymentState
from reporting.licences.places import lock_ticket

OURS = "creelbook_refund"


def settle_refund(*, refund: Payment) -> None:
    """Send it unless Stripe has it, and note its state. Raises StripeError if Stripe cannot be asked."""
    if refund.refund_of is None or not takes_cards(refund.fishery):
        _note(refund, "", "failed")
        return
    refunds, intent = client_of(refund.fishery).v1.refunds, refund.refund_of.stripe_intent
    # Stripe forgets an idempotency key after a day, so look for one sent just before a crash.
    known = refunds.list({"payment_intent": intent, "limit": 100}).data
    sent = next(
        (each for each in known if each.id == refund.stripe_id or _our_name(each) == str(refund.reference)),
        None,
    )
    try:
        sent = sent or refunds.create(
            {
                "payment_intent": intent,
                "amount": to_stripe(refund.size_minor, refund.fishery.currency),
                "metadata": {OURS: str(refund.reference)},
            },
            {"idempotency_key": str(refund.reference)},
        )
    except (stripe.InvalidRequestError, stripe.CardError):
        _note(refund, "", "failed")
    else:
        _note(refund, sent.id, sent.status)


def _our_name(sent: stripe.Refund) -> str | None:
    return sent.to_dict().get("metadata", {}).get(OURS)


@transaction.atomic
def _note(refund: Payment, stripe_id: str, status: str | None) -> None:
    lock_ticket(refund.ticket)
    refund.refresh_from_db()
    if refund.method != Method.STRIPE or refund.state == PaymentState.FAILED:
        return
    refund.stripe_id = stripe_id or refund.stripe_id
    if status in ("failed", "canceled"):
        # A bank can turn down a refund that had seemed to succeed. Staff then make it another way.
        refund.state, refund.settled_on = PaymentState.FAILED, None
    if status == "succeeded" and refund.state == PaymentState.PENDING:
        money.mark_done(refund, None)
    else:
        refund.save()


def follow_refund(*, fishery: Fishery, stripe_id: str) -> None:
    """Note a refund's state, also of one that someone made on Stripe's own pages."""
    sent = client_of(fishery).v1.refunds.retrieve(stripe_id)
    paid = Payment.objects.filter(
        fishery=fishery, stripe_intent=str(sent.payment_intent), refund_of=None
    ).first()
    if paid is None:
        return
    with transaction.atomic():
        lock_ticket(paid.ticket)
        ours = (
            row
            for row in paid.refunds.all()
            if row.stripe_id == sent.id or str(row.reference) == _our_name(sent)
        )
        refund = next(ours, None)
        if refund is None and sent.status in ("succeeded", "pending"):
            refund = _adopt(paid, from_stripe(sent.amount, fishery.currency))
        if refund:
            _note(refund, sent.id, sent.status)


def _adopt(paid: Payment, amount_minor: int) -> Payment:
    ticket = paid.ticket
    # Someone may be making by hand the very refund that we owe.
    unsent = paid.refunds.filter(method=Method.STRIPE, stripe_id="", state=PaymentState.PENDING)
    if owed := unsent.filter(amount_minor=-amount_minor).first():
        return owed
    ticket.paid_minor = max(ticket.paid_minor - amount_minor, 0)
    ticket.price_minor = max(ticket.price_minor - amount_minor, 0)
    ticket.save()
    if ticket.is_live and not ticket.paid_minor:
        changes.cancel(ticket=ticket, actor=None)
    return paid.refunds.create(
        fishery=paid.fishery, ticket=ticket, method=Method.STRIPE, amount_minor=-amount_minor
    )
