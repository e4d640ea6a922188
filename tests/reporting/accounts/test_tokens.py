import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from reporting.accounts.models import ApiToken
from reporting.accounts.tokens import issue_token, token_holder


def test_the_command_prints_a_token_that_is_not_stored(staff):
    out = StringIO()
    call_command("token", staff.email.upper(), stdout=out)
    token = out.getvalue().strip()
    assert token_holder(token) == staff
    assert token not in str(ApiToken.objects.values().get())


def test_the_command_names_an_unknown_address(db):
    with pytest.raises(CommandError, match=r"nobody@example\.org"):
        call_command("token", "nobody@example.org")


def test_a_revoked_token_opens_nothing(as_staff, staff):
    token = re.search(r"cb_[\w-]+", as_staff.post("/account/tokens/", {"label": "script"}).text)[0]
    assert token_holder(token) == staff
    as_staff.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert token_holder(token) is None


def test_nobody_revokes_anothers_token(as_manager, staff):
    issue_token(user=staff)
    assert as_manager.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/").status_code == 404
