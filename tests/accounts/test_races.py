"""Two requests at the same moment."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection

from accounts.confirmation import confirm_identity
from accounts.models import ProviderLink, SecondFactor, User
from accounts.oidc.provider import Identity
from accounts.services import users
from accounts.services.first_run import create_first_account, first_run_link
from accounts.services.provider_links import grant_one_time_password
from campaigns.audit.verify import installation_faults
from campaigns.services.invitations import invite, join_as_newcomer
from plans.text import InputError
from tests.accounts.authenticator import RECOVERY_CODE, code_of, give_second_factor
from tests.accounts.steps import NEW_PASSWORD
from tests.cast import PASSWORD
from tests.routes.world import secret_in

pytestmark = pytest.mark.django_db(transaction=True)
NEWCOMER = users.Newcomer("Newcomer", NEW_PASSWORD)


def successes(action, *argument_lists, refusal=PermissionDenied):
    start = Barrier(len(argument_lists))

    def attempt(arguments):
        start.wait()
        try:
            action(*arguments)
        except refusal:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(argument_lists)) as threads:
        return sum(threads.map(attempt, argument_lists))


def test_there_is_one_first_account():
    secret = secret_in(first_run_link())
    attempts = [(secret, f"{name}@example.org", name, NEWCOMER) for name in "ab"]
    assert successes(create_first_account, *attempts) == User.objects.count() == 1
    assert list(installation_faults()) == []


def test_an_invitation_is_used_once(cast, draft):
    attempt = (secret_in(invite(cast.buyer, draft, "new@example.org", "supplier").link), NEWCOMER)
    assert successes(join_as_newcomer, attempt, attempt) == 1


def test_two_site_administrators_cannot_dismiss_each_other(cast, site_administrator):
    users.name_site_administrator(site_administrator, cast.buyer)
    pair = [site_administrator, cast.buyer]
    assert successes(users.dismiss_site_administrator, pair, pair[::-1]) == 1
    assert User.objects.filter(is_site_administrator=True).count() == 1


def test_codes_and_one_time_passwords_work_once_and_each_guess_counts(cast):
    def confirmations(user, *credentials, times=2):
        attempt = (None, user, *credentials)
        return successes(confirm_identity, *[attempt] * times, refusal=InputError)

    give_second_factor(cast.buyer)
    assert confirmations(cast.buyer, PASSWORD, code_of()) == 1
    assert confirmations(cast.buyer, PASSWORD, RECOVERY_CODE) == 1
    assert confirmations(cast.buyer, PASSWORD, "wrong", times=7) == 0
    assert SecondFactor.objects.get().wrong_codes == 5

    ProviderLink.objects.create(user=cast.maker, issuer="https://login.example", subject="7")
    secret = grant_one_time_password(cast.maker, Identity("https://login.example", "7"))
    assert confirmations(cast.maker, secret) == 1
