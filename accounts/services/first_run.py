"""The first account. Its link comes from the server's secret, so no visitor can race for it."""

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from accounts.events import lock_installation
from accounts.mail import absolute_url
from accounts.models import User
from accounts.models.users import Role
from accounts.services import users
from accounts.services.links import LinkExpired
from accounts.services.organisations import named_organisation
from accounts.services.rules import checked_email


def first_run_link() -> str | None:
    """The link that makes the first account, or None once there is one."""
    if User.objects.exists():
        return None
    return absolute_url(reverse("accounts:first-run", args=[_secret()]))


def require_first_run_secret(secret: str) -> None:
    if not constant_time_compare(secret, _secret()) or User.objects.exists():
        raise LinkExpired


@transaction.atomic
def create_first_account(
    secret: str, email: str, organisation: str, newcomer: users.Newcomer
) -> User:
    """Make a site administrator, on the staff of the administration named."""
    lock_installation()
    require_first_run_secret(secret)
    administration = named_organisation(users.OPERATOR, organisation, Role.ADMINISTRATION)
    user = users.create_account(checked_email(email), administration, newcomer)
    users.name_site_administrator(users.OPERATOR, user)
    return user


def _secret() -> str:
    return salted_hmac("accounts.first_run", "", algorithm="sha256").hexdigest()
