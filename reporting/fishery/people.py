"""Giving and taking roles."""

from datetime import timedelta

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.core.mail import absolute_url, queue_mail
from reporting.core.text import digest, new_secret
from reporting.fishery.audit import audit
from reporting.fishery.models import Fishery, Invitation, Membership, Role, Verb
from reporting.fishery.records import save_record

INVITATION_DAYS = 14


def _admit(fishery: Fishery, user: User, role: Role) -> Membership:
    membership, is_new = Membership.objects.get_or_create(fishery=fishery, user=user, defaults={"role": role})
    if is_new:
        audit(fishery, user, Verb.ADDED, membership, after={"role": role})
    return membership


@transaction.atomic
def found_fishery(*, fishery: Fishery, manager: User) -> None:
    save_record(record=fishery, actor=manager)
    _admit(fishery, manager, Role.MANAGER)


@transaction.atomic
def join_as_angler(*, fishery: Fishery, user: User) -> Role:
    """Anyone signed in may become an angler of a public water. A member keeps their role."""
    if not fishery.is_public and not fishery.memberships.filter(user=user).exists():
        raise PermissionDenied
    return Role(_admit(fishery, user, Role.ANGLER).role)


@transaction.atomic
def change_role(*, membership: Membership, role: Role | None, actor: User) -> None:
    """`None` takes the person off the fishery."""
    fishery = membership.fishery
    # Locked, so that two managers cannot each remove the other.
    managers = list(fishery.memberships.select_for_update().filter(role=Role.MANAGER))
    if role != Role.MANAGER and managers == [membership]:
        raise ValidationError(_("A fishery needs a manager. Make someone else a manager first."))
    before = {"role": membership.role}
    if role is None:
        audit(fishery, actor, Verb.REMOVED, membership, before=before)
        membership.delete()
    elif role != membership.role:
        membership.role = role
        membership.save()
        audit(fishery, actor, Verb.CORRECTED, membership, before=before, after={"role": role})


@transaction.atomic
def invite(*, fishery: Fishery, email: str, role: Role, actor: User) -> str | None:
    """Mail an invitation. Where no mail is set up, return its link for the manager to pass on.

    The link is never shown otherwise: opening it is the proof that the person reads that address.
    """
    secret, email = new_secret(), email.lower()
    Invitation.objects.filter(fishery=fishery, email=email).delete()
    invitation = Invitation.objects.create(
        fishery=fishery,
        email=email,
        role=role,
        digest=digest(secret),
        expires_at=timezone.now() + timedelta(days=INVITATION_DAYS),
    )
    audit(fishery, actor, Verb.ADDED, invitation, after={"role": role})
    link = absolute_url(reverse("fishery:invitation", args=[fishery.slug, secret]))
    if not settings.MAIL_IS_SET_UP:
        return link
    with translation.override(fishery.language):
        context = {"fishery": fishery, "role": role.label, "link": link, "days": INVITATION_DAYS}
        queue_mail(
            to=email,
            subject=_("An invitation to %(fishery)s") % {"fishery": fishery.name},
            body=render_to_string("reporting/fishery/invitation_mail.txt", context),
        )
    return None


@transaction.atomic
def withdraw_invitation(*, invitation: Invitation, actor: User) -> None:
    audit(invitation.fishery, actor, Verb.WITHDRAWN, invitation)
    invitation.delete()


@transaction.atomic
def accept_invitation(*, invitation: Invitation, user: User) -> None:
    """An invitation can raise a role, and never lowers one."""
    role = Role(invitation.role)
    membership = _admit(invitation.fishery, user, role)
    if role.covers(Role(membership.role)):
        change_role(membership=membership, role=role, actor=user)
    invitation.delete()
