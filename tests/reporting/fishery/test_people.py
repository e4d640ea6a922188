import re
from datetime import timedelta

import pytest
from django.utils import timezone

from reporting.core.models import OutgoingMail
from reporting.fishery.access import role_of
from reporting.fishery.models import Invitation, Membership, Role
from tests.support.people import PASSWORD, member

PEOPLE = "/f/lake/settings/people/"
LINK = re.compile(r"/f/lake/invitation/[\w-]+/")


@pytest.fixture
def invite(as_manager):
    return lambda email, role="staff": LINK.search(
        as_manager.post(PEOPLE, {"email": email, "role": role}).text
    )[0]


def test_with_mail_set_up_the_link_goes_only_to_its_addressee(as_manager, client, settings):
    settings.MAIL_IS_SET_UP = True
    response = as_manager.post(PEOPLE, {"email": "New@example.org", "role": "staff"}, follow=True)
    assert not LINK.search(response.text)
    client.post(LINK.search(OutgoingMail.objects.get().body)[0], {"name": "New", "password": PASSWORD})
    user = Membership.objects.get(role="staff").user
    assert (user.email, user.emailaddress_set.get().verified) == ("new@example.org", True)


def test_a_link_passed_on_by_hand_works_once_and_proves_no_address(invite, client):
    link = invite("new@example.org")
    client.post(link, {"name": "New", "password": PASSWORD, "email": "other@example.org"})
    user = Membership.objects.get(role="staff").user
    assert (user.email, user.emailaddress_set.get().verified) == ("new@example.org", False)
    assert client.get(link).status_code == 404


def test_an_expired_invitation_opens_nothing(invite, client):
    link = invite("new@example.org")
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.get(link).status_code == 404


def test_an_invitation_cannot_take_over_an_existing_account(
    invite, client, angler, as_staff, as_angler, fishery
):
    link = invite(angler.email)
    assert client.post(link, {"name": "X", "password": "another long password"}).url.startswith(
        "/accounts/login/"
    )
    assert "Sign out, then open" in as_staff.post(link).text
    assert role_of(angler, fishery) == Role.ANGLER
    as_angler.post(link)
    assert role_of(angler, fishery) == Role.STAFF


def test_an_invitation_never_lowers_a_role(invite, as_manager, manager, fishery):
    as_manager.post(invite(manager.email, "angler"))
    assert role_of(manager, fishery) == Role.MANAGER


def test_the_last_manager_stays(as_manager, manager, fishery):
    url = f"{PEOPLE}{manager.memberships.get().pk}/"
    assert "needs a manager" in as_manager.post(url, {"role": "staff"}, follow=True).text
    member(fishery, Role.MANAGER, "second@example.org")
    as_manager.post(url, {"role": "none"})
    assert role_of(manager, fishery) is None


def test_a_manager_cannot_change_roles_at_another_fishery(as_manager, other_fishery):
    theirs = member(other_fishery, Role.STAFF).memberships.get()
    assert as_manager.post(f"{PEOPLE}{theirs.pk}/", {"role": "manager"}).status_code == 404
