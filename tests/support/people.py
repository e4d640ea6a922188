from allauth.account.models import EmailAddress

from reporting.accounts.models import User
from reporting.fishery.models import Membership

PASSWORD = "a long test password"


def member(fishery, role, email=None):
    user = User.objects.create_user(email or f"{role}@{fishery.slug}.example.org", PASSWORD)
    EmailAddress.objects.create(user=user, email=user.email, verified=True, primary=True)
    Membership.objects.create(fishery=fishery, user=user, role=role)
    return user
